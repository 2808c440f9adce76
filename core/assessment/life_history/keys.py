"""Age-length keys from the aged fish, and what they cannot do for the measured ones."""

from collections import Counter
from collections.abc import Mapping

import numpy as np
import pandas as pd

from core.assessment.life_history.fish import check_ages
from core.assessment.life_history.lengths import MOST_CLASSES, in_classes, round_width
from core.assessment.life_history.settings import Grouping
from core.base.messages import InputError, Message, Notice, msg
from core.methods.life_history.age_key import TOLERANCE, AgeKey
from core.methods.life_history.inference import anova
from core.surveys.samples import ALL, FISHED, PROTECTED

REASONS = {
    "no_length": msg("{n:,.0f} with no length"),
    "below_key": msg("{n:,.0f} shorter than any aged fish"),
    "above_key": msg("{n:,.0f} longer than any aged fish"),
    "gap_in_key": msg("{n:,.0f} in classes with no aged fish"),
    "no_key": msg("{n:,.0f} in groups with no key"),
}


def aged_fish(table: pd.DataFrame) -> pd.DataFrame:
    """The fish that have an age and a length. Raises `InputError` if there are none."""
    aged = table.dropna(subset=["age", "length"])
    check_ages(aged["age"].to_numpy())
    return aged


def keys_of(
    aged: pd.DataFrame, groups: Mapping[str, pd.DataFrame], width: float | None, start: float = 0
) -> dict[str, AgeKey]:
    """A key for each group of the aged fish, all in the same classes."""
    width = width or round_width(np.ptp(aged["length"]) / 16)
    if np.ptp(aged["length"]) / width > MOST_CLASSES:
        raise InputError("too-many-classes", msg("That makes too many classes. Widen them."), "class_width_cm")
    return {
        name: AgeKey.from_fish(part["length"].to_numpy(), part["age"].to_numpy(), width, start)
        for name, part in groups.items()
    }


def with_keys(table: pd.DataFrame, keys: Mapping[str, AgeKey], by: Grouping) -> pd.DataFrame:
    """The measured fish, each with the name of its `key`."""
    return table.assign(key=ALL if ALL in keys else table.get("batch" if by == "group" else by, ""))


def not_aged(table: pd.DataFrame, keys: Mapping[str, AgeKey]) -> dict[str, float]:
    """The measured fish that their keys give no age, by the reason. Raises `InputError` if that is all of them."""
    reasons: Counter[str] = Counter()
    for name, part in table.groupby("key"):
        if name not in keys or not keys[name].aged.any():
            reasons["no_key"] += part["count"].sum()
            continue
        key = keys[name]
        known = key.aged.any(axis=1)
        below, above = in_classes(part, np.array([0, key.upper[known][-1]]), np.array([key.lower[known][0], np.inf]))
        blank = part.loc[part["low"].isna(), "count"].sum()
        above += part.loc[part["high"].isna(), "count"].sum() - blank  # an open top class
        gap = part["count"].sum() - blank - below - above - in_classes(part, key.lower, key.upper)[known].sum()
        reasons.update({"no_length": blank, "below_key": below, "above_key": above, "gap_in_key": gap})
    lost = {reason: float(reasons[reason]) for reason in REASONS if reasons[reason] > 1e-4}
    if (total := table["count"].sum()) - sum(lost.values()) < 1e-6:
        message = msg("None of the {n:,.0f} measured fish fits a key. Check their lengths and their groups.", n=total)
        raise InputError("none-aged", message, "key_by")
    return lost


def key_notices(
    table: pd.DataFrame, keys: Mapping[str, AgeKey], aged: Mapping[str, pd.DataFrame], lost: Mapping[str, float]
) -> list[Notice]:
    """Warns of fish that got no age, and of keys made from fish unlike those that they are used on."""
    notices, total = [], float(table["count"].sum())
    if lost:
        why = [Message(REASONS[reason].template, {"n": n}) for reason, n in lost.items()]
        message = msg("{n:,.0f} of {all:,.0f} fish were not aged: {why}.", n=sum(lost.values()), all=total, why=why)
        notices.append(Notice("not-aged", message))
    if lost.get("above_key", 0) > 0.02 * total:
        message = msg(
            "The largest fish are beyond the key, so mean age comes out too low and mortality too high. Age more "
            "large fish."
        )
        notices.append(Notice("key-too-short", message))
    doubts = (_misfit(part, keys[name], aged.get(name)) for name, part in table.groupby("key") if name in keys)
    if doubt := next(filter(None, doubts), None):
        notices.append(Notice("key-from-other-fish", doubt))
    return notices


def _misfit(measured: pd.DataFrame, key: AgeKey, aged: pd.DataFrame | None) -> Message | None:
    """Why this key may not hold for these fish: at one length, fish are younger where more of them die."""
    statuses = {*measured["protection"], *(() if aged is None else aged["protection"])}
    if {PROTECTED, FISHED} <= statuses:
        return msg(
            "One key serves both protected and fished sites. Fish of one length are older in a reserve, so mortality "
            "comes out too low outside it and too high inside. Age fish from both, and use a key for each."
        )
    if aged is None:
        return None
    years, classes = aged["age"] // 1, np.searchsorted(key.lower, aged["length"] + TOLERANCE, "right")
    older = years - years.groupby(classes).transform("mean")
    test = anova([part.to_numpy() for site, part in older.groupby(aged["site"]) if site])
    if test and test.p < 0.01:
        return msg(
            "One key serves several sites, but fish of one length are older at some than at others. That hides "
            "differences in mortality. Use a key for each site."
        )
    return None
