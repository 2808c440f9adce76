"""A year's transects reduced to one count, the effort behind it and its error, allowing for which sites were swum."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from core.methods.arrays import Floats, Integers
from core.methods.state_space.counts import TransectCounts

SCORING_STEPS = 12
YEAR_PRECISION = 1 / 3**2  # only keeps a year without fish finite while sites are compared
SITE_VARIANCE_GUESS, SITE_GUESS_WEIGHT = 0.5**2, 2  # the guess counts for as much as two sites
MOST_SHIFTS, LEAST_SHIFT = 2, 0.04
MOST_VARIANCE = 100.0


@dataclass(frozen=True, eq=False)
class Index:
    """`fish` is Poisson around density × `exposure_ha` × a lognormal error of mean one. Arrays are [year]."""

    fish: Floats
    area_ha: Floats  # zero in a year without a survey
    exposure_ha: Floats  # the area, weighted by how rich its sites are
    variance: Floats  # of the log error: clumping, and sites that do not move together
    shifts: Floats  # [pattern, year]: one SD of the errors that years share because their sites differ from others'
    clumping: float  # 1 / k of the negative binomial among a visit's transects
    site_year_variance: float  # log variance of a site about its usual share, from year to year

    @property
    def surveyed(self) -> Integers:
        return np.flatnonzero(self.area_ha)

    @property
    def log_exposure(self) -> Floats:
        """What to add to a log density to get the median log count."""
        return np.log(np.where(self.area_ha > 0, self.exposure_ha, 1)) - self.variance / 2

    @property
    def density_per_ha(self) -> Floats:
        """For the surveyed years only."""
        return self.fish[self.surveyed] / self.exposure_ha[self.surveyed]

    @property
    def rough_log_density(self) -> Floats:
        """For the surveyed years only, with half a fish added to keep zero on the scale."""
        return np.log((self.fish[self.surveyed] + 0.5) / self.exposure_ha[self.surveyed])


def yearly_index(counts: TransectCounts, stages: slice) -> Index:
    """The index of these stages together."""
    fish, area_ha = counts.pooled(stages)
    return yearly_indices(counts.year, counts.site, fish[None], area_ha[None])[0]


def yearly_indices(year: Integers, site: Integers, fish: Floats, area_ha: Floats) -> list[Index]:
    """An index for each series of counts on the same transects, from their first year to their last.

    A visit's fish are negative binomial around area × exp(year effect + site effect). A year's exposure is its sites'
    areas times their effects, so that fish / exposure does not move when richer or poorer sites are swum. See
    docs/methods/trend.md.

    `year` and `site` are [transect]. `fish` and `area_ha` are [series, transect], with no area where a series was not
    counted. Densities are on the scale of the mean over all the area that the series was counted on.
    """
    site = np.unique(site, return_inverse=True)[1]
    shape = int(np.ptp(year)) + 1, int(site.max()) + 1
    cell = np.ravel_multi_index((year - year.min(), site), shape)
    order = np.argsort(cell, kind="stable")
    cells, starts, visit = np.unique(cell[order], return_index=True, return_inverse=True)
    visits = _Visits(cells, shape)
    fish, area_ha = fish[:, order], area_ha[:, order]

    def by_visit(values: Floats) -> Floats:
        return np.add.reduceat(values, starts, axis=1, dtype=float)

    seen, area = by_visit(fish), by_visit(area_ha)
    expected = area_ha * _ratio(seen, area)[:, visit]
    pearson = by_visit(_ratio((fish - expected) ** 2, expected))
    clumping = _clumping(pearson, seen, transects=by_visit(np.sign(area_ha)))
    patchiness = clumping[:, None] * _ratio(by_visit(area_ha**2), area**2)
    sites = _compare_sites(visits, seen, area, patchiness)

    seen, area, patchiness = map(visits.by_year_and_site, (seen, area, patchiness))
    exposure = area * np.exp(sites.effect[:, None])
    exposure *= (area.sum(axis=(1, 2)) / exposure.sum(axis=(1, 2)))[:, None, None]
    share = _ratio(exposure, exposure.sum(axis=2, keepdims=True))
    variance = np.log1p((share**2 * (patchiness + sites.site_year_variance[:, None, None])).sum(axis=2))
    usual_share = exposure.sum(axis=1, keepdims=True) / exposure.sum(axis=(1, 2), keepdims=True)
    # The site effects are in doubt, and that moves a year as far as its mix of sites is unusual.
    unusual_mix = (share - usual_share) * area.any(axis=2, keepdims=True)
    shifts, rest = _main_patterns(sites.covariance(unusual_mix))
    variance += rest
    fish, area_ha, exposure_ha = seen.sum(axis=2), area.sum(axis=2), exposure.sum(axis=2)
    return [
        Index(fish[n], area_ha[n], exposure_ha[n], variance[n], own[own.any(axis=1)], clumping[n], site_year)
        for n, (own, site_year) in enumerate(zip(shifts, sites.site_year_variance, strict=True))
    ]


@dataclass(frozen=True, eq=False)
class _Visits:
    """The years and sites in which any transect was swum."""

    cells: Integers  # positions in a flattened [year, site]
    shape: tuple[int, int]

    def by_year_and_site(self, values: Floats) -> Floats:
        table = np.zeros((len(values), self.shape[0] * self.shape[1]))
        table[:, self.cells] = values
        return table.reshape(-1, *self.shape)

    def summed(self, year: Floats, site: Floats) -> Floats:
        """Each visit's year effect plus its site effect."""
        return year[:, self.cells // self.shape[1]] + site[:, self.cells % self.shape[1]]


def _ratio(top: Floats, bottom: Floats) -> Floats:
    return np.divide(top, bottom, out=np.zeros(top.shape), where=bottom > 0)


def _matching_variance(
    terms: Callable[[Floats], tuple[Floats, Floats]], freedom: Floats, variance: Floats, steps: int
) -> Floats:
    """The variance at which a Pearson statistic equals its degrees of freedom, for each series.

    `terms` gives the statistic's terms at a variance, and the rate at which the log of each falls as that rises.
    """
    for _ in range(steps):
        parts, rates = terms(variance[:, None])
        statistic, slope = parts.sum(axis=1), (parts * rates).sum(axis=1)
        # Newton's method on the statistic's reciprocal, which is nearly straight.
        step = _ratio((statistic / np.maximum(freedom, 1) - 1) * statistic, slope)
        variance = np.where((freedom >= 1) & (statistic > 0), np.clip(variance + step, 0, MOST_VARIANCE), 0)
    return variance


def _clumping(pearson: Floats, seen: Floats, transects: Floats) -> Floats:
    """1 / k of the negative binomial, from how each visit's fish are split among its transects."""
    telling = (transects > 1) & (seen > 1)
    pearson, others, transects = pearson * telling, (seen - 1) * telling, np.maximum(transects, 1)

    def terms(clumping: Floats) -> tuple[Floats, Floats]:
        # Given their sum, negative binomial counts are Dirichlet-multinomial, with this much more variance.
        inflation = 1 + others * clumping / (transects + clumping)
        return pearson / inflation, others * transects / (transects + clumping) ** 2 / inflation

    return _matching_variance(terms, ((transects - 1) * telling).sum(axis=1), np.zeros(len(seen)), 10)


@dataclass(frozen=True, eq=False)
class _Sites:
    """The first axis is the series."""

    effect: Floats  # log density against the typical site
    site_year_variance: Floats  # of a site about its usual share from year to year
    precision: Floats  # of each effect if the years' densities were known
    leverage: Floats  # [year, site]: how far an effect falls as a year's log density rises
    year_covariance: Floats

    def covariance(self, contrast: Floats) -> Floats:
        """The covariance of `contrast @ effect`."""
        through_years = contrast @ self.leverage.mT
        within = (contrast / self.precision[:, None]) @ contrast.mT
        return within + through_years @ self.year_covariance @ through_years.mT


def _compare_sites(visits: _Visits, seen: Floats, area: Floats, patchiness: Floats) -> _Sites:
    """Penalised quasi-likelihood for log density = year + site, with random sites. Arrays are [series, visit]."""
    series, (years, sites) = len(seen), visits.shape
    year_fish, year_area = (visits.by_year_and_site(each).sum(axis=2) for each in (seen, area))
    overall = np.log((seen.sum(axis=1) + 0.5) / area.sum(axis=1))[:, None]
    year = np.log((year_fish + 0.5) / (year_area + 0.5 * np.exp(-overall)))
    freedom = (area > 0).sum(axis=1) - (year_area > 0).sum(axis=1)
    effect, site_variance = np.zeros((series, sites)), np.full((series, 1), SITE_VARIANCE_GUESS)
    variance, matching = np.zeros(series), np.zeros(series)
    mean = area * np.exp(visits.summed(year, effect))

    def terms(site_year_variance: Floats) -> tuple[Floats, Floats]:
        rates = mean / (1 + mean * (patchiness + site_year_variance))
        return misfit * rates, rates

    for _ in range(SCORING_STEPS):
        dispersion = 1 + mean * (patchiness + variance[:, None])
        weight, score = (visits.by_year_and_site(each / dispersion) for each in (mean, seen - mean))
        precision = weight.sum(axis=1) + 1 / site_variance
        leverage = weight / precision[:, None]
        # Sites are eliminated first, so that the system stays as small as the number of years.
        information = (weight.sum(axis=2) + YEAR_PRECISION)[:, None] * np.eye(years) - leverage @ weight.mT
        year_covariance = np.linalg.inv(information)
        site_score = score.sum(axis=1) - effect / site_variance
        year_score = score.sum(axis=2) - YEAR_PRECISION * (year - overall) - (leverage @ site_score[..., None])[..., 0]
        year_step = year_covariance @ year_score[..., None]
        year += np.clip(year_step[..., 0], -1, 1)
        effect += np.clip(site_score / precision - (year_step.mT @ leverage)[:, 0], -1, 1)

        doubt = 1 / precision + np.einsum("nys,nys->ns", leverage, year_covariance @ leverage)
        fitted_sites = (1 - doubt / site_variance).sum(axis=1)
        spread = (effect**2).sum(axis=1) + SITE_GUESS_WEIGHT * SITE_VARIANCE_GUESS
        site_variance = (spread / (fitted_sites + SITE_GUESS_WEIGHT))[:, None]
        mean = area * np.exp(visits.summed(year, effect))
        misfit = _ratio(seen - mean, mean) ** 2
        matching = _matching_variance(terms, freedom - fitted_sites, matching, 2)
        # Half steps: this variance and the site effects compete for the same misfit, and would take turns.
        variance = (variance + matching) / 2
    return _Sites(effect, variance, precision, leverage, year_covariance)


def _main_patterns(covariance: Floats) -> tuple[Floats, Floats]:
    """The few patterns that matter in each covariance between years, and the variance that they leave in each year."""
    values, vectors = np.linalg.eigh(covariance)
    smallest_first = (vectors * np.sqrt(np.maximum(values, 0))[:, None]).mT
    patterns = smallest_first[:, ::-1][:, :MOST_SHIFTS]
    patterns = patterns * (patterns.std(axis=2, keepdims=True) > LEAST_SHIFT)
    # An eigenvector's sign is the library's choice; fixing it keeps a seed's result the same everywhere.
    patterns = patterns * np.where(patterns[..., :1] < 0, -1, 1)
    return patterns, np.maximum(np.diagonal(covariance, 0, 1, 2) - (patterns**2).sum(axis=1), 0)
