"""Scores forecasts against later surveys, and makes the rival that any forecast must beat: no change.

Both work on log(density + half a fish), which keeps a survey without fish on the scale.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from core.methods.arrays import Floats
from core.methods.state_space import Band
from core.methods.state_space.counts import M2_PER_HA

MISS_PENALTY = 2 / 0.05


@dataclass(frozen=True)
class Scores:
    """How well forecasts did, as means over them."""

    forecasts: int
    log_error: float  # of the median, without its sign
    coverage: float  # of the 95% band
    interval_score: float  # the band's width, plus 40 times any miss: lower is better


def half_fish_per_ha(yearly_area_m2: ArrayLike) -> float:
    """The density of half a fish in a typical year's whole survey."""
    return 0.5 * M2_PER_HA / float(np.median(np.asarray(yearly_area_m2, float)))


def no_change(past_per_ha: ArrayLike, half_fish: float, years: int = 1) -> Band:
    """The geometric mean of two or more past surveys with its t prediction interval, repeated for `years`.

    On the log scale that is mean ± t s √(1 + 1/n). Densities are per hectare. The lower limit can be under zero, by
    less than `half_fish`: score it as it is, and cut it off to show it.
    """
    past = np.log(np.asarray(past_per_ha, float) + half_fish)
    if past.ndim != 1 or len(past) < 2:
        raise ValueError("no change needs two or more past surveys")
    half = special.stdtrit(len(past) - 1, 0.975) * past.std(ddof=1) * np.sqrt(1 + 1 / len(past))
    return Band(*(np.full(years, np.exp(past.mean() + side * half) - half_fish) for side in (-1, 0, 1)))


def score(forecast: Band, seen_per_ha: ArrayLike, half_fish: float | Floats) -> Scores:
    """Scores a forecast that has an entry for each later survey, or one for them all. Densities are per hectare.

    The interval score is the band's width plus 2/α times any miss, with α = 0.05 (Gneiting and Raftery 2007).
    """
    low, median, high, seen = np.broadcast_arrays(
        *(
            np.log(np.maximum(np.asarray(each, float) + half_fish, 1e-300))
            for each in (forecast.low, forecast.median, forecast.high, seen_per_ha)
        )
    )
    if not seen.size:
        raise ValueError("there is no later survey to score")
    miss = np.maximum(low - seen, 0) + np.maximum(seen - high, 0)
    return Scores(
        forecasts=seen.size,
        log_error=float(np.abs(median - seen).mean()),
        coverage=float((miss == 0).mean()),
        interval_score=float((high - low + MISS_PENALTY * miss).mean()),
    )
