"""Fits the growth curves, and gathers what else the sampled fish say about size."""

import numpy as np
import pandas as pd

from core.analyses.life_history.growth import companions
from core.analyses.life_history.growth.result import GroupGrowth, GrowthResult, GrowthSettings, WeightGrowth
from core.assessment.findings import Finding, finding
from core.assessment.inputs import Inputs
from core.assessment.life_history.blocks import about_group, group_label
from core.assessment.life_history.fish import SampledFish, digest, groups_of, measured, some_fish
from core.assessment.life_history.lengths import counted_as
from core.assessment.life_history.relations import Points, Relation, relate
from core.base.messages import InputError, Notice, first_few, msg, msg_n
from core.base.progress import Progress, unwatched
from core.methods.life_history import Undetermined
from core.methods.life_history.growth import NO_GROWTH, AgedFish, Curve, OpenInterval, length_at
from core.methods.life_history.growth_tests import compare_growth
from core.methods.life_history.inference import central
from core.surveys.samples import ALL


def prepare(
    settings: GrowthSettings, inputs: Inputs
) -> tuple[SampledFish, pd.DataFrame, dict[str, pd.DataFrame], list[Notice]]:
    """The fish, their table with `size` in the unit shown and `grown_age` for those to fit, and its groups."""
    fish = some_fish(settings, inputs)
    table, notices = fish.table, inputs.notices() + fish.notices
    if not table["length"].count():
        message = msg("None of these fish has a length.")
        raise InputError("no-lengths", message, "length_kind" if fish.notices else "columns")
    if not table[["age", "weight_g", "gutted_weight_g"]].count().any():
        raise InputError("no-ages", msg("None of these fish has an age and a length."), "columns")
    too_young = (table["age"] < 1) & settings.leave_out_age_0
    table = table.assign(size=(table["length"] * settings.per_cm).round(9), grown_age=table["age"].mask(too_young))
    return fish, table, groups_of(table, settings.by, notices), notices


def reads(settings: GrowthSettings, inputs: Inputs) -> str:
    fish, table, *_ = prepare(settings, inputs)
    counts = companions.counts_of(fish, inputs)
    return digest(table) + (digest(counts[1]) + digest(counts[0][["site"]]) if counts else "")


def run(settings: GrowthSettings, inputs: Inputs, progress: Progress = unwatched) -> GrowthResult:
    fish, table, groups, notices = prepare(settings, inputs)
    if lacking := int((table["age"].isna() | table["length"].isna()).sum()):
        message = msg(
            "{n:,} of {all:,} fish lack an age or a length, and are left out of the growth curve.",
            n=lacking,
            all=len(table),
        )
        notices.append(Notice("fish-not-aged", message, "info"))
    fits = {name: fit_group(name, part, settings, notices, progress) for name, part in ({ALL: table} | groups).items()}
    gutted = settings.gutted or (not table["weight_g"].count() and bool(table["gutted_weight_g"].count()))
    weight = "gutted_weight_g" if gutted else "weight_g"
    length_weight = relate(table, groups, "size", weight, (True, True))
    weight_growth = companions.weight_growth(table, weight, length_weight)
    findings = [each for _, _, each in fits.values() if each] + _weight_findings(length_weight, weight_growth, settings)
    rings = companions.rings(table)
    if rings and not 0.75 < rings.mean < 1.33:
        message = msg(
            "Marked otoliths show {rings:.2f} rings a year, not one. Ages counted from rings may be wrong.",
            rings=rings.mean,
        )
        notices.append(Notice("rings-not-annual", message))
    return GrowthResult(
        settings=settings,
        species=fish.species,
        length_kind=fish.kind,
        counted=counted_as(inputs, fish.species) is not None,
        offers_reproduction=fish.sexed,
        pooled=fits[ALL][0],
        groups=tuple(fits[name][0] for name in groups),
        tests=compare_growth([fitted for name in groups if (fitted := fits[name][1])]),
        at_age=companions.lengths_at_age(groups),
        gutted=gutted,
        length_weight=length_weight,
        weight_growth=weight_growth,
        otoliths=relate(table, groups, "otolith_weight_g", "age", (False, False)),
        rings=rings,
        crowding=companions.crowding(fish, table, length_weight, settings, inputs),
        findings=tuple(findings) if settings.unit else (),
        notices=tuple(notices),
    )


def fit_group(
    name: str, table: pd.DataFrame, settings: GrowthSettings, notices: list[Notice], progress: Progress = unwatched
) -> tuple[GroupGrowth, tuple[AgedFish, Curve] | None, Finding | None]:
    age, length = measured(table, "grown_age", "size")
    seen = GroupGrowth(name=name, n=len(age), points=Points.of(age, length))
    intercept = None if settings.length_at_age_0_cm is None else settings.length_at_age_0_cm * settings.per_cm
    try:
        fish = AgedFish(age, length, intercept)
        curve = fish.fit()
    except Undetermined as problem:
        notices.append(about_group(name, problem))
        return seen.changed(problem=problem.message), None, None
    draws = fish.bootstrap(settings.bootstraps, np.random.default_rng(settings.seed), progress)
    draws = draws[~np.isnan(draws[:, 0])]
    ages = np.linspace(age.min(), age.max(), 40)
    band = np.quantile(length_at(ages, *draws.T[:, :, None]), [0.025, 0.975], axis=0)
    # Resampling would put a limit where the search along K happens to end.
    intervals = (*(fish.open_intervals(curve) or map(central, draws.T[:2])), central(draws[:, 2]))
    notices += [about_group(name, each) for each in _cautions(fish, curve, intervals, list_outliers=name == ALL)]
    k, linf = fish.region(curve)
    region = Points(x=tuple(k.tolist()), y=tuple(linf.tolist())) if len(k) else None
    shown = seen.changed(curve=curve, intervals=intervals, band=np.vstack([ages, band]).tolist(), region=region)
    values = {"linf_cm": curve.linf / settings.per_cm, "k": curve.k, "t0": curve.t0}
    if intervals[0][1] is None:
        values["open_ended"] = 1
    found = finding(
        "growth", name, group_label(name), values, linf_cm=draws[:, 0] / settings.per_cm, k=draws[:, 1], t0=draws[:, 2]
    )
    return shown, (fish, curve), found


def _cautions(
    fish: AgedFish, curve: Curve, intervals: tuple[OpenInterval, ...], *, list_outliers: bool
) -> list[Notice]:
    notices, (shortest, longest), (_, fastest) = [], intervals[0], intervals[1]
    if not fish.rises(curve):
        notices.append(Notice("no-growth", NO_GROWTH))
    elif longest is None:
        message = msg(
            "Growth barely levels off in these fish, so L∞ has no upper limit. The curve holds for the ages sampled, "
            "and not beyond. Age more large, old fish."
        )
        notices.append(Notice("linf-uncertain", message))
    elif fastest is None:
        message = msg("Few of these fish are still growing, so K has no upper limit. Age more small, young fish.")
        notices.append(Notice("k-uncertain", message))
    elif curve.linf > 1.2 * fish.length.max() or longest > 1.5 * shortest:
        message = msg("L∞ is poorly known, since few fish are near it. Age more large, old fish.")
        notices.append(Notice("linf-uncertain", message))
    off = np.abs(fish.length - length_at(fish.age, curve.linf, curve.k, curve.t0))
    far = (off > 9 * np.median(off)) & (off > 0.3 * np.median(fish.length))
    if list_outliers and far.any():
        listed = [
            msg("{length:g} at age {age:g}", length=a, age=b)
            for a, b in zip(fish.length[far], fish.age[far], strict=True)
        ]
        message = msg_n(
            "{n:,} fish lies very far from the curve, and pulls it. Check it: {fish}.",
            "{n:,} fish lie very far from the curve, and pull it. Check them: {fish}.",
            len(listed),
            fish=first_few(listed, 3),
        )
        notices.append(Notice("growth-outliers", message))
    return notices


def _weight_findings(relation: Relation | None, by_age: WeightGrowth | None, settings: GrowthSettings) -> list[Finding]:
    findings = []
    if relation and (values := companions.weight_per_cm(relation, settings)):
        findings.append(
            finding("weight", "length", msg("Length and weight"), {"weight_a": values[0], "weight_b": values[1]})
        )
    if by_age:
        curve = {"winf_g": by_age.winf_g, "weight_k": by_age.k, "weight_t0": by_age.t0, "weight_b": by_age.b}
        findings.append(finding("weight", "age", msg("Weight at age"), curve))
    return findings
