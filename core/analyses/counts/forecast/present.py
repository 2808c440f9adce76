"""The forecast as a document and as JSON."""

from collections.abc import Sequence
from typing import Any

from core.analyses.counts.forecast import sections
from core.analyses.counts.forecast.result import ForecastResult, PopulationForecast
from core.analyses.counts.forecast.settings import ForecastSettings
from core.assessment.figures import chance_text
from core.assessment.history.bands import DensityBand
from core.assessment.population.method import report_role
from core.assessment.population.verdicts import (
    next_steps,
    shown_notices,
    verdicts,
    viability_json,
    well_surveyed_in,
)
from core.assessment.presenting import STILL_WORKING
from core.base.document import Document
from core.base.messages import Message, Text, msg
from core.surveys.selection import population_label


def present(result: ForecastResult) -> Document:
    return Document(
        title=msg("Forecast · {species}", species=result.viability.species),
        headline=headline(result),
        verdicts=verdicts(result.viability),
        notices=shown_notices(result.viability, result.notices),
        sections=[sections.fans(result), sections.risks(result), sections.iucn(result), sections.models(result)],
        summary=[sections.risk_table(result), sections.survey_table(result)],
        next_steps=next_steps(result.settings, without="forecast"),
        report=report_role(result.settings, result.viability, lead=2),
    )


def as_json(result: ForecastResult) -> dict[str, Any]:
    whole, forecasts = viability_json(result.viability), {each.name: each for each in result.prospects}
    kept = ("name", "verdict", "lambda_s", "interval", "decline_probability")
    populations = [
        {key: each[key] for key in kept} | _forecast_json(forecasts.get(each["name"])) for each in whole["populations"]
    ]
    return {key: whole[key] for key in ("species", "estimator", "seed", "el_nino_probability")} | {
        "populations": populations
    }


def _forecast_json(forecast: PopulationForecast | None) -> dict[str, Any]:
    """A population's forecast as JSON, for the years to come only."""

    def quantiles(band: DensityBand | None) -> dict[str, list[float]] | None:
        return {"0.025": band.low[1:], "0.5": band.median[1:], "0.975": band.high[1:]} if band else None

    if forecast is None:
        return {"years": []} | dict.fromkeys(
            ("survey_total_per_ha", "total_per_ha", "adults_per_ha", "risk", "iucn", "model_weights")
        )
    figures = {
        "threshold_per_ha",
        "decline_any_time",
        "decline_at_end",
        "median_years_to_threshold",
        "expected_minimum_per_ha",
    }
    return {
        "years": forecast.population.years[1:],
        "survey_total_per_ha": quantiles(forecast.survey),
        "total_per_ha": quantiles(forecast.population),
        "adults_per_ha": quantiles(forecast.adults),
        "risk": forecast.model_dump(include=figures)
        | {"below_by_year": forecast.by_year.any_time[1:], "below_in_year": forecast.by_year.at_end[1:]},
        "iucn": [figure.model_dump() for figure in forecast.iucn],
        "model_weights": forecast.weights,
    }


def headline(result: ForecastResult) -> Text:
    if not result.finished:
        return STILL_WORKING
    if not result.prospects:
        return msg("There is too little to go on for a forecast.")
    first = well_surveyed_in(result.viability)
    return risk_sentence(result.settings, [each for each in result.prospects if each.name in first] or result.prospects)


def risk_sentence(settings: ForecastSettings, forecasts: Sequence[PopulationForecast]) -> Message:
    ranked = sorted(forecasts, key=lambda forecast: forecast.decline_at_end)
    least, most = ranked[0], ranked[-1]
    asked = {"percent": settings.decline_percent, "years": settings.horizon}
    chances = msg("{chance} at {name}", chance=chance_text(most.decline_at_end), name=population_label(most.name))
    if least is not most:
        chances = msg(
            "from {chance} at {name} to {highest}",
            chance=chance_text(least.decline_at_end),
            name=population_label(least.name),
            highest=chances,
        )
    if all(each.of_adults for each in ranked):
        return msg(
            "The chance of at least {percent:g}% fewer adults after {years} years is {chances}.",
            chances=chances,
            **asked,
        )
    return msg(
        "The chance of at least {percent:g}% fewer fish after {years} years is {chances}.", chances=chances, **asked
    )
