"""Links from a setup to what the project's earlier analyses found."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any

from core.assessment.findings import Finding, Topic
from core.assessment.inputs import Earlier, Inputs
from core.base.messages import InputError, Text, msg
from core.base.names import folded
from core.base.settings import Settings

# The analyses that find each topic, the more trusted first, and the settings in which it can be typed instead.
TOPICS: dict[Topic, tuple[tuple[str, ...], tuple[str, ...]]] = {
    "growth": (("growth",), ("linf_cm", "k", "t0")),
    "weight": (("growth",), ("weight_a", "weight_b")),
    "maturity": (("reproduction",), ("maturity_cm", "maturity_95_cm", "maturity_age", "maturity_95_age")),
    "sex_change": (("reproduction",), ("sex_change_cm", "sex_change_95_cm")),
    "natural_mortality": (("mortality",), ("natural_mortality", "m_over_k")),
    "total_mortality": (("mortality", "lbspr"), ("total_mortality", "fishing_mortality")),
    "selectivity": (("mortality", "lbspr"), ("capture_cm", "capture_95_cm")),
    "ages": (("ages",), ()),
}


@dataclass(frozen=True)
class Link:
    """A finding that a setup can follow."""

    names: tuple[str, ...]  # by which a setup may ask for it; the first is the one that it saves
    label: Text
    result: Any
    finding: Finding
    earlier: Earlier | None = None  # None: it is of the species' life history, and of no analysis

    @property
    def name(self) -> str:
        return self.names[0]

    def answers_to(self, name: str) -> bool:
        return name in self.names or (name[:1] == "=" and name == self.result.token(self.finding))


def links_for(topic: Topic, inputs: Inputs, species: str | None = None) -> Iterator[Link]:
    """The earlier findings on a topic; of each kind, the newest analysis first."""
    for kind, (key, earlier) in product(TOPICS[topic][0], sorted(inputs.earlier.items(), reverse=True)):
        if earlier.kind != kind or earlier.result is None:
            continue
        result = earlier.result
        if species and result.species and folded(species) != folded(result.species):
            continue
        for finding in result.findings:
            if finding.topic == topic:
                label = msg("{analysis} ({part})", analysis=earlier.name, part=finding.label)
                yield Link((f"{key}:{finding.group}", str(key)), label, result, finding, earlier)


def topics_of(settings: type[Settings]) -> list[Topic]:
    return [topic for topic in TOPICS if f"{topic}_from" in settings.model_fields]


def linked_keys(settings: Settings) -> list[int]:
    """The numbers of the analyses that a setup follows."""
    links = (value for name, value in settings if name.endswith("_from") and isinstance(value, str))
    numbers = (link.partition(":")[0] for link in links)
    return [int(number) for number in numbers if number.isdecimal()]


def is_typed(topic: Topic, values: Mapping[str, Any]) -> bool:
    return any(values.get(name) not in (None, ()) for name in TOPICS[topic][1])


def newest_links(settings: type[Settings], inputs: Inputs, given: Mapping[str, Any]) -> dict[str, Any]:
    """For each topic that is not typed, the species' newest result."""
    found: dict[str, Any] = {}
    for topic in topics_of(settings):
        links = [] if is_typed(topic, given) else list(links_for(topic, inputs, given.get("species")))
        if len(names := sorted({link.result.species for link in links} - {""})) > 1 and not given.get(f"{topic}_from"):
            message = msg("There are several species. Choose one: {names}.", names=names)
            raise InputError("species-needed", message, "species")
        found[f"{topic}_from"] = next((link.name for link in links), None)
    return found
