"""What a lesson can run: a teaching model, or any analysis that needs no data."""

import importlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from core import runner
from core.analyses.analysis import load
from core.analyses.registry import KINDS
from core.base.document import Document
from core.base.messages import InputError, msg
from core.base.progress import Progress
from core.base.settings import Settings
from core.project.contents import Contents

TEACHING = {
    "transect": "transect",
    "stages": "stages",
    "el-nino": "el_nino",
    "counting-error": "counting_error",
    "controls": "controls",
}


@dataclass(frozen=True)
class LessonModel:
    settings: type[Settings]
    show: Callable[[Any, Progress], Document]
    topic: str  # of the help
    examples: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)


def model_named(name: str) -> LessonModel:
    if name in TEACHING:
        return importlib.import_module(f"core.lessons.{TEACHING[name]}").MODEL
    if name not in KINDS:
        message = msg("There is no model “{name}”. The models are {names}.", name=name, names=[*TEACHING, *KINDS])
        raise InputError("bad-lesson", message)
    analysis = load(name)

    def show(settings: Any, progress: Progress) -> Document:
        return analysis.present(runner.run(name, settings, runner.inputs_of(Contents()), progress))

    return LessonModel(analysis.settings, show, name, analysis.examples)
