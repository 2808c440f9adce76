"""The growth document, and the keys that scripts rely on."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from core.analyses.life_history.growth import sections
from core.analyses.life_history.growth.result import GroupGrowth, GrowthResult
from core.assessment.life_history import blocks
from core.assessment.life_history.blocks import AGE, FISH, GROUP, INTERVAL, between, group_label, plain
from core.assessment.presenting import section, titled
from core.base.document import Axis, Block, Cell, Chart, Column, Document, NextStep, Section, Series, Table
from core.base.messages import Text, msg, sentences
from core.methods.life_history.growth import length_at
from core.surveys.samples import ALL

PARAMETERS = ("linf", "k", "t0")
SHARED = {"all": msg("The whole curve"), "linf": msg("L∞"), "k": msg("K"), "t0": msg("t0")}


def as_json(result: GrowthResult) -> dict[str, Any]:
    def fitted(group: GroupGrowth) -> dict[str, Any]:
        curve = plain(group.curve) or {}
        return (
            {"name": group.name, "n": group.n}
            | {key: curve.get(key) for key in (*PARAMETERS, "rss", "sigma", "aic")}
            | {"se": dict(zip(PARAMETERS, curve["se"], strict=True)) if curve else None}
            | {"intervals": dict(zip(PARAMETERS, group.intervals, strict=True)) if curve else None}
        )

    dumped = result.model_dump(include={"tests", "at_age", "rings", "crowding"})
    return result.shared_json() | {
        "length_unit": result.settings.unit or None,
        "groups": [fitted(group) for group in result.groups],
        "all_fish": fitted(result.pooled),
        "length_weight": result.length_weight and result.length_weight.as_json(),
        "otolith_weight": result.otoliths and result.otoliths.as_json(),
        "weight_growth": result.weight_growth and result.weight_growth.model_dump(exclude={"points"}),
        **dumped,
    }


def present(result: GrowthResult) -> Document:
    table = parameter_table([result.pooled, *(group for group in result.groups if group.name != ALL)])
    length = blocks.length_axis(result.length_kind, result.settings.unit)
    explanation = msg(
        "The von Bertalanffy curve: length = L∞ × (1 − exp(−K × (age − t0))). L∞ is the mean length of very old fish, "
        "and K says how fast they get there. The band and the intervals come from resampling the fish. Gear that "
        "misses small fish makes the young look larger than they are."
    )
    curves = section("curve", msg("Growth curve"), explanation, [curve_chart(result.groups, length)], [table])
    steps = [NextStep(msg("Reproduction…"), "reproduction", result.onward())] if result.offers_reproduction else []
    if result.counted:
        steps.append(NextStep(msg("Ages from the counts…"), "ages", result.onward()))
    steps.append(NextStep(msg("Mortality…"), "mortality", result.onward("growth")))
    return Document(
        titled(msg("Growth"), result.species),
        _headline(result),
        notices=result.notices,
        sections=[curves, *_comparison(result), *sections.others(result, length)],
        summary=[table, _tests_table(result)] if result.tests else [table],
        next_steps=steps,
    )


def curve_chart(groups: Sequence[GroupGrowth], length: Axis) -> Chart:
    series = []
    for style, group in enumerate(groups):
        label, shift = group_label(group.name), (style - (len(groups) - 1) / 2) * min(0.08, 0.4 / len(groups))
        series.append(Series("points", label, group.points.x, group.points.y, style=style, shift=shift))
        if curve := group.curve:
            ages, low, high = group.band
            fitted = length_at(np.array(ages), curve.linf, curve.k, curve.t0).tolist()
            series += [
                Series("band", "", ages, fitted, low, high, style),
                Series("line", "", ages, fitted, style=style),
            ]
    return Chart(msg("Length at age, with 95% bands"), AGE, length, series)


def parameter_table(groups: Sequence[GroupGrowth]) -> Table:
    rows = []
    for group in groups:
        cells: list[Cell] = [None] * 6
        if group.curve:
            pairs = zip(PARAMETERS, group.intervals, strict=True)
            cells = [cell for name, interval in pairs for cell in (getattr(group.curve, name), between(interval))]
        rows.append([group_label(group.name), group.n, *cells])
    columns = [each for name in PARAMETERS for each in (Column(SHARED[name], ",.4g"), INTERVAL)]
    return Table("", [GROUP, FISH, *columns], rows)


def _headline(result: GrowthResult) -> Text:
    curve = result.pooled.curve
    if curve is None:
        return result.pooled.problem or ""
    grows = msg(
        "These fish level off at about {linf:,.4g}, and reach three quarters of that by age {age:.1f}.",
        linf=_length(curve.linf, result),
        age=max(curve.t0 + np.log(4) / curve.k, 0),
    )
    (shortest, longest), (_, fastest), _ = result.pooled.intervals
    if longest is None:
        grows = msg(
            "These fish have barely begun to level off. The best fit ends at {linf:,.4g}, but any length from "
            "{shortest:,.4g} up could be right.",
            linf=_length(curve.linf, result),
            shortest=_length(shortest, result),
        )
    elif fastest is None:
        grows = msg(
            "These fish level off at about {linf:,.4g}. Too few are young to say how fast.",
            linf=_length(curve.linf, result),
        )
    if "all" not in result.tests:
        return grows
    differ = result.tests["all"].f.p < 0.05
    groups = msg("The groups grow differently.") if differ else msg("The groups show no clear difference.")
    return sentences(grows, groups)


def _length(value: float, result: GrowthResult) -> Text | float:
    return msg("{value:,.1f} {unit}", value=value, unit=result.settings.unit) if result.settings.unit else value


def _tests_table(result: GrowthResult) -> Table:
    rows: list[list[Cell]] = [
        [SHARED[name], *blocks.test_cells(fit.likelihood_ratio), fit.f.statistic, blocks.p_cell(fit.f.p)]
        for name, fit in result.tests.items()
    ]
    columns = [Column(msg("Shared")), Column("χ²", ",.2f"), *blocks.TEST_COLUMNS[1:], Column("F", ",.2f"), blocks.P]
    return Table(msg("Could the groups share a value?"), columns, rows, msg("A p under 0.05 says that they differ."))


def _comparison(result: GrowthResult) -> list[Section]:
    series = []
    for style, group in enumerate(result.groups):
        if group.curve and group.region:
            series.append(Series("line", "", group.region.x, group.region.y, style=style))
            series.append(Series("points", group_label(group.name), [group.curve.k], [group.curve.linf], style=style))
    chart = Chart(msg("95% confidence regions"), Axis(SHARED["k"]), Axis(SHARED["linf"]), series)
    explanation = msg(
        "Each outline holds the pairs of K and L∞ that fit a group's fish. It slants because a higher K can make up "
        "for a lower L∞. The tests refit the curves with one value shared: Kimura's likelihood ratio, and the F test "
        "on residual sums of squares."
    )
    shown: list[Block] = [chart] if series else []
    if result.tests:
        shown.append(_tests_table(result))
    return [section("regions", msg("K and L∞"), explanation, shown)] if shown else []
