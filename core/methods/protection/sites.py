"""Turns each site's counts into one figure: its change, its level or its slope."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from core.methods.arrays import Floats, Integers
from core.methods.series import SeriesCounts

Mask = NDArray[np.bool_]
FITTING_STEPS = 8
SCHOOL_SDS = 2  # a visit counts for at most this many SDs above what its site and year lead one to expect
HALF_FISH = 0.5
LEAST_SWUM = 0.2  # of the sites swum in the fullest year
HABITAT_FISH = 5  # a habitat counts as usual until about so many fish say otherwise


@dataclass(frozen=True, eq=False)
class SiteDesign:
    """Arrays are by site."""

    protected: Mask
    since: Floats  # the first year of protection; minus infinity where none is known
    stratum: Integers  # the sites that are compared with each other: a pair, or a population
    place: Integers | None = None  # sites that lie together, where one side of a stratum has several such groups


@dataclass(frozen=True, eq=False)
class SiteFigures:
    """Arrays are [series, site]."""

    value: Floats
    variance: Floats  # from the counting alone
    known: Mask
    shrinking: Floats  # the part of `variance` that more years of surveys would shrink


class SiteModel:
    """Counts as site × period × the stratum's year, with overdispersion, and with schools cut down to size.

    A visit's mean is m = area × the site's level before or after protection × the year's factor in its stratum, and its
    variance m (1 + φ m). The levels and factors are fitted in turn, by weighted ratios. Arrays are [series, year,
    site].
    """

    def __init__(self, counts: SeriesCounts, design: SiteDesign, habitat: Integers | None = None) -> None:
        """`habitat` numbers each transect's, so that a change in which were swum is not read as a change in fish."""
        self._design, self._years = design, np.unique(counts.year)[:, None]
        shape = len(self._years), len(design.stratum)
        visit = np.ravel_multi_index((np.searchsorted(self._years[:, 0], counts.year), counts.site), shape)
        fish, area = counts.dense()
        if habitat is not None and habitat.any():
            area = area * _habitat_factors(fish, area, visit, habitat)
        self.fish, self.area = (_summed(each, visit, shape[0] * shape[1]).reshape(-1, *shape) for each in (fish, area))
        self._strata = (design.stratum[:, None] == np.unique(design.stratum)).astype(float)
        self._same = self._strata @ self._strata.T  # [site, site]: whether they are of one stratum
        # A fished site's periods part where the first of its stratum's sites was closed.
        closures = np.where(design.protected & (self._same > 0), design.since, np.inf).min(axis=1)
        self._after = self._years >= np.where(design.protected, design.since, closures)
        self._fit()

    def changes(self) -> SiteFigures:
        """Each site's log change from before to after. A fished site's is averaged over its stratum's closures.

        It is ln(late / early) of fish over exposure, with each period's variance its noise plus 1 / its expected fish.
        The figures are [series, site]. See docs/methods/protection.md.
        """
        design = self._design
        change_sum, variance_sum, shrinking_sum, weights = np.zeros((4, len(self.fish), len(design.stratum)))
        for year in np.unique(design.since[design.protected]):
            closed = design.protected & (design.since == year)
            early_fish, early_exposure, early_noise = self._period(self._years < year)
            late_fish, late_exposure, late_noise = self._period(self._years >= year)
            fish = early_fish + late_fish
            known = (early_exposure > 0) & (late_exposure > 0) & (fish > 0)
            # One more fish, shared as the effort was, keeps an empty period on the log scale.
            late_share = divided(late_exposure, early_exposure + late_exposure)
            early = divided(early_fish + 1 - late_share, early_exposure, 1)
            late = divided(late_fish + late_share, late_exposure, 1)
            early_variance = early_noise + 1 / (fish * (1 - late_share) + HALF_FISH)
            late_variance = late_noise + 1 / (fish * late_share + HALF_FISH)
            # A fished site weighs as many protected ones of its stratum as were closed in this year.
            weight = known * np.where(design.protected, closed, (known * closed) @ self._same)
            change_sum += weight * np.log(late / early)
            variance_sum += weight * (early_variance + late_variance)
            shrinking_sum += weight * late_variance
            weights += weight
        return SiteFigures(
            value=divided(change_sum, weights),
            variance=divided(variance_sum, weights, 1),
            known=weights > 0,
            shrinking=divided(shrinking_sum, weights),
        )

    def levels(self) -> SiteFigures:
        """Each site's log density since protection began, against the years' common level.

        It is ln(fish / exposure + a floor), whose variance is the noise plus 1 / the fish expected. Both are [series,
        site].
        """
        fish, exposure, noise = self._period(self._after)
        stratum_fish, swum = fish @ self._same, (exposure > 0) @ self._same
        density = divided(stratum_fish, exposure @ self._same)
        # Half a fish at the stratum's mean effort, so that an empty site's figure does not depend on its own.
        floor = divided(HALF_FISH * swum, exposure @ self._same, 1)
        variance = noise + 1 / (density * exposure + HALF_FISH)
        return SiteFigures(
            np.log(divided(fish, exposure) + floor), variance, (exposure > 0) & (stratum_fish > 0), variance
        )

    def slopes(self, after: bool) -> SiteFigures:
        """Each site's yearly log change against the common level, within one period of at least three surveys.

        It is one scoring step of a log-linear trend from none: Σ w (y − μ) t / Σ w μ t², for counts y, their expected
        values μ and centred years t. The variance is 1 / the denominator. Both are [series, site].
        """
        period = self._after == after
        information = period * self._weight * self._mean
        time = self._years - divided((information * self._years).sum(axis=1), information.sum(axis=1))[:, None]
        precision = (information * time**2).sum(axis=1)
        slope = divided((period * self._weight * (self._capped - self._mean) * time).sum(axis=1), precision)
        known = ((period * self.area > 0).sum(axis=1) >= 3) & (period * self.fish).any(axis=1)
        return SiteFigures(slope, divided(np.ones(slope.shape), precision, 1), known, np.zeros(slope.shape))

    def yearly(self, among: Mask) -> Floats:
        """Fish for each unit of area as [series, year], as if all these sites had been swum.

        `among` is [series, site]. NaN in a year when too few were swum to stand for the rest.
        """
        some = among.any(axis=0)
        fish, area = (each[..., some] * among[:, None, some] for each in (self.fish, self.area))
        swum, year = area.any(axis=1), np.ones(fish.shape[:2])
        prior = HALF_FISH / np.maximum(divided(fish.sum(axis=(1, 2)), area.sum(axis=(1, 2))), 1e-12)[:, None]
        for _ in range(3 * FITTING_STEPS):
            site = (fish.sum(axis=1) + HALF_FISH) / (np.einsum("nys,ny->ns", area, year) + prior)
            year = divided(fish.sum(axis=2), np.einsum("nys,ns->ny", area, site))
        usual = divided((site * swum).sum(axis=1), swum.sum(axis=1))
        sites = (area > 0).sum(axis=2)
        return np.where(sites > LEAST_SWUM * sites.max(axis=1, keepdims=True), year * usual[:, None], np.nan)

    def visits_with_fish(self, among: Mask) -> Integers:
        """For each series, the visits to these sites on which any was seen."""
        return (self.fish[..., among] > 0).sum(axis=(1, 2))

    def _fit(self) -> None:
        fish, area, after = self.fish, self.area, self._after

        def over_period(values: Floats) -> Floats:
            """Each visit's sum over the years of its own period at its site."""
            late, early = ((values * period).sum(axis=1, keepdims=True) for period in (after, ~after))
            return np.where(after, late, early)

        # Where a species never is, its zeros say nothing of how it varies.
        told = (area > 0) & (over_period(fish) > 0)
        levels = sum((told & period).any(axis=1).sum(axis=1) for period in (~after, after))
        surveys = told @ self._strata > 0
        year_factors = surveys.sum(axis=(1, 2)) - 2 * surveys.any(axis=1).sum(axis=1)
        freedom = np.maximum(told.sum(axis=(1, 2)) - levels - year_factors, 1)

        year, capped = np.ones(fish.shape), fish
        mean = area * divided(fish.sum(axis=(1, 2)), area.sum(axis=(1, 2)))[:, None, None]
        dispersion = np.full((len(fish), 1, 1), 0.5)
        for _ in range(FITTING_STEPS):
            weight = 1 / (1 + dispersion * mean)
            seen, exposure = weight * capped, weight * area
            late_level, early_level = (
                divided((seen * period).sum(axis=1) + 0.05, (exposure * year * period).sum(axis=1))[:, None]
                for period in (after, ~after)
            )
            level = np.where(after, late_level, early_level)
            usual_year = year.mean(axis=1, keepdims=True) @ self._first
            expected = (exposure * level) @ self._strata + HALF_FISH / usual_year
            year = ((seen @ self._strata + HALF_FISH) / expected) @ self._strata.T
            mean = area * year * level
            dispersion = _matching_dispersion(told * divided((fish - mean) ** 2, mean), mean, freedom, dispersion)
            capped = np.minimum(fish, mean + SCHOOL_SDS * np.sqrt(mean * (1 + dispersion * mean)))
        self._mean, self._capped = mean, capped
        self._exposure, self._dispersion = area * year, dispersion[:, 0]
        self._weight = 1 / (1 + dispersion * mean)

    @property
    def _first(self) -> Floats:
        """[site, stratum]: picks each stratum's first site."""
        return self._strata * (self._strata.cumsum(axis=0) == 1)

    def _period(self, years: Mask) -> tuple[Floats, Floats, Floats]:
        """Each site's weighted fish and exposure in these years, and the variance from overdispersion."""
        weight = self._weight * years
        exposure = (weight * self._exposure).sum(axis=1)
        scale = divided(exposure, (weight**2 * self._exposure).sum(axis=1))
        noise = self._dispersion * divided(((weight * self._exposure) ** 2).sum(axis=1), exposure**2)
        return (weight * self._capped).sum(axis=1) * scale, exposure * scale, noise


def _matching_dispersion(pearson: Floats, mean: Floats, freedom: Integers, dispersion: Floats) -> Floats:
    """Two Newton steps towards the φ at which Σ pearson / (1 + φ mean) equals its degrees of freedom."""
    for _ in range(2):
        terms = pearson / (1 + dispersion * mean)
        statistic = terms.sum(axis=(1, 2))
        slope = (terms * mean / (1 + dispersion * mean)).sum(axis=(1, 2))
        step = divided((statistic / freedom - 1) * statistic, slope)
        dispersion = np.clip(dispersion + step[:, None, None], 1e-4, 20)
    return dispersion


def _summed(values: Floats, group: Integers, groups: int) -> Floats:
    """Sums [series, transect] into [series, group]."""
    return np.array([np.bincount(group, row, groups) for row in values])


def _habitat_factors(fish: Floats, area: Floats, visit: Integers, habitat: Integers) -> Floats:
    """The density of each transect's habitat against the usual, from the visits that swam several habitats."""
    visits, habitats = int(visit.max()) + 1, int(habitat.max()) + 1
    mixed = (np.bincount(np.unique(visit * habitats + habitat) // habitats) > 1)[visit]
    fish, area, factor = fish * mixed, area * mixed, np.ones(fish.shape)
    at_visit, in_habitat = _summed(fish, visit, visits), _summed(fish, habitat, habitats)
    for _ in range(FITTING_STEPS):
        density = divided(at_visit, _summed(area * factor, visit, visits))[:, visit]
        factor = ((in_habitat + HABITAT_FISH) / (_summed(area * density, habitat, habitats) + HABITAT_FISH))[:, habitat]
    return factor


def divided(top: Floats, bottom: Floats, otherwise: float = 0) -> Floats:
    """The quotient, or `otherwise` where the divisor is not above zero."""
    return np.divide(top, bottom, out=np.full(np.broadcast(top, bottom).shape, float(otherwise)), where=bottom > 0)
