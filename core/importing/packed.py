"""A look inside a zipped workbook before it is loaded.

The library that loads it lays out every cell up to the farthest one, and ends the whole process if the memory runs
out. It also gives an error cell as an empty one, which in a grid of counts would be a zero.
"""

import posixpath
import re
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

from core.importing.limits import check_bytes, check_shape
from core.messages import InputError, msg
from core.progress import Progress, Step

SOMEWHERE = ""  # in place of a sheet's name, for an ods file, whose cells carry no address
_CHUNK = 4_000_000
_FAR_COLUMN = re.compile(rb' r="([A-Z]{2,3})\d')
_ROW = re.compile(rb' r="[A-Z]+(\d+)"[^>/]*>')
_ERROR = re.compile(rb'<(?:\w+:)?c r="([A-Z]+)(\d+)"[^>]*? t="e"')
_ODS_ROW = re.compile(rb'number-rows-repeated="(\d{4,})"(?:(?!</table:table-row>).)*?office:value-type', re.DOTALL)


def inspect_package(package: zipfile.ZipFile, name: str, progress: Progress) -> dict[str, list[tuple[int, int]]]:
    """Refuses what is too large. Gives the row and column of the error cells of each xlsx sheet."""
    total = sum(member.file_size for member in package.infolist())
    check_bytes(name, total, unpacked=True)
    if "xl/workbook.bin" in package.namelist():
        raise InputError("not-a-table", msg("{file} is a binary workbook. Save it as xlsx or CSV.", file=name))
    titles = _sheet_titles(package)
    errors: dict[str, list[tuple[int, int]]] = {}
    done = 0
    # Every part is read, since that is what shows a part to be larger than it declares.
    for member in package.infolist():
        rows, columns = 0, 26
        for chunk in _chunks(package, member):
            done += len(chunk)
            progress(Step(msg("Checking {file}", file=name), min(done, total), total))
            if member.filename == "content.xml":
                check_shape(name, rows := rows + sum(map(int, _ODS_ROW.findall(chunk))), 1)
                if b'value-type="error"' in chunk:
                    errors[SOMEWHERE] = []
            elif member.filename in titles:
                # Rows come in order, so the last one that holds a value is near the end.
                rows = max([rows, *map(int, _ROW.findall(chunk[-20_000:]) or _ROW.findall(chunk))])
                columns = max([columns, *map(_column_number, _far_columns(chunk))])
                check_shape(name, rows, columns)
                if b't="e"' in chunk:
                    found = [(int(row) - 1, _column_number(column) - 1) for column, row in _ERROR.findall(chunk)]
                    errors.setdefault(titles[member.filename], []).extend(found)
    return errors


def _far_columns(chunk: bytes) -> Iterator[bytes]:
    for letters in set(_FAR_COLUMN.findall(chunk)):
        # A cell that is only coloured closes itself, and takes no room.
        if len(letters) == 2 or re.search(b' r="' + letters + rb'\d+"[^>/]*>', chunk):
            yield letters


def _chunks(package: zipfile.ZipFile, member: zipfile.ZipInfo) -> Iterator[bytes]:
    with package.open(member) as part:
        tail = b""
        while chunk := part.read(_CHUNK):
            yield tail + chunk
            tail = chunk[-200:]


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _sheet_titles(package: zipfile.ZipFile) -> dict[str, str]:
    parts = ("xl/workbook.xml", "xl/_rels/workbook.xml.rels")
    if not set(parts) <= set(package.namelist()):
        return {}
    book, links = (ElementTree.fromstring(package.read(part)) for part in parts)
    targets = {link.get("Id"): posixpath.join("/xl", link.get("Target", "")).lstrip("/") for link in links}
    return {
        targets.get(value, ""): sheet.get("name", "")
        for sheet in book.iterfind(".//{*}sheet")
        for key, value in sheet.items()
        if key.endswith("}id")
    }
