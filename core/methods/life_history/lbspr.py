"""Length-based spawning potential from a catch, with growth-type groups (Hordyk et al. 2016), as in R's LBSPR.

`parameters` are [row, 3]: the logarithms of SL50 / L∞, (SL95 − SL50) / L∞ and F / M. Lengths are in any one unit.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from core.methods.arrays import Floats
from core.methods.cohort import spawning_potential, steady_numbers, time_in_classes
from core.methods.life_history.maturity import logistic, retained

GROUP_SCORES = np.linspace(-2, 2, 13)
RECRUITS = np.exp(-(GROUP_SCORES**2) / 2)
# Keeps one fish that the model cannot explain from deciding the fit.
FLOOR = 1e-6
# Of the logarithms of SL50 / L∞, (SL95 − SL50) / L∞ and F / M.
LOWEST, HIGHEST = np.log([[0.02, 0.002, 0.001], [1.0, 1.0, 50]])


@dataclass(frozen=True, eq=False)
class LengthStock:
    """A stock's life history by length. Each value is one number, or one for each row of the parameters."""

    edges: Floats  # of the length classes, from 0
    linf: Any
    m_over_k: Any
    maturity: tuple[Any, Any]  # lengths at 50% and 95%
    linf_cv: float = 0.1
    fecundity_power: float = 3
    lag: float = 0  # classes below its middle at which a class's fishing is read; R's LBSPR uses 0.5 and 1
    dome: tuple[Any, Any] | None = None  # lengths at which half and 95% of the large fish are missed
    dome_spares: bool = True  # fishers miss them too, and not only the sample

    @property
    def middles(self) -> Floats:
        return (self.edges[:-1] + self.edges[1:]) / 2

    def fishery(self, parameters: Floats) -> tuple[Floats, Floats, Floats]:
        """SL50, SL95 and F/M, each as [row]."""
        half, rise, f_over_m = np.exp(parameters).T
        return half * self.linf, (half + rise) * self.linf, f_over_m

    def catch_shares(self, parameters: Floats) -> Floats:
        """The share of the catch in each class, as [row, class]: the fish standing in it, times its selectivity."""
        half, full, _ = self.fishery(parameters)
        caught = self._standing(parameters).sum(axis=1) * logistic(self.middles, half[:, None], full[:, None])
        caught = caught * self._retained
        return caught / np.maximum(caught.sum(axis=1, keepdims=True), 1e-300)

    def spr(self, parameters: Floats) -> Floats:
        """Spawning potential as [row]. A class spawns by its mature share, times length to `fecundity_power`."""
        half, full = (np.reshape(each, (-1, 1, 1)) * self._sizes for each in self.maturity)
        eggs = logistic(self.middles, half, full) * self.middles**self.fecundity_power
        fished, unfished = (np.sum(self._standing(parameters, effort) * eggs, axis=(1, 2)) for effort in (1, 0))
        return spawning_potential(fished, unfished)

    def fit(self, counts: Floats, start: Floats, rounds: int = 60) -> tuple[Floats, Floats]:
        """Each row's parameters and misfit, by multinomial maximum likelihood with damped Fisher scoring.

        `counts` is [class] or [row, class]. The misfit is Σ n(c) ln(p(c) / q(c)), for counted shares p and expected q.
        """
        observed = counts / counts.sum(axis=-1, keepdims=True)

        def misfit(shares: Floats) -> Floats:
            return np.sum(counts * np.log((observed + FLOOR) / (shares + FLOOR)), axis=1)

        best, shares = start.copy(), self.catch_shares(start)
        least, damping = misfit(shares), np.full(len(start), 1e-3)
        for _ in range(rounds):
            slopes = np.stack([self.catch_shares(best + 1e-6 * unit) - shares for unit in np.eye(3)], 1) / 1e-6
            weighted = slopes / (shares + FLOOR)[:, None]
            information = weighted @ slopes.transpose(0, 2, 1) + damping[:, None, None] * np.eye(3)
            score = weighted @ (observed - shares)[..., None]
            step = np.linalg.solve(information, score)[..., 0]
            step /= np.abs(step).max(axis=1, keepdims=True).clip(1)  # no parameter moves by more than 1
            tried = (best + step).clip(LOWEST, HIGHEST)
            tried_shares = self.catch_shares(tried)
            gain = least - misfit(tried_shares)
            better = gain > 0
            best[better], shares[better] = tried[better], tried_shares[better]
            least = least - gain * better
            damping = np.where(better, damping / 5, damping * 10).clip(1e-9, 1e9)
            if np.all(np.abs(gain) < 1e-6):
                break
        return best, least

    def best_fit(self, counts: Floats) -> Floats:
        """The best fit from several starts: heavy fishing of large fish can mimic light fishing of small."""
        mode = self.middles[counts.argmax()] / self.linf
        starts = [[mode * share, rise, f] for share in (0.6, 1) for rise in (0.05, 0.2) for f in (0.3, 3)]
        fits, misfits = self.fit(counts, np.log(starts).clip(LOWEST, HIGHEST))
        return fits[[misfits.argmin()]]

    @property
    def _sizes(self) -> Floats:
        return (1 + self.linf_cv * GROUP_SCORES)[:, None]

    @property
    def _retained(self) -> Floats:
        """The share that is not missed for being too large, as [row, class]."""
        return (
            retained(self.middles, *(np.reshape(each, (-1, 1)) for each in self.dome)) if self.dome else np.ones((1, 1))
        )

    def _standing(self, parameters: Floats, effort: float = 1) -> Floats:
        """The fish alive per recruit, as [row, group, class]."""
        half, full, f_over_m = (each[:, None, None] for each in self.fishery(parameters))
        fished = logistic(self.middles - self.lag * np.diff(self.edges), half, full)
        if self.dome_spares:
            fished = fished * self._retained[:, None]
        z_over_k = np.reshape(self.m_over_k, (-1, 1, 1)) * (1 + effort * f_over_m * fished)
        linf = np.reshape(self.linf, (-1, 1, 1)) * self._sizes
        # One class more, for the fish that outgrow the last.
        durations = time_in_classes(np.append(self.edges, np.inf), linf)
        mortality = np.concatenate([z_over_k, z_over_k[..., -1:]], axis=-1)
        return steady_numbers(mortality, durations)[..., :-1] * RECRUITS[:, None]
