"""The menu bar."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QApplication, QMainWindow, QMenu

from core.analyses.registry import FAMILIES, HEADINGS, Kind, answering, further_kinds
from core.base import translation
from core.base.document import NextStep
from core.base.messages import Text, tr
from core.examples import EXAMPLES
from core.version import __version__
from reefpva_gui.shell.projects import Projects
from reefpva_gui.widgets import dialogs, preferences
from reefpva_gui.widgets.parts import action, caption

if TYPE_CHECKING:
    from reefpva_gui.shell.workspace import Workspace

Keys = QKeySequence.StandardKey


class Menus(QObject):
    work_wanted = Signal()  # the open project is to be on show
    lessons_wanted = Signal()
    close_wanted = Signal()
    preference_chosen = Signal(str, str)

    def __init__(self, window: QMainWindow, projects: Projects) -> None:
        super().__init__(bar := window.menuBar())
        self._window, self._projects = window, projects
        self._need_project: list[QAction] = []

        file = bar.addMenu(tr("&File"))
        file.addAction(action(bar, tr("New project…"), projects.new, Keys.New))
        file.addAction(action(bar, tr("Open a project…"), projects.choose, Keys.Open))
        examples = file.addMenu(tr("Open an example"))
        for name, title in EXAMPLES.items():
            examples.addAction(action(bar, title, partial(projects.open_example, name)))
        self._add(file, tr("Save the project as…"), lambda workspace: workspace.session.save_as(), "Ctrl+Shift+S")
        file.addAction(action(bar, tr("Restore a backup…"), projects.restore))
        file.addSeparator()
        file.addAction(action(bar, tr("Import a file or another project…"), projects.import_file, "Ctrl+I"))
        file.addAction(
            action(
                window, tr("Import from the clipboard…"), lambda: projects.import_from(QApplication.clipboard().text())
            )
        )
        self._add(file, tr("Export the counts…"), lambda workspace: workspace.export_counts())
        file.addSeparator()
        self._add(file, tr("Close the project"), lambda workspace: self.close_wanted.emit(), "Ctrl+W")
        file.addAction(action(bar, tr("Quit"), window.close, "Ctrl+Q"))

        edit = bar.addMenu(tr("&Edit"))
        self.undo = self._add(edit, "", lambda workspace: workspace.session.undo(), "Ctrl+Z")
        self.redo = self._add(edit, "", lambda workspace: workspace.session.redo())
        self.redo.setShortcuts([QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")])

        analyses = bar.addMenu(tr("&Analyse"))
        for question in HEADINGS:
            self._add_kinds(analyses, question.title, answering(question))
        analyses.addSeparator()
        more = analyses.addMenu(tr("More analyses"))
        for family, heading in FAMILIES.items():
            self._add_kinds(more, heading, further_kinds(family))
        self._add(analyses, tr("Update all"), lambda workspace: workspace.update_all(), "F5")

        view = bar.addMenu(tr("&View"))
        self._choice(view, tr("Language"), "language", translation.languages())
        self._choice(view, tr("Text size"), "text", {"large": tr("Large, for a projector")})
        self._choice(view, tr("Colours"), "theme", {"light": tr("Light"), "dark": tr("Dark")})
        self._choice(view, tr("Numbers"), "decimal_mark", {".": "1,234.5", ",": "1.234,5"})

        guide = bar.addMenu(tr("&Help"))
        guide.addAction(action(bar, tr("Help and glossary"), self._help))
        guide.addAction(action(bar, tr("Lessons"), self.lessons_wanted.emit))
        guide.addAction(action(bar, tr("About ReefPVA"), self._about))

    def update(self, *changed: object) -> None:
        workspace = self._projects.workspace
        project = workspace.session.project if workspace and not workspace.session.busy else None
        for each in self._need_project:
            each.setEnabled(project is not None)
        undo, redo = (project.next_undo, project.next_redo) if project else (None, None)
        self.undo.setEnabled(undo is not None)
        self.redo.setEnabled(redo is not None)
        self.undo.setText(caption(tr("Undo: {step}", step=undo.label) if undo else tr("Undo")))
        self.redo.setText(caption(tr("Redo: {step}", step=redo.label) if redo else tr("Redo")))

    def _add(self, menu: QMenu, text: Text, do: Callable[[Workspace], object], keys: str = "") -> QAction:
        def chosen() -> None:
            if workspace := self._projects.workspace:
                self.work_wanted.emit()
                workspace.page.finish_typing()
                do(workspace)

        made = action(menu, text, chosen, keys)
        menu.addAction(made)
        self._need_project.append(made)
        return made

    def _add_kinds(self, menu: QMenu, heading: Text, kinds: dict[str, Kind]) -> None:
        menu.addSection(caption(heading))
        for name, kind in kinds.items():
            self._add(menu, tr("{analysis}…", analysis=kind.title), partial(_new_analysis, name))

    def _choice(self, parent: QMenu, title: str, preference: str, choices: dict[str, str]) -> None:
        menu = parent.addMenu(title)
        group = QActionGroup(menu)
        for value, text in ({"": tr("As the system")} | choices).items():
            made = group.addAction(action(menu, text, partial(self.preference_chosen.emit, preference, value)))
            made.setCheckable(True)
            made.setChecked(value == preferences.get(preference, ""))
            menu.addAction(made)

    def _help(self) -> None:
        from reefpva_gui.widgets.help_dialog import HelpDialog

        HelpDialog(self._window, "start").open()

    def _about(self) -> None:
        text = tr(
            "ReefPVA {version}\n\nPopulation viability analysis for reef fish. Free software under the GNU General "
            "Public License, version 3 or later, with no warranty.\n\nThe inverse fit follows Wielgus, Ballantyne, "
            "Sala and Gerber (2007). The built-in climate phases are derived from NOAA's Oceanic Niño Index.",
            version=__version__,
        )
        dialogs.tell(self._window, text)


def _new_analysis(kind: str, workspace: Workspace) -> None:
    workspace.take_step(NextStep("", kind, {}))
