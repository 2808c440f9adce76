"""Fits one member to one series of yearly counts, by weighting draws from its prior with a Kalman filter."""

from dataclasses import dataclass, replace

import numpy as np

from core.methods.arrays import Floats
from core.methods.forecast.members import DEVIATION, DRIFT, LEVEL, Draws, Member, draw_prior
from core.methods.state_space.index import Index
from core.methods.state_space.kalman import draw_normal, observe
from core.methods.state_space.one_step import leave_one_out
from core.methods.state_space.sampler import resample

PRIOR_DRAWS, KEPT_DRAWS = 2048, 1024
FIRST_LEVEL_VARIANCE = 2.0**2


@dataclass(frozen=True, eq=False)
class SeriesFit:
    """One member's posterior, and how well it foresaw the counts."""

    draws: Draws  # equally likely, with the state in the last year
    log_evidence: float  # the sum of the log probabilities of each count, given only those before it
    log_scores: Floats  # [surveyed year after the first]: see `leave_one_out`


def fit_series(
    rng: np.random.Generator, member: Member, index: Index, centred_phase: Floats, by_phase: bool
) -> SeriesFit:
    """Resamples prior draws by their likelihood. The evidence is the mean of those likelihoods.

    `centred_phase` is [yearly interval]: 1 for El Niño and 0 for La Niña, less their mean, and 0 where it is not known.
    """
    prior, variance = draw_prior(rng, member, PRIOR_DRAWS, by_phase)
    prior.state[LEVEL], variance[LEVEL] = index.rough_log_density.mean(), FIRST_LEVEL_VARIANCE
    offsets = index.log_exposure[:, None] + index.shifts.T @ rng.standard_normal((len(index.shifts), PRIOR_DRAWS))
    mean, covariance, log_probability = run_filter(prior, variance, index, offsets, centred_phase)
    fit = log_probability.sum(axis=0)
    weights = np.exp(fit - fit.max())
    chosen = resample(rng, weights, KEPT_DRAWS)
    return SeriesFit(
        replace(prior.take(chosen), state=draw_normal(rng, mean[:, chosen], covariance[..., chosen])),
        float(fit.max() + np.log(weights.mean())),
        leave_one_out(log_probability[1:, chosen]),
    )


def run_filter(
    prior: Draws, variance: Floats, index: Index, offsets: Floats, centred_phase: Floats
) -> tuple[Floats, Floats, Floats]:
    """The last year's mean and covariance, and each count's log probability as [surveyed year, draw].

    Kalman's prediction is m′ = T m and P′ = T P Tᵀ + Q, for T the step in `members`. A count then sees level plus
    deviation, in ln(fish per hectare). The mean is [part of the state, draw], and the covariance [part, part, draw].
    """
    mean, covariance = prior.state.copy(), np.eye(len(variance))[:, :, None] * variance
    log_probability = []
    for year, fish in enumerate(index.fish):
        if year:
            phase = centred_phase[year - 1]
            mean = prior.advance(mean, phase)
            covariance = prior.advance(prior.advance(covariance, phase).swapaxes(0, 1), phase)
            covariance[DEVIATION, DEVIATION] += prior.deviation_sd**2
            covariance[LEVEL, LEVEL] += prior.process_sd**2
            covariance[DRIFT, DRIFT] += prior.drift_change_sd**2
        if index.area_ha[year]:
            error_variance = index.variance[year] + prior.observation_sd**2
            log_probability.append(observe(mean, covariance, (DEVIATION, LEVEL), offsets[year], error_variance, fish))
    return mean, covariance, np.array(log_probability)
