"""The tabs beside the growth curve. Each shows only where the fish have the measurements for it."""

from collections.abc import Iterator, Sequence

import numpy as np

from core.analyses.life_history.growth.result import Crowding, GrowthResult, Mean, Rings, WeightGrowth
from core.assessment.life_history import blocks
from core.assessment.life_history.blocks import AGE, FISH, between, group_label
from core.assessment.presenting import section, with_unit
from core.base.document import Axis, Block, Cell, Chart, Column, Section, Series, Table
from core.base.messages import Text, msg
from core.methods.life_history.growth import length_at
from core.surveys.samples import ALL, SAMPLE_FIELDS


def others(result: GrowthResult, length: Axis) -> Iterator[Section]:
    name = SAMPLE_FIELDS["gutted_weight_g" if result.gutted else "weight_g"][0]
    weight = Axis(with_unit(name, "g"), from_zero=True)
    if result.at_age:
        yield _at_age(result, length)
    if relation := result.length_weight:
        charts = [relation.chart(msg("Length and weight"), length, weight)]
        charts += [_weight_at_age(result.weight_growth, weight)] if result.weight_growth else []
        explanation = msg(
            "A straight line is fitted to the logarithms. With b = 3 a fish keeps its shape as it grows; above 3 it "
            "gets stouter. ANCOVA tests whether the groups share a slope, and then whether they share a level."
        )
        yield section("weight", msg("Weight"), explanation, charts, [relation.table(msg("Weight = a × length^b"))])
    if result.otoliths or result.rings:
        otolith = Axis(with_unit(SAMPLE_FIELDS["otolith_weight_g"][0], "g"))
        figures: list[Block] = []
        tables = []
        if result.otoliths:
            figures.append(result.otoliths.chart(msg("Otolith weight and age"), otolith, AGE))
            tables.append(result.otoliths.table(msg("Age = a + b × otolith weight")))
        if result.rings:
            figures.append(_rings(result.rings))
        explanation = msg(
            "Otoliths go on growing all through life, so a fish far from the line may have been misread. In fish "
            "marked a known time before death, rings a year is the distance from the mark to the edge, divided by the "
            "last ring's width and by the years."
        )
        yield section("otoliths", msg("Otoliths"), explanation, figures, tables)
    if result.crowding:
        yield _crowding(result.crowding, length)


def _with_errors(label: Text, x: Sequence[float], means: Sequence[Mean], style: int, shift: float = 0) -> Series:
    low, high = ([None if each.se is None else each.mean + side * each.se for each in means] for side in (-1, 1))
    return Series("points", label, x, [each.mean for each in means], low, high, style, shift)


def _at_age(result: GrowthResult, length: Axis) -> Section:
    series, names = [], [group.name for group in result.groups]
    for style, name in enumerate(names):
        means = {row.age: row.groups[name] for row in result.at_age if name in row.groups}
        series.append(_with_errors(group_label(name), [*means], [*means.values()], style, 0.3 * style / len(names)))
    compared = names != [ALL]
    rows: list[list[Cell]] = [
        [
            row.age,
            sum(each.n for each in row.groups.values()),
            *(blocks.test_cells(row.test) if compared else [row.groups[ALL].mean]),
        ]
        for row in result.at_age
    ]
    columns = [AGE.column, FISH, *(blocks.TEST_COLUMNS if compared else [length.column])]
    table = Table(msg("ANOVA between the groups") if compared else "", columns, rows)
    explanation = msg(
        "Comparing one age at a time is fair even where a group has no old fish. Among many ages, one p under 0.05 "
        "can be chance."
    )
    chart = Chart(msg("Means, with standard errors"), AGE, length, series)
    return section("at-age", msg("Length at age"), explanation, [chart, table])


def _weight_at_age(fit: WeightGrowth, weight: Axis) -> Chart:
    ages = np.linspace(fit.points.x[0], fit.points.x[-1], 40)
    label = msg("W∞ {winf:,.0f} g, K {k:.3g}, t0 {t0:.3g}", winf=fit.winf_g, k=fit.k, t0=fit.t0)
    fitted = fit.winf_g * length_at(ages, 1, fit.k, fit.t0) ** fit.b
    series = [Series("points", "", fit.points.x, fit.points.y), Series("line", label, ages.tolist(), fitted.tolist())]
    return Chart(msg("Weight at age"), AGE, weight, series)


def _rings(rings: Rings) -> Table:
    columns = [Column(SAMPLE_FIELDS["fish"][0]), AGE.column, Column(msg("Rings a year"), ".2f")]
    note: Text = ""
    if rings.interval:
        note = msg("The mean is {mean:.2f} ({range}).", mean=rings.mean, range=between(rings.interval))
    return Table(msg("Marked otoliths"), columns, rings.fish, note)


def _crowding(crowding: Crowding, length: Axis) -> Section:
    series = [
        _with_errors(site, [mass.mean], [size], style)
        for style, (site, (mass, size)) in enumerate(crowding.sites.items())
    ]
    note: Text = ""
    if (line := crowding.line) and (p := line.slope_p()) is not None:
        ends = [pick(mass.mean for mass, _ in crowding.sites.values()) for pick in (min, max)]
        series.append(Series("line", "", ends, [line.intercept + line.slope * x for x in ends], style=len(series)))
        note = msg("Across {n} sites, r² = {r2:.2f} and p = {p:.3f}.", n=line.n, r2=line.r2, p=p)
    biomass = Axis(msg("Biomass counted (kg per hectare)"), from_zero=True)
    chart = Chart(
        msg("Length at age {age}, with standard errors", age=crowding.age), biomass, length, series, note=note
    )
    explanation = msg(
        "If fish of one age are smaller where there are more of them, they may compete for food. Sites differ in other "
        "ways too, so a few of them can only hint at it."
    )
    return section("crowding", msg("Crowding"), explanation, [chart])
