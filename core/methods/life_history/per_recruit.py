"""What one recruit yields, and how much it spawns, over its life (Thompson and Bell 1934). F and M are yearly."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from core.methods.arrays import Floats
from core.methods.cohort import caught_share, survivorship

HIGHEST_F = 5.0


@dataclass(frozen=True, eq=False)
class Cohort:
    """Schedules by age, the last axis, in steps of `step` years. Leading axes, such as draws, broadcast with F's."""

    weight: Floats
    maturity: Floats
    selectivity: Floats
    natural_mortality: Any
    step: float = 1.0
    before_spawning: tuple[float, float] = (0, 0)  # the shares of a step's F and M that come first
    released_die: Floats | None = None  # the share of F that still kills fish that are too small to keep

    def by_entry(self, fishing: Any) -> tuple[Floats, Floats]:
        """Yield and spawning biomass if fish are kept only from each step on, as [..., entry], in the unit of weight.

        Yield is Σ N w F/Z (1 − e^−Z), and spawning Σ N w × maturity, over the steps. One more entry stands for never
        kept. Sums taken from the oldest age backwards give every size limit for the price of one.
        """
        yearly_f = np.asarray(fishing, float)[..., None]
        f = yearly_f * self.selectivity * self.step
        m = np.asarray(self.natural_mortality, float)[..., None] * self.step
        f_first, m_first = self.before_spawning
        unfished_biomass = self.weight * np.exp(-m * np.arange(f.shape[-1]))
        unfished_spawning = unfished_biomass * self.maturity * np.exp(-m_first * m)
        uncaught = survivorship(f)

        def from_entry_on(amounts: Floats) -> Floats:
            """The sum over each step and all later ones, for fish that were not fished before it."""
            return np.cumsum((amounts * uncaught)[..., ::-1], axis=-1)[..., ::-1] / uncaught

        caught = from_entry_on(unfished_biomass * caught_share(f, f + m))
        spawned_after = from_entry_on(unfished_spawning * np.exp(-f_first * f) if f_first else unfished_spawning)
        spared = unfished_spawning  # at each step, by fish that are still too small to keep
        if self.released_die is not None:
            lost = yearly_f * self.released_die * self.step
            reach_entry = survivorship(lost)
            caught, spawned_after = caught * reach_entry, spawned_after * reach_entry
            spared = unfished_spawning * reach_entry * np.exp(-f_first * lost)
        spawned = np.cumsum(spared, axis=-1) - spared + spawned_after
        never_kept = np.broadcast_to(spared.sum(axis=-1, keepdims=True), (*spawned.shape[:-1], 1))
        return np.concatenate([caught, 0 * never_kept], -1), np.concatenate([spawned, never_kept], -1) * self.step

    @property
    def unfished(self) -> Floats:
        """Spawning biomass without fishing."""
        m = np.asarray(self.natural_mortality, float)[..., None] * self.step
        since = np.arange(self.weight.shape[-1]) + self.before_spawning[1]
        return np.sum(self.weight * self.maturity * np.exp(-m * since), axis=-1) * self.step

    def outcome(self, fishing: Any, entry: int = 0) -> tuple[Floats, Floats]:
        """Yield and spawning biomass at each F, if fish are kept from the step `entry` on."""
        caught, spawned = self.by_entry(fishing)
        return caught[..., entry], spawned[..., entry]

    def share_as_published(self, fishing: float, entry: int, ages: Floats) -> float:
        """Equation 5 of Taylor and McIlwain (2010), which charges each age's F to the fish's whole life."""
        spawning = self.weight * self.maturity * np.exp(-self.natural_mortality * ages)
        exposed = self.selectivity * (np.arange(len(ages)) >= entry)
        return float(np.sum(spawning * np.exp(-fishing * exposed * ages)) / spawning.sum())


def reference_points(cohort: Cohort, entry: int = 0, target: float | None = None) -> dict[str, float | None]:
    """F0.1, Fmax, F30%, F40% and F at the `target` SPR, per year; None where the highest F does not reach one.

    At F0.1 the slope of yield against F is a tenth of that with no fishing, and at Fmax it is zero.
    """
    delta_f = 1e-6

    def conditions(fishing: Floats) -> Floats:
        """The slope of yield, and spawning biomass."""
        caught, spawned = cohort.outcome(np.stack([fishing, fishing + delta_f]), entry)
        return np.stack([(caught[1] - caught[0]) / delta_f, spawned[0]])

    # Each point is where one of the two conditions has fallen to a share of what it is without fishing.
    wanted = {"f01": (0, 0.1), "fmax": (0, 0), "f30": (1, 0.3), "f40": (1, 0.4)}
    wanted |= {"f_target": (1, target)} if target else {}
    rows, shares = (np.array(each) for each in zip(*wanted.values(), strict=True))
    points = np.arange(len(wanted))
    grid = np.concatenate([[0], np.geomspace(0.01, HIGHEST_F, 24)])
    on_grid = conditions(grid)[rows]
    levels = shares * on_grid[:, 0]
    gaps = on_grid - levels[:, None]
    first_below = (gaps < 0).argmax(axis=1)
    after = first_below.clip(1)
    low, high = grid[after - 1], grid[after]
    last, last_gap = low, gaps[points, after - 1]
    now, gap = high, gaps[points, after]
    for _ in range(4):
        # The secant method: within so narrow a bracket the curves are nearly straight.
        step = np.divide(gap * (now - last), gap - last_gap, out=np.zeros(len(now)), where=gap != last_gap)
        last, last_gap = now, gap
        now = (now - step).clip(low, high)
        gap = conditions(now)[rows, points] - levels
    found = zip(wanted, now.tolist(), first_below > 0, strict=True)
    return {name: at if is_reached else None for name, at, is_reached in found}
