"""Sequential Monte Carlo from a standard normal prior to the posterior, by tempering the likelihood.

The draws are kept in groups that never exchange members, so that the groups can be compared like separate chains.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from core.methods.arrays import Floats, Integers

GROUPS = 8
KEPT_SHARE = 0.6  # of the effective number of draws, at each rise in temperature
TARGET_ACCEPTANCE = 0.3
MOST_R_HAT = 1.05


@dataclass(frozen=True)
class Convergence:
    """How well the groups of draws agree."""

    r_hat: float  # 1 when the groups agree
    effective_draws: float

    @property
    def converged(self) -> bool:
        return self.r_hat <= MOST_R_HAT


def convergence(values: Floats) -> Convergence:
    """How well the groups agree on the ranks of a quantity, given as [draw].

    R̂ = √(1 + B / W), for the variance B of the groups' mean ranks and the mean variance W within them.
    """
    ranks = np.searchsorted(np.sort(values), values).reshape(GROUPS, -1)
    between, within = ranks.mean(axis=1).var(ddof=1), ranks.var(axis=1, ddof=1).mean()
    effective = GROUPS * (within + between) / max(between, 1e-9)
    return Convergence(float(np.sqrt(1 + between / max(within, 1e-9))), float(min(effective, len(values))))


class Sampler:
    """Draws as `points` [dimension, draw], which start as the prior. `log_likelihood` maps them to [draw]."""

    def __init__(
        self, rng: np.random.Generator, log_likelihood: Callable[[Floats], Floats], dimensions: int, draws: int
    ) -> None:
        self._rng, self._log_likelihood = rng, log_likelihood
        self.points = rng.standard_normal((dimensions, draws // GROUPS * GROUPS))
        self.fit = log_likelihood(self.points)
        self.temperature = 0.0  # the power of the likelihood: 0 is the prior and 1 the posterior
        self._step_size = 0.7

    def temper(self, least_rise: float = 0.0) -> None:
        """Raises the temperature as far as the draws can follow, and resamples them.

        A rise r weighs each draw by likelihood^r. It is cut until the effective draws, 1 / Σ w², are KEPT_SHARE of a
        group.
        """
        fit = self.fit.reshape(GROUPS, -1)
        fit = fit - fit.max(axis=1, keepdims=True)
        rise = 1 - self.temperature
        while True:
            weights = np.exp(rise * fit)
            weights /= weights.sum(axis=1, keepdims=True)
            effective_draws = (1 / (weights**2).sum(axis=1)).mean()
            if rise <= least_rise or effective_draws >= KEPT_SHARE * fit.shape[1]:
                break
            rise *= 0.85
        self.temperature = 1.0 if rise == 1 - self.temperature else self.temperature + rise
        size = fit.shape[1]
        chosen = np.concatenate([group * size + resample(self._rng, weights[group], size) for group in range(GROUPS)])
        self.points, self.fit = self.points[:, chosen], self.fit[chosen]

    def move(self) -> None:
        """One Metropolis step for every draw, by a proposal that leaves a normal fitted to them all unchanged.

        In that normal's standard units, z′ = √(1 − s²) z + s N(0, 1): the preconditioned Crank-Nicolson proposal.
        """
        dimensions, draws = self.points.shape
        centre = self.points.mean(axis=1, keepdims=True)
        root = np.linalg.cholesky(np.atleast_2d(np.cov(self.points)) + 1e-8 * np.eye(dimensions))
        white = np.linalg.inv(root) @ (self.points - centre)
        # Steps of many lengths serve both the broad and the narrow parts of a curved ridge.
        step_size = np.minimum(self._step_size * np.exp(self._rng.uniform(-0.7, 0.7, draws)), 1)
        new_white = np.sqrt(1 - step_size**2) * white + step_size * self._rng.standard_normal(white.shape)
        proposed = centre + root @ new_white
        fit = self._log_likelihood(proposed)
        log_odds = self.temperature * (fit - self.fit)
        log_odds += 0.5 * (self.points**2 - proposed**2 + new_white**2 - white**2).sum(axis=0)
        accepted = -self._rng.standard_exponential(draws) < log_odds
        self.points, self.fit = np.where(accepted, proposed, self.points), np.where(accepted, fit, self.fit)
        self._step_size = min(self._step_size * float(np.exp(accepted.mean() - TARGET_ACCEPTANCE)), 2)


def resample(rng: np.random.Generator, weights: Floats, size: int) -> Integers:
    """Systematic resampling: each index appears its expected number of times, give or take one."""
    cumulative = np.cumsum(weights)
    return np.searchsorted(cumulative[:-1], (rng.random() + np.arange(size)) * (cumulative[-1] / size), side="right")
