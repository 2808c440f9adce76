"""The matrix explorer's tabs."""

import numpy as np

from core.analyses.management.matrix.result import LongRun, MatrixResult
from core.analyses.management.shared import (
    MOST_BARS,
    MOST_LINES,
    STAGES_IN_A_ROW,
    YEARS_AHEAD,
    Matrix,
    diagram,
    square_table,
)
from core.assessment.presenting import CHANCE, section
from core.base.document import Axis, Block, Cell, Chart, Column, Guide, Paragraph, Section, Series, Table, View
from core.base.messages import Text, msg

UNSETTLED = Paragraph(msg("This matrix does not settle these figures. See the notice above."))


def life_cycle(result: MatrixResult) -> Section:
    figures = figures_table(result)
    views = [
        View(label, [[diagram(msg("Life cycle"), result.settings.stages, each.matrix, result.births)], [figures]])
        for label, each in _models(result)
    ]
    explanation = msg(
        "Each arrow is a cell of the matrix; dashed arrows are births. λ is the yearly growth factor in the long run, "
        "and λs the same when years differ. R0 is the young that one newborn leaves in its life. The higher the "
        "damping ratio, the sooner the stages settle after a shock."
    )
    return Section("life-cycle", msg("Life cycle"), explanation, views)


def figures_table(result: MatrixResult) -> Table:
    columns = [
        Column(msg("Matrix")),
        *([Column(msg("Share of years"), ".0%")] if result.each else []),
        Column("λ", ",.4f"),
        Column("R0", ",.4g"),
        Column(msg("Generation (years)"), ",.1f"),
        Column(msg("Damping ratio"), ",.2f"),
    ]
    shares = [[share] for share in (1.0, *result.stochastic.shares)] if result.stochastic else [[]]
    rows: list[list[Cell]] = [
        [label, *share, each.rate, each.net_reproductive_rate, each.generation_time, each.damping_ratio]
        for (label, each), share in zip(_models(result), shares, strict=True)
    ]
    note: Text = ""
    if found := result.stochastic:
        note = msg(
            "λs is {rate:,.4f}, to within {error:.4f} of simulation error.",
            rate=found.rate,
            error=found.simulation_error,
        )
    return Table("", columns, rows, note)


def stages(result: MatrixResult) -> Section:
    names = result.settings.stages
    axis = Axis(msg("Stage"), names) if len(names) <= STAGES_IN_A_ROW else Axis(msg("Stage"), whole=True)
    places = range(len(names)) if axis.categories else range(1, len(names) + 1)

    def bars(title: Text, unit: Text, values: list[float] | None, style: int) -> Block:
        series = Series("bars", "", places, values or [], style=style)
        return Chart(title, axis, Axis(unit, from_zero=True), [series]) if values else UNSETTLED

    views = []
    for label, each in _models(result):
        shares = bars(msg("Stable shares"), msg("Share of all fish"), each.stable_stage, 0)
        values = bars(msg("Reproductive value"), msg("Relative to the first stage"), each.reproductive_value, 1)
        views.append(View(label, [[shares, values]]))
    explanation = msg(
        "The stable shares are those that the stages settle to. Reproductive value is how much one fish of a stage "
        "adds to future generations."
    )
    return Section("stages", msg("Stages"), explanation, views)


def stage_table(result: MatrixResult, found: LongRun) -> Table:
    names = result.settings.stages
    blank = [None] * len(names)
    columns = [Column(msg("Stage")), Column(msg("Stable shares"), ".4f"), Column(msg("Reproductive value"), ",.4f")]
    return Table(
        "", columns, list(zip(names, found.stable_stage or blank, found.reproductive_value or blank, strict=True))
    )


def sensitivity(result: MatrixResult) -> Section:
    def view(label: Text, title: Text, elasticities: Matrix | None, sensitivities: Matrix | None) -> View:
        if not elasticities:
            return View(label, [[UNSETTLED]])
        tables = elasticity_tables(result, elasticities, title)
        if sensitivities:
            tables.append(square_table(msg("Sensitivities of λ"), result.settings.stages, sensitivities, ",.3f"))
        return View(label, [[_ranking(result, title, msg("Elasticity"), elasticities)], tables])

    views = [
        view(label, msg("Elasticities of λ"), each.elasticities, each.sensitivities) for label, each in _models(result)
    ]
    if result.stochastic:
        views.insert(0, view(msg("All years"), msg("Elasticities of λs"), result.stochastic.elasticities, None))
    explanation = msg(
        "An elasticity of 0.3 means that raising the rate by 1% raises growth by 0.3%. A sensitivity is the rise in λ "
        "for each unit added to a cell. Neither says how far a rate can really be changed."
    )
    return Section("sensitivity", msg("Sensitivity"), explanation, views)


def elasticity_tables(result: MatrixResult, elasticities: Matrix | None, title: Text) -> list[Table]:
    return [square_table(title, result.settings.stages, elasticities, ".3f")] if elasticities else []


def future(result: MatrixResult) -> Section:
    found, settings = result.future, result.settings
    years = list(range(len(found.median)))
    series = [Series("line", msg("All fish"), years, found.median)]
    if settings.is_random:
        series.insert(0, Series("band", msg("95% of runs"), years, found.median, found.low, found.high))
    elif 1 < len(found.mean_stages) <= MOST_LINES:
        series += [
            Series("line", name, years, path, style=at + 1)
            for at, (name, path) in enumerate(zip(settings.stages, found.mean_stages, strict=True))
        ]
    fish = Axis(msg("Fish"), from_zero=True, log=max(found.high) > 50 * found.median[0])
    charts = [
        Chart(msg("Projection"), YEARS_AHEAD, fish, series, [Guide("level", found.threshold, msg("Risk threshold"))])
    ]
    if settings.is_random:
        title = msg("Risk of falling below {n:,.4g} fish", n=found.threshold)
        risk = Series("line", "", years, [100 * p for p in found.risk], style=1)
        charts.append(Chart(title, YEARS_AHEAD, CHANCE, [risk]))
    explanation = msg(
        "The rates are taken as exact and as the same at any density, so a real population's future is less certain "
        "than this."
    )
    return section("projection", msg("Projection"), explanation, charts)


def differences(result: MatrixResult) -> Section:
    labels, first = result.settings.labels, result.each[0]
    views = []
    for label, each, cells in zip(labels[1:], result.each[1:], result.contributions, strict=True):
        if cells is None:
            views.append(View(label, [[UNSETTLED]]))
            continue
        title = msg("Why λ differs in {other} from {first}", other=label, first=labels[0])
        note = msg(
            "λ differs by {change:+,.3f}. The rates' contributions add up to {total:+,.3f}.",
            change=each.rate - first.rate,
            total=np.sum(cells),
        )
        views.append(View(label, [[_ranking(result, title, msg("Contribution to λ"), cells, note)]]))
    explanation = msg(
        "Each rate's difference between the two matrices, times λ's sensitivity to it midway between them (a life "
        "table response experiment)."
    )
    return Section("differences", msg("Differences"), explanation, views)


def rate_name(result: MatrixResult, row: int, column: int) -> Text:
    to, source = (result.settings.stages[at] for at in (row, column))
    if (row, column) in result.births:
        return msg("fertility ({source} → {to})", source=source, to=to)
    if row == column:
        return msg("staying ({stage})", stage=source)
    if row > column:
        return msg("growing ({source} → {to})", source=source, to=to)
    return msg("moving ({source} → {to})", source=source, to=to)


def _ranking(result: MatrixResult, title: Text, unit: Text, cells: Matrix, note: Text = "") -> Block:
    sizes = np.abs(cells).ravel()
    top = [divmod(int(at), len(cells)) for at in np.argsort(-sizes, kind="stable")[:MOST_BARS] if sizes[at] > 1e-12]
    if not top:
        return Paragraph(msg("The two matrices do not differ in any rate that affects λ."))
    values = [cells[row][column] for row, column in top]
    points = Series("points", "", values, list(range(len(top))))
    names = Axis("", [rate_name(result, *cell) for cell in top])
    return Chart(title, Axis(unit), names, [points], [Guide("upright", 0, "")], note=note)


def _models(result: MatrixResult) -> list[tuple[Text, LongRun]]:
    labels = result.settings.labels
    if not result.each:
        return [(labels[0], result.mean)]
    return [(msg("Mean matrix"), result.mean), *zip(labels, result.each, strict=True)]
