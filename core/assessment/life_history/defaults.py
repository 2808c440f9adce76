"""The values that a life-history setup takes from the project."""

from collections.abc import Mapping, Sequence
from typing import Any

from core.assessment.findings import Topic
from core.assessment.inputs import Defaults, Inputs
from core.assessment.life_history.fish import chosen_fish, sampled_species
from core.assessment.life_history.settings import FishSettings
from core.assessment.life_history.species_links import (
    FROM_SPECIES,
    TOPIC_VALUES,
    meant_species,
    offered_values,
    species_links,
)
from core.assessment.links import TOPICS, is_typed, newest_links, topics_of
from core.assessment.species import species_values
from core.base.messages import Notice, msg
from core.base.settings import Settings
from core.surveys.samples import FISHED, PROTECTED


def life_history_defaults(settings: type[Settings], inputs: Inputs, given: Mapping[str, Any]) -> Defaults:
    """Links to the species' newest results, or else what the resolver knows of it."""
    fields = settings.model_fields
    species = given.get("species") if isinstance(given.get("species"), str) else None
    values: dict[str, Any] = {
        name: None
        for topic in topics_of(settings)
        for name in TOPICS[topic][1]
        if name in fields and fields[name].default is None
    }
    if "max_age" in fields:
        values["max_age"] = None
    values |= newest_links(settings, inputs, {**given, "species": species})
    wanted = [
        topic
        for topic in topics_of(settings)
        if not (values[f"{topic}_from"] or given.get(f"{topic}_from") or is_typed(topic, given))
    ]
    taken, notices = _from_species(settings, inputs, meant_species(inputs, species), wanted, given)
    # Pooling reserves with fished sites would hide fishing, so the analyses that measure it keep them apart.
    grouping = "key_by" if "key_by" in fields else "by"
    if "lengths_of" in fields and grouping not in given and (species or len(sampled_species(inputs)) < 2):
        both = {PROTECTED, FISHED} <= set(chosen_fish(FishSettings(species=species), inputs).table["protection"])
        values[grouping] = "protection" if both else "none"
    return Defaults(values | taken, notices)


def _from_species(
    settings: type[Settings], inputs: Inputs, species: str, topics: Sequence[Topic], given: Mapping[str, Any]
) -> Defaults:
    """The species' values for these topics, and a notice that lists them."""
    offered = offered_values(inputs, species, species_values(inputs, species))
    # Rough values are drawn together with the species' growth, and suit no other curve or kind of length.
    may_link = "growth" in topics and given.get("length_kind") in (None, "total")
    linked = {link.finding.topic for link in species_links(inputs, species)} if may_link else set()
    if given.get("rough_maturity"):
        linked.discard("maturity")

    values: dict[str, Any] = {}
    copied = ["max_age"]
    followed: list[str] = []
    for topic in topics:
        if topic in linked:
            values[f"{topic}_from"] = FROM_SPECIES
            followed += TOPIC_VALUES[topic]
        else:
            copied += TOPIC_VALUES.get(topic, ())
    listed = []
    for name in settings.model_fields:
        known = offered.get(name)
        if known is None or name in given:
            continue
        is_copied = name in copied and known.basis in ("table", "published")
        if is_copied or name in followed:
            listed.append(msg("{name} {value:g}", name=settings.about(name).label, value=known.value))
            if is_copied:
                values[name] = known.value
    if not listed:
        return Defaults(values)
    message = msg("From the species' life history: {values}.", values=listed)
    return Defaults(values, [Notice("values-from-project", message, "info")])
