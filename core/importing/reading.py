"""What reading a file gives back."""

from dataclasses import dataclass, field

import pandas as pd

from core.base.messages import Message, Notice
from core.species.facts import SpeciesFacts
from core.surveys.survey import Survey
from core.tables.questions import Doubt, Question


@dataclass(frozen=True)
class LeftOut:
    """Rows of the file that gave no data, for one reason."""

    reason: Message
    rows: int
    where: Message  # "rows 4, 9 and 12"


@dataclass(frozen=True, eq=False, kw_only=True)
class Findings:
    """What a reading tells of the file, whatever its kind."""

    notices: list[Notice] = field(default_factory=list)
    rows_read: int = 0  # rows below the header that were used; empty rows count nowhere
    left_out: tuple[LeftOut, ...] = ()

    @property
    def doubts(self) -> list[Question]:
        """What was read one way, and could be read another."""
        return [notice.question for notice in self.notices if isinstance(notice, Doubt)]


@dataclass(frozen=True, eq=False)
class Reading(Findings):
    survey: Survey
    species: dict[str, SpeciesFacts] = field(default_factory=dict)  # what the file's own columns say of them


@dataclass(frozen=True, eq=False)
class SampleReading(Findings):
    samples: pd.DataFrame
    length_unit: str | None  # the file's
