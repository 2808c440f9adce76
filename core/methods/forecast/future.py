"""What each simulated run meets, whichever model it follows."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from core.methods.arrays import Floats, Integers

SHOCK_FREEDOM = 5
MOST_SHOCK = 8.0


@dataclass(frozen=True)
class Catastrophe:
    """A rare year that kills a share of the fish."""

    yearly_chance: float
    share_killed: float

    def __post_init__(self) -> None:
        if not (0 <= self.yearly_chance <= 1 and 0 <= self.share_killed <= 1):
            raise ValueError("a catastrophe's chance and the share it kills lie between 0 and 1")


@dataclass(frozen=True, eq=False)
class Future:
    """The climate, catastrophes and ceiling that each run meets."""

    phases: Integers  # [year, run]
    spared: Floats  # [year, run]: the share of fish that catastrophes leave
    ceiling_per_ha: Floats  # [run]
    habitat_ha: float | None  # with it, fish are whole and live or die by chance
    tick: Callable[[], None]

    def years(self) -> Iterator[tuple[Integers, Floats]]:
        """Each year's phases and spared shares, as [run]."""
        for phases, spared in zip(self.phases, self.spared, strict=True):
            self.tick()
            yield phases, spared

    def part(self, runs: slice) -> "Future":
        """The future of some of the runs."""
        return replace(
            self, phases=self.phases[:, runs], spared=self.spared[:, runs], ceiling_per_ha=self.ceiling_per_ha[runs]
        )


def shocks(rng: np.random.Generator, shape: tuple[int, ...]) -> Floats:
    """Draws from a clipped Student's t, since a few years of surveys seldom hold the worst that a reef can meet."""
    return np.clip(rng.standard_t(SHOCK_FREEDOM, shape), -MOST_SHOCK, MOST_SHOCK)
