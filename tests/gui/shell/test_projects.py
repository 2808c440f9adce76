import subprocess
import sys
from pathlib import Path

import pytest
from PySide6.QtWidgets import QApplication

from core.base import folders
from core.importing.counts.reader import read_survey
from core.project.contents import Contents
from core.project.file import read_project, write_project
from core.project.project import Project
from reefpva_gui.shell import faults
from reefpva_gui.widgets import theme
from tests.surveys import assert_same_survey, survey_of

CONTENTS = Contents(survey_of({"fish": [(20, 3)]}, {"fish": [(40.5, 1)]}))


def test_export_reads_back_and_importing_it_again_asks(user, tmp_path):
    user.open(CONTENTS, tmp_path / "reef.reefpva")
    user.menu("File", "Export the counts")
    user.pick_file(tmp_path / "counts")
    assert_same_survey(read_survey(tmp_path / "counts.xlsx").survey, CONTENTS.survey)
    user.menu("File", "Import a file")
    user.pick_file(tmp_path / "counts.xlsx")
    user.click("Import")
    assert "2 of the 2 transects are already in the project. The counts are the same." in user.text()
    user.click("Keep the project's counts, and add only the new transects")
    assert_same_survey(user.contents.survey, CONTENTS.survey)


def test_the_clipboard_and_another_laptops_project_are_merged(user, tmp_path):
    user.open(CONTENTS, tmp_path / "reef.reefpva")
    QApplication.clipboard().setText(
        "year\tsite\ttransect\tarea_m2\tspecies\tlength_cm\tcount\n2021\treef\t1\t250\tgrouper\t20\t2\n"
    )
    user.menu("File", "Import from the clipboard")
    user.click("Import")
    write_project(tmp_path / "other.reefpva", Contents(survey_of({"fish": [(20, 8)]}, {"year": 2022})))
    user.menu("File", "Import a file")
    user.pick_file(tmp_path / "other.reefpva")
    user.click("Keep the right one")
    user.click("Merge")
    survey = user.contents.survey
    assert (set(survey.transects["site"]), len(survey.transects), sorted(survey.observations["count"])) == (
        {"Reef"},
        4,
        [1, 2, 8],
    )


def test_a_file_that_is_no_table_is_refused_in_the_wizard(user, tmp_path):
    (tmp_path / "photo.csv").write_bytes(b"%PDF-1.4 and so on")
    user.click("Import a file")
    user.pick_file(tmp_path / "photo.csv")
    assert "photo.csv is not a table" in user.text() and not user.front.go.isEnabled()


def test_a_damaged_project_is_restored_from_its_backup(user, tmp_path):
    path = tmp_path / "reef.reefpva"
    user.open(CONTENTS, path)
    user.menu("File", "Close")
    path.write_bytes(path.read_bytes()[:5000])
    user.click("reef")
    assert "reef.reefpva is damaged" in user.text()
    user.click("Restore a backup…")
    user.click("Restore")
    assert_same_survey(user.contents.survey, CONTENTS.survey)
    assert path.stat().st_size == 5000


def test_an_open_project_is_refused_and_a_read_only_one_is_copied(user, tmp_path):
    path = tmp_path / "reef.reefpva"
    with Project.create(path, CONTENTS):
        user.click("Open a project")
        user.pick_file(path)
        assert "already open" in user.text()
        user.click("Close")
    path.chmod(0o444)
    user.click("Open a project")
    user.pick_file(path)
    user.click("Work on a copy")
    user.menu("File", "Save the project as")
    user.pick_file(tmp_path / "mine")
    user.menu("File", "Close")
    assert_same_survey(read_project(tmp_path / "mine.reefpva").survey, CONTENTS.survey)


@pytest.mark.qt_no_exception_capture
def test_an_unexpected_error_shows_a_dialog_and_writes_a_log(user, tmp_path, monkeypatch):
    user.open(CONTENTS, tmp_path / "reef.reefpva")
    monkeypatch.setattr(sys, "excepthook", faults.report)
    monkeypatch.setattr("reefpva_gui.data.entry.entry_page.typing_histogram", lambda *given: 1 / 0)
    user.click("Transects")
    assert "Your data are safe" in user.text()
    assert "ZeroDivisionError" in (folders.logs() / "reefpva.log").read_text("utf-8")
    user.click("Close")
    user.menu("File", "Close")
    assert_same_survey(read_project(tmp_path / "reef.reefpva").survey, CONTENTS.survey)


@pytest.mark.qt_no_exception_capture
def test_an_error_while_a_screen_appears_does_not_crash_the_program(user, tmp_path, monkeypatch):
    user.open(CONTENTS, tmp_path / "reef.reefpva")
    monkeypatch.setattr(sys, "excepthook", faults.report)
    monkeypatch.setattr("reefpva_gui.data.climate_page.ClimatePage.refresh", lambda page: 1 / 0)
    user.click("Climate")
    assert "Your data are safe" in user.text()


def test_colours_and_number_format_change_at_once(user, tmp_path):
    user.open(CONTENTS, tmp_path / "reef.reefpva")
    user.click("Transects")
    user.click_cell(user.page.transects.view, 1, 9)
    user.keys("Diver A")
    user.menu("View", "Numbers", "1.234,5")
    user.menu("View", "Colours", "Dark")
    try:
        user.click("Row list")
        assert user.page.transects.model.text(1, 9) == "Diver A" and user.window.menus.undo.isEnabled()
        assert user.page.counts.grid.model.text(0, 4) == "40,5"
        assert user.page.histogram.backgroundBrush().color().name() == theme.DARK.paper
    finally:
        user.menu("View", "Colours", "Light")


def test_the_start_page_loads_no_numerical_library():
    script = "import sys, reefpva_gui.shell.application, reefpva_gui.launch; "
    script += "print({'numpy', 'pandas', 'pyqtgraph', 'pydantic'} & set(sys.modules))"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, cwd=Path(__file__).parents[3])
    assert done.stdout.strip() == "set()"
