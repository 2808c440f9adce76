"""Numbers at length, whether counted by divers, measured one by one, or typed in."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from core.assessment.counting import species_census
from core.assessment.inputs import Inputs
from core.assessment.life_history.fish import some_fish
from core.base.messages import InputError, Notice, msg
from core.base.names import folded
from core.importing.samples.vocabulary import protection_of
from core.methods.arrays import Floats
from core.methods.life_history.age_key import class_edges, tally
from core.species.lengths import LengthKind
from core.surveys.census import M2_PER_HA
from core.surveys.samples import FISHED, PROTECTED
from core.surveys.selection import species_names, species_to_analyse

ROUND_WIDTHS = (0.1, 0.2, 0.5, 1, 2, 3, 5, 10, 20, 50, 100)
MOST_CLASSES = 200


@dataclass(frozen=True, eq=False)
class Lengths:
    """Fish by length. Each row is `count` fish from `low` to `high` cm: NaN if not measured, or not within limits."""

    source: str
    species: str
    kind: LengthKind | None
    table: pd.DataFrame
    notices: list[Notice]


def source_of(settings: Any, inputs: Inputs, usual: str) -> str:
    """Where the lengths come from. `usual` is taken where the project has both counts and sampled fish."""
    offered = {
        "typed": len(settings.length_counts),
        "census": len(inputs.survey.observations),
        "samples": len(inputs.samples),
    }
    return settings.lengths_of or next((each for each in ("typed", usual, *offered) if offered[each]), "typed")


def lengths_for(settings: Any, inputs: Inputs, species: str, kind: LengthKind | None, usual: str) -> Lengths:
    source = source_of(settings, inputs, usual)
    if source == "typed":
        if not settings.length_counts:
            raise InputError("no-lengths", msg("Type the numbers at length first."), "length_counts")
        length, count = np.array(settings.length_counts, float).T
        table = pd.DataFrame({"low": length, "high": length, "count": count, "site": "", "protection": ""})
        return Lengths(source, species, kind, table, [])
    if source == "samples":
        fish = some_fish(settings, inputs, species, kind)
        table = fish.table.assign(low=fish.table["length"], high=fish.table["length"], count=1.0)
        return Lengths(source, fish.species, fish.kind, table, fish.notices)
    if kind not in (None, "total"):
        message = msg(
            "Divers estimate total length, and the other values use another kind. Give the length ratio, and use "
            "total length throughout."
        )
        raise InputError("mixed-lengths", message, "length_ratio")
    species = species_to_analyse(inputs.survey, species or None)
    _, table, notices = census(inputs, species, settings.years)
    return Lengths(source, species, "total", table, notices)


def census(
    inputs: Inputs, species: str, years: tuple[int, int] | None
) -> tuple[pd.DataFrame, pd.DataFrame, list[Notice]]:
    """The transects, and the fish seen on them with their density `per_m2`."""
    counted = species_census(inputs, species, years)
    fish = counted.fish[counted.fish["count"] > 0]
    on = counted.transects.iloc[fish["row"]].set_axis(fish.index)
    length = fish["length_cm"].where(fish["length_cm"] > 0)
    classed = fish["length_min_cm"].notna()
    half = (recording_step(length[~classed].dropna().to_numpy()) or 0) / 2
    columns = {
        "low": fish["length_min_cm"].where(classed, (length - half).clip(0)),
        "high": fish["length_max_cm"].where(classed, length + half),
        "count": counted.on_usual_belt(fish),
        "site": on["site"],
        "protection": on["protection"]
        .map({text: protection_of(text) for text in on["protection"].unique()})
        .astype(object),
    }
    columns |= {"length": length, "per_m2": fish["per_ha"] / M2_PER_HA, "transect_id": fish["transect_id"]}
    return counted.transects, pd.DataFrame(columns), list(counted.notices)


def recording_step(lengths: Floats) -> float | None:
    """The step to which lengths were rounded, if they all lie on one."""
    gaps = np.diff(np.unique(lengths.round(6)))
    if not len(gaps):
        return None
    step = float(np.gcd.reduce(np.round(gaps * 1e6).astype(np.int64))) / 1e6
    return step if 0.1 <= step <= 20 else None


def round_width(at_least: float) -> float:
    return next((width for width in ROUND_WIDTHS if width >= at_least), ROUND_WIDTHS[-1])


def classes_for(table: pd.DataFrame, width: float | None, about: float) -> Floats:
    """Edges that cut no recorded class, unless `width` is given; `about` is the width to aim for."""
    sized = table.dropna(subset=["low", "high"])
    if not sized["count"].sum():
        raise InputError("no-lengths", msg("None of these fish has a length."), "lengths_of")
    low, high = sized["low"].to_numpy(), sized["high"].to_numpy()
    classed = bool((high > low).any())
    step = recording_step(np.concatenate([low, high])) or 0
    start = float(low.min() - (0 if classed else step / 2))
    least = max(about, float(np.median(high - low)))
    width = width or (step * max(round(least / step), 1) if step else round_width(least))
    if (high.max() - low.min()) / width > MOST_CLASSES:
        message = msg(
            "Lengths up to {longest:g} cm make too many classes. Check the longest fish, or widen the classes.",
            longest=high.max(),
        )
        raise InputError("too-many-classes", message, "class_width_cm")
    top = high.max() - 1e-6 if classed else high.max()
    return class_edges(low.min(), top, width, start if step else 0).clip(0)


def in_classes(table: pd.DataFrame, lower: Floats, upper: Floats) -> Floats:
    sized = table.dropna(subset=["low", "high"])
    low, high, count = sized[["low", "high", "count"]].to_numpy(float).T
    return tally(low, high, count, lower, upper)


def unsized(table: pd.DataFrame) -> list[Notice]:
    n = table.loc[table["high"].isna(), "count"].sum()
    message = msg(
        "{n:,.0f} of {all:,.0f} fish have no length, or only a lower limit, and are left out.",
        n=n,
        all=table["count"].sum(),
    )
    return [Notice("fish-without-length", message)] if n else []


def pooled_protection(groups: Iterable[Iterable[str]]) -> list[Notice]:
    """A warning if any group, given as its sites' protection, pools protected and fished sites."""
    pooled = any({PROTECTED, FISHED} <= set(each) for each in groups)
    message = msg("Protected and fished sites are pooled, which hides fishing. Compare by protection.")
    return [Notice("mixed-protection", message)] if pooled else []


def counted_as(inputs: Inputs, species: str) -> str | None:
    """The species' name in the counts, if divers counted it."""
    return next((name for name in species_names(inputs.survey) if folded(name) == folded(species)), None)
