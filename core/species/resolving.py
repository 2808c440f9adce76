"""The one place that decides which source gives each of a species' values."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from core.base.messages import Text, msg
from core.base.names import folded
from core.methods.life_history.natural_mortality import LONGEVITY_SPREAD
from core.methods.stock.from_length import FAMILY_RANGE_CM, M_TIMES_MAX_AGE
from core.species.facts import LIFE_HISTORY_VALUES, SpeciesFacts
from core.species.published import published_facts, reef_family
from core.species.values import TYPED, Basis, Known, SpeciesValues
from core.species.weights import WeightAtLength

# The SD of the logarithm of a value that comes with none: about how far studies of one species differ.
USUAL_CV = {
    "linf_cm": 0.04,
    "k": 0.125,
    "natural_mortality": 0.2,
    "maturity_cm": 0.05,
    "capture_cm": 0.05,
    "sex_change_cm": 0.1,
}
NO_FACTS = SpeciesFacts()
_WEIGHT = ("weight_a", "weight_b")


class Sourced(NamedTuple):
    known: Known
    source: Text


class Source(NamedTuple):
    """What one source says of a species."""

    values: Mapping[str, Sourced]
    length_ratio: float | None = 1.0  # the length in its weight relation, over total length; None if that is not known


NO_SOURCE = Source({})


def row_of(table: Mapping[str, SpeciesFacts], species: str) -> SpeciesFacts:
    """The species' row in the table of species, however it is capitalised."""
    if species in table:
        return table[species]
    return next((row for name, row in table.items() if folded(name) == folded(species)), NO_FACTS)


def resolve(
    species: str,
    row: SpeciesFacts = NO_FACTS,
    *,
    typed: SpeciesFacts = NO_FACTS,
    sampled: Source = NO_SOURCE,
    longest_seen_cm: float | None = None,
) -> SpeciesValues:
    """Each value from the first of: a setup, the project's sampled fish, its table of species, and the five papers.

    `SpeciesValues.in_use` then fills the gaps with rough values.
    """
    own = [_stated(typed, "setup", TYPED), sampled, _stated(row, "table", msg("The table of species"))]
    published = published_facts(species)
    overrules_paper = bool(published.linf_cm) and any("max_length_cm" in source.values for source in own)
    if overrules_paper:
        # A paper's growth curve is of another place, and the user's own maximum length overrules it.
        published = published.model_copy(update={"linf_cm": None, "k": None})
    sources = [*own, _stated(published, "published", "")]

    found: dict[str, Sourced] = {}
    for source in sources:
        found = {**source.values, **found}
        if "max_age" in found and "natural_mortality" not in found:
            found["natural_mortality"] = _mortality_from(found["max_age"].known)
    weight, weight_values = _weight(sources)
    found |= weight_values

    given = {name: each.known for name, each in found.items()}
    size = given.get("linf_cm") or given.get("max_length_cm")
    has_relations = size is not None and FAMILY_RANGE_CM[0] <= size.value <= FAMILY_RANGE_CM[1]
    return SpeciesValues(
        row=row,
        given=tuple(sorted(given.items())),
        family=row.family or reef_family(species, "") or "",
        related_family=reef_family(species, row.family) if has_relations else None,
        weight=weight,
        longest_is_seen="linf_cm" not in given and size is not None and size.value == longest_seen_cm,
        overrules_paper=overrules_paper,
        sources={name: each.source for name, each in found.items()},
    )


def _stated(facts: SpeciesFacts, basis: Basis, usual_source: Text) -> Source:
    values = {}
    for name in LIFE_HISTORY_VALUES:
        if value := getattr(facts, name):
            evidence = facts.evidence_for(name)
            cv = USUAL_CV.get(name, 0) if evidence.cv is None else evidence.cv
            values[name] = Sourced(Known(value, cv, basis), evidence.source or facts.source or usual_source)
    return Source(values, 1.0 if facts.weight_length == "total" else facts.length_ratio)


def _mortality_from(max_age: Known) -> Sourced:
    mortality = round(M_TIMES_MAX_AGE / max_age.value, 3)
    cv = math.hypot(LONGEVITY_SPREAD, max_age.cv)
    return Sourced(Known(mortality, cv, "from-age"), msg("From the greatest age"))


def _weight(sources: Sequence[Source]) -> tuple[WeightAtLength | None, dict[str, Sourced]]:
    """The first whole relation. An `a` means nothing beside another source's `b`."""
    for source in sources:
        if source.length_ratio and all(name in source.values for name in _WEIGHT):
            a, b = (source.values[name].known.value for name in _WEIGHT)
            return WeightAtLength(a, b, source.length_ratio), {name: source.values[name] for name in _WEIGHT}
    return None, {}
