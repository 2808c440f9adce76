"""What an analysis is given: a snapshot of the project."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import pandas as pd

from core.base.cache import Cache
from core.base.messages import Notice, msg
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


@dataclass(frozen=True, eq=False)
class Inputs:
    """A snapshot of a project's data: editing the project never changes it."""

    survey: Survey
    climate: Climate = field(default_factory=Climate)
    simulated: bool = False
    samples: pd.DataFrame = field(default_factory=samples_of)
    species: Mapping[str, SpeciesFacts] = field(default_factory=dict)  # as typed; `species_values` resolves it
    earlier: Mapping[int, Earlier] = field(default_factory=dict)
    cache: Cache = field(default_factory=Cache)  # the runner hands on its own

    def notices(self) -> list[Notice]:
        message = msg("These data are simulated. They show how ReefPVA works, and say nothing of any real reef.")
        return [Notice("simulated-data", message, "info")] if self.simulated else []


class Defaults(NamedTuple):
    """The values that a new setup takes from the project. Those it could take, and finds none for, are None."""

    values: dict[str, Any]
    notices: Sequence[Notice] = ()
