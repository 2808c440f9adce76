"""A population's yearly mean densities, paired into the one-year intervals that the inverse fit learns from."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from core.assessment.population.study import Population, Study
from core.climate.phases import PHASES, Phase
from core.methods.arrays import Floats
from core.methods.matrix.resampling import TransectBootstrap


@dataclass(frozen=True, eq=False)
class Censuses:
    """A population's mean fish per hectare, by surveyed year and stage.

    With two habitats, a census lists the first habitat's stages and then the second's, and needs both.
    """

    years: NDArray[np.intp]
    per_ha: Floats  # [census, stage]
    transects: NDArray[np.intp]  # [census, habitat]
    bootstrap: TransectBootstrap
    phases: dict[int, Phase]

    @classmethod
    def of(cls, study: Study, population: Population, habitats: int) -> "Censuses":
        counts = population.counts
        year = counts.transects["year"].to_numpy()
        habitat = study.habitat_of(population) if habitats == 2 else np.zeros(len(year), np.intp)
        years = np.array(
            [each for each in np.unique(year) if set(range(habitats)) <= set(habitat[year == each])], np.intp
        )
        used = np.isin(year, years) & (habitat >= 0)
        group = np.searchsorted(years, year[used]) * habitats + habitat[used]
        densities, transects = counts.stage_per_ha[used], np.bincount(group)
        means = np.column_stack([np.bincount(group, stage) / transects for stage in densities.T])
        strata = (pd.factorize(counts.transects[name][used], sort=True)[0] for name in ("site", "habitat"))
        return cls(
            years,
            means.reshape(len(years), habitats * densities.shape[1]),
            transects.reshape(len(years), habitats),
            TransectBootstrap(densities, group, *strata),
            population.phases,
        )

    def intervals(self, climate_model: str) -> dict[Phase | None, NDArray[np.intp]]:
        """The censuses that are followed by one a year later, by phase; under None for the naive model."""
        starts = np.flatnonzero(np.diff(self.years) == 1)
        if climate_model == "naive":
            return {None: starts}
        phases = np.array([self.phases.get(year, "") for year in self.years[starts].tolist()], str)
        return {phase: starts[phases == phase] for phase in PHASES}

    @property
    def start(self) -> Floats:
        """The last census. A stage that it missed gets its usual density, since one empty count is no extinction."""
        return np.where(self.per_ha[-1] > 0, self.per_ha[-1], self.per_ha.mean(axis=0))
