"""The chance that surveys would detect a decline, given the noise that the trend found. See docs/methods/trend.md.

Simulated surveys are judged as `fit_trend` judges real ones, the noise unknown. A filter stands in for its
whole-series fit, and gives the verdict after every year in one pass.
"""

from collections.abc import Callable, Iterator, Sequence

import numpy as np
from scipy import special

from core.methods.arrays import Floats
from core.methods.matrix.demography import draw_fish
from core.methods.state_space.counts import LEAST_YEARS
from core.methods.state_space.kalman import weigh_count
from core.methods.state_space.sampler import resample
from core.methods.trend.random_walk import DRIFT_SD, KNEE, Effort, Noise, TrendFit, noise_grid

GRID_POINTS, GRID_MOST_SD = 8, 2.5
FIRST_LEVEL_SD = 2.0


def detection_power(
    fit: TrendFit,
    yearly_decline: float,
    years: Sequence[int],
    transects: Sequence[float],
    *,
    runs: int = 600,
    seed: int = 0,
    tick: Callable[[int, int], None] | None = None,
) -> Floats:
    """[transects, years]: the chance that so many yearly surveys end in the verdict "declining".

    `yearly_decline` is a share: 0.05 loses 5% a year. The series starts at the last fitted density, and its transects
    are spread over the present sites.
    """
    if not 0 <= yearly_decline < 1 or runs < 1 or min(years) < 1 or min(transects) < 1:
        raise ValueError("the decline must be a share under 1, and years, transects and runs at least 1")
    rng, longest = np.random.default_rng(seed), max(years)
    truth = resample(rng, fit.noise.weights, runs)
    # Every design meets the same luck, so that the curves differ by effort alone.
    process, observation, sampled = np.moveaxis(rng.standard_normal((longest, 3, runs)), 1, 0)
    steps = np.log1p(-yearly_decline) + fit.noise.process[truth] * process
    log_density = np.log(fit.density.median[-1]) + np.cumsum(steps, axis=0) - steps[0]
    log_density += fit.noise.year_error[truth] * observation
    span = np.log([KNEE, GRID_MOST_SD + KNEE])
    grid = noise_grid(span, span, GRID_POINTS)

    power = np.zeros((len(transects), longest))
    for design, swum in enumerate(transects):
        variance = _sampling_variance(fit.effort, swum)
        log_expected = log_density + np.log(swum * fit.effort.transect_ha) + np.sqrt(variance) * sampled - variance / 2
        fish = draw_fish(np.random.default_rng([seed, 1]), np.exp(np.minimum(log_expected, 40)))
        for year, (log_weight, drift_score) in enumerate(_filter(fish, variance, grid)):
            if tick:
                tick(design * longest + year, power.size)
            if year + 1 in years and year + 1 >= LEAST_YEARS:
                decline = (special.softmax(log_weight, axis=0) * special.ndtr(-drift_score)).sum(axis=0)
                power[design, year] = (decline > 0.975).mean()
    return power[:, np.asarray(years) - 1]


def _sampling_variance(effort: Effort, transects: float) -> float:
    """The log variance of a year's count beyond Poisson: ln(1 + clumping / transects + site variance / sites)."""
    return float(np.log1p(effort.clumping / transects + effort.site_year_variance / min(effort.sites, transects)))


def _filter(fish: Floats, sampling_variance: float, grid: Noise) -> Iterator[tuple[Floats, Floats]]:
    """After each year of fish [year, run]: the log posterior and the drift's mean over its SD, as [point, run]."""
    process_variance = grid.process[:, None] ** 2
    error_variance = grid.year_error[:, None] ** 2 + sampling_variance
    log_weight = np.log(grid.weights)[:, None]
    # A Kalman filter whose state is the log level and its drift.
    level, drift = np.log(fish[:1] + 0.5), np.zeros((1, 1))
    level_variance, drift_variance = np.full((1, 1), FIRST_LEVEL_SD**2), np.full((1, 1), DRIFT_SD**2)
    covariance = np.zeros((1, 1))
    for year, count in enumerate(fish):
        if year:
            level = level + drift
            level_variance = level_variance + 2 * covariance + drift_variance + process_variance
            covariance = covariance + drift_variance
        pull, shrink, log_probability = weigh_count(level, level_variance + error_variance, count)
        log_weight = log_weight + log_probability
        level = level + level_variance * pull
        drift = drift + covariance * pull
        drift_variance = drift_variance - covariance**2 * shrink
        doubt_left = 1 - level_variance * shrink
        level_variance, covariance = level_variance * doubt_left, covariance * doubt_left
        yield log_weight, drift / np.sqrt(drift_variance)
