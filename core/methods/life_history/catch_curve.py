"""Total mortality from how fast numbers fall with age, and selectivity from what is missing among the young."""

from dataclasses import dataclass

import numpy as np

from core.base.messages import msg
from core.methods.arrays import Floats
from core.methods.life_history import Undetermined
from core.methods.life_history.growth import age_at
from core.methods.life_history.inference import Interval, fit_line, t_interval, t_test


@dataclass(frozen=True)
class Decline:
    """A catch curve: ln(fish per year of age) = intercept − Z × age, with Z per year."""

    z: float
    se: float
    df: int
    intercept: float

    @property
    def interval(self) -> Interval:
        return t_interval(self.z, self.se, self.df)


@dataclass(frozen=True)
class ChapmanRobson(Decline):
    """Chapman and Robson's estimate, with `z` corrected for bias and `se` for overdispersion."""

    survival: float
    survival_se: float


def regression(age: Floats, number: Floats, years: Floats, *, weighted: bool = False) -> Decline:
    """Z by a line through the log numbers, without empty classes. `years` is the time spent in each class.

    ln(number / years) = intercept − Z × age. All three are [class]; ages are in years, so Z is yearly.
    """
    need_three(number)
    age, log_rate = age[number > 0], np.log(number[number > 0] / years[number > 0])
    line = fit_line(age, log_rate)
    if weighted:
        # Maceina and Bettoli (1998): by the logarithm of the number that the first line expects.
        line = fit_line(age, log_rate, line.intercept + line.slope * age + np.log(years[number > 0]))
    return Decline(-line.slope, line.slope_se, line.n - 2, line.intercept)


def poisson(age: Floats, number: Floats, years: Floats, *, counted: bool = True) -> Decline:
    """Z by Poisson regression, number ~ years × exp(intercept − Z × age), with empty classes included.

    Arrays are [class]; `years` is the time spent in each. Only densities, not `counted` fish, may be underdispersed.
    """
    need_three(number)
    total, since = number.sum(), age - age.min()
    mean_age = number @ since / total
    low, high = -60 / since.max(), 60 / np.diff(np.sort(age)).min()
    # At the best Z the expected mean age is the observed one, and it falls steadily with Z.
    for _ in range(70):
        z = (low + high) / 2
        shape = years * np.exp(-z * since)
        if shape @ since / shape.sum() > mean_age:
            low = z
        else:
            high = z
    expected = np.maximum(total * shape / shape.sum(), 1e-100)
    dispersion = max(np.sum((number - expected) ** 2 / expected) / (len(age) - 2), 1.0 if counted else 0.0)
    se = np.sqrt(dispersion / (expected @ (since - mean_age) ** 2))
    return Decline(float(z), float(se), len(age) - 2, float(np.log(total / shape.sum()) + z * age.min()))


def chapman_robson(age: Floats, number: Floats) -> ChapmanRobson:
    """Z from the whole fish at each fully recruited age, by Chapman and Robson (1960).

    For n fish whose ages past the first add up to T, survival is S = T / (n + T − 1), and
    Z = −ln S − (n − 1)(n − 2) / (n (T + 1)(n + T − 1)).
    """
    if np.any(np.abs(number - number.round()) > 1e-9):
        raise Undetermined("not-counts", msg("Chapman-Robson needs whole fish, not densities or converted numbers."))
    need_three(number)
    since = age - age.min()
    n, t = number.sum(), since @ number
    survival = t / (n + t - 1)
    z = -np.log(survival) - (n - 1) * (n - 2) / (n * (t + 1) * (n + t - 1))
    expected = np.maximum((number[since.argmin()] or n * (1 - survival)) * survival**since, 1e-100)
    dispersion = max(np.sum((number - expected) ** 2 / expected) / (len(age) - 1), 1)
    se = abs(np.expm1(-z)) / np.sqrt(n * np.exp(-z)) * np.sqrt(dispersion)
    survival_se = np.sqrt(max(survival * (survival - (t - 1) / (n + t - 2)), 0))
    intercept = np.log(n / np.exp(-z * since).sum()) + z * age.min()
    return ChapmanRobson(float(z), float(se), len(age) - 1, *map(float, (intercept, survival, survival_se)))


def slopes_p(first: Decline, second: Decline) -> float | None:
    """Welch's t test that two values of Z are the same."""
    variance = first.se**2 + second.se**2
    df = variance**2 / max(first.se**4 / first.df + second.se**4 / second.df, 1e-300)
    return t_test(first.z - second.z, np.sqrt(variance), df)


def converted(edges: Floats, linf: float, k: float, t0: float) -> tuple[Floats, Floats]:
    """The age at each class's middle and the years spent in it, for the classes that end below L∞."""
    edges = edges[edges < linf]
    return age_at((edges[:-1] + edges[1:]) / 2, linf, k, t0), np.diff(age_at(edges, linf, k, t0))


def selection_ages(age: Floats, number: Floats, years: Floats, line: Decline) -> tuple[float, float]:
    """Ages at 50% and 95% capture, from the classes before the line: those caught over those that it expects.

    That share S is logistic in age, so ln(1/S − 1) is a line: 0 at the first age, and −ln 19 at the second.
    The arrays are [class], and the ages are in years.
    """
    caught = number / years * np.exp(np.minimum(line.z * age - line.intercept, 300))
    partly = (caught > 0) & (caught < 1)
    if partly.sum() >= 2:
        slope, level = np.polyfit(age[partly], np.log(1 / caught[partly] - 1), 1)
        # Half capture far outside the classes that show it would be a guess.
        if slope < -1e-9 and age[0] - years[0] <= -level / slope <= age[-1] + 2 * years[-1]:
            return float(-level / slope), float(-(level + np.log(19)) / slope)
    message = msg("Too few young fish show how capture rises with size. Measure more of the small fish in the catch.")
    raise Undetermined("no-selectivity", message)


def need_three(number: Floats) -> None:
    """Raises `Undetermined` unless three classes hold fish."""
    if np.count_nonzero(number) < 3:
        message = msg(
            "A catch curve needs fish in at least three fully recruited classes. Sample more fish, or pool groups."
        )
        raise Undetermined("too-few-classes", message)
