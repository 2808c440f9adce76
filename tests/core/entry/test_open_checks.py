"""An entry check that stands is named wherever it could change a figure."""

from dataclasses import replace
from itertools import takewhile

import pytest

from core import runner
from core.answers.species import assess_species
from core.assessment.counting import census_of
from core.assessment.settings import Selection
from core.base.progress import unwatched
from core.entry.checks import check
from core.entry.sample_rows import doubts
from core.project.contents import Contents, Properties
from core.report.brief import compose_brief
from core.report.compose import compose
from core.report.outline import PageBreak, Words
from core.report.settings import ReportSettings
from tests.copies import Copy
from tests.core.analyses.wording import assert_says
from tests.surveys import survey_of

GROUPER = "Mycteroperca rosacea"
GIANT = "1 entry that could change these figures is unchecked. 2002 · Reef · no. 13: No … grows to 250 cm. …"


def counts(*more):
    usual = [(30, 4), {"species": "Scarus ghobban", "length_cm": 30, "count": 6}]
    transects = [{"year": 2000 + n // 4, "fish": usual} for n in range(12)]
    return Contents(survey_of(*transects, *more, species=GROUPER))


WITH_GIANT = counts({"year": 2002, "fish": [(250, 1)]})


def test_a_giant_is_named_only_where_it_is_counted_and_until_it_is_accepted():
    for scope in (Selection(), Selection(species=GROUPER)):
        (notice,) = runner.open_checks(WITH_GIANT, scope)
        assert_says(notice.message, GIANT)
    for scope in (Selection(species="Scarus ghobban"), Selection(years=(2000, 2001))):
        assert not runner.open_checks(WITH_GIANT, scope)
    accepted = Properties(accepted_warnings=[each.key for each in check(WITH_GIANT)])
    assert not runner.open_checks(replace(WITH_GIANT, properties=accepted), Selection())
    assert not runner.open_checks(counts(), Selection())


def test_a_slip_too_small_to_move_a_figure_is_left_to_the_checks():
    school = {"species": "Scarus ghobban", "length_cm": 30, "count": 40}
    small = {"species": "Stegastes", "length_cm": 46, "count": 1}
    contents = counts({"year": 2002, "fish": [small, school]})
    assert "too-long" in {each.code for each in check(contents)}
    assert not runner.open_checks(contents, Selection())


def test_the_species_page_the_brief_and_the_report_name_it():
    (notice,) = assess_species(WITH_GIANT, GROUPER, needed=()).notices
    brief, contents = compose_brief(WITH_GIANT, "Park", ReportSettings(), unwatched)
    for report in (brief, compose(contents, "Park", ReportSettings(), unwatched)[0]):
        first_page = takewhile(lambda part: not isinstance(part, PageBreak), report.parts)
        assert any(notice.text in str(part.text) for part in first_page if isinstance(part, Words))


@pytest.mark.parametrize("command", ["import", "density", "screen"])
def test_a_dive_in_the_future_does_not_pass_the_command_line(reefpva, tmp_path, command):
    (path := tmp_path / "counts.csv").write_text(
        "date,site,transect,area_m2,species,count\n2019-05-03,Reef,1,250,Grouper,2\n2091-05-03,Reef,1,250,Grouper,2\n"
    )
    more = ["--into", tmp_path / "park.reefpva"] if command == "import" else []
    notices = reefpva(command, path, *more, "--json").json["notices"]
    assert any(each["code"] == "open-checks" and "2091-05-03 is in the future" in each["text"] for each in notices)


def test_a_dive_long_after_the_others_and_yet_to_come_is_left_out_and_hides_no_other_slip():
    slips = counts({"year": 2002, "fish": [(250, 1)]}, {"year": 2091, "fish": [(30, 1)]})
    (notice,) = runner.open_checks(slips, Selection())
    assert "2091 is in the future" in notice.text and "250 cm" in notice.text
    years = [set(census_of(runner.inputs_of(each)).transects["year"]) for each in (slips, counts({"year": 2024}))]
    assert years == [{2000, 2001, 2002}, {2000, 2001, 2002, 2024}]


def test_measured_fish_are_checked_for_the_same_slips():
    copy = Copy(counts())
    copy.measure(GROUPER, "45 250")
    copy.measure(GROUPER, "45", date="2091-10-08")
    assert list(map(str, doubts(copy.contents))) == [
        "Longer than the species grows (rows: 2).",
        "The date is in the future (rows: 3).",
    ]
