import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.analyses.counts.overview import mean_lengths, overview
from core.assessment.inputs import Inputs
from core.base import translation
from core.base.messages import InputError
from core.entry import pasting
from core.entry.arrangement import Arrangement, carried_over
from core.entry.cells import TypingConventions
from core.entry.fish_rows import FishSheet
from core.entry.length_classes import LengthClasses
from core.entry.names import SiteSheet, SpeciesSheet
from core.entry.sheet import Edit
from core.entry.slates import TOTAL, SpeciesSlate, TransectSlate
from core.entry.transects import TransectSheet
from core.importing.counts.reader import read_survey
from core.importing.export import write_survey
from core.project.contents import Contents, Properties
from core.project.file import read_project
from core.project.project import Project
from core.species.facts import SpeciesFacts
from core.tables.questions import Question
from tests.core.entry.edits import STEP, typed
from tests.surveys import assert_same_survey, count_fish, survey_of

START = Contents(
    survey_of(
        {"site": "Wall", "fish": [(18, 2), (19, 1), (35, 4)]},
        {"site": "Wall", "fish": [{"species": "Snapper", "length_cm": 12, "count": 3}]},
        {"site": "Bay"},
    ),
    Properties(species={"Snapper": SpeciesFacts(max_length_cm=60)}),
)


def pasted(sheet, column, *rows, conventions=None):
    edits = pasting.pasted_edits(
        sheet, np.arange(len(sheet.keys)), 0, sheet.column_of(column), [row.split("\t") for row in rows]
    )[0]
    return sheet.contents.after(
        sheet.edit(edits, pasting.conventions_shown(sheet, edits, conventions or TypingConventions()), STEP)
    )[0]


def fish(contents):
    return sorted(
        contents.survey.observations[["species", "length_cm", "count"]].fillna(-1).itertuples(index=False, name=None)
    )


def test_a_new_transect_inherits_and_the_area_follows_the_belt():
    details = {
        "date": "14/9/2021",
        "site": "Wall",
        "transect": "T09",
        "length_m": "50 m",
        "width_m": "2,5",
        "notes": "Murky",
    }
    contents = typed(TransectSheet(Contents()), *((0, key, text) for key, text in details.items()))
    contents = contents.after(TransectSheet(contents).add_after(0))[0]
    sheet = TransectSheet(contents.after(TransectSheet(contents).add_after(0))[0])
    columns = [sheet.column_of(key) for key in ("date", "site", "transect", "area_m2", "notes", "fish")]
    assert [sheet.text(2, column) for column in columns] == ["2021-09-14", "Wall", "T11", "125", "", "Not entered"]


def test_not_surveyed_and_zero_stay_apart_through_paste_save_and_export(tmp_path):
    contents = pasted(
        TransectSlate(Contents(survey_of({}, {}, {}, {})), "Grouper"), "16–\n20", "6", "2", "0", "not surveyed"
    )
    with Project.create(tmp_path / "reef.reefpva", contents):
        pass
    surveys = [read_project(tmp_path / "reef.reefpva").survey]
    for name in ("counts.csv", "counts.xlsx"):
        write_survey(surveys[0], tmp_path / name)
        surveys.append(read_survey(tmp_path / name).survey)
    for survey in surveys:
        row = count_fish(survey, "Grouper")[0].yearly()[0]
        assert (row.transects, row.total) == (3, pytest.approx(106.67, abs=0.005))
    slate = TransectSlate(contents, "Grouper")
    assert [slate.text(row, TOTAL) for row in range(4)] == ["6", "2", "0", "n/s"]


def test_a_pasted_block_shows_its_decimal_mark_or_is_a_question(monkeypatch):
    rows = FishSheet(Contents(survey_of({})), 1)
    assert pasted(rows, "count", "12,5", "7,25", "30").survey.observations["count"].sum() == 49.75
    monkeypatch.setattr(translation.current, "numbers", translation.DECIMAL_COMMA)
    assert pasted(rows, "count", "0.750").survey.observations["count"].sum() == 0.75
    with pytest.raises(Question, match="1,250"):
        pasted(rows, "count", "1,250")
    assert pasted(rows, "count", "1,250", conventions=TypingConventions(".")).survey.observations["count"].sum() == 1250


def test_an_ambiguous_date_is_a_question_and_an_impossible_one_is_kept():
    sheet = TransectSheet(START)
    with pytest.raises(Question, match="03/04/2021"):
        typed(sheet, (0, "date", "03/04/2021"))
    assert TransectSheet(pasted(sheet, "date", "03/04/2021", "25/04/2021")).text(0, 0) == "2021-04-03"
    assert TransectSheet(typed(sheet, (0, "date", "2021-23-4"))).text(0, 0) == "2021-23-04"


@pytest.mark.parametrize(
    ("block", "cause"), [(["1\t2\t3"], "3 columns wide"), (["1"] * 4, "4 rows"), (["1", "many"], "“many”")]
)
def test_a_paste_that_does_not_fit_changes_nothing(block, cause):
    with pytest.raises(InputError, match=cause):
        pasted(TransectSlate(START, "Grouper"), ">100", *block)


def test_a_slate_sums_exact_lengths_and_never_guesses_which_to_take():
    slate = SpeciesSlate(START, 1)
    assert (slate.text(0, slate.column_of("16–\n20")), slate.text(0, TOTAL), slate.totals()[TOTAL]) == ("3", "7", "7")
    more = typed(slate, (0, "16–\n20", "5"), (0, "31–\n35", "1"))
    assert fish(more)[:4] == [("Grouper", 18, 2), ("Grouper", 18, 2), ("Grouper", 19, 1), ("Grouper", 35, 1)]
    assert fish(typed(SpeciesSlate(more, 1), (0, "16–\n20", "3"), (0, "31–\n35", "")))[:2] == fish(START)[:2]
    with pytest.raises(InputError, match="several lengths"):
        typed(slate, (0, "16–\n20", "2"))


def test_a_species_keeps_its_row_without_counts_and_a_second_row_adds():
    named = typed(SpeciesSlate(START, 3), (0, "species", " Wrasse "))
    counted = typed(SpeciesSlate(named, 3), (0, "6–\n10", "2"), (1, "species", "Wrasse"), (1, "6–\n10", "3"))
    assert [each for each in fish(counted) if each[0] == "Wrasse"] == [("Wrasse", 8, 5)]
    assert list(SpeciesSlate(typed(SpeciesSlate(counted, 3), (0, "6–\n10", "")), 3).keys) == ["Wrasse"]


@pytest.mark.parametrize(
    ("choice", "titles"),
    [
        ("3", ["1–3", "4–6", "7–9"]),
        ("10 25", ["1–10", "11–25", ">25"]),
        ("exact", ["1", "2", "3"]),
        ("2.5", ["0–2.5", "2.5–5", "5–7.5"]),
    ],
)
def test_length_classes_and_each_holds_its_own_fish(choice, titles):
    classes = LengthClasses.parse(choice)
    assert classes.titles[:3] == titles
    stored = survey_of({"fish": [each._asdict() for each in classes.classes]}).observations
    assert classes.column_of(stored).tolist() == list(range(len(classes.classes)))


def test_merging_species_carries_counts_values_and_lists():
    contents = typed(TransectSheet(START), (2, "only_species", "Snapper;Grouper"))
    merged = typed(SpeciesSheet(contents), (1, "species", "Grouper"), (0, "maturity_cm", "35"))
    assert set(merged.survey.observations["species"]) == {"Grouper"}
    assert merged.properties.species == {"Grouper": SpeciesFacts(max_length_cm=60, maturity_cm=35)}
    assert merged.survey.transects["only_species"].tolist() == ["", "", "Grouper"]
    with pytest.raises(InputError, match="“Weight b” must be at most 5"):
        typed(SpeciesSheet(START), (0, "weight_b", "30"))


def test_rows_stay_in_place_while_sorted_and_filtered():
    sheet = TransectSheet(START)
    rows = Arrangement(sheet.column_of("transect"), True, "wall").rows(sheet)
    assert rows.tolist() == [1, 0]
    after = TransectSheet(typed(sheet, (1, "site", "Cave"), (3, "site", "Arch")))
    assert carried_over(rows, sheet, after).tolist() == [1, 0, 3]


def test_a_year_without_fish_has_a_density_but_no_mean_length():
    survey = survey_of({"fish": [(40, 1), (20, 3)]}, {"year": 2021})
    assert mean_lengths(survey.observations.assign(year=2020)) == {2020: 25}
    facts = {"Grouper": SpeciesFacts(weight_a=0.015, weight_b=3, weight_length="fork", length_ratio=0.9)}
    densities, biomass, lengths, _ = (
        section.views[0].blocks[-1] for section in overview(Inputs(survey, species=facts), "Grouper").sections
    )
    assert (densities.series[0].y, lengths.series[0].x) == ([160, 0], [2020])
    assert biomass.series[0].y == pytest.approx([40 * (0.69984 + 3 * 0.69984 / 8), 0])
    unconverted = overview(Inputs(survey, species={"Grouper": facts["Grouper"].changed(length_ratio=None)}), None)
    assert "100% of it rests on a cube law" in str(unconverted.sections[1].views[0].blocks[0].text)


SHEETS = (
    TransectSheet,
    SiteSheet,
    SpeciesSheet,
    lambda contents: SpeciesSlate(contents, next(iter(contents.survey.transects.index), None)),
    lambda contents: TransectSlate(contents, "Grouper"),
    lambda contents: FishSheet(contents, next(iter(contents.survey.transects.index), None)),
    lambda contents: FishSheet(contents, None, everything=True),
)
TEXTS = st.sampled_from(
    [
        "",
        "0",
        "1",
        "7",
        "2.5",
        "-3",
        "n/s",
        "no",
        "Wall",
        "Grouper",
        "Snapper",
        "11-20",
        "2021-02-31",
        "2020",
        "=1+1",
        "1e400",
    ]
)
CELLS = st.lists(st.tuples(st.integers(0, 9), st.integers(0, 30), TEXTS), max_size=3)


@settings(max_examples=60)
@given(st.lists(st.tuples(st.sampled_from(SHEETS), CELLS | st.integers(0, 9)), max_size=12))
def test_any_run_of_edits_undone_restores_the_data_and_redone_repeats_it(tmp_path_factory, steps):
    path = tmp_path_factory.mktemp("undo") / "reef.reefpva"
    with Project.create(path, START) as project:
        for make, action in steps:
            sheet = make(project.contents)
            rows, columns = (
                len(sheet.keys) + sheet.can_add,
                [i for i, field in enumerate(sheet.fields) if field.editable],
            )
            try:
                if isinstance(action, int) and len(sheet.keys):
                    change = sheet.remove([action % len(sheet.keys)])
                elif isinstance(action, list) and action and rows:
                    change = sheet.edit(
                        [Edit(r % rows, columns[c % len(columns)], text) for r, c, text in action],
                        TypingConventions("."),
                        STEP,
                    )
                else:
                    continue
            except InputError:
                continue
            project.apply(change)
            assert not np.isinf(project.contents.survey.observations["count"]).any()
        edited = project.contents
        while project.next_undo:
            project.undo()
        assert_same_survey(project.contents.survey, START.survey)
        assert project.contents.properties == START.properties
        while project.next_redo:
            project.redo()
    assert_same_survey(read_project(path).survey, edited.survey)
    assert read_project(path).properties == edited.properties
