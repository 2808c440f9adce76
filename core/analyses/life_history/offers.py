"""What a project offers to the life-history setups, and the values that they start from."""

from dataclasses import dataclass
from typing import Any

from core.analyses.analysis import Inputs
from core.analyses.choices import choices_in
from core.analyses.life_history.findings import Topic
from core.analyses.life_history.fish import MOST_GROUPS, chosen_fish, sampled_species
from core.analyses.life_history.links import TOPICS, Link, is_typed, links_for, newest_links, topics_of
from core.analyses.life_history.settings import FishSettings
from core.settings import Settings
from core.surveys.samples import FISHED, PROTECTED
from core.surveys.selection import folded


@dataclass(frozen=True)
class Offers:
    sampled: list[str]
    species: list[str]  # sampled first, then counted
    years: list[int]
    groupings: list[str]
    links: dict[Topic, list[Link]]
    has_samples: bool


def offers_in(inputs: Inputs) -> Offers:
    counts, sampled = choices_in(inputs.survey), sampled_species(inputs)
    columns = {"sex": "sex", "site": "site", "protection": "protection", "gear": "gear", "group": "batch"}
    tables = (inputs.samples, inputs.survey.transects)
    groupings = [
        by
        for by, key in columns.items()
        if any(key in table and 1 < table[key].nunique() <= MOST_GROUPS + 1 for table in tables)
    ]
    counted = [name for name in counts.species if folded(name) not in map(folded, sampled)]
    links = {topic: list(links_for(topic, inputs)) for topic in TOPICS}
    return Offers(sampled, sampled + counted, counts.years, groupings, links, not inputs.samples.empty)


def starting_values(settings: type[Settings], inputs: Inputs, given: dict[str, Any]) -> dict[str, Any]:
    """For the species in `given`: the newest earlier results, or else what the Species screen knows of it."""
    species, fields = given.get("species"), settings.model_fields
    values: dict[str, Any] = {"species": species}
    values |= {
        name: None
        for topic in topics_of(settings)
        for name in TOPICS[topic][1]
        if name in fields and fields[name].default is None
    }
    values |= newest_links(settings, inputs, given)
    facts = inputs.species.get(species or "")
    typed: dict[Topic, dict[str, Any]] = {}
    if facts:
        typed = {
            "maturity": {"maturity_cm": facts.maturity_cm},
            "natural_mortality": {"natural_mortality": facts.natural_mortality or None},
        }
        typed |= (
            {"weight": {"weight_a": facts.weight_a, "weight_b": facts.weight_b}}
            if facts.weight_length == "total"
            else {}
        )
    for topic in topics_of(settings):
        if not values[f"{topic}_from"] and not is_typed(topic, given):
            values |= typed.get(topic, {})
    # Pooling reserves with fished sites would hide fishing, so the analyses that measure it keep them apart.
    if "lengths_of" in fields and (species or len(sampled_species(inputs)) < 2):
        both = {PROTECTED, FISHED} <= set(chosen_fish(FishSettings(species=species), inputs).table["protection"])
        values["key_by" if "key_by" in fields else "by"] = "protection" if both else "none"
    return values
