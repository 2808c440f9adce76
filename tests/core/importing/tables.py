"""Small tables written out in the tests, and what to ask of their reading."""

import io
import zipfile
from pathlib import Path
from textwrap import dedent

import pytest
from xlsxwriter import Workbook

from core.base.messages import InputError
from core.base.progress import unwatched
from core.importing.counts.reader import COUNTS
from core.importing.pipeline import open_table, read_table
from core.tables.options import NO_OPTIONS, ReadOptions
from core.tables.source import load_bytes
from tests.surveys import count_fish

LAYOUTS = Path(__file__).parent / "files"
GROUPER = "Mycteroperca rosacea"
HEADER = "date,site,transect,area_m2,species,length_cm,count"
# 6, 2, 0 and 0 groupers on four transects of 250 m²: 80 a hectare.
FOUR_TRANSECTS = f"""\
{HEADER}
2021-09-14,Peñón,1,250,{GROUPER},20,4
2021-09-14,Peñón,1,250,{GROUPER},40,2
2021-09-14,Peñón,2,250,{GROUPER},30,2
2021-09-14,Peñón,3,250,{GROUPER},,0
2021-09-14,Peñón,4,250,{GROUPER},,0
"""


def as_bytes(table):
    return table if isinstance(table, bytes) else dedent(table).lstrip("\n").encode()


def read_source(source, options=NO_OPTIONS):
    return read_table(open_table(source, options, COUNTS), options, COUNTS, unwatched)


def read(table, **options):
    chosen = ReadOptions(**options)
    return read_source(load_bytes(as_bytes(table), "survey.csv", chosen), chosen)


def refusal(table, **options):
    with pytest.raises(InputError) as raised:
        read(table, **options)
    return raised.value


def answer(table, choice, **options):
    """Reads the table again after taking that choice of the question it raises."""
    question = refusal(table, **options)
    return read(table, **options | {question.setting: question.choices[choice].value})


def density(reading, species=GROUPER):
    """Fish per hectare and the number of transects, for a survey of one year."""
    (year,) = count_fish(reading.survey, species)[0].yearly()
    return round(year.total, 2), year.transects


def notices(reading, level=None):
    return {notice.code: notice.text for notice in reading.notices if level in (None, notice.level)}


def column(reading, name):
    """The values of an observation column, with None for NaN."""
    return [None if value != value else value for value in reading.survey.observations[name]]


def with_last_row(row):
    return "".join(FOUR_TRANSECTS.splitlines(keepends=True)[:-1]) + f"2021-09-14,Peñón,4,250,{row}\n"


def cells(table):
    return [line.split(",") for line in dedent(table).strip().splitlines()]


def workbook(sheets, finish=lambda book: None):
    data = io.BytesIO()
    with Workbook(data, {"in_memory": True, "default_date_format": "yyyy-mm-dd", "strings_to_numbers": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(cells(rows) if isinstance(rows, str) else rows):
                sheet.write_row(number, 0, row)
        finish(book)
    return data.getvalue()


def zipped(parts):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as package:
        for name, text in parts.items():
            package.writestr(name, text)
    return data.getvalue()


def otherwise(table, choice=1, **options):
    """Reads the table again after taking another choice of its first doubt."""
    doubt = read(table, **options).doubts[0]
    return read(table, **options | {doubt.setting: doubt.choices[choice].value})
