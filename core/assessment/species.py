"""Hands a project's table, sampled fish and counts to the resolver. Analyses learn of a species only here."""

import math
from collections.abc import Mapping

import numpy as np

from core.assessment.findings import Origin, Topic
from core.assessment.inputs import Inputs
from core.assessment.links import links_for
from core.assessment.presenting import with_unit
from core.species.facts import LIFE_HISTORY_VALUES, SpeciesFacts
from core.species.resolving import NO_FACTS, USUAL_CV, Source, Sourced, resolve, row_of
from core.species.values import LENGTHS, Known, SpeciesValues
from core.surveys.survey import Survey

# The other topics are of the fishery, or of the sampling.
_OF_THE_SPECIES: tuple[Topic, ...] = ("growth", "weight", "maturity", "sex_change", "natural_mortality")


def species_values(inputs: Inputs, species: str, typed: SpeciesFacts = NO_FACTS) -> SpeciesValues:
    """What is known of a species. `typed` holds a setup's own values, which come first."""
    row = row_of(inputs.species, species)
    sampled = _sampled(inputs, species, row)
    return resolve(species, row, typed=typed, sampled=sampled, longest_seen_cm=longest_seen(inputs, species))


def all_species_values(inputs: Inputs) -> Mapping[str, SpeciesValues]:
    """The same for every species that was counted or is in the table."""

    def make() -> dict[str, SpeciesValues]:
        names = sorted({*_longest_by_species(inputs), *inputs.species})
        return {name: species_values(inputs, name) for name in names}

    return inputs.cache.get("species", inputs, make)


def longest_seen(inputs: Inputs, species: str) -> float | None:
    """The length in cm of the longest of these fish that divers counted."""
    length = _longest_by_species(inputs).get(species, math.nan)
    return length if math.isfinite(length) else None


def origins_of(values: SpeciesValues) -> tuple[Origin, ...]:
    """Each value in use, with its 95% interval and its source, as a result keeps it."""
    found = []
    for name in LIFE_HISTORY_VALUES:
        if known := values.in_use.get(name):
            about = SpeciesFacts.about(name)
            origin = Origin(
                setting=name,
                label=with_unit(about.label, about.unit),
                value=known.value,
                interval=known.interval if known.cv else None,
                source=values.source_of(name),
            )
            found.append(origin)
    return tuple(found)


def _longest_by_species(inputs: Inputs) -> dict[str, float]:
    def longest(survey: Survey) -> dict[str, float]:
        fish = survey.observations
        return fish["length_cm"].where(fish["count"] > 0).groupby(fish["species"]).max().to_dict()

    return inputs.cache.get("longest fish", inputs.survey, lambda: longest(inputs.survey), most=2)


def _sampled(inputs: Inputs, species: str, row: SpeciesFacts) -> Source:
    """What the newest analyses of the species' sampled fish found, in total length."""
    values, weight_ratio = {}, None
    ratios = {row.weight_length: row.length_ratio, "total": 1.0}
    for topic in _OF_THE_SPECIES:
        link = next((each for each in links_for(topic, inputs, species) if each.result.species), None)
        if link is None or "male_first" in link.finding.values:  # the stock model knows only of turning male
            continue
        ratio = 1.0 if topic == "natural_mortality" else ratios.get(link.result.length_kind or "total")
        if ratio is None:
            continue
        if topic == "weight":
            weight_ratio = ratio
        for name, value in link.finding.values.items():
            if name in LIFE_HISTORY_VALUES and value > 0:
                low, high = np.quantile(link.finding.draws.get(name, (value,)), (0.16, 0.84))
                own_cv = min(float(high - low) / 2 / value, 1)
                # One sample's own error leaves out how it was caught and aged.
                cv = max(own_cv, USUAL_CV.get(name, 0) / 2)
                total = value / ratio if name in LENGTHS else value
                values[name] = Sourced(Known(float(f"{total:.4g}"), cv, "sampled"), link.label)
    return Source(values, weight_ratio)
