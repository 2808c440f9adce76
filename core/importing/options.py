"""What a user can tell the importer, and what it gives back."""

from dataclasses import dataclass, field
from typing import Literal

from core.messages import Notice
from core.surveys.survey import Survey


@dataclass(frozen=True)
class ReadOptions:
    """Anything left out is worked out from the file, or asked for where the file is ambiguous."""

    columns: dict[str, tuple[str, ...]] = field(default_factory=dict)  # role: the column or columns that fill it
    where: tuple[tuple[str, str], ...] = ()  # keep only rows whose column has this value
    area_m2: float | None = None
    length_unit: Literal["cm", "mm"] | None = None
    sheet: str | None = None
    header: bool = True


@dataclass(frozen=True)
class Reading:
    survey: Survey
    notices: list[Notice]
