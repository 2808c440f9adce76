"""What less fishing would do to a fitted stage model, for every posterior draw at once. The draw is the last axis."""

import itertools
import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.methods.arrays import Floats
from core.methods.management.fishing import caught_share, fishing_after_catch_cut
from core.methods.matrix.bounds import Bounds
from core.methods.matrix.demography import birth_cells
from core.methods.matrix.environment import Environment
from core.methods.state_space.result import StateSpaceFit

SETTLING_YEARS, LONG_RUN_YEARS, DRAWN_YEARS = 8, 24, 120  # the second is a multiple of the first
LEAST_SURVIVAL = 1e-6


@dataclass(frozen=True, eq=False)
class Rules:
    """What fishers may do, in the stage model's terms. The defaults are today's fishing."""

    effort_cut: float = 0
    catch_cut: float = 0
    still_killed: Floats | float = 1  # [stage]: the share of today's fishing deaths that a size limit leaves
    reserve_share: float = 0
    leakage: float = 0  # the share of fish that move each year, to anywhere in the habitat
    displaced: float = 0  # the share of the reserve's former fishing that moves outside it


@dataclass(frozen=True, eq=False)
class Managed:
    """The population under some rules. With a reserve, the fished patch's stages come first, then the reserve's."""

    matrices: Floats  # [phase, row, column, draw]
    areas: Floats  # [patch]
    fishing: Floats  # [phase, stage, draw], in the first patch: no other is fished
    natural: Floats
    landed: Floats | float  # [stage]: the share of fishing deaths that are not discards

    @cached_property
    def caught(self) -> Floats:
        """[phase, stage, draw]: the share of the first patch's fish that is landed."""
        return caught_share(self.fishing, self.natural) * np.reshape(self.landed, (-1, 1))

    def spread(self, fish: Floats) -> Floats:
        """Divides fish among the patches, by area."""
        return np.concatenate([area * fish for area in self.areas])


@dataclass(frozen=True, eq=False)
class Fishery:
    """Today's rates, with mortality split between fishing and nature."""

    matrices: Floats  # [phase, row, column, draw]
    fishing: Floats  # [phase, stage, draw]
    natural: Floats
    juvenile_stages: int

    @classmethod
    def of(cls, fit: StateSpaceFit, bounds: Bounds, juvenile_stages: int, shares: Floats, exposed: Floats) -> "Fishery":
        """Splits a fit's mortality. `shares` [draw] is fishing's share in adults; `exposed` [stage], the share fished.

        Fishing is never so much of the mortality that, without it, more fish would live than the bounds allow.
        """
        rates = np.moveaxis(fit.matrices, 0, -1)
        adult = np.arange(len(exposed)) >= juvenile_stages
        survival = (rates * (1 - birth_cells(len(exposed))[..., None])).sum(axis=1)
        total = -np.log(np.maximum(survival, LEAST_SURVIVAL))
        weights = fit.last_density.T * adult[:, None]
        on_exposed = shares * (total * weights).sum(axis=1) / np.maximum(exposed @ weights, 1e-300)
        least = -np.log(np.where(adult, bounds.adult_survival, bounds.juvenile_survival))[:, None]
        fishing = np.clip(on_exposed[:, None] * exposed[:, None], 0, np.maximum(total - least, 0))
        if not exposed[adult].any():
            fishing[:] = 0
        return cls(
            np.ascontiguousarray(np.moveaxis(fit.counted_matrices, 0, -1)), fishing, total - fishing, juvenile_stages
        )

    @property
    def adult_share(self) -> float:
        """Fishing's share of adult mortality once the bounds have had their say, on average."""
        fishing, natural = (each[:, self.juvenile_stages :].sum(axis=1) for each in (self.fishing, self.natural))
        return float((fishing / np.maximum(fishing + natural, 1e-12)).mean())

    def under(self, rules: Rules, landed: Floats | float = 1) -> Managed:
        """The population under these rules. `landed` [stage] is the share of fishing deaths that are not discards.

        Survival is that without fishing times exp(−F′), for the yearly F′ that the rules leave: see
        docs/methods/actions.md. Matrices are [phase, row, column, draw], with a reserve's stages after the fished
        water's.
        """
        fishing = self.fishing * (1 - rules.effort_cut) * np.reshape(rules.still_killed, (-1, 1))
        if rules.catch_cut:
            at = fishing.any(axis=(0, 2))
            fishing[:, at] = fishing_after_catch_cut(fishing[:, at], self.natural[:, at], rules.catch_cut)
        closed = rules.reserve_share
        births, unfished = self._births_and_unfished
        if not 0 < closed < 1:
            fishing *= 1 - closed
            return Managed(births + unfished * np.exp(-fishing)[:, None], np.ones(1), fishing, self.natural, landed)
        fishing *= 1 + rules.displaced * closed / (1 - closed)
        areas = np.array([1 - closed, closed])
        survival = unfished * np.exp(-fishing)[:, None], unfished
        moving = (1 - rules.leakage) * np.eye(2) + rules.leakage * areas[:, None]
        phases, stages, draws = fishing.shape
        matrices = np.empty((phases, 2, stages, 2, stages, draws))
        for to, source in np.ndindex(2, 2):
            # The young settle over the whole habitat, wherever they were spawned.
            np.add(moving[to, source] * survival[source], areas[to] * births, out=matrices[:, to, :, source])
        return Managed(matrices.reshape(phases, 2 * stages, -1, draws), areas, fishing, self.natural, landed)

    @cached_property
    def _births_and_unfished(self) -> tuple[Floats, Floats]:
        """The matrices' births, and their survival with no fishing."""
        births = self.matrices * birth_cells(self.fishing.shape[1])[..., None]
        return births, (self.matrices - births) * np.exp(self.fishing)[:, None]


@dataclass(frozen=True, eq=False)
class Futures:
    """One future for each draw. Every action meets the same ones, so that their differences are their own."""

    start: Floats  # [stage, draw]
    el_nino: NDArray[np.bool_]  # [year, draw]
    noise: Floats  # [year, stage, draw]

    @classmethod
    def of(cls, fit: StateSpaceFit, environment: Environment, rng: np.random.Generator) -> "Futures":
        """Draws the climate and the lognormal noise of each year, from the last survey on."""
        (draws, stages), years = fit.process_sd.shape, DRAWN_YEARS
        own, shared = rng.standard_normal((years, stages, draws)), rng.standard_normal((years, 1, draws))
        el_nino = np.ascontiguousarray(environment.draw(rng, draws, years).T > 0)
        return cls(fit.last_density.T, el_nino, np.exp(own * fit.process_sd.T + shared * fit.shared_sd))

    def log_growth(self, managed: Managed) -> Floats:
        """Each draw's yearly log growth: too rough for log λs, but precise for the gap between two actions.

        It is ln(N at the end / N once settled) / years, for N all the fish. Returns [draw].
        """
        fish, matrices = managed.spread(self.start).astype(np.float32), managed.matrices.astype(np.float32)
        step, totals = self._stepper(matrices, fish), []
        for year in range(SETTLING_YEARS + LONG_RUN_YEARS):
            step(year)
            if (year + 1) % SETTLING_YEARS == 0:
                totals.append(np.add.reduce(fish) + np.float32(1e-36))
                fish /= totals[-1]
        return np.asarray(np.log(totals[1:]).sum(axis=0, dtype=float) / LONG_RUN_YEARS)

    def _stepper(self, matrices: Any, fish: Any) -> Callable[[int], None]:
        """A function that takes `fish` through a year, in place. Sliders call it thousands of times."""
        rows = (matrices if len(matrices) == 2 else matrices[[0, -1]]).reshape(-1, *fish.shape)
        after, luck = np.empty((len(rows), fish.shape[1]), fish.dtype), self._luck
        # Two views of `after`, which holds both phases' outcomes; the luck of the phase that does not come is 0.
        by_patch = after.reshape(2, -1, *self.start.shape)
        la_nina, el_nino = after.reshape(2, *fish.shape)

        def step(year: int) -> None:
            np.einsum("ijn,jn->in", rows, fish, out=after)
            np.multiply(by_patch, luck[year], out=by_patch)
            np.add(la_nina, el_nino, out=fish)

        return step

    @cached_property
    def _luck(self) -> Any:
        """[year, phase, 1, stage, draw]: the year's noise in the phase that it has, and 0 in the other."""
        phases = np.stack([~self.el_nino, self.el_nino], axis=1)
        return phases[:, :, None, None] * self.noise[:, None, None].astype(np.float32)

    def course(self, today: Managed, managed: Managed, wait: int, years: int) -> tuple[Floats, Floats]:
        """The fish [year, stage, draw] and the catch [year, draw], from now. The rules begin after `wait` years."""
        before = self._course(today, self.start, range(min(wait, years + 1)))
        after = self._course(managed, before[2], range(wait, years + 1))
        return np.concatenate([before[0], after[0]]), np.concatenate([before[1], after[1]])

    def _course(self, managed: Managed, start: Floats, years: range) -> tuple[Floats, Floats, Floats]:
        """The fish and the catch in these years under one set of rules, and the fish that are left."""
        if not years:
            return np.empty((0, *start.shape)), np.empty((0, start.shape[1])), start
        fish = managed.spread(start)
        step, found = self._stepper(managed.matrices, fish), np.empty((len(years), *fish.shape))
        for at, year in enumerate(years):
            found[at] = fish
            step(year)
            np.minimum(fish, 1e100, out=fish)
        found = found.reshape(len(years), -1, *start.shape)
        caught = np.einsum("pjn,yjn->pyn", managed.caught, found[:, 0])
        catch = np.where(self.el_nino[years.start : years.stop], caught[-1], caught[0])
        return found.sum(axis=1), catch, fish.reshape(-1, *start.shape).sum(axis=0)


def margin(draws: Floats, target: float, chance: float) -> float:
    """How far the draws are above the target: at least 0 if this share of them reach it."""
    missing = len(draws) - math.ceil(round(chance * len(draws), 9))
    return float(np.partition(draws, missing)[missing] - target)


def least_enough(
    margin_at: Callable[[int], float], too_little: int, most: int, known: Iterable[int] = ()
) -> int | None:
    """The first whole amount after `too_little` whose margin is at least 0; None if even that of `most` is not.

    Each try is where the line through the two margins nearest 0 crosses it, or halfway where that is slow to close in.
    The `known` amounts are tried first, since their margins cost nothing.
    """
    if most <= too_little:
        return None
    margins = {at: margin_at(at) for at in known if too_little < at < most}
    margins[too_little] = min(margin_at(too_little), -1e-12)
    if max(margins.values()) < 0:
        margins[most] = margin_at(most)
    for tries in itertools.count():
        enough = min((at for at, found in margins.items() if found >= 0), default=None)
        if enough is None or enough - 1 in margins:
            break
        short = max(at for at in margins if at < enough)
        one, other = sorted(margins, key=lambda at: abs(margins[at]))[:2]
        slope = (margins[other] - margins[one]) / (other - one)
        crossing = one - margins[one] / slope if slope > 0 and tries < 4 else math.nan
        tried = min(math.ceil(crossing), enough - 1) if short < crossing <= enough else (short + enough) // 2
        margins[tried] = margin_at(tried)
    return enough
