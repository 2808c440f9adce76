"""Summaries of risk from simulated paths, given as [run, year] with the present as year 0.

"Below" is strictly below, except that a run with no fish is below every threshold. The present is never tested: risk
is about the years to come. Extinct runs stay in every summary, as zeros.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from core.methods.arrays import Floats


@dataclass(frozen=True, eq=False)
class Risk:
    """Chances from 0 to 1, within the horizon and at its end."""

    any_time: Floats  # RAMAS's interval risk
    at_end: Floats  # its terminal risk


@dataclass(frozen=True, eq=False)
class PassageTime:
    """When runs first fall below a threshold."""

    by_year: Floats  # [year]: the share of runs that have fallen so far

    @property
    def median(self) -> int | None:
        """Years until half of all runs have fallen, or None if that is beyond the horizon."""
        reached = np.flatnonzero(self.by_year >= 0.5)
        return int(reached[0]) if len(reached) else None


def risk_by_year(paths: Floats, threshold: float) -> Risk:
    """For each year, the risk of having been below the threshold so far, and of being below it in that year."""
    below = np.zeros(paths.shape, bool)
    below[:, 1:] = _below(_future(paths), threshold)
    return Risk(np.logical_or.accumulate(below, axis=1).mean(axis=0), below.mean(axis=0))


def risk_by_threshold(paths: Floats, thresholds: ArrayLike) -> Risk:
    """For each threshold, the risk within the horizon and at its end."""
    future, levels = _future(paths), np.asarray(thresholds, float)[..., None]
    return Risk(_below(future.min(axis=1), levels).mean(axis=-1), _below(future[:, -1], levels).mean(axis=-1))


def risk_by_decline(paths: Floats, percents: ArrayLike) -> Risk:
    """For each percentage, the risk of losing at least that much of the run's own present abundance."""
    future = _future(paths)
    left = np.divide(future, paths[:, :1], out=np.zeros(future.shape), where=paths[:, :1] > 0)
    # The margin lets 70 fish of 100 count as a loss of 30%, whichever way the division rounds.
    levels = (1 - np.asarray(percents, float)[..., None] / 100) * (1 + 1e-12)
    return Risk((left.min(axis=1) <= levels).mean(axis=-1), (left[:, -1] <= levels).mean(axis=-1))


def time_to_quasi_extinction(paths: Floats, threshold: float) -> PassageTime:
    """When the runs first fall below the threshold, which is in the unit of the paths."""
    return PassageTime(risk_by_year(paths, threshold).any_time)


def expected_minimum(paths: Floats) -> float:
    """The mean over runs of each run's lowest abundance in the years to come."""
    return float(_future(paths).min(axis=1).mean())


def _future(paths: Floats) -> Floats:
    if paths.ndim != 2 or not len(paths) or paths.shape[1] < 2 or not (paths >= 0).all():
        raise ValueError("paths must be [run, year], with a year after the present, and not negative or missing")
    return paths[:, 1:]


def _below(values: Floats, threshold: float | Floats) -> NDArray[np.bool_]:
    return (values < threshold) | (values == 0)
