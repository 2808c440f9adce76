"""Draws of a species' life history. Lengths are total lengths in centimetres, and rates are yearly."""

from dataclasses import dataclass, fields
from typing import Any, Self

import numpy as np
from scipy import special

from core.methods.arrays import Floats, Integers
from core.methods.life_history.maturity import logistic

OGIVE_RISE = 0.1  # maturity, capture and sex change go from 50% to 95% over this share of their middle length


@dataclass(frozen=True, eq=False)
class LifeHistory:
    """Each array holds one value for each draw."""

    linf_cm: Floats
    k: Floats
    natural_mortality: Floats
    maturity_cm: Floats
    capture_cm: Floats
    growth_cv: Floats  # of L∞ between fish
    sex_change_cm: Floats | None = None  # from female to male
    weight_b: float = 3

    def __len__(self) -> int:
        return len(self.linf_cm)

    def take(self, draws: Integers) -> Self:
        """The life histories at these positions."""
        values: dict[str, Any] = {each.name: getattr(self, each.name) for each in fields(self)}
        values |= {name: each[draws] for name, each in values.items() if isinstance(each, np.ndarray)}
        return type(self)(**values)


def ogive(length_cm: Any, middle_cm: Any) -> Any:
    """The share mature, caught or male at these lengths: a logistic curve that is a half at `middle_cm`."""
    return logistic(length_cm, middle_cm, (1 + OGIVE_RISE) * middle_cm)


def even_shares(rng: np.random.Generator, draws: int) -> Floats:
    """Evenly spaced shares from 0 to 1, shuffled. A few hundred give steadier intervals than random ones do."""
    return (rng.permutation(draws) + 0.5) / draws


def even_scores(rng: np.random.Generator, draws: int) -> Floats:
    """Standard normal scores at evenly spaced quantiles, shuffled."""
    return np.asarray(special.ndtri(even_shares(rng, draws)))
