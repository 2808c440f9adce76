"""Weights the prior so that decline and growth are equally likely before any counts.

Rates spread evenly inside the bounds are not neutral about λs. The default bounds favour decline, and a generous
fertility bound favours growth: on a short series either would tip the verdict.
"""

from dataclasses import dataclass

import numpy as np

from core.methods.arrays import Floats

# The weight is a normal curve in log growth. Its centre is limited, so that bounds which rule out growth still count.
WIDTH, FURTHEST_CENTRE = 0.35, 0.6
SQUARINGS = 2


@dataclass(frozen=True)
class EvenOdds:
    """A weight of exp(−(g − centre)² / 2 WIDTH²) on a prior draw whose yearly log growth is g."""

    centre: float
    variance: float  # of log growth under the weighted prior

    @classmethod
    def of(cls, matrices: Floats) -> "EvenOdds":
        """The weighting that evens the odds of unweighted prior draws, given as [phase, row, column, draw].

        A draw weighs as a normal curve in its rough log growth, centred where half of the weight is on growth.
        """
        growth = rough_log_growth(matrices)
        centres = np.linspace(-FURTHEST_CENTRE, FURTHEST_CENTRE, 61)
        log_weights = _log_normal_curve(growth, centres[:, None])
        weights = np.exp(log_weights - log_weights.max(axis=1, keepdims=True))
        weights /= weights.sum(axis=1, keepdims=True)
        best = np.abs(weights @ (growth > 0) - 0.5).argmin()
        variance = weights[best] @ (growth - weights[best] @ growth) ** 2
        return cls(float(centres[best]), max(float(variance), 1e-12))

    def log_weight(self, matrices: Floats) -> Floats:
        """The log weight [draw] of matrices [phase, row, column, draw]."""
        return _log_normal_curve(rough_log_growth(matrices), self.centre)


def rough_log_growth(matrices: Floats) -> Floats:
    """Yearly log growth without noise when the phases take turns, two years each. Far cheaper than λs.

    It is the growth of all fish under (A² B²) applied many times, for the phases' matrices A and B.
    `matrices` is [phase, row, column, draw]. Returns [draw].
    """
    first, second = (_product(matrix, matrix) for matrix in matrices[[0, -1]])
    span = _product(first, second)
    for _ in range(SQUARINGS):
        span = _product(span, span)
    # The first span only settles the structure, and the second measures growth.
    settled = span.sum(axis=1) + 1e-150
    return np.log((span.sum(axis=0) * settled).sum(axis=0) / settled.sum(axis=0) + 1e-150) / (4 * 2**SQUARINGS)


def _product(later: Floats, earlier: Floats) -> Floats:
    return np.einsum("ijn,jkn->ikn", later, earlier)


def _log_normal_curve(growth: Floats, centre: float | Floats) -> Floats:
    return -(((growth - centre) / WIDTH) ** 2) / 2
