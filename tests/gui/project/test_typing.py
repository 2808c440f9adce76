"""Nothing that happens to the file interrupts the typing."""

import os
import shutil

import pytest

from core.project.contents import Contents
from core.project.file import read_project, write_project
from tests import interface
from tests.surveys import survey_of

pytestmark = pytest.mark.skipif(os.name == "nt", reason="Windows lets nothing move or replace an open file")
GROUPER = "Mycteroperca rosacea"
CONTENTS = Contents(survey_of({"fish": [(20, 3)]}, species=GROUPER))


@pytest.fixture
def path(user, tmp_path):
    user.open(CONTENTS, path := tmp_path / "stick" / "reef.reefpva")
    user.window.workspace.session._watch.stop()
    user.click("Transects")
    user.click_cell(user.page.transects.view, 0, 0)
    return path


def touch(path):
    os.utime(path, (1e9, 1e9))


def replace(path):
    write_project(other := path.with_stem("other"), Contents(survey_of({"fish": [(20, 9)]})))
    other.replace(path)


def pull_out(path):
    path.parent.rename(path.parent.with_name("away"))


def notice(user, wait):
    user.window.workspace.session.look_at_file()
    if wait:
        user.wait()


@pytest.mark.parametrize("wait", [True, False], ids=["afterwards", "meanwhile"])
@pytest.mark.parametrize("fault", [touch, replace, pull_out])
def test_a_tally_goes_on(user, path, fault, wait):
    user.fill("Tally line", "myc ros 25x1")
    fault(path)
    notice(user, wait)
    user.keys("5", "<Enter>", "myc ros 30 40x2", "<Enter>")
    user.keys("<Ctrl+T>", "2021-09-20", *["<Enter>"] * 3, "myc 35", "<Enter>")
    user.wait()
    fish = user.contents.survey.observations[["transect_id", "length_cm", "count"]]
    assert fish.to_numpy().tolist() == [[1, 20, 3], [1, 25, 15], [1, 30, 1], [1, 40, 2], [2, 35, 1]]
    is_saved = fault is not pull_out
    assert ("✓" in user.text(), user.window.status.saved.text().startswith("Saved")) == (is_saved, is_saved)


@pytest.mark.parametrize("fault", [touch, replace])
def test_a_number_goes_on(user, path, fault):
    user.click_cell(user.page.transects.view, 0, user.page.transects.sheet.column_of("area_m2"))
    user.keys("2")
    fault(path)
    notice(user, wait=True)
    user.keys("00", "<Enter>")
    user.wait()
    saved_in = user.window.workspace.session.project.path
    user.menu("File", "Close")
    assert read_project(saved_in).survey.transects["area_m2"].tolist() == [200]


def test_a_line_is_ticked_once_it_is_saved(user, path):
    pull_out(path)
    user.fill("Tally line", "myc ros 25x2")
    user.keys("<Enter>")
    user.wait()
    assert f"Not saved yet: {GROUPER}" in user.text()
    path.parent.with_name("away").rename(path.parent)
    notice(user, wait=True)
    assert f"✓ {GROUPER}" in user.text() and "Not saved" not in user.text()


def test_a_tally_in_a_species_cell_makes_no_species(user, path):
    slate = user.page.counts.grid
    user.click_cell(slate.view, 1, slate.sheet.column_of("species"))
    user.keys("myc ros 25x3", "<Enter>")
    user.wait()
    assert "is a tally" in user.text() and set(user.contents.survey.observations["species"]) == {GROUPER}


def test_an_old_project_put_in_its_place_is_left_alone_until_it_is_opened(user, path):
    old = interface.FIXTURES / "format-1-leopard-grouper.reefpva"
    shutil.copy(old, path.with_stem("old")).replace(path)
    notice(user, wait=True)
    assert "was replaced" in user.text() and path.read_bytes() == old.read_bytes()
    user.window.projects.open(path)
    user.wait()
    assert "has been brought up to date" in user.text()
