"""The parts of the document about λs: its value, its uncertainty, and how larval exchange would move it."""

import numpy as np

from core.analyses.viability.result import Estimate, ViabilityResult
from core.document import Axis, Cell, Chart, Column, Guide, Section, Series, Table, View
from core.messages import Message, msg
from core.surveys.selection import population_label

GROWTH_RATE = Axis(msg("Long-run growth rate, λs (per year)"))
STEADY = msg("Steady (λs = 1)")
# How lopsided the draws must be before an uncertain verdict is said to lean.
LEANING = 2 / 3


def verdict_words(estimate: Estimate) -> Message:
    if estimate.verdict != "uncertain":
        return msg("Declining") if estimate.verdict == "declining" else msg("Growing")
    share = estimate.share_declining
    if share is None or 1 - LEANING < share < LEANING:
        return msg("Cannot tell yet")
    return msg("Cannot tell yet; leans to decline") if share >= LEANING else msg("Cannot tell yet; leans to growth")


def growth(result: ViabilityResult) -> Section:
    shown = [population for population in result.populations if population.why_not is None]
    fits = [population.inverse for population in shown]
    series = Series(
        "points",
        msg("Inverse fit, with its 95% bootstrap interval"),
        range(len(shown)),
        [fit.lambda_s if fit else None for fit in fits],
        [fit.interval[0] if fit and fit.interval else None for fit in fits],
        [fit.interval[1] if fit and fit.interval else None for fit in fits],
    )
    chart = Chart(
        msg("Growth rate by population"),
        Axis(msg("Population"), [population_label(population.name) for population in shown]),
        GROWTH_RATE,
        [series],
        [Guide("level", 1, STEADY)],
    )
    explanation = msg(
        "λs is the factor by which a population would change each year in the long run, through good years and "
        "bad, if the fitted rates held. Below 1 it shrinks: 0.90 loses a tenth a year. The verdict is “declining” or "
        "“growing” only where the whole interval lies on one side of 1. The paper's ± says only how well the "
        "simulation has settled; it says nothing about the counts."
    )
    views = [View(msg("Plot"), [[chart]]), View(msg("Figures"), [[growth_table(result)], [_other_rates(result)]])]
    return Section("growth", msg("Growth rate"), explanation, views)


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
        if estimate := result.estimate(population):
            name = population_label(population.name)
            chart = Chart(
                msg("{name}: λs in {n:,} resamples", name=name, n=len(estimate.draws)),
                GROWTH_RATE,
                Axis(msg("Share of resamples (%)"), from_zero=True),
                [_histogram(estimate.draws)] if estimate.draws else [],
                [Guide("upright", 1, STEADY), Guide("upright", estimate.lambda_s, msg("Estimate"))],
            )
            views.append(View(name, [[chart]]))
    explanation = msg(
        "The transects of each site, habitat and year are drawn again at random, the matrices are fitted again, and "
        "λs is worked out over 2,000 years. The middle 95% of these values is the interval. Much of the bars on "
        "both sides of 1 means that the counts cannot tell growth from decline."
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
    titles = (msg("λ, La Niña only"), msg("λ, El Niño only"), msg("λ of the mean matrix"), msg("Tuljapurkar's λs"))
    return Table(
        msg("Other growth rates of the inverse fit"),
        [Column(msg("Population")), *(Column(title, ".3f") for title in titles)],
        [
            [population_label(each.name), *fit.phase_lambdas.values(), fit.mean_matrix_lambda, fit.small_noise_lambda]
            for each in result.populations
            if (fit := each.inverse)
        ],
        msg("Tuljapurkar's approximation holds where phases are independent and differ only mildly."),
    )


def _histogram(draws: list[float]) -> Series:
    counts, edges = np.histogram(draws, 40, (min(min(draws), 0.99), max(max(draws), 1.01)))
    return Series(
        "bars", msg("Resamples"), ((edges[1:] + edges[:-1]) / 2).tolist(), (100 * counts / len(draws)).tolist()
    )
