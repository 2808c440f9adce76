"""A species' values as every analysis uses them, each with its uncertainty and source."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from core.base.messages import Message, Text, msg
from core.methods.arrays import Floats
from core.methods.stock.from_length import FAMILIES, completed
from core.methods.stock.life_history import LifeHistory, even_scores, even_shares
from core.species.facts import SpeciesFacts
from core.species.weights import WeightAtLength

Basis: TypeAlias = Literal["setup", "sampled", "table", "published", "from-age", "rough", "assumed"]
ASSUMED_CAPTURE_CV = 0.2
# The greatest length that the species would reach here, as a multiple of a record and of the longest fish counted.
OF_A_RECORD, OF_THE_LONGEST_SEEN = (0.7, 1.0), (0.9, 1.25)
GROWTH_CV = (0.06, 0.12)
LINF_K_CORRELATION = -0.5
TYPED, ASSUMED = msg("Typed in"), msg("Assumed")
LENGTHS = ("linf_cm", "maturity_cm", "sex_change_cm")


class Known(NamedTuple):
    value: float
    cv: float  # the SD of its logarithm
    basis: Basis

    @property
    def interval(self) -> tuple[float, float]:
        return self.value * math.exp(-1.96 * self.cv), self.value * math.exp(1.96 * self.cv)


@dataclass(frozen=True)
class SpeciesValues:
    """All that is known of one species. `resolving.resolve` makes it."""

    row: SpeciesFacts = field(default_factory=SpeciesFacts)  # its row of the table, for what only the user can say
    given: tuple[tuple[str, Known], ...] = ()  # the values that some source states, by the names of `SpeciesFacts`
    family: str = ""
    related_family: str | None = None  # the one whose published relations fill the gaps
    weight: WeightAtLength | None = None
    longest_is_seen: bool = False  # the maximum length is that of the longest fish counted
    overrules_paper: bool = False  # a published growth curve gave way to the user's maximum length
    sources: Mapping[str, Text] = field(default_factory=dict, hash=False, repr=False)

    @property
    def is_usable(self) -> bool:
        """Whether there is enough to judge lengths by."""
        return bool({"linf_cm", "max_length_cm"} & set(dict(self.given)))

    @property
    def has_time_scale(self) -> bool:
        return bool(self.related_family or {"k", "natural_mortality"} & set(dict(self.given)))

    @property
    def is_rough(self) -> bool:
        """Whether growth or natural mortality rests on relations between species."""
        return not {"linf_cm", "k", "natural_mortality"} <= set(dict(self.given))

    @property
    def rests_on_longest_seen(self) -> bool:
        return self.longest_is_seen and "linf_cm" not in dict(self.given)

    @property
    def digest(self) -> str:
        """Changes with whatever changes the draws."""
        given = [(name, f"{known.value:.6g} {known.cv:.4g}") for name, known in self.given]
        return repr((given, self.related_family, self.longest_is_seen))

    @cached_property
    def in_use(self) -> dict[str, Known]:
        """The values given, with rough ones in the gaps."""
        values = dict(self.given)
        if not self.is_usable:
            return values
        for name, draws in self.draw_values(np.random.default_rng(0), 400).items():
            if name not in values and (self.has_time_scale or name in LENGTHS):
                values[name] = Known(float(f"{np.median(draws):.3g}"), float(np.log(draws).std()), "rough")
        values.setdefault("capture_cm", Known(values["maturity_cm"].value, ASSUMED_CAPTURE_CV, "assumed"))
        return values

    def value(self, name: str) -> float | None:
        return self.in_use[name].value if name in self.in_use else None

    def stated(self, name: str) -> float | None:
        """The value, unless it is only rough or assumed."""
        known = dict(self.given).get(name)
        return known.value if known else None

    def source_of(self, name: str) -> Text:
        if name in self.sources:
            return self.sources[name]
        if self.in_use[name].basis == "assumed":
            return ASSUMED
        rough = msg("Rough: relations for fishes in general")
        if self.related_family:
            rough = msg("Rough: relations for {family}", family=self.related_family)
        if self.overrules_paper and name in ("linf_cm", "k"):
            return msg("{source} (your maximum length overrules the paper's curve)", source=rough)
        return rough

    def draw(self, rng: np.random.Generator, draws: int) -> LifeHistory:
        scattered = {
            name: known.value * np.exp(known.cv * even_scores(rng, draws))
            for name in ("capture_cm", "sex_change_cm")
            if (known := self.in_use.get(name))
        }
        growth_cv = np.interp(even_shares(rng, draws), (0, 1), GROWTH_CV)
        weight_b = self.value("weight_b") or 3
        return LifeHistory(**self.draw_values(rng, draws), **scattered, growth_cv=growth_cv, weight_b=weight_b)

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

    def draw_values(self, rng: np.random.Generator, draws: int) -> dict[str, Floats]:
        """Joint draws of L∞, K, M and maturity: the stated ones scattered, and the rest from those."""
        given = dict(self.given)
        scores = {name: even_scores(rng, draws) for name in ("linf_cm", "k", "natural_mortality", "maturity_cm")}
        scores["k"] = LINF_K_CORRELATION * scores["linf_cm"] + math.sqrt(1 - LINF_K_CORRELATION**2) * scores["k"]
        known = {name: given[name].value * np.exp(given[name].cv * scores[name]) for name in scores if name in given}
        if longest := given.get("max_length_cm"):
            here = np.interp(
                even_shares(rng, draws), (0, 1), OF_THE_LONGEST_SEEN if self.longest_is_seen else OF_A_RECORD
            )
            known["max_length_cm"] = longest.value * here * np.exp(longest.cv * even_scores(rng, draws))
        return completed(known, FAMILIES.get(self.related_family or ""), rng)


UNKNOWN = SpeciesValues()
