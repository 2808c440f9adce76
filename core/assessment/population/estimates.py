"""Turns the fits with counting error into results, and says where they are weak."""

from collections.abc import Iterator

import numpy as np

from core.assessment.history.bands import density_band
from core.assessment.history.trends import BRIEF_REASONS
from core.assessment.population.result import Dennis, PopulationResult, StateSpaceEstimate, TrendEstimate
from core.assessment.population.study import Population, Study
from core.base.messages import Message, Notice, Text, first_few, msg
from core.climate.phases import PHASES, Phase
from core.methods.matrix import sensitivity
from core.methods.population_fit import Fits
from core.methods.state_space import Band, NotEstimable, StateSpaceFit
from core.methods.state_space.counts import LEAST_FISH, LEAST_YEARS
from core.methods.state_space.sampler import convergence
from core.methods.trend.dennis import fit_dennis
from core.methods.trend.random_walk import TrendFit
from core.surveys.selection import population_label

SENSITIVITY_YEARS = 5000


def with_fits(study: Study, population: Population, fits: Fits) -> PopulationResult:
    return PopulationResult(
        name=population.name,
        years=population.years,
        phases=population.phases,
        state_space=_state_space(study, fits.stages) if isinstance(fits.stages, StateSpaceFit) else None,
        trend=_trend(fits.trend) if isinstance(fits.trend, TrendFit) else None,
        dennis=_dennis(population),
        why_not=BRIEF_REASONS[fits.trend] if isinstance(fits.trend, NotEstimable) else None,
    )


def refusal(name: str, why: NotEstimable) -> Notice:
    need = (
        msg("surveys in at least {n} years", n=LEAST_YEARS)
        if why is NotEstimable.TOO_FEW_YEARS
        else msg("at least {n} fish counted", n=LEAST_FISH)
    )
    return Notice(
        "not-estimable",
        msg("{name} has no estimate. That takes {need}.", name=population_label(name), need=need),
        population=name,
    )


def weaknesses(study: Study, population: Population, fits: Fits, found: PopulationResult) -> list[Notice]:
    if isinstance(fits.trend, NotEstimable):
        return [refusal(population.name, fits.trend)]
    return [
        Notice(code, message, population=population.name)
        for code, message in _weaknesses(study, population, fits, found)
    ]


def _weaknesses(
    study: Study, population: Population, fits: Fits, found: PopulationResult
) -> Iterator[tuple[str, Message]]:
    name, fit = population_label(population.name), found.state_space
    if study.settings.stages and study.settings.estimator != "trend" and fit is None:
        why = msg("one of its stages was never seen")
        if unsized := population.years_without_lengths:
            why = msg("many of its fish have no length in {years}", years=first_few(unsized))
        message = msg("The verdict for {name} is from the count-based trend, because {why}.", name=name, why=why)
        yield "trend-instead", message
    estimate = fit or found.trend
    if (
        isinstance(fits.trend, TrendFit)
        and fits.trend.realised.interval[1] < 1
        and estimate
        and estimate.verdict != "declining"
    ):
        message = msg(
            "The population at {name} has clearly fallen, by about {loss:.0%} a year since {year}. The doubt is "
            "only whether it will go on falling.",
            name=name,
            loss=1 - fits.trend.realised.estimate,
            year=population.years[0].year,
        )
        yield "has-fallen", message
    if fit is None or not isinstance(fits.stages, StateSpaceFit):
        return
    if not fit.converged:
        message = msg(
            "The fit for {name} has not settled (R-hat {r_hat:.2f}). Run it with another seed, and trust it only "
            "if the two agree.",
            name=name,
            r_hat=fit.r_hat,
        )
        yield "not-converged", message
    if fit.rests_on_bounds:
        message = msg(
            "The answer for {name} rests more on the bounds than on the counts. More years or transects would "
            "change that.",
            name=name,
        )
        yield "rests-on-bounds", message
    if fits.stages.contradicts_bounds:
        message = msg(
            "The counts at {name} need rates above the bounds. The bounds may not suit this species, or divers "
            "may miss many juveniles. The growth rate follows the counts.",
            name=name,
        )
        yield "beyond-bounds", message
    if study.climate_model == "enso":
        for phase, intervals in zip(PHASES, fits.stages.intervals_by_phase, strict=True):
            if not intervals:
                yield "phase-never-seen", _never_seen(study, name, phase)
    if (
        found.trend
        and fit.verdict != "uncertain"
        and (fit.lambda_s - 1) * (found.trend.lambda_s - 1) < 0
        and not fit.interval[0] <= found.trend.lambda_s <= fit.interval[1]
    ):
        message = msg(
            "At {name} the counts themselves changed by a factor of {trend:.2f} a year, against the verdict. The "
            "verdict is about a future with another mix of climate phases or stages: treat it with care.",
            name=name,
            trend=found.trend.lambda_s,
        )
        yield "trend-disagrees", message


def _never_seen(study: Study, name: Text, phase: Phase) -> Message:
    values = {"name": name, "phase": study.outlook.wording.in_sentence[phase]}
    if study.outlook.kind == "enso":
        return msg(
            "{name} was never followed through a year of {phase}, so those rates come from the bounds alone.", **values
        )
    return msg("{name} was never followed through a {phase} year, so those rates come from the bounds alone.", **values)


def _state_space(study: Study, fit: StateSpaceFit) -> StateSpaceEstimate:
    environment = study.outlook.environment
    draws = fit.lambda_s_in(environment)
    band, settled = Band.of(draws), convergence(draws)
    mean, sd = (np.array([each[0], each[-1]]) for each in (fit.matrices.mean(axis=0), fit.matrices.std(axis=0)))
    future = environment.draw(np.random.default_rng(study.settings.seed), 1, SENSITIVITY_YEARS)[0]
    slopes, elasticities = sensitivity.sensitivities(mean, future)
    predicted = [Band(*(edge[:, stage] for edge in vars(fit.predicted).values())) for stage in range(mean.shape[1])]
    return StateSpaceEstimate(
        lambda_s=float(band.median),
        interval=(float(band.low), float(band.high)),
        draws=draws.round(4).tolist(),
        decline_probability=float((draws < 1).mean()),
        matrices=dict(zip(PHASES, mean.tolist(), strict=True)),
        standard_errors=dict(zip(PHASES, sd.tolist(), strict=True)),
        sensitivities=(band.median * slopes).tolist(),
        elasticities=elasticities.tolist(),
        density=density_band(fit.years, fit.total_density),
        observed=fit.observed.T.tolist(),
        predicted=[density_band(fit.surveyed_years[1:], each) for each in predicted],
        r_hat=settled.r_hat,
        converged=settled.converged,
        effective_draws=settled.effective_draws,
        bounds_weight=min(fit.prior_weight * float(np.log(draws).var() / np.log(fit.lambda_s).var()), 1),
        year_error_sd=float(np.median(fit.observation_sd)),
    )


def _trend(fit: TrendFit) -> TrendEstimate:
    return TrendEstimate(
        lambda_s=fit.estimate,
        interval=fit.interval,
        decline_probability=fit.decline_probability,
        density=density_band(fit.years, fit.density),
        process_sd=fit.process_sd,
        counting_sd=fit.counting_sd,
    )


def _dennis(population: Population) -> Dennis | None:
    """Dennis's trend, or None if a year had no fish: leaving such years out would hide a decline."""
    if len(population.years) < 3 or not all(row.total > 0 for row in population.years):
        return None
    fit = fit_dennis([row.year for row in population.years], [row.total for row in population.years])
    return Dennis(lambda_s=fit.estimate, interval=fit.interval, drift=fit.drift, variance=fit.variance)
