"""Which cells of a projection matrix are free, and the limits that life history puts on them."""

import math
from dataclasses import dataclass
from typing import TypeAlias

Cell: TypeAlias = tuple[int, int]  # (row, column): what stage `column` adds to stage `row` in a year


@dataclass(frozen=True)
class Cap:
    """A limit on the sum of some cells."""

    cells: tuple[Cell, ...]
    maximum: float


@dataclass(frozen=True)
class Constraints:
    """The caps on a matrix. Every cell under a cap is free and not negative; the others are zero."""

    size: int
    caps: tuple[Cap, ...]

    @property
    def free_cells(self) -> list[Cell]:
        return sorted({cell for cap in self.caps for cell in cap.cells})


@dataclass(frozen=True)
class Bounds:
    """The highest yearly rates. The defaults are those of Wielgus et al. (2007) for leopard grouper."""

    juvenile_survival: float = 0.82
    adult_survival: float = 0.84
    fertility: float = 3.0

    def constraints(self, juvenile_stages: int = 1, adult_stages: int = 1, habitats: int = 1) -> Constraints:
        """The caps, where a fish stays or grows one stage, in any habitat, and adults add young to the first.

        The matrix lists all stages of the first habitat, then those of the second.
        """
        stages = juvenile_stages + adult_stages
        starts = range(0, stages * habitats, stages)
        caps = []
        for column in range(stages * habitats):
            stage = column % stages
            reached = range(stage, min(stage + 2, stages))
            adult = stage >= juvenile_stages
            survivors = tuple((start + row, column) for start in starts for row in reached)
            caps.append(Cap(survivors, self.adult_survival if adult else self.juvenile_survival))
            if adult:
                caps += [Cap(((start, column),), self.fertility) for start in starts]
        return Constraints(stages * habitats, tuple(caps))


def survival_from_mortality(natural_mortality: float) -> float:
    """The share that lives through a year, e^−M, for a yearly M."""
    return math.exp(-natural_mortality)


def fertility_from_eggs(eggs_per_female: float, larval_survival: float, female_share: float) -> float:
    """The young that an adult adds in a year: a female's eggs × their survival to the first stage × females' share."""
    return eggs_per_female * larval_survival * female_share
