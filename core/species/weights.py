"""The weight of the fish that divers counted, from their lengths."""

import contextlib
from collections.abc import Mapping

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from core.base.messages import InputError
from core.methods.arrays import Floats
from core.species.facts import SpeciesFacts

CUBE_LAW = 0.01  # grams for each cubic centimetre of length


def is_for_grams_and_cm(a: float, b: float) -> bool:
    """Whether a fish of 20 cm comes out between a pipefish and a boxfish. Other units are a thousandfold off."""
    return 1 <= b <= 5 and 0 < a <= 10 and 0.5 <= a * 20**b <= 2000


def fish_weights(fish: pd.DataFrame, facts: Mapping[str, SpeciesFacts]) -> tuple[Floats, NDArray[np.bool_]]:
    """The kilograms of one fish of each observation, and whether that is only by the cube law.

    A fish with no length weighs the mean of its species' measured fish, or NaN if there are none.
    """
    lengths, counts = np.maximum(fish["length_cm"].to_numpy(), 0), np.nan_to_num(fish["count"].to_numpy())
    grams, rough = CUBE_LAW * lengths**3, np.ones(len(fish), bool)
    for name, rows in fish.groupby("species").indices.items():
        with contextlib.suppress(InputError):
            if name in facts:
                grams[rows], rough[rows] = facts[name].weight_g(lengths[rows]), False
        measured = ~np.isnan(lengths[rows])
        if counts[rows[measured]].sum() > 0:
            grams[rows[~measured]] = np.average(grams[rows[measured]], weights=counts[rows[measured]])
    return grams / 1000, rough
