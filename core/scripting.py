"""What stands behind `core.analyse`."""

from pathlib import Path
from typing import Any

from core.analyses import KINDS
from core.analyses.analysis import load
from core.cli.output import with_notices
from core.importing.options import ReadOptions
from core.messages import InputError, msg
from core.progress import unwatched
from core.project.analyses import inputs_of
from core.project.contents import Contents
from core.project.sources import read_source


def analyse_source(kind: str, source: str | None, settings: dict[str, Any]) -> dict[str, Any]:
    if kind not in KINDS:
        raise InputError(
            "unknown-analysis", msg("There is no analysis “{name}”. There is: {names}.", name=kind, names=KINDS)
        )
    analysis = load(kind)
    checked = analysis.settings(**settings)
    contents, notices = (Contents(), []) if source is None else read_source(Path(source), ReadOptions())
    result = analysis.run(checked, inputs_of(contents), unwatched)
    return with_notices(analysis.as_json(result), [*notices, *result.notices])
