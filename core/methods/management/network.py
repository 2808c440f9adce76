"""Reefs joined by their larvae (Kritzer & Davies 2005).

Mortality is constant, so a reef's fish and spawning biomass are weighted sums of its past recruits. Only recruits are
kept, as [reef, year, run]. A larval supply S brings max_recruits × S / (half_saturation + S) recruits. Rates are
yearly.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from core.methods.arrays import Floats
from core.methods.matrix.eigen import dominant_eigenvalue

SETTLING_YEARS = 200
STABLE_ABOVE, VULNERABLE_BELOW = 0.75, 0.25


@dataclass(frozen=True, eq=False)
class Network:
    """The reefs' fish, and how their larvae spread."""

    spawning_weight: Floats  # [reef, age from recruitment]: weight times the share that is mature
    natural_mortality: Floats  # [reef]
    fishing_mortality: Floats
    max_recruits: Floats
    half_saturation: Floats  # the larval supply, as spawning biomass, that gives half of those recruits
    dispersal: float | Floats  # the share that each reef retains, or [to, from]
    recruit_age: int
    cycle: Floats  # `max_recruits` is multiplied by each of these in turn, year by year

    @property
    def dispersal_matrix(self) -> Floats:
        return self.larval_supply(np.eye(len(self.max_recruits)))

    def larval_supply(self, biomass: Floats) -> Floats:
        """Larval supply from biomass [reef, run]. With one retention, the cost grows only as the number of reefs."""
        if isinstance(self.dispersal, np.ndarray):
            return self.dispersal @ biomass
        to_each = (1 - self.dispersal) / max(len(biomass) - 1, 1)
        return np.maximum((self.dispersal - to_each) * biomass + to_each * biomass.sum(axis=0), 0)

    def per_recruit(self, *, fished: bool = True) -> Floats:
        """What a recruit becomes, as [reef, spawning biomass or fish, age]; oldest first, like past recruits."""
        mortality = self.natural_mortality + self.fishing_mortality if fished else self.natural_mortality
        alive = np.exp(-np.outer(mortality, np.arange(self.spawning_weight.shape[1])))
        return np.stack([alive * self.spawning_weight, alive], axis=1)[..., ::-1].copy()

    def replacement(self) -> float:
        """Recruits per recruit when fish are scarce, in the cycle's average year. At 1 or less they die out."""
        gain = self.cycle.mean() * self.max_recruits / self.half_saturation
        return dominant_eigenvalue(gain[:, None] * self.dispersal_matrix * self.per_recruit()[:, 0].sum(axis=1))


@dataclass(frozen=True, eq=False)
class Reference:
    """The network once it has settled without noise."""

    by_reef: Floats  # mean fish over the last cycle
    recruits: Floats  # [reef, year, 1]: the last years', from which runs with noise start
    drift: float  # the change from the cycle before, as a share

    @property
    def abundance(self) -> float:
        return float(self.by_reef.sum())


@dataclass(frozen=True)
class Indices:
    """The paper's three measures of how a network fares under noise."""

    mean_size: float  # as a share of the reference
    stability: float
    vulnerability: float

    @classmethod
    def of(cls, fish: Floats, reference: float) -> "Indices":
        """From fish [year, run]: their mean, and the shares of years over 75% and under 25% of the reference."""
        shares = (fish > STABLE_ABOVE * reference, fish < VULNERABLE_BELOW * reference)
        return cls(float(fish.mean() / reference), *(float(each.mean()) for each in shares))


def log_sd_for(cv: float) -> float:
    """The SD of the logarithm of a lognormal value with this CV: √ln(1 + CV²)."""
    return math.sqrt(math.log1p(cv * cv))


def settle(network: Network) -> Reference:
    """Runs the network without noise for 200 years or more, from full recruitment."""
    per_recruit = network.per_recruit()
    fish, recruits = _settled(network, lambda past: per_recruit @ past, 1)
    before, last = fish.sum(axis=(1, 2))
    return Reference(fish[1, :, 0], recruits, float(last / before - 1) if before > 0 else 0.0)


def simulate(
    network: Network,
    reference: Reference,
    log_sd: float,
    *,
    shared: bool,
    runs: int,
    years: int,
    seed: int,
    tick: Callable[[int], None] | None = None,
) -> Floats:
    """All reefs' fish, as [year, run]. Larval supply is multiplied by lognormal noise with a mean of one.

    That noise is exp(log_sd × z − log_sd² / 2), for a standard normal z each year: one for all reefs if `shared`.
    """
    rng, per_recruit = np.random.default_rng(seed), network.per_recruit()
    noise = rng.standard_normal((years, 1 if shared else len(per_recruit), runs))
    noise *= log_sd
    noise -= log_sd**2 / 2
    start = np.repeat(reference.recruits, runs, axis=2)
    fish = _run(network, lambda past: per_recruit @ past, start, np.exp(noise, out=noise), tick)[0]
    return fish.sum(axis=1)


def closures_and_losses(network: Network) -> tuple[Floats, Floats]:
    """The reference abundance with each reef in turn closed to fishing, and with each in turn lost.

    Each is the fish of all reefs once the network has settled with no noise, as [reef closed or lost].
    """
    reefs = len(network.max_recruits)
    fished, unfished, each = network.per_recruit(), network.per_recruit(fished=False), np.arange(reefs)

    def totals(past: Floats) -> Floats:
        values = fished @ past
        values[each, :, each] = np.einsum("rka,ra->rk", unfished, past[each, :, each])
        values[each, :, reefs + each] = 0
        return values

    fish = _settled(network, totals, 2 * reefs)[0][1].sum(axis=0)
    return fish[:reefs], fish[reefs:]


def _settled(network: Network, totals: Callable[[Floats], Floats], cases: int) -> tuple[Floats, Floats]:
    """Mean fish in the last cycle but one and in the last, as [2, reef, case], and the last recruits."""
    period, memory = len(network.cycle), network.spawning_weight.shape[1] + network.recruit_age - 1
    years = period * math.ceil(max(SETTLING_YEARS, 4 * memory) / period)
    start = np.tile(network.max_recruits[:, None, None], (1, memory, cases))
    fish, recruits = _run(network, totals, start, np.ones(years), None)
    return fish[-2 * period :].reshape(2, period, -1, cases).mean(axis=1), recruits


def _run(
    network: Network,
    totals: Callable[[Floats], Floats],
    start: Floats,
    noise: Floats,
    tick: Callable[[int], None] | None,
) -> tuple[Floats, Floats]:
    """Fish as [year, reef, run], and the last recruits. `totals` turns past recruits into biomass and fish."""
    (reefs, memory, runs), years = start.shape, len(noise)
    ages, lag = network.spawning_weight.shape[1], network.recruit_age
    recruits = np.concatenate([start, np.empty((reefs, years, runs))], axis=1)
    spawned = [totals(recruits[:, year : year + ages])[:, 0] for year in range(lag)]
    capacity, half = network.cycle[:, None, None] * network.max_recruits[:, None], network.half_saturation[:, None]
    fish = np.empty((years, reefs, runs))
    for year in range(years):
        if tick and year % 50 == 0:
            tick(year)
        supply, now = network.larval_supply(spawned[year % lag]) * noise[year], memory + year
        recruits[:, now] = capacity[year % len(capacity)] * supply / (half + supply)
        values = totals(recruits[:, now + 1 - ages : now + 1])
        spawned[year % lag], fish[year] = values[:, 0], values[:, 1]
    return fish, recruits[:, -memory:].copy()
