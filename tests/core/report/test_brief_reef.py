"""The brief's account of the reef and the screen's headline, on histories that are set by hand."""

import pytest

from core.analyses.counts.screen.headline import chance_calls, headline
from core.analyses.counts.screen.result import GroupState, ScreenResult, ScreenSettings, SpeciesState
from core.assessment.history.trends import Ratio
from core.base.messages import Notice, msg
from core.report import brief_reef
from core.report.outline import Table
from tests.core.assessment.histories import FALL, FLAT, RISE, UNSURE, history


def reef(*trends, notices=()):
    """The species are A, B and so on, each seen less often than the last."""
    overall = [
        SpeciesState(species=chr(65 + n), history=history(trend=trend, sightings=400 - n), groups={})
        for n, trend in enumerate(trends)
    ]
    groups = [
        GroupState(by="", group="", measure=name, history=history(trend=UNSURE)) for name in ("biomass", "density")
    ]
    return ScreenResult(
        settings=ScreenSettings(), populations=[], rows=[], overall=overall, groups=groups, notices=notices
    )


def table_in(parts):
    return next(part for part in parts if isinstance(part, Table))


def test_the_headline_names_three_falls_and_two_rises():
    said = str(headline(reef(*[FALL] * 4, *[RISE] * 3, FLAT, UNSURE, Ratio())))
    assert said == (
        "Of 10 species counted from 2000 to 2009, 4 have fallen, 3 have risen, 1 shows no clear change and 2 cannot "
        "be told. The falls that matter most are A (−10% a year), B (−10% a year) and C (−10% a year). The main rises "
        "are E (+20% a year) and F (+20% a year). Chance alone would seldom give any such fall or rise."
    )


@pytest.mark.parametrize(("species", "words"), [(9, "seldom give any"), (11, "about 1 such"), (60, "about 3 such")])
def test_one_in_twenty_is_put_down_to_chance(species, words):
    assert words in str(chance_calls(reef(FALL, *[FLAT] * (species - 1), Ratio())))


def test_ten_species_are_listed_targets_first_and_always_with_the_rises():
    parts = list(brief_reef.changes(reef(*[FALL] * 7, *[RISE] * 4, *[FLAT] * 3), targets="LMN"))
    table = table_in(parts)
    assert [row[0] for row in table.rows] == ["★ L", "★ M", "★ N", *"ABCD", *"HIJ"]
    assert str(parts[0].text) == "The species that have changed most"
    assert "adjusted for which sites" in str(table.note) and str(table.note).endswith("★ Target species.")


def test_with_no_change_the_commonest_are_listed_as_they_are_now():
    parts = list(brief_reef.changes(reef(UNSURE, UNSURE), targets=()))
    table = table_in(parts)
    assert (str(parts[0].text), str(table.note)) == ("The main species", "")
    assert [[str(cell) for cell in row] for row in table.rows] == [["A", "100"], ["B", "100"]]


@pytest.mark.parametrize(("trends", "title", "rows"), [([FALL], "", 1), ([FALL, FLAT], "All species together", 2)])
def test_one_species_is_not_called_a_community(trends, title, rows):
    table = table_in(brief_reef.state(reef(*trends)))
    assert (str(table.columns[0].title), len(table.rows)) == (title, rows)


def test_the_doubts_count_the_untold_species_and_pass_on_two_notices():
    notices = [
        Notice("species-step-together", msg("Cannot tell")),
        Notice("rough-biomass", msg("{share:.0%}", share=0.4)),
        Notice("other", msg("Has fallen")),
    ]
    _, untold, step, rough = map(str, brief_reef.doubts(reef(FALL, UNSURE, Ratio(), notices=notices)))
    assert "a change for 2 species" in untold and step == "Cannot tell" and rough.startswith("Biomass is rough: 40%")
