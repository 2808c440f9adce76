"""Surveys of populations whose true rates are known."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from core.methods.arrays import Floats
from core.surveys.census import M2_PER_HA
from core.surveys.survey import Survey


@dataclass(frozen=True)
class TruePopulation:
    name: str
    sites: Sequence[str]
    matrices: Mapping[str, Sequence[Sequence[float]]]  # by phase
    start_per_ha: Sequence[float]


@dataclass(frozen=True)
class Design:
    """How a simulated survey is made. The defaults are the survey of Wielgus et al. (2007)."""

    species: str
    first_year: int
    phases: Sequence[str]  # of each interval, so there is one survey more
    month: int = 9
    depths_m: tuple[tuple[str, float], ...] = (("5 m", 5), ("20 m", 20))
    transects: tuple[int, int] = (4, 6)  # the fewest and most at each site and depth
    length_m: float = 50
    width_m: float = 5
    # For each stage, the lengths that divers write down and how common each is.
    lengths_cm: tuple[tuple[tuple[float, float], ...], ...] = (
        ((10, 1), (15, 3), (20, 5), (25, 7), (30, 8), (35, 8)),
        ((40, 14), (45, 9), (50, 6), (55, 3), (60, 2), (65, 1), (70, 1)),
    )
    yearly_sd: float = 0.08  # of log density, beyond what the phase explains
    site_sd: float = 0.25  # of log density between sites
    clumping: float = 3  # the negative binomial's size: lower is patchier


def true_densities(population: TruePopulation, design: Design, rng: np.random.Generator) -> Floats:
    """Fish per hectare, as [year, stage]."""
    densities = [np.array(population.start_per_ha, float)]
    for phase in design.phases:
        expected = np.array(population.matrices[phase]) @ densities[-1]
        densities.append(expected * rng.lognormal(0, design.yearly_sd, len(expected)))
    return np.array(densities)


def simulate_survey(populations: Sequence[TruePopulation], design: Design, seed: int) -> Survey:
    rng = np.random.default_rng(seed)
    area = design.length_m * design.width_m
    transects: list[dict[str, object]] = []
    observations = []
    for population in populations:
        densities = true_densities(population, design, rng)
        places = [(site, *depth) for site in population.sites for depth in design.depths_m]
        richness = rng.lognormal(0, design.site_sd, (len(places), densities.shape[1]))
        richness /= richness.mean(axis=0)
        for year, density in enumerate(densities, design.first_year):
            for (site, habitat, depth), share in zip(places, richness, strict=True):
                for number in range(rng.integers(*design.transects, endpoint=True)):
                    where = {"population": population.name, "site": site, "habitat": habitat, "depth_m": depth}
                    transects.append({"year": year, "transect": str(number + 1)} | where)
                    seen = _count(density * share * area / M2_PER_HA, design, rng)
                    observations += [(len(transects), length, count) for length, count in seen]
    belt = {"month": design.month, "length_m": design.length_m, "width_m": design.width_m, "area_m2": area}
    fish = pd.DataFrame(observations, range(1, len(observations) + 1), ["transect_id", "length_cm", "count"])
    return Survey.of(
        pd.DataFrame(transects, range(1, len(transects) + 1)).assign(**belt), fish.assign(species=design.species)
    )


def _count(expected: Floats, design: Design, rng: np.random.Generator) -> list[tuple[float, int]]:
    fish = rng.negative_binomial(design.clumping, design.clumping / (design.clumping + expected))
    seen = []
    for total, classes in zip(fish, design.lengths_cm, strict=True):
        lengths, weights = np.array(classes, float).T
        seen += [pair for pair in zip(lengths, rng.multinomial(total, weights / weights.sum()), strict=True) if pair[1]]
    return seen
