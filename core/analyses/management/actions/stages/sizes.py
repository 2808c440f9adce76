"""How many of each stage's fish are long enough to be caught, from the lengths that divers saw."""

import hashlib
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from core.assessment.inputs import Inputs
from core.assessment.population.study import Population
from core.assessment.stock.lengths import recorded_limits
from core.methods.arrays import Floats
from core.surveys.stages import Stages

_COLUMNS = ["length_cm", "length_min_cm", "length_max_cm", "count"]


@dataclass(frozen=True, eq=False)
class Sizes:
    observations: pd.DataFrame
    stages: Stages

    @classmethod
    def of(cls, inputs: Inputs, species: str, population: Population, stages: Stages) -> "Sizes":
        seen = inputs.survey.observations
        own = (seen["species"] == species) & seen["transect_id"].isin(population.counts.transects.index)
        return cls(seen.loc[own & seen["length_cm"].notna() & (seen["count"] > 0), _COLUMNS], stages)

    @cached_property
    def longest_cm(self) -> float:
        return float(np.nanmax(self.observations[_COLUMNS[:3]].to_numpy()))

    @cached_property
    def digest(self) -> str:
        rows = np.nan_to_num(self.observations.to_numpy(float), nan=-1).astype("<f4")
        return hashlib.sha256(rows[np.lexsort(rows.T)].tobytes()).hexdigest()

    def exposed(self, caught_above_cm: float | None) -> Floats:
        """The share of each stage's fish that are long enough to be caught: by default, the adults."""
        if caught_above_cm is None:
            return (np.arange(len(self._in_stage)) >= self.stages.juveniles) * (self._in_stage > 0).astype(float)
        return self.longer_than(caught_above_cm)

    def longer_than(self, length_cm: float) -> Floats:
        """The share of each stage's fish that are longer than this. A rounded length stands for its whole class."""
        low, high, counts = self._classes
        wide = high > low
        shares = np.where(wide, np.clip((high - length_cm) / np.where(wide, high - low, 1), 0, 1), low >= length_cm)
        in_later_stages = self._in_stage.sum() - self._in_stage.cumsum()
        return np.clip((counts @ shares - in_later_stages) / np.maximum(self._in_stage, 1e-300), 0, 1).round(12)

    @cached_property
    def _classes(self) -> tuple[Floats, Floats, Floats]:
        return *recorded_limits(self.observations)[:2], self.observations["count"].to_numpy()

    @cached_property
    def _in_stage(self) -> Floats:
        return self.observations["count"].to_numpy() @ self.stages.shares(self.observations)
