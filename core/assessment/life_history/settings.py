"""The settings that the life-history analyses share."""

from typing import Annotated, Literal, Self, TypeAlias

from pydantic import Field, model_validator

from core.assessment.settings import LINK_HELP, YEARS, in_cm, refuse, refuse_both
from core.base.messages import InputError, msg
from core.base.settings import PER_YEAR, About, Settings
from core.species.lengths import LENGTH_NAMES, LengthKind
from core.surveys.samples import SAMPLE_FIELDS

LONGEST_FISH_CM = 500
Grouping: TypeAlias = Literal["none", "sex", "site", "protection", "gear", "group"]
GROUPINGS = {
    "none": msg("All fish together"),
    **{by: SAMPLE_FIELDS[by][0] for by in ("sex", "site", "protection", "gear")},
    "group": SAMPLE_FIELDS["batch"][0],
}
LENGTH_SOURCES = {"samples": msg("Sampled fish"), "census": msg("Divers' counts"), "typed": msg("Typed in")}
_Amount = Annotated[float, Field(ge=0, le=1e9)]

Species = Annotated[str | None, About(msg("Species"), msg("As it is named in the data."), placeholder="NAME")]
By = Annotated[
    Grouping,
    About(
        msg("Compare by"), msg("Gives each group its own figures, and tests whether they differ."), choices=GROUPINGS
    ),
]
CensusYears = Annotated[
    tuple[int, int] | None,
    About(msg("Years"), msg("The first and last year of the counts to use. Otherwise, all."), placeholder="FIRST-LAST"),
]
LengthsOf = Annotated[
    Literal["census", "samples", "typed"] | None,
    About(
        msg("Lengths of"),
        msg("The fish counted on transects, the sampled fish, or numbers typed in."),
        choices=LENGTH_SOURCES,
    ),
]
LengthCounts = Annotated[
    tuple[tuple[Annotated[float, Field(gt=0, le=2000)] | None, _Amount], ...],
    Field(max_length=500),
    About(
        msg("Numbers at length"),
        msg("A length in cm, or the middle of a class, and the number of fish."),
        None,
        "--length-count",
        "[CM,N]",
    ),
]
NumbersAtAge = Annotated[
    tuple[tuple[Annotated[float, Field(ge=0, le=200)], _Amount | None], ...],
    Field(max_length=200),
    About(
        msg("Numbers at age"),
        msg("An age and the number of fish. A blank number is not a zero."),
        None,
        "--age-count",
        "[AGE,N]",
    ),
]
ClassWidth = Annotated[
    float | None,
    Field(ge=0.1, le=100),
    in_cm(msg("Class width"), msg("Of the length classes. Otherwise, one that suits the lengths."), "--class-width"),
]

GrowthFrom = Annotated[str | None, About(msg("Growth"), LINK_HELP)]
MaturityFrom = Annotated[str | None, About(msg("Maturity"), LINK_HELP)]
SexChangeFrom = Annotated[str | None, About(msg("Sex change"), LINK_HELP)]
NaturalMortalityFrom = Annotated[str | None, About(msg("Natural mortality"), LINK_HELP)]
TotalMortalityFrom = Annotated[str | None, About(msg("Fishing today"), LINK_HELP)]
WeightFrom = Annotated[str | None, About(msg("Weight"), LINK_HELP)]
SelectivityFrom = Annotated[str | None, About(msg("Size at capture"), LINK_HELP)]
AgesFrom = Annotated[str | None, About(msg("Age structure"), LINK_HELP)]

Linf = Annotated[
    float | None,
    Field(ge=1, le=20_000),
    in_cm(msg("L∞"), msg("The mean length of very old fish."), "--linf"),
]
K = Annotated[float | None, Field(ge=0.005, le=20), About(msg("K"), msg("How fast fish approach L∞."), PER_YEAR)]
T0 = Annotated[
    float | None,
    Field(ge=-30, le=10),
    About(msg("t0"), msg("The age at which the growth curve has length 0. Otherwise, 0."), YEARS),
]
NaturalMortality = Annotated[
    float | None,
    Field(ge=0.01, le=6),
    About(msg("Natural mortality, M"), msg("The rate at which fish die of anything but fishing."), PER_YEAR),
]
TotalMortality = Annotated[
    float | None,
    Field(ge=0.01, le=10),
    About(msg("Total mortality, Z"), msg("Natural and fishing mortality together."), PER_YEAR),
]
MortalitySpread = Annotated[
    float,
    Field(ge=0, le=1),
    About(
        msg("Uncertainty of a typed M"),
        msg("The standard deviation of its logarithm: 0.31 if it came from longevity."),
        share=False,
    ),
]
Maturity = Annotated[
    float | None,
    Field(gt=0, le=2000),
    in_cm(msg("Half are mature at"), msg("The length at which half the females are mature, L50."), "--l50"),
]
Maturity95 = Annotated[
    float | None,
    Field(gt=0, le=2000),
    in_cm(msg("95% are mature at"), msg("Otherwise, a tenth more than where half are."), "--l95"),
]
RoughMaturity = Annotated[
    bool,
    About(
        msg("Use a rough maturity, from L∞"),
        msg("Where maturity is not known, takes what is usual for fish of this size. It can be a third out."),
    ),
]
Missed = Annotated[
    float | None,
    Field(ge=1, le=2000),
    in_cm(
        msg("Half the large fish are missed at"),
        msg("For gear that large fish escape, such as gillnets, traps or small hooks. Otherwise none are missed."),
        "--missed",
    ),
]
Missed95 = Annotated[
    float | None,
    Field(ge=1, le=2400),
    in_cm(msg("95% are missed at"), msg("Otherwise, a fifth more than where half are."), "--missed-95"),
]
TargetSpr = Annotated[
    float,
    Field(ge=0.05, le=0.9),
    About(
        msg("Target share of spawning"),
        msg("The share of unfished spawning to keep. Two fifths is usual for reef fish."),
    ),
]


class LifeSettings(Settings):
    species: Species = None

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        values = dict(self)
        if (values.get("linf_cm") or 0) > LONGEST_FISH_CM:
            message = msg(
                "L∞ is in centimetres, and {value:g} cm is too long for a reef fish. For millimetres, write "
                "{value:g}mm.",
                value=values["linf_cm"],
            )
            raise InputError("length-in-mm", message, "linf_cm")
        for half, full in (
            ("maturity_cm", "maturity_95_cm"),
            ("maturity_age", "maturity_95_age"),
            ("capture_cm", "capture_95_cm"),
            ("missed_cm", "missed_95_cm"),
            ("sex_change_cm", "sex_change_95_cm"),
        ):
            if values.get(full) is not None and (values[half] is None or values[full] < values[half]):
                message = msg(
                    "“{one}” needs “{other}”, and cannot be below it.",
                    one=self.about(full).label,
                    other=self.about(half).label,
                )
                raise refuse(full, message)
        refuse_both(self, "maturity_cm", "maturity_age")
        refuse_both(self, "total_mortality", "fishing_mortality")
        return self


class FishSettings(LifeSettings):
    """Which sampled fish an analysis uses, and by which of their lengths."""

    length_kind: Annotated[
        LengthKind | None,
        About(
            msg("Kind of length"),
            msg("Otherwise total length, as divers estimate it, wherever it can be worked out."),
            choices=LENGTH_NAMES,
        ),
    ] = None
    length_ratio: Annotated[
        float | None,
        Field(ge=0.3, le=1),
        About(
            msg("Length ratio"),
            msg("Fork or standard length divided by total length. Not needed if some fish were measured both ways."),
            share=False,
        ),
    ] = None
