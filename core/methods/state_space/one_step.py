"""How well a model foresees each survey from the ones before it."""

from collections.abc import Sequence

import numpy as np

from core.methods.arrays import Floats
from core.methods.matrix.demography import draw_fish
from core.methods.state_space.index import Index
from core.methods.state_space.kalman import draw_normal, weigh_count
from core.methods.state_space.priors import Parameters
from core.methods.state_space.stage_filter import FilterStep, count_offsets


def predicted_surveys(
    rng: np.random.Generator, indices: Sequence[Index], parameters: Parameters, record: Sequence[FilterStep]
) -> Floats:
    """Densities that each survey after the first could have found, as [year, stage, draw].

    fish ~ Poisson(exp(x + offset + error)), for log densities x drawn from the filter's prediction of that year.
    They are returned as fish per hectare.
    """
    offsets = np.array(count_offsets(indices, parameters))
    found = []
    for year in indices[0].surveyed[1:]:
        state = draw_normal(rng, record[year].predicted.mean, record[year].predicted.covariance)
        variance = np.array([[index.variance[year]] for index in indices]) + parameters.stage_error_sd**2
        error = rng.normal(0, np.sqrt(variance + parameters.observation_sd**2))
        fish = draw_fish(rng, np.exp(state + offsets[:, year] + error))
        found.append(fish / np.array([[index.exposure_ha[year]] for index in indices]))
    return np.array(found)


def total_log_scores(total: Index, parameters: Parameters, record: Sequence[FilterStep]) -> Floats:
    """The stage model's score for each total count after the first, to set beside models that know no stages.

    The log of the total is taken as normal, with variance sᵀ P s for the stages' shares s and predicted covariance P
    (the delta method), plus the counting error. A score is a log probability.
    """
    scores = []
    for year in total.surveyed[1:]:
        state = record[year].predicted
        density = np.exp(state.mean)
        shares = density / density.sum(axis=0)
        variance = np.einsum("in,ijn,jn->n", shares, state.covariance, shares)
        variance += (shares**2).sum(axis=0) * parameters.stage_error_sd**2 + parameters.observation_sd**2
        mean = np.log(density.sum(axis=0)) + total.log_exposure[year]
        scores.append(weigh_count(mean, variance + total.variance[year], total.fish[year])[2])
    return leave_one_out(np.array(scores))


def leave_one_out(log_probability: Floats) -> Floats:
    """From [year, posterior draw], each year's log probability as if it had not helped to fit the parameters.

    Truncated importance sampling: without the correction the model with most parameters would always look best.
    """
    least = log_probability.min(axis=1, keepdims=True)
    weights = np.exp(least - log_probability)
    limit = weights.mean(axis=1, keepdims=True) * np.sqrt(weights.shape[1])
    # Weight times probability is the same for every draw, but for those cut down to the limit.
    kept = (limit / np.maximum(weights, limit)).sum(axis=1)
    return least[:, 0] + np.log(kept / np.minimum(weights, limit).sum(axis=1))
