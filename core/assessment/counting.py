"""A project's census, with its species' resolved values. Every analysis of the counts starts here."""

from collections.abc import Sequence

from core.assessment.inputs import Inputs
from core.assessment.settings import Selection
from core.assessment.species import all_species_values
from core.base.messages import Notice
from core.surveys.census import Census
from core.surveys.counts import Counts, stage_notices
from core.surveys.stages import Stages


def census_of(inputs: Inputs, years: tuple[int, int] | None = None, populations: Sequence[str] = ()) -> Census:
    species = all_species_values(inputs)
    key = inputs.survey, tuple(species.items()), years, tuple(populations)
    return inputs.cache.get("census", key, lambda: Census.of(inputs.survey, species, years, populations), most=3)


def species_census(
    inputs: Inputs, species: str | None, years: tuple[int, int] | None = None, populations: Sequence[str] = ()
) -> Census:
    """The census of one species, spelled as in the survey, or with None of all species together."""
    whole = census_of(inputs, years, populations)
    return inputs.cache.get("census of a species", (whole, species), lambda: whole.of_species(species))


def count_fish(
    inputs: Inputs, species: str | None, scope: Selection, stages: Stages | None = None
) -> tuple[Counts, list[Notice]]:
    """That census added up by transect and stage, and what is to be said about it."""
    census = species_census(inputs, species, scope.years, scope.populations)
    notices = [*census.notices, *(stage_notices(census, stages) if stages else ())]
    return Counts.of(census, stages), notices
