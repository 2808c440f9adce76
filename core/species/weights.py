"""The weight of the fish that divers counted, from their lengths."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from core.methods.arrays import Floats

CUBE_LAW = 0.01  # grams for each cubic centimetre of length


class WeightAtLength(NamedTuple):
    """Grams = a × (length in cm)^b, for the kind of length that is `length_ratio` times total length."""

    a: float
    b: float
    length_ratio: float = 1.0

    def grams(self, total_length_cm: Floats) -> Floats:
        return self.a * np.power(self.length_ratio * total_length_cm, self.b)

    @property
    def a_for_total_length(self) -> float:
        return self.a * self.length_ratio**self.b


def is_for_grams_and_cm(a: float, b: float) -> bool:
    """Whether a fish of 20 cm comes out between a pipefish and a boxfish. Other units are a thousandfold off."""
    return 1 <= b <= 5 and 0 < a <= 10 and 0.5 <= a * 20**b <= 2000


def fish_weights(fish: pd.DataFrame, relations: Mapping[str, WeightAtLength]) -> tuple[Floats, NDArray[np.bool_]]:
    """The kilograms of one fish of each observation, and whether that is only by the cube law.

    A fish with no length weighs the mean of its species' measured fish, or NaN if there are none.
    """
    lengths = np.maximum(fish["length_cm"].to_numpy(), 0)
    counts = np.nan_to_num(fish["count"].to_numpy())
    grams = CUBE_LAW * lengths**3
    rough = np.ones(len(fish), bool)
    for name, rows in fish.groupby("species").indices.items():
        if name in relations:
            grams[rows] = relations[name].grams(lengths[rows])
            rough[rows] = False
        measured = ~np.isnan(lengths[rows])
        if counts[rows[measured]].sum() > 0:
            grams[rows[~measured]] = np.average(grams[rows[measured]], weights=counts[rows[measured]])
    return grams / 1000, rough
