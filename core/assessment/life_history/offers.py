"""What a project offers to the life-history setups."""

from dataclasses import dataclass

from core.assessment.findings import Topic
from core.assessment.inputs import Inputs
from core.assessment.life_history.fish import MOST_GROUPS, sampled_species
from core.assessment.life_history.species_links import species_links
from core.assessment.links import TOPICS, Link, links_for
from core.base.names import folded
from core.surveys.choices import choices_in


@dataclass(frozen=True)
class Offers:
    sampled: list[str]
    species: list[str]  # sampled first, then counted
    years: list[int]
    groupings: list[str]
    links: dict[Topic, list[Link]]
    has_samples: bool
    has_ages: bool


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
    for name in (*sampled, *counted):
        for link in species_links(inputs, name):
            links[link.finding.topic].append(link)
    has_ages = bool(inputs.samples["age"].count())
    return Offers(sampled, sampled + counted, counts.years, groupings, links, not inputs.samples.empty, has_ages)
