"""The parts of the document about the matrices: their rates, and which of them matter most."""

from collections.abc import Iterator

import numpy as np

from core.assessment.population.rates import Rates
from core.assessment.population.result import InverseEstimate, MatrixEstimate, ViabilityResult
from core.base.document import Axis, Block, Cell, Chart, Column, LifeCycle, Paragraph, Section, Series, Table, View
from core.base.messages import Message, Text, msg
from core.climate.phases import Phase
from core.methods.matrix.inverse import at_maximum, at_zero
from core.surveys.selection import population_label


def _fitted(result: ViabilityResult) -> Iterator[tuple[Text, MatrixEstimate, Rates]]:
    """Every set of matrices with its title, the state-space ones first."""
    for field, habitats in (("state_space", None), ("inverse", result.habitat_names)):
        for population in result.populations:
            if fit := getattr(population, field):
                title = population_label(population.name)
                if field == "inverse" and result.settings.estimator != "inverse":
                    title = msg("{name}, inverse fit", name=title)
                yield title, fit, Rates.of(result.settings, habitats)


def rates(result: ViabilityResult) -> Section:
    views = []
    for name, estimate, named in _fitted(result):
        births = [cell for cell in named.constraints.free_cells if named.is_fertility(cell)]
        phases = _phases(result).items()
        diagrams: list[Block] = [
            LifeCycle(title, named.stage_names, estimate.matrices[p], births) for p, title in phases
        ]
        tables: list[Block] = [_matrix_table(named, estimate, phase, title) for phase, title in phases]
        views.append(View(name, [diagrams, tables, [Paragraph(_key(estimate))]]))
    explanation = msg(
        "Each column of a matrix says what one fish of that stage becomes in a year: the share that stays in its "
        "stage, the share that grows into the next, and for adults the juveniles that they add. The diagram shows "
        "the same numbers, with births dashed. A rate on a bound, such as an adult survival of zero, is a sign that "
        "counting error is steering the fit."
    )
    return Section("rates", msg("Rates"), explanation, views)


def rate_tables(result: ViabilityResult) -> list[Table]:
    """The chosen estimator's rates in one table, or none where it has none."""
    chosen = [result.estimate(population) for population in result.populations]
    fits, phases = [each for each in _fitted(result) if any(each[1] is fit for fit in chosen)], _phases(result)
    rows = [
        [name, named.name(cell), *(_rate(named, estimate, phase, cell) for phase in phases)]
        for name, estimate, named in fits
        for cell in named.constraints.free_cells
    ]
    columns = [Column(msg("Population")), Column(msg("Rate")), *map(Column, phases.values())]
    return [Table(msg("Rates"), columns, rows, _key(fits[0][1]))] if fits else []


def _key(estimate: MatrixEstimate) -> Message:
    if isinstance(estimate, InverseEstimate):
        return msg("Standard errors are in brackets. * sits on a bound: the bound, not the counts, sets it.")
    return msg(
        "Means of the rates that the counts allow, with their standard deviations. Single rates are far less sure "
        "than λs."
    )


def sensitivity(result: ViabilityResult) -> Section:
    views = []
    for name, fit, named in _fitted(result):
        if not (fit.elasticities and fit.sensitivities):
            continue
        cells = named.constraints.free_cells
        elasticities = [fit.elasticities[row][column] for row, column in cells]
        chart = Chart(
            msg("{name}: which rates matter most to λs", name=name),
            Axis(msg("Rate"), [named.name(cell) for cell in cells]),
            Axis(msg("Elasticity"), from_zero=True),
            [Series("bars", "", range(len(cells)), elasticities)],
        )
        table = Table(
            "",
            [Column(msg("Rate")), Column(msg("Sensitivity"), ".3f"), Column(msg("Elasticity"), ".3f")],
            [[named.name((r, c)), fit.sensitivities[r][c], fit.elasticities[r][c]] for r, c in cells],
        )
        views.append(View(name, [[chart, table]] if len(cells) <= 4 else [[table]]))
    explanation = msg(
        "A sensitivity is how much λs rises for each unit added to a rate in every year. An elasticity is the same "
        "in percent: 0.3 means that raising the rate by 1% raises λs by 0.3%. Elasticities add up to 1. A rate fitted "
        "as zero has no elasticity, however much it would help, so read its sensitivity."
    )
    return Section("sensitivity", msg("Sensitivity"), explanation, views)


def _phases(result: ViabilityResult) -> dict[Phase, Message]:
    return result.outlook.wording.titles if result.climate_model == "enso" else {"la_nina": msg("All years")}


def _matrix_table(named: Rates, estimate: MatrixEstimate, phase: Phase, title: Message) -> Table:
    stages, free = named.stage_names, named.constraints.free_cells
    rows: list[list[Cell]] = [
        [
            msg("to {stage}", stage=stage),
            *(
                _rate(named, estimate, phase, (row, column)) if (row, column) in free else None
                for column in range(len(stages))
            ),
        ]
        for row, stage in enumerate(stages)
    ]
    return Table("", [Column(title), *(Column(msg("from {stage}", stage=stage)) for stage in stages)], rows)


def _rate(named: Rates, estimate: MatrixEstimate, phase: Phase, cell: tuple[int, int]) -> Message:
    matrix = np.array(estimate.matrices[phase])
    capped = any(cell in cap.cells for cap in at_maximum(matrix, named.constraints))
    mark = "*" if capped or cell in at_zero(matrix, named.constraints) else ""
    if estimate.standard_errors is None:
        return msg("{rate:.3f}{mark}", rate=matrix[cell], mark=mark)
    error = estimate.standard_errors[phase][cell[0]][cell[1]]
    return msg("{rate:.3f}{mark} ({error:.3f})", rate=matrix[cell], mark=mark, error=error)
