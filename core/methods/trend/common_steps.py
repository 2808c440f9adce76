"""Finds the years in which most species moved together, as they do when the divers or the method change."""

from itertools import pairwise

import numpy as np

from core.methods.arrays import Floats, Integers
from core.methods.series import SeriesCounts, is_thin

LEAST_SPECIES, LEAST_FACTOR = 8, 1.5
LEAST_SHARE = 0.75  # about four in five: among a few dozen species, one more or less should not silence a warning


def common_steps(counts: SeriesCounts) -> dict[int, float]:
    """The median factor by which the series moved, for each year in which most of them moved the same way.

    Each survey is compared with the one before, on the sites that both swam, each weighed by its lesser effort.
    """
    fish, area = counts.dense()
    per_ha = fish / np.where(area > 0, area, 1)
    years, effort = np.unique(counts.year, return_counts=True)

    def by_site(year: int, sites: Integers) -> tuple[Floats, Floats]:
        """That year's mean density and number of transects, as [series, site]."""
        rows = np.flatnonzero((counts.year == year) & np.isin(counts.site, sites))
        at_site = (counts.site[rows, None] == sites).astype(float)
        transects = (area[:, rows] > 0) @ at_site
        return per_ha[:, rows] @ at_site / np.maximum(transects, 1), transects

    steps = {}
    for before, after in pairwise(years[~is_thin(effort)].tolist()):
        shared = np.intersect1d(counts.site[counts.year == before], counts.site[counts.year == after])
        then, transects_then = by_site(before, shared)
        now, transects_now = by_site(after, shared)
        weights = np.minimum(transects_then, transects_now)
        then, now = (then * weights).sum(axis=1), (now * weights).sum(axis=1)
        seen = then + now > 0
        if seen.sum() < LEAST_SPECIES:
            continue
        then, now = then[seen], now[seen]
        floor = 0.01 * (then + now)  # keeps a zero on the log scale
        moves = np.log(now + floor) - np.log(then + floor)
        median = float(np.median(moves))
        if (moves * median > 0).mean() >= LEAST_SHARE and abs(median) > np.log(LEAST_FACTOR):
            steps[after] = float(np.exp(median))
    return steps
