"""The sheets of an xlsx, xls or ods file."""

import io
import threading
import zipfile
import zlib
from collections.abc import Callable
from concurrent.futures import Future, wait
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from core.importing.cells import Sheet, gather
from core.importing.limits import check_shape
from core.importing.packed import SOMEWHERE, inspect_package
from core.messages import InputError, Notice, msg
from core.progress import Progress, Step

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_OFFICE))


def read_workbook(data: bytes, name: str, progress: Progress) -> tuple[list[Sheet], list[Notice]]:
    import python_calamine as calamine

    errors = _error_cells(data, name, progress) if data.startswith(_ZIP) else {}
    waiting = partial(progress, Step(msg("Opening {file}", file=name), 0, 0))
    book = _watched(partial(calamine.CalamineWorkbook.from_filelike, io.BytesIO(data)), name, waiting)
    sheets = []
    rows = 0
    for about in book.sheets_metadata:
        if about.typ == calamine.SheetTypeEnum.WorkSheet:
            loaded = _watched(partial(book.get_sheet_by_name, about.name), name, waiting)
            rows += loaded.height
            check_shape(name, rows, loaded.width)
            sheet = _cells(loaded, errors.get(about.name, []), name, progress)
            sheets.append(replace(sheet, name=about.name, hidden=about.visible != calamine.SheetVisibleEnum.Visible))
            del loaded
    message = msg("Some cells of {file} show an error, and were read as empty. Check that none is a count.", file=name)
    return sheets, [Notice("error-cells", message)] if SOMEWHERE in errors else []


def _damaged(name: str) -> InputError:
    message = msg(
        "{file} cannot be opened as a workbook. It may be damaged, locked with a password, or another kind of file.",
        file=name,
    )
    return InputError("unreadable-file", message)


def _error_cells(data: bytes, name: str, progress: Progress) -> dict[str, list[tuple[int, int]]]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as package:
            return inspect_package(package, name, progress)
    except (zipfile.BadZipFile, zlib.error, OSError, EOFError, ValueError, LookupError, RuntimeError, SyntaxError):
        raise _damaged(name) from None


def _watched(load: Callable[[], Any], name: str, waiting: Callable[[], None]) -> Any:
    """Loading a sheet is one long call, so it runs aside while this thread listens for Cancel."""
    result: Future[Any] = Future()

    def run() -> None:
        try:
            result.set_result(load())
        except BaseException as error:  # a panic in the library is not an Exception
            result.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    while not wait([result], timeout=0.1).done:
        waiting()
    if result.exception():
        raise _damaged(name) from result.exception()
    return result.result()


def _cells(loaded: Any, errors: list[tuple[int, int]], name: str, progress: Progress) -> Sheet:
    if loaded.start is None:
        return gather(name, [], lambda done: None)
    (_, left), (bottom, _) = loaded.start, loaded.end
    label = msg("Reading {file}", file=name)
    # The rows start at the top of the sheet, but at the first column that is used.
    sheet = gather(name, loaded.iter_rows(), lambda done: progress(Step(label, done, bottom + 1)))
    codes = np.pad(sheet.codes, ((0, 0), (left, 0)))
    for row, column in errors:
        codes[row : row + 1, column : column + 1] = len(sheet.texts)
    merged = tuple((top, end, column) for (top, column), (end, _) in loaded.merged_cell_ranges or () if end > top)
    return replace(sheet, codes=codes, texts=[*sheet.texts, "#ERROR"], merged=merged)
