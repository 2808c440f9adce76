"""The count-based trend with counting error: log density is a random walk with drift. See docs/methods/trend.md.

    x(t + 1) = x(t) + μ + N(0, process²)              x is log fish per hectare, and exp(μ) the long-run rate
    fish(t) ~ Poisson(exposure(t) × exp(x(t) + e(t)))   e has the index's own variance, plus year_error²

Given the two unknown SDs, the log expected counts are jointly normal and Laplace's method integrates them out. The SDs
are integrated over a grid, so no random numbers are drawn.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from core.methods.arrays import Floats, Integers
from core.methods.state_space import Band, NotEstimable, TransectCounts
from core.methods.state_space.index import Index, yearly_index
from core.methods.trend.covariance import WalkCovariance

DRIFT_SD, LEVEL_SD = 0.5, 5.0
TURN_SD = 0.2  # of a change of drift as the recent surveys begin, which only the recent rate allows for
SD_SCALE = 0.5  # the same for real change and for counting error, so that the counts decide between them
# The grid is even in log(SD + KNEE): fine among small SDs, without spending points on those that are as good as zero.
KNEE, MOST_SD = 0.04, 6.0
WHOLE_SPAN = np.log([KNEE, MOST_SD + KNEE])
COARSE_POINTS, FINE_POINTS, BAND_POINTS = 6, 8, 17
NEGLIGIBLE_LOG_WEIGHT = 9.0
MOST_NEWTON_STEPS, SETTLED = 40, 0.03
# Without this, the intervals of what has happened hold 93% on real series with their years shuffled.
WIDENING = 1.15
RECENT_SURVEYS, EARLY_SURVEYS, LATE_SURVEYS = 6, 5, 3


@dataclass(frozen=True, eq=False)
class Noise:
    """The posterior of the two SDs of log density, as weighted points."""

    process: Floats  # real change from one year to the next
    year_error: Floats  # a whole year read high or low, beyond what its transects show
    weights: Floats


@dataclass(frozen=True)
class Effort:
    """A typical year's survey, and how its transects differ."""

    transects: float
    sites: float
    transect_ha: float
    clumping: float
    site_year_variance: float


@dataclass(frozen=True, eq=False)
class Rate:
    """A yearly growth rate, or a ratio of two densities."""

    estimate: float
    interval: tuple[float, float]  # 95%
    decline_probability: float


@dataclass(frozen=True, eq=False)
class Trend:
    """What one series says of its true density, whether luck brought that about or not."""

    density: Band  # per hectare, in each year of the index
    noise: Noise
    long_run: Rate  # exp(drift)
    realised: Rate  # the least-squares slope of the log densities, from the first survey to the last
    recent: Rate  # the same over the last six surveys
    level: Rate  # the geometric mean density of the last surveys, over that of the first


@dataclass(frozen=True, eq=False)
class TrendFit(Rate):
    """The long-run rate of one population, and the rest of its fit. Densities are per hectare."""

    realised: Rate
    density: Band
    noise: Noise
    years: Integers  # first to last, surveyed or not
    surveyed_years: Integers
    observed: Floats  # [surveyed year], allowing for which sites were swum
    process_sd: float
    counting_sd: float  # of a typical year's log count: the year's error and its transects' together
    effort: Effort


def fit_trend(counts: TransectCounts) -> TrendFit | NotEstimable:
    """The trend of all the stages together. Climate phases play no part.

    The model is this module's, fitted to the yearly index of the counts. Densities are fish per hectare, by year.
    """
    if shortfall := counts.shortfall():
        return shortfall
    index = yearly_index(counts, slice(None))
    (trend,) = fit_trends([index])
    noise, sampling = trend.noise, np.median((index.variance + 1 / (index.fish + 1))[index.surveyed])
    return TrendFit(
        **vars(trend.long_run),
        realised=trend.realised,
        density=trend.density,
        noise=noise,
        years=counts.years,
        surveyed_years=counts.years[index.surveyed],
        observed=index.density_per_ha,
        process_sd=float(noise.weights @ noise.process),
        counting_sd=float(noise.weights @ np.sqrt(noise.year_error**2 + sampling)),
        effort=_effort(counts, index),
    )


def fit_trends(indices: Sequence[Index]) -> list[Trend]:
    """Fits series of the same years in one pass. Each needs three surveys; none affects another's fit.

    The two SDs are integrated over a coarse grid, and then over a fine one around where each series' posterior lies.
    """
    series = _Series.of(indices)
    coarse_grid = noise_grid(WHOLE_SPAN, WHOLE_SPAN, COARSE_POINTS)
    coarse = _posterior(series, [coarse_grid] * len(indices), series.start)
    fine_grids = [_grid_around(noise) for noise in coarse.noises()]
    fine = _posterior(series, fine_grids, coarse.average(coarse.mode))
    rates = _rates(series, fine, indices)
    bands = _density_bands(series, fine)
    return [Trend(Band(*bands[..., n]), noise, *rates[n]) for n, noise in enumerate(fine.noises())]


def early_and_late(surveys: int) -> tuple[int, int]:
    """How many of the first and of the last surveys the level compares."""
    third = max(round(surveys / 3), 1)
    return (EARLY_SURVEYS, LATE_SURVEYS) if surveys >= EARLY_SURVEYS + LATE_SURVEYS else (third, third)


def noise_grid(process_span: Floats, error_span: Floats, points: int) -> Noise:
    """The prior on a square grid, `points` to a side, over two spans of log(SD + KNEE).

    It is half-Cauchy in each SD, so a cell's mass is its difference in arctan(SD / SD_SCALE).
    """
    spans = np.array([process_span, error_span])
    marks = np.exp(spans[:, :1] + np.diff(spans) * np.arange(2 * points + 1) / (2 * points)) - KNEE
    edges, (process, year_error) = marks[:, ::2], marks[:, 1::2]
    process_mass, error_mass = np.diff(np.arctan(edges / SD_SCALE))
    mass = np.outer(process_mass, error_mass).ravel()
    return Noise(np.repeat(process, points), np.tile(year_error, points), mass / mass.sum())


@dataclass(frozen=True, eq=False)
class _Series:
    """Indices side by side. The series is the last axis, and the year the first."""

    fish: Floats
    surveyed: Floats  # 1 or 0
    variance: Floats
    level: Floats  # the prior mean of log density
    centre: Floats  # the prior mean of each log count
    time: Floats  # years from the mean of the surveys
    shifts: Floats  # [year, pattern, series]
    to_mean: Floats  # a standard walk's covariance with its own mean over the surveys
    turn: Floats  # [year, none or one, series]: one SD of a change of drift

    @classmethod
    def of(cls, indices: Sequence[Index]) -> "_Series":
        fish, area, variance, exposure = (
            np.stack([getattr(index, name) for index in indices], axis=-1)
            for name in ("fish", "area_ha", "variance", "log_exposure")
        )
        level = np.array([index.rough_log_density.mean() for index in indices])
        years = np.arange(len(fish))
        shifts = np.zeros((len(years), max(len(index.shifts) for index in indices), len(indices)))
        for n, index in enumerate(indices):
            shifts[:, : len(index.shifts), n] = index.shifts.T
        surveyed = (area > 0).astype(float)
        shares = surveyed / surveyed.sum(axis=0)
        time = years[:, None] - years @ shares
        to_mean = np.minimum.outer(years, years) @ shares
        return cls(fish, surveyed, variance, level, level + exposure, time, shifts, to_mean, shifts[:, :0])

    @property
    def start(self) -> Floats:
        return np.log(self.fish + 0.5)

    def take(self, which: Integers) -> "_Series":
        return _Series(*(np.take(each, which, axis=-1) for each in vars(self).values()))

    def covariance(self, process: Floats, year_error: Floats, count_variance: Floats) -> tuple[WalkCovariance, Floats]:
        """That of the normal stand-ins for the log counts, and the precision of each one's own noise."""
        precision = self.surveyed / (self.variance + year_error**2 + count_variance)
        added, removed = self.density_patterns(process)
        patterns = np.concatenate([added, self.shifts, removed], axis=1)
        return WalkCovariance(process**2, precision, patterns), precision

    def density_patterns(self, process: Floats) -> tuple[Floats, Floats]:
        """The patterns to add to a walk from zero, and the one to take away, that give the prior of log density.

        The walk then varies about the level at its mean, so that neither end of the series is the fixed one.
        """
        to_mean = self.to_mean * process**2
        sd = np.sqrt(LEVEL_SD**2 + (to_mean * self.surveyed).sum(axis=0) / self.surveyed.sum(axis=0))
        line = np.stack([sd - to_mean / sd, DRIFT_SD * self.time], axis=1)
        return np.concatenate([line, self.turn], axis=1), (to_mean / sd)[:, None]


@dataclass(frozen=True, eq=False)
class _Posterior:
    """The grid points that matter, of all the series in order."""

    owner: Integers  # each point's series
    noise: Noise
    mode: Floats  # [year, point]: of the log expected counts

    @property
    def starts(self) -> Integers:
        return np.flatnonzero(np.diff(self.owner, prepend=-1))

    def average(self, values: Floats) -> Floats:
        """The posterior mean for each series, of values whose last axis is the point."""
        return np.add.reduceat(values * self.noise.weights, self.starts, axis=-1)

    def thinned(self, points: int) -> "_Posterior":
        """So many points of equal weight for each series, evenly spaced through its posterior."""
        marks = (np.arange(points * len(self.starts)) + 0.5) / points
        at = np.searchsorted(np.cumsum(self.noise.weights), marks)
        noise = Noise(self.noise.process[at], self.noise.year_error[at], np.full(len(at), 1 / points))
        return _Posterior(self.owner[at], noise, self.mode[:, at])

    def noises(self) -> list[Noise]:
        parts = (np.split(each, self.starts[1:]) for each in vars(self.noise).values())
        return [Noise(*each) for each in zip(*parts, strict=True)]


def _posterior(series: _Series, priors: Sequence[Noise], start: Floats) -> _Posterior:
    """Finds the mode at every grid point by Newton's method, and weighs the points by Laplace's."""
    process, year_error, prior = (np.concatenate([getattr(each, name) for each in priors]) for name in vars(priors[0]))
    owner = np.repeat(np.arange(len(priors)), len(priors[0].weights))
    mode, moving = start[:, owner], np.arange(len(owner))
    log_weight = np.log(prior)
    for steps_left in reversed(range(MOST_NEWTON_STEPS)):
        here, now = series.take(owner[moving]), mode[:, moving]
        # Near a log mean η, a Poisson count y acts as a normal value η + (y − e^η) / e^η of variance 1 / e^η.
        variance = np.exp(-np.maximum(now, -25))
        covariance, precision = here.covariance(process[moving], year_error[moving], variance)
        target = now + here.fish * variance - 1
        pulled = covariance.solve(target - here.centre)
        step = (target - variance * pulled - now) * here.surveyed
        # Newton's method overshoots upwards on an exponential.
        mode[:, moving] = reached = now + np.minimum(step, 1.5)
        done = (np.abs(step).max(axis=0) <= SETTLED) | (steps_left == 0)
        reached, fish, swum = reached[:, done], here.fish[:, done], here.surveyed[:, done]
        log_poisson = fish * reached - np.exp(np.minimum(reached, 100))
        log_prior = -pulled[:, done] * (reached - here.centre[:, done]) / 2
        log_spread = np.log(precision[:, done] * variance[:, done] + 1 - swum) / 2
        fit = ((log_poisson + log_prior + log_spread) * swum).sum(axis=0)
        log_weight[moving[done]] += fit - covariance.log_determinant()[done] / 2
        moving = moving[~done]
        if not len(moving):
            break
    log_weight = log_weight.reshape(len(priors), -1)
    matters = log_weight > log_weight.max(axis=1, keepdims=True) - NEGLIGIBLE_LOG_WEIGHT
    weights = special.softmax(np.where(matters, log_weight, -np.inf), axis=1)[matters]
    kept = matters.ravel()
    return _Posterior(owner[kept], Noise(process[kept], year_error[kept], weights), mode[:, kept])


def _grid_around(noise: Noise) -> Noise:
    """A fine grid over the coarse points that matter, and one coarse step beyond them."""
    margin = np.diff(WHOLE_SPAN) / COARSE_POINTS * (-1, 1)

    def span(sds: Floats) -> Floats:
        return np.clip(np.log(np.array([sds.min(), sds.max()]) + KNEE) + margin, *WHOLE_SPAN)

    return noise_grid(span(noise.process), span(noise.year_error), FINE_POINTS)


def _rates(series: _Series, posterior: _Posterior, indices: Sequence[Index]) -> list[list[Rate]]:
    """Each series' long-run rate, realised rate, recent rate and level."""
    years = len(series.fish)
    contrasts = np.stack([_contrasts(index.surveyed, years) for index in indices], axis=-1)[..., posterior.owner]
    drift, realised, level = _smoothed(series, posterior, contrasts[:, [0, 2]]).swapaxes(0, 1)
    # The recent rate also allows for a change of drift as the recent surveys begin.
    first_recent = [index.surveyed[-RECENT_SURVEYS:][0] for index in indices]
    years_since = np.maximum(np.arange(years)[:, None] - first_recent, 0)
    turning = replace(series, turn=TURN_SD * years_since[:, None])
    _, recent = _smoothed(turning, posterior, contrasts[:, [1]]).swapaxes(0, 1)
    means, variances = np.stack([drift, realised, recent, level], axis=1)
    return _mixture_rates(posterior, means, np.sqrt(variances) * [[1], [WIDENING], [WIDENING], [WIDENING]])


def _density_bands(series: _Series, posterior: _Posterior) -> Floats:
    """The 95% band of fish per hectare, as [low or median or high, year, series]."""
    few, years = posterior.thinned(BAND_POINTS), len(series.fish)
    each_year = np.broadcast_to(np.eye(years)[..., None], (years, *few.mode.shape))
    means, variances = _smoothed(series, few, each_year)[:, 1:]
    mean = few.average(means)
    half_width = 1.96 * np.sqrt(few.average(variances + (means - mean[:, few.owner]) ** 2))
    return np.asarray(np.exp(series.level + mean + np.multiply.outer([-1, 0, 1], half_width)))


def _contrasts(surveyed: Integers, years: int) -> Floats:
    """The weights [year, view] of the log densities in the realised rate, the recent rate and the level."""
    weights = np.zeros((years, 3))
    for view, span in enumerate((np.arange(surveyed[0], surveyed[-1] + 1), surveyed[-RECENT_SURVEYS:])):
        centred = span - span.mean()
        weights[span, view] = centred / (centred @ centred)
    early, late = early_and_late(len(surveyed))
    weights[surveyed[:early], 2], weights[surveyed[-late:], 2] = -1 / early, 1 / late
    return weights


def _smoothed(series: _Series, posterior: _Posterior, contrasts: Floats) -> Floats:
    """At each point, the mean and variance of the drift and of each contrast [year, contrast, point]."""
    series = series.take(posterior.owner)
    noise, count_variance = posterior.noise, np.exp(-np.maximum(posterior.mode, -25))
    covariance = series.covariance(noise.process, noise.year_error, count_variance)[0]
    # Low counts skew the posterior, and its mean lies below the mode that Laplace's method finds.
    doubt = count_variance * (1 - count_variance * covariance.inverse_diagonal())
    pull = covariance.solve(posterior.mode + series.fish * count_variance - 1 - series.centre - doubt / 2)

    # Each contrast's prior covariance with each year's log density: through the walk, and then through the line.
    from_year = np.cumsum(contrasts[::-1], axis=0)[::-1]
    summed = (np.cumsum(from_year, axis=0) - from_year[0]) * noise.process**2
    for patterns, sign in zip(series.density_patterns(noise.process), (1, -1), strict=True):
        summed += np.einsum("ypn,pkn->ykn", patterns, sign * np.einsum("ykn,ypn->pkn", contrasts, patterns))
    links = np.concatenate([DRIFT_SD**2 * series.time[:, None], summed], axis=1)
    prior = np.vstack([np.full(pull.shape[1], DRIFT_SD**2), np.einsum("ykn,ykn->kn", summed, contrasts)])
    means = np.einsum("ykn,yn->kn", links, pull)
    variances = np.maximum(prior - covariance.quadratic(links), 1e-12)
    return np.array([means, variances])


def _mixture_rates(posterior: _Posterior, means: Floats, sds: Floats) -> list[list[Rate]]:
    """For each series, a rate from each row's mixture of normals, whose quantiles are found by bisection."""
    mean = posterior.average(means)
    spread = np.sqrt(posterior.average(sds**2 + (means - mean[:, posterior.owner]) ** 2))
    shares = np.array([0.025, 0.5, 0.975])[:, None, None]
    found = mean + special.ndtri(shares) * spread
    for halving in range(12):
        under = posterior.average(special.ndtr((found[..., posterior.owner] - means) / sds)) < shares
        found += np.where(under, spread, -spread) / 2**halving
    below_zero = np.minimum(posterior.average(special.ndtr(-means / sds)), 1)
    figures = np.stack([*np.exp(found), below_zero]).T.tolist()
    return [[Rate(median, (low, high), chance) for low, median, high, chance in each] for each in figures]


def _effort(counts: TransectCounts, index: Index) -> Effort:
    years, transects = len(index.surveyed), len(counts.year)
    site = np.unique(counts.site, return_inverse=True)[1]
    visits = len(np.unique(site * len(index.fish) + counts.year - counts.years[0]))
    return Effort(
        transects / years,
        visits / years,
        float(index.area_ha.sum()) / transects,
        index.clumping,
        index.site_year_variance,
    )
