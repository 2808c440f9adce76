"""The settings and the result of a reproduction analysis."""

from typing import Annotated, Literal

from core.assessment.findings import LifeResult
from core.assessment.life_history.relations import Relation
from core.assessment.life_history.settings import By, FishSettings
from core.assessment.settings import Seed
from core.base.messages import Message, msg
from core.base.model import Model
from core.base.settings import About
from core.methods.life_history.inference import Interval, Significance
from core.methods.life_history.maturity import Ogive
from core.surveys.samples import ALL, FEMALE, LABELS, MALE


class ReproductionSettings(FishSettings):
    sex: Annotated[
        Literal["female", "male", "all"],
        About(
            msg("Maturity of"),
            msg("Fish whose sex is not known count with either sex, since most are immature."),
            choices={name: LABELS[name] for name in (FEMALE, MALE, ALL)},
        ),
    ] = "female"
    by: By = "none"
    changes_sex: Annotated[
        Literal["unknown", "no", "female_first", "male_first"],
        About(
            msg("Sex change"),
            msg("If it is not known, females are taken to become males only where the sizes clearly show it."),
            choices={
                "unknown": msg("Judge by the sizes"),
                "no": msg("They keep their sex"),
                "female_first": msg("Females become males"),
                "male_first": msg("Males become females"),
            },
        ),
    ] = "unknown"
    seed: Seed = 1


class MaturityFit(Model):
    """One group's maturity against length, or against age."""

    name: str
    n: int
    classes: tuple[tuple[float, int, float], ...]  # their middle, their fish, and the share mature
    ogive: Ogive | None = None
    between: Interval | None = None  # all that is known where immature and mature fish do not overlap
    problem: Message | None = None


class MeanAge(Model):
    name: str
    n: int
    mean_age: float
    mean_age_se: float | None


class Agreement(Model):
    n: int
    share: float
    kappa: float | None


class ReproductionResult(LifeResult):
    settings: ReproductionSettings
    counted: bool
    by_length: tuple[MaturityFit, ...]  # all the fish first
    by_age: tuple[MaturityFit, ...]
    females: int
    males: int
    sexes_at_age: tuple[tuple[int, int, int], ...]  # age, females, males
    even_sexes: Significance | None
    sexes_by_age: Significance | None
    ovary_by_length: Relation | None
    ovary_by_age: Relation | None
    agreement: dict[str, Agreement]
    sex_change: MaturityFit | None = None  # the share of the later sex by length, under that sex's name
    mean_ages: tuple[MeanAge, ...] = ()  # of females and of males
    same_mean_age: Significance | None = None
