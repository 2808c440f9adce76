"""The settings of a reef network, and the published examples."""

from typing import Annotated, Any, Literal, Self, TypeAlias

import numpy as np
from pydantic import Field, model_validator

from core.analyses.example_values import Example, OwnValues
from core.analyses.management.shared import (
    LINF,
    MAX_AGE,
    RUNS,
    TOO_MUCH_WORK,
    K,
    Matrix,
    Name,
    Record,
    Subject,
    check_square,
    wrong_length,
)
from core.assessment.settings import YEARS, Seed, Share, refuse
from core.base.messages import Text, msg
from core.base.settings import PER_YEAR, About, Settings

MOST_REEFS = 200
Sharing: TypeAlias = Literal["local", "shared"]
Noise = Annotated[float, Field(ge=0, le=5)]

_M = About(msg("Natural mortality"), msg("M of all fish that have recruited."), PER_YEAR)
_F = About(msg("Fishing mortality"), msg("F of all fish that have recruited."), PER_YEAR)


class Reef(Record):
    """What sets one reef apart. A value left out is the one that all reefs share."""

    setting = "reefs"

    name: Annotated[Name, About(msg("Name"), msg("The reef's name."))] = ""
    size: Annotated[
        float | None, Field(ge=0.001, le=1000), About(msg("Size"), msg("Room for recruits, where a usual reef has 1."))
    ] = None
    linf_cm: Annotated[float | None, Field(ge=1, le=2000), LINF] = None
    k: Annotated[float | None, Field(ge=0.005, le=10), K] = None
    natural_mortality: Annotated[float | None, Field(ge=0.001, le=6), _M] = None
    fishing_mortality: Annotated[float | None, Field(ge=0, le=6), _F] = None


class NetworkSettings(Settings):
    species_name: Subject = ""
    own_values: OwnValues = False
    linf_cm: Annotated[float, Field(ge=1, le=2000), LINF]
    k: Annotated[float, Field(ge=0.005, le=10), K]
    natural_mortality: Annotated[float, Field(ge=0.001, le=6), _M]
    fishing_mortality: Annotated[float, Field(ge=0, le=6), _F] = 0
    recruit_age: Annotated[
        int,
        Field(ge=1, le=30),
        About(msg("Age at recruitment"), msg("The first age that is counted and fished."), YEARS),
    ] = 2
    max_age: Annotated[int, Field(ge=1, le=150), MAX_AGE]
    maturity: Annotated[
        tuple[Share, ...],
        Field(max_length=150),
        About(msg("Share mature"), msg("At each age from recruitment. All older fish are mature."), placeholder="P"),
    ] = (0.5,)

    reef_count: Annotated[
        int, Field(ge=1, le=MOST_REEFS), About(msg("Reefs"), msg("How many reefs the network has."))
    ] = 4
    reefs: Annotated[
        tuple[Reef, ...],
        About(
            msg("Each reef"),
            msg(
                "What sets each reef apart, from the first: name, size, linf_cm, k, natural_mortality, "
                "fishing_mortality."
            ),
            flag="--reef",
            placeholder="JSON",
        ),
    ] = ()
    retention: Annotated[
        Share,
        About(
            msg("Larvae retained"),
            msg("The share that settle on their own reef. The rest spread equally over the others."),
        ),
    ] = 0.5
    dispersal: Annotated[
        Matrix,
        About(
            msg("Dispersal matrix"),
            msg("Each cell is the share of its column's larvae that reach its row's reef. It replaces the retention."),
            flag="--dispersal-row",
            placeholder="JSON",
        ),
    ] = ()

    max_recruits: Annotated[
        float,
        Field(ge=1, le=1e12),
        About(msg("Most recruits α"), msg("The most that a usual reef can take in a year.")),
    ] = 10_000
    half_saturation_share: Annotated[
        float,
        Field(ge=0.001, le=10),
        About(
            msg("Half-saturation β"),
            msg(
                "The spawners that give half of the most recruits, as a share of a full reef's. Higher is more fragile."
            ),
            share=True,
        ),
    ] = 0.3
    recruitment: Annotated[
        Literal["constant", "cyclical"],
        About(
            msg("Recruitment"),
            msg("Room for recruits is constant, or is poor in the second half of each cycle."),
            choices={"constant": msg("Constant"), "cyclical": msg("Cyclical")},
        ),
    ] = "constant"
    cycle_years: Annotated[
        int, Field(ge=2, le=100), About(msg("Length of the cycle"), msg("Good and poor years together."), YEARS)
    ] = 10
    poor_year_share: Annotated[
        Share, About(msg("Room in poor years"), msg("As a share of the room in good years."))
    ] = 0.2
    noise: Annotated[Noise, About(msg("Noise in larval supply"), msg("How much it varies from year to year."))] = 1
    noise_scale: Annotated[
        Literal["cv", "log-sd"],
        About(
            msg("Noise is given as"),
            msg("A coefficient of variation, or the SD of the logarithm."),
            choices={"cv": msg("CV"), "log-sd": msg("SD of the log")},
        ),
    ] = "cv"
    noise_sharing: Annotated[
        Sharing,
        About(
            msg("Good and bad years"),
            msg("Each reef has its own, or all reefs share them."),
            choices={"local": msg("Local"), "shared": msg("Shared")},
        ),
    ] = "local"

    runs: Annotated[int, Field(ge=1, le=10_000), RUNS] = 100
    years: Annotated[int, Field(ge=10, le=5000), About(msg("Years in a run"), msg("The length of each run."))] = 500
    sweep: Annotated[
        bool, About(msg("Sweep noise and retention"), msg("Repeat the runs at each of the levels to sweep."))
    ] = False
    sweep_noises: Annotated[
        tuple[Noise, ...],
        Field(max_length=12),
        About(msg("Noise levels"), msg("The levels to sweep."), flag="--sweep-noise"),
    ] = (0.5, 1, 1.5, 2)
    sweep_retentions: Annotated[
        tuple[Share, ...],
        Field(max_length=12),
        About(msg("Retention levels"), msg("The levels to sweep."), flag="--sweep-retention"),
    ] = (0.1, 0.3, 0.7, 0.9)
    seed: Seed = 1

    @property
    def every_reef(self) -> list[Reef]:
        return [*self.reefs, *[Reef()] * (self.reef_count - len(self.reefs))]

    @property
    def reef_names(self) -> list[Text]:
        return [reef_name(self.reefs, at) for at in range(self.reef_count)]

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        ages = self.max_age - self.recruit_age + 1
        if ages < 1:
            raise refuse("max_age", msg("Fish must recruit by the oldest age, {age}.", age=self.max_age))
        if len(self.maturity) >= ages and not any(self.maturity[:ages]):
            raise refuse("maturity", msg("Fish must mature by the oldest age, {age}.", age=self.max_age))
        if len(self.reefs) > self.reef_count:
            message = msg(
                "{given} reefs are described, but the network has only {n}.", given=len(self.reefs), n=self.reef_count
            )
            raise refuse("reef_count", message)
        if self.dispersal:
            self._check_dispersal()
        if self.sweep and not self.sweep_noises:
            raise refuse("sweep_noises", msg("“{setting}” is needed.", setting=self.about("sweep_noises").label))
        cells = self.runs * (self.years + self.max_age) * self.reef_count
        scenarios = 1 + len(self.sweep_noises) * (len(self.sweep_retentions) + 2) if self.sweep else 1
        if cells > 1.2e7 or cells * scenarios * (ages + 20) > 4e10:
            raise refuse("runs", TOO_MUCH_WORK)
        return self

    def _check_dispersal(self) -> None:
        label = self.about("dispersal").label
        if len(self.dispersal) != self.reef_count:
            raise refuse("dispersal", wrong_length(label, self.reef_count, len(self.dispersal)))
        check_square(self.dispersal, label, "dispersal", 1)
        sent = np.sum(self.dispersal, axis=0)
        if sent.max() > 1.0201:
            message = msg(
                "{reef} sends out {total:.0%} of its larvae. Each column must add up to 1 or less: columns are “from”.",
                reef=self.reef_names[sent.argmax()],
                total=sent.max(),
            )
            raise refuse("dispersal", message)


def reef_name(reefs: tuple[Reef, ...], at: int) -> Text:
    return reefs[at].name if at < len(reefs) and reefs[at].name else msg("Reef {n}", n=at + 1)


_AS_WRITTEN = {
    "species_name": "Lutjanus carponotatus",
    "linf_cm": 25,
    "k": 0.8,
    "natural_mortality": 0.21,
    "max_age": 20,
}
# The paper's text and its results disagree. This reading gives its reference abundance.
_AS_REPORTED = _AS_WRITTEN | {"half_saturation_share": 0.14585, "noise_scale": "log-sd"}
EXAMPLES: dict[str, dict[str, Any]] = {
    "stripey-bass": _AS_REPORTED,
    "stripey-bass-varied": _AS_REPORTED | {"reefs": (Reef(linf_cm=30, k=0.65),)},
    "stripey-bass-as-written": _AS_WRITTEN,
}
EXAMPLE_VALUES = [Example(msg("Stripey bass"), _AS_WRITTEN)]
