"""Writes surveys and result tables as CSV or xlsx, by the path's extension.

Text never becomes a formula, and the file appears only once it is complete.
"""

import contextlib
import csv
import io
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from core.base.files import replacing
from core.base.messages import InputError, msg

_XLSX_ROWS, _XLSX_COLUMNS, _XLSX_LETTERS = 1_048_576, 16_384, 32_767
# What a spreadsheet would run as a formula, or a reader of CSV would trim; and the guard itself.
_NEEDS_GUARD = re.compile(r"[=+\-@'\s＝＋－＠]")


def write_table(headers: Sequence[Any], rows: Iterable[Sequence[Any]], path: Path) -> None:
    """Writes rows under their headers. Numbers stay numbers, None and NaN are empty, and all else is text."""
    writers = {".csv": _write_csv, ".xlsx": _write_xlsx}
    if (write := writers.get(path.suffix.lower())) is None:
        raise InputError("unknown-format", msg("End the name {file} with .csv or .xlsx.", file=path.name))
    cells = ([_cell(value) for value in row] for row in chain([headers], rows))
    with replacing(path) as draft:
        write(cells, draft)


def write_cell(sheet: Any, row: int, column: int, value: Any, style: Any = None) -> None:
    """Writes to an XlsxWriter sheet a number or text, never a formula."""
    cell = _cell(value)
    if not isinstance(cell, str):
        sheet.write_number(row, column, _Exact(cell))
    elif cell.startswith("<r>") and cell.endswith("</r>"):  # the library would take this for markup
        sheet.write_rich_string(row, column, cell[0], cell[1], cell[2:])
    elif cell:
        sheet.write_string(row, column, cell, style)


def _cell(value: Any) -> str | float:
    if isinstance(value, str):
        return value
    if isinstance(value, float | int | np.number) and not isinstance(value, bool):
        return float(value) if math.isfinite(value) else "" if math.isnan(value) else str(value)
    return "" if value is None else str(value)


def _digits(number: float) -> str:
    return repr(float(number)).removesuffix(".0")


def _write_csv(rows: Iterable[list[str | float]], path: Path) -> None:
    # The byte-order mark is what makes Excel read accents correctly.
    with path.open("w", encoding="utf-8-sig", errors="replace", newline="") as file:
        writer = csv.writer(file)
        writer.writerows([guarded(cell) if isinstance(cell, str) else _digits(cell) for cell in row] for row in rows)


class _Exact(float):
    """A float that keeps its 17 digits, where XlsxWriter would round to 16."""

    def __format__(self, spec: str) -> str:
        return _digits(self)


@contextlib.contextmanager
def new_workbook(path: Path, *, row_by_row: bool = False) -> Iterator[Any]:
    """An XlsxWriter workbook that is written to the path at the end. `row_by_row` keeps a long one out of memory."""
    from xlsxwriter import Workbook
    from xlsxwriter.exceptions import FileCreateError

    # Packed in memory: an archive that fails on a full disk complains again when it is freed.
    packed = io.BytesIO()
    book = Workbook(packed, {"constant_memory": True, "tmpdir": path.parent} if row_by_row else {"in_memory": True})
    try:
        yield book
        book.close()
    except FileCreateError as error:
        raise error.args[0] from None
    finally:
        for sheet in book.worksheets():
            if sheet.row_data_fh:
                with contextlib.suppress(OSError):
                    sheet.row_data_fh.close()
    path.write_bytes(packed.getbuffer())


def _write_xlsx(rows: Iterable[list[str | float]], path: Path) -> None:
    with new_workbook(path, row_by_row=True) as book:
        sheet = book.add_worksheet()
        sheet.freeze_panes(1, 0)
        bold = book.add_format({"bold": True})
        for row, cells in enumerate(rows):
            is_too_long = any(isinstance(cell, str) and len(cell) > _XLSX_LETTERS for cell in cells)
            if row >= _XLSX_ROWS or len(cells) > _XLSX_COLUMNS or is_too_long:
                raise InputError("too-large", msg("This is more than an xlsx sheet can hold. Write it as CSV."))
            for column, cell in enumerate(cells):
                if not row:
                    sheet.set_column(column, column, min(max(len(str(cell)) + 3, 12), 40))
                write_cell(sheet, row, column, cell, None if row else bold)


def guarded(text: str) -> str:
    """A cell of a CSV file that no spreadsheet takes for a formula."""
    return f"'{text}" if _NEEDS_GUARD.match(text) else text


def unguarded(text: str) -> str:
    return text[1:] if text[:1] == "'" and guarded(text[1:]) == text else text
