"""Fits a batch of series, and reads off each one's effect among some of the sites."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from core.analyses.counts.protection.layout import Sample
from core.analyses.counts.protection.result import Effect, Side
from core.assessment.history.trends import Ratio
from core.base.messages import Message, msg
from core.methods.arrays import Floats
from core.methods.protection.contrast import Contrast, contrast
from core.methods.protection.sites import Mask, SiteModel, divided
from core.surveys.census import Census, FishGroup, Measure

DOUBLING = math.log(2)
LEAST_VISITS, LEAST_FOR_LENGTHS = 4, 10  # on which the fish were seen
MOST_YEARS = 30  # of further surveys, that are worth naming
MOST_LOG_RATIO = 20


class UsualVariance(NamedTuple):
    """Between sites and beyond counting, on the log scale. Few sites lean on it; many tell their own."""

    change: float
    level: float

    @property
    def slope(self) -> float:
        return self.change / 50


ONE_SPECIES, SUMMED = UsualVariance(0.07, 1.0), UsualVariance(0.07, 0.25)
NOT_COUNTS = {"richness": UsualVariance(0.01, 0.04), "mean_length": UsualVariance(0.005, 0.015)}


class Fit:
    """Several groups of fish, by one measure, at the sites of a sample. `census` holds the sample's transects."""

    def __init__(self, census: Census, sample: Sample, measure: Measure, groups: Sequence[FishGroup]) -> None:
        counts = replace(census.series(measure, groups), site=sample.site)
        habitat = np.unique(census.transects["habitat"], return_inverse=True)[1]
        self._model = model = SiteModel(counts, sample.sites, habitat)
        self._sites, self._unit, self._years = sample.sites, counts.unit, np.unique(counts.year)
        self._has_before = sample.design == "before-after"
        self._usual = NOT_COUNTS.get(measure, SUMMED if len(groups[0].species) > 1 else ONE_SPECIES)
        self._least_visits = (
            LEAST_FOR_LENGTHS if measure == "mean_length" and len(groups[0].species) == 1 else LEAST_VISITS
        )
        self._figures = model.changes() if self._has_before else model.levels()
        self._slopes = model.slopes(after=True), model.slopes(after=False)

    def effects(self, among: Mask, years: Sequence[int], names: Sequence[tuple[str | None, str]]) -> Iterator[Effect]:
        """The effect of each series that was seen at these sites. `names` gives each one's species and measure."""
        model, sites, usual = self._model, self._sites, self._usual
        found = contrast(self._figures, sites, usual.change if self._has_before else usual.level, among)
        ratios = _ratios(found, described=True)
        widening, drift = (_ratios(contrast(each, sites, usual.slope, among)) for each in self._slopes)
        closures, at = sites.since[among & sites.protected], np.searchsorted(self._years, years)
        periods = (
            self._years[at] < closures.min(),
            self._years[at] >= (closures.max() if self._has_before else closures.min()),
        )
        yearly = [
            model.yearly(found.compared & side)[:, at] * self._unit[:, None]
            for side in (sites.protected, ~sites.protected)
        ]
        means = [[_mean(each[:, period]) for period in periods] for each in yearly]
        surveys = int(np.count_nonzero(self._years[at] >= closures.min()))
        detectable, more_sites, more_years = (
            found.detectable,
            found.more_sites(DOUBLING),
            found.more_years(DOUBLING, surveys),
        )
        visits, counted = model.visits_with_fish(among), model.area[..., among].sum(axis=(1, 2)) > 0
        for n, (species, measure) in enumerate(names):
            if species is not None and not visits[n] and measure != "adults":
                continue
            inside, outside = (
                Side(
                    sites=count[n],
                    before=_short(before[n]),
                    after=_short(after[n]),
                    yearly=list(map(_short, each[n].tolist())),
                )
                for count, (before, after), each in zip(
                    (found.protected_sites, found.fished_sites), means, yearly, strict=True
                )
            )
            effect = Effect(species=species, measure=measure, inside=inside, outside=outside)
            if why_not := _why_not(counted[n], visits[n], self._least_visits, ratios[n]):
                yield effect.model_copy(update={"why_not": why_not})
                continue
            figures = {
                "ratio": ratios[n],
                "widening": widening[n],
                "drift": drift[n],
                "detectable": _short(np.exp(min(detectable[n], MOST_LOG_RATIO))),
                "more_sites": None if np.isnan(more_sites[n]) else int(more_sites[n]),
                "more_years": int(more_years[n]) if more_years[n] <= MOST_YEARS else None,
            }
            yield effect.model_copy(update=figures)


def _why_not(counted: bool, visits: int, least: int, ratio: Ratio) -> Message | None:
    if not counted:
        return msg("too few fish have lengths")
    if visits < least and not (visits > 1 and ratio.value and not ratio.interval):
        return msg("seen too seldom")
    return None if ratio.value else msg("not seen at both kinds of site in the years needed")


def _ratios(found: Contrast, described: bool = False) -> list[Ratio]:
    """`described` keeps the value of a contrast that has no replication, and so no interval."""
    logs = found.estimate + np.outer((0, -1, 1), np.nan_to_num(found.half_width))
    ratios, values = [], np.exp(np.clip(logs, -MOST_LOG_RATIO, MOST_LOG_RATIO)).T.tolist()
    for (value, low, high), chance in zip(values, found.chance_lower.tolist(), strict=True):
        if not math.isnan(chance):
            ratios.append(Ratio(value=value, interval=(low, high), decline_probability=chance))
        else:
            ratios.append(Ratio(value=value if described and not math.isnan(value) else None))
    return ratios


def _mean(values: Floats) -> Floats:
    return divided(np.nansum(values, axis=1), np.isfinite(values).sum(axis=1), np.nan)


def _short(value: float) -> float | None:
    return None if math.isnan(value) else float(f"{value:.4g}")
