"""The inverse of a random walk's covariance, applied by a Kalman filter to many series at once."""

import numpy as np

from core.methods.arrays import Floats


class WalkCovariance:
    """The covariance of yearly values that are a random walk from zero, plus noise, plus `patterns` × N(0, 1).

    That is C = W + Σ p pᵀ − q qᵀ, for the walk with its noise W and patterns p; the last pattern, q, is taken away.
    A Kalman filter whitens W, and the patterns are then removed by Woodbury's identity.
    The series is always the last axis, and values are [year, column, series]. The work grows only as the number of
    years, where a general solver's grows as its cube.
    """

    def __init__(self, process_variance: Floats, precision: Floats, patterns: Floats) -> None:
        """`precision` is the noise's, as [year, series], and zero in a year with no value."""
        self._gain, kept = np.empty(precision.shape), np.empty(precision.shape)
        variance = np.zeros(precision.shape[1])
        for year, each in enumerate(precision):
            kept[year] = 1 / (1 + variance * each)
            self._gain[year] = 1 - kept[year]
            variance = variance * kept[year] + process_variance
        self._scale = np.sqrt(precision * kept)[:, None]
        # Gram and Schmidt, on the filtered patterns with their prior below them.
        count = patterns.shape[1]
        prior = np.broadcast_to(np.eye(count)[..., None], (count, count, len(variance)))
        basis = np.concatenate([self._filtered(patterns), prior])
        self._sizes = np.empty((count, len(variance)))
        for at in range(count):
            column = basis[:, at]
            for earlier in range(at):
                column -= basis[:, earlier] * np.einsum("yn,yn->n", basis[:, earlier], column)
            size = np.einsum("yn,yn->n", column, column)
            # The prior of the pattern that is taken away counts as −1, where it was added as +1.
            self._sizes[at] = np.abs(size - 2) if at == count - 1 else size
            column /= np.sqrt(self._sizes[at])
        self._basis, self._kept = basis[: len(precision)], kept
        self._signs = np.append(np.ones(count - 1), -1)[:, None]

    def log_determinant(self) -> Floats:
        """The log of the determinant, less that of the noise alone."""
        return np.log(self._sizes).sum(axis=0) - np.log(self._kept).sum(axis=0)

    def solve(self, values: Floats) -> Floats:
        """The inverse times one column of values, given as [year, series]."""
        filtered = self._filtered(values[:, None])[:, 0]
        along = self._signs * np.einsum("ypn,yn->pn", self._basis, filtered)
        return self._smoothed((filtered - np.einsum("ypn,pn->yn", self._basis, along))[:, None])[:, 0]

    def quadratic(self, values: Floats) -> Floats:
        """vᵀ C⁻¹ v for each column v, as [column, series]."""
        filtered = self._filtered(values)
        along = np.einsum("ypn,ykn->pkn", self._basis, filtered)
        return np.einsum("ykn,ykn->kn", filtered, filtered) - (self._signs[:, None] * along**2).sum(axis=0)

    def inverse_diagonal(self) -> Floats:
        """The diagonal of C⁻¹, as [year, series]."""
        diagonal, later = self._scale[:, 0] ** 2, np.zeros(len(self._gain[0]))
        for year in reversed(range(len(diagonal))):
            own = diagonal[year].copy()
            diagonal[year] += self._gain[year] ** 2 * later
            later = own + self._kept[year] ** 2 * later
        return diagonal - (self._signs * self._smoothed(self._basis) ** 2).sum(axis=1)

    def _filtered(self, values: Floats) -> Floats:
        """Each year's surprise given the years before, in units of its SD."""
        surprises, expected = np.empty(values.shape), np.zeros(values.shape[1:])
        for year, gain in enumerate(self._gain):
            np.subtract(values[year], expected, out=surprises[year])
            expected += gain * surprises[year]
        surprises *= self._scale
        return surprises

    def _smoothed(self, surprises: Floats) -> Floats:
        """The transpose of `_filtered`."""
        values, later = surprises * self._scale, np.zeros(surprises.shape[1:])
        for year in reversed(range(len(values))):
            values[year] -= self._gain[year] * later
            later += values[year]
        return values
