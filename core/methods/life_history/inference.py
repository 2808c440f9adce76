"""Straight lines, and the classical tests between groups."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from core.base.messages import msg
from core.methods.arrays import Floats
from core.methods.life_history import Undetermined

Interval: TypeAlias = tuple[float, float]
NORMAL_95 = 1.959963984540054


@dataclass(frozen=True)
class Significance:
    """An F test, or without `residual_df` a χ² test."""

    statistic: float
    df: int
    residual_df: int | None
    p: float


@dataclass(frozen=True)
class Line:
    """y = intercept + slope × x, with the residual SD `sigma`."""

    n: int
    intercept: float
    slope: float
    intercept_se: float
    slope_se: float
    sigma: float
    r2: float

    @property
    def slope_interval(self) -> Interval:
        return t_interval(self.slope, self.slope_se, self.n - 2)

    def slope_p(self, against: float = 0) -> float | None:
        """The two-sided p value of the slope against this value."""
        return t_test(self.slope - against, self.slope_se, self.n - 2)


def special() -> Any:
    """`scipy.special`, imported on first use: a growth fit alone does not need it, and it is slow to load."""
    import scipy.special

    return scipy.special


def t_interval(value: float, se: float, df: int | None) -> Interval:
    """The 95% interval, value ± t × se. With no `df` it is the normal one."""
    half_width = se * (NORMAL_95 if df is None else float(special().stdtrit(df, 0.975)))
    return value - half_width, value + half_width


def t_test(difference: float, se: float, df: float) -> float | None:
    """The two-sided p value, or None where there is no scatter to test against."""
    return float(2 * special().stdtr(df, -abs(difference) / se)) if se > 1e-12 else None


def central(draws: Floats) -> Interval:
    """The central 95% of the draws."""
    low, high = np.quantile(draws, [0.025, 0.975])
    return float(low), float(high)


def fit_line(x: Floats, y: Floats, weights: Floats | None = None) -> Line:
    """The weighted least-squares line. Points of no weight do not count towards the degrees of freedom.

    It minimises Σ w (y − a − b x)², so b = Σ w (x − x̄)(y − ȳ) / Σ w (x − x̄)². The arrays are [point].
    """
    w = np.ones(len(x)) if weights is None else weights
    x, y, w = x[w > 0], y[w > 0], w[w > 0]
    if len(x) < 3 or np.ptp(x) < 1e-9:
        raise Undetermined("too-few-points", msg("A line needs at least three points that differ."))
    mean_x, mean_y = w @ x / w.sum(), w @ y / w.sum()
    spread, total = w @ (x - mean_x) ** 2, w @ (y - mean_y) ** 2
    slope = w @ ((x - mean_x) * (y - mean_y)) / spread
    rss = w @ (y - mean_y - slope * (x - mean_x)) ** 2
    sigma = np.sqrt(rss / (len(x) - 2))
    errors = sigma * np.sqrt([1 / w.sum() + mean_x**2 / spread, 1 / spread])
    r2 = 1 - rss / total if total > 1e-20 else 0
    return Line(len(x), *map(float, (mean_y - slope * mean_x, slope, *errors, sigma, r2)))


def f_test(reduced_rss: float, full_rss: float, df: int, residual_df: int) -> Significance | None:
    """F = ((reduced − full) / df) / (full / residual_df). None where there is no scatter to test against."""
    if df < 1 or residual_df < 1 or full_rss <= 1e-12 * reduced_rss or full_rss < 1e-18:
        return None
    statistic = float(max(reduced_rss - full_rss, 0) / df / (full_rss / residual_df))
    return Significance(statistic, df, residual_df, float(special().fdtrc(df, residual_df, statistic)))


def chi_square(statistic: float, df: int) -> Significance:
    """The χ² test of a statistic."""
    return Significance(float(statistic), df, None, float(special().chdtrc(df, statistic)))


def ancova(groups: Sequence[tuple[Floats, Floats]]) -> tuple[Significance | None, Significance | None]:
    """Whether the groups' slopes differ; and, given one slope, whether their levels do.

    Two F tests of nested lines: a line each against parallel ones, and those against one line. A group is (x, y).
    """

    def rss(parts: Sequence[tuple[Floats, Floats]]) -> float:
        x, y = (np.concatenate([part[i] - part[i].mean() for part in parts]) for i in (0, 1))
        return float(np.sum((y - x * (x @ y) / (x @ x)) ** 2))

    if len(groups) < 2:
        return None, None
    x, y = (np.concatenate(each) for each in zip(*groups, strict=True))
    own, parallel, k = sum(rss([group]) for group in groups), rss(groups), len(groups)
    return f_test(parallel, own, k - 1, len(x) - 2 * k), f_test(rss([(x, y)]), parallel, k - 1, len(x) - k - 1)


def anova(groups: Sequence[Floats], counts: Sequence[Floats] | None = None) -> Significance | None:
    """One-way analysis of variance. `counts` says how many fish each value stands for.

    F = ((total − within) / (groups − 1)) / (within / (fish − groups)), of the sums of squares. A group is [value].
    """
    pairs = [
        (values, n)
        for values, n in zip(groups, counts or [np.ones(len(each)) for each in groups], strict=True)
        if n.sum()
    ]
    if len(pairs) < 2:
        return None

    def rss(values: Floats, n: Floats) -> float:
        return float(n @ (values - n @ values / n.sum()) ** 2)

    values, n = (np.concatenate(each) for each in zip(*pairs, strict=True))
    return f_test(rss(values, n), sum(rss(*pair) for pair in pairs), len(pairs) - 1, round(n.sum()) - len(pairs))


def independence(table: Floats) -> Significance | None:
    """Pearson's χ² on a table of counts."""
    table = table[table.sum(axis=1) > 0][:, table.sum(axis=0) > 0]
    if min(table.shape) < 2:
        return None
    expected = np.outer(table.sum(axis=1), table.sum(axis=0)) / table.sum()
    return chi_square(np.sum((table - expected) ** 2 / expected), (len(table) - 1) * (table.shape[1] - 1))


def agreement(first: Any, second: Any) -> tuple[float, float | None]:
    """The share of fish on which two readings agree, and Cohen's κ, which discounts agreement by chance."""
    share = float(np.mean(first == second))
    chance = float(sum(np.mean(first == each) * np.mean(second == each) for each in set(first)))
    return share, (share - chance) / (1 - chance) if chance < 1 else None


def ring_periodicity(mark_to_edge: Floats, last_ring: Floats, years: Floats) -> Floats:
    """Rings laid down in a year: growth since the mark ÷ (the last ring's width × years since marking)."""
    return mark_to_edge / (last_ring * years)
