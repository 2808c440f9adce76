"""What the management analyses share: matrices as settings, and a few pieces of their documents."""

from collections.abc import Sequence
from typing import Annotated, Any, ClassVar, TypeAlias

import numpy as np
from pydantic import Field
from pydantic_core import ErrorDetails

from core.assessment.settings import YEARS, in_cm
from core.base.document import Axis, Column, LifeCycle, Table
from core.base.messages import InputError, Message, Text, msg
from core.base.settings import PER_YEAR, About, Settings

LINF = in_cm(msg("Asymptotic length L∞"), msg("The length that old fish approach."), "--linf")
K = About(msg("Growth coefficient K"), msg("How fast fish near that length."), PER_YEAR)
MAX_AGE = About(msg("Oldest age"), msg("No fish lives beyond it."), YEARS)
MATURITY_AGE = About(msg("Age at maturity"), msg("The age at which fish first breed."), YEARS)
RUNS = About(msg("Runs"), msg("How many possible futures are simulated."))

Matrix: TypeAlias = tuple[tuple[float, ...], ...]
Name: TypeAlias = Annotated[str, Field(max_length=80)]
Subject: TypeAlias = Annotated[
    str, Field(max_length=80), About(msg("Species"), msg("A name for the titles."), placeholder="NAME")
]
Horizon: TypeAlias = Annotated[
    int, Field(ge=1, le=500), About(msg("Years ahead"), msg("How many years the projection covers."))
]


YEARS_AHEAD = Axis(msg("Years from now"), whole=True)
TOO_MUCH_WORK = msg("That would take too long. Ask for fewer runs or fewer years.")
STAGES_IN_A_ROW, MOST_LINES, MOST_BARS = 7, 6, 10


class Record(Settings):
    """One item of a setting that is a list. Its faults are that setting's."""

    setting: ClassVar[str]

    @classmethod
    def _explained(cls, error: ErrorDetails) -> InputError:
        refusal = super()._explained(error)
        refusal.code, refusal.setting = "bad-setting", cls.setting
        return refusal


def wrong_length(setting: Message, wanted: int, given: int) -> Message:
    return msg(
        "“{setting}” has the wrong number of values: {given} instead of {wanted}.",
        setting=setting,
        given=given,
        wanted=wanted,
    )


def check_square(matrix: Sequence[Sequence[float]], name: Text, setting: str, most: float) -> None:
    for row, cells in enumerate(matrix, 1):
        if len(cells) != len(matrix):
            message = msg(
                "{name} must be square, with as many columns as rows. Rows: {rows}. Numbers in row {row}: {columns}.",
                name=name,
                rows=len(matrix),
                row=row,
                columns=len(cells),
            )
            raise InputError("not-square", message, setting)
        for column, value in enumerate(cells, 1):
            if not 0 <= value <= most:
                message = msg(
                    "{name} has {value:g} in row {row}, column {column}. It must be from 0 to {most:,.0f}.",
                    name=name,
                    value=value,
                    row=row,
                    column=column,
                    most=most,
                )
                raise InputError("bad-rate", message, setting)


def listed(values: np.ndarray | None) -> Any:
    return None if values is None else values.tolist()


def square_table(title: Text, names: Sequence[Text], cells: Sequence[Sequence[float]], spec: str) -> Table:
    columns = [Column(msg("To ↓  From →")), *(Column(name, spec) for name in names)]
    return Table(title, columns, [[name, *row] for name, row in zip(names, cells, strict=True)])


def diagram(title: Text, stages: Sequence[Text], matrix: Matrix, births: Sequence[tuple[int, int]]) -> LifeCycle:
    return LifeCycle(title, stages, matrix, births, ring=len(stages) > STAGES_IN_A_ROW)
