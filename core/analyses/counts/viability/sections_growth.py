"""The parts of the document about λs: its value, its uncertainty, and how larval exchange would move it."""

import numpy as np

from core.assessment.population.result import ViabilityResult
from core.assessment.population.verdicts import ESTIMATORS, GROWTH_RATE, STEADY
from core.base.document import Axis, Cell, Chart, Column, Guide, Section, Series, Table, View
from core.base.messages import Message, msg
from core.surveys.selection import population_label

STYLES = {"state_space": 0, "inverse": 1, "trend": 2}


def estimators(result: ViabilityResult) -> dict[str, Message]:
    """The names of the estimators with something to show, the one that gives the verdicts first."""
    populations, chosen = result.populations, result.settings.estimator
    shown = {
        "state_space": chosen == "state-space" and result.settings.stages is not None,
        "trend": any(each.trend and not each.state_space for each in populations)
        or chosen == "trend"
        or result.settings.stages is None,
        "inverse": chosen == "inverse",
    }
    return {field: ESTIMATORS[field] for field in shown if shown[field]}


def growth(result: ViabilityResult) -> Section:
    shown = [population for population in result.populations if population.why_not is None]
    drawn = estimators(result)
    series = []
    for position, (field, name) in enumerate(drawn.items()):
        fits = [getattr(population, field) for population in shown]
        series.append(
            Series(
                "points",
                name,
                range(len(shown)),
                [fit.lambda_s if fit else None for fit in fits],
                [fit.interval[0] if fit and fit.interval else None for fit in fits],
                [fit.interval[1] if fit and fit.interval else None for fit in fits],
                style=STYLES[field] if len(drawn) > 1 else 0,
                shift=0.14 * (position - (len(drawn) - 1) / 2),
            )
        )
    chart = Chart(
        msg("Growth rate by population, with 95% intervals"),
        Axis(msg("Population"), [population_label(population.name) for population in shown]),
        GROWTH_RATE,
        series,
        [Guide("level", 1, STEADY)],
    )
    explanation = msg(
        "λs is the factor by which a population would change each year in the long run, through good years and "
        "bad, if the fitted rates held. Below 1 it shrinks: 0.90 loses a tenth a year. The verdict is “declining” or "
        "“growing” only where the whole interval lies on one side of 1. The state-space estimate allows for counting "
        "error. The published inverse fit does not, and so tends to lie too low with too narrow an interval."
    )
    views = [View(msg("Plot"), [[chart]])]
    if result.settings.estimator != "inverse":
        views.append(View(msg("All estimators"), [[estimates_table(result)]]))
    if any(each.inverse for each in result.populations) or "inverse" in drawn:
        views.append(View(ESTIMATORS["inverse"], [[growth_table(result)], [_other_rates(result)]]))
    return Section("growth", msg("Growth rate"), explanation, views)


def estimates_table(result: ViabilityResult) -> Table:
    rows: list[list[Cell]] = []
    for population in result.populations:
        for field, name in ESTIMATORS.items():
            if fit := getattr(population, field):
                low, high = fit.interval or (None, None)
                rows.append([population_label(population.name), name, fit.lambda_s, low, high, fit.decline_probability])
    figures = (Column(title, ".3f") for title in (msg("λs"), msg("95% from"), msg("95% to")))
    return Table(
        msg("Growth rates"),
        [Column(msg("Population")), Column(msg("Estimator")), *figures, Column(msg("Chance of decline"), ".0%")],
        rows,
        msg("The two trends describe the years surveyed. The matrix models describe a future with the chosen climate."),
    )


def growth_table(result: ViabilityResult) -> Table:
    rows: list[list[Cell]] = []
    for population in result.populations:
        if fit := population.inverse:
            low, high = fit.interval or (None, None)
            rows.append([population_label(population.name), fit.lambda_s, low, high, fit.simulation_error])
    figures = (msg("λs"), msg("95% from"), msg("95% to"), msg("± simulation error"))
    return Table(
        msg("Inverse fit"),
        [Column(msg("Population")), *(Column(title, ".3f") for title in figures)],
        rows,
        msg(
            "The interval comes from resampling transects. The ± is the paper's: simulation error only, not "
            "uncertainty."
        ),
    )


def uncertainty(result: ViabilityResult) -> Section:
    views = []
    for population in result.populations:
        name = population_label(population.name)
        fits = {field: fit for field in ("state_space", "inverse") if (fit := getattr(population, field)) and fit.draws}
        ends = [0.99, 1.01, *(draw for fit in fits.values() for draw in fit.draws)]
        span = (min(ends), max(ends))
        charts = [
            Chart(
                msg("{name}: {estimator}, {n:,} values", name=name, estimator=ESTIMATORS[field], n=len(fit.draws)),
                Axis(GROWTH_RATE.title, limits=span),
                Axis(msg("Share of the values (%)"), from_zero=True),
                [_histogram(fit.draws, span, STYLES[field] if len(fits) > 1 else 0)],
                [Guide("upright", 1, STEADY), Guide("upright", fit.lambda_s, msg("Estimate"))],
            )
            for field, fit in fits.items()
        ]
        if charts:
            views.append(View(name, [charts]))
    explanation = msg(
        "The values of λs that the counts allow; the middle 95% is the interval. The state-space values are draws "
        "from its posterior. For the inverse fit, the transects of each site, habitat and year are drawn again at "
        "random and the matrices fitted again. Bars on both sides of 1 mean that the counts cannot tell growth "
        "from decline."
    )
    return Section("uncertainty", msg("Uncertainty"), explanation, views)


def connectivity(result: ViabilityResult) -> Section:
    fits = {population.name: population.inverse for population in result.populations if population.inverse}
    series = [
        Series(
            "linked-points",
            population_label(name),
            [scenario.max_fertility for scenario in fit.connectivity],
            [scenario.lambda_s for scenario in fit.connectivity],
            style=style,
        )
        for style, (name, fit) in enumerate(fits.items())
    ]
    chart = Chart(
        msg("From exporting 40% of larvae (left) to importing 40% more (right)"),
        Axis(msg("Highest fertility (juveniles per adult)")),
        GROWTH_RATE,
        series,
        [Guide("level", 1, STEADY)],
        note=msg("Best estimates of the inverse fit, each about as uncertain as the main one."),
    )
    explanation = msg(
        "Larvae drift between reefs, and nobody knows how many. The inverse fit is made again with the highest "
        "fertility 40% and 20% lower (a reef that exports larvae) and 20% and 40% higher (one that imports them). "
        "A flat line means that the bound does not matter there. A line that crosses 1 means that the answer hangs on "
        "it."
    )
    return Section("connectivity", msg("Larvae"), explanation, [View("", [[chart]])] if fits else [])


def _other_rates(result: ViabilityResult) -> Table:
    phases = result.outlook.wording.in_sentence if result.climate_model == "enso" else {}
    titles = [msg("λ, {phase} only", phase=name) for name in phases.values()]
    titles += [msg("λ of the mean matrix"), msg("Tuljapurkar's λs")]
    return Table(
        msg("Other growth rates of the inverse fit"),
        [Column(msg("Population")), *(Column(title, ".3f") for title in titles)],
        [
            [
                population_label(each.name),
                *(fit.phase_lambdas[phase] for phase in phases),
                fit.mean_matrix_lambda,
                fit.small_noise_lambda,
            ]
            for each in result.populations
            if (fit := each.inverse)
        ],
        msg("Tuljapurkar's approximation holds where phases are independent and differ only mildly."),
    )


def _histogram(draws: list[float], span: tuple[float, float], style: int) -> Series:
    counts, edges = np.histogram(draws, 40, span)
    return Series(
        "bars", "", ((edges[1:] + edges[:-1]) / 2).tolist(), (100 * counts / len(draws)).tolist(), style=style
    )
