"""Numbers at age from each kind of data."""

from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from core.analyses.life_history.mortality.result import Basis, MortalitySettings
from core.assessment.inputs import Inputs
from core.assessment.life_history import keys
from core.assessment.life_history.fish import SampledFish, check_ages, groups_of
from core.assessment.life_history.known import LifeHistoryValues
from core.assessment.life_history.lengths import classes_for, in_classes, lengths_for, unsized
from core.assessment.life_history.settings import Grouping
from core.assessment.settings import refuse
from core.base.messages import InputError, Notice, msg
from core.methods.arrays import Floats
from core.methods.life_history import catch_curve
from core.surveys.samples import ALL, FISHED, PROTECTED


@dataclass(frozen=True, eq=False)
class Numbers:
    """One group's fish by age. A number that is not known is NaN."""

    name: str
    statuses: frozenset[str]  # of protection, at the sites that they came from
    at: Floats
    ages: Floats
    numbers: Floats
    years: Floats
    # For lengths: the classes' edges and fish, going on past those that have an age.
    edges: Floats = field(default_factory=lambda: np.empty(0))
    in_classes: Floats = field(default_factory=lambda: np.empty(0))
    # For a key: the aged fish behind it, from age 0.
    aged: Floats = field(default_factory=lambda: np.empty(0))


def basis_of(settings: MortalitySettings, known: LifeHistoryValues, fish: SampledFish) -> Basis:
    possible: dict[Basis, object] = {
        "none": settings.total_mortality,
        "typed": settings.numbers_at_age,
        "lengths": settings.length_counts
        or settings.lengths_of
        or (fish.table["length"].count() and not fish.table["age"].count()),
        "key": "ages" in known.links,
        "aged": fish.table["age"].count(),
    }
    return settings.catch_curve or next((basis for basis, there in possible.items() if there), "none")


def gather(
    basis: Basis,
    settings: MortalitySettings,
    inputs: Inputs,
    known: LifeHistoryValues,
    fish: SampledFish,
    notices: list[Notice],
) -> list[Numbers]:
    if basis == "none":
        return []
    if basis == "lengths":
        lengths = lengths_for(settings, inputs, known.species, known.length_kind, "samples")
        notices += [each for each in lengths.notices if each not in notices] + unsized(lengths.table)
        return by_length(lengths.table, groups_of(lengths.table, settings.by, notices), settings, known, notices)
    if basis == "typed":
        if len({age for age, _ in settings.numbers_at_age}) < max(len(settings.numbers_at_age), 1):
            raise refuse("numbers_at_age", msg("Type the numbers at age, each age once."))
        ages, numbers = np.array(sorted(settings.numbers_at_age), float).T
        return [Numbers(ALL, frozenset(), ages, ages, numbers, np.ones(len(ages)))]
    if basis == "aged":
        return of_aged_fish(fish, settings.by, notices)
    if "ages" in known.links:
        return _by_earlier_key(settings, known, notices)
    return _by_own_key(settings, inputs, fish, notices)


def of_aged_fish(fish: SampledFish, by: Grouping, notices: list[Notice]) -> list[Numbers]:
    table = fish.table[fish.table["age"].notna()].assign(count=1.0)
    check_ages(table["age"].to_numpy())
    return [_by_age(name, part) for name, part in groups_of(table, by, notices).items()]


def by_length(
    table: pd.DataFrame,
    groups: dict[str, pd.DataFrame],
    settings: MortalitySettings,
    known: LifeHistoryValues,
    notices: list[Notice],
) -> list[Numbers]:
    known.assume("t0", 0)
    linf, k, t0 = (known.need(name) for name in ("linf_cm", "k", "t0"))
    edges = classes_for(table, settings.class_width_cm, linf / 20)
    ages, years = catch_curve.converted(edges, linf, k, t0)
    middles = ((edges[:-1] + edges[1:]) / 2).round(6)
    found, beyond = [], 0.0
    for name, part in groups.items():
        numbers = in_classes(part, edges[:-1], edges[1:])
        beyond += numbers[len(ages) :].sum()
        seen = np.flatnonzero(numbers[: len(ages)])
        kept = slice(seen[0], seen[-1] + 1) if len(seen) else slice(0, 0)
        points = (each[kept] for each in (middles, ages, numbers, years))
        group = Numbers(name, frozenset(part["protection"]), *points)
        found.append(replace(group, edges=edges[kept.start :], in_classes=numbers[kept.start :]))
    if beyond and settings.method != "year_classes":
        message = msg(
            "{n:,.0f} fish in classes that reach L∞ or beyond are left out, since they have no age.", n=beyond
        )
        notices.append(Notice("beyond-linf", message))
    return found


def _by_age(name: str, table: pd.DataFrame) -> Numbers:
    numbers = np.bincount(table["age"].to_numpy(int), table["count"]).astype(float)
    ages = np.arange(len(numbers), dtype=float)[int(table["age"].min()) :]
    return Numbers(name, frozenset(table["protection"]), ages, ages, numbers[-len(ages) :], np.ones(len(ages)))


def _by_earlier_key(settings: MortalitySettings, known: LifeHistoryValues, notices: list[Notice]) -> list[Numbers]:
    result = known.links["ages"].result
    notices += _bearing_on_z(list(result.notices), result.not_aged, sum(site.measured for site in result.sites))
    rows = [(site.name, site.protection, age, n) for site in result.sites for age, n in enumerate(site.numbers) if n]
    table = pd.DataFrame(rows, columns=["site", "protection", "age", "count"])
    found = []
    for name, part in groups_of(table, settings.by, notices).items():
        own = [key for key in result.keys if key.name in {*part["site"], *part["protection"]}] or result.keys
        found.append(replace(_by_age(name, part), aged=np.vstack([key.aged for key in own]).sum(axis=0)))
    return found


def _by_own_key(settings: MortalitySettings, inputs: Inputs, fish: SampledFish, notices: list[Notice]) -> list[Numbers]:
    """Ages from keys made here: one for each group if all have aged fish, or else by protection if both have."""
    aged = keys.aged_fish(fish.table)
    lengths = lengths_for(settings, inputs, fish.species, fish.kind, "census")
    notices += [each for each in lengths.notices if each not in notices]
    by, column = settings.by, "batch" if settings.by == "group" else settings.by
    if by == "none" or not groups_of(lengths.table, by, []).keys() <= set(aged[column]):
        both = {PROTECTED, FISHED} <= set(aged["protection"]) and lengths.table["protection"].any()
        by = "protection" if both else "none"
    behind = groups_of(aged, by, [])
    made = keys.keys_of(aged, behind, settings.class_width_cm)
    table = keys.with_keys(lengths.table, made, by)
    try:
        lost = keys.not_aged(table, made)
    except InputError as error:
        raise InputError(error.code, error.message, "lengths_of") from None
    notices += _bearing_on_z(keys.key_notices(table, made, behind, lost), lost, table["count"].sum())
    found = []
    for name, part in groups_of(table, settings.by, notices).items():
        at_age = [
            pd.DataFrame({"age": key.ages, "count": key.numbers_at_age(in_classes(same, key.lower, key.upper))}).assign(
                protection=status
            )
            for (key_name, status), same in part.groupby(["key", "protection"])
            if (key := made.get(key_name))
        ]
        if at_age and len(rows := pd.concat(at_age).query("count > 0")):
            own = pd.concat(behind[key_name] for key_name in set(part["key"]) & made.keys())
            found.append(replace(_by_age(name, rows), aged=np.bincount(own["age"].to_numpy(int)).astype(float)))
    return found


def _bearing_on_z(notices: list[Notice], lost: dict[str, float], measured: float) -> list[Notice]:
    """Those of a key's warnings that matter to a catch curve."""
    codes = {"key-too-short", "key-from-other-fish"} | ({"not-aged"} if sum(lost.values()) > 0.05 * measured else set())
    return [each for each in notices if each.code in codes]
