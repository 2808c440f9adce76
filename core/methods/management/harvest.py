"""A fished stock of females with Beverton-Holt recruitment, by age or reduced to market classes.

Each year the harvest is taken first. The fish that are left spawn, and then meet natural mortality. E eggs bring
α E / (β + E) recruits, for `max_recruits` α and `half_saturation_eggs` β. A harvest is the yearly share taken of each
market class, as [..., class].
"""

from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from core.methods.arrays import Floats

StageRule: TypeAlias = Literal["flow", "duration"]
CANDIDATES, ROUNDS = 120, 150


@dataclass(frozen=True, eq=False)
class HarvestedStock:
    """A stock's rates, as arrays over its ages or its stages."""

    survival: Floats  # through the year
    moving_up: Floats  # the share of survivors that leave for the next age or stage: all, if these are ages
    eggs: Floats
    weight_kg: Floats
    classes: NDArray[np.intp]  # the market class of each
    max_recruits: float
    half_saturation_eggs: float

    def per_recruit(self, harvest: Floats) -> Floats:
        """Fish alive before the harvest for each yearly recruit, from rates [..., class]."""
        living = self.survival * (1 - harvest[..., self.classes])
        years = 1 / (1 - living * (1 - self.moving_up))
        passing = np.cumprod(years * living * self.moving_up, axis=-1)
        years[..., 1:] *= passing[..., :-1]
        return years

    def equilibrium(self, harvest: Floats) -> Floats:
        """The fish at equilibrium, from α − β / (eggs per recruit) recruits; none if that is not above zero."""
        fish = self.per_recruit(harvest)
        eggs = np.maximum(self.eggs_left(fish, harvest), 1e-200)
        return fish * np.maximum(self.max_recruits - self.half_saturation_eggs / eggs, 0)[..., None]

    def eggs_left(self, fish: Floats, harvest: Floats) -> Floats:
        """The eggs laid in a year by the fish [..., age or stage] that the harvest leaves."""
        return (fish * (1 - harvest[..., self.classes])) @ self.eggs

    def landed_kg(self, fish: Floats, harvest: Floats) -> Floats:
        """The year's landings, as [..., class]."""
        return self.by_class(fish * self.weight_kg) * harvest

    def by_class(self, values: Floats) -> Floats:
        """Sums [..., age or stage] into [..., class]."""
        return values @ np.eye(self.classes[-1] + 1)[self.classes]

    def project(self, start: Floats, harvest: Floats, years: int) -> Floats:
        """The fish as [year, age or stage], with the start as year 0.

        A year leaves n × (1 − harvest) × survival, of which `moving_up` pass to the next age or stage. `harvest` is
        [class].
        """
        path = [start]
        for _ in range(years):
            eggs = self.eggs_left(path[-1], harvest)
            living = path[-1] * (1 - harvest[self.classes]) * self.survival
            recruits = self.max_recruits * eggs / (self.half_saturation_eggs + eggs)
            path.append(living * (1 - self.moving_up) + np.append(recruits, (living * self.moving_up)[:-1]))
        return np.array(path)

    @property
    def no_harvest(self) -> Floats:
        return np.zeros(self.classes[-1] + 1)

    def totals(self, harvest: Floats) -> Floats:
        """Eggs, fish and kilograms at equilibrium."""
        fish = self.equilibrium(harvest)
        return np.array([self.eggs_left(fish, harvest), fish.sum(), fish @ self.weight_kg])


def lorenzen_mortality(weight_g: Floats) -> Floats:
    """Natural mortality per year, 3.69 W^−0.305 for a weight in grams, of fish of the open sea (Lorenzen 1996)."""
    return 3.69 * weight_g**-0.305


def half_saturation_for(steepness: float, max_recruits: float, eggs_per_recruit: float) -> float:
    """β such that a fifth of the unfished eggs gives this share of the unfished recruits."""
    return max_recruits * eggs_per_recruit * (1 - steepness) / (4 * steepness)


def to_stages(ages: HarvestedStock, rule: StageRule) -> HarvestedStock:
    """One stage for each market class, with rates averaged over the unfished stock's ages.

    By "flow", fish move up as the age model's survivors do. By "duration", at one over the stage's length in years.
    """
    fish = np.maximum(ages.per_recruit(ages.no_harvest), 1e-200)
    in_class = ages.by_class(fish)
    survival, eggs, weight = (
        ages.by_class(fish * each) / in_class for each in (ages.survival, ages.eggs, ages.weight_kg)
    )
    lengths = np.bincount(ages.classes)
    moving_up = 1 / lengths
    if rule == "flow":
        moving_up = (fish * ages.survival)[np.cumsum(lengths) - 1] / np.maximum(in_class * survival, 1e-250)
    return replace(
        ages, survival=survival, moving_up=moving_up, eggs=eggs, weight_kg=weight, classes=np.arange(len(lengths))
    )


def elasticities(stock: HarvestedStock) -> Floats:
    """Elasticities [parameter, total] of the unfished `totals` to the classes' survival, their eggs, α and β.

    An elasticity is ∂ ln(total) / ∂ ln(parameter), found here by central differences.
    """
    step = 1e-7
    in_class = np.eye(len(stock.no_harvest))[:, stock.classes]
    scopes = [(name, scope) for name in ("survival", "eggs") for scope in in_class]
    rows = []
    for name, scope in (*scopes, ("max_recruits", 1), ("half_saturation_eggs", 1)):
        up, down = (
            replace(stock, **{name: getattr(stock, name) * (1 + by * scope)}).totals(stock.no_harvest)
            for by in (step, -step)
        )
        rows.append((up - down) / np.maximum(up + down, 1e-200) / step)
    return np.array(rows)


def best_harvest(stock: HarvestedStock, prices: Floats, least_eggs_share: float, highest_rate: float) -> Floats:
    """The rates with the greatest lasting revenue that leave this share of the unfished eggs.

    The best often lies in a corner, beside lesser peaks, so it is found by differential evolution from a fixed seed.
    """
    least_eggs = least_eggs_share * stock.totals(stock.no_harvest)[0]

    def objective(harvest: Floats) -> Floats:
        fish = stock.equilibrium(harvest)
        revenue = stock.landed_kg(fish, harvest) @ prices
        # Among those that leave too few eggs, the lighter harvest is the nearer to being allowed.
        return np.where((stock.eggs_left(fish, harvest) >= least_eggs) & (revenue > 0), revenue, -harvest.sum(axis=1))

    rng = np.random.default_rng(0)
    shape = (CANDIDATES, len(prices))
    rates = highest_rate * rng.random(shape) ** 3 * (rng.random(shape) < 0.6)
    rates[0] = 0
    scores = objective(rates)
    for _ in range(ROUNDS):
        base, one, other = rates[rng.integers(CANDIDATES, size=(3, CANDIDATES))]
        trials = np.clip(base + rng.uniform(0.3, 1, (CANDIDATES, 1)) * (one - other), 0, highest_rate)
        found = objective(trials)
        better = found > scores
        rates[better], scores[better] = trials[better], found[better]
    # Rounded down, which can only leave more eggs.
    return np.floor(rates[scores.argmax()] * 1e6 + 1e-7) / 1e6
