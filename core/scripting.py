"""What stands behind `core.analyse`."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from core import runner
from core.analyses.analysis import load
from core.analyses.registry import KINDS
from core.base.json_output import with_notices
from core.base.messages import InputError, memory_explained, msg
from core.tables.options import ReadOptions


def analyse_source(kind: str, path: Path | None, reading: Mapping[str, Any], given: dict[str, Any]) -> dict[str, Any]:
    if kind not in KINDS:
        message = msg("There is no analysis “{name}”. There is: {names}.", name=kind, names=KINDS)
        raise InputError("unknown-analysis", message)
    with memory_explained():
        source = runner.read(kind, [path] if path else [], given, ReadOptions.checked(reading))
        result, notices = runner.run_new(kind, source, runner.inputs_of(source.contents), given)
        return with_notices(load(kind).as_json(result), notices)
