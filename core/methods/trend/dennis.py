"""The diffusion model of Dennis, Munholland and Scott (1991), which takes each count as exact."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special


@dataclass(frozen=True)
class DennisFit:
    """The mean and the variance of the yearly change in log abundance, with t and χ² intervals."""

    drift: float  # μ: the mean yearly change in log abundance
    variance: float  # σ²: its variance, by the unbiased estimator
    transitions: int
    span_years: float

    @property
    def estimate(self) -> float:
        """The growth rate, exp(μ)."""
        return math.exp(self.drift)

    @property
    def drift_error(self) -> float:
        return math.sqrt(self.variance / self.span_years)

    @property
    def drift_interval(self) -> tuple[float, float]:
        half = float(special.stdtrit(self.transitions - 1, 0.975)) * self.drift_error
        return self.drift - half, self.drift + half

    @property
    def interval(self) -> tuple[float, float]:
        """95% limits of the growth rate."""
        low, high = self.drift_interval
        return math.exp(low), math.exp(high)

    @property
    def variance_interval(self) -> tuple[float, float]:
        freedom = self.transitions - 1
        low, high = freedom * self.variance / special.chdtri(freedom, (0.025, 0.975))
        return float(low), float(high)

    @property
    def decline_probability(self) -> float:
        if not self.variance:
            return float(1 - np.sign(self.drift)) / 2
        return float(special.stdtr(self.transitions - 1, -self.drift / self.drift_error))


def fit_dennis(years: ArrayLike, abundance: ArrayLike) -> DennisFit:
    """Fits the model to three or more censuses at any intervals. It has no place for a census of zero.

    With changes w = Δ ln N over spans of τ years, μ = Σ w / Σ τ and σ² = Σ (w − μ τ)² / τ ÷ (changes − 1).
    Both arrays are [census], and abundance is in any unit.
    """
    years, abundance = np.asarray(years, float), np.asarray(abundance, float)
    if years.ndim != 1 or years.shape != abundance.shape or len(years) < 3 or not (np.diff(years) > 0).all():
        raise ValueError("the diffusion model needs three or more censuses, in order of year")
    if not (np.isfinite(abundance) & (abundance > 0)).all():
        raise ValueError("every census must be finite and above zero")
    change, span = np.diff(np.log(abundance)), np.diff(years)
    drift = change.sum() / span.sum()
    variance = ((change - drift * span) ** 2 / span).sum() / (len(change) - 1)
    return DennisFit(float(drift), float(variance), len(change), float(span.sum()))
