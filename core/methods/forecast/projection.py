"""Carries posterior draws forward, as densities per hectare by [year, run] from the year of the last survey."""

import numpy as np

from core.methods.arrays import Floats
from core.methods.forecast.future import Future, shocks
from core.methods.forecast.members import DEVIATION, DRIFT, LEVEL, Draws
from core.methods.matrix.demography import birth_cells, draw_fish, step_fish, survivors

TINY = 1e-300


def project_log_density(draws: Draws, future: Future, past_el_nino_share: float, noise: Floats) -> Floats:
    """Log densities without catastrophes or demographic noise. `noise` is [year, deviation, level or drift, run].

    Each year follows the equations in `members`, with the density held under the ceiling. `noise` is standard normal.
    Returns ln(fish per hectare) as [year, run].
    """
    state, top = draws.state, np.log(future.ceiling_per_ha)
    path = [state[DEVIATION] + state[LEVEL]]
    for (phases, _), (deviation, process, drift_change) in zip(future.years(), noise, strict=True):
        state = draws.advance(state, phases.astype(float) - past_el_nino_share)
        state[DEVIATION] += draws.deviation_sd * deviation
        state[DRIFT] += draws.drift_change_sd * drift_change
        state[LEVEL] = np.minimum(state[LEVEL] + draws.process_sd * process, top)
        path.append(state[DEVIATION] + state[LEVEL])
    return np.minimum(path, top)


def disturb(rng: np.random.Generator, log_density: Floats, memory: Floats, survival: float, future: Future) -> Floats:
    """Adds catastrophes and demographic noise. `memory` is the share of a log loss that is still missing a year on.

    With x the undisturbed log density, E n(t + 1) = exp(x(t + 1) + memory × (ln n(t) − x(t))) × the share spared.
    Given a habitat, whole fish then survive and recruit at random. Returns fish per hectare as [year, run].
    """
    area = future.habitat_ha
    path = [np.round(np.exp(log_density[0]) * area) / area if area else np.exp(log_density[0])]
    for before, after, (_, spared) in zip(log_density[:-1], log_density[1:], future.years(), strict=True):
        now = path[-1]
        log_expected = after + memory * (np.log(now + TINY) - before)
        expected = np.where(now > 0, np.minimum(np.exp(log_expected), future.ceiling_per_ha) * spared, 0)
        if area:
            chance = np.minimum(survival * spared, expected / (now + TINY))
            recruits = draw_fish(rng, np.maximum(expected - chance * now, 0) * area)
            expected = (survivors(rng, np.round(now * area), chance) + recruits) / area
        path.append(expected)
    return np.array(path)


def project_stages(
    rng: np.random.Generator,
    chance_rng: np.random.Generator,
    matrices: Floats,
    process_sd: Floats,
    shared_sd: Floats,
    start: Floats,
    future: Future,
) -> Floats:
    """Densities [year, stage, run] from matrices [phase, row, column, run]. `chance_rng` is for demography.

    n(t + 1) = ε A n(t), for A the matrix of the year's phase and ε lognormal noise on each stage, partly shared. The
    total is held under the ceiling. `start` is fish per hectare as [stage, run].
    """
    area = future.habitat_ha
    path = [np.round(start * area) / area if area else start]
    for phases, spared in future.years():
        noise = np.exp(process_sd * shocks(rng, start.shape) + shared_sd * shocks(rng, shared_sd.shape))
        matrix = np.where(phases, matrices[-1], matrices[0]) * noise[:, None]
        expected = np.einsum("ijn,jn->in", matrix, path[-1])
        scale = spared * future.ceiling_per_ha / np.maximum(expected.sum(axis=0), future.ceiling_per_ha)
        if area:
            births = matrix * scale * birth_cells(len(start))[..., None]
            path.append(step_fish(chance_rng, matrix * scale - births, births, np.round(path[-1] * area)) / area)
        else:
            path.append(expected * scale)
    return np.array(path)
