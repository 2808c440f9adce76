"""How a cohort dies and spawns: the one model under every figure of spawning potential.

A cohort passes through classes, of age or of length, and dies at a constant rate within each. The last axis of every
array is the class. Rates and durations may be in any one unit of time: years, or 1/K where only M/K is known.

The fit to divers' lengths and the actions (`stock`), LBSPR and per recruit (`life_history`) differ only in their
classes, and in which fish are caught.
"""

from typing import Any

import numpy as np

from core.methods.arrays import Floats

_TINY = 1e-200


def time_in_classes(edges: Floats, linf: Any) -> Floats:
    """How long a fish takes to grow through each length class, in units of 1/K.

    By von Bertalanffy, a fish reaches length L at K t = −ln(1 − L/L∞). It never leaves the class that holds its L∞,
    whose time is so long that all die in it, and it never enters those beyond.

    `edges` is [..., class + 1], in the unit of `linf`.
    """
    age = -np.log(np.maximum(1 - edges / linf, _TINY))
    return np.diff(age, axis=-1)


def survivorship(hazards: Any) -> Any:
    """The share of recruits that enter each class: N(i) = exp(−Σ Z(j) t(j)), over the classes j before i.

    `hazards` is Z t, each class's death rate times its duration.
    """
    before = np.cumsum(hazards, axis=-1)
    before[..., 1:] = before[..., :-1]
    before[..., 0] = 0
    # Kept above zero, so that a share of survivors can be divided by, and fast, as denormal numbers are not.
    most = 40 if before.dtype == np.float32 else 650
    return np.exp(-np.minimum(before, most))


def steady_numbers(mortality: Any, durations: Any) -> Any:
    """The fish that stand in each class when one recruit arrives in each unit of time.

    Those that die in a class are Z times those that stand in it, so N(i) = (entering − leaving) / Z(i)
    (Hordyk et al. 2016). All that enter the last class die in it.
    """
    entering = survivorship(mortality * durations)
    dying = -np.diff(entering, append=entering.dtype.type(0))
    return dying / mortality


def caught_share(fishing: Any, total: Any) -> Any:
    """The share of the fish entering a class that are caught in it: F/Z × (1 − exp(−Z)), Baranov's equation.

    Both rates are for the class's whole duration.
    """
    return fishing / total * -np.expm1(-total)


def spawning_potential(fished: Any, unfished: Any) -> Any:
    """SPR: what a recruit spawns in its life under fishing, as a share of what it spawns with none (Goodyear 1993)."""
    return fished / np.maximum(unfished, _TINY)
