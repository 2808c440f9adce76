"""Projects given matrices, taken as known and without regulation: the published method's forecast."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from core.methods.arrays import Floats
from core.methods.matrix.demography import birth_cells, step_fish
from core.methods.matrix.environment import Environment

BATCH = 8192  # runs, sized to stay in the processor's cache
UNLIMITED_MULTIPLE = 1000.0
MOST_ABUNDANCE = 1e150  # keeps sums and squares finite


class SurvivalTooVariable(ValueError):
    """No rate between 0 and 1 has this mean and this SD. The SD must be under `limit`."""

    def __init__(self, mean: float, sd: float, limit: float) -> None:
        super().__init__(mean, sd, limit)
        self.mean, self.sd, self.limit = mean, sd, limit


@dataclass(frozen=True, eq=False)
class Projection:
    """Simulated runs of a population, in the unit of its start."""

    stages: Floats  # [run, year, stage], with the start as year 0. Extinct runs stay, as zeros

    @property
    def total(self) -> Floats:
        """All stages together, as [run, year]."""
        return self.stages.sum(axis=-1)

    @property
    def unlimited_growth(self) -> bool:
        """Whether one run in twenty ends a thousand times larger than it began, which no habitat would allow."""
        start, end = self.stages[:, [0, -1]].sum(axis=-1).T
        return bool((end > UNLIMITED_MULTIPLE * start).mean() >= 0.05)


def draw_survival(rng: np.random.Generator, mean: float, sd: float, size: int) -> Floats:
    """Beta rates, which have just this mean and SD. A normal cut off at 0 and 1 would have neither.

    The beta's parameters are mean × c and (1 − mean) × c, where c = mean (1 − mean) / sd² − 1. Returns [size].
    """
    if not (0 <= mean <= 1 and sd >= 0):
        raise ValueError("survival lies between 0 and 1, and its SD is not negative")
    if sd < 1e-9:
        return np.full(size, float(mean))
    limit = math.sqrt(mean * (1 - mean))
    if sd >= limit * (1 - 1e-9):
        raise SurvivalTooVariable(mean, sd, limit)
    concentration = (limit / sd) ** 2 - 1
    return rng.beta(mean * concentration, (1 - mean) * concentration, size)


def project_matrices(
    matrices: ArrayLike,
    environment: Environment,
    start: ArrayLike,
    horizon: int,
    *,
    runs: int = 2000,
    seed: int = 0,
    demographic: bool = False,
    survival_sd: ArrayLike = 0.0,
    habitats: int = 1,
    birth_mask: ArrayLike | None = None,
    tick: Callable[[int, int], None] | None = None,
) -> Projection:
    """Projects random runs through matrices [state, row, column]; a single matrix serves for every state.

    With `demographic`, `start` is a number of fish and is rounded. `survival_sd`, one for all stages or one each,
    varies a stage's total survival from year to year. What a later stage adds to a habitat's first stage is births,
    unless `birth_mask` marks other cells.
    """
    matrices, start = np.array(matrices, float, ndmin=3), np.array(start, float, ndmin=1)
    size = len(start)
    if matrices.shape not in ((1, size, size), (len(environment.transition), size, size)) or size % habitats:
        raise ValueError("there must be one matrix, or one for each state, with a row and a column for each stage")
    if horizon < 1 or runs < 1 or not all((np.isfinite(each) & (each >= 0)).all() for each in (matrices, start)):
        raise ValueError("horizon and runs must be positive, and rates and abundances finite and not negative")
    climate, weather, chance = np.random.default_rng(seed).spawn(3)
    states = environment.draw(climate, runs, horizon).T % len(matrices)
    births = matrices * (birth_cells(size // habitats, habitats) if birth_mask is None else np.asarray(birth_mask))
    survival = matrices - births
    means, sds = survival.sum(axis=1), np.broadcast_to(np.asarray(survival_sd, float), size)

    path = [np.tile((np.round(start) if demographic else start)[:, None], runs)]
    for year, state in enumerate(states):
        if tick:
            tick(year, horizon)
        surviving, born = np.moveaxis(survival[state], 0, -1), np.moveaxis(births[state], 0, -1)
        for kind, stage in np.argwhere((means > 0) & (sds != 0)):
            met, mean = state == kind, float(means[kind, stage])
            surviving[:, stage, met] *= draw_survival(weather, mean, float(sds[stage]), int(met.sum())) / mean
        if demographic:
            after = step_fish(chance, surviving, born, path[-1])
        else:
            after = np.einsum("ijn,jn->in", surviving + born, path[-1])
        path.append(np.minimum(after, MOST_ABUNDANCE))
    return Projection(np.array(path).transpose(2, 0, 1))


def streamed_risk(
    matrices: Floats,
    environment: Environment,
    start: Floats,
    horizon: int,
    threshold: float,
    runs: int,
    seed: int,
    tick: Callable[[int, int], None] | None = None,
) -> Floats:
    """The share of runs that have been below the threshold, or empty, by each year from 0. No path is kept.

    n(t + 1) = A n(t), for the matrix of the year's state. `matrices` is [state, row, column] and `start` is [stage].
    The threshold is of all stages together, in the unit of `start`. Returns [horizon + 1].
    """
    rng, (kinds, stages, _) = np.random.default_rng(seed), matrices.shape
    # Side by side, so that one product steps every run whatever its state. The extra row gives the total.
    joined = np.concatenate(matrices, axis=1)
    joined = np.vstack([joined, joined.sum(axis=0)])
    # Chances out of 2³², since the generator's raw bits cost half as much as its fractions.
    limits = 2.0**32 * np.cumsum(environment.transition, axis=1)[:, :-1].T
    first = np.minimum(2.0**32 * np.cumsum(environment.shares)[:-1, None], 2**32 - 1).astype(np.uint32)
    can_overflow = horizon * math.log(max(joined[-1].max(), 1)) + math.log(start.sum()) > math.log(MOST_ABUNDANCE)
    floor, standing = max(threshold, np.finfo(float).tiny), np.zeros(horizon + 1)
    for done in range(0, runs, BATCH):
        if tick:
            tick(done, runs)
        count = min(BATCH, runs - done)
        fish, sorted_fish = np.tile(np.append(start, 0)[:, None], count), np.empty((kinds, stages, count))
        above, met = np.ones(count, bool), np.empty((kinds, count))
        edges: np.ndarray = first
        standing[0] += count
        for year in range(1, horizon + 1):
            random_bits = rng.bit_generator.random_raw((count + 1) // 2).view(np.uint32)[:count]
            past = random_bits >= edges
            # 1 for the state that each run meets: the last whose edge it is past.
            met[0], met[1:] = 1, past
            met[:-1] -= past
            np.multiply(met[:, None], fish[:-1], out=sorted_fish)
            np.matmul(joined, sorted_fish.reshape(-1, count), out=fish)
            above &= fish[-1] >= floor
            standing[year] += np.count_nonzero(above)
            if can_overflow:
                np.minimum(fish, MOST_ABUNDANCE, out=fish)
            if not environment.is_independent:
                edges = limits @ met
    return 1 - standing / runs
