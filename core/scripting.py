"""What stands behind `core.analyse`."""

from pathlib import Path
from typing import Any

from core.analyses import KINDS, life_history
from core.analyses.analysis import load
from core.cli.life_history_command import read_input
from core.cli.output import with_notices
from core.importing.options import ReadOptions
from core.messages import InputError, Notice, msg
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
    contents, notices, implied = Contents(), list[Notice](), dict[str, Any]()
    if source is not None and kind in life_history.KINDS:
        contents, notices, implied = read_input(kind, Path(source), ReadOptions(), settings)
    elif source is not None:
        contents, notices = read_source(Path(source), ReadOptions())
    result = analysis.run(analysis.settings(**implied | settings), inputs_of(contents), unwatched)
    return with_notices(analysis.as_json(result), [*notices, *result.notices])
