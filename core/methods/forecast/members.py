"""The models that the forecast averages, and the priors of those that follow a single density.

They are cases of one model. Log density is a level plus a deviation. The level takes a random walk with a drift that
fades; the deviation is renewed each year and dies away; the climate phase pushes one of the two.

    deviation′ = persistence × deviation + N(0, deviation_sd²)    + phase effect, if regulated
    level′     = level + drift + N(0, process_sd²)                + phase effect, if not
    drift′     = damping × drift + N(0, drift_change_sd²)
"""

from dataclasses import dataclass, fields
from enum import Enum

import numpy as np

from core.methods.arrays import Floats, Integers
from core.methods.state_space.priors import to_sd

DEVIATION_SD_SCALE, PROCESS_SD_SCALE, DRIFT_SD_SCALE, OBSERVATION_SD_SCALE = 0.4, 0.2, 0.1, 0.3
TREND_PROCESS_SD_SCALE = 0.05  # a trend with as much process noise could not be told from the random walk
MOST_PERSISTENCE = 0.95
TREND_LIFE_YEARS = (10.0, 1000.0)
PHASE_EFFECT_CHANCE, PHASE_EFFECT_SD = 0.5, 0.4

DEVIATION, LEVEL, DRIFT, PHASE_EFFECT = range(4)


class Member(Enum):
    """One of the models that the forecast averages."""

    NO_CHANGE = "no-change"
    REGULATED = "regulated"
    RANDOM_WALK = "random-walk"
    TREND = "trend"
    STAGES = "stages"


SINGLE_DENSITY = (Member.NO_CHANGE, Member.REGULATED, Member.RANDOM_WALK, Member.TREND)


@dataclass(frozen=True, eq=False)
class Draws:
    """Parameters and a state, from one member or several. The draw is the last axis."""

    regulated: Floats  # 1 where the population returns to its level, and 0 where what happens to it lasts
    persistence: Floats  # the share of a deviation that is left a year later
    damping: Floats  # the same, of the drift
    deviation_sd: Floats
    drift_change_sd: Floats  # of the drift's yearly change
    process_sd: Floats
    observation_sd: Floats
    state: Floats  # [deviation, level, drift, phase effect]

    def take(self, chosen: Integers) -> "Draws":
        """The draws at these positions."""
        return Draws(*(getattr(self, field.name)[..., chosen] for field in fields(self)))

    @staticmethod
    def join(parts: "list[Draws]") -> "Draws":
        """Several members' draws as one set."""
        return Draws(*(np.concatenate([getattr(part, field.name) for part in parts], -1) for field in fields(Draws)))

    def advance(self, state: Floats, centred_phase: float | Floats) -> Floats:
        """A state, or the rows of its covariance, a year on before any noise."""
        deviation, level, drift, effect = state
        push = centred_phase * effect
        deviation = self.persistence * deviation + self.regulated * push
        level = level + drift + (1 - self.regulated) * push
        return np.array([deviation, level, self.damping * drift, effect])


def draw_prior(rng: np.random.Generator, member: Member, draws: int, by_phase: bool) -> tuple[Draws, Floats]:
    """Draws whose state is zero, and the variance of each part of the first year's state but the level.

    The parameters are those of this module's equations, as [draw]. The variances are [part of the state, draw], each
    the stationary one: deviation_sd² / (1 − persistence²) for the deviation.
    """
    persistence, deviation, process, observation, drift, life, effect = _evenly_spread(rng, draws)
    shortest, longest = TREND_LIFE_YEARS
    damping = 1 - 1 / (shortest * (longest / shortest) ** life)
    zeros, regulated = np.zeros(draws), member in (Member.NO_CHANGE, Member.REGULATED)
    drift_sd = to_sd(drift, DRIFT_SD_SCALE) if member is Member.TREND else zeros
    process_scale = TREND_PROCESS_SD_SCALE if member is Member.TREND else PROCESS_SD_SCALE
    prior = Draws(
        regulated=np.ones(draws) if regulated else zeros,
        persistence=zeros if member is Member.NO_CHANGE else MOST_PERSISTENCE * persistence,
        damping=damping,
        drift_change_sd=drift_sd * np.sqrt(1 - damping**2),
        deviation_sd=to_sd(deviation, DEVIATION_SD_SCALE),
        process_sd=zeros if regulated else to_sd(process, process_scale),
        observation_sd=to_sd(observation, OBSERVATION_SD_SCALE),
        state=np.zeros((4, draws)),
    )
    variance = np.zeros((4, draws))
    variance[DEVIATION] = prior.deviation_sd**2 / (1 - prior.persistence**2)
    variance[DRIFT] = drift_sd**2
    if by_phase and member is not Member.NO_CHANGE:
        variance[PHASE_EFFECT] = PHASE_EFFECT_SD**2 * (effect < PHASE_EFFECT_CHANCE)
    return prior, variance


def _evenly_spread(rng: np.random.Generator, draws: int) -> Floats:
    """Seven rows of uniform numbers, with fewer gaps than random ones: a Kronecker sequence, shifted at random."""
    strides = np.sqrt([2, 3, 5, 7, 11, 13, 17])
    return (rng.random((len(strides), 1)) + np.outer(strides, np.arange(draws))) % 1
