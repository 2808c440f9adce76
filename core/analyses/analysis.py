"""What every analysis offers. The window, the command line and the project file know analyses only by this."""

import hashlib
import importlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from core.analyses.registry import module_of
from core.assessment.inputs import Defaults, Inputs
from core.assessment.result import Result
from core.base.document import Document
from core.base.progress import Progress
from core.base.settings import Settings

S = TypeVar("S", bound=Settings)
R = TypeVar("R", bound=Result)


@dataclass(frozen=True)
class Analysis(Generic[S, R]):
    settings: type[S]
    result: type[R]
    run: Callable[[S, Inputs, Progress], R]
    present: Callable[[R], Document]
    as_json: Callable[[R], dict[str, Any]]  # the keys that scripts rely on, without the notices
    reads: Callable[[S, Inputs], str] = lambda settings, inputs: ""  # stands for the data that the result depends on
    uses_climate: bool = False
    defaults: Callable[[type[Settings], Inputs, Mapping[str, Any]], Defaults] | None = None  # given those chosen
    needs_data: bool = True  # otherwise its subcommand takes no INPUT
    examples: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)  # named settings, for --example

    def input_hash(self, saved_settings: str, inputs: Inputs) -> str:
        # From the JSON as saved, so that a setting added in a later release leaves saved results up to date.
        described = saved_settings + self.reads(self.settings.model_validate_json(saved_settings), inputs)
        return hashlib.sha256(described.encode()).hexdigest()


def load(kind: str) -> Analysis[Any, Any]:
    """The analysis that `registry.KINDS` lists under this name."""
    return importlib.import_module(f"core.analyses.{module_of(kind)}").ANALYSIS
