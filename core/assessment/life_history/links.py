"""Takes each number from an earlier result or from what was typed, and remembers which."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from core.assessment.inputs import Earlier, Inputs
from core.assessment.life_history.findings import DRAWS, Finding, Origin, Topic
from core.assessment.presenting import with_unit
from core.base.messages import InputError, Message, Notice, Text, msg
from core.base.names import folded
from core.base.settings import Settings
from core.methods.arrays import Floats
from core.methods.life_history.inference import central
from core.methods.life_history.maturity import MATURITY_FROM_LINF_SD, maturity_from_linf
from core.methods.life_history.natural_mortality import scattered
from core.species.lengths import LENGTH_NAMES, LengthKind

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
_FINDERS = {"growth": msg("Growth"), "reproduction": msg("Reproduction"), "mortality": msg("Mortality")}
LATEST_MATURITY = 0.85  # of L∞, for a rough value
TYPED, ASSUMED = msg("Typed in"), msg("Assumed")
# Kept while a slider moves. Any change to the project makes new keys.
_CURRENT: WeakKeyDictionary[Earlier, bool] = WeakKeyDictionary()


@dataclass(frozen=True)
class Link:
    key: int
    earlier: Earlier
    result: Any
    finding: Finding

    @property
    def name(self) -> str:
        return f"{self.key}:{self.finding.group}"

    @property
    def label(self) -> Text:
        return msg("{analysis} ({part})", analysis=self.earlier.name, part=self.finding.label)

    def answers_to(self, name: str) -> bool:
        return name in (self.name, str(self.key)) or (name[:1] == "=" and name == self.result.token(self.finding))


def links_for(topic: Topic, inputs: Inputs, species: str | None = None) -> Iterator[Link]:
    """The earlier findings on a topic; of each kind, the newest analysis first."""
    for kind, (key, earlier) in product(TOPICS[topic][0], sorted(inputs.earlier.items(), reverse=True)):
        if earlier.kind != kind or earlier.result is None:
            continue
        result = earlier.result
        if not species or not result.species or folded(species) == folded(result.species):
            yield from (Link(key, earlier, result, each) for each in result.findings if each.topic == topic)


def topics_of(settings: type[Settings]) -> list[Topic]:
    return [topic for topic in TOPICS if f"{topic}_from" in settings.model_fields]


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


class LifeHistoryValues:
    """The life history that an analysis works from."""

    def __init__(self, settings: Any, inputs: Inputs) -> None:
        self._settings = settings
        self.species: str = settings.species or ""
        self.length_kind: LengthKind | None = getattr(settings, "length_kind", None)
        self.values: dict[str, float] = {}
        self.links: dict[Topic, Link] = {}
        self.notices: list[Notice] = []
        self._draws: dict[str, Floats] = {}
        self._sources: dict[str, Text] = {}
        given = dict(settings)
        for topic in topics_of(type(settings)):
            if given[f"{topic}_from"] and not is_typed(topic, given):
                self._follow(topic, given[f"{topic}_from"], inputs)
        for name in (name for _, names in TOPICS.values() for name in names if isinstance(given.get(name), float)):
            self.put(name, given[name], TYPED)
        if (given.get("linf_cm") or 0) > 200:
            message = msg(
                "L∞ was taken as {value:g} cm. If it is in millimetres, write {value:g}mm.", value=given["linf_cm"]
            )
            self.notices.append(Notice("length-in-mm", message))

    def put(self, name: str, value: float, source: Text, draws: Floats | None = None) -> None:
        self.values[name], self._sources[name] = value, source
        if draws is not None:
            self._draws[name] = draws

    def put_typed(self, name: str, log_sd: float, rng: np.random.Generator) -> bool:
        """Puts a typed value with draws scattered around it, and says whether one was typed."""
        if typed := getattr(self._settings, name):
            self.put(name, typed, TYPED, scattered(typed, log_sd, DRAWS, rng))
        return bool(typed)

    def assume(self, name: str, value: float) -> None:
        if name not in self.values:
            self.put(name, value, ASSUMED)

    def need(self, name: str) -> float:
        if name not in self.values:
            raise InputError("value-needed", _how_to_get(name, self._settings.about(name).label), name)
        return self.values[name]

    def is_drawn(self, name: str) -> bool:
        return name in self._draws

    def draws(self, name: str) -> Floats:
        return self._draws[name] if name in self._draws else np.full(DRAWS, self.values[name])

    def origins(self) -> tuple[Origin, ...]:
        found = []
        for name in type(self._settings).model_fields:
            if name in self.values:
                about, value, source = self._settings.about(name), self.values[name], self._sources[name]
                label = with_unit(about.label, about.unit)
                interval = central(self._draws[name]) if name in self._draws else None
                found.append(Origin(setting=name, label=label, value=value, interval=interval, source=source))
        return tuple(found)

    def digest(self) -> str:
        linked = [link.result.token(link.finding) for link in self.links.values()]
        return repr([linked, [notice.code for notice in self.notices]])

    def late_maturity(self) -> list[Notice]:
        linf, maturity = self.values.get("linf_cm"), self.values.get("maturity_cm")
        if linf is None or maturity is None or maturity < linf:
            return []
        message = msg(
            "Maturity at {maturity:.3g} cm is not below L∞, {linf:.3g} cm, so most fish would never breed. Check "
            "both, and their units.",
            maturity=maturity,
            linf=linf,
        )
        return [Notice("maturity-beyond-linf", message)]

    def open_ended_growth(self) -> list[Notice]:
        """A warning for methods that lean on L∞ itself, if the growth curve sets no upper limit to it."""
        link = self.links.get("growth")
        if link is None or "open_ended" not in link.finding.values:
            return []
        message = msg(
            "This leans on L∞, to which the growth curve sets no upper limit, so no status is firm. Age more large, "
            "old fish, or type a published L∞ and K."
        )
        return [Notice("linf-open-ended", message)]

    def _follow(self, topic: Topic, name: str, inputs: Inputs) -> None:
        setting = f"{topic}_from"
        link = next((each for each in links_for(topic, inputs, self.species) if each.answers_to(name)), None)
        if link is None:
            message = msg(
                "The analysis that gave “{topic}” is gone, or no longer gives it for this species. Choose another, or "
                "type the values.",
                topic=self._settings.about(setting).label,
            )
            raise InputError("link-broken", message, setting)
        kind = link.result.length_kind if topic not in ("natural_mortality", "total_mortality", "ages") else None
        if kind and self.length_kind and kind != self.length_kind:
            message = msg(
                "“{name}” uses another kind of length ({theirs}) than the rest ({ours}). Run it with the same kind.",
                name=link.earlier.name,
                theirs=LENGTH_NAMES[kind],
                ours=LENGTH_NAMES[self.length_kind],
            )
            raise InputError("mixed-lengths", message, setting)
        self.links[topic] = link
        self.species, self.length_kind = self.species or link.result.species, self.length_kind or kind
        for key, value in link.finding.values.items():
            self.put(key, value, link.label, np.array(link.finding.draws[key]) if key in link.finding.draws else None)
        stale = Notice(
            "source-out-of-date",
            msg("“{name}” is out of date. Run it again, and then this analysis.", name=link.earlier.name),
        )
        if not _is_current(link, inputs) and stale not in self.notices:
            self.notices.append(stale)


def is_clearly_below(total: Floats, natural: Floats) -> bool:
    """Whether draws of Z lie below those of M by more than chance. Under light fishing, Z often falls short."""
    return bool(np.ptp(total) == 0 or np.mean(total > natural) < 0.05)


def z_below_m(total: float, natural: float) -> Notice:
    message = msg(
        "Total mortality, {total:.3g}, is below natural mortality, {natural:.3g}, which cannot be. M may be too high, "
        "or too few young fish were sampled. Edit the setup, and give the greatest age known or a published M.",
        total=total,
        natural=natural,
    )
    return Notice("z-below-m", message)


def _is_current(link: Link, inputs: Inputs) -> bool:
    earlier = link.earlier
    if earlier not in _CURRENT:
        inherited = any(notice.code == "source-out-of-date" for notice in link.result.notices)
        _CURRENT[earlier] = earlier.is_current(inputs) and not inherited
    return _CURRENT[earlier]


def _how_to_get(name: str, label: Message) -> Message:
    if name == "capture_cm":  # few samples hold enough young fish to show it
        return msg("“{setting}” is needed. Type the length of the smaller fish that fishers land.", setting=label)
    if name == "maturity_cm":
        return msg("“{setting}” is needed. Type it, or use a rough maturity, from L∞.", setting=label)
    for kinds, names in TOPICS.values():
        if name in names:
            finder = _FINDERS[kinds[0]]
            return msg("“{setting}” is needed. Type it, or run “{analysis}” first.", setting=label, analysis=finder)
    return msg("“{setting}” is needed.", setting=label)


def put_rough_maturity(known: LifeHistoryValues, seed: int) -> None:
    """Puts the maturity that is usual for L∞, with its scatter between species, unless maturity is known."""
    if known.values.keys() & {"maturity_cm", "maturity_age"} or "linf_cm" not in known.values:
        return
    usual, source = maturity_from_linf(known.values["linf_cm"]), msg("Rough, from L∞ (Froese and Binohlan 2000)")
    scatter = scattered(1, MATURITY_FROM_LINF_SD, DRAWS, np.random.default_rng([seed, 1]))
    draws = np.minimum(maturity_from_linf(known.draws("linf_cm")) * scatter, LATEST_MATURITY * known.draws("linf_cm"))
    known.put("maturity_cm", usual, source, draws)
    known.put("maturity_95_cm", 1.1 * usual, ASSUMED, 1.1 * draws)
    message = msg(
        "Maturity is a rough figure, {length:.0f} cm, from L∞ alone. Type a published one, or record which of the "
        "sampled fish are mature.",
        length=usual,
    )
    known.notices.append(Notice("rough-maturity", message))


def assume_maturity_spread(known: LifeHistoryValues) -> None:
    for half, full in (("maturity_cm", "maturity_95_cm"), ("maturity_age", "maturity_95_age")):
        if half in known.values:
            known.assume(full, 1.1 * known.values[half])
