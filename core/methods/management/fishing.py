"""Fishing and natural deaths that act together through the year (Baranov's catch equation)."""

import numpy as np

from core.methods import cohort
from core.methods.arrays import Floats


def caught_share(fishing: Floats, natural: Floats) -> Floats:
    """The share caught of the fish alive at the start of the year, for yearly rates F and M of any one shape."""
    return np.asarray(cohort.caught_share(fishing, np.maximum(fishing + natural, 1e-12)))


def fishing_after_catch_cut(fishing: Floats, natural: Floats, cut: float) -> Floats:
    """The fishing mortality that takes this much less from the same fish. It falls by more than the catch does.

    It solves C(F′) = (1 − cut) C(F), where C(F) = F / (F + M) × (1 − exp(−F − M)). Rates are yearly, of any one shape.
    """
    wanted = (1 - cut) * caught_share(fishing, natural)
    # Newton's steps, from the exact answer for no natural deaths. Each squares the error of the last.
    found = np.minimum(-np.log(np.maximum(cut + (1 - cut) * np.exp(-fishing), 1e-300)), fishing)
    for _ in range(40):
        total = np.maximum(found + natural, 1e-12)
        dying, share = -np.expm1(-total), found / total
        slope = dying / total * (1 - share) + share * (1 - dying)
        step = (wanted - share * dying) / np.maximum(slope, 1e-300)
        found = np.minimum(np.maximum(found + step, 0), fishing)
        if np.abs(step).max(initial=0) < 1e-5:
            break
    return found
