import pytest

from core.base.messages import InputError
from core.entry.fish_rows import FishSheet
from core.entry.slates import SpeciesSlate, TransectSlate
from core.entry.status import marked_empty
from core.entry.transects import TransectSheet
from core.importing.counts.reader import read_survey
from core.importing.export import write_survey
from core.project.adding_counts import match_survey
from core.project.contents import Contents
from core.project.file import read_project, write_project
from tests.core.entry.edits import STEP, typed
from tests.surveys import count_fish, survey_of

# Six fish on 250 m², and a transect that came empty from a file; then a new one.
IMPORTED = Contents(survey_of({"fish": [(18, 6)]}, {}))
WAITING = IMPORTED.after(TransectSheet(IMPORTED).add_after(1))[0]
CLASS = "16–\n20"


def state(contents):
    """What the third transect shows, and the fish on a hectare."""
    sheet = TransectSheet(contents)
    return sheet.text(2, sheet.column_of("fish")), count_fish(contents.survey, "Grouper", None)[0].yearly()[0].total


def test_a_new_transect_is_no_zero_until_it_has_a_count_or_is_marked():
    assert state(WAITING) == ("Not entered", 120)
    assert [(each.code, each.years) for each in count_fish(WAITING.survey, "Grouper", None)[1]] == [
        ("not-entered", (2020,))
    ]
    assert state(typed(SpeciesSlate(WAITING, 3), (0, "species", "Grouper"))) == ("Not entered", 120)
    assert state(typed(TransectSheet(WAITING), (2, "surveyed", "yes"), (2, "notes", "Murky"))) == ("Not entered", 120)
    assert state(typed(TransectSheet(WAITING), (2, "surveyed", "no"))) == ("Not surveyed", 120)
    assert state(WAITING.after(marked_empty(WAITING, [1, 3]))[0]) == ("No fish seen", 80)
    assert state(typed(TransectSlate(WAITING, "Grouper"), (2, CLASS, "0"))) == ("No fish seen", 80)
    assert state(typed(FishSheet(WAITING, 3), (0, "species", "Snapper"))) == ("1", 80)
    counted = typed(TransectSlate(WAITING, "Grouper"), (2, CLASS, "3"))
    assert state(counted) == ("3", 120)
    assert state(counted.after(SpeciesSlate(counted, 3).remove([0]))[0]) == ("Not entered", 120)
    with pytest.raises(InputError, match="has fish"):
        marked_empty(counted, [3])


def test_the_state_survives_saving_and_export(tmp_path):
    write_project(tmp_path / "reef.reefpva", WAITING)
    write_survey(read_project(tmp_path / "reef.reefpva").survey, tmp_path / "reef.csv")
    assert state(Contents(read_survey(tmp_path / "reef.csv").survey)) == ("Not entered", 120)


def test_another_laptops_counts_fill_a_waiting_transect_unasked_and_are_never_emptied_by_one():
    counted = typed(TransectSlate(WAITING, "Grouper"), (2, CLASS, "9"))
    for own, other, existing in ((WAITING, counted, "skip"), (counted, WAITING, "replace")):
        assert state(own.after(match_survey(own, other.survey).change(STEP, existing))[0]) == ("9", 200)


@pytest.mark.parametrize(("numbers", "expected"), [("1212", "1"), ("1234", "5")])
def test_a_new_site_is_numbered_as_the_project_numbers_them(numbers, expected):
    contents = Contents(survey_of(*({"site": site, "transect": n} for site, n in zip("AABB", numbers, strict=True))))
    assert typed(TransectSheet(contents), (4, "site", "C")).survey.transects["transect"].iloc[-1] == expected
