"""Damages each kind of file that we read. Mild damage leaves the right values; any other, a result or a refusal.

REEFPVA_FUZZ multiplies the number of tries, for a longer run than CI's.
"""

import contextlib
import os
import random
import re
import struct
import tempfile
import tomllib
import tracemalloc
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import pytest

from core import runner
from core.base.messages import InputError
from core.base.progress import unwatched
from core.climate.index_file import read_index
from core.climate.phases_file import climate_from_phases
from core.entry.cells import TypingConventions, read_date, read_length
from core.entry.length_classes import LengthClasses, checked_choice
from core.importing.counts.reader import read_survey
from core.importing.export import write_survey
from core.lessons.lesson import built_in_lessons, read_lesson
from core.project import analyses
from core.project.contents import Contents, Properties
from core.project.file import write_project
from core.project.project import Project
from core.report.settings import ReportSettings
from core.surveys.survey import Survey
from core.tables.options import ReadOptions
from tests.core.importing.tables import cells, zipped
from tests.core.tables.workbooks import SHEET, ods, unzipped, xls, xlsx
from tests.gui.projects import with_analysis
from tests.surveys import TYPED_CLIMATE, assert_same_survey, exact_transects, survey_of

TRIES = 60 * int(os.environ.get("REEFPVA_FUZZ", "1"))
MOST_SECONDS, MOST_BYTES = 20, 300e6
ODD = [
    b"",
    b"0",
    b"-1",
    b"1e400",
    b"nan",
    b"9" * 40,
    b"1,250",
    b'"',
    b"\0",
    b"\xff",
    b"\n",
    b";",
    b"[",
    b"{x}",
    "²٣".encode(),
    b"=1+1",
    b"true",
]
SURVEY = survey_of(*exact_transects()[:8])


def damaged(data, rng):
    for _ in range(rng.choice((1, 1, 2, 6))):
        at, words = rng.randrange(len(data) + 1), list(re.finditer(rb"[\w.]+", data[:20_000]))
        how = rng.randrange(6)
        if how < 3 and words:
            word = rng.choice(words)
            data = data[: word.start()] + rng.choice([*ODD, rng.choice(words)[0]]) + data[word.end() :]
        elif how < 5:
            data = data[:at] + bytes([rng.randrange(256)]) + data[at + 1 :]
        else:
            data = rng.choice((data[:at], data[:at] + data[rng.randrange(at + 1) :], data[at:]))
    return data


def scribbled(data, rng):
    """The same length, or SQLite would refuse them all at once."""
    data = bytearray(data)
    used = [at for at, byte in enumerate(data) if byte]
    for at in rng.sample(used, rng.choice((1, 2, 10))):
        data[at] = rng.choice((rng.randrange(256), ord("9"), 0))
    return bytes(data)


def open_project(path):
    with Project(path) as project:
        ReportSettings(**project.contents.properties.report)
        LengthClasses.of(project.contents)
        for saved in project.contents.analyses.values():
            analyses.settings_of(saved)
            analyses.result_of(saved)
        return project.contents


def write_whole_project(path):
    contents = with_analysis(
        Contents(SURVEY, Properties(climate=TYPED_CLIMATE, length_classes="10 20")),
        climate_model="naive",
        bootstraps=10,
    )
    write_project(path, runner.brought_up_to_date(contents, [1], unwatched)[0])


def resaved(data, rng):
    """The same text, as an editor, another system or a failing disk may leave it."""
    lines = data.decode("utf-8-sig").splitlines()
    for _ in range(rng.randrange(3)):
        lines.insert(rng.randrange(len(lines) + 1), rng.choice(("", "  ")))
    if rng.random() < 0.3:
        lines[rng.randrange(len(lines))] += " "
    end = rng.choice(("\n", "\r\n", "\r"))
    text = end.join(lines) + rng.choice(("", end, end * 3, end + "\x1a", end + "\0" * 50))
    return text.encode(rng.choice(("utf-8", "utf-8-sig", "utf-16", "cp1252")))


def repacked(data, rng):
    if not data.startswith(b"PK"):
        return data + bytes(512 * rng.randrange(3))
    parts = [*unzipped(data).items(), ("thumbnail.png", "?")]
    parts = [(name, re.sub(r"(</(table:table-)?row>)", r"\1" + rng.choice(("", "\n ")), xml)) for name, xml in parts]
    return zipped(dict(rng.sample(parts, len(parts)))) + bytes(rng.choice((0, 50)))


def survey_records(path):
    survey = read_survey(path, ReadOptions(skip_unreadable=True)).survey
    fish = survey.observations.drop(columns="area_m2").join(survey.transects, "transect_id").dropna(subset="count")
    return fish[["year", "site", "transect", "area_m2", "species", "length_cm", "count"]].itertuples(False, None)


def index_records(path):
    index = read_index(path)
    return [(year, at, value) for year in index for at, value in enumerate(index[year], 1) if value is not None]


@dataclass
class Kind:
    """A file that is a table, and what each row below its header must be read as."""

    rows: list[list[str]]
    save: Callable
    read: Callable
    meaning: Callable
    column: int = -1  # where a value may be changed to `other`
    other: str = "7"
    is_workbook: bool = False

    def expected(self, rows):
        return Counter(record for row in rows[1:] if any(row) for record in self.meaning(row))

    def found(self, path, data):
        path.write_bytes(data)
        return Counter(self.read(path))

    def with_cell(self, row, text):
        rows = [list(each) for each in self.rows]
        rows[row][self.column] = text
        return rows


def as_text(separator, last=""):
    return lambda rows: ("".join(separator.join(row) + "\n" for row in rows) + last).encode()


def counts(save, **options):
    rows = [
        [
            f"{13 + n % 2}/9/{2020 + n // 4}",
            ("Wall", "Peñón")[n % 2],
            str(n % 4 + 1),
            "250",
            species,
            str(size),
            str(n + 1),
        ]
        for n, (species, size) in enumerate([("Grouper", 20), ("Snapper", 45), ("Grouper", 60)] * 3)
    ]

    def meaning(row):
        return [(int(row[0][-4:]), row[1], row[2], 250, row[4], float(row[5]), float(row[6]))]

    header = ["Date", "Site", "Transect", "Area", "Species", "Size", "Count"]
    return Kind([header, *rows], save, survey_records, meaning, **options)


def exported():
    with tempfile.TemporaryDirectory() as folder:
        write_survey(SURVEY, path := Path(folder) / "export.csv")
        rows = cells(path.read_text("utf-8-sig"))

    def meaning(row):
        named = dict(zip(rows[0], row, strict=True))
        fish = "Grouper", float(named["length_cm"]), float(named["count"])
        return [(int(named["year"]), "Reef", named["transect"], 250, *fish)]

    return Kind(rows, as_text(","), survey_records, meaning, rows[0].index("count"))


TABLES = {
    "survey.csv": counts(as_text(",")),
    "survey.xlsx": counts(xlsx, is_workbook=True),
    "survey.xls": counts(xls, is_workbook=True),
    "survey.ods": counts(lambda rows: zipped(ods(rows)), is_workbook=True),
    "export.csv": exported(),
    "wide.txt": Kind(
        [["2000", "2003"], *([str(2000 + n), *(f"{(n - month) / 10}" for month in range(12))] for n in range(4))],
        as_text(" ", "-99.9\n"),
        index_records,
        lambda row: [(int(row[0]), month, float(value)) for month, value in enumerate(row[1:], 1)],
        column=5,
    ),
    "long.csv": Kind(
        [["date", "oni"], *([f"{2000 + n // 12}-{n % 12 + 1:02}-01", f"{n / 10 - 1:.1f}"] for n in range(48))],
        as_text(","),
        index_records,
        lambda row: [(int(row[0][:4]), int(row[0][5:7]), float(row[1]))],
    ),
    "phases.csv": Kind(
        cells("year,phase\n2000,El Niño\n2001,La Niña\n2002,La Niña\n2003,El Niño"),
        as_text(","),
        lambda path: climate_from_phases(path).typed.items(),
        lambda row: [(int(row[0]), {"El Niño": "el_nino", "La Niña": "la_nina"}[row[1]])],
        other="La Niña",
    ),
}
LESSON = built_in_lessons()[1].read_bytes()


def seeds(name):
    """Fewer for a workbook, since each is read by a new process."""
    return range(TRIES // 8 if name in TABLES and TABLES[name].is_workbook else TRIES)


@pytest.mark.parametrize("name", TABLES)
def test_a_sound_or_mildly_damaged_table_gives_the_right_values(tmp_path, name):
    kind, path = TABLES[name], tmp_path / name
    assert kind.found(path, kind.save(kind.rows)) == kind.expected(kind.rows)
    for seed in seeds(name):
        rng = random.Random(seed)
        at = rng.randrange(1, len(kind.rows))
        rows = (
            kind.rows,
            kind.with_cell(at, kind.other),
            kind.rows[:at] + kind.rows[at + 1 :],
            [*kind.rows[:at], [""] * len(kind.rows[at]), *kind.rows[at:]],
        )[seed % 4]
        data = (repacked if kind.is_workbook else resaved)(kind.save(rows), rng)
        assert kind.found(path, data) == kind.expected(rows), seed


@pytest.mark.parametrize("name", TABLES)
def test_a_spoiled_cell_costs_only_its_own_value(tmp_path, name):
    """A survey is read without it. A climate file may be refused, with the cell's line."""
    kind, path = TABLES[name], tmp_path / name
    for seed in seeds(name):
        rng = random.Random(seed)
        at = rng.randrange(1, len(kind.rows))
        spoiled = kind.with_cell(at, rng.choice(("?3x", "1e400", "nan", "[", "{x}", "²٣", "1..2", "4-")))
        try:
            found = kind.found(path, kind.save(spoiled))
        except InputError as error:
            assert kind.read is not survey_records and re.search(rf"line {at + 1}\b", str(error)), seed
        else:
            whole = kind.expected(kind.rows)
            assert not found - whole and (whole - found).total() == 1, seed
            assert set(whole - found) <= set(kind.meaning(kind.rows[at])), seed


def test_a_resaved_lesson_is_the_same_lesson(tmp_path):
    path = tmp_path / "lesson.toml"
    for seed in range(TRIES):
        title = f"Lección {seed}"
        sound = re.sub(r"(?m)^title = .*", f'title = "{title}"', LESSON.decode()).replace("λ", "lambda")
        path.write_bytes(resaved(sound.encode(), random.Random(seed)) if seed else sound.encode())
        lesson, written = read_lesson(path), tomllib.loads(sound)
        assert (lesson.title, lesson.model_dump(mode="json")["sliders"]) == (title, written["sliders"]), seed
        assert [(page.text.split(), page.answer) for page in lesson.pages] == [
            (page["text"].split(), page.get("answer", 0)) for page in written["pages"]
        ], seed


def test_a_project_damaged_in_one_cell_or_between_rows_keeps_the_rest(tmp_path):
    write_whole_project(path := tmp_path / "reef.reefpva")
    sound, whole = path.read_bytes(), open_project(path)
    assert_same_survey(whole.survey, SURVEY)
    assert (whole.properties.climate, len(whole.analyses)) == (TYPED_CLIMATE, 1)
    # SQLite leaves a gap between a table page's list of rows and the rows themselves.
    pages = [at for at in range(4096, len(sound), 4096) if sound[at] == 13]
    heads = {at: struct.unpack_from(">3xHH", sound, at) for at in pages}
    unused = [at + byte for at, (rows, start) in heads.items() for byte in range(8 + 2 * rows, start)]
    for seed in range(TRIES // 4):
        rng, data = random.Random(seed), bytearray(sound)
        for at in rng.sample(unused, 200):
            data[at] = rng.randrange(256)
        row = rng.choice(SURVEY.observations.index)
        count = struct.pack(">d", SURVEY.observations.at[row, "count"])
        expected = SURVEY.observations.copy()
        if sound.count(count) == 1:  # a whole number is stored in another form
            data, expected.at[row, "count"] = data.replace(count, struct.pack(">d", 7.5)), 7.5
        path.write_bytes(data)
        found = open_project(path)
        assert_same_survey(found.survey, Survey.of(SURVEY.transects, expected))
        assert (found.properties, found.analyses) == (whole.properties, whole.analyses), seed


def damaged_inside(data, rng):
    """The zip file's checksums would stop nearly any other damage."""
    parts = unzipped(data)
    name = rng.choice([name for name in parts if name in (SHEET, "xl/sharedStrings.xml", "content.xml")])
    return zipped(parts | {name: damaged(parts[name].encode(), rng)})


@pytest.mark.parametrize("name", [*TABLES, "lesson.toml", "reef.reefpva"])
def test_a_damaged_file_is_read_or_refused(tmp_path, name):
    path, damage, refused = tmp_path / name, damaged, 0
    if name in TABLES:
        sound, read = TABLES[name].save(TABLES[name].rows), TABLES[name].read
        damage = {".xls": scribbled, ".xlsx": damaged_inside, ".ods": damaged_inside}.get(path.suffix, damaged)
    elif name == "lesson.toml":
        sound, read = LESSON, read_lesson
    else:
        write_whole_project(path)
        sound, read, damage = path.read_bytes(), open_project, scribbled
    tracemalloc.start()
    try:
        for seed in seeds(name):
            path.write_bytes(damage(sound, random.Random(seed)) if seed else b"")
            began = sum(os.times()[:4])
            try:
                read(path)
            except InputError as error:
                refused += bool(str(error) and seed)
            assert sum(os.times()[:4]) - began < MOST_SECONDS and tracemalloc.get_traced_memory()[1] < MOST_BYTES, seed
    finally:
        tracemalloc.stop()
    assert refused


@pytest.mark.parametrize("name", ["survey.xlsx", "survey.ods"])
def test_a_damaged_zip_file_is_refused_or_right(tmp_path, name):
    kind = TABLES[name]
    for seed in seeds(name):
        with contextlib.suppress(InputError):
            found = kind.found(tmp_path / name, damaged(kind.save(kind.rows), random.Random(seed)))
            assert found == kind.expected(kind.rows), seed


@pytest.mark.parametrize(
    ("sound", "read", "right"),
    [
        (b"11-20 cm", lambda text: tuple(read_length(text, TypingConventions())), (15.5, 11, 20)),
        (b"14/09/2021", lambda text: read_date(text, TypingConventions()), {"year": 2021, "month": 9, "day": 14}),
        (b"5 10 20.5 40", lambda text: LengthClasses.parse(checked_choice(text), 500).limits, (5, 10, 20.5, 40)),
    ],
)
def test_a_mistyped_cell_is_read_or_refused(sound, read, right):
    assert read(sound.decode()) == read(f" {sound.decode().replace(' ', '  ')} ") == right
    outcomes = set()
    for seed in range(20 * TRIES):
        with contextlib.suppress(InputError):
            outcomes.add(repr(read(damaged(sound, random.Random(seed)).decode("utf-8", "replace"))))
    assert len(outcomes) > 3 and not any("inf" in each for each in outcomes)
