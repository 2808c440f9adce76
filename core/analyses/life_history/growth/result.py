"""The settings and the result of a growth analysis."""

from typing import Annotated, Literal

from pydantic import Field

from core.assessment.findings import LifeResult
from core.assessment.life_history.relations import Points, Relation
from core.assessment.life_history.settings import By, FishSettings
from core.assessment.settings import YEARS, Seed, in_cm
from core.base.messages import Message, msg
from core.base.model import Model
from core.base.settings import About
from core.methods.life_history.growth import Curve, OpenInterval
from core.methods.life_history.growth_tests import SharedFit
from core.methods.life_history.inference import Interval, Line, Significance
from core.tables.numbers import CENTIMETRES as CM_PER_UNIT


class GrowthSettings(FishSettings):
    by: By = "none"
    leave_out_age_0: Annotated[
        bool, About(msg("Leave out fish under a year old"), msg("Their ages are rarely known to the month."))
    ] = False
    length_at_age_0_cm: Annotated[
        float | None,
        Field(ge=0, le=200),
        in_cm(
            msg("Length at age 0"),
            msg("Holds the curve to the size at settlement. It helps where young fish are missing."),
            "--length-at-age-0",
        ),
    ] = None
    gutted: Annotated[
        bool, About(msg("Use gutted weight"), msg("Otherwise whole weight, unless only gutted weight was taken."))
    ] = False
    crowding_age: Annotated[
        int | None,
        Field(ge=0, le=200),
        About(
            msg("Age compared between sites"),
            msg("Its length is set against each site's biomass. Otherwise, the commonest."),
            YEARS,
        ),
    ] = None
    shown_in: Annotated[
        Literal["cm", "mm", "in", "m", "unstated"],
        About(msg("Show lengths in"), msg("A file's lengths are shown in its own unit.")),
    ] = "cm"
    bootstraps: Annotated[
        int,
        Field(ge=200, le=10_000),
        About(msg("Bootstrap replicates"), msg("How often the fish are resampled to measure the uncertainty.")),
    ] = 1000
    seed: Seed = 1

    @property
    def per_cm(self) -> float:
        return 1 / CM_PER_UNIT.get(self.shown_in, 1)

    @property
    def unit(self) -> str:
        return "" if self.shown_in == "unstated" else self.shown_in


class GroupGrowth(Model):
    """One group's growth curve, with lengths in the unit shown."""

    name: str
    n: int
    points: Points
    curve: Curve | None = None
    problem: Message | None = None
    intervals: tuple[OpenInterval, ...] = ()  # of L∞, K and t0
    band: tuple[tuple[float, ...], ...] = ()  # ages, and the lengths low and high
    region: Points | None = None  # K and L∞


class WeightGrowth(Model):
    """W = W∞ (1 − exp(−K (age − t0)))^b."""

    winf_g: float
    k: float
    t0: float
    b: float
    points: Points


class Mean(Model):
    n: int
    mean: float
    se: float | None


class LengthsAtAge(Model):
    age: int
    groups: dict[str, Mean]
    test: Significance | None


class Crowding(Model):
    age: int
    sites: dict[str, tuple[Mean, Mean]]  # biomass in kg per hectare, and length
    line: Line | None


class Rings(Model):
    fish: tuple[tuple[str, float | None, float], ...]  # its number, its age and its rings a year
    mean: float
    interval: Interval | None


class GrowthResult(LifeResult):
    settings: GrowthSettings
    counted: bool  # divers counted the species too
    pooled: GroupGrowth
    groups: tuple[GroupGrowth, ...]
    tests: dict[str, SharedFit]
    at_age: tuple[LengthsAtAge, ...]
    gutted: bool
    length_weight: Relation | None
    weight_growth: WeightGrowth | None
    otoliths: Relation | None
    rings: Rings | None
    crowding: Crowding | None
