"""The settings of a harvest by market size, and the published example."""

from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from core.analyses.example_values import Example, OwnValues
from core.analyses.management.shared import LINF, MATURITY_AGE, MAX_AGE, Horizon, K, Subject, wrong_length
from core.assessment.settings import WEIGHT_HELP, YEARS, Share, in_cm, refuse, refuse_both
from core.base.messages import Text, msg
from core.base.settings import PER_YEAR, About, Settings
from core.methods.management.harvest import StageRule

RULES = {"flow": msg("By flow of survivors"), "duration": msg("By duration")}

MOST_CLASSES = 6
_EGG_CURVE = msg("For eggs that rise faster than weight: a female lays exp(intercept + slope × grams).")
EXAMPLES: dict[str, dict[str, Any]] = {
    # The share of females is not printed in the study: this one gives its total of eggs.
    "red-snapper": {
        "species_name": "Lutjanus peru",
        "linf_cm": 92.85,
        "k": 0.12,
        "t0": -0.14,
        "weight_a": 0.01816,
        "weight_b": 2.905,
        "max_age": 26,
        "survival_rule": "complement",
        "maturity_age": 2,
        "egg_intercept": 10.21,
        "egg_slope": 0.002,
        "egg_plateau_age": 10,
        "female_share": 0.439,
        "max_recruits": 5.94e5,
        "half_saturation_eggs": 6.59e9,
        "class_first_ages": (2, 6),
    }
}
# Invented, with the plainer choice wherever there are two.
NEW_SPECIES = {
    "linf_cm": 70,
    "k": 0.15,
    "weight_a": 0.013,
    "max_age": 20,
    "natural_mortality": 0.25,
    "maturity_age": 4,
    "eggs_per_gram": 200,
    "steepness": 0.7,
    "class_boundaries_cm": (25, 40),
}
_CHOICES = ("survival_rule", "class_first_ages", "class_boundaries_cm")
EXAMPLE_VALUES = [
    Example.of(msg("An invented reef fish"), NEW_SPECIES, but=_CHOICES),
    Example.of(msg("Red snapper"), EXAMPLES["red-snapper"], but=_CHOICES),
]


class HarvestSettings(Settings):
    species_name: Subject = ""
    own_values: OwnValues = False
    linf_cm: Annotated[float, Field(ge=1, le=2000), LINF]
    k: Annotated[float, Field(ge=0.005, le=10), K]
    t0: Annotated[
        float,
        Field(ge=-10, le=0.9),
        About(msg("Age at no length t0"), msg("Where the growth curve meets zero."), YEARS),
    ] = 0
    weight_a: Annotated[float, Field(ge=1e-6, le=10), About(msg("Weight a"), WEIGHT_HELP)]
    weight_b: Annotated[float, Field(ge=1, le=5), About(msg("Weight b"), WEIGHT_HELP)] = 3
    max_age: Annotated[int, Field(ge=2, le=150), MAX_AGE]
    natural_mortality: Annotated[
        float | None,
        Field(ge=0.001, le=6),
        About(msg("Natural mortality"), msg("M at every age. Otherwise it falls with weight (Lorenzen)."), PER_YEAR),
    ] = None
    survival_rule: Annotated[
        Literal["exponential", "complement"],
        About(
            msg("Survival from mortality"),
            msg("exp(−M), or 1 − M as in the red snapper study."),
            choices={"exponential": "exp(−M)", "complement": "1 − M"},
        ),
    ] = "exponential"

    maturity_age: Annotated[int, Field(ge=1, le=150), MATURITY_AGE]
    eggs_per_gram: Annotated[
        float | None,
        Field(ge=1e-6, le=1e6),
        About(msg("Eggs per gram"), msg("A female's yearly eggs for each gram of her weight.")),
    ] = None
    egg_intercept: Annotated[float | None, Field(ge=-10, le=30), About(msg("Egg curve: intercept"), _EGG_CURVE)] = None
    egg_slope: Annotated[float, Field(ge=0, le=1), About(msg("Egg curve: slope"), _EGG_CURVE, share=False)] = 0
    egg_plateau_age: Annotated[
        int | None,
        Field(ge=1, le=150),
        About(msg("Eggs level off at age"), msg("Older females lay no more than at this age."), YEARS),
    ] = None
    female_share: Annotated[
        float, Field(ge=0.001, le=1), About(msg("Share of females"), msg("The share of eggs that are female."))
    ] = 0.5
    max_recruits: Annotated[
        float,
        Field(ge=1, le=1e12),
        About(msg("Most recruits α"), msg("The most one-year-olds that a year can bring. It sets the stock's scale.")),
    ] = 100_000
    steepness: Annotated[
        float | None,
        Field(ge=0.21, le=0.999),
        About(
            msg("Steepness"),
            msg("The share of unfished recruits that a fifth of the unfished eggs still gives."),
            share=False,
        ),
    ] = None
    half_saturation_eggs: Annotated[
        float | None,
        Field(ge=1e-3, le=1e20),
        About(msg("Half-saturation β"), msg("The eggs that give half of the most recruits.")),
    ] = None

    class_boundaries_cm: Annotated[
        tuple[Annotated[float, Field(gt=0, le=2000)], ...],
        Field(max_length=MOST_CLASSES - 1),
        in_cm(
            msg("Class boundaries"),
            msg("The lengths that part the market classes. Each age goes to the class of its mean length."),
            "--class-boundary",
        ),
    ] = ()
    class_first_ages: Annotated[
        tuple[Annotated[int, Field(ge=2, le=150)], ...],
        Field(max_length=MOST_CLASSES - 1),
        About(
            msg("Or their first ages"),
            msg("The age at which each class after the first begins."),
            YEARS,
            "--class-first-age",
        ),
    ] = ()
    harvest_rates: Annotated[
        tuple[Share, ...],
        About(
            msg("Harvest rate"), msg("The share of each class that is caught each year."), None, "--harvest-rate", "P"
        ),
    ] = ()
    prices: Annotated[
        tuple[Annotated[float, Field(ge=0, le=1e9)], ...],
        About(
            msg("Price per kg"),
            msg("For each class. Without prices, the best harvest is the heaviest."),
            None,
            "--price",
        ),
    ] = ()
    effort: Annotated[
        float,
        Field(ge=0, le=100),
        About(msg("Fishing effort ×"), msg("Multiplies the fishing mortality behind every harvest rate.")),
    ] = 1
    least_eggs_share: Annotated[
        Share,
        About(
            msg("Eggs to keep"), msg("A harvest is sustainable if it leaves this share of the unfished stock's eggs.")
        ),
    ] = 0.4
    highest_harvest_rate: Annotated[
        float,
        Field(ge=0.01, le=1),
        About(msg("Highest possible harvest rate"), msg("The most of a class that the fleet could catch in a year.")),
    ] = 0.9

    stage_rule: Annotated[
        StageRule,
        About(
            msg("Moving up a class"),
            msg("As the age model's survivors flow, or at one over the class's duration."),
            choices=RULES,
        ),
    ] = "flow"
    stage_half_saturation_eggs: Annotated[
        float | None,
        Field(ge=1e-3, le=1e20),
        About(msg("β of the stage model"), msg("Otherwise, the same as in the age model.")),
    ] = None
    horizon: Horizon = 40

    @property
    def class_count(self) -> int:
        return len(self.class_boundaries_cm or self.class_first_ages) + 1

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        for one, other in (("eggs_per_gram", "egg_intercept"), ("steepness", "half_saturation_eggs")):
            refuse_both(self, one, other)
            if getattr(self, one) is None and getattr(self, other) is None:
                labels = {"one": self.about(one).label, "other": self.about(other).label}
                raise refuse(one, msg("Give “{one}” or “{other}”.", **labels))
        refuse_both(self, "class_boundaries_cm", "class_first_ages")
        if self.maturity_age > self.max_age:
            raise refuse("maturity_age", msg("Fish must mature by the oldest age, {age}.", age=self.max_age))
        for name in ("class_boundaries_cm", "class_first_ages"):
            if any(later <= earlier for earlier, later in pairwise(getattr(self, name))):
                raise refuse(name, msg("Give the classes from the smallest to the largest."))
        for name in ("harvest_rates", "prices"):
            if (given := len(getattr(self, name))) not in (0, self.class_count):
                raise refuse(name, wrong_length(self.about(name).label, self.class_count, given))
        if self.prices and not any(self.prices):
            raise refuse("prices", msg("At least one class needs a price above 0."))
        return self


def class_names(count: int) -> list[Text]:
    small, large = msg("Small"), msg("Large")
    named: dict[int, list[Text]] = {1: [msg("All fish")], 2: [small, large], 3: [small, msg("Medium"), large]}
    return named.get(count) or [msg("Class {n}", n=at + 1) for at in range(count)]
