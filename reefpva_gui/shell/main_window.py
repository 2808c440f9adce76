"""The window: the start page until a project is open, then that project's workspace."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QMenuBar, QStackedWidget

from core.base.messages import tr
from reefpva_gui.shell.menus import Menus
from reefpva_gui.shell.projects import Projects
from reefpva_gui.shell.start_page import StartPage
from reefpva_gui.widgets import jobs, preferences, theme
from reefpva_gui.widgets.parts import column, panel
from reefpva_gui.widgets.status_bar import StatusBar

if TYPE_CHECKING:
    from core.project.project import Project
    from reefpva_gui.learn.lessons_screen import LessonsScreen
    from reefpva_gui.shell.workspace import Workspace


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.lessons: LessonsScreen | None = None
        self.status = StatusBar()
        self.setStatusBar(self.status)
        self.projects = Projects(self, self.status, self.show_project)
        self._screens = QStackedWidget()
        whole = column(self.status.alerts, (self._screens, 1))
        whole.setSpacing(0)
        self.setCentralWidget(panel(whole))
        self._build()
        self.resize(1366, 740)
        self.close_project()

    @property
    def workspace(self) -> Workspace | None:
        return self.projects.workspace

    def show_project(self, project: Project) -> Workspace:
        from reefpva_gui.shell.workspace import Workspace

        self.close_project()
        self.projects.workspace = workspace = Workspace(project, self.status)
        workspace.session.requests.import_file.connect(self.projects.import_file)
        workspace.lessons_wanted.connect(self.show_lessons)
        self._screens.addWidget(workspace)
        self.show_work()
        self._name_project(project)
        workspace.session.moved.connect(lambda: self._name_project(project))
        workspace.session.replaced.connect(self.projects.offer_merge)
        workspace.session.changed.connect(self.menus.update)
        workspace.session.busy_changed.connect(self.menus.update)
        self.menus.update()
        return workspace

    def close_project(self) -> None:
        if project := self._leave_project():
            project.back_up()
            project.close()
            self.status.alerts.clear()
        self.setWindowTitle("ReefPVA")
        self.status.saved.clear()
        self.status.note("")
        self.start_page.list_recent()
        self.show_work()
        self.menus.update()

    def show_lessons(self) -> LessonsScreen:
        from reefpva_gui.learn.lessons_screen import LessonsScreen

        if self.lessons is None:
            self.lessons = LessonsScreen(self.show_work)
            self._screens.addWidget(self.lessons)
        self._screens.setCurrentWidget(self.lessons)
        return self.lessons

    def show_work(self) -> None:
        self._screens.setCurrentWidget(self.workspace or self.start_page)

    def set_preference(self, name: str, value: str) -> None:
        """Makes every screen anew in another language, colours or size. The project stays open, with its undo."""
        preferences.put(name, value)
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        place = self.workspace.place if self.workspace else ""
        was_learning = self._screens.currentWidget() is self.lessons
        project, lessons = self._leave_project(), self.lessons
        for old in [self.start_page, lessons] if lessons else [self.start_page]:
            jobs.stop_all(old)
            self._screens.removeWidget(old)
            old.deleteLater()
        self.lessons = None
        preferences.use_locale(application)
        theme.apply(application)
        self._build()
        self.close_project()
        if project:
            self.show_project(project).go_to(place)
        if lessons:
            self.show_lessons().take_over(lessons)
        if not was_learning:
            self.show_work()

    def _choose_language(self, language: str) -> None:
        self.set_preference("language", language)

    def _name_project(self, project: Project) -> None:
        self.setWindowTitle(f"{project.path.stem} – ReefPVA")
        self.status.note(tr("Every change is saved at once, in {path}", path=str(project.path)))
        preferences.remember_project(project.path)

    def _build(self) -> None:
        self.start_page = StartPage(self.projects, self.show_lessons)
        self.start_page.language_chosen.connect(self._choose_language, Qt.ConnectionType.QueuedConnection)
        self._screens.addWidget(self.start_page)
        self.setMenuBar(QMenuBar(self))
        self.menus = Menus(self, self.projects)
        self.menus.work_wanted.connect(self.show_work)
        self.menus.lessons_wanted.connect(self.show_lessons)
        self.menus.close_wanted.connect(self._close_if_saved)
        # Queued, since the menu that it comes from is about to be replaced.
        self.menus.preference_chosen.connect(self.set_preference, Qt.ConnectionType.QueuedConnection)
        self.status.retranslate()

    def _leave_project(self) -> Project | None:
        if not (workspace := self.workspace):
            return None
        workspace.shut()
        self.projects.workspace = None
        self._screens.removeWidget(workspace)
        workspace.deleteLater()
        return workspace.session.project

    def _close_if_saved(self) -> None:
        if self.projects.may_leave(self.close_project):
            self.close_project()

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.projects.may_leave(self.close):
            event.ignore()
            return
        self.close_project()
        jobs.stop_all(self)
        event.accept()
