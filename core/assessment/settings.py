"""The settings that several analyses share."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from core.base.messages import InputError, Message, msg
from core.base.settings import CENTIMETRES, About, Settings

YEARS = msg("years")
WEIGHT_HELP = msg("Weight in grams is a × (length in cm)^b.")
LINK_HELP = msg("An earlier analysis of the project, by its number, or as NUMBER:GROUP. Typed values come first.")


def refuse(setting: str, message: Message) -> InputError:
    return InputError("bad-setting", message, setting)


def refuse_both(settings: Settings, one: str, other: str) -> None:
    """Raises `InputError` if both of two rival settings are given."""
    if getattr(settings, one, None) not in (None, ()) and getattr(settings, other, None) not in (None, ()):
        labels = {"one": settings.about(one).label, "other": settings.about(other).label}
        raise refuse(one, msg("Give “{one}” or “{other}”, not both.", **labels))


def in_cm(label: Message, help: Message, flag: str) -> About:
    return About(label, help, CENTIMETRES, flag, "CM")


Share = Annotated[float, Field(ge=0, le=1)]
YearsAhead = Annotated[
    int, Field(ge=1, le=100), About(msg("Years ahead"), msg("How far past the last survey to look."))
]
DeclinePercent = Annotated[
    float,
    Field(gt=0, le=100),
    About(msg("Decline of concern"), msg("The loss, from today's density, whose risk is wanted."), msg("%")),
]
Seed = Annotated[
    int,
    Field(ge=0, le=2**63 - 1),
    About(msg("Random seed"), msg("The same seed gives the same result. Another shows how much is chance.")),
]
UnusedSeed = Annotated[
    int,
    Field(ge=0, le=2**63 - 1),
    About(msg("Random seed"), msg("This analysis draws no random numbers, so every seed gives the same result.")),
]
AdultAbove = Annotated[
    float | None,
    Field(gt=0, le=2000),
    in_cm(
        msg("Adults are longer than"),
        msg("Fish up to and including this length are juveniles. Use the length at which the species matures."),
        "--adult-above",
    ),
]


class Selection(Settings):
    """Which of the survey's counts an analysis uses."""

    species: Annotated[str | None, About(msg("Species"), msg("As it is named in the counts."), placeholder="NAME")] = (
        None
    )
    years: Annotated[
        tuple[int, int] | None,
        About(msg("Years"), msg("The first and last year to use. Otherwise, all."), placeholder="FIRST-LAST"),
    ] = None
    populations: Annotated[
        tuple[str, ...],
        About(msg("Populations"), msg("The populations to use. Otherwise, all."), None, "--population", "NAME"),
    ] = ()

    @model_validator(mode="after")
    def _years_in_order(self) -> Self:
        if self.years and self.years[0] > self.years[1]:
            message = msg(
                "The first year, {first}, comes after the last, {last}.", first=self.years[0], last=self.years[1]
            )
            raise refuse("years", message)
        return self
