"""The measures of a whole community of fish."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Annotated, NamedTuple

from pydantic import Field

from core.assessment.history.charts import YEARS, yearly_series
from core.assessment.settings import in_cm
from core.base.document import Axis, Chart
from core.base.messages import Message, msg
from core.species.values import SpeciesValues
from core.surveys.census import Census, FishGroup, Measure
from core.surveys.selection import population_label

KILOGRAMS = msg("kg per hectare")
BIOMASS_EXPLANATION = msg(
    "Each fish's weight comes from its length, by the values on the Species screen. Bars reach one standard error."
)
LargeAbove = Annotated[
    float,
    Field(gt=0, le=2000),
    in_cm(msg("Large fish are over"), msg("The biomass of longer fish is also followed on its own."), "--large-above"),
]


class CommunityMeasure(NamedTuple):
    title: Message
    unit: Message
    measure: Measure
    of_large_fish: bool = False
    includes: Callable[[SpeciesValues], bool] = lambda values: True  # which species it adds up

    @property
    def axis(self) -> Axis:
        return Axis(self.unit, from_zero=self.measure in ("density", "biomass"))


MEASURES = {
    "biomass": CommunityMeasure(msg("Total biomass"), KILOGRAMS, "biomass"),
    "large_biomass": CommunityMeasure(msg("Biomass of large fish"), KILOGRAMS, "biomass", of_large_fish=True),
    "density": CommunityMeasure(msg("Density"), msg("Fish per hectare"), "density"),
    "richness": CommunityMeasure(msg("Species richness"), msg("Species on a transect"), "richness"),
    "mean_length": CommunityMeasure(msg("Mean length"), msg("Total length (cm)"), "mean_length"),
}


def measures_in(census: Census) -> list[str]:
    """Those that these counts can give."""
    wanted = MEASURES if census.sized.any() else ("density", "richness")
    return [name for name in wanted if name != "richness" or len(census.sightings) > 1]


def group_for(census: Census, name: str, species: Sequence[str], large_above_cm: float) -> FishGroup:
    """The fish, among those species, that one of MEASURES adds up."""
    measure = MEASURES[name]
    included = [each for each in species if measure.includes(census.values_of(each))]
    return FishGroup(included, large_above_cm if measure.of_large_fish else None)


def yearly_biomass(census: Census, species: str | None) -> dict[str, dict[int, tuple[float, float | None]]]:
    """Kilograms per hectare with their standard error, by population and year. A year without lengths has none."""
    if not census.sightings:
        return {}
    counts = census.series("biomass", [FishGroup(list(census.sightings) if species is None else [species])])
    (amount,), (area,) = counts.dense()
    weighed = census.transects[area > 0].assign(kg=counts.unit[0] * amount[area > 0] / area[area > 0])
    found: dict[str, dict[int, tuple[float, float | None]]] = {}
    for (name, year), mean, error in weighed.groupby(["population", "year"])["kg"].agg(["mean", "sem"]).itertuples():
        found.setdefault(name, {})[year] = mean, None if math.isnan(error) else error
    return found


def biomass_chart(biomass: Mapping[str, dict[int, tuple[float, float | None]]]) -> Chart:
    series = [
        yearly_series(population_label(name), years, n, len(biomass)) for n, (name, years) in enumerate(biomass.items())
    ]
    return Chart(msg("Biomass, with standard errors"), YEARS, MEASURES["biomass"].axis, series)
