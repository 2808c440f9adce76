"""The settings and the result of a per-recruit analysis."""

from typing import Annotated, Any, Literal

from pydantic import Field

from core.analyses.example_values import Example, OwnValues
from core.assessment.findings import LifeResult
from core.assessment.life_history import settings
from core.assessment.settings import WEIGHT_HELP, YEARS, Seed, Share, in_cm
from core.base.messages import msg
from core.base.model import Model
from core.base.settings import PER_YEAR, About
from core.methods.life_history.inference import Interval
from core.methods.life_history.per_recruit import HIGHEST_F

_Size = Annotated[float, Field(ge=0, le=2000)]

EXAMPLES: dict[str, dict[str, Any]] = {
    # Taylor and McIlwain (2010), in fork length. They give no slope for maturity; this one is 1.5 a year.
    "thumbprint-emperor": {
        "linf_cm": 28.13,
        "k": 0.265,
        "t0": -1.253,
        "weight_a": 0.01195,
        "weight_b": 3.123,
        "natural_mortality": 0.294,
        "fishing_mortality": 0.831,
        "maturity_age": 3.8,
        "maturity_95_age": 5.763,
        "capture_cm": 16.0,
        "last_age": 13.0,
        "min_size_cm": 23.0,
        "compared_sizes_cm": (24.5,),
        "as_published": True,
    }
}
EXAMPLE_VALUES = Example.of(
    msg("Thumbprint emperor"),
    EXAMPLES["thumbprint-emperor"],
    but=("min_size_cm", "compared_sizes_cm", "as_published", "last_age"),
)


class PerRecruitSettings(settings.LifeSettings):
    growth_from: settings.GrowthFrom = None
    linf_cm: settings.Linf = None
    k: settings.K = None
    t0: settings.T0 = None
    weight_from: settings.WeightFrom = None
    weight_a: Annotated[float | None, Field(ge=1e-6, le=10), About(msg("Weight a"), WEIGHT_HELP)] = None
    weight_b: Annotated[float | None, Field(ge=1, le=5), About(msg("Weight b"), WEIGHT_HELP)] = None
    maturity_from: settings.MaturityFrom = None
    maturity_cm: settings.Maturity = None
    maturity_95_cm: settings.Maturity95 = None
    maturity_age: Annotated[
        float | None,
        Field(gt=0, le=150),
        About(msg("Half are mature by age"), msg("Instead of the length at maturity."), YEARS),
    ] = None
    maturity_95_age: Annotated[
        float | None,
        Field(gt=0, le=200),
        About(msg("95% are mature by age"), msg("Otherwise, a tenth more than where half are."), YEARS),
    ] = None
    rough_maturity: settings.RoughMaturity = False
    sex_change_from: settings.SexChangeFrom = None
    sex_change_cm: Annotated[
        float | None,
        Field(gt=0, le=2000),
        in_cm(
            msg("Half have changed sex at"),
            msg("Most groupers, emperors and parrotfish change sex. Otherwise the sexes are not told apart."),
            "--sex-change",
        ),
    ] = None
    sex_change_95_cm: Annotated[
        float | None,
        Field(gt=0, le=2400),
        in_cm(msg("95% have changed sex at"), msg("Otherwise, a fifth more than where half have."), "--sex-change-95"),
    ] = None
    male_first: Annotated[
        bool, About(msg("Males become females"), msg("As in snooks and some porgies. Otherwise females become males."))
    ] = False
    natural_mortality_from: settings.NaturalMortalityFrom = None
    natural_mortality: settings.NaturalMortality = None
    natural_mortality_sd: settings.MortalitySpread = 0.31
    total_mortality_from: settings.TotalMortalityFrom = None
    total_mortality: settings.TotalMortality = None
    fishing_mortality: Annotated[
        float | None,
        Field(ge=0, le=HIGHEST_F),
        About(msg("Fishing mortality, F"), msg("Today's, on the sizes that are fully caught."), PER_YEAR),
    ] = None
    selectivity_from: settings.SelectivityFrom = None
    capture_cm: Annotated[
        float | None,
        Field(ge=0, le=2000),
        in_cm(
            msg("Half are caught at"), msg("The length at which fish start to be caught and kept today."), "--capture"
        ),
    ] = None
    capture_95_cm: Annotated[
        float | None,
        Field(ge=0, le=2000),
        in_cm(msg("95% are caught at"), msg("Otherwise capture starts all at once."), "--capture-95"),
    ] = None
    rough_capture: Annotated[
        bool,
        About(
            msg("Take it from the sampled fish"),
            msg("Where the size at capture is not known, takes that of the smaller sampled fish."),
        ),
    ] = False
    missed_cm: settings.Missed = None
    missed_95_cm: settings.Missed95 = None
    selection: Annotated[
        Literal["logistic", "knife-edge"],
        About(
            msg("Capture rises"),
            msg("Gradually with length (logistic), or all at once (knife-edge)."),
            choices={"logistic": msg("Gradually"), "knife-edge": msg("All at once")},
        ),
    ] = "logistic"
    last_age: Annotated[
        float | None,
        Field(ge=0.5, le=150),
        About(
            msg("Last age"),
            msg("Where the sums stop. Otherwise, when one unfished recruit in a thousand is left."),
            YEARS,
        ),
    ] = None

    min_size_cm: Annotated[
        float | None,
        Field(ge=0, le=2000),
        in_cm(msg("Minimum size"), msg("A size limit to try. Shorter fish are released."), "--min-size"),
    ] = None
    release_mortality: Annotated[
        Share,
        About(
            msg("Released fish that die"),
            msg("The share of undersized fish that die of being caught. It is high for nets and for deep water."),
        ),
    ] = 0
    planned_fishing: Annotated[
        float | None,
        Field(ge=0, le=HIGHEST_F),
        About(msg("Planned F"), msg("A fishing mortality to try. Otherwise, today's."), PER_YEAR),
    ] = None
    compared_sizes_cm: Annotated[
        tuple[_Size, ...],
        Field(max_length=5),
        in_cm(msg("Other sizes to compare"), msg("Each gets a curve of its own."), "--compare-size"),
    ] = ()
    target_spr: settings.TargetSpr = 0.4
    as_published: Annotated[
        bool,
        About(
            msg("Also show the 2010 paper's equation"), msg("Its equation 5 gives lower figures than the standard sum.")
        ),
    ] = False
    own_values: OwnValues = False
    seed: Seed = 1


class SexSpawning(Model):
    """One sex's spawning biomass, as a share of what it is without fishing."""

    spr: float
    spr_interval: Interval


class Outcome(Model):
    """The yield and spawning of one way of fishing."""

    fishing: float
    size_cm: float | None  # None: no limit beyond today's
    yield_g: float
    yield_interval: Interval
    spr: float
    spr_interval: Interval
    chance_of_target: float
    published_spr: float
    females: SexSpawning | None = None  # both only where fish change sex
    males: SexSpawning | None = None


class Rule(Model):
    """A size limit, or today's lack of one, at every F of the grid."""

    size_cm: float | None
    yields: tuple[float, ...]
    spr: tuple[float, ...]
    points: dict[str, float | None]


class Maps(Model):
    fishing: tuple[float, ...]
    sizes: tuple[float, ...]
    yields: tuple[tuple[float, ...], ...]  # [size, F]
    spr: tuple[tuple[float, ...], ...]
    today_size: float  # where today lies on the axis of sizes


class PerRecruitResult(LifeResult):
    settings: PerRecruitSettings
    counted: bool
    contradicted: bool
    maps: Maps | None = None
    rules: tuple[Rule, ...] = ()  # today's first
    today: Outcome | None = None
    plan: Outcome | None = None
    compared: tuple[Outcome, ...] = ()
    by_size: tuple[tuple[float, ...], ...] = ()  # at the planned F: spawning share with its low and high, then yield
    sexes_by_size: tuple[tuple[float, ...], ...] = ()  # the spawning share of females, and of males
    size_for_target: float | None = None
    safe_size: float | None = None  # meets the target in nine draws of ten
