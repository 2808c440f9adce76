"""What a survey offers to choose from."""

from dataclasses import dataclass

from core.surveys.selection import habitats_of, has_possible_date, populations_of
from core.surveys.survey import Survey


@dataclass(frozen=True)
class Choices:
    species: dict[str, int]  # the transects on which each was seen, commonest first
    years: list[int]
    populations: dict[str, int]  # the years in which each was surveyed
    habitats: list[str]


def choices_in(survey: Survey) -> Choices:
    transects = survey.transects.assign(population=populations_of(survey))
    transects, fish = transects[transects["surveyed"] & has_possible_date(transects)], survey.observations
    seen = fish.loc[fish["count"] > 0, ["species", "transect_id"]].drop_duplicates()["species"].value_counts()
    return Choices(
        {name: int(n) for name, n in sorted(seen.items(), key=lambda each: (-each[1], each[0])) if name},
        sorted(transects["year"].unique().tolist()),
        transects.groupby("population")["year"].nunique().to_dict(),
        sorted(set(habitats_of(transects)) - {""}),
    )
