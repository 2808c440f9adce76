"""A catch curve in which each year class has a strength of its own.

For ages this is Millar's (2015) Poisson model with a random intercept. For lengths the same year classes are spread
over the length classes by growth. How much they vary is not fixed by so few of them, so Z is averaged over it.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from core.methods.arrays import Floats
from core.methods.life_history.catch_curve import Decline, need_three
from core.methods.life_history.inference import special

# The SD of ln(year-class strength), and its prior: lognormal about 0.5.
YEAR_CLASS_SDS = np.geomspace(0.05, 2, 9)
LOG_PRIOR = -((np.log(YEAR_CLASS_SDS / 0.5) / 0.7) ** 2) / 2
GROWTH_CVS = (0.04, 0.07, 0.1, 0.14)  # of L∞ between fish, taken as equally likely
GROWTH_SCORES = np.linspace(-3, 3, 37)
LENGTH_STEPS, MOST_YEARS = 60, 80
STRAY_FISH = 0.05  # expected in any class, so that one misread fish does not decide the fit
HIGHEST_Z = 20
# Of the t interval. An average over several spreads has heavier tails than a normal curve.
DEGREES_OF_FREEDOM = 12


@dataclass(frozen=True, eq=False)
class Exposure:
    """The spells that fish spend in each place, such as an age or a length, and how places show in the sample."""

    place: np.ndarray
    year_class: np.ndarray
    since: Floats  # years from the line's start to the middle of the spell
    weight: Floats
    seen_as: Floats  # [class, place]

    def expected(self, z: float) -> tuple[Floats, Floats]:
        """Fish as [class, year class] for year classes of strength 1, and their derivative by Z."""
        shape = (self.seen_as.shape[1], int(self.year_class.max()) + 1)
        cells, alive = self.place * shape[1] + self.year_class, self.weight * np.exp(-z * self.since)
        fish, slope = (np.bincount(cells, each, shape[0] * shape[1]) for each in (alive, -self.since * alive))
        return self.seen_as @ fish.reshape(shape), self.seen_as @ slope.reshape(shape)


def by_age(age: Floats, chance: Floats) -> Exposure:
    """Classes that are ages, whose fish are sampled with this relative `chance`."""
    each = np.arange(len(age))
    return Exposure(each, each, age - age.min(), chance, np.eye(len(age)))


def by_length(lower: Floats, upper: Floats, chance: Floats, linf: float, k: float, cv: float, error: float) -> Exposure:
    """Classes of length, for fish that each keep their own L∞ and are measured with a relative `error`.

    Z holds from the first class, which fast growers reach sooner.
    """
    own = linf * (1 + cv * GROWTH_SCORES)[:, None]
    start = lower[0] * (1 - 2 * error)
    edges = np.linspace(start, max(own.max(), 1.01 * start), LENGTH_STEPS + 1)
    reached = (-np.log(np.maximum(1 - edges / own, 1e-300)) / k).clip(0, MOST_YEARS)
    years = np.broadcast_to(np.arange(MOST_YEARS + 1.0), (len(own), MOST_YEARS + 1))
    # A spell ends at a new length or a birthday, whichever comes first.
    ends = np.hstack([reached, np.maximum(years, reached[:, :1])])
    order = np.argsort(ends, axis=1, kind="stable")
    ends, place = np.take_along_axis(ends, order, 1), np.cumsum(order <= LENGTH_STEPS, axis=1)[:, :-1] - 1
    middle, lasts = (ends[:, 1:] + ends[:, :-1]) / 2, np.diff(ends)
    entry = (-np.log(np.maximum(1 - lower[0] / own, 1e-300)) / k).clip(0, MOST_YEARS)
    # Slow growers are longer on the way, and lose more to natural deaths. M = K is near enough for that.
    weight = lasts * np.exp(-(GROWTH_SCORES[:, None] ** 2) / 2 - k * (entry - entry.min()))
    kept = (lasts > 0) & (place < LENGTH_STEPS)
    year = middle[kept].astype(int)
    lengths = (edges[1:] + edges[:-1]) / 2
    blur = np.hypot(error * lengths, (edges[1] - edges[0]) / 2)
    below = [special().ndtr((limit[:, None] - lengths) / blur) for limit in (lower, upper)]
    seen_as = chance[:, None] * (below[1] - below[0])
    return Exposure(place[kept], year - year.min(), (middle - entry).clip(0)[kept], weight[kept], seen_as)


def fit(number: Floats, exposures: Sequence[Exposure]) -> Decline:
    """Z and its error, averaged over the exposures and over how much year classes vary. The intercept is left at 0.

    Each fit weighs its evidence times its prior. The variance is the mean of the fits' own plus that between them.
    `number` is fish as [class], and Z is yearly.
    """
    need_three(number)
    fits = []
    for exposure in exposures:
        values = _start(number, exposure)
        for sd, prior in zip(YEAR_CLASS_SDS, LOG_PRIOR, strict=True):
            values, variance, evidence = _fit_at(number, exposure, sd, values)
            fits.append((values[1], variance, evidence + prior))
    z, variance, evidence = np.array(fits).T
    weight = np.exp(evidence - evidence.max())
    weight /= weight.sum()
    mean = weight @ z
    return Decline(float(mean), float(np.sqrt(weight @ (variance + (z - mean) ** 2))), DEGREES_OF_FREEDOM, 0.0)


def _start(number: Floats, exposure: Exposure) -> Floats:
    """The level, the best of a few values of Z, and even year classes."""
    tried = np.geomspace(0.03, 5, 12)
    shapes = [exposure.expected(z)[0] for z in tried]
    sums = np.array([shape.sum(axis=1) for shape in shapes]) + 1e-200
    best = int((np.log(sums / sums.sum(axis=1, keepdims=True) + STRAY_FISH / number.sum()) @ number).argmax())
    return np.concatenate([[np.log(number.sum() / sums[best].sum()), tried[best]], np.zeros(shapes[0].shape[1])])


def _fit_at(number: Floats, exposure: Exposure, sd: float, values: Floats) -> tuple[Floats, float, float]:
    """The level, Z and ln(strengths) by Fisher scoring; Z's variance; and Laplace's log marginal likelihood."""
    penalty = np.concatenate([[1e-9, 1e-2], np.full(len(values) - 2, sd**-2)])

    def model(values: Floats) -> tuple[float, Floats, Floats]:
        fish, slope = (each * np.exp(values[0] + values[2:]) for each in exposure.expected(values[1]))
        mean = fish.sum(axis=1) + STRAY_FISH / len(number)
        score = number @ np.log(mean) - mean.sum() - penalty @ values**2 / 2
        return float(score), mean, np.column_stack([fish.sum(axis=1), slope.sum(axis=1), fish])

    score, mean, slopes = model(values)
    for _ in range(40):
        information = slopes.T / mean @ slopes + np.diag(penalty)
        step = np.linalg.solve(information, slopes.T @ (number / mean - 1) - penalty * values)
        step /= max(np.abs(step).max(), 1)
        for _ in range(12):
            tried = values + step
            tried[1] = np.clip(tried[1], -1, HIGHEST_Z)
            if (found := model(tried))[0] >= score:
                break
            step /= 2
        else:
            break
        gain, values, (score, mean, slopes) = found[0] - score, tried, found
        if gain < 1e-5:
            break
    evidence = score - (len(values) - 2) * np.log(sd) - np.linalg.slogdet(information)[1] / 2
    return values, float(np.linalg.inv(information)[1, 1]), float(evidence)
