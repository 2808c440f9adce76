"""Fits the early years alone, and sets the later surveys against each forecast."""

from typing import Annotated

import numpy as np
from pydantic import Field

from core.assessment.history.bands import DensityBand, band_of_paths, density_band
from core.assessment.inputs import Inputs
from core.assessment.population.estimates import refusal
from core.assessment.population.fitting import fit_populations
from core.assessment.population.futures import published_paths
from core.assessment.population.settings import ViabilitySettings
from core.assessment.population.study import Population, Study, prepare_study
from core.assessment.result import Result
from core.assessment.settings import refuse
from core.base.messages import InputError, Notice, first_few, msg
from core.base.model import Model
from core.base.progress import Progress, unwatched
from core.base.settings import About
from core.methods.forecast import Forecast, Member
from core.methods.forecast.scores import half_fish_per_ha, no_change, score
from core.methods.population_fit import Fits
from core.methods.state_space import Band, NotEstimable
from core.methods.state_space.counts import LEAST_YEARS
from core.surveys.counts import YearDensity
from core.surveys.selection import population_label

RUNS = 2000
METHODS = {
    "forecast": msg("ReefPVA's forecast"),
    "inverse": msg("Inverse fit (published)"),
    "no_change": msg("No change"),
    "state_space": msg("State-space alone"),
    "trend": msg("Trend alone"),
}


class HindcastSettings(ViabilitySettings):
    last_fitted_year: Annotated[
        int | None,
        Field(ge=1800, le=2200),
        About(
            msg("Fit up to the year"),
            msg("Later surveys are hidden from the fit, and test it. Otherwise, the last third are."),
            placeholder="YEAR",
        ),
    ] = None


class Score(Model):
    forecasts: int
    log_error: float
    coverage: float
    interval_score: float


class PopulationHindcast(Model):
    name: str
    fitted: list[YearDensity]
    later: list[YearDensity]
    forecasts: dict[str, DensityBand]
    scores: dict[str, Score]


class HindcastResult(Result):
    settings: HindcastSettings
    species: str
    last_fitted_year: int
    trials: list[PopulationHindcast]
    finished: bool = True


def last_fitted_year(study: Study) -> int:
    years = sorted({row.year for population in study.populations for row in population.years})
    if len(years) <= LEAST_YEARS:
        message = msg(
            "Testing a forecast takes surveys in at least {n} years, and there are {have}.",
            n=LEAST_YEARS + 1,
            have=len(years),
        )
        raise InputError("too-few-years", message, "years")
    chosen = getattr(study.settings, "last_fitted_year", None) or years[max(round(2 * len(years) / 3), LEAST_YEARS) - 1]
    if not years[LEAST_YEARS - 1] <= chosen < years[-1]:
        message = msg(
            "Choose a year from {first} to {last}, so that there are surveys to fit and surveys to test.",
            first=years[LEAST_YEARS - 1],
            last=years[-1] - 1,
        )
        raise refuse("last_fitted_year", message)
    return chosen


def run(settings: HindcastSettings, inputs: Inputs, progress: Progress = unwatched) -> HindcastResult:
    whole = prepare_study(settings, inputs)
    cut = last_fitted_year(whole)
    first = min(population.years[0].year for population in whole.populations)
    early = prepare_study(settings.changed(years=(first, cut), estimator="state-space"), inputs)
    later = {each.name: [row for row in each.years if row.year > cut] for each in whole.populations}
    hindcasts: dict[str, PopulationHindcast] = {}
    fitted = {each.name for each in early.populations}
    untested = {name: refusal(name, NotEstimable.TOO_FEW_YEARS) for name in later if name not in fitted}

    def test(population: Population, fits: Fits) -> None:
        name = population.name
        if isinstance(fits.forecast, NotEstimable):
            untested[name] = refusal(name, fits.forecast)
        elif not later[name]:
            message = msg("{name} has no survey after {year} to test against.", name=population_label(name), year=cut)
            untested[name] = Notice("no-later-surveys", message, "info", name)
        elif fits.forecast:
            hindcasts[name] = _hindcast(early, population, fits.forecast, later[name])

    def result(finished: bool = False) -> HindcastResult:
        notices = (*whole.notices, *(untested[name] for name in sorted(untested)))
        if unfitted := [
            population_label(name) for name in sorted(hindcasts) if "inverse" not in hindcasts[name].forecasts
        ]:
            message = msg(
                "The published inverse fit cannot be made from the early years of {names}.",
                names=first_few(unfitted, 4),
            )
            notices = (*notices, Notice("no-inverse-fit", message, "info"))
        tested = [hindcasts[name] for name in sorted(hindcasts)]
        return HindcastResult(
            settings=settings,
            species=whole.species,
            last_fitted_year=cut,
            trials=tested,
            notices=notices,
            finished=finished,
        )

    fit_populations(early, progress, with_forecast=True, found=test, partial=result)
    return result(finished=True)


def _hindcast(study: Study, population: Population, forecast: Forecast, later: list[YearDensity]) -> PopulationHindcast:
    horizon, environment = later[-1].year - forecast.last_year, study.outlook.environment
    half_fish = half_fish_per_ha(population.counts.transects.groupby("year")["area_m2"].sum())
    members = {"forecast": None, "state_space": Member.STAGES, "trend": Member.TREND}
    paths = {
        key: forecast.simulate(horizon, environment, runs=RUNS, member=member)
        for key, member in members.items()
        if member is None or member in forecast.weights
    }
    if published := published_paths(study, population, horizon, RUNS):
        paths["inverse"] = published
    years = paths["forecast"].years
    bands = {key: band_of_paths(years, each.survey_total) for key, each in paths.items()}
    bands["no_change"] = density_band(years, no_change([row.total for row in population.years], half_fish, len(years)))
    at, seen = [row.year - forecast.last_year for row in later], [row.total for row in later]
    scores = {
        key: Score(
            **vars(score(Band(*(np.array(edge)[at] for edge in (band.low, band.median, band.high))), seen, half_fish))
        )
        for key, band in bands.items()
    }
    shown = {
        key: band.changed(low=np.maximum(band.low, 0).tolist(), median=np.maximum(band.median, 0).tolist())
        for key, band in bands.items()
    }
    return PopulationHindcast(
        name=population.name, fitted=population.years, later=later, forecasts=shown, scores=scores
    )


def overall(result: HindcastResult) -> dict[str, Score]:
    pooled = {}
    for key in METHODS:
        if scores := [hindcast.scores[key] for hindcast in result.trials if key in hindcast.scores]:
            sizes = [each.forecasts for each in scores]
            means = {
                name: float(np.average([getattr(s, name) for s in scores], weights=sizes))
                for name in list(Score.model_fields)[1:]
            }
            pooled[key] = Score(forecasts=sum(sizes), **means)
    return pooled
