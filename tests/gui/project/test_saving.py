"""“Saved” is true, whatever happens to the file."""

import os
import shutil

import pytest

from core.project.contents import Contents
from core.project.file import read_project, write_project
from core.project.project import Project
from tests.surveys import survey_of

pytestmark = pytest.mark.skipif(os.name == "nt", reason="Windows lets nothing move or replace an open file")
CONTENTS = Contents(survey_of({"fish": [(20, 3)]}, {"fish": [(40, 1)]}))
THEIRS = Contents(survey_of({"fish": [(20, 3)]}, {"fish": [(40, 1)], "observer": "Diver B"}, {"year": 2021}))
OBSERVER = 9


@pytest.fixture
def path(user, tmp_path):
    write_project(tmp_path / "theirs.reefpva", THEIRS)
    user.open(CONTENTS, path := tmp_path / "stick" / "reef.reefpva")
    user.window.workspace.session._watch.stop()
    user.click("Transects")
    return path


def name_diver(user, name="Diver A"):
    user.click_cell(user.page.transects.view, 0, OBSERVER)
    user.keys(name, "<Enter>")
    user.wait()


def observers(path):
    return read_project(path).survey.transects["observer"].tolist()


def test_try_again_saves_once_the_stick_is_back(user, path, tmp_path):
    path.parent.rename(tmp_path / "away")
    name_diver(user)
    assert "reef.reefpva is no longer in" in user.text() and "Not saved" in user.window.status.saved.text()
    assert user.page.transects.model.text(0, OBSERVER) == "Diver A"
    user.click("Try again")
    shutil.copytree(tmp_path / "away", path.parent)
    user.click("Try again")
    assert user.window.status.saved.text().startswith("Saved")
    user.menu("File", "Close")
    assert observers(path) == ["Diver A", ""]


def test_a_removed_project_is_saved_as_a_copy_with_the_waiting_edit(user, path, tmp_path):
    shutil.rmtree(path.parent)
    name_diver(user)
    user.click("Save a copy…")
    user.pick_file(tmp_path / "rescued")
    assert user.window.windowTitle().startswith("rescued")
    user.menu("File", "Close")
    assert observers(tmp_path / "rescued.reefpva") == ["Diver A", ""]


def test_a_replacement_is_noticed_with_no_further_edit(user, path, tmp_path, qtbot):
    name_diver(user)
    (tmp_path / "theirs.reefpva").replace(path)
    user.window.workspace.session._watch.start(20)
    qtbot.waitUntil(lambda: "was replaced" in user.text())
    user.click("Go on with my copy")
    name_diver(user, "Diver C")
    mine = user.window.workspace.session.project.path
    user.menu("File", "Close")
    assert (observers(mine), observers(path)) == (["Diver C", ""], ["", "Diver B", ""])


def test_a_replacement_just_before_closing_is_told_at_the_next_opening(user, path, tmp_path):
    name_diver(user)
    (tmp_path / "theirs.reefpva").replace(path)
    user.menu("File", "Close")
    user.click("reef")
    assert "is not as this computer last saved it" in user.text()
    user.click("Open this computer's version")
    assert user.contents.survey.transects["observer"].tolist() == ["Diver A", ""]


def test_running_out_of_memory_is_a_message_and_loses_nothing(user, path, monkeypatch):
    def exhausted(*given, **named):
        raise MemoryError

    name_diver(user)
    with monkeypatch.context() as patch:
        patch.setattr(Contents, "after", exhausted)
        name_diver(user, "Diver C")
        assert "ran out of memory" in user.text()
        user.click("Close")
        user.menu("File", "Close")
        patch.setattr(Project, "__init__", exhausted)
        user.click("reef")
        assert "ran out of memory" in user.text()
        user.click("Close")
    assert observers(path) == ["Diver A", ""]


def test_changes_left_in_this_computer_s_version_are_offered_at_every_opening_until_merged(user, path, tmp_path):
    def reopen():
        user.menu("File", "Close")
        user.window.projects.open(path)
        user.wait()

    (tmp_path / "theirs.reefpva").replace(path)
    name_diver(user)
    for _ in range(2):
        reopen()
        assert "Changes made on this computer are not in this project yet" in user.text()
    user.click("Merge the two")
    user.click("Keep the right one")
    user.click("Merge")
    user.click("Close")
    reopen()
    assert "not in this project yet" not in user.text()
    assert user.contents.survey.transects["observer"].iloc[0] == "Diver A"
