"""Fits each population, simulates its futures and sums up their risk."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from core.analyses.counts.forecast.result import ForecastResult, IucnFigure, PopulationForecast, RiskCurve
from core.analyses.counts.forecast.settings import ForecastSettings
from core.assessment.history.bands import band_of_paths
from core.assessment.inputs import Inputs
from core.assessment.population.fitting import fit_populations
from core.assessment.population.futures import published_paths
from core.assessment.population.result import LEANING, PopulationResult
from core.assessment.population.study import Population, prepare_study
from core.assessment.population.viability import ViabilityFits
from core.base.messages import Notice, first_few, msg
from core.base.progress import Progress, Step, unwatched
from core.methods.forecast import Catastrophe, Forecast, Member, Paths, risk
from core.methods.population_fit import Fits
from core.surveys.selection import find_populations, population_label

USUAL_THRESHOLD_SHARE = 0.1
PUBLISHED_RUNS = 200
LONGEST_YEARS = 100  # IUCN's limit for looking ahead
# IUCN Red List Categories and Criteria, version 3.1. A2 to A4: reductions. E: (probability, years, generations).
IUCN_REDUCTIONS = (0.3, 0.5, 0.8)
IUCN_EXTINCTIONS = ((0.1, 100, 0), (0.2, 20, 5), (0.5, 10, 3))
FEWEST_TO_BREED = 2


def run(settings: ForecastSettings, inputs: Inputs, progress: Progress = unwatched) -> ForecastResult:
    published = settings.estimator == "inverse"
    study = prepare_study(settings, inputs)
    assessment = ViabilityFits(study, inputs, with_inverse=published)
    areas = dict(
        zip(find_populations(inputs.survey, settings.population_ha), settings.population_ha.values(), strict=True)
    )
    catastrophe = Catastrophe(settings.catastrophe_chance, settings.catastrophe_loss)
    forecasts: dict[str, PopulationForecast] = {}
    capped: list[str] = []

    def result(finished: bool = False) -> ForecastResult:
        viability, found = (
            assessment.result(),
            [forecasts[each.name] for each in study.populations if each.name in forecasts],
        )
        notices = (*viability.notices, *_cautions(settings, found, sorted(capped), viability.populations))
        return ForecastResult(
            settings=settings,
            viability=viability.changed(notices=()),
            prospects=found,
            notices=notices,
            finished=finished,
        )

    def add_forecast(population: Population, fits: Fits) -> None:
        assessment.add_fits(population, fits)
        if isinstance(fits.forecast, Forecast):
            area = areas.get(population.name, settings.habitat_ha)
            unregulated = Member.STAGES if Member.STAGES in fits.forecast.weights else Member.TREND
            alone = unregulated if settings.trend_lasts else None
            # Always a century: IUCN's figures need it, and the early years then do not depend on the horizon.
            paths = fits.forecast.simulate(
                LONGEST_YEARS,
                study.outlook.environment,
                runs=settings.runs,
                habitat_ha=area,
                catastrophe=catastrophe,
                member=alone,
            )
            beside = published_paths(study, population, settings.horizon, PUBLISHED_RUNS, None, catastrophe)
            weights = {
                member.value: weight for member, weight in ({alone: 1.0} if alone else fits.forecast.weights).items()
            }
            forecasts[population.name] = _population_forecast(settings, population.name, paths, area, weights, beside)
            if paths.ceiling_share > 0.5:
                capped.append(population.name)

    if not published:
        fit_populations(study, progress, with_forecast=True, found=add_forecast, partial=result)
        return result(finished=True)

    def watched(step: Step) -> None:
        progress(replace(step, partial=result))

    assessment.fit_inverse(watched)
    for population in study.populations:
        area = areas.get(population.name, settings.habitat_ha)
        if paths := published_paths(study, population, LONGEST_YEARS, settings.runs, area, catastrophe):
            forecasts[population.name] = _population_forecast(settings, population.name, paths, area, {}, None)
    assessment.resample(watched)
    return result(finished=True)


def _population_forecast(
    settings: ForecastSettings,
    name: str,
    paths: Paths,
    area: float | None,
    weights: dict[str, float],
    beside: Paths | None,
) -> PopulationForecast:
    years = paths.years[: settings.horizon + 1]
    mature = paths.total if paths.adults is None else paths.adults
    of_adults = settings.risk_of == "adults" and paths.adults is not None
    judged = (mature if of_adults else paths.total)[:, : len(years)]
    present = float(np.median(judged[:, 0]))
    threshold = USUAL_THRESHOLD_SHARE * present if settings.threshold_per_ha is None else settings.threshold_per_ha
    thresholds, percents = np.linspace(0, 1.5 * max(present, threshold), 46), np.arange(0, 101, 2.5)
    decline = risk.risk_by_decline(judged, settings.decline_percent)

    period = _period(settings, 10, 3)
    reductions = risk.risk_by_decline(mature[:, : period + 1], 100 * np.array(IUCN_REDUCTIONS)).at_end
    lost = (
        risk.risk_by_year(mature, FEWEST_TO_BREED / area)
        if area
        else risk.risk_by_year(mature if of_adults else paths.total, threshold)
    )
    iucn = [
        IucnFigure(criterion="A", years=period, threshold=a, chance=b)
        for a, b in zip(IUCN_REDUCTIONS, reductions, strict=True)
    ]
    for limit, least, generations in IUCN_EXTINCTIONS:
        within = _period(settings, least, generations)
        iucn.append(IucnFigure(criterion="E", years=within, threshold=limit, chance=lost.any_time[within]))
    left = np.divide(mature[:, period], mature[:, 0], out=np.zeros(len(mature)), where=mature[:, 0] > 0)
    return PopulationForecast(
        name=name,
        population=band_of_paths(years, paths.total),
        likely=band_of_paths(years, paths.total, 0.5),
        survey=band_of_paths(years, paths.survey_total),
        adults=None if paths.adults is None else band_of_paths(years, paths.adults),
        published=band_of_paths(years, beside.total).median if beside else None,
        weights=weights,
        of_adults=of_adults,
        present_per_ha=present,
        threshold_per_ha=threshold,
        by_year=_curve(years, risk.risk_by_year(judged, threshold)),
        by_threshold=_curve(thresholds, risk.risk_by_threshold(judged, thresholds)),
        by_decline=_curve(percents, risk.risk_by_decline(judged, percents)),
        decline_any_time=float(decline.any_time),
        decline_at_end=float(decline.at_end),
        median_years_to_threshold=risk.time_to_quasi_extinction(judged, threshold).median,
        expected_minimum_per_ha=risk.expected_minimum(judged),
        median_reduction=1 - float(np.median(left)),
        iucn=iucn,
        habitat_ha=area,
    )


def _period(settings: ForecastSettings, least_years: int, generations: int) -> int:
    return min(max(least_years, math.ceil(generations * (settings.generation_years or 0))), LONGEST_YEARS)


def _curve(at: np.ndarray, found: risk.Risk) -> RiskCurve:
    return RiskCurve(at=at.tolist(), any_time=found.any_time.tolist(), at_end=found.at_end.tolist())


def _cautions(
    settings: ForecastSettings,
    forecasts: list[PopulationForecast],
    capped: list[str],
    populations: list[PopulationResult],
) -> Iterator[Notice]:
    spans = {each.name: each.years[-1].year - each.years[0].year + 1 for each in populations}
    if short := [each.name for each in forecasts if settings.horizon > 2 * spans[each.name]]:
        message = msg(
            "At {names}, this looks more than twice as far ahead as the surveys reach back. The far years rest on the "
            "models' assumptions.",
            names=first_few(map(population_label, short), 4),
        )
        yield Notice("far-ahead", message)
    # A lean is enough: a steady decline is understated most while the series is still too short for a verdict.
    falling = [
        each.name
        for each in populations
        if (fit := each.state_space or each.trend) and (fit.decline_probability or 0) >= LEANING
    ]
    if falling and not settings.trend_lasts:
        message = msg(
            "The forecast allows that the decline at {names} may end. If its cause is still at work, the risk is "
            "higher: choose “The trend goes on”.",
            names=first_few(map(population_label, falling), 4),
        )
        yield Notice("decline-may-last", message)
    if capped:
        message = msg(
            "At {names}, most simulated futures grow until an assumed ceiling stops them within a century. The counts "
            "do not show where the real one lies.",
            names=first_few(map(population_label, capped), 4),
        )
        yield Notice("ceiling-reached", message, "info")
    if settings.estimator == "inverse":
        message = msg(
            "The published model lets growth go on without limit, and its bands hold only the luck of the climate. "
            "They are far too narrow."
        )
        yield Notice("unlimited-growth", message)
    if settings.risk_of == "adults" and (unstaged := [each.name for each in forecasts if not each.of_adults]):
        message = msg(
            "At {names}, adults cannot be followed, so the risk is to all the fish.",
            names=first_few(map(population_label, unstaged), 4),
        )
        yield Notice("risk-to-all", message)
