"""The share of fish that are mature, as a logistic curve in length or in age."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from core.base.messages import msg
from core.methods.arrays import Floats
from core.methods.life_history import Undetermined
from core.methods.life_history.inference import NORMAL_95, Interval

LOG_19 = float(np.log(19))
MATURITY_FROM_LINF_SD = 0.127 * float(np.log(10))  # of the natural logarithm, between species
LATEST_MATURITY = 0.92  # of L∞: no rough maturity is taken to be later


class NoOverlap(Undetermined):
    """Every immature fish is smaller than every mature one, so the data give only a range."""

    def __init__(self, low: float, high: float) -> None:
        super().__init__("maturity-between", msg("Sample more fish in that range."))
        self.between = (low, high)


@dataclass(frozen=True)
class Ogive:
    """logit(share mature) = b₀ + b₁ x, for x a length or an age, with the covariance of b₀ and b₁."""

    n: int
    coefficients: tuple[float, float]
    covariance: tuple[tuple[float, float], tuple[float, float]]
    deviance: float

    def at(self, share: float) -> float:
        """The length or age at which this share is mature."""
        return float((np.log(share / (1 - share)) - self.coefficients[0]) / self.coefficients[1])

    def se(self, share: float) -> float:
        """The standard error of `at(share)`, by the delta method."""
        gradient = np.array([1, self.at(share)]) / self.coefficients[1]
        return float(np.sqrt(gradient @ np.array(self.covariance) @ gradient))

    def interval(self, share: float) -> Interval:
        """Fieller's 95% interval for `at(share)`. It is open-ended unless the slope is clearly above 0."""
        (v00, v01), (_, v11) = np.array(self.covariance) * NORMAL_95**2
        level, slope = self.coefficients[0] - np.log(share / (1 - share)), self.coefficients[1]
        a, half_b, c = slope**2 - v11, level * slope - v01, level**2 - v00
        half_width = np.sqrt(max(half_b**2 - a * c, 0))
        return float((-half_b - half_width) / a), float((-half_b + half_width) / a)

    def band(self, x: Floats) -> tuple[Floats, Floats, Floats]:
        """The share mature at each x, and its lower and upper 95% limits."""
        design = np.column_stack([np.ones(len(x)), x])
        logit = design @ np.array(self.coefficients)
        half_width = NORMAL_95 * np.sqrt(np.sum(design @ np.array(self.covariance) * design, axis=1))
        return expit(logit), expit(logit - half_width), expit(logit + half_width)

    def draws(self, count: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
        """Random draws of the lengths or ages at 50% and 95%."""
        level, slope = rng.multivariate_normal(self.coefficients, self.covariance, 2 * count).T
        level, slope = level[slope > 0][:count], slope[slope > 0][:count]
        return -level / slope, (LOG_19 - level) / slope


def expit(logit: Any) -> Any:
    """The inverse of the logit, 1 / (1 + e^−x)."""
    return 1 / (1 + np.exp(np.minimum(-logit, 500)))


def logistic(x: Any, half: Any, nearly_all: Any) -> Any:
    """A curve through 50% at `half` and 95% at `nearly_all`; a knife edge where the two are the same."""
    return expit(LOG_19 * (x - half + 1e-9) / np.maximum(nearly_all - half, 1e-11))


def retained(length: Any, half_missed: Any, nearly_all_missed: Any) -> Any:
    """The falling side of dome-shaped selectivity: the share of fish that are not missed for being too large."""
    return 1 - logistic(length, half_missed, nearly_all_missed)


def maturity_from_linf(linf_cm: Any) -> Any:
    """The length at maturity in cm that is usual for this L∞, across fishes (Froese and Binohlan 2000)."""
    return 10**-0.0782 * linf_cm**0.8979


def fit_ogive(x: Floats, mature: Floats) -> Ogive:
    """The logistic regression of `mature`, 0 or 1 for each fish, on its length or age x, by Newton's method.

    Raises `Undetermined` unless the share clearly rises through one half within the fish sampled.
    """
    young, grown = x[mature == 0], x[mature == 1]
    if not len(young) or not len(grown):
        raise Undetermined("one-stage", msg("Both immature and mature fish are needed. Sample a wider range of sizes."))
    no_rise = Undetermined(
        "no-maturity-trend",
        msg("The mature share does not clearly rise through one half. Sample more small, young fish."),
    )
    if grown.mean() <= young.mean():
        raise no_rise
    if young.max() < grown.min():
        raise NoOverlap(float(young.max()), float(grown.min()))
    if young.max() == grown.min():
        # Mixed at one value only: the neighbours on either side hold the change between them.
        below, above = x[x < young.max()], x[x > young.max()]
        if len(below) and len(above):
            raise NoOverlap(float(below.max()), float(above.min()))
        raise no_rise
    scale = np.array([[1, -x.mean() / x.std()], [0, 1 / x.std()]])
    design, beta = np.column_stack([np.ones(len(x)), x]) @ scale, np.zeros(2)

    def deviance(values: Floats) -> float:
        return float(2 * np.logaddexp(0, (1 - 2 * mature) * (design @ values)).sum())

    for _ in range(100):
        share = expit(design @ beta)
        covariance = np.linalg.pinv(design.T * (share * (1 - share)) @ design)
        step = covariance @ design.T @ (mature - share)
        if np.abs(step).max() < 1e-9:
            break
        # The longest of the step and its halves that does not make the fit worse.
        halves = (step / 2**times for times in range(30))
        beta += next((half for half in halves if deviance(beta + half) <= deviance(beta) + 1e-9), 0)
    (b0, b1), ((v00, v01), (_, v11)) = (scale @ beta).tolist(), (scale @ covariance @ scale.T).tolist()
    ogive = Ogive(len(x), (b0, b1), ((v00, v01), (v01, v11)), deviance(beta))
    if b1 <= NORMAL_95 * np.sqrt(v11) or ogive.at(0.5) < x.min():
        raise no_rise
    if ogive.at(0.5) > x.max():
        raise Undetermined(
            "mostly-immature", msg("Fewer than half of even the largest are mature. Sample larger, older fish.")
        )
    return ogive
