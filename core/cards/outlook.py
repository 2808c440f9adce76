"""The card for “what comes next?”: the forecast for the well surveyed populations, after what would help."""

from dataclasses import replace

from core.analyses.counts.forecast.present import risk_sentence
from core.analyses.counts.forecast.result import ForecastResult, PopulationForecast
from core.assessment.history.charts import PER_HECTARE, YEARS, band_series
from core.base.document import Chart, NextStep, Series, View
from core.base.messages import msg, sentences
from core.base.progress import Progress
from core.cards import advice
from core.cards.card import Card, Subject
from core.surveys.selection import population_label

LIKELY = 0.5  # a risk over this is said in the conclusion


def card(subject: Subject, progress: Progress) -> Card:
    forecast, helps = _forecast(subject, progress), advice.card(subject, progress)
    if helps is None:
        return forecast
    return Card(
        sentences(forecast.text if forecast.views else "", helps.text),
        sentence=sentences(forecast.sentence, helps.sentence),
        views=[*helps.views, *forecast.views],
        steps=[*forecast.steps[-1:], *helps.steps],
    )


def _forecast(subject: Subject, progress: Progress) -> Card:
    result: ForecastResult = subject.answer("forecast", progress)
    leading = [each for each in result.prospects if each.name in subject.leading_populations]
    if not leading:
        return Card(msg("There is too little to go on for a forecast."), "not-estimable")
    leading.sort(key=lambda each: -each.decline_at_end)
    risk = risk_sentence(result.settings, leading)
    return Card(
        risk,
        sentence=risk if leading[0].decline_at_end > LIKELY else "",
        views=[View(population_label(each.name), [[_chart(result, each)]]) for each in leading],
        steps=[
            NextStep(msg("Viability"), "viability", result.settings.viability_values(), at_once=True),
            NextStep(msg("Forecast and risk"), "forecast", dict(result.settings), at_once=True),
        ],
    )


def _chart(result: ForecastResult, forecast: PopulationForecast) -> Chart:
    past = next(each.years for each in result.viability.populations if each.name == forecast.name)
    counts = Series("points", msg("Counts"), [row.year for row in past], [row.total or None for row in past], style=6)
    fan = band_series(forecast.likely, msg("Forecast"), band_label=msg("Half of the futures"))
    return Chart("", YEARS, replace(PER_HECTARE, from_zero=False, log=True), [*fan, counts])
