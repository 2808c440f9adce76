"""The window: the start page until a project is open, then that project's workspace."""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING

from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QStackedWidget

from core.messages import msg
from core.progress import Progress, Step
from reefpva_gui import jobs, preferences, theme
from reefpva_gui.menus import Menus
from reefpva_gui.projects import Projects
from reefpva_gui.start_page import StartPage
from reefpva_gui.status_bar import StatusBar

if TYPE_CHECKING:
    from core.project.project import Project
    from reefpva_gui.workspace import Workspace

_SLOW_TO_IMPORT = (
    "numpy",
    "pandas",
    "core.project.project",
    "pyqtgraph",
    "reefpva_gui.workspace",
    "core.examples.leopard_grouper",
)


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.workspace: Workspace | None = None
        self.status = StatusBar()
        self.setStatusBar(self.status)
        self.projects = Projects(self)
        self.start_page = StartPage(self.projects)
        self._screens = QStackedWidget()
        self._screens.addWidget(self.start_page)
        self.setCentralWidget(self._screens)
        self.menus = Menus(self)
        self.resize(1366, 740)
        self.close_project()

    def warm_up(self) -> None:
        """Loads the numerical libraries while the user reads the start page."""

        def work(progress: Progress) -> None:
            for done, module in enumerate(_SLOW_TO_IMPORT):
                progress(Step(msg("Starting"), done, len(_SLOW_TO_IMPORT)))
                importlib.import_module(module)

        jobs.Runner(self).start(work, jobs.Replies(lambda nothing: None, lambda error: None))

    def show_project(self, project: Project) -> Workspace:
        from reefpva_gui.workspace import Workspace

        self.close_project()
        self.workspace = workspace = Workspace(project, self.status, self.projects)
        self._screens.addWidget(workspace)
        self._screens.setCurrentWidget(workspace)
        self.setWindowTitle(f"{project.path.stem} – ReefPVA")
        preferences.remember_project(project.path)
        workspace.session.changed.connect(self.menus.update)
        workspace.session.busy_changed.connect(self.menus.update)
        self.menus.update()
        return workspace

    def close_project(self) -> None:
        if workspace := self.workspace:
            workspace.shut()
            self.workspace = None
            self._screens.removeWidget(workspace)
            workspace.deleteLater()
        self.setWindowTitle("ReefPVA")
        self.status.saved.clear()
        self.status.note("")
        self.start_page.list_recent()
        self.menus.update()

    def set_preference(self, name: str, value: str) -> None:
        preferences.put(name, value)
        preferences.use_number_format()
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        theme.apply(application)
        if self.workspace:
            self.workspace.redraw()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.close_project()
        jobs.stop_all(self)
        event.accept()
