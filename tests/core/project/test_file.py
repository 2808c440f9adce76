"""The file of an open project is replaced, moved or removed."""

import os
import shutil
import sqlite3

import pytest

from core.base.messages import InputError, msg
from core.project import backups, rows
from core.project.contents import Change, Contents
from core.project.file import read_project, write_project
from core.project.project import Project
from tests.surveys import survey_of

pytestmark = pytest.mark.skipif(os.name == "nt", reason="Windows lets nothing move or replace an open file")


def reef(*counts):
    return Contents(survey_of(*({"fish": [(20, count)]} for count in counts)))


def counts(path):
    return read_project(path).survey.observations["count"].tolist()


def recount(project, count, row=0):
    fish = project.contents.survey.observations.iloc[[row]]
    project.apply(Change(msg("Count"), {"observations": fish.assign(count=float(count))}))


def refusal(project, count):
    with pytest.raises(InputError) as caught:
        recount(project, count)
    return caught.value.code


@pytest.fixture
def path(tmp_path):
    write_project(tmp_path / "stick" / "reef.reefpva", reef(1, 2))
    write_project(tmp_path / "other.reefpva", reef(7, 7))
    return tmp_path / "stick" / "reef.reefpva"


@pytest.mark.parametrize("put", [os.replace, shutil.copy2], ids=["renamed over it", "copied into it"])
def test_a_replaced_file_is_not_written_to_and_both_versions_are_kept(path, tmp_path, put):
    with Project(path) as project:
        recount(project, 5)
        put(tmp_path / "other.reefpva", path)
        assert project.file_has_changed and refusal(project, 6) == "project-replaced"
        project.save_as()
        recount(project, 6, row=1)
        project.undo()
        project.undo()
        project.redo()
    assert (counts(path), counts(project.path)) == ([7, 7], [5, 2])


def test_a_file_replaced_by_its_own_copy_is_taken_up_unasked(path, tmp_path):
    with Project(path) as project:
        recount(project, 5)
        shutil.copy(path, tmp_path / "synced")
        (tmp_path / "synced").replace(path)
        recount(project, 6, row=1)
    assert counts(path) == [5, 6]


@pytest.mark.parametrize("taken", ["file", "folder"])
def test_a_disk_pulled_and_put_back_takes_the_edit(path, tmp_path, taken):
    gone = path if taken == "file" else path.parent
    with Project(path) as project:
        gone.rename(tmp_path / "away")
        assert refusal(project, 5) == "not-saved"
        # A disk that comes back has new inodes.
        (shutil.copy if taken == "file" else shutil.copytree)(tmp_path / "away", gone)
        recount(project, 5)
    assert counts(path) == [5, 2]


def test_a_file_replaced_in_the_middle_of_a_write_is_noticed(path, tmp_path):
    with Project(path) as project:
        change = Change(msg("Count"), {"observations": project.contents.survey.observations.assign(count=9.0)})
        with pytest.raises(InputError, match="replaced"):
            project.apply(change, lambda step: (tmp_path / "other.reefpva").replace(path))
        assert project.contents.survey.observations["count"].tolist() == [1, 2]


def test_a_copy_made_into_the_file_during_a_write_leaves_the_edits_to_be_recovered(path, tmp_path):
    write_project(tmp_path / "larger.reefpva", reef(7, 7, 7))
    with Project(path) as project:
        change = Change(msg("Count"), {"observations": project.contents.survey.observations.assign(count=9.0)})
        project.apply(change, lambda step: shutil.copyfile(tmp_path / "larger.reefpva", path))
    assert [counts(each.path) for each in backups.all_backups()] == [[9, 9]]


def test_a_write_that_landed_but_was_reported_as_failed_is_taken_back(path, monkeypatch):
    def land_then_fail(*given, **named):
        patch.undo()
        rows.write_change(*given, **named)
        raise sqlite3.OperationalError("disk I/O error")

    with Project(path) as project, monkeypatch.context() as patch:
        patch.setattr(rows, "write_change", land_then_fail)
        assert refusal(project, 5) == "not-saved" and counts(path) == [5, 2]
        recount(project, 6, row=1)
    assert counts(path) == [1, 6]


def test_edits_to_a_file_replaced_unnoticed_are_backed_up_and_offered_at_the_next_opening(path, tmp_path):
    with Project(path) as project:
        project.back_up()
        recount(project, 5)
        (tmp_path / "other.reefpva").replace(path)
        assert project.back_up() is None
    assert counts(backups.backups_of(path)[0].path) == [5, 2]
    with Project(path) as project:
        assert str(project.recovered) in project.notices()[0].text
    assert (counts(path), counts(project.recovered)) == ([7, 7], [5, 2])
    with Project(path) as project:
        assert not project.notices()


def test_a_removed_project_is_among_the_backups_but_an_open_one_is_not_listed_twice(path):
    with Project(path) as project:
        recount(project, 5)
        assert not backups.all_backups()
        path.unlink()
    assert [counts(each.path) for each in backups.all_backups()] == [[5, 2]]
