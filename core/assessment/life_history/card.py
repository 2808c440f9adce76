"""A species' card: each life-history value from the best source at hand, with its uncertainty."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from core.assessment.inputs import Inputs
from core.assessment.life_history.findings import Origin
from core.assessment.life_history.links import ASSUMED, TOPICS, TYPED, links_for
from core.assessment.presenting import with_unit
from core.base.messages import Message, Text, msg
from core.methods.arrays import Floats
from core.methods.life_history.natural_mortality import LONGEVITY_SPREAD
from core.methods.stock.from_length import FAMILIES, FAMILY_RANGE_CM, M_TIMES_MAX_AGE, completed
from core.methods.stock.life_history import LifeHistory, even_scores, even_shares
from core.species.facts import CARD_VALUES, SpeciesFacts
from core.species.published import published_facts, reef_family
from core.surveys.survey import Survey

Basis: TypeAlias = Literal["setup", "sampled", "table", "published", "from-age", "rough", "assumed"]
# The SD of the logarithm of a value that comes with none: about how far studies of one species differ.
USUAL_CV = {"linf_cm": 0.04, "k": 0.125, "natural_mortality": 0.2, "maturity_cm": 0.05}
USUAL_CV |= {"capture_cm": 0.05, "sex_change_cm": 0.1}
ASSUMED_CAPTURE_CV = 0.2
# The greatest length that the species would reach here, as a multiple of a record and of the longest fish counted.
OF_A_RECORD, OF_THE_LONGEST_SEEN = (0.7, 1.0), (0.9, 1.25)
GROWTH_CV = (0.06, 0.12)
LINF_K_CORRELATION = -0.5
_OF_THE_FISHERY = ("total_mortality", "selectivity", "ages")  # or of the sampling, and not of the species
_LENGTHS = ("linf_cm", "maturity_cm", "sex_change_cm")


class Known(NamedTuple):
    value: float
    cv: float
    basis: Basis

    @property
    def interval(self) -> tuple[float, float]:
        return self.value * math.exp(-1.96 * self.cv), self.value * math.exp(1.96 * self.cv)


@dataclass(frozen=True)
class SpeciesCard:
    """Two cards are equal if they give the same draws."""

    given: tuple[tuple[str, Known], ...]  # by the names of `SpeciesFacts`
    family: str | None  # one with published relations
    longest_is_seen: bool  # the maximum length is that of the longest fish counted
    sources: Mapping[str, Text] = field(compare=False, repr=False)

    @property
    def is_usable(self) -> bool:
        """Whether there is enough to judge lengths by."""
        return bool({"linf_cm", "max_length_cm"} & set(dict(self.given)))

    @property
    def has_time_scale(self) -> bool:
        return bool(self.family or {"k", "natural_mortality"} & set(dict(self.given)))

    @property
    def is_rough(self) -> bool:
        """Whether growth or natural mortality rests on relations between species."""
        return not {"linf_cm", "k", "natural_mortality"} <= set(dict(self.given))

    @property
    def rests_on_longest_seen(self) -> bool:
        return self.longest_is_seen and "linf_cm" not in dict(self.given)

    @property
    def digest(self) -> str:
        given = [(name, f"{known.value:.6g} {known.cv:.4g}") for name, known in self.given]
        return repr((given, self.family, self.longest_is_seen))

    @cached_property
    def values(self) -> dict[str, Known]:
        """The values given, with rough ones in the gaps."""
        values = dict(self.given)
        if not self.is_usable:
            return values
        for name, draws in self._drawn(np.random.default_rng(0), 400).items():
            if name not in values and (self.has_time_scale or name in _LENGTHS):
                values[name] = Known(float(f"{np.median(draws):.3g}"), float(np.log(draws).std()), "rough")
        values.setdefault("capture_cm", Known(values["maturity_cm"].value, ASSUMED_CAPTURE_CV, "assumed"))
        return values

    def value(self, name: str) -> float | None:
        return self.values[name].value if name in self.values else None

    def draw(self, rng: np.random.Generator, draws: int) -> LifeHistory:
        scattered = {
            name: known.value * np.exp(known.cv * even_scores(rng, draws))
            for name in ("capture_cm", "sex_change_cm")
            if (known := self.values.get(name))
        }
        growth_cv = np.interp(even_shares(rng, draws), (0, 1), GROWTH_CV)
        weight_b = self.value("weight_b") or 3
        return LifeHistory(**self._drawn(rng, draws), **scattered, growth_cv=growth_cv, weight_b=weight_b)

    def origins(self) -> tuple[Origin, ...]:
        """Each value, with its 95% interval and its source."""
        relations = (
            msg("Rough: relations for {family}", family=self.family)
            if self.family
            else msg("Rough: relations for fishes in general")
        )
        found = []
        for name in CARD_VALUES:
            if known := self.values.get(name):
                about = SpeciesFacts.about(name)
                found.append(
                    Origin(
                        setting=name,
                        label=with_unit(about.label, about.unit),
                        value=known.value,
                        interval=known.interval if known.cv else None,
                        source=self.sources.get(name, relations if known.basis == "rough" else ASSUMED),
                    )
                )
        return tuple(found)

    def contradiction(self) -> Message | None:
        """Names a length that the species could never reach."""
        given = dict(self.given)
        limit = "linf_cm" if "linf_cm" in given else "max_length_cm"
        for name in ("maturity_cm", "capture_cm", "sex_change_cm"):
            if name in given and limit in given and given[name].value >= given[limit].value:
                return msg(
                    "“{name}”, {value:g} cm, is not below “{limit}”, {most:g} cm. Check both, and their units.",
                    name=SpeciesFacts.about(name).label,
                    value=given[name].value,
                    limit=SpeciesFacts.about(limit).label,
                    most=given[limit].value,
                )
        return None

    def _drawn(self, rng: np.random.Generator, draws: int) -> dict[str, Floats]:
        given = dict(self.given)
        scores = {name: even_scores(rng, draws) for name in ("linf_cm", "k", "natural_mortality", "maturity_cm")}
        scores["k"] = LINF_K_CORRELATION * scores["linf_cm"] + math.sqrt(1 - LINF_K_CORRELATION**2) * scores["k"]
        known = {name: given[name].value * np.exp(given[name].cv * scores[name]) for name in scores if name in given}
        if longest := given.get("max_length_cm"):
            here = np.interp(
                even_shares(rng, draws), (0, 1), OF_THE_LONGEST_SEEN if self.longest_is_seen else OF_A_RECORD
            )
            known["max_length_cm"] = longest.value * here * np.exp(longest.cv * even_scores(rng, draws))
        return completed(known, FAMILIES.get(self.family or ""), rng)


def card_of(inputs: Inputs, species: str, typed: SpeciesFacts | None = None) -> SpeciesCard:
    """From a setup's own values, then the project's sampled fish, its table of species, and the five papers."""
    own = inputs.species.get(species, SpeciesFacts())
    found: dict[str, tuple[Known, Text]] = {}
    for level in (
        _stated(typed or SpeciesFacts(), "setup", TYPED),
        _sampled(inputs, species, own),
        _stated(own, "table", msg("The table of species")),
        _stated(published_facts(species), "published", ""),
    ):
        for name, known, source in level:
            # A paper's growth curve is of another place, and the user's own maximum length overrules it.
            overruled = known.basis == "published" and name in ("linf_cm", "k") and "max_length_cm" in found
            if not (overruled and found["max_length_cm"][0].basis != "published"):
                found.setdefault(name, (known, source))
        if "max_age" in found and "natural_mortality" not in found:
            age = found["max_age"][0]
            mortality = Known(round(M_TIMES_MAX_AGE / age.value, 3), math.hypot(LONGEVITY_SPREAD, age.cv), "from-age")
            found["natural_mortality"] = mortality, msg("From the greatest age")
    given = {name: each[0] for name, each in found.items()}
    size = given.get("linf_cm") or given.get("max_length_cm")
    family = (
        reef_family(species, own.family) if size and FAMILY_RANGE_CM[0] <= size.value <= FAMILY_RANGE_CM[1] else None
    )
    is_seen = "linf_cm" not in given and size is not None and size.value == longest_seen(inputs.survey, species)
    return SpeciesCard(tuple(sorted(given.items())), family, is_seen, {name: each[1] for name, each in found.items()})


@lru_cache(maxsize=4)
def longest_seen(survey: Survey, species: str) -> float | None:
    fish = survey.observations
    lengths = fish["length_cm"].to_numpy()[(fish["species"].to_numpy() == species) & (fish["count"].to_numpy() > 0)]
    return float(np.nanmax(lengths)) if np.isfinite(lengths).any() else None


def _stated(facts: SpeciesFacts, basis: Basis, otherwise: Text) -> Iterator[tuple[str, Known, Text]]:
    for name in CARD_VALUES:
        if value := getattr(facts, name):
            evidence = facts.evidence_for(name)
            cv = USUAL_CV.get(name, 0) if evidence.cv is None else evidence.cv
            yield name, Known(value, cv, basis), evidence.source or facts.source or otherwise


def _sampled(inputs: Inputs, species: str, facts: SpeciesFacts) -> Iterator[tuple[str, Known, Text]]:
    """What the newest analyses of the species' sampled fish found, in total length."""
    for topic in (each for each in TOPICS if each not in _OF_THE_FISHERY):
        link = next((each for each in links_for(topic, inputs, species) if each.result.species), None)
        if link is None or "male_first" in link.finding.values:  # the card knows only of turning male
            continue
        kind = link.result.length_kind or "total"
        ratio = 1 if kind == "total" else facts.length_ratio if kind == facts.weight_length else None
        for name, value in link.finding.values.items():
            if name in CARD_VALUES and value > 0 and (ratio or topic == "natural_mortality"):
                low, high = np.quantile(link.finding.draws.get(name, (value,)), (0.16, 0.84))
                # One sample's own error leaves out how it was caught and aged.
                cv = max(min(float(high - low) / 2 / value, 1), USUAL_CV.get(name, 0) / 2)
                total = value / (ratio or 1) if name in _LENGTHS else value
                yield name, Known(float(f"{total:.4g}"), cv, "sampled"), link.label
