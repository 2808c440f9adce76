"""The settings and the result of a mortality analysis."""

from typing import Annotated, Literal, TypeAlias

from pydantic import Field

from core.assessment.findings import LifeResult
from core.assessment.life_history import settings
from core.assessment.settings import YEARS, Seed, in_cm
from core.base.messages import Text, msg
from core.base.model import Model
from core.base.settings import About
from core.methods.life_history.catch_curve import ChapmanRobson, Decline
from core.methods.life_history.inference import Interval
from core.methods.life_history.natural_mortality import ESTIMATORS

Basis: TypeAlias = Literal["none", "aged", "key", "lengths", "typed"]
Method: TypeAlias = Literal["year_classes", "poisson", "regression", "weighted", "chapman_robson"]
METHODS = {
    "year_classes": msg("Uneven year classes"),
    "poisson": msg("Poisson"),
    "regression": msg("Log regression"),
    "weighted": msg("Weighted regression"),
    "chapman_robson": msg("Chapman-Robson"),
}
BASES = {
    "key": msg("Ages from a key"),
    "aged": msg("Aged fish"),
    "lengths": msg("Lengths and growth"),
    "typed": msg("Typed numbers at age"),
    "none": msg("No catch curve"),
}
RESERVE = "reserve"
NATURAL_METHODS: dict[str, Text] = {
    RESERVE: msg("Z at protected sites"),
    **{name: rule.source for name, rule in ESTIMATORS.items()},
    "hoenig_1983_fish": msg("Hoenig 1983, fishes"),
    "hoenig_1983_all": msg("Hoenig 1983, all taxa"),
}


class MortalitySettings(settings.FishSettings):
    growth_from: settings.GrowthFrom = None
    linf_cm: settings.Linf = None
    k: settings.K = None
    t0: settings.T0 = None
    max_age: Annotated[
        float | None,
        Field(ge=0.1, le=500),
        About(
            msg("Greatest age"),
            msg("The oldest known without fishing. Otherwise, the oldest sampled fish."),
            YEARS,
            placeholder="Y",
        ),
    ] = None
    temperature_c: Annotated[
        float | None,
        Field(gt=0, le=40),
        About(msg("Water temperature"), msg("The yearly mean, for Pauly's estimate."), msg("°C"), "--temperature", "C"),
    ] = None
    maturity_from: settings.MaturityFrom = None
    maturity_cm: settings.Maturity = None
    at_length_cm: Annotated[
        float | None,
        Field(ge=0.1, le=2000),
        in_cm(
            msg("M at the length"),
            msg("For the estimates that change with length. Otherwise, at maturity."),
            "--at-length",
        ),
    ] = None
    natural_method: Annotated[
        str | None,
        About(
            msg("Natural mortality to use"),
            msg(
                "An estimate's name, or reserve for Z at the protected sites. Otherwise the most trusted that can be "
                "worked out."
            ),
            placeholder="NAME",
            choices=NATURAL_METHODS,
        ),
    ] = None
    natural_mortality: settings.NaturalMortality = None
    natural_mortality_sd: settings.MortalitySpread = 0.31

    catch_curve: Annotated[
        Basis | None,
        About(
            msg("Catch curve from"),
            msg("Aged fish, ages from a key, lengths turned into ages by the growth curve, or typed numbers at age."),
            choices=BASES,
        ),
    ] = None
    ages_from: settings.AgesFrom = None
    numbers_at_age: settings.NumbersAtAge = ()
    lengths_of: settings.LengthsOf = None
    length_counts: settings.LengthCounts = ()
    class_width_cm: settings.ClassWidth = None
    years: settings.CensusYears = None
    by: settings.By = "none"
    method: Annotated[
        Method,
        About(
            msg("Fit"),
            msg("The first allows for strong and weak year classes. The others take them all to be alike."),
            choices=METHODS,
        ),
    ] = "year_classes"
    first_age: Annotated[
        float | None,
        Field(ge=0, le=200),
        About(
            msg("First age"),
            msg("The youngest age that is fully caught or seen. Otherwise, from the commonest age."),
            YEARS,
        ),
    ] = None
    last_age: Annotated[
        float | None,
        Field(ge=0, le=200),
        About(msg("Last age"), msg("The oldest age in the line. Otherwise, all."), YEARS),
    ] = None
    points: Annotated[
        tuple[tuple[str, float, bool], ...],
        Field(max_length=2000),
        About(
            msg("Points put in or out"),
            msg("A group, an age or the middle of a length class, and whether the line uses it."),
            None,
            "--point",
            '["all",AT,false]',
        ),
    ] = ()
    missed_cm: settings.Missed = None
    missed_95_cm: settings.Missed95 = None
    total_mortality: settings.TotalMortality = None
    seed: Seed = 1


class CatchCurve(Model):
    name: str
    protected: bool
    at: tuple[float, ...]  # ages, or the middles of length classes
    ages: tuple[float, ...]
    numbers: tuple[float, ...]
    years: tuple[float, ...]  # spent in each class, times the share that the gear does not miss
    used: tuple[bool, ...]
    fits: dict[str, ChapmanRobson | Decline | None]
    line: Decline | None  # by the chosen method, if numbers fall


class Fishing(Model):
    name: str
    protected: bool
    total: float | None
    total_interval: Interval | None = None
    fishing: float | None = None
    fishing_interval: Interval | None = None
    exploitation: float | None = None
    exploitation_interval: Interval | None = None


class Selectivity(Model):
    name: str
    lengths: tuple[float, ...]
    caught: tuple[float, ...]  # of those that the line expects
    l50: float
    l95: float


class MortalityResult(LifeResult):
    settings: MortalitySettings
    counted: bool
    basis: Basis
    estimates: dict[str, float | None]
    natural_method: str | None
    natural: float | None
    natural_interval: Interval | None
    curves: tuple[CatchCurve, ...]
    groups: tuple[Fishing, ...]
    differences: tuple[tuple[str, str, float | None], ...]  # two groups, and p that their Z is the same
    selectivity: tuple[Selectivity, ...]
    # Beside a curve from a key: that of the aged fish themselves, and p that the two have the same Z.
    raw_ages: tuple[tuple[CatchCurve, float | None], ...] = ()
