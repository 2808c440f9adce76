"""A fished patch and a reserve with fish moving between them (Gerber et al. 2005).

Each year fish survive, then move, then breed, and are counted after breeding.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from core.methods.arrays import Floats

Movers: TypeAlias = Literal["recruits", "juveniles", "adults", "breeders", "all"]
HALVINGS = 46


class _Moving(NamedTuple):
    first_year: bool
    juveniles: bool
    maturing: bool  # in the year that ends with their first breeding
    first_brood: bool  # whether that brood is born where they arrive
    adults: bool


_MOVING: dict[Movers, _Moving] = {
    "recruits": _Moving(True, False, False, False, False),
    "juveniles": _Moving(True, True, True, False, False),
    "adults": _Moving(False, False, False, False, True),
    "breeders": _Moving(False, False, True, True, True),
    "all": _Moving(True, True, True, True, True),
}


@dataclass(frozen=True)
class LifeHistory:
    """Yearly survival by age, the same in both patches until fishing is cut."""

    young_survival: tuple[float, ...]  # of ages 0 to α - 1, where α is the age at first breeding
    adult_survival: float

    def log_fertility_for(self, rate: float) -> float:
        """The log fertility that gives this λ. `rate` must be above adult survival.

        By Euler-Lotka, fertility × Π young survival = λ^(α − 1) (λ − adult survival).
        """
        age = len(self.young_survival)
        return float((age - 1) * np.log(rate) + np.log(rate - self.adult_survival) - np.log(self.young_survival).sum())

    def matrix(self, fertility: float) -> Floats:
        """The projection matrix of one patch, with no reserve."""
        matrix = np.diag(self.young_survival, -1)
        matrix[-1, -1] = self.adult_survival
        matrix[0, -2:] = fertility * matrix[-1, -2:]
        return matrix


def growth_rates(
    life: LifeHistory,
    fertility: float,
    movers: list[Movers],
    into_reserve: ArrayLike,
    out_of_reserve: ArrayLike,
    fished_cut: ArrayLike,
    reserve_cut: ArrayLike,
    reserve_fertility_ratio: float = 1,
) -> Floats:
    """λ of both patches together, for many cases at once. A cut is the share of adult mortality that is removed."""
    moving = np.array([_MOVING[each] for each in movers]).T
    into, out, *cuts = np.broadcast_arrays(into_reserve, out_of_reserve, fished_cut, reserve_cut, moving[0])[:4]
    return _solve(life, fertility, moving * into, moving * out, np.array(cuts, float), reserve_fertility_ratio)


def growth_rate_by_stage(
    life: LifeHistory,
    fertility: float,
    into_reserve: Sequence[float],
    out_of_reserve: Sequence[float],
    reserve_cut: float,
    reserve_fertility_ratio: float = 1,
) -> float:
    """λ where recruits, juveniles, maturing fish and adults, in that order, each move at their own rates."""
    into, out = (np.array(rates, float)[[0, 1, 2, 2, 3], None] for rates in (into_reserve, out_of_reserve))
    return float(_solve(life, fertility, into, out, np.array([[0], [reserve_cut]]), reserve_fertility_ratio)[0])


def _solve(life: LifeHistory, fertility: float, into: Floats, out: Floats, cuts: Floats, ratio: float) -> Floats:
    """λ for each column of the rates of movement, whose rows are those of `_Moving`, and of the patches' cuts.

    The newborn of the two patches beget newborn by a 2 × 2 matrix, discounted by λ for every year on the way. λ is
    where that matrix's own rate is 1, which is far quicker to find than an eigenvalue of the whole matrix.
    """
    age, moving = len(life.young_survival), np.array([into, out], float)
    if age == 1:  # the first year is also the year of maturing
        moving[:, 2] = np.maximum(moving[:, 0], moving[:, 2])
        moving[:, 0] = 0
    first, juvenile, maturing, first_brood, adult = (
        np.array([[1 - entering, leaving], [entering, 1 - leaving]]) for entering, leaving in moving.swapaxes(0, 1)
    )
    growing = first
    for _ in range(age - 2):
        growing = _times(juvenile, growing)
    matured, brood = _times(maturing, growing), _times(first_brood, growing)
    living = adult * (1 - (1 - life.adult_survival) * (1 - cuts))
    log_young = np.log(fertility) + np.log(life.young_survival).sum()

    # λ is above the adults' own rate, and below what it would be if no adult died.
    low = np.log(_rate(living))
    high = np.full(low.shape, max(np.log(2), (log_young + np.log(2 * max(ratio, 1))) / age))
    (a, b), (c, d) = living
    for _ in range(HALVINGS):
        middle = (low + high) / 2
        rate = np.exp(middle)
        later_years = np.array([[rate - d, b], [c, rate - a]]) / np.maximum((rate - a) * (rate - d) - b * c, 1e-100)
        lifetime = brood + _times(living, _times(later_years, matured))
        lifetime[1] *= ratio
        too_low = np.log(_rate(lifetime)) + log_young > age * middle
        low, high = np.where(too_low, middle, low), np.where(too_low, high, middle)
    return np.exp((low + high) / 2)


def _times(later: Floats, earlier: Floats) -> Floats:
    return later[:, :1] * earlier[0] + later[:, 1:] * earlier[1]


def _rate(matrices: Floats) -> Floats:
    (a, b), (c, d) = matrices
    return (a + d) / 2 + np.sqrt(np.maximum(((a - d) / 2) ** 2 + b * c, 0))
