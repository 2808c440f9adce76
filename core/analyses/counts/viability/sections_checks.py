"""The part of the document that shows whether the state-space fit can be trusted."""

from core.assessment.history.charts import LOG_PER_HECTARE, YEARS, band_series
from core.assessment.population.result import PopulationResult, StateSpaceEstimate, ViabilityResult
from core.base.document import Cell, Chart, Column, Section, Series, Table, View
from core.base.messages import Text, msg
from core.surveys.selection import population_label


def checks(result: ViabilityResult) -> Section:
    views = [View(msg("Summary"), [[_summary(result)]])] if any(each.trend for each in result.populations) else []
    stages = result.settings.stages
    for population in result.populations:
        if population.state_space and stages:
            charts = [_predictions(population, population.state_space, *named) for named in enumerate(stages.names())]
            views.append(View(population_label(population.name), [charts[:3], charts[3:]]))
    explanation = msg(
        "R-hat compares eight separate runs of the fit: up to 1.05, they agree. The weight of the bounds is how much "
        "of the doubt before any counts is still left: above 50%, the counts have added little. Real change and "
        "counting error are yearly standard deviations of log density: 0.2 is about 20%. For each population, the "
        "plots show what the model expected of each survey from the earlier ones. About one point in twenty should "
        "lie outside its band."
    )
    return Section("checks", msg("Checks"), explanation, views)


def _summary(result: ViabilityResult) -> Table:
    rows: list[list[Cell]] = []
    for population in result.populations:
        if trend := population.trend:
            fit = population.state_space
            own: list[Cell] = [fit.r_hat, fit.effective_draws, fit.bounds_weight, _inside(fit)] if fit else [None] * 4
            rows.append([population_label(population.name), *own, trend.process_sd, trend.counting_sd])
    columns = [
        Column(msg("Population")),
        Column(msg("R-hat"), ".3f"),
        Column(msg("Effective draws"), ",.0f"),
        Column(msg("Weight of the bounds"), ".0%"),
        Column(msg("Surveys inside their band"), ".0%"),
        Column(msg("Real change"), ".2f"),
        Column(msg("Counting error"), ".2f"),
    ]
    return Table(msg("How far the fit can be trusted"), columns, rows)


def _inside(fit: StateSpaceEstimate) -> float:
    held = [
        low <= seen <= high
        for observed, band in zip(fit.observed, fit.predicted, strict=True)
        for seen, low, high in zip(observed[1:], band.low, band.high, strict=True)
    ]
    return sum(held) / len(held)


def _predictions(population: PopulationResult, fit: StateSpaceEstimate, stage: int, name: Text) -> Chart:
    seen = Series("points", msg("Surveys"), [row.year for row in population.years], fit.observed[stage], style=6)
    title = msg("{name}: {stage}", name=population_label(population.name), stage=name)
    series = [*band_series(fit.predicted[stage], msg("Expected from earlier years")), seen]
    return Chart(title, YEARS, LOG_PER_HECTARE, series)
