"""What an analysis is given: a snapshot of the project."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import pandas as pd

from core.base.messages import Notice, msg
from core.base.settings import POSSIBLE_YEARS
from core.climate.phases import Climate
from core.species.facts import SpeciesFacts
from core.surveys.samples import samples_of
from core.surveys.survey import Survey


@dataclass(frozen=True, eq=False)
class Earlier:
    """A finished analysis of the project, as saved, that a later one may build on."""

    kind: str
    name: str
    settings: str  # as JSON
    read_result: Callable[[], Any]
    is_current: Callable[["Inputs"], bool]

    @cached_property
    def result(self) -> Any:
        return self.read_result()


@dataclass(frozen=True)
class Inputs:
    """A snapshot of a project's data: editing the project never changes it."""

    survey: Survey
    climate: Climate = field(default_factory=Climate)
    simulated: bool = False
    samples: pd.DataFrame = field(default_factory=samples_of)
    species: Mapping[str, SpeciesFacts] = field(default_factory=dict)
    earlier: Mapping[int, Earlier] = field(default_factory=dict)

    def years_of(self, species: str | None, years: tuple[int, int] | None) -> tuple[int, int] | None:
        """These years, less any before divers began to list the species."""
        first = self.species.get(species or "", SpeciesFacts()).first_year
        if first is None:
            return years
        return (max(first, years[0]), years[1]) if years else (first, POSSIBLE_YEARS[1])

    def notices(self) -> list[Notice]:
        message = msg("These data are simulated. They show how ReefPVA works, and say nothing of any real reef.")
        return [Notice("simulated-data", message, "info")] if self.simulated else []


class Defaults(NamedTuple):
    """The values that a new setup takes from the project. Those it could take, and finds none for, are None."""

    values: dict[str, Any]
    notices: Sequence[Notice] = ()
