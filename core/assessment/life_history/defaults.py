"""The values that a life-history setup takes from the project."""

from collections.abc import Mapping
from typing import Any

from core.assessment.inputs import Defaults, Inputs
from core.assessment.life_history.findings import Topic
from core.assessment.life_history.fish import chosen_fish, sampled_species
from core.assessment.life_history.links import TOPICS, is_typed, newest_links, topics_of
from core.assessment.life_history.settings import FishSettings
from core.base.messages import Notice, msg
from core.base.names import folded
from core.base.settings import Settings
from core.species.facts import SpeciesFacts
from core.species.published import published_facts
from core.surveys.samples import FISHED, PROTECTED
from core.surveys.selection import species_names


def life_history_defaults(settings: type[Settings], inputs: Inputs, given: Mapping[str, Any]) -> Defaults:
    """Links to the species' newest results, or else what the table of species knows of it."""
    fields, notices = settings.model_fields, []
    species = given.get("species") if isinstance(given.get("species"), str) else None
    values: dict[str, Any] = {
        name: None
        for topic in topics_of(settings)
        for name in TOPICS[topic][1]
        if name in fields and fields[name].default is None
    }
    values |= newest_links(settings, inputs, {**given, "species": species})
    facts = _facts_of(inputs, species)
    known = _known_values(facts)
    taken = {
        name: value
        for topic in topics_of(settings)
        if not (values[f"{topic}_from"] or given.get(f"{topic}_from") or is_typed(topic, given))
        for name, value in known.get(topic, {}).items()
        if value and name in fields and name not in given
    }
    if "max_age" in fields:
        values["max_age"] = None
        taken |= {"max_age": age} if (age := facts.max_age) and "max_age" not in given else {}
    if taken:
        listed = [msg("{name} {value:g}", name=settings.about(name).label, value=each) for name, each in taken.items()]
        message = msg("From the species' life history: {values}.", values=listed)
        notices.append(Notice("values-from-project", message, "info"))
    # Pooling reserves with fished sites would hide fishing, so the analyses that measure it keep them apart.
    grouping = "key_by" if "key_by" in fields else "by"
    if "lengths_of" in fields and grouping not in given and (species or len(sampled_species(inputs)) < 2):
        both = {PROTECTED, FISHED} <= set(chosen_fish(FishSettings(species=species), inputs).table["protection"])
        values[grouping] = "protection" if both else "none"
    return Defaults(values | taken, notices)


def _facts_of(inputs: Inputs, species: str | None) -> SpeciesFacts:
    names = [species] if species else sampled_species(inputs) or species_names(inputs.survey)
    if len(names) != 1:
        return SpeciesFacts()
    facts = next((each for name, each in inputs.species.items() if folded(name) == folded(names[0])), SpeciesFacts())
    # With fish of its own to learn from, a project takes nothing from a study of another place.
    return facts.filled_from(published_facts(names[0])) if inputs.samples.empty else facts


def _known_values(facts: SpeciesFacts) -> dict[Topic, dict[str, float | None]]:
    weight = {"weight_a": facts.weight_a, "weight_b": facts.weight_b}
    return {
        "growth": {"linf_cm": facts.linf_cm, "k": facts.k},
        "maturity": {"maturity_cm": facts.maturity_cm},
        "sex_change": {"sex_change_cm": facts.sex_change_cm},
        "natural_mortality": {"natural_mortality": facts.natural_mortality},
        "selectivity": {"capture_cm": facts.capture_cm},
        "weight": weight if facts.weight_length == "total" else {},
    }
