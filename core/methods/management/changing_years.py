"""Long-run growth when each year brings one of several given matrices."""

import math
from dataclasses import dataclass

import numpy as np

from core.methods import growth_rate
from core.methods.bounds import Floats
from core.methods.environment import Environment

BATCHES = 25
SENSITIVITY_YEARS = 10_000


@dataclass(frozen=True, eq=False)
class ChangingYears:
    rate: float
    simulation_error: float  # half the 95% range of λs that is due to the simulation's length
    elasticities: Floats | None


def with_persistence(probabilities: Floats, persistence: float) -> Environment:
    """A year repeats the last with chance `persistence`, and is otherwise drawn afresh. The shares stay as they are."""
    return Environment((1 - persistence) * probabilities + persistence * np.eye(len(probabilities)))


def long_run(matrices: Floats, environment: Environment, years: int, seed: int) -> ChangingYears:
    states = environment.draw(np.random.default_rng(seed), 1, years)[0]
    with np.errstate(all="ignore"):
        growth = growth_rate.project(matrices, states, np.ones(matrices.shape[-1]))[1]
        if not growth.all():
            return ChangingYears(0.0, 0.0, None)
        elasticities = growth_rate.sensitivities(matrices, states[:SENSITIVITY_YEARS])[1]
    # The first batch goes to forgetting the starting stages.
    length = years // (BATCHES + 1)
    logs, states = np.log(growth[-BATCHES * length :]), states[-BATCHES * length :]
    # Weighting each kind of year by its true share, not the share drawn, removes most of the simulation's error.
    met = np.bincount(states, minlength=len(matrices))
    means = np.bincount(states, logs, len(matrices)) / np.maximum(met, 1)
    weights = environment.shares * (met > 0)
    rate = math.exp(means @ weights / weights.sum())
    batches = (logs - means[states]).reshape(BATCHES, length).mean(axis=1)
    error = 2.06 * rate * float(batches.std(ddof=1)) / math.sqrt(BATCHES)
    return ChangingYears(rate, error, elasticities if np.isfinite(elasticities).all() else None)
