"""A stock's course in time under new fishing rules, by age and growth group, with Beverton-Holt recruitment.

Every draw starts steady under today's fishing. Time needs even steps, so this follows the fish of `SteadyStock` by age,
and gives numbers and catches as shares of its own start. Spawning potential is always that of `SteadyStock`.

Arrays are [age, growth group, draw], in single precision for speed.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from core.methods.arrays import Floats, single
from core.methods.cohort import caught_share
from core.methods.stock.life_history import LifeHistory, ogive
from core.methods.stock.steady import Rules, SteadyStock

# Three-point Gauss-Hermite quadrature of the spread of L∞.
GROUP_SCORES = np.sqrt(3) * np.array([-1, 0, 1])
GROUP_SHARES = np.array([1, 4, 1], np.float32)[:, None] / 6
LEAST_STEEPNESS = 0.7
LEAST_RECRUITS = 0.05  # of the unfished: a stock that is still there has at least these
LARGEST_STEP = 0.3  # of M or K times the time step
MOST_AGES, MOST_STEPS_A_YEAR = 60, 6
EFFORTS = np.array([0, 0.03, 0.08, 0.15, 0.25, 0.4, 0.6, 0.8, 1])


class Totals(NamedTuple):
    """A stock and its catch, as [draw] or [year, draw]. The unfished stock's spawning is 1."""

    spawning: Floats
    adults: Floats
    catch_fish: Floats
    catch_weight: Floats


def steepness_for(spr: Floats, shares: Floats) -> Floats:
    """Steepness at these quantiles of the range from 0.7 to 1, less the part at which the stock would be gone."""
    least = np.maximum(least_steepness(spr), LEAST_STEEPNESS)
    return least + shares * (1 - least)


def least_steepness(spr: Floats) -> Floats:
    """A little over 1 / (1 + 4 SPR), below which a closed stock dies out."""
    return (1 - LEAST_RECRUITS * spr) / (1 + (4 - 5 * LEAST_RECRUITS) * spr)


def steady_recruits(spr: Any, steepness: Floats) -> Floats:
    """Recruits in the long run, as a share of the unfished: (4h − (1 − h) / SPR) / (5h − 1), or none.

    That is where Beverton-Holt recruitment of steepness h just replaces the stock (Mace and Doonan 1988).
    """
    return np.asarray(np.maximum(4 * steepness - (1 - steepness) / spr, 0) / (5 * steepness - 1))


@dataclass(frozen=True, eq=False)
class _Schedule:
    """One time step under some rules. With a reserve, it is that of the fished part."""

    survival: Any
    landed: Any  # the share of a step's fish
    closed: float = 0
    moving: float = 0  # in a step


class Stock:
    """One stock for each draw of a life history and a fishing rate."""

    def __init__(self, life: LifeHistory, f_over_m: Floats, steepness_shares: Floats) -> None:
        """Each draw has today's F/M, and a share from 0 to 1 that places its steepness within the possible range."""
        self._steady, self._f_over_m = SteadyStock(life), f_over_m
        usual_k, usual_mortality = float(np.median(life.k)), float(np.median(life.natural_mortality))
        self._steps = min(math.ceil(max(usual_k, usual_mortality) / LARGEST_STEP), MOST_STEPS_A_YEAR)
        # The last age holds all older fish. By then they have stopped growing, or are nearly all dead.
        oldest_years = min(3 / usual_k, 4.5 / usual_mortality)
        last_age = min(max(math.ceil(oldest_years * self._steps), 6), MOST_AGES)
        self._linf = life.linf_cm * (1 + life.growth_cv * GROUP_SCORES[:, None])
        self._k = life.k / self._steps
        self._natural = single(life.natural_mortality / self._steps)

        age = np.arange(last_age + 1)[:, None, None]
        start, early, middle, late = (
            self._linf * -np.expm1(-self._k * (age + part)) for part in (0, 1 / 6, 1 / 2, 5 / 6)
        )
        # The mean length of those that are at least that old.
        oldest = self._linf - (self._linf - start[-1]) * life.natural_mortality / (life.natural_mortality + life.k)
        start[-1] = early[-1] = middle[-1] = late[-1] = oldest
        hooked = sum(ogive(length, life.capture_cm) for length in (early, middle, late)) / 3
        self._fishing = single(hooked * f_over_m) * self._natural
        self._weight = single((middle / life.linf_cm) ** life.weight_b)
        mature = ogive(start, life.maturity_cm)
        self._adult = single(mature)
        self._eggs = single(mature * (start / life.linf_cm) ** life.weight_b)

        unfished = self._per_recruit(self._schedule(Rules(effort=0)))[0]
        self._eggs /= _total(unfished, self._eggs) + 1e-30
        today = self._per_recruit(self._schedule(Rules()))[0]
        eggs_today = np.clip(_total(today, self._eggs).astype(float), 1e-12, 1 - 1e-6)
        self._steepness = steepness_for(eggs_today, steepness_shares)
        self._recruits_today = steady_recruits(eggs_today, self._steepness)
        self._start = today * single(self._recruits_today)

    def spr(self, rules: Rules) -> Floats:
        """The spawning potential that the rules lead to, as [draw]."""
        return self._steady.spr_under(self._f_over_m * self._effort_for(rules.catch_cut), rules)

    def long_run(self, rules: Rules) -> Totals:
        """Where the course under the rules levels off, as [draw].

        Each total is its amount for one recruit, times the Beverton-Holt recruits that such spawning sustains.
        """
        schedule = self._schedule(rules)
        patches = self._per_recruit(schedule)
        fish = sum(patches)
        landed = patches[0] * schedule.landed * self._steps
        eggs = _total(fish, self._eggs).astype(float) + 1e-30
        per_recruit = eggs, _total(fish, self._adult), landed.sum(axis=(0, 1)), _total(landed, self._weight)
        recruits = steady_recruits(eggs, self._steepness)
        return Totals(*(recruits * each for each in per_recruit))

    def spawning_at(self, spr: float) -> Floats:
        """The spawning stock that this spawning potential sustains, as a share of the unfished."""
        return spr * steady_recruits(spr, self._steepness)

    def project(self, rules: Rules, years: int) -> Totals:
        """The stock at the start of each of the years from 0 to `years`, and that year's catch, as [year, draw].

        A spawning stock S brings 4hS / (1 − h + (5h − 1) S) recruits, both as shares of the unfished (Beverton-Holt).
        """
        schedule, h = self._schedule(rules), self._steepness
        areas = (1 - schedule.closed, schedule.closed) if schedule.closed else (1,)
        survivals = schedule.survival, np.exp(-self._natural)
        patches = [self._start * np.float32(area) for area in areas]
        landed_weight = schedule.landed * self._weight
        course = Totals(*np.zeros((4, years + 1, len(h))))
        for year in range(years + 1):
            fish = patches[0] + patches[1] if schedule.closed else patches[0]
            spawning = course.spawning[year] = _total(fish, self._eggs).astype(float)
            course.adults[year] = _total(fish, self._adult)
            recruits = 4 * h * spawning / (1 - h + (5 * h - 1) * spawning + 1e-30)
            for _ in range(self._steps):
                course.catch_fish[year] += _total(patches[0], schedule.landed)
                course.catch_weight[year] += _total(patches[0], landed_weight)
                alive = [patch * survival for patch, survival in zip(patches, survivals, strict=False)]
                patches = self._moved(alive, schedule)
                for patch, area in zip(patches, areas, strict=True):
                    patch[-2] += patch[-1]
                    patch[1:] = patch[:-1]
                    patch[0] = area * GROUP_SHARES * recruits
        return course

    def _schedule(self, rules: Rules) -> _Schedule:
        effort = rules.effort_outside * self._effort_for(rules.catch_cut)
        hooked = self._fishing * single(np.asarray(effort))
        kept = killed = hooked
        if rules.limits_size:
            legal = np.maximum(self._longer(rules.min_size_cm) - self._longer(rules.max_size_cm), 0)
            kept, killed = hooked * legal, hooked * rules.killed(legal)
        total = killed + self._natural
        moving = 1 - (1 - rules.leakage) ** (1 / self._steps)
        return _Schedule(np.exp(-total), caught_share(kept, total), rules.closed_part, moving)

    def _longer(self, length_cm: float) -> Any:
        """The share of each time step for which a fish is longer than this."""
        if not 0 < length_cm < math.inf:
            return np.float32(length_cm == 0)
        reached = single(-np.log(np.maximum(1 - length_cm / self._linf, 1e-300)) / self._k)
        ends = np.arange(1, len(self._fishing) + 1, dtype=np.float32)[:, None, None]
        longer = np.clip(ends - reached, 0, 1)
        # Of the oldest, those that live to reach it.
        longer[-1] = np.exp(-np.minimum(self._natural * np.maximum(reached - ends[-2], 0), 60))
        return longer

    def _effort_for(self, catch_cut: float) -> Floats | float:
        """The share of today's effort at which the first year's catch, in fish, is this much lower."""
        if catch_cut in (0, 1):
            return 1 - catch_cut
        catches, wanted = self._first_catches, 1 - catch_cut
        above = np.clip((catches < wanted).sum(axis=0), 1, len(EFFORTS) - 1)
        low, high = (np.take_along_axis(catches, at[None], 0)[0] for at in (above - 1, above))
        return np.asarray(EFFORTS[above - 1] + np.diff(EFFORTS)[above - 1] * (wanted - low) / (high - low + 1e-30))

    @cached_property
    def _first_catches(self) -> Floats:
        """[effort, draw], as shares of today's."""
        catches = np.array([self.project(Rules(effort=each), 0).catch_fish[0] for each in EFFORTS])
        return np.asarray((catches + 1e-30 * EFFORTS[:, None]) / (catches[-1] + 1e-30))

    def _per_recruit(self, schedule: _Schedule) -> list[Any]:
        """The steady numbers for one recruit a step: in the fished part, and then in any reserve."""
        fished, p, moving = schedule.survival, schedule.closed, schedule.moving
        if not p:
            fish = np.empty_like(fished)
            fish[0] = GROUP_SHARES
            for age in range(1, len(fish)):
                np.multiply(fish[age - 1], fished[age - 1], out=fish[age])
            fish[-1] /= 1 - fished[-1]
            return [fish]
        safe = np.exp(-self._natural)
        # A step's survival and movement, as [age, to, from, group, draw].
        moves = np.array([[1 - moving * p, moving * (1 - p)], [moving * p, 1 - moving * (1 - p)]], np.float32)
        steps = np.empty((len(fished), 2, 2, *fished.shape[1:]), np.float32)
        steps[:, :, 0], steps[:, :, 1] = moves[:, :1, None] * fished[:, None], moves[:, 1:, None] * safe
        fish = np.empty((2, *fished.shape), np.float32)
        fish[0, 0], fish[1, 0] = (1 - p) * GROUP_SHARES, p * GROUP_SHARES
        for age in range(1, len(fished)):
            np.einsum("ijgn,jgn->ign", steps[age - 1], fish[:, age - 1], out=fish[:, age])
        # The oldest are x = arrivals + T x, where T is their own step.
        (stay_out, come_out), (go_in, stay_in) = steps[-1]
        outside, inside = fish[:, -1] / ((1 - stay_out) * (1 - stay_in) - come_out * go_in)
        fish[:, -1] = (1 - stay_in) * outside + come_out * inside, go_in * outside + (1 - stay_out) * inside
        return list(fish)

    @staticmethod
    def _moved(patches: list[Any], schedule: _Schedule) -> list[Any]:
        if not schedule.closed:
            return patches
        outside, inside = patches
        net = schedule.moving * schedule.closed * outside - schedule.moving * (1 - schedule.closed) * inside
        return [outside - net, inside + net]


def _total(fish: Any, each: Any) -> Any:
    return np.einsum("agn,agn->n", fish, each)
