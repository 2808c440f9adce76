"""Whatever the file holds, the answer is a survey or a message."""

from hypothesis import given, settings
from hypothesis import strategies as st

from core.importing.preview import Question
from core.messages import InputError
from tests.core.importing.tables import FOUR_TRANSECTS, LAYOUTS, cells, read, workbook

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
                return
            typed = {"number": 50, "integer": 2021, "text": "Mero"}.get(error.kind)
            options[error.setting] = error.choices[0].value if error.choices else typed or {}
            continue
        survey = reading.survey
        assert survey.observations["transect_id"].isin(survey.transects.index).all()
        assert not (survey.observations["count"] < 0).any()
        assert survey.transects["year"].between(1800, 2200).all()
        assert all(notice.text for notice in reading.notices)
        return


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
