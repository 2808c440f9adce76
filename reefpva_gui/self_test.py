"""`reefpva self-test`: opens every screen and runs every example, in a folder of its own."""

import argparse
import os
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from PySide6.QtCore import QEvent, QEventLoop
from PySide6.QtWidgets import QApplication, QDialog, QWidget

from core.analyses.registry import KINDS
from core.base import translation
from core.base.messages import InputError, msg, tr
from core.cli import output
from core.examples import EXAMPLES
from core.importing.export import write_survey
from core.lessons.lesson import built_in_lessons
from core.merging.merge import plan_merge
from core.merging.words import what_is_done
from core.project.contents import Change
from core.surveys.selection import species_names
from core.surveys.survey import Survey
from reefpva_gui.data.entry.which_name import WhichNameDialog
from reefpva_gui.data.importing.wizard import ImportWizard
from reefpva_gui.data.life_history_dialog import LifeHistoryDialog
from reefpva_gui.data.merge_dialogs import ConflictsDialog, MergedDialog
from reefpva_gui.pages.analysis_page import AnalysisPage
from reefpva_gui.results.document_view import DocumentView
from reefpva_gui.setup.wizard import Wizard
from reefpva_gui.shell import application
from reefpva_gui.shell.main_window import MainWindow
from reefpva_gui.shell.project_tree import NEW_ANALYSIS, REPORT
from reefpva_gui.shell.workspace import DATA_PAGES, Workspace
from reefpva_gui.widgets import jobs, preferences
from reefpva_gui.widgets.help_dialog import HelpDialog

PATIENCE_SECONDS = 300
SCREEN = (1366, 705)  # what a title bar and a task bar leave of 1366×768


class Failure(Exception):
    pass


def run(arguments: argparse.Namespace) -> int:
    if not application.has_screen():
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    if arguments.screenshots:
        try:
            arguments.screenshots.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            message = msg("{name} cannot be made: {why}.", name=arguments.screenshots, why=error.strerror)
            raise InputError("unwritable-file", message) from None
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        os.environ["REEFPVA_HOME"] = home
        preferences.put("language", translation.current.language)
        application.prepare(QApplication(sys.argv[:1]))
        tour = Tour(Path(home), arguments.screenshots)
        sys.excepthook = lambda kind, error, trace: tour.faults.append(error)
        try:
            tour.walk()
        except Failure as failure:
            screen = tour.screens[-1] if tour.screens else "start"
            output.say(tr("The self-test failed after {screen}: {why}", screen=screen, why=str(failure)))
            return 1
        finally:
            sys.excepthook = sys.__excepthook__  # or an error in the tour itself would end it without a word
            tour.window.close()
    line = tr(
        "The self-test passed. Screens: {screens:,}. Examples: {examples:,}.",
        screens=len(tour.screens),
        examples=len(EXAMPLES),
    )
    output.finish({"screens": tour.screens, "examples": list(EXAMPLES)}, [line], [], arguments.json)
    return 0


class Tour:
    def __init__(self, home: Path, pictures: Path | None) -> None:
        self._home, self._pictures = home, pictures
        self.screens: list[str] = []
        self.faults: list[BaseException] = []
        self._wizards_seen: set[str] = set()
        self.window = MainWindow()

    def walk(self) -> None:
        self.window.resize(*SCREEN)
        self.window.show()
        self._see("start")
        self._see_dialog("new-project", self.window.projects.new)
        self._see_dialog("examples", self.window.start_page.offer_examples)
        for number, name in enumerate(EXAMPLES):
            self.window.close_project()
            self.window.projects.open_example(name)
            workspace = self._wait_for(lambda: self.window.workspace)
            self._analyses(name, workspace)
            if len(workspace.session.contents.samples):
                self._samples(workspace)
            if not number:
                self._data(workspace)
                self._report(workspace)
                self._out_of_date(workspace)
        self._lessons()
        if unseen := set(KINDS) - self._wizards_seen:
            raise Failure(f"no example of {sorted(unseen)}")

    def _analyses(self, example: str, workspace: Workspace) -> None:
        for key, saved in workspace.session.contents.analyses.copy().items():
            workspace.run_analysis(key)
            self._settle()
            if workspace.page.saved.result is None or workspace.page.banner.isVisible():
                raise Failure(f"{saved.name}: {workspace.page.banner.text.text()}")
            self._sections(f"{example}-{key}-{saved.kind}", workspace.page.view)
            if saved.kind not in self._wizards_seen:
                self._wizards_seen.add(saved.kind)
                self._settings(saved.kind, workspace.page)
                workspace.page.panel.wizard_wanted.emit(0)
                wizard = self._dialog(Wizard)
                for position in range(len(wizard.steps)):
                    wizard.contents_list.setCurrentRow(position)
                    self._see(f"setup-{saved.kind}-{position + 1}", wizard)
                wizard.reject()
            if saved.kind == "viability":
                for entry in workspace.page.more.menu().actions():
                    if entry.text().endswith("…"):
                        self._see_dialog("analysis-dialog", entry.trigger)

    def _settings(self, kind: str, page: AnalysisPage) -> None:
        """Opens every section of the side panel, which must change nothing."""
        before = page.saved
        page.show_panel(True)
        self._settle()
        for section in page.panel.sections:
            if not section.heading.isChecked():
                section.heading.click()
        self._see(f"settings-{kind}")
        if not page.panel.sections or page.saved != before or page.refusal.isVisible():
            raise Failure(f"the settings of {kind} do not open as they were saved")

    def _data(self, workspace: Workspace) -> None:
        for place in (*DATA_PAGES, NEW_ANALYSIS):
            workspace.go_to(place)
            self._see(place)
        workspace.show_species(species_names(workspace.session.contents.survey)[0])
        self._see("species-page")
        if unanswered := [key for key, view in workspace.page.cards.items() if view.card.status == "waiting"]:
            raise Failure(f"no answer to {unanswered}")
        names = species_names(workspace.session.contents.survey)
        self._see_dialog("life-history", LifeHistoryDialog(workspace, workspace.session, names[0]).open)
        self._see_dialog("merge", WhichNameDialog(workspace, [(name, 1) for name in names[:2]], lambda kept: None).open)
        self._sections("overview", workspace.go_to("overview").view)
        tabs = workspace.go_to("transects").counts.tabs
        for tab in range(1, tabs.count()):
            tabs.setCurrentIndex(tab)
            self._see(f"transects-{tab + 1}")
        survey = workspace.session.contents.survey
        few = Survey(survey.transects.loc[:40], survey.observations[survey.observations["transect_id"] <= 40])
        write_survey(few, self._home / "counts.xlsx")
        self.window.projects.import_from(self._home / "counts.xlsx")
        wizard = self._dialog(ImportWizard)
        self._see("import", wizard)
        if not (wizard.shown.reading and len(wizard.shown.reading.survey.transects) == len(few.transects)):
            raise Failure("an exported workbook did not read back")
        wizard.reject()
        self._conflict(workspace)
        self._see_dialog("restore", self.window.projects.restore)

    def _conflict(self, workspace: Workspace) -> None:
        """Looks at the two dialogs of a merge, with a copy that differs on one transect."""
        contents = workspace.session.contents
        first = contents.survey.transects.head(1)
        other = contents.after(Change(msg("Transects"), {"transects": first.assign(area_m2=1.0)}))[0]
        merge = plan_merge(contents, other)
        if len(merge.conflicts) != 1:
            raise Failure("a merge did not find its one conflict")
        titles = tr("The version in the folder"), tr("This computer's version")
        self._see_dialog("conflicts", ConflictsDialog(workspace, merge, titles, lambda choices: None).open)
        done = what_is_done(merge, {merge.conflicts[0]: "other"})
        self._see_dialog("merged", MergedDialog(workspace, "copy.reefpva", done, (), lambda: None).open)

    def _samples(self, workspace: Workspace) -> None:
        path = self._home / "fish.csv"
        path.write_text("species,length_cm,age,sex\n" + "".join(f"Fish,{12 + n},{n // 3},F\n" for n in range(18)))
        self._see_dialog("import-samples", lambda: workspace.go_to("samples").import_from(path))
        self._see("sampled-fish")

    def _report(self, workspace: Workspace) -> None:
        page = workspace.go_to(REPORT)
        for tab, name in enumerate(("brief.docx", "report.pdf")):
            page.tabs.setCurrentIndex(tab)
            self._see(Path(name).stem)
            page.write(self._home / name)
            self._settle()
            if not (self._home / name).is_file():
                raise Failure(page.problem.text.text())

    def _out_of_date(self, workspace: Workspace) -> None:
        """Edits a transect, looks at what that marks, and takes the edit back."""
        session = workspace.session
        workspace.go_to(NEW_ANALYSIS)
        transects = session.contents.survey.transects.head(1)
        session.apply(Change(msg("Transects"), put={"transects": transects.assign(area_m2=2 * transects["area_m2"])}))
        self._wait_for(lambda: workspace.updater.settled)
        self._see("out-of-date")
        if not workspace.updater.out_of_date:
            raise Failure("an edit left every result up to date")
        session.undo()

    def _lessons(self) -> None:
        screen = self.window.show_lessons()
        self._see("lessons")
        for path in built_in_lessons():
            screen.open(path)
            self._settle()
            if not (screen.view and screen.view.blocks.views) or screen.view.problem.isVisible():
                raise Failure(f"the lesson {path.name} shows nothing")
            self._see(f"lesson-{path.stem}")
            screen.show_list()
        dialog = HelpDialog(self.window, "viability")
        dialog.open()
        self._see("help", dialog)
        dialog.reject()

    def _sections(self, name: str, view: DocumentView) -> None:
        self._settle()
        for position, section in enumerate(view.document.sections):
            view.tabs.setCurrentIndex(position)
            self._see(f"{name}-{section.key}")

    def _dialog(self, kind: type[QDialog]) -> Any:
        found = self._wait_for(
            lambda: next((each for each in self.window.findChildren(kind) if each.isVisible()), None)
        )
        self._settle()
        return found

    def _see_dialog(self, name: str, open_it: Callable[[], object]) -> None:
        open_it()
        dialog = self._dialog(QDialog)
        self._see(name, dialog)
        dialog.reject()

    def _see(self, name: str, widget: QWidget | None = None) -> None:
        self._settle()
        picture = (widget or self.window).grab()
        self.screens.append(name)
        if self._pictures:
            # Axes settle their width only once they have been drawn.
            self._settle()
            picture = (widget or self.window).grab()
            if not picture.save(str(self._pictures / f"{len(self.screens):03}-{name}.png")):
                raise Failure("a screenshot could not be saved")

    def _settle(self) -> None:
        for _ in range(2):
            self._wait_for(
                lambda: (
                    jobs.is_idle(self.window)
                    and getattr(self.window.workspace and self.window.workspace.page, "settled", True)
                )
            )

    def _wait_for(self, condition: Callable[[], Any]) -> Any:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while time.monotonic() < deadline:
            QApplication.processEvents(QEventLoop.ProcessEventsFlag.AllEvents)
            QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
            if self.faults:
                raise Failure(repr(self.faults[0]))
            if found := condition():
                return found
            time.sleep(0.005)
        raise Failure("it did not finish")
