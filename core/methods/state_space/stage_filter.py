"""The likelihood of the stage model and its hidden densities, by an extended Kalman filter on their logs."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from core.methods.arrays import Floats, Integers
from core.methods.state_space.counts import UNKNOWN_PHASE
from core.methods.state_space.index import Index
from core.methods.state_space.kalman import draw_normal, observe
from core.methods.state_space.priors import Parameters

FIRST_YEAR_VARIANCE = 1.5**2
# Far outside any real density: they only keep hopeless draws finite.
LEAST_PER_HA, MOST_LOG_DENSITY = 1e-12, 40.0


@dataclass(frozen=True, eq=False)
class Normal:
    """A belief about the log densities."""

    mean: Floats  # [stage, draw]
    covariance: Floats  # [stage, stage, draw]


@dataclass(frozen=True, eq=False)
class FilterStep:
    """One year's beliefs, kept so that histories can be drawn."""

    predicted: Normal  # from the years before
    filtered: Normal  # with this year's counts too
    with_previous: Floats  # [stage now, stage a year ago, draw]: the prediction's covariance with the year before


def log_likelihood(
    indices: Sequence[Index], phases: Integers, parameters: Parameters, record: list[FilterStep] | None = None
) -> Floats:
    """Each draw's log likelihood, less a constant, as [draw]. The filter's states are appended to `record`.

    Each year predicts x′ = ln(A e^x) + noise, linearised about the mean, and then weighs each stage's Poisson count.
    There is an index for each stage, and a phase for each yearly interval.
    """
    stages, draws = parameters.process_sd.shape
    diagonal = np.eye(stages)[:, :, None]
    process = diagonal * parameters.process_sd**2 + parameters.shared_sd**2
    offsets = count_offsets(indices, parameters)
    observation_variance, stage_error_variance = parameters.observation_sd**2, parameters.stage_error_sd**2
    start = np.array([index.rough_log_density[:3].mean() for index in indices])
    state = Normal(start[:, None] + np.zeros(draws), FIRST_YEAR_VARIANCE * diagonal + np.zeros(draws))
    with_previous, total = np.zeros(process.shape), np.zeros(draws)
    for year in range(len(phases) + 1):
        if year:
            state, with_previous = _predict(state, parameters.matrices, phases[year - 1], process)
        predicted = state
        if indices[0].area_ha[year]:
            # The year's observer error rides along as one more part of the state, since every stage shares it.
            mean, covariance = np.zeros((stages + 1, draws)), np.zeros((stages + 1, stages + 1, draws))
            mean[:-1], covariance[:-1, :-1] = state.mean, state.covariance
            covariance[-1, -1] = observation_variance
            for stage, index in enumerate(indices):
                error_variance = index.variance[year] + stage_error_variance
                total += observe(mean, covariance, (stage, -1), offsets[stage][year], error_variance, index.fish[year])
            state = Normal(mean[:-1], covariance[:-1, :-1])
        if record is not None:
            record.append(FilterStep(predicted, state, with_previous))
    return total


def count_offsets(indices: Sequence[Index], parameters: Parameters) -> list[Floats]:
    """For each stage, the log exposure as [year, draw]."""
    sizes = np.split(parameters.shifts, np.cumsum([len(index.shifts) for index in indices[:-1]]))
    return [index.log_exposure[:, None] + index.shifts.T @ size for index, size in zip(indices, sizes, strict=True)]


def _predict(state: Normal, matrices: Floats, phase: int, process: Floats) -> tuple[Normal, Floats]:
    if len(matrices) == 1 or phase != UNKNOWN_PHASE:
        return _project(state, matrices[phase if len(matrices) > 1 else 0], process)
    # Either phase is as likely: one normal with the mean and covariance of the mixture.
    (one, one_link), (other, other_link) = (_project(state, matrix, process) for matrix in matrices)
    half_gap = (one.mean - other.mean) / 2
    covariance = (one.covariance + other.covariance) / 2 + half_gap[:, None] * half_gap
    return Normal(other.mean + half_gap, covariance), (one_link + other_link) / 2


def _project(state: Normal, matrix: Floats, process: Floats) -> tuple[Normal, Floats]:
    flows = matrix * np.exp(np.minimum(state.mean, MOST_LOG_DENSITY))
    density = flows.sum(axis=1) + LEAST_PER_HA
    shares = flows / density[:, None]  # also the derivative of the new log densities by the old
    with_previous = np.einsum("ijn,jkn->ikn", shares, state.covariance)
    covariance = np.einsum("ikn,jkn->ijn", with_previous, shares)
    # The log of a sum is convex, so doubt raises its mean. Left out, that would be made up for by higher rates.
    spread = np.einsum("ijn,jjn->in", shares, state.covariance) - np.einsum("iin->in", covariance)
    return Normal(np.log(density) + spread / np.sqrt(4 + spread), covariance + process), with_previous


def draw_histories(rng: np.random.Generator, record: Sequence[FilterStep]) -> Floats:
    """Log densities given all the counts, as [year, stage, draw], sampled from the last year backwards.

    x(t) given x(t + 1) is normal, with mean m + G (x(t + 1) − m′) and covariance P − G C. Here m and P are filtered,
    m′ and P′ predicted, C is the covariance of the two years, and G = Cᵀ P′⁻¹. Densities are fish per hectare.
    """
    history = [draw_normal(rng, record[-1].filtered.mean, record[-1].filtered.covariance)]
    for year, following in zip(record[-2::-1], record[:0:-1], strict=True):
        predicted, link = following.predicted, following.with_previous
        gain = np.linalg.solve(np.moveaxis(predicted.covariance, -1, 0), np.moveaxis(link, -1, 0))
        mean = year.filtered.mean + np.einsum("nij,in->jn", gain, history[-1] - predicted.mean)
        history.append(draw_normal(rng, mean, year.filtered.covariance - np.einsum("nij,ikn->jkn", gain, link)))
    return np.array(history[::-1])
