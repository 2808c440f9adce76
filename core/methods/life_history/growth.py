"""The von Bertalanffy curve by least squares.

For a given K the curve is linear in its other parameters. So the fit is a search along K alone, which needs no
starting values and cannot fail to converge, and a bootstrap is three matrix products.
"""

from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from core.base.messages import msg
from core.base.progress import Progress, Step, unwatched
from core.methods.arrays import Floats
from core.methods.life_history import Undetermined
from core.methods.life_history.inference import special

# K times the span of ages: from a straight line to a single step.
K_TIMES_SPAN = np.geomspace(0.005, 200, 200)
LENGTH_CV = 0.1  # usual among fish of one age
BATCH_CELLS = 1_000_000
OpenInterval: TypeAlias = tuple[float, float | None]  # None where the data set no limit
NO_GROWTH = msg("Length does not rise with age in these fish. Check the ages, and add young and old fish.")


@dataclass(frozen=True)
class Curve:
    """A fitted curve. L∞ and sigma are in the unit of the lengths, K is yearly, and `se` is of L∞, K and t0."""

    n: int
    linf: float
    k: float
    t0: float
    se: tuple[float, float, float]
    rss: float
    sigma: float
    aic: float | None


def length_at(age: Any, linf: Any, k: Any, t0: Any) -> Any:
    """The von Bertalanffy length at an age in years, L∞ (1 − exp(−K (age − t0))); zero before t0."""
    return linf * -np.expm1(-k * np.maximum(age - t0, 0))


def age_at(length: Any, linf: Any, k: Any, t0: Any) -> Any:
    """The age in years at a length below L∞: t0 − ln(1 − length / L∞) / K."""
    return t0 - np.log1p(-length / linf) / k


class AgedFish:
    """Ages and lengths to fit a curve to. With `intercept`, the curve is held to that length at age 0."""

    def __init__(self, age: Floats, length: Floats, intercept: float | None = None) -> None:
        self.age, self.length, self.intercept = age, length, intercept
        self.parameters = 3 if intercept is None else 2
        self.ages, self._at = np.unique(age, return_inverse=True)
        if len(self.ages) < 3 or len(age) < 5:
            message = msg("A growth curve needs at least five aged fish, of three different ages. Age more fish.")
            raise Undetermined("too-few-ages", message)
        self._origin = self.ages[0] if intercept is None else 0.0
        self._level = length.mean() if intercept is None else intercept
        self._y = length - self._level
        self.counts, self._sums = np.bincount(self._at).astype(float), np.bincount(self._at, self._y)
        self.means = self._sums / self.counts + self._level
        self._grid = K_TIMES_SPAN / (self.ages[-1] - self._origin)

    def fit(self) -> Curve:
        """The least-squares curve. Raises `Undetermined` where the fish show no growth, or no finite L∞ or K.

        L(t) = L∞ (1 − exp(−K (t − t0))). L∞ is in the unit of the lengths, K is yearly, and t0 is in years.
        """
        rss = self._profile(self._grid)[0]
        ks, best = self._grid, int(rss.argmin())
        for _ in range(7):
            ks = np.geomspace(ks[max(best - 1, 0)], ks[min(best + 1, len(ks) - 1)], 21)
            best = int(self._profile(ks)[0].argmin())
        k = float(ks[best])
        least, linf, slope, _ = (float(each[0]) for each in self._profile(np.array([k])))
        if slope <= 0 or linf <= 0:
            raise Undetermined("no-growth", NO_GROWTH)
        # The ends of the search are a line and a step. Where either fits best, no finite L∞ or K does.
        no_worse = least + 1e-9 * float(self._y @ self._y)
        if rss[0] <= no_worse:
            message = msg(
                "Growth does not level off in these fish, so L∞ cannot be estimated. Age more large, old fish."
            )
            raise Undetermined("no-asymptote", message)
        if rss[-1] <= no_worse:
            message = msg(
                "Too few of these fish are still growing, so K cannot be estimated. Age more small, young fish."
            )
            raise Undetermined("no-young-fish", message)
        return self._curve(linf, k, float(self._origin + np.log(slope / linf) / k))

    def rises(self, curve: Curve) -> bool:
        """Whether the curve fits clearly better than one length at all ages."""
        return bool(self._y @ self._y > self._limit(curve.rss, 1))

    def open_intervals(self, curve: Curve) -> tuple[OpenInterval, OpenInterval] | None:
        """The 95% profile intervals of L∞ and K if a line or a step lies within them, and otherwise None.

        An interval holds the values whose least sum of squares an F test cannot tell from the best. An open end is
        None.
        """
        limit = self._limit(curve.rss, 1)
        ks = np.sort(np.append(np.geomspace(self._grid[0], self._grid[-1], 4000), curve.k))
        rss, linf, _, variance = self._profile(ks)
        inside = rss <= limit
        line, step = inside[0], inside[-1]
        if not (line or step):
            return None
        ks, linf, half_width = (each[inside] for each in (ks, linf, np.sqrt(np.abs(limit - rss) * variance)))
        return (
            (max(float((linf - half_width).min()), 0), None if line else float((linf + half_width).max())),
            (0 if line else float(ks[0]), None if step else float(ks[-1])),
        )

    def region(self, curve: Curve) -> tuple[Floats, Floats]:
        """The outline of the 95% region for (K, L∞), with t0 free. Empty where the region has no edge.

        It holds the pairs whose least sum of squares an F test cannot tell from the best. Both arrays are [point].
        """
        limit = self._limit(curve.rss, 2)
        ks = np.sort(np.append(self._grid, curve.k))
        for _ in range(3):
            inside = np.flatnonzero(self._profile(ks)[0] <= limit)
            if not len(inside) or inside[0] == 0 or inside[-1] == len(ks) - 1:
                return np.empty(0), np.empty(0)
            # Closer together at the ends, where the outline turns.
            low, high = ks[inside[0] - 1], ks[inside[-1] + 1]
            ks = low + (high - low) * np.sin(np.linspace(0, np.pi / 2, 60)) ** 2
        rss, linf, _, variance = self._profile(ks)
        ks, linf, half_width = (each[rss <= limit] for each in (ks, linf, np.sqrt(np.abs(limit - rss) * variance)))
        upper, lower = linf + half_width, linf - half_width
        return np.concatenate([ks, ks[::-1], ks[:1]]), np.concatenate([upper, lower[::-1], upper[:1]])

    def bootstrap(self, replicates: int, rng: np.random.Generator, progress: Progress = unwatched) -> Floats:
        """Rows of (L∞, K, t0) from resampled fish. A resample with no rising curve gives NaN.

        Fish are drawn with replacement, and each resample is fitted by least squares. Returns [replicate, 3].
        """
        n, ages = len(self.age), len(self.ages)
        shapes = self._shapes(self._grid).T
        log_grid, batch, rows = np.log(self._grid), max(BATCH_CELLS // n, 1), []
        for start in range(0, replicates, batch):
            progress(Step(msg("Resampling"), start, replicates))
            size = min(batch, replicates - start)
            drawn = (rng.random((size, n)) * n).astype(int)
            cells = (self._at[drawn] + ages * np.arange(size)[:, None]).ravel()
            counts = np.bincount(cells, minlength=size * ages).reshape(size, ages).astype(float)
            sums = np.bincount(cells, self._y[drawn].ravel(), size * ages).reshape(size, ages)
            total = sums.sum(axis=1)
            gain = self._solve(total[:, None], counts @ shapes, counts @ shapes**2, sums @ shapes)[0]
            best = gain.argmax(axis=1).clip(1, len(log_grid) - 2)
            # The peak of the parabola through the best K on the grid and its neighbours.
            before, top, after = (gain[np.arange(size), best + step] for step in (-1, 0, 1))
            offset = ((after - before) / np.maximum(2 * (2 * top - before - after), 1e-100)).clip(-1, 1)
            k = np.exp(log_grid[best] + offset * (log_grid[1] - log_grid[0]))
            own = self._shapes(k)
            _, linf, slope, _ = self._solve(
                total, *(np.einsum("ij,ij->i", a, own) for a in (counts, counts * own, sums))
            )
            rising = (slope > 0) & (linf > 0)
            t0 = self._origin + np.log(np.divide(slope, linf, out=np.ones(size), where=rising)) / k
            rows.append(np.where(rising[:, None], np.column_stack([linf, k, t0]), np.nan))
        return np.concatenate(rows)

    def _shapes(self, ks: Floats) -> Floats:
        return -np.expm1(-ks[:, None] * (self.ages - self._origin))

    def _profile(self, ks: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        shapes = self._shapes(ks)
        gain, *rest = self._solve(self._sums.sum(), shapes @ self.counts, shapes**2 @ self.counts, shapes @ self._sums)
        return np.maximum(self._y @ self._y - gain, 0), rest[0], rest[1], rest[2]

    def _solve(
        self, total: Any, sum_g: Floats, sum_gg: Floats, sum_gy: Floats
    ) -> tuple[Floats, Floats, Floats, Floats]:
        """Regresses length on the shape g. Gives the squares explained, L∞, the slope, and L∞'s variance over σ²."""
        free, n = self.intercept is None, len(self.age)
        mean_g, mean_y = (sum_g / n, total / n) if free else (0.0, 0.0)
        spread = np.maximum(sum_gg - n * mean_g**2, 1e-12)
        slope = (sum_gy - n * mean_g * mean_y) / spread
        linf = self._level + mean_y + slope * (1 - mean_g)
        return slope**2 * spread, linf, slope, (1 / n if free else 0) + (1 - mean_g) ** 2 / spread

    def _limit(self, rss: float, among: int) -> float:
        """The largest residual sum of squares within a 95% region for this many parameters."""
        df = len(self.age) - self.parameters
        return rss * (1 + among / df * float(special().fdtri(among, df, 0.95))) + 1e-12 * float(self._y @ self._y)

    def _curve(self, linf: float, k: float, t0: float) -> Curve:
        n, left = len(self.age), np.exp(-k * (self.age - t0))
        rss = float(np.sum((self.length - linf * (1 - left)) ** 2))
        sigma = float(np.sqrt(rss / (n - self.parameters)))
        follows = np.eye(3)  # how each of the three follows from those that are free
        if self.intercept is not None:
            follows = np.array([[1, 0], [0, 1], [self.intercept / (k * linf * (linf - self.intercept)), -t0 / k]])
        slopes = np.column_stack([1 - left, linf * (self.age - t0) * left, -linf * k * left]) @ follows
        se = sigma * np.linalg.norm(follows @ np.linalg.pinv(slopes), axis=1)
        aic = float(n * np.log(2 * np.pi * rss / n) + n + 2 * (self.parameters + 1)) if rss > 1e-12 else None
        return Curve(n, linf, k, t0, (float(se[0]), float(se[1]), float(se[2])), rss, sigma, aic)
