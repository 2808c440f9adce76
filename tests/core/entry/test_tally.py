from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.base import translation
from core.base.messages import InputError
from core.entry import cells
from core.entry.checks import check
from core.entry.date_order import reread
from core.entry.tally import TallyReader
from core.entry.transects import TransectSheet
from core.project.contents import Contents, Properties
from core.species.facts import SpeciesFacts
from tests.surveys import survey_of

NAMES = ("Mycteroperca rosacea", "Scarus ghobban", "Scarus sp 2", "Xyrichtys pavo", "Caranx", "Mulatáo")
START = Contents(survey_of({"fish": [(18, 2)]}, {}), Properties(species=dict.fromkeys(NAMES, SpeciesFacts())))


def read(line, contents=START):
    tally = TallyReader(contents).read(line)
    return tally.species, [f"{cells.write_length(length)}:{count:g}" for length, count in tally.fish]


@pytest.mark.parametrize(
    ("line", "species", "fish"),
    [
        ("myc ros 25x3 30 40x2", 0, "25:3 30:1 40:2"),
        ("MYRO25 X 3, 30; 40*2", 0, "25:3 30:1 40:2"),
        ("ros 15x4/2//1", 0, "15:4 20:2 30:1"),
        ("sg 11-20x2 >40 12.5 ?x7", 1, "11–20:2 >40:1 12.5:1 :7"),
        ("scarus sp 2 25", 2, "25:1"),
        ("xy 25", 3, "25:1"),
        ("caranx25", 4, "25:1"),
        ("mulatao n/s", 5, ":nan"),
        ("scarus 25", None, "25:1"),
        ("zebra 25", None, "25:1"),
    ],
)
def test_a_line_is_read(line, species, fish):
    assert read(line) == (None if species is None else NAMES[species], fish.split())


@pytest.mark.parametrize(
    "fish", ["25x", "25/3", "25,30", "-5", "0x3", "25x1.5", "25 sg 30", "23x1/2", "100x1/2", "25x3x2"]
)
def test_a_slip_is_refused(fish):
    with pytest.raises(InputError, match="“"):
        read(f"myro {fish}")


def test_lengths_follow_the_projects_classes_and_decimal_mark():
    classes = [
        {"length_cm": (a + b) / 2, "length_min_cm": a, "length_max_cm": b, "count": 1} for a, b in ((11, 20), (21, 40))
    ]
    by_class = Contents(survey_of({"fish": classes}), Properties(length_classes="10 20 40"))
    assert read("g 15x2/3 55", by_class)[1] == ["11–20:2", "21–40:3", "55:1"]
    translation.current.numbers = translation.DECIMAL_COMMA
    assert read("g 12,5x2, 30")[1] == ["12,5:2", "30:1"]


@settings(max_examples=20)
@given(st.lists(st.lists(st.tuples(st.integers(16, 22), st.integers(1, 999)), min_size=1, max_size=3), max_size=3))
def test_lines_add_up_to_what_was_typed(lines):
    contents, expected = START, Counter({18: 2})
    for line in lines:
        reader = TallyReader(contents)
        tally = reader.read("gr " + " ".join(f"{length}x{count}" for length, count in line))
        contents = contents.after(reader.change(tally, tally.species, 1))[0]
        for length, count in line:
            expected[length] += count
    assert contents.survey.observations.groupby("length_cm")["count"].sum().to_dict() == expected


@given(st.text("myro sx*/0125.,-<>?n²٣", max_size=14))
def test_any_line_is_read_or_refused(line):
    try:
        tally = TallyReader(START).read(line)
    except InputError as error:
        assert error.code == "not-a-tally"
    else:
        assert not any(count < 0 or length.length_cm <= 0 for length, count in tally.fish)


def test_the_answer_about_dates_mends_only_those_typed_in_doubt_and_their_copies():
    contents = Contents(survey_of(*[{"year": 2021, "month": 4, "day": 3}] * 4))
    change = reread(contents, {2: "3/4/2021", 4: "2021-04-03"}, 3, "dmy", "mdy")
    sheet = TransectSheet(contents.after(change)[0])
    assert [sheet.text(row, 0)[5:] for row in range(4)] == ["04-03", "03-04", "03-04", "04-03"]


def test_a_name_left_unfinished_is_flagged():
    survey = survey_of(*({"site": site} for site in ("Punta Baja", "Punta Blanca", "Punta Blanca", "punta b", "Punta")))
    assert [each.merge for each in check(Contents(survey))] == [("site", "punta b", "Punta Blanca")]


def test_a_misspelt_species_is_offered_but_not_taken():
    assert (read("micteroperca 25")[0], TallyReader(START).similar_to("micteroperca")) == (None, [NAMES[0]])
