"""What the state-space estimator returns."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.methods.arrays import Floats, Integers
from core.methods.matrix.environment import Environment
from core.methods.matrix.growth_rate import lambda_s_with_noise
from core.methods.state_space.sampler import Convergence


@dataclass(frozen=True, eq=False)
class Band:
    """A median with its 95% limits."""

    low: Floats
    median: Floats
    high: Floats

    @classmethod
    def of(cls, draws: Floats, axis: int = -1) -> "Band":
        """The 2.5%, 50% and 97.5% points of the draws along an axis."""
        return cls(*np.quantile(draws, (0.025, 0.5, 0.975), axis=axis))


@dataclass(frozen=True, eq=False)
class StateSpaceFit:
    """Equally likely posterior draws, on the first axis, and summaries of them. Densities are per hectare."""

    lambda_s: Floats  # [draw]
    matrices: Floats  # [draw, phase, row, column], within the bounds; one phase if one matrix serves for all
    counted_matrices: Floats  # the same as they act on counted fish, free to break the bounds; λs comes from these
    process_sd: Floats  # [draw, stage], of log density
    shared_sd: Floats  # [draw]: the same, of good and bad years that every stage feels
    observation_sd: Floats  # [draw]: the log error that all of a year's counts share
    stage_error_sd: Floats  # [draw]: a year's log error in one stage, beyond what its transects show
    last_density: Floats  # [draw, stage]

    years: Integers  # first to last, surveyed or not
    density: Band  # [year, stage], given all the counts
    total_density: Band  # [year]
    surveyed_years: Integers
    observed: Floats  # [surveyed year, stage], allowing for which sites were swum
    predicted: Band  # [surveyed year after the first, stage]: what the survey should find, from the years before
    total_log_scores: Floats  # [surveyed year after the first]: see `one_step.leave_one_out`

    convergence: Convergence  # of λs
    prior_weight: float  # variance of log λs over its variance before any counts: near 1, the counts added nothing
    beyond_bounds: float  # the probability that the counts need rates that the bounds forbid
    intervals_by_phase: tuple[int, int]  # La Niña, El Niño: a phase with none has its matrix from the bounds alone
    seed: int

    @property
    def estimate(self) -> float:
        return float(np.median(self.lambda_s))

    @property
    def interval(self) -> tuple[float, float]:
        band = Band.of(self.lambda_s)
        return float(band.low), float(band.high)

    @property
    def decline_probability(self) -> float:
        return float((self.lambda_s < 1).mean())

    @property
    def rests_on_bounds(self) -> bool:
        return self.prior_weight > 0.5

    @property
    def contradicts_bounds(self) -> bool:
        return self.beyond_bounds > 0.5

    def lambda_s_in(self, environment: Environment) -> Floats:
        """The draws of λs in another future."""
        future = environment.transition.tobytes()
        if future not in self._lambda_s_by_future:
            matrices = np.ascontiguousarray(np.moveaxis(self.counted_matrices, 0, -1))
            process_sd = np.ascontiguousarray(self.process_sd.T)
            self._lambda_s_by_future[future] = lambda_s_with_noise(matrices, process_sd, environment, self.seed)
        return self._lambda_s_by_future[future].copy()

    @cached_property
    def _lambda_s_by_future(self) -> dict[bytes, Floats]:
        """Kept, since a slider asks again and again for the same future."""
        return {}
