"""Two laptops' copies, merged by mouse."""

import os

import pytest

from core.project.contents import Contents
from core.project.file import read_project, write_project
from tests.copies import Copy
from tests.surveys import survey_of

START = Contents(survey_of(*({"notes": f"t{n}", "fish": [(20, n)]} for n in (1, 2, 3, 4))))


def fish(contents):
    return [count for _, count in Copy(contents).counts()]


def offer(user, path):
    user.menu("File", "Import a file")
    user.pick_file(path)


def test_conflicts_are_shown_together_and_chosen_one_by_one_and_one_undo_takes_it_back(user, tmp_path):
    mine, theirs = Copy(START), Copy(START)
    for note, own, other in (("t1", 10, 11), ("t2", 20, 21)):
        mine.recount(note, own)
        theirs.recount(note, other)
    theirs.recount("t3", 31)
    theirs.rename_site("Reef", "Bajo")
    write_project(tmp_path / "theirs.reefpva", theirs.contents)
    user.open(mine.contents, tmp_path / "mine.reefpva")
    offer(user, tmp_path / "theirs.reefpva")

    table = user.field("The two versions")
    assert [table.item(0, at).text() for at in range(4)] == ["≠", "Grouper, 20 cm", "10", "11"]
    assert table.item(1, 0).text() == ""
    user.keys("<Enter>")
    user.click("Keep the left one")
    with pytest.raises(AssertionError, match="greyed out"):
        user.click("Merge")
    user.click("Keep the right one")
    user.click("Merge")
    assert fish(user.contents) == [10, 21, 31, 4]
    listed = user.field("What the merge did").toPlainText()
    assert all(part in listed for part in ("2 transects corrected", "2020 · Bajo · no. 3", "“Reef” to “Bajo”"))
    user.click("Undo the merge")
    assert user.contents.is_set_up_like(mine.contents) and user.contents.history.equals(mine.contents.history)


def test_a_damaged_or_unrelated_project_changes_nothing(user, tmp_path):
    write_project(other := tmp_path / "other.reefpva", Contents(survey_of({"site": "Fjord", "fish": [(20, 1)]})))
    (damaged := tmp_path / "damaged.reefpva").write_bytes(other.read_bytes()[:5000])
    user.open(START, tmp_path / "mine.reefpva")
    for path, why in ((other, "is not a copy of this project"), (damaged, "damaged.reefpva is damaged")):
        offer(user, path)
        assert why in user.text()
        user.keys("<Enter>")
        user.wait()
        assert user.front is user.window and user.contents.is_set_up_like(START)


@pytest.mark.skipif(os.name == "nt", reason="Windows lets nothing replace an open file")
def test_a_sync_that_replaces_the_file_loses_no_edit_of_an_earlier_sitting(user, tmp_path):
    mine, theirs, path = Copy(START), Copy(START), tmp_path / "reef.reefpva"
    mine.recount("t1", 10)
    theirs.recount("t2", 21)
    user.open(mine.contents, path)
    user.click("Transects")
    user.click_cell(user.page.transects.view, 2, 0)
    user.fill("Tally line", "gro 20x30")
    user.keys("<Enter>")
    write_project(tmp_path / "theirs.reefpva", theirs.contents)
    (tmp_path / "theirs.reefpva").replace(path)
    user.window.workspace.session.look_at_file()
    user.wait()
    user.click("Merge the two")
    assert "2 transects corrected" in user.field("What the merge did").toPlainText()
    user.click("Close")
    user.menu("File", "Close")
    assert fish(read_project(path)) == [10, 21, 33, 4]
