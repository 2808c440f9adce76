"""Takes each number from an earlier result or from what was typed, and remembers which."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from core.assessment.findings import DRAWS, Origin, Topic
from core.assessment.inputs import Earlier, Inputs
from core.assessment.life_history.species_links import FROM_SPECIES, species_links
from core.assessment.links import TOPICS, Link, is_typed, links_for, topics_of
from core.assessment.presenting import with_unit
from core.base.messages import InputError, Message, Notice, Text, msg
from core.methods.arrays import Floats
from core.methods.life_history.inference import central
from core.methods.life_history.maturity import LATEST_MATURITY, MATURITY_FROM_LINF_SD, maturity_from_linf
from core.methods.life_history.natural_mortality import scattered
from core.species.lengths import LENGTH_NAMES, LengthKind
from core.species.values import ASSUMED, TYPED

_FINDERS = {"growth": msg("Growth"), "reproduction": msg("Reproduction"), "mortality": msg("Mortality")}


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
        offered = (
            species_links(inputs, self.species) if name == FROM_SPECIES else links_for(topic, inputs, self.species)
        )
        link = next((each for each in offered if each.finding.topic == topic and each.answers_to(name)), None)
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
                name=link.earlier.name if link.earlier else link.label,
                theirs=LENGTH_NAMES[kind],
                ours=LENGTH_NAMES[self.length_kind],
            )
            raise InputError("mixed-lengths", message, setting)
        self.links[topic] = link
        self.species, self.length_kind = self.species or link.result.species, self.length_kind or kind
        for key, value in link.finding.values.items():
            self.put(key, value, link.label, np.array(link.finding.draws[key]) if key in link.finding.draws else None)
        self.notices += [each for each in _cautions(link, inputs) if each not in self.notices]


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


def _cautions(link: Link, inputs: Inputs) -> Sequence[Notice]:
    if link.earlier is None:
        return link.result.notices
    if _is_current(link.earlier, inputs):
        return ()
    message = msg("“{name}” is out of date. Run it again, and then this analysis.", name=link.earlier.name)
    return [Notice("source-out-of-date", message)]


def _is_current(earlier: Earlier, inputs: Inputs) -> bool:
    def check() -> bool:
        inherited = any(notice.code == "source-out-of-date" for notice in earlier.result.notices)
        return earlier.is_current(inputs) and not inherited

    return inputs.cache.get("is current", earlier, check, most=32)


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
