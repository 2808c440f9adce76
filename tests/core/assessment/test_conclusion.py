"""The sentences about a history, on histories whose every figure is set by hand."""

import pytest

from core.assessment.history.charts import history_chart
from core.assessment.history.conclusion import class_mark, conclusion, status_of
from core.assessment.history.trends import History, Ratio, SpeciesHistory, well_surveyed
from core.base.messages import msg
from tests.core.analyses.wording import assert_says, figures
from tests.core.assessment.histories import FALL, FLAT, RISE, UNSURE, history

STEADY = "Numbers show no clear change between 2000 and 2009: the counts allow −17% to +20% in all."


def said(overall, **populations):
    return conclusion(SpeciesHistory(overall=overall, populations=populations))


@pytest.mark.parametrize(("recent", "word", "last"), [(RISE, "risen", 300), (FALL, "fallen", 30)])
def test_a_recent_turn_is_told_the_way_that_it_went(recent, word, last):
    turned = history((100,) * 9 + (last,), recent=recent)
    assert_says(said(turned), STEADY, f"Lately numbers have {word}, from 100 a hectare in 2004 to {last} in 2009.")
    assert_says(
        said(history(), North=history(), South=turned),
        STEADY,
        f"At South they have lately {word}, from 100 a hectare in 2004 to {last} in 2009.",
    )
    assert str(class_mark(turned, with_turn=True).text) == f"No clear change; lately {'up' if last > 100 else 'down'}"
    assert str(class_mark(turned).text) == "No clear change"


def test_counts_that_went_the_other_way_are_not_quoted_for_a_turn():
    assert_says(said(history((100,) * 9 + (90,), recent=RISE)), STEADY, "Lately numbers have risen.")


def test_six_surveys_have_no_recent_trend_of_their_own():
    assert "ately" not in str(said(history((100,) * 6, recent=RISE)))


@pytest.mark.parametrize(
    ("trend", "counts", "words", "expected"),
    [
        (FALL, (200,) * 5 + (80,) * 5, "fallen", [10, 4, 15, 200, 80]),
        (RISE, (20,) * 7 + (90,) * 3, "risen", [20, 10, 30, 20, 90]),
    ],
)
def test_a_clear_trend_is_told_with_its_first_and_last_surveys(trend, counts, words, expected):
    pattern = (
        f"Numbers have {words} by about #% a year (#% to #%) between 2000 and 2009, "
        "from # a hectare in the first surveys to # in the last, adjusted for sites."
    )
    assert figures(said(history(counts, trend)), pattern) == expected


def test_first_and_last_surveys_that_hardly_differ_are_not_quoted():
    assert_says(said(history((100,) * 7 + (91,) * 3, FALL)), "Numbers have fallen … between 2000 and 2009.")
    assert "from 100 a hectare in the first surveys to 89" in str(said(history((100,) * 7 + (89,) * 3, FALL)))


@pytest.mark.parametrize(
    ("counts", "trend", "recent", "pattern"),
    [
        (
            (90, 99, 70, 50, 30, 10, 20, 30, 40, 50),
            FALL,
            RISE,
            "Numbers fell from # a hectare in # to # in #, and have lately risen, to # in #.",
        ),
        (
            (20, 10, 30, 50, 70, 99, 80, 70, 60, 50),
            RISE,
            FALL,
            "Numbers rose from # a hectare in # to # in #, and have lately fallen, to # in #.",
        ),
    ],
)
def test_a_reversal_is_told_from_its_turning_points(counts, trend, recent, pattern):
    assert figures(said(history(counts, trend, recent)), pattern) == [counts[1], 2001, counts[5], 2005, 50, 2009]


def test_what_is_known_comes_before_what_is_not():
    assert_says(
        said(history(trend=UNSURE, level=Ratio(value=0.5, interval=(0.3, 0.8)))),
        "The last surveys clearly differ from the first, by about −50%.",
        "From 2000 to 2009, the counts allow any trend from −20% to +30% a year.",
    )


def test_populations_that_went_another_way_are_named():
    assert_says(
        said(history(), East=history(trend=RISE), North=history(), West=history(trend=FALL)),
        STEADY,
        "At West, numbers have fallen over the years.",
        "At East, numbers have risen over the years.",
    )


def test_of_several_turns_the_sharpest_is_told_and_never_the_whole_survey_s_again():
    places = {"Mild": history(recent=FALL), "Sharp": history(recent=RISE)}
    assert "At Sharp they have lately risen" in str(said(history(), **places))
    assert "At Mild they have lately fallen" in str(said(history(recent=RISE), **places))


def test_each_class_has_its_status():
    statuses = [status_of(each) for each in (FALL, RISE, FLAT, UNSURE, Ratio())]
    assert statuses == ["declining", "growing", "steady", "uncertain", "not-estimable"]


def test_a_population_leads_with_five_surveys_the_last_of_them_recent():
    years = {"Long": range(2000, 2011), "Five": range(2003, 2008), "Four": range(2007, 2011), "Old": range(2000, 2007)}
    assert well_surveyed(years) == ["Long", "Five"]


def test_counts_that_allow_for_sites_say_so():
    plain = History(years=[2000], observed=[5], transects=1, sightings=1)
    labels = [str(history_chart(each, "").series[-1].label) for each in (history(), plain)]
    assert labels == ["Counts, adjusted for sites", "Counts"]


def test_a_level_that_may_be_unchanged_is_not_told():
    assert "clearly differ" not in str(said(history(trend=UNSURE)))


def test_a_caution_follows_the_change_that_it_doubts():
    doubt = msg("Too little to go on")
    turned = history((100,) * 9 + (300,), recent=RISE.changed(caution=doubt))
    assert str(said(turned)).endswith(f"to 300 in 2009. {doubt}")
    assert str(class_mark(turned, with_turn=True).text).endswith("⚠") and "⚠" not in str(class_mark(turned).text)
    assert str(said(history(trend=FALL.changed(caution=doubt)))).endswith(str(doubt))


def test_only_a_steady_trend_s_cell_gives_the_whole_change_that_it_allows():
    details = [str(class_mark(history(trend=each)).detail) for each in (FLAT, FALL)]
    assert details == ["In all, from −17% to +20%.", ""]


def test_a_population_where_it_was_not_counted_says_so():
    found = SpeciesHistory(overall=history(), populations={"North": history(())})
    assert {str(conclusion(found, population=name)) for name in ("North", "South")} == {"It was not counted here."}


def test_without_a_trend_the_last_count_and_the_reason_are_given():
    few = history((80, 120), trend=Ratio(), why_not=msg("too few years"))
    assert_says(said(few), "In 2001 there were 120 a hectare. No change can be told: too few years.")


def test_a_fall_that_has_not_clearly_turned_is_told_as_a_fall():
    assert str(said(history((90, 99, 70, 50, 30, 10, 20, 30, 40, 50), FALL))).startswith("Numbers have fallen by")
