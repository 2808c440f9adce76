"""Each way in which two laptops' copies can differ."""

import pytest

from core.merging import words
from core.project.contents import Contents
from tests.copies import Copy
from tests.surveys import survey_of


def reef(*counts, first=1):
    dives = [
        {
            "month": 9,
            "day": 14,
            "site": "Wall" if n % 2 else "Cave",
            "transect": str(n),
            "notes": f"t{n}",
            "fish": [(20, count)],
        }
        for n, count in enumerate(counts, first)
    ]
    return survey_of(*dives)


@pytest.fixture
def copies():
    one = Copy(Contents(reef(1, 2, 3, 4)))
    return one, one.copy()


def fish(copy):
    return [count for _, count in copy.counts()]


def said(merge):
    return [each.notice.text for each in words.what_is_done(merge, {})]


def test_a_correction_in_each_copy_is_kept_and_named(copies):
    mine, theirs = copies
    mine.recount("t1", 5)
    theirs.recount("t2", 8)
    assert said(mine.merge(theirs)) == ["1 transect corrected: 2020-09-14 · Cave · no. 2"]
    assert fish(mine) == [5, 8, 3, 4]


@pytest.mark.parametrize("changer", [0, 1])
def test_changed_details_make_no_second_transect(copies, changer):
    copies[changer].correct("t1", depth_m=12, date="2020-09-15", transect=7)
    copies[changer].rename_site("Cave", "Cueva")
    copies[0].merge(copies[1])
    transects = copies[0].contents.survey.transects
    assert (transects["site"].tolist(), transects["depth_m"].iloc[0]) == (["Wall", "Cueva", "Wall", "Cueva"], 12)


def test_a_rename_reaches_what_the_other_copy_added_and_corrected_under_the_old_name(copies):
    mine, theirs = copies
    mine.rename_site("Cave", "Cueva")
    mine.rename_species("Grouper", "Cabrilla")
    theirs.recount("t2", 8)
    theirs.add("t5", date="2020-09-15", site="Cave")
    theirs.tally("t5", "Grouper", "20x6")
    theirs.set_facts("Grouper", maturity_cm=35)
    assert "Renamed: “Cave” to “Cueva”; “Grouper” to “Cabrilla”" in said(theirs.copy().merge(mine))
    mine.merge(theirs)
    survey = mine.contents.survey
    assert (set(survey.transects["site"]), set(survey.observations["species"])) == ({"Wall", "Cueva"}, {"Cabrilla"})
    assert fish(mine) == [1, 8, 3, 4, 6] and mine.contents.properties.species["Cabrilla"].maturity_cm == 35


def test_a_sites_protection_and_a_recount_of_its_transect_are_both_taken(copies):
    mine, theirs = copies
    mine.recount("t2", 8)
    theirs.edit_site("Cave", protection="Protected")
    mine.merge(theirs)
    assert fish(mine) == [1, 8, 3, 4]
    assert mine.contents.survey.transects["protection"].tolist() == ["", "Protected", "", "Protected"]


def test_a_deletion_is_taken_and_never_undone_by_an_older_copy(copies):
    mine, theirs = copies
    older = mine.copy()
    theirs.delete("t3")
    assert said(mine.merge(theirs)) == ["1 transect deleted: 2020-09-14 · Wall · no. 3"]
    assert not said(mine.merge(older)) and fish(mine) == [1, 2, 4]


@pytest.mark.parametrize(
    ("choice", "expected"), [("own", [5, 2, 3, 4]), ("other", [7, 2, 3, 4]), ("both", [5, 7, 2, 3, 4])]
)
def test_a_transect_changed_in_both_is_asked_about_once(copies, choice, expected):
    mine, theirs = copies
    mine.recount("t1", 5)
    theirs.recount("t1", 7)
    merge = mine.merge(theirs, lambda case: choice)
    (case,) = merge.conflicts
    chosen = words.what_is_done(merge, {case: choice})[-1]
    assert (chosen.code, len(chosen.names), words.why_asked(merge)) == (f"merge-kept-{choice}", 1, "")
    assert [line for line in words.side_by_side(merge, case) if line.differs] == [("Grouper, 20 cm", "5", "7")]
    mine.merge(theirs)
    theirs.merge(mine)
    assert fish(mine) == fish(theirs) == expected


def test_a_transect_deleted_in_one_and_corrected_in_the_other_is_asked_about(copies):
    mine, theirs = copies
    mine.delete("t1")
    theirs.recount("t1", 7)
    assert len(mine.merge(theirs, lambda case: "other").conflicts) == 1
    assert fish(mine) == [7, 2, 3, 4]


def test_species_values_merge_one_by_one(copies):
    mine, theirs = copies
    mine.set_facts("Grouper", maturity_cm=35, max_length_cm=90)
    theirs.set_facts("Grouper", family="Serranidae", max_length_cm=100)
    merge = mine.merge(theirs, lambda case: "other")
    facts = mine.contents.properties.species["Grouper"]
    assert (facts.maturity_cm, facts.family, facts.max_length_cm, len(merge.conflicts)) == (35, "Serranidae", 100, 1)


def test_a_file_imported_on_both_laptops_is_there_once_and_a_replacing_import_is_a_correction(copies):
    mine, theirs = copies
    for each in copies:
        each.take_in(reef(5, 6, first=5))
    theirs.take_in(reef(5, 9, first=5), "replace")
    mine.correct("t5", depth_m=3)
    mine.merge(theirs)
    assert fish(mine) == [1, 2, 3, 4, 5, 9]


def test_one_dive_typed_on_both_laptops_is_there_once_or_is_asked_about(copies):
    mine, theirs = copies
    for each, second in ((mine, "20x2"), (theirs, "20x3")):
        for note, line in (("t5", "20x6"), ("t6", second)):
            each.add(note, date="2020-09-15", site="Cave", transect=note[1])
            each.tally(note, "Grouper", line)
    assert len(mine.merge(theirs, lambda case: "other").conflicts) == 1
    assert fish(mine) == [1, 2, 3, 4, 6, 3]


def test_undoing_a_merge_deletes_nothing_from_the_other_copy(copies):
    mine, theirs = copies
    theirs.take_in(reef(5, first=5))
    theirs.rename_site("Cave", "Cueva")
    before = mine.contents
    mine.merge(theirs)
    mine.undo()
    assert mine.contents.equals(before)
    assert not said(theirs.merge(mine))
    mine.merge(theirs)
    assert mine.held == theirs.held


def test_old_copies_know_their_common_transects_and_ask_where_they_differ():
    mine = Copy(Contents(reef(*range(1, 9))))
    theirs = mine.copy()
    mine.correct("t2", depth_m=12)
    theirs.recount("t3", 30)
    theirs.delete("t5")
    mine.take_in(reef(11, first=11))
    theirs.take_in(reef(12, first=12))
    mine, theirs = mine.as_an_old_format(), theirs.as_an_old_format()
    theirs.recount("t7", 70)
    merge = mine.merge(theirs, lambda case: "other")
    assert sorted(str(words.name_of(merge, case))[-1] for case in merge.conflicts) == ["2", "3", "5"]
    assert "Earlier releases" in str(words.why_asked(merge))
    assert sorted(fish(mine)) == [1, 2, 4, 6, 8, 11, 12, 30, 70]
    theirs.merge(mine)
    assert theirs.held == mine.held


def test_an_old_copy_with_a_renamed_site_doubles_nothing():
    mine = Copy(Contents(reef(*range(1, 9))))
    theirs = mine.copy()
    theirs.rename_site("Cave", "Cueva")
    mine = mine.as_an_old_format()
    assert len(mine.merge(theirs.as_an_old_format(), lambda case: "other").conflicts) == 4
    assert mine.held == theirs.held


def test_equal_lengths_of_two_days_are_other_fish(copies):
    mine, theirs = copies
    mine.measure("Grouper", "25x3 30", "2021-09-14")
    theirs.measure("Grouper", "25x3 30", "2021-09-15")
    assert said(mine.merge(theirs)) == ["Sampled fish added: 2021-09-15 · Market · Grouper (4)"]
    theirs.merge(mine)
    assert len(mine.contents.samples) == len(theirs.contents.samples) == 8
