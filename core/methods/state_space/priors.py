"""The stage model's parameters and their priors, as a map from independent standard normal numbers."""

from dataclasses import dataclass

import numpy as np

from core.methods.arrays import Floats
from core.methods.matrix.bounds import Bounds

# The median of each SD is 0.63 of its scale, and one in twenty is above 2.6 times it.
RECRUITMENT_SD_SCALE = 0.5
SURVIVAL_SD_SCALE = 0.2
OBSERVATION_SD_SCALE = 0.2
STAGE_ERROR_SD_SCALE = 0.1
LEAST_SD, MOST_SD = 0.005, 3.0
# Years that are good or bad for every stage do not average out in the total, so the counts are asked if there are any.
SHARED_CHANCE, SHARED_SD_SCALE = 0.4, 0.2

# Bounds can be wrong for a species, and divers can miss juveniles. Ruling either out would turn it into a verdict.
EXCESS_CHANCE, EXCESS_SCALE = 0.04, 0.4
HIDDEN_CHANCE, HIDDEN_SCALE = 0.2, 1.5


def to_uniform(normal: Floats) -> Floats:
    """The normal distribution function to within 0.0002, at a fraction of its cost."""
    normal = np.clip(normal, -6, 6)
    return 1 / (1 + np.exp(-normal * (1.5976 + 0.070566 * normal * normal)))


def to_sd(uniform: Floats, scale: float | Floats) -> Floats:
    """An SD from a uniform number. Its prior is flat near zero with a cubic tail, so counts can overrule the scale."""
    return np.clip(scale * uniform / np.cbrt(1 - uniform), LEAST_SD, MOST_SD)


def _zero_or_exponential(uniform: Floats, chance: float, scale: float) -> Floats:
    return scale * np.maximum(np.log(chance / (1 - uniform)), 0)


@dataclass(frozen=True, eq=False)
class Parameters:
    """Draws of the stage model's parameters. The draw is the last axis."""

    rates: Floats  # [phase, row, column, draw], within the bounds
    matrices: Floats  # the same as they act on counted fish, which in some draws breaks the bounds
    process_sd: Floats  # [stage, draw]
    shared_sd: Floats  # [draw]: good and bad years that every stage feels
    observation_sd: Floats  # [draw]: the error that all of a year's counts share
    stage_error_sd: Floats  # [draw]: a year's error in one stage, beyond what its transects show
    shifts: Floats  # [pattern, draw]: the size of each of the indices' shared errors, in SDs


@dataclass(frozen=True)
class Prior:
    """The prior of a model with so many stages, matrices, and errors that years share.

    Rates are uniform within their bounds. See docs/methods/state-space.md for the rest.
    """

    bounds: Bounds
    juvenile_stages: int
    adult_stages: int
    phases: int
    shifts: int

    @property
    def stages(self) -> int:
        return self.juvenile_stages + self.adult_stages

    @property
    def _sizes(self) -> list[int]:
        cells = len(self.bounds.constraints(self.juvenile_stages, self.adult_stages).free_cells)
        return [self.phases * cells, self.stages, self.stages, 4, self.shifts]

    @property
    def dimensions(self) -> int:
        return sum(self._sizes)

    def parameters(self, normal: Floats) -> Parameters:
        """The parameters that standard normal numbers, as [dimension, draw], stand for.

        Each number becomes a uniform one, and then that quantile of its prior. docs/methods/state-space.md lists the
        priors.
        """
        cells, process, excess, singles, _ = np.split(to_uniform(normal), np.cumsum(self._sizes[:-1]))
        hidden, shared, observation, stage_error = singles
        rates = self._rates(cells.reshape(self.phases, -1, normal.shape[1]))
        visible = np.ones(excess.shape)
        visible[: self.juvenile_stages] = np.exp(-_zero_or_exponential(hidden, HIDDEN_CHANCE, HIDDEN_SCALE))
        gain = np.exp(_zero_or_exponential(excess, EXCESS_CHANCE / self.stages, EXCESS_SCALE))
        scales = np.array([RECRUITMENT_SD_SCALE] + [SURVIVAL_SD_SCALE] * (self.stages - 1))
        return Parameters(
            rates,
            rates * ((gain * visible)[:, None] / visible),
            to_sd(process, scales[:, None]),
            _zero_or_exponential(shared, SHARED_CHANCE, SHARED_SD_SCALE),
            to_sd(observation, OBSERVATION_SD_SCALE),
            to_sd(stage_error, STAGE_ERROR_SD_SCALE),
            normal[len(normal) - self.shifts :],
        )

    def beyond_bounds(self, matrices: Floats) -> Floats:
        """1 for each draw that breaks a bound, else 0."""
        caps = self.bounds.constraints(self.juvenile_stages, self.adult_stages).caps
        over = np.array([sum(matrices[:, row, column] for row, column in cap.cells) - cap.maximum for cap in caps])
        return (over.max(axis=(0, 1)) > 1e-9).astype(float)

    def _rates(self, uniform: Floats) -> Floats:
        """Matrices whose cells are uniform within every cap, by stick-breaking."""
        rates = np.zeros((self.phases, self.stages, self.stages, uniform.shape[-1]))
        pieces = iter(uniform.swapaxes(0, 1))
        for cap in self.bounds.constraints(self.juvenile_stages, self.adult_stages).caps:
            left = np.full(rates[:, 0, 0].shape, float(cap.maximum))
            for taken, (row, column) in enumerate(cap.cells):
                rates[:, row, column] = left * (1 - (1 - next(pieces)) ** (1 / (len(cap.cells) - taken)))
                left -= rates[:, row, column]
        return rates
