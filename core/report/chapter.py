"""One analysis as a report sees it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from core import runner
from core.base.document import Document, ReportRole
from core.base.messages import Message, Notice, msg
from core.project import analyses
from core.project.contents import Contents, SavedAnalysis


@dataclass(frozen=True)
class Chapter:
    saved: SavedAnalysis
    result: Any
    document: Document
    stale: Message | None  # why the result is not of the present data

    @property
    def role(self) -> ReportRole:
        return self.document.report

    @property
    def settings(self) -> Any:
        """The settings that gave the result, which the saved setup may since have left behind."""
        return getattr(self.result, "settings", None) or analyses.settings_of(self.saved)


def chapter_of(contents: Contents, key: int, refused: Mapping[int, Message]) -> Chapter:
    saved = contents.analyses[key]
    result, stale = analyses.result_of(saved), None
    if key in refused:
        stale = msg("“{name}” could not be run on the present data. {why}", name=saved.name, why=refused[key])
    elif not analyses.is_current(saved, runner.inputs_of(contents)):
        stale = msg("“{name}” is out of date: the data or the setup have changed since it was run.", name=saved.name)
    document = runner.document_of(contents, saved.kind, result) if result else Document(saved.name, "")
    if not analyses.has_usual_name(saved):
        document = replace(document, title=saved.name)
    if stale:
        document = replace(document, notices=[Notice("out-of-date", stale), *document.notices])
    return Chapter(saved, result, document, stale)
