"""The settings and the result of an age structure."""

from itertools import pairwise
from typing import Annotated, Self

from pydantic import Field, model_validator

from core.assessment.findings import LifeResult
from core.assessment.life_history.settings import (
    GROUPINGS,
    CensusYears,
    ClassWidth,
    FishSettings,
    Grouping,
    LengthCounts,
    LengthsOf,
)
from core.assessment.settings import in_cm, refuse
from core.base.messages import msg
from core.base.model import Model
from core.base.settings import About
from core.methods.life_history.inference import Significance

_Length = Annotated[float, Field(ge=0, le=2000)]
_AtAge = Annotated[tuple[Annotated[float, Field(ge=0, le=1e9)], ...], Field(min_length=1, max_length=150)]


class AgesSettings(FishSettings):
    key_by: Annotated[
        Grouping,
        About(
            msg("A key for each"),
            msg("Use separate keys where fish of one length differ in age, as in and out of a reserve."),
            choices=GROUPINGS,
        ),
    ] = "none"
    class_width_cm: ClassWidth = None
    class_start_cm: Annotated[
        float,
        Field(ge=0, le=2000),
        in_cm(msg("A class starts at"), msg("The other classes follow from it and the width."), "--class-start"),
    ] = 0
    typed_key: Annotated[
        tuple[tuple[str, _Length, _Length, _AtAge], ...],
        Field(max_length=500),
        About(
            msg("Typed key"),
            msg("For each class: its group or none, its limits in cm, and the fish at ages 0, 1, 2 and so on."),
            None,
            "--key-row",
            '["",FROM,TO,[N,...]]',
        ),
    ] = ()
    lengths_of: LengthsOf = None
    length_counts: LengthCounts = ()
    years: CensusYears = None

    @model_validator(mode="after")
    def _classes_apart(self) -> Self:
        rows = sorted(self.typed_key)
        overlapping = [b for a, b in pairwise(rows) if a[0] == b[0] and b[1] < a[2]]
        for _, low, high, _ in overlapping + [row for row in rows if row[2] <= row[1]]:
            message = msg("The class from {low:g} to {high:g} cm is empty or overlaps another.", low=low, high=high)
            raise refuse("typed_key", message)
        return self


class AgeLengthKey(Model):
    name: str
    classes: tuple[tuple[float, float], ...]
    aged: tuple[tuple[float, ...], ...]  # [class, age], ages from 0


class AgeStructure(Model):
    """The ages of one site's fish, or of several sites'."""

    name: str
    protection: str
    measured: float
    numbers: tuple[float, ...]  # from age 0
    errors: tuple[float, ...] = ()  # of each age's share
    mean_lengths: tuple[float | None, ...] = ()
    mean_age: float | None
    mean_age_se: float | None


class AgesResult(LifeResult):
    settings: AgesSettings
    keys: tuple[AgeLengthKey, ...]
    sites: tuple[AgeStructure, ...]
    by_protection: tuple[AgeStructure, ...]
    not_aged: dict[str, float]  # fish, by the reason
    sites_test: Significance | None
    protection_p: float | None  # that protected and fished sites have the same mean age
    # The aged fish themselves, by site and by sex.
    sampled: dict[str, tuple[tuple[AgeStructure, ...], Significance | None]]
