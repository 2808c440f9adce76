"""Copies or saves what a tab shows: its figures as a picture, its tables as cells."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QStringListModel
from PySide6.QtWidgets import QApplication, QWidget

from core.base.document import Block, Chart, Mark, Paragraph, Table
from core.base.files import replacing
from core.base.messages import InputError, tr
from core.report.outline import Figure
from core.tables.export import write_table
from reefpva_gui.results import figures
from reefpva_gui.widgets import dialogs
from reefpva_gui.widgets.alerts import alert
from reefpva_gui.widgets.clipboard import as_text


def copy(blocks: Sequence[Block]) -> None:
    # The clipboard outlives Python, and crashes as it frees a QMimeData made here. Qt makes this one itself.
    model = QStringListModel([""])
    data = model.mimeData([model.index(0)])
    data.clear()
    if drawn := _figures(blocks):
        data.setImageData(figures.as_image(drawn))
    parts = [as_text(_written(block.numbers or block)) for block in blocks if isinstance(block, Table)]
    if parts or not drawn:
        data.setText("\n".join(parts or [str(block.text) for block in blocks if isinstance(block, Paragraph)]))
    QApplication.clipboard().setMimeData(data)


def save(parent: QWidget, blocks: Sequence[Block]) -> None:
    drawn = _figures(blocks)
    tables = [
        block.table() if isinstance(block, Chart) else block.numbers or block
        for block in blocks
        if isinstance(block, Table | Chart)
    ]
    kinds = {tr("PNG picture"): "png", tr("SVG drawing"): "svg"} if drawn else {}
    kinds |= dialogs.table_kinds() if tables else {}

    def write(path: Path) -> None:
        ending = path.suffix.lower()
        try:
            if ending not in (".png", ".svg"):
                _write_tables(tables, path)
                return
            with replacing(path) as draft:
                if ending == ".svg":
                    draft.write_bytes(figures.as_svg(drawn))
                elif not figures.as_image(drawn).save(str(draft)):
                    raise OSError(tr("the disk may be full"))
        except InputError as error:
            alert(parent, error)

    if kinds:
        dialogs.choose_new_file(parent, tr("Export"), str([*drawn, *tables][0].title), kinds, write)


def _figures(blocks: Sequence[Block]) -> list[Figure]:
    return [block for block in blocks if isinstance(block, Figure)]


def _written(table: Table) -> list[list[str]]:
    body = [
        ["" if cell is None else c.written(cell) for c, cell in zip(table.columns, row, strict=True)]
        for row in table.rows
    ]
    return [[str(column.title) for column in table.columns], *body]


def _write_tables(tables: Sequence[Table], path: Path) -> None:
    """Writes the tables one under another, with numbers at full precision."""
    width = max(len(table.columns) for table in tables)
    rows: list[list[object]] = []
    for table in tables:
        if rows:
            rows.append([])
        rows.append([str(column.title) for column in table.columns])
        for row in table.rows:
            cells = (cell.text if isinstance(cell, Mark) else cell for cell in row)
            rows.append([cell if cell is None or isinstance(cell, int | float) else str(cell) for cell in cells])
    headers, *body = (row + [None] * (width - len(row)) for row in rows)
    write_table([str(title or "") for title in headers], body, path)
