"""One species' recorded lengths, as numbers in classes on each transect."""

import hashlib
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from core.assessment.counting import species_census
from core.assessment.inputs import Inputs
from core.assessment.life_history.lengths import recording_step
from core.assessment.settings import Selection
from core.assessment.sites import site_statuses
from core.base.messages import Notice
from core.methods.arrays import Floats, Integers
from core.surveys.census import Census
from core.surveys.samples import PROTECTED

CLASSES_TO_LINF, LONGEST_CLASS = 18, 1.4  # the second is a multiple of L∞
MOST_CLASSES = 45
FAVOURED_CM, LEAST_STEPS = (10, 5), 5  # no coarser than a fifth of L∞
USUAL_SHARE = 0.95  # of the fish, whose lengths show the step to which divers round


def recorded_limits(fish: pd.DataFrame) -> tuple[Floats, Floats, float]:
    """The lengths between which each observation's fish lie, and the step to which lengths were rounded.

    A fish written down as 40 cm, in steps of 5, is from 37.5 to 42.5. An open class has no upper limit.
    """
    length, low, high = (fish[name].to_numpy() for name in ("length_cm", "length_min_cm", "length_max_cm"))
    classed = np.isfinite(low) & (high != low)
    written = fish["count"][~classed].groupby(length[~classed]).sum().sort_values(ascending=False)
    usual = max(int(np.searchsorted(written.cumsum(), USUAL_SHARE * written.sum())) + 1, 4)
    step = recording_step(written.index.to_numpy(float)[:usual]) or 0
    return np.where(classed, low, np.maximum(length - step / 2, 0)), np.where(classed, high, length + step / 2), step


@dataclass(frozen=True, eq=False)
class CensusLengths:
    transects: pd.DataFrame  # with `protected`: closed to fishing when surveyed
    rows: Integers  # each observation's transect
    count: Floats  # as if fish of every size had the same belt
    low_cm: Floats
    high_cm: Floats
    step_cm: float
    notices: list[Notice]

    def edges_for(self, linf_cm: float) -> Floats:
        """The lower edges of classes that cut none of those recorded, where they can. The last class is open."""
        width, top = linf_cm / CLASSES_TO_LINF, LONGEST_CLASS * linf_cm
        if len(open_above := self.low_cm[np.isnan(self.high_cm)]):
            top = min(top, float(open_above.min()))
        recorded = np.unique(self.low_cm[self.low_cm > 0])
        if not self.step_cm and 1 < len(recorded) <= MOST_CLASSES and (self.high_cm > self.low_cm).any():
            # Classes written as 6-10 and 11-15 meet at 10.5.
            ends = set(self.high_cm.tolist())
            edges = np.array([each - 0.5 * (each - 1 in ends and each not in ends) for each in recorded.tolist()])
            last = self.high_cm[np.isfinite(self.high_cm)].max()
            edges = np.append(edges, np.arange(max(last, edges[-1] + width), top, max(width, edges[-1] - edges[-2])))
        else:
            step, start = self._favoured_step(linf_cm) or (width, width)
            width = step * max(round(width / step), 1)
            edges = np.arange(start, max(top, start + width) + step, width)
        return edges[(edges <= top) | (np.arange(len(edges)) < 2)].astype(float)

    def _favoured_step(self, linf_cm: float) -> tuple[float, float] | None:
        """The step that most lengths lie on, and its first edge. Divers who may write any length still favour some."""
        middles = (self.low_cm + self.high_cm) / 2
        for step in (each for each in FAVOURED_CM if self.step_cm < each <= linf_cm / LEAST_STEPS):
            if (
                self.count[np.abs((middles + 0.01) % step) < 0.02].sum()
                > (1 + self.step_cm / step) / 2 * self.count.sum()
            ):
                return step, step / 2
        if not self.step_cm:
            return None
        return self.step_cm, float(np.quantile(self.low_cm, 0.5, method="lower")) % self.step_cm or self.step_cm

    def in_classes(self, edges_cm: Floats) -> Floats:
        """The fish as [transect, class]. Those shorter than the first edge are left out."""
        low, high = self.low_cm[:, None], self.high_cm[:, None]
        wide = high > low
        longer = np.where(wide, np.clip((high - edges_cm) / np.where(wide, high - low, 1), 0, 1), low >= edges_cm)
        counts = np.zeros((len(self.transects), len(edges_cm)))
        np.add.at(counts, self.rows, -np.diff(longer, append=0) * self.count[:, None])
        return counts.round(9)

    @cached_property
    def digest(self) -> str:
        places = pd.util.hash_pandas_object(self.transects[["population", "site", "year", "protected"]], index=False)
        fish = np.nan_to_num(np.column_stack([self.rows, self.count, self.low_cm, self.high_cm]), nan=-1).astype("<f4")
        return hashlib.sha256(places.to_numpy().tobytes() + fish[np.lexsort(fish.T)].tobytes()).hexdigest()


def census_lengths(inputs: Inputs, species: str, scope: Selection) -> CensusLengths:
    census = species_census(inputs, species, scope.years, scope.populations)
    return inputs.cache.get("lengths", census, lambda: _lengths_in(census))


def _lengths_in(census: Census) -> CensusLengths:
    transects = census.transects
    fish = census.fish[(census.fish["count"] > 0) & (census.fish["length_cm"] > 0)]
    marked = transects[(transects["protection"] != "") | transects["protected_since"].notna()]
    closed = {
        (each.population, each.site): each.since or 0 for each in site_statuses(marked) if each.status == PROTECTED
    }
    since = [closed.get(place, np.inf) for place in zip(transects["population"], transects["site"], strict=True)]
    transects = transects.assign(protected=transects["year"].to_numpy() >= since)
    return CensusLengths(
        transects, fish["row"].to_numpy(), census.on_usual_belt(fish), *recorded_limits(fish), census.notices
    )
