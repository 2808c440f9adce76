"""Allows for testing many trends at once."""

import numpy as np
from numpy.typing import ArrayLike

from core.methods.arrays import Floats


def q_values(decline_probabilities: ArrayLike) -> Floats:
    """For each trend, the least false discovery rate at which it would be flagged (Benjamini and Hochberg 1995).

    Twice the smaller tail serves as a two-sided p-value. Of the trends with q at most 0.05, about 5% or fewer are
    expected to be flat or to go the other way. Any shape is kept; NaN marks a trend not fitted, and is no comparison.
    """
    decline = np.asarray(decline_probabilities, float)
    if ((decline < 0) | (decline > 1)).any():
        raise ValueError("probabilities lie between 0 and 1")
    p = 2 * np.minimum(decline, 1 - decline).ravel()
    fitted = int((~np.isnan(p)).sum())
    order = np.argsort(p)[:fitted]
    q = np.full(p.shape, np.nan)
    # The i-th smallest of m has q = the least of p(j) m / j over j ≥ i.
    scaled = p[order] * fitted / np.arange(1, fitted + 1)
    q[order] = np.minimum.accumulate(scaled[::-1])[::-1]
    return q.reshape(decline.shape)
