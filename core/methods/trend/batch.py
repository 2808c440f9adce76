"""Fits the trend to many series, as one job that can be sent to another process."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from core.methods.arrays import Floats, Integers
from core.methods.series import SeriesCounts
from core.methods.state_space import Band, NotEstimable
from core.methods.state_space.counts import LEAST_FISH, LEAST_YEARS
from core.methods.state_space.index import yearly_indices
from core.methods.trend.random_walk import Rate, fit_trends

# Fish first seen after so many surveys, in which their later density would have given so many, may have gone unlisted.
UNLISTED_SURVEYS, UNLISTED_FISH, UNLISTED_SIGHTINGS = 2, 20, 10


@dataclass(frozen=True, eq=False)
class SeriesTrend:
    """Arrays are by surveyed year, in the measure's own unit."""

    years: Integers
    observed: Floats  # allowing for which sites were swum, where there is a fit
    transects: Integers
    sightings: int  # the transects on which there were any
    why_not: NotEstimable | None = None
    rates: tuple[Rate, ...] = ()  # long-run, realised, recent and level
    fitted: Band | None = None
    late_first_record: int | None = None


def fit_series(counts: SeriesCounts, tick: Callable[[float], None]) -> list[SeriesTrend]:
    """Each series' yearly index and trend, in the series' own unit. One with too little has its plain means alone.

    `tick` hears the share that is done, and may raise to cancel.
    """
    fish, area_ha = counts.dense()
    years = np.arange(counts.year.min(), counts.year.max() + 1)
    in_year = (counts.year[:, None] == years).astype(float)
    yearly_fish, yearly_area, sightings, transects = (each @ in_year for each in (fish, area_ha, fish > 0, area_ha > 0))
    shortfalls = [_shortfall(*each) for each in zip(yearly_fish, yearly_area, strict=True)]
    able = [n for n, why in enumerate(shortfalls) if why is None]
    fits = {}
    if able:
        indices = yearly_indices(counts.year, counts.site, fish[able], area_ha[able])
        tick(0.3)
        fits = dict(zip(able, zip(indices, fit_trends(indices), strict=True), strict=True))
    found = []
    for n, unit in enumerate(counts.unit):
        swum = np.flatnonzero(yearly_area[n])
        effort = transects[n, swum].astype(int), int(sightings[n].sum())
        if n not in fits:
            observed = unit * yearly_fish[n, swum] / yearly_area[n, swum]
            found.append(SeriesTrend(years[swum], observed, *effort, shortfalls[n]))
            continue
        index, trend = fits[n]
        first = _late_first_record(index.fish[swum], index.exposure_ha[swum], sightings[n, swum], transects[n, swum])
        found.append(
            SeriesTrend(
                years[swum],
                unit * index.density_per_ha,
                *effort,
                rates=(trend.long_run, trend.realised, trend.recent, trend.level),
                fitted=Band(*(unit * edge[swum] for edge in vars(trend.density).values())),
                late_first_record=None if first is None else int(years[swum][first]),
            )
        )
    return found


def _shortfall(fish: Floats, area: Floats) -> NotEstimable | None:
    if np.count_nonzero(area) < LEAST_YEARS:
        return NotEstimable.TOO_FEW_YEARS
    return NotEstimable.TOO_FEW_FISH if fish.sum() < LEAST_FISH else None


def _late_first_record(fish: Floats, exposure: Floats, sightings: Floats, transects: Floats) -> int | None:
    """The survey in which a species was first recorded, if its absence before then is too complete for chance."""
    first = int(np.argmax(fish > 0))
    missed_fish = exposure[:first].sum() * fish[first:].sum() / exposure[first:].sum()
    missed_sightings = transects[:first].sum() * sightings[first:].sum() / transects[first:].sum()
    late = first >= UNLISTED_SURVEYS and missed_fish >= UNLISTED_FISH and missed_sightings >= UNLISTED_SIGHTINGS
    return first if late else None
