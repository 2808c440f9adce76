"""The stochastic growth rate of many sets of matrices at once, process noise included."""

import numpy as np

from core.methods.bounds import Floats
from core.methods.environment import Environment
from core.methods.state_space.counts import Integers

SETTLING_YEARS = 40


def stochastic_growth(
    matrices: Floats, process_sd: Floats, environment: Environment, seed: int, years: int = 1500
) -> Floats:
    """λs for matrices [phase, row, column, draw] and noise [stage, draw].

    All draws meet the same future, chosen to be typical, so a short one does the work of a very long random one.
    """
    rng = np.random.default_rng(seed)
    phases = _typical_phases(rng, environment, years) if len(matrices) > 1 else np.zeros(years, int)
    shocks = rng.standard_normal((years, len(process_sd), 1))
    for phase in np.unique(phases):
        shocks[phases == phase] -= shocks[phases == phase].mean(axis=0)
    shocks /= shocks.std(axis=0)
    state, log_growth = np.ones(process_sd.shape), np.zeros(process_sd.shape[1])
    # The future's own last years come first, to forget the starting structure.
    for year in range(-min(SETTLING_YEARS, years), years):
        state = np.einsum("ijn,jn->in", matrices[phases[year]], state)
        state *= np.exp(process_sd * shocks[year])
        if year % 5 == 4 or year == years - 1:
            total = state.sum(axis=0) + 1e-300
            state /= total
            if year >= 0:
                log_growth += np.log(total)
    return np.exp(log_growth / years)


def _typical_phases(rng: np.random.Generator, environment: Environment, years: int) -> Integers:
    """Spells of the two phases whose number and total length are just what the environment expects."""
    second_years = round(environment.shares[1] * years)
    if second_years in (0, years):
        return np.full(years, second_years // years)
    switches = round(environment.shares[0] * environment.transition[0, 1] * years)
    spells = int(np.clip(switches, 1, min(second_years, years - second_years)))
    lengths = [
        np.diff(np.sort(rng.permutation(total - 1)[: spells - 1] + 1), prepend=0, append=total)
        for total in (years - second_years, second_years)
    ]
    return np.repeat(np.tile([0, 1], spells), np.column_stack(lengths).ravel())
