"""Briefs of invented counts, as text."""

from core.base.progress import unwatched
from core.project.contents import Contents
from core.report.brief import compose_brief
from core.report.outline import Table, Words
from core.report.settings import ReportSettings
from tests.core.analyses.counts.community import reef
from tests.surveys import survey_of

COUNTED = Contents(survey_of(*reef()))


def brief_of(contents, **settings):
    return compose_brief(contents, "Park", ReportSettings(**settings), unwatched)[0]


def words_of(parts):
    tables = (part for part in parts if isinstance(part, Table))
    cells = [column.marked(cell) for t in tables for row in t.rows for column, cell in zip(t.columns, row, strict=True)]
    return "\n".join([*(str(part.text) for part in parts if isinstance(part, Words)), *cells])
