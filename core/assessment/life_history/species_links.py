"""A species' resolved values, as a life-history setup takes them.

A stated value is copied into a new setup. A rough one is followed through a link, like an earlier result: copied, it
would pass for exact.
"""

from collections.abc import Mapping

import numpy as np

from core.assessment.findings import DRAWS, LifeResult, Topic, finding
from core.assessment.inputs import Inputs
from core.assessment.life_history.fish import sampled_species
from core.assessment.links import Link
from core.assessment.species import species_values
from core.base.messages import Notice, msg
from core.base.names import folded
from core.methods.stock.life_history import OGIVE_RISE
from core.species.facts import SpeciesFacts
from core.species.values import Known, SpeciesValues
from core.surveys.selection import species_names

FROM_SPECIES = "species"  # the name of such a link, in a setting such as `growth_from`
TOPIC_VALUES: dict[Topic, tuple[str, ...]] = {
    "growth": ("linf_cm", "k"),
    "maturity": ("maturity_cm",),
    "sex_change": ("sex_change_cm",),
    "natural_mortality": ("natural_mortality",),
    "selectivity": ("capture_cm",),
    "weight": ("weight_a", "weight_b"),
}
_WORKED_OUT = ("from-age", "rough")


def meant_species(inputs: Inputs, species: str | None) -> str:
    """The species named, or else the project's only one. Blank if there are several."""
    names = [species] if species else sampled_species(inputs) or species_names(inputs.survey)
    return names[0] if len(names) == 1 else ""


def offered_values(inputs: Inputs, species: str, values: SpeciesValues) -> dict[str, Known]:
    """The values that a setup may take, in total length."""
    aged = inputs.samples.loc[inputs.samples["age"].notna(), "species"].unique()
    # With aged fish of its own to learn from, a project takes nothing from other places or other species.
    is_aged = any(folded(name) in ("", folded(species)) for name in aged)
    bases = ("table",) if is_aged else ("table", "published", *_WORKED_OUT)
    offered = {name: known for name, known in values.in_use.items() if known.basis in bases}
    if values.weight is None:
        return {name: known for name, known in offered.items() if name not in TOPIC_VALUES["weight"]}
    if "weight_a" in offered:
        offered["weight_a"] = offered["weight_a"]._replace(value=values.weight.a_for_total_length)
    return offered


def species_links(inputs: Inputs, species: str | None) -> list[Link]:
    """A link for each topic that has a value which no source states. Their draws go together."""
    species = meant_species(inputs, species)
    values = species_values(inputs, species)
    if not values.is_usable:
        return []
    offered = offered_values(inputs, species, values)
    draws = values.draw_values(np.random.default_rng(0), DRAWS)
    links = []
    for topic, names in TOPIC_VALUES.items():
        own = {name: offered[name] for name in names if name in offered}
        if not any(known.basis in _WORKED_OUT for known in own.values()):
            continue
        listed = [
            msg("{name} {value:g}", name=SpeciesFacts.about(name).label, value=known.value)
            for name, known in own.items()
        ]
        label = msg("{source}: {values}", source=values.source_of(_least_sure(own)), values=listed)
        numbers = {name: known.value for name, known in own.items()}
        drawn = {name: draws[name] for name in own}
        if topic == "maturity":
            numbers["maturity_95_cm"] = (1 + OGIVE_RISE) * numbers["maturity_cm"]
            drawn["maturity_95_cm"] = (1 + OGIVE_RISE) * drawn["maturity_cm"]
        result = LifeResult(species=species, length_kind="total", notices=_cautions(own))
        links.append(Link((FROM_SPECIES,), label, result, finding(topic, FROM_SPECIES, "", numbers, **drawn)))
    return links


def _least_sure(values: Mapping[str, Known]) -> str:
    return next(name for name, known in values.items() if known.basis in _WORKED_OUT)


def _cautions(values: Mapping[str, Known]) -> tuple[Notice, ...]:
    if not any(known.basis == "rough" for known in values.values()):
        return ()
    message = msg(
        "Part of the life history is rough, from relations between species, so no status is firm. Type published "
        "values, or age some fish."
    )
    return (Notice("rough-life-history", message),)
