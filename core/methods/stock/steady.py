"""A stock that has settled under some fishing, by length. The fit to the lengths and every action's SPR use it.

Fish differ in their L∞, so they are followed in growth groups (Hordyk et al. 2016). Each group's lengths are cut into
equal cells from 0 to its own L∞. Time is in units of 1/K, so only M/K and F/M matter.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from core.methods.arrays import Floats, single
from core.methods.cohort import spawning_potential, steady_numbers, time_in_classes
from core.methods.stock.life_history import LifeHistory, ogive

GROUP_SCORES = np.linspace(-2.2, 2.2, 5)  # in standard deviations of L∞
GROUP_SHARES = np.exp(-(GROUP_SCORES**2) / 2) / np.exp(-(GROUP_SCORES**2) / 2).sum()
CELLS = 32
CELL_EDGES = np.linspace(0, 1, CELLS + 1)  # as shares of a group's L∞
CELL_TIMES = time_in_classes(CELL_EDGES, 1)
MOST_LEAKAGE = 0.999


class Rules(NamedTuple):
    """What fishers may do. The defaults are today's fishing."""

    effort: float = 1  # as a share of today's
    catch_cut: float = 0  # of the first year's catch, in fish
    min_size_cm: float = 0
    max_size_cm: float = math.inf
    release_mortality: float = 0  # the share of released fish that die
    reserve_share: float = 0
    leakage: float = 0  # the share of fish that move each year, to anywhere in the habitat
    displaced: float = 0  # the share of the reserve's former fishing that moves outside it

    @property
    def closed_part(self) -> float:
        """The share of the habitat that is a reserve beside fished water. A reserve of everything is no effort."""
        return self.reserve_share if self.reserve_share < 1 else 0

    @property
    def effort_outside(self) -> float:
        """The effort where fishing goes on, as a share of today's, before any cut in catch."""
        if self.reserve_share == 1:
            return 0
        return self.effort * (1 + self.displaced * self.closed_part / (1 - self.closed_part))

    @property
    def limits_size(self) -> bool:
        return bool(self.min_size_cm) or self.max_size_cm < math.inf

    def killed(self, legal: Any) -> Any:
        """The share of hooked fish that die, given the share that may be kept."""
        return legal + self.release_mortality * (1 - legal)


class SteadyStock:
    """One stock for each draw of a life history. Its arrays are [draw, group, cell]."""

    def __init__(self, life: LifeHistory) -> None:
        def by_draw(values: Floats) -> Floats:
            return values[:, None, None]

        self._k = single(by_draw(life.k))
        self._m_over_k = single(by_draw(life.natural_mortality / life.k))
        self._linf_cm = by_draw(life.linf_cm) * (1 + by_draw(life.growth_cv) * GROUP_SCORES[:, None])
        self.length_cm = self._linf_cm * (CELL_EDGES[:-1] + CELL_EDGES[1:]) / 2
        self._hooked = single(ogive(self.length_cm, by_draw(life.capture_cm)))
        weight = (self.length_cm / by_draw(life.linf_cm)) ** life.weight_b
        self.spawning = weight * ogive(self.length_cm, by_draw(life.maturity_cm))
        self.male_spawning = None
        if life.sex_change_cm is not None:
            self.male_spawning = self.spawning * ogive(self.length_cm, by_draw(life.sex_change_cm))
        self._unfished = self._numbers(np.zeros((len(life), 1, 1, 1)))

    def numbers(self, f_over_m: Floats) -> Any:
        """The fish for each recruit, as [draw, rate, group, cell], under fishing rates F/M given as [draw, rate]."""
        return self._numbers(single(f_over_m)[:, :, None, None] * self._hooked[:, None])

    def share_left(self, numbers: Any, spawning: Floats) -> Floats:
        """SPR as [draw, rate], of such numbers and of `spawning` or `male_spawning`."""

        def total(fish: Any) -> Floats:
            flat = fish.reshape(*fish.shape[:2], -1)
            return (flat @ single(spawning).reshape(len(flat), -1, 1))[..., 0].astype(float) + 1e-30

        return np.asarray(spawning_potential(total(numbers), total(self._unfished)))

    def spr_under(self, f_over_m: Floats, rules: Rules) -> Floats:
        """Each draw's SPR under the rules. `f_over_m` is each draw's rate today, less any cut in catch.

        SPR = Σ N w / Σ N₀ w, over groups and cells, for w a fish's mature weight and N₀ the unfished numbers. N comes
        from `cohort.steady_numbers` with Z = M (1 + F/M × effort × the share hooked × the share of those that die).
        `f_over_m` and the result are [draw].
        """
        fishing = single(f_over_m * rules.effort_outside)[:, None, None] * self._hooked
        if rules.limits_size:
            legal = np.maximum(self._longer(rules.min_size_cm) - self._longer(rules.max_size_cm), 0)
            fishing = fishing * rules.killed(legal)
        if rules.closed_part:
            numbers = self._numbers_with_reserve(fishing, rules.closed_part, rules.leakage)[:, None]
        else:
            numbers = self._numbers(fishing[:, None])
        return self.share_left(numbers, self.spawning)[:, 0]

    def _numbers(self, f_over_m: Any) -> Any:
        z_over_k = self._m_over_k[:, None] * (1 + single(f_over_m))
        z_over_k = np.broadcast_to(z_over_k, (*z_over_k.shape[:2], len(GROUP_SCORES), CELLS))
        return steady_numbers(z_over_k, single(CELL_TIMES)) * single(GROUP_SHARES)[:, None]

    def _longer(self, length_cm: float) -> Any:
        """The share of each cell that is longer than this."""
        if not 0 < length_cm < math.inf:
            return np.float32(length_cm == 0)
        cells_below = single(CELLS * length_cm / self._linf_cm)
        return np.clip(np.arange(1, CELLS + 1, dtype=np.float32) - cells_below, 0, 1)

    def _numbers_with_reserve(self, f_over_m: Any, closed: float, leakage: float) -> Any:
        """The fish outside and inside a reserve together, where some move between the two.

        Within a cell, n = (outside, inside) follows dn/dt = A n. So exp(A t) n leave the cell, and
        A⁻¹ (leaving − entering) stand in it: `steady_numbers`, with a matrix in place of −Z.
        """
        # With the cell first, and draws last, each step of the loop reads one block of memory.
        fishing, m_over_k, times = np.ascontiguousarray(f_over_m.T), self._m_over_k.T, single(CELL_TIMES)[:, None, None]
        moving = -math.log(1 - min(leakage, MOST_LEAKAGE)) / self._k.T
        inward, outward = moving * closed, moving * (1 - closed)
        loss_outside = m_over_k * (1 + fishing) + inward
        loss_inside = m_over_k + outward

        # exp(A t), from the two eigenvalues of A: −mean_loss ± gap.
        mean_loss, half_difference = (loss_outside + loss_inside) / 2, (loss_outside - loss_inside) / 2
        gap = np.maximum(np.sqrt(half_difference**2 + inward * outward), 1e-6)
        slow = np.exp(np.maximum((gap - mean_loss) * times, -40))
        fast = np.exp(np.maximum(-(gap + mean_loss) * times, -40))
        even, odd = (slow + fast) / 2, (slow - fast) / (2 * gap)
        stay_outside, stay_inside = even - odd * half_difference, even + odd * half_difference
        go_in, come_out = odd * inward, odd * outward

        # Those entering each cell. None leaves the last.
        outside, inside = np.zeros((2, CELLS + 1, *fishing.shape[1:]), np.float32)
        outside[0], inside[0] = (1 - closed) * GROUP_SHARES[:, None], closed * GROUP_SHARES[:, None]
        for cell in range(CELLS - 1):
            outside[cell + 1] = stay_outside[cell] * outside[cell] + come_out[cell] * inside[cell]
            inside[cell + 1] = go_in[cell] * outside[cell] + stay_inside[cell] * inside[cell]

        lost_outside, lost_inside = outside[:-1] - outside[1:], inside[:-1] - inside[1:]
        determinant = loss_outside * loss_inside - inward * outward
        standing = ((loss_inside + inward) * lost_outside + (loss_outside + outward) * lost_inside) / determinant
        return standing.T
