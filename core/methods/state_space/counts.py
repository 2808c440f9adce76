"""One population's counts, transect by transect, and why they sometimes cannot be fitted."""

from dataclasses import dataclass
from enum import Enum

import numpy as np

from core.methods.arrays import Floats, Integers

LA_NINA, EL_NINO, UNKNOWN_PHASE = 0, 1, -1
M2_PER_HA = 10_000
# With less, in all the surveys together, any answer would be the prior's.
LEAST_YEARS, LEAST_FISH = 3, 5


class NotEstimable(Enum):
    """Why a population has no fit."""

    TOO_FEW_YEARS = "too-few-years"
    TOO_FEW_FISH = "too-few-fish"
    STAGE_NEVER_SEEN = "stage-never-seen"


@dataclass(frozen=True, eq=False)
class TransectCounts:
    """One population's counts on every transect swum, those without the species included."""

    year: Integers  # [transect]
    site: Integers  # [transect]: any whole-number label for a site and habitat
    area_m2: Floats  # [transect], or [transect, stage] where the belt depends on the fish's size
    fish: Floats  # [transect, stage], youngest first; may be fractional
    phases: Integers  # of each yearly interval from the first year to the last, surveyed or not

    def __post_init__(self) -> None:
        if self.fish.ndim != 2 or not self.fish.size:
            raise ValueError("fish must be [transect, stage], with at least one of each")
        transects = self.fish.shape[:1]
        if {self.year.shape, self.site.shape} != {transects} or self.area_m2.shape not in (transects, self.fish.shape):
            raise ValueError("year, site and area_m2 need an entry for each transect")
        if not (np.isfinite(self.fish) & (self.fish >= 0)).all():
            raise ValueError("fish must be finite and not negative")
        if not (np.isfinite(self.area_m2) & (self.area_m2 > 0)).all():
            raise ValueError("area_m2 must be finite and positive")
        known = np.isin(self.phases, (LA_NINA, EL_NINO, UNKNOWN_PHASE)).all()
        if self.phases.shape != (len(self.years) - 1,) or not known:
            raise ValueError("phases needs 0, 1 or -1 for each interval from the first year to the last")

    @property
    def years(self) -> Integers:
        """Every year from the first to the last, surveyed or not."""
        return np.arange(int(self.year.min()), int(self.year.max()) + 1)

    @property
    def stages(self) -> int:
        return self.fish.shape[1]

    def pooled(self, stages: slice) -> tuple[Floats, Floats]:
        """The fish of these stages on each transect, and the hectares that give their density."""
        area_ha = np.broadcast_to(self.area_m2.reshape(len(self.fish), -1), self.fish.shape)[:, stages] / M2_PER_HA
        density = self.fish[:, stages] / area_ha
        # The belt of a typical fish. Taking each transect's own mix would make its area depend on its count.
        mix = density.sum(axis=0) if density.any() else np.ones(density.shape[1])
        effective_ha = 1 / ((1 / area_ha) @ (mix / mix.sum()))
        return density.sum(axis=1) * effective_ha, effective_ha

    def shortfall(self) -> NotEstimable | None:
        """Why these counts are too few to fit, or None if they are enough."""
        if len(np.unique(self.year)) < LEAST_YEARS:
            return NotEstimable.TOO_FEW_YEARS
        if self.fish.sum() < LEAST_FISH:
            return NotEstimable.TOO_FEW_FISH
        return None
