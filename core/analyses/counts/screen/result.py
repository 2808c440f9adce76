"""The screen's settings, and what it finds. Projects keep these as JSON, so a new field needs a default."""

from typing import Annotated, Literal

from pydantic import Field

from core.assessment.history.measures import LargeAbove
from core.assessment.history.trends import History
from core.assessment.population.result import GrowthEstimate, Verdict
from core.assessment.result import Result
from core.assessment.settings import Selection, UnusedSeed
from core.assessment.stock.spawning import SpawningStatus
from core.base.messages import Message, msg
from core.base.model import Model
from core.base.settings import About

GROUPINGS = {
    "population": msg("Population"),
    "trophic_group": msg("Trophic group"),
    "family": msg("Family"),
    "group": msg("Own group"),
}


class ScreenSettings(Selection):
    false_discovery_rate: Annotated[
        float,
        Field(gt=0, le=0.05),
        About(
            msg("False discovery rate"),
            msg("The share of the flagged trends that may be flagged by chance."),
            placeholder="P",
        ),
    ] = 0.05
    large_above_cm: LargeAbove = 20
    seed: UnusedSeed = 1


class Fishing(Model):
    """How hard a species is fished, by its lengths."""

    status: SpawningStatus
    rough: bool


class SpeciesTrend(Model):
    """One species in one population."""

    species: str
    population: str
    verdict: Verdict = "not-estimable"
    lambda_s: float | None = None
    interval: tuple[float, float] | None = None
    decline_probability: float | None = None
    q_value: float | None = None
    so_far: GrowthEstimate | None = None  # the rate that it has had, by luck or not
    change: Literal["fallen", "risen"] | None = None  # where that stands out among all the rows
    why_not: Message | None = None
    history: History | None = None  # None where it was never recorded
    fishing: Fishing | None = None


class SpeciesState(Model):
    """One species over the whole survey."""

    species: str
    history: History
    groups: dict[str, str]  # its family and so on, by the keys of GROUPINGS
    fishing: Fishing | None = None


class GroupState(Model):
    by: str  # a key of GROUPINGS, or "" for the whole community
    group: str
    measure: str
    history: History


class SiteState(Model):
    site: str
    latitude: float
    longitude: float
    measure: str
    history: History


class ScreenResult(Result):
    settings: ScreenSettings
    populations: list[str]
    rows: list[SpeciesTrend]
    finished: bool = True
    overall: list[SpeciesState] = []  # noqa: RUF012 - pydantic copies defaults
    groups: list[GroupState] = []  # noqa: RUF012
    sites: list[SiteState] = []  # noqa: RUF012
    standard_area_m2: float | None = None

    @property
    def community(self) -> dict[str, History]:
        return {each.measure: each.history for each in self.groups if not each.by}

    @property
    def has_trends(self) -> bool:
        """Whether a trend can be told for any species, or for the community."""
        histories = (*(each.history for each in self.overall), *self.community.values())
        return any(each.trend.trend_class not in ("uncertain", "not-estimable") for each in histories)
