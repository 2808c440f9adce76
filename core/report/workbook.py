"""Every table of a report, the numbers behind its plots included, with a sheet for each analysis."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from core.base.document import Cell, Chart, Column, Document, Table
from core.base.files import replacing
from core.base.messages import Text, msg, tr
from core.base.progress import Progress, Step
from core.report.outline import Report
from core.tables.export import new_workbook, write_cell


def write_workbook(report: Report, path: Path, progress: Progress) -> None:
    with replacing(path) as draft, new_workbook(draft) as book:
        book.set_properties({"title": report.title, "author": report.author})
        bold = book.add_format({"bold": True})
        for number, (name, document) in enumerate(report.documents, 1):
            progress(Step(msg("Writing the report"), number - 1, len(report.documents)))
            # The number keeps names apart, whatever Excel forbids in them.
            sheet = book.add_worksheet(re.sub(r"[\[\]:*?/\\'\x00-\x1f]", " ", f"{number} {name}")[:31].strip())
            sheet.set_column(0, 1, 28)
            sheet.set_column(2, 30, 14)
            for row, (cells, strong) in enumerate(_lines(document)):
                for column, cell in enumerate(cells):
                    write_cell(sheet, row, column, cell, bold if strong else None)


def _lines(document: Document) -> Iterator[tuple[list[Any], bool]]:
    yield [document.title], True
    yield [document.headline], False
    yield from (([notice.message], False) for notice in document.notices)
    for title, table in _tables(document):
        yield [], False
        yield [title], True
        yield [str(column.title).replace("\n", " ") for column in table.columns], True
        yield from ((list(row), False) for row in table.rows)
        if table.note:
            yield [table.note], False


def _tables(document: Document) -> Iterator[tuple[Text, Table]]:
    if document.verdicts:
        rows: list[list[Cell]] = [[verdict.name, verdict.words, verdict.figure] for verdict in document.verdicts]
        yield tr("Verdicts"), Table("", [Column(msg("Population")), Column(msg("Verdict")), Column("")], rows)
    shown = []
    for section in document.sections:
        for view in section.views:
            for block in view.blocks:
                if isinstance(block, Table | Chart):
                    shown.append(block)
                    title = " · ".join(
                        dict.fromkeys(str(part) for part in (section.title, view.label, block.title) if part)
                    )
                    yield title, block.numbers or block if isinstance(block, Table) else block.table()
    yield from ((table.title, table) for table in document.summary if table not in shown)
