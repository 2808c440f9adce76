"""The settings that an analysis of the counts takes from what is known of the species."""

from collections.abc import Mapping
from typing import Any

from core.assessment.inputs import Defaults, Inputs
from core.assessment.species import longest_seen, species_values
from core.base.messages import Notice, msg
from core.base.names import folded
from core.base.settings import Settings
from core.species.published import LEOPARD_GROUPER
from core.species.values import Known
from core.surveys.selection import find_species, species_names


def species_defaults(settings: type[Settings], inputs: Inputs, given: Mapping[str, Any]) -> Defaults:
    """The stage boundary from the length at maturity, and the bounds from natural mortality and eggs."""
    species = given.get("species")
    names = [find_species(inputs.survey, species)] if isinstance(species, str) else species_names(inputs.survey)
    species = names[0] if len(names) == 1 else ""
    known = species_values(inputs, species).in_use
    values: dict[str, Any] = {}
    notices = []
    if "adult_above_cm" not in given:
        maturity = known.get("maturity_cm")
        # Stages change what a command estimates, so only what the project itself knows brings them in.
        is_own = any(each.basis in ("sampled", "table") for each in known.values())
        if (
            maturity
            and maturity.basis != "table"
            and not (is_own and (longest_seen(inputs, species) or 0) > maturity.value)
        ):
            maturity = None
        values["adult_above_cm"] = maturity and maturity.value
        if maturity:
            message = (
                msg("Adults are fish over {length:g} cm, a rough length at maturity.", length=maturity.value)
                if maturity.basis == "rough"
                else msg("Adults are fish over {length:g} cm, the project's length at maturity.", length=maturity.value)
            )
            notices.append(Notice("boundary-from-project", message, "info"))
    if "adult_mortality" not in settings.model_fields:
        return Defaults(values, notices)
    mortality, eggs = known.get("natural_mortality"), known.get("eggs_per_female")
    # The usual bounds are the leopard grouper's published ones already.
    is_usual = folded(species) == folded(LEOPARD_GROUPER) and mortality and mortality.basis == "published"
    least = None if is_usual or mortality is None else _least(mortality)
    for source, bound, value in (
        ("adult_mortality", "max_adult_survival", least),
        ("juvenile_mortality", "max_juvenile_survival", least),
        ("eggs_per_female", "max_fertility", eggs and eggs.value),
    ):
        if not {source, bound} & set(given):
            values |= {source: None} if value is None else {source: value, bound: None}
    if values.get("adult_mortality") or values.get("juvenile_mortality"):
        message = msg("Survival is bounded by the species' natural mortality, at least {value:g} a year.", value=least)
        notices.append(Notice("bound-from-project", message, "info"))
    return Defaults(values, notices)


def _least(mortality: Known) -> float:
    """A bound must not cut off the truth, so a mortality that nobody stated is taken at the low end of its range."""
    return mortality.value if mortality.basis == "table" else round(min(mortality.interval[0], 6), 3)
