"""Spawning potential and fishing rate from the lengths of the standing stock, as divers record them."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from core.methods.arrays import Floats, Integers, single
from core.methods.stock.life_history import LifeHistory, even_scores, even_shares
from core.methods.stock.steady import CELL_TIMES, SteadyStock

RATES, HIGHEST_F_OVER_M = 16, 14
DIVERS_BIAS_SD, DIVERS_ERROR_CV = 0.03, (0.05, 0.15)
SEASON_SD = (0.1, 0.35)  # years, of the date on which the young arrive: from a few months to nearly all year
STRAY_SHARE = 0.005  # of the fish, which may be in any class: slips, and other species
SURE = 0.99
SHARE_PRIOR = (0.7, 0.9)  # the beta distribution of F/Z before the lengths are seen
NEGLIGIBLE_WEIGHT = 1e-7
FISH_IN_ONE_YEAR = 100  # the most that one survey is worth, given how year classes vary


@dataclass(frozen=True, eq=False)
class Posterior:
    """Weighted pairs of a life history and a fishing rate, in order of spawning potential."""

    draws: Integers  # of the life history
    f_over_m: Floats
    spr: Floats
    male_spr: Floats | None
    weights: Floats  # adding up to one
    fitted: Floats  # [class]: the expected shares
    unfished: Floats  # [class]: the same recruits with no fishing, on the same scale

    def spread(self, values: Floats) -> tuple[float, float, float]:
        """The 2.5%, 50% and 97.5% points of values that go with the pairs."""
        order = np.argsort(values)
        reached = np.cumsum(self.weights[order]) - self.weights[order] / 2
        low, median, high = np.interp((0.025, 0.5, 0.975), reached, values[order]).tolist()
        return low, median, high

    def chance_below(self, spr: float) -> float:
        """The chance that spawning potential is under this."""
        return min(float(self.weights[self.spr < spr].sum()), 1)

    def sample(self, size: int) -> Integers:
        """Positions at evenly spaced quantiles of spawning potential, as an unweighted sample."""
        return np.searchsorted(np.cumsum(self.weights)[:-1], (np.arange(size) + 0.5) / size)


@dataclass(frozen=True, eq=False)
class LengthModel:
    """What divers would record in a steady stock, for each life history at each of a range of fishing rates.

    The first rate is no fishing. The others are evenly spaced quantiles of a Beta(½, ½) distribution of fishing's
    share of deaths, F/Z, each draw's with its own offset.
    """

    life: LifeHistory
    edges_cm: Floats  # each class's lower edge; the last class is open
    f_over_m: Floats  # [draw, rate]
    spr: Floats
    male_spr: Floats | None
    longer: Floats  # [draw, rate, edge]: the fish recorded above each edge, for each recruit

    @classmethod
    def of(cls, life: LifeHistory, edges_cm: Floats, rng: np.random.Generator, seasonal: bool = False) -> Self:
        """The model for classes with these lower edges.

        With `seasonal`, K is a true yearly rate, and the young may arrive in any one season.
        """
        draws = len(life)
        stock = SteadyStock(life)
        f_over_m = _fishing_rates(even_shares(rng, draws))
        fish = stock.numbers(f_over_m)
        spr = stock.share_left(fish, stock.spawning)
        male_spr = None if stock.male_spawning is None else stock.share_left(fish, stock.male_spawning)

        bias = DIVERS_BIAS_SD * even_scores(rng, draws)
        error_cv = np.interp(even_shares(rng, draws), (0, 1), DIVERS_ERROR_CV)
        if seasonal:
            peak = even_shares(rng, draws)
            season_sd = np.interp(even_shares(rng, draws), (0, 1), SEASON_SD)
            fish = fish * single(in_season(life.k, peak, season_sd))[:, None, None]
        recorded = _recorded_above(stock.length_cm.reshape(draws, -1), edges_cm, bias, error_cv)
        longer = fish.reshape(*f_over_m.shape, -1) @ recorded
        return cls(life, edges_cm, f_over_m, spr, male_spr, longer)

    def fit(self, counts: Floats, first: int, effective_fish: float) -> Posterior:
        """Weighs every pair of a draw and a rate by the fish counted in each class from `first` on.

        The log-likelihood is multinomial, n Σ p(c) ln q(c), where p are the counted shares, q the pair's expected ones,
        and n is `effective_fish`.
        """
        numbers, shares = self._shares(first)
        counted_shares = counts[first:] / counts[first:].sum()
        log_likelihood = (np.log(shares[:, 1:]) @ single(effective_fish * counted_shares)).astype(float)
        # The rates are spaced for Beta(½, ½) of F/Z, so this turns that into the prior.
        fished = self.f_over_m[:, 1:]
        log_prior = (SHARE_PRIOR[0] - 0.5) * np.log(fished) - (sum(SHARE_PRIOR) - 1) * np.log1p(fished)
        log_weights = log_likelihood + log_prior
        weights = np.exp(log_weights - log_weights.max())
        weights /= weights.sum()

        per_fish = weights / (self.longer[:, 1:, first] + 1e-30)
        fitted = np.einsum("nr,nrc->c", per_fish, numbers[:, 1:])
        unfished = per_fish.sum(axis=1) @ numbers[:, 0]

        draws, rates = np.nonzero(weights > NEGLIGIBLE_WEIGHT)
        order = np.argsort(self.spr[draws, rates + 1], kind="stable")
        draws, rates = draws[order], rates[order]
        kept = weights[draws, rates]
        pairs = draws, rates + 1  # the first rate is no fishing
        male_spr = None if self.male_spr is None else self.male_spr[pairs]
        return Posterior(draws, self.f_over_m[pairs], self.spr[pairs], male_spr, kept / kept.sum(), fitted, unfished)

    def has_too_many_large(self, counts: Floats, first: int, effective_fish: float) -> bool:
        """Whether, above some length, there are clearly more fish than nearly any unfished stock would have."""
        seen = np.cumsum(counts[::-1])[::-1][first + 1 :] / counts[first:].sum()
        unfished = self.longer[:, 0, first + 1 :] / (self.longer[:, 0, first, None] + 1e-30)
        most = np.minimum(np.quantile(unfished, SURE, axis=0) + 4 * STRAY_SHARE, 1)
        return bool((seen > most + 2 * np.sqrt(most * (1 - most) / effective_fish)).any())

    def _shares(self, first: int) -> tuple[Any, Any]:
        """The fish in each class from `first` on, and their shares, as [draw, rate, class]."""
        numbers = np.maximum(-np.diff(self.longer[..., first:], append=np.float32(0)), 0)
        shares = numbers / (self.longer[..., first, None] + np.float32(1e-30))
        return numbers, (1 - STRAY_SHARE) * shares + STRAY_SHARE / numbers.shape[-1]


def _fishing_rates(offsets: Floats) -> Floats:
    """F/M as [draw, rate]: none, and then RATES quantiles, each draw's shifted by its offset from 0 to 1.

    If F/Z = sin²θ, then F/M = tan²θ, and F/Z is Beta(½, ½) when θ is uniform.
    """
    quantiles = (np.arange(RATES) + offsets[:, None]) / RATES
    widest_angle = np.arctan(np.sqrt(HIGHEST_F_OVER_M))
    fished = np.tan(widest_angle * quantiles) ** 2
    return np.column_stack([np.zeros(len(offsets)), fished])


def _recorded_above(length_cm: Floats, edges_cm: Floats, bias: Floats, error_cv: Floats) -> Any:
    """The chance that a diver writes down a fish as longer than each edge, as [draw, fish, edge].

    The error is logistic in log length, whose tails are a little heavier than the normal's.
    """
    # A logistic distribution of SD σ has the scale σ √3 / π, and its distribution function is ½ + ½ tanh(x / 2 scale).
    width = 2 * error_cv[:, None] * np.sqrt(3) / np.pi
    judged = single((np.log(length_cm) + bias[:, None]) / width)
    edges = single(np.log(edges_cm) / width)
    return 0.5 + 0.5 * np.tanh(judged[..., None] - edges[:, None])


def in_season(k: Floats, peak: Floats, season_sd: Floats) -> Floats:
    """[draw, cell]: the fish at a yearly census, as a multiple of those there would be if the young came all year.

    The census finds fish that are `peak` of a year past a whole age, give or take `season_sd`. This is the Fourier
    series of that wrapped normal distribution, averaged over each cell's ages.
    """
    age = np.append(0, np.cumsum(CELL_TIMES)) / k[:, None]  # at each cell's edges, in years
    frequency = 2 * np.pi * np.arange(1, 5)[:, None, None]
    amplitude = 2 * np.exp(-((frequency * season_sd[:, None]) ** 2) / 2)
    excess_so_far = np.sum(amplitude * np.sin(frequency * (age - peak[:, None])) / frequency, axis=0)
    return np.asarray(np.maximum(1 + np.diff(excess_so_far) / np.diff(age), 0))


def effective_fish(counts: Floats, lengths_cm: Floats, years: Integers, *clusters: Integers) -> float:
    """How many independent fish would pin the mean length down as well as these do. `counts` is [transect, class].

    Fish of one transect, site or year are alike, so the least of those groupings' figures is taken. A few year
    classes make up the whole stock, so however many fish are counted, only more years can raise it far.
    """
    total, in_class, has_fish = counts.sum(), counts.sum(axis=0), counts.any(axis=1)
    deviations = lengths_cm - in_class @ lengths_cm / total
    variance = in_class @ deviations**2 / total
    worth = [total]
    for cluster in (np.arange(len(counts)), years, *clusters):
        groups = len(np.unique(cluster[has_fish]))
        sums = np.bincount(cluster - cluster.min(), counts @ deviations)
        if groups > 2 and sums.any():
            # The variance of a ratio's mean in a cluster sample.
            variance_of_mean = groups / (groups - 1) * (sums @ sums) / total**2
            worth.append(variance / variance_of_mean)
    most = FISH_IN_ONE_YEAR * np.sqrt(len(np.unique(years[has_fish])))
    return float(1 / (1 / min(worth) + 1 / most))
