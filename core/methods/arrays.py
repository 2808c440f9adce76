"""The types of the arrays that the methods take and give, and quick summaries of draws."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.integer]
States: TypeAlias = NDArray[np.intp]  # of the environment, year by year


def medians(draws: Floats) -> Floats:
    """Along the last axis. Sorting is several times quicker than `np.median` on a few thousand values."""
    ordered, n = np.sort(draws), draws.shape[-1]
    return (ordered[..., (n - 1) // 2] + ordered[..., n // 2]) / 2


def spread_points(draws: Floats) -> Floats:
    """The 2.5%, 50% and 97.5% points of each row, as `np.quantile` gives them but quicker: [point, row]."""
    ordered, last = np.sort(draws).T, draws.shape[-1] - 1
    at = last * np.array([0.025, 0.5, 0.975])
    before = at.astype(int)
    low, high = ordered[before], ordered[np.minimum(before + 1, last)]
    return np.asarray(low + (at - before)[:, None] * (high - low))


def spreads(*draws: Floats) -> list[tuple[float, float, float]]:
    """The 2.5%, 50% and 97.5% points of each set of draws."""
    return [(low, median, high) for low, median, high in spread_points(np.array(draws, float)).T.tolist()]


def single(values: Floats) -> Any:
    """The values in single precision, which is twice as fast where it is ample."""
    return values.astype(np.float32, copy=False)
