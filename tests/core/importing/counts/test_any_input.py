"""Whatever the file holds, the answer is a survey or a message. Mild damage leaves the right figures."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.base.messages import InputError
from core.surveys.stages import Stages
from core.tables.questions import Question
from tests.core.importing.tables import FOUR_TRANSECTS, GROUPER, LAYOUTS, cells, read, workbook
from tests.surveys import count_fish

quick = settings(max_examples=80, derandomize=True, database=None, deadline=None)
SAMPLES = [path.read_bytes() for path in sorted(LAYOUTS.iterdir())]
NAMES = (
    "year month day date site island depth transect area width length species size count notes surveyed min_tl max_tl"
)
NAMES += " 1-10 >10 Nov-20 T1 T2 Diver block Scarus_ghobban Total Unsized"
VALUES = (
    "|||0|1|2|13|2021|-1|NA|1,250|1.5|1e400|03/04/21|2021-09-14|no fish|not surveyed|Total|11-20|>5|Deep|Mero|²|٣|site"
)
TABLES = [cells(FOUR_TRANSECTS), cells((LAYOUTS / "wide.csv").read_text("utf-8"))]


def read_or_refuse(data, **options):
    """Takes the first choice of each question, as a hurried user would."""
    for _ in range(8):
        try:
            reading = read(data, **options)
        except InputError as error:
            assert str(error)
            if not isinstance(error, Question):
                return None
            typed = {"number": 50, "integer": 2021, "text": "Mero"}.get(error.kind)
            options[error.setting] = error.choices[0].value if error.choices else typed or {}
            continue
        survey = reading.survey
        assert survey.observations["transect_id"].isin(survey.transects.index).all()
        assert not (survey.observations["count"] < 0).any()
        assert survey.transects["year"].between(1800, 2200).all()
        assert all(notice.text for notice in reading.notices)
        return reading
    return None


def yearly(data):
    reading = read_or_refuse(data)
    assert reading, "refused"
    return {
        each.year: (each.transects, each.stages) for each in count_fish(reading.survey, GROUPER, Stages(35))[0].yearly()
    }


RIGHT = {2021: (4, (100, 40)), 2022: (4, (100, 50))}


@pytest.mark.parametrize("path", sorted(LAYOUTS.iterdir()), ids=lambda path: path.name)
def test_a_sound_or_padded_file(path):
    assert yearly(path.read_bytes()) == yearly(path.read_bytes() + bytes(20)) == RIGHT


@quick
@given(st.sampled_from([sample for sample in SAMPLES if not sample.startswith(b"PK")]), st.data())
def test_damage_to_one_row_of_2022_leaves_2021_right(sample, data):
    lines = sample.splitlines()
    row = data.draw(st.sampled_from([at for at, line in enumerate(lines) if b"2022" in line]))
    separator = b";" if b";" in sample else b","
    fields = lines[row].split(separator)
    value = data.draw(st.sampled_from(VALUES.replace("1,250", "1.250").split("|")))
    fields[data.draw(st.integers(-2, -1))] = value.encode("cp1252" if b";" in sample else "utf-8", "replace")
    lines[row] = data.draw(st.sampled_from((separator.join(fields), b"", lines[row][:-1])))
    found = yearly(b"\n".join(lines))
    assert (found[2021], 2022 in found) == (RIGHT[2021], True)


@quick
@given(st.binary(max_size=200))
def test_any_bytes(data):
    read_or_refuse(data)


@quick
@given(st.sampled_from(SAMPLES), st.floats(0, 1), st.integers(0, 40), st.binary(max_size=6))
def test_a_damaged_file(sample, place, lost, gained):
    at = int(place * len(sample))
    read_or_refuse(sample[:at] + gained + sample[at + lost :])


@quick
@given(st.sampled_from(TABLES), st.data())
def test_a_table_with_cells_changed(table, data):
    rows = [list(row) for row in table]
    place = st.tuples(st.integers(0, len(rows) - 1), st.integers(0, len(rows[0]) - 1))
    for row, column in data.draw(st.lists(place, max_size=12)):
        rows[row][column] = data.draw(st.sampled_from(VALUES.split("|") if row else NAMES.split()))
    rows = rows[: data.draw(st.integers(2, len(rows)))]
    as_workbook = data.draw(st.integers(0, 9)) == 9
    read_or_refuse(workbook({"a": rows, "b": rows[:2]}) if as_workbook else "\n".join(map(";".join, rows)).encode())
