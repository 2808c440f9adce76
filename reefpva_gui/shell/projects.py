"""Opens, makes, copies and restores projects. The numerical libraries are imported inside the jobs."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from core.base import folders
from core.base.messages import InputError, Message, Text, tr
from core.base.progress import Progress
from core.project.schema import SUFFIX
from reefpva_gui.shell.new_project_dialog import NewProjectDialog
from reefpva_gui.widgets import dialogs
from reefpva_gui.widgets.dialogs import TABLE_ENDINGS
from reefpva_gui.widgets.jobs import Replies, Runner
from reefpva_gui.widgets.status_bar import StatusBar

if TYPE_CHECKING:
    from core.project.contents import Contents
    from core.project.project import Project
    from reefpva_gui.shell.workspace import Workspace

Then = Callable[["Workspace"], object]
_TWO_VERSIONS = "two-versions"  # the topic of that alert


class Projects(QObject):
    def __init__(self, window: QWidget, status: StatusBar, show: Callable[[Project], Workspace]) -> None:
        super().__init__(window)
        self.workspace: Workspace | None = None  # of the open project
        self._window, self._status, self._show = window, status, show
        self.runner = status.follow(Runner(self))
        self._given_up: Contents | None = None  # unsaved, and to be lost by the user's choice

    def open_any(self, path: Path) -> None:
        if path.suffix.lower() == SUFFIX:
            self.open(path)
        else:
            self.import_from(path)

    def choose(self) -> None:
        dialogs.choose_file(self._window, tr("Open a project"), self._kinds(), self.open_any)

    def open(self, path: Path, then: Then | None = None) -> None:
        workspace = self.workspace
        if workspace and workspace.session.project.path.resolve() == path.resolve():
            return

        def work(progress: Progress) -> Project:
            from core.project.project import Project

            return Project(path, progress)

        self._start(work, then, source=path)

    def new(self) -> None:
        def named(name: str) -> None:
            self.create(name, lambda progress: None, lambda workspace: workspace.go_to("design"))

        NewProjectDialog(self._window, named).open()

    def open_example(self, name: str = "marine-park") -> None:
        def work(progress: Progress) -> Project:
            from core.examples import set_up_example
            from core.project.project import Project

            # The last copy serves again unless it was changed; a changed one is the user's work, and stays.
            fresh = set_up_example(name)
            for path in sorted(folders.examples().glob(f"{name}*{SUFFIX}")):
                try:
                    project = Project(path)
                except InputError:
                    continue
                if project.contents.is_set_up_like(fresh):
                    return project
                project.close()
            return Project.create(folders.unused_path(folders.examples(), name, SUFFIX), fresh, progress)

        self._start(work, lambda workspace: workspace.run_analysis(min(workspace.session.contents.analyses)))

    def create(
        self,
        name: str,
        contents: Callable[[Progress], Contents | None],
        then: Then | None = None,
        path: Path | None = None,
    ) -> None:
        """Makes a project; without a path, in the user's documents, so that there is never unsaved work."""

        def work(progress: Progress) -> Project:
            from core.project.project import Project

            return Project.create(
                path or folders.unused_path(folders.projects(), name, SUFFIX), contents(progress), progress
            )

        def elsewhere() -> None:
            again = partial(self.create, name, contents, then)
            dialogs.choose_new_file(self._window, tr("Save the project as"), name, self._kinds(), again)

        self._start(work, then, elsewhere=elsewhere)

    def open_copy(self, source: Path, name: str) -> None:
        def contents(progress: Progress) -> Contents:
            from core.project.file import read_project

            return read_project(source, progress)

        self.create(name, contents)

    def offer_merge(self, why: Message, other: Path) -> None:
        """Offers to merge the open project with the other version that its old path now holds."""
        assert self.workspace
        own = self.workspace.session.project
        text = tr(
            "{why} Both versions are safe, and your typing goes on in {path}. Merging opens the other version and adds "
            "your changes to it; your analyses stay in your own file.",
            why=why,
            path=str(own.path),
        )

        def opened(workspace: Workspace) -> None:
            self._merge_own_version(own.path)

        merge = (tr("Merge the two"), partial(self.open, other, opened))
        self._status.alerts.say(_TWO_VERSIONS, text, merge, dismiss=tr("Go on with my copy"))

    def may_leave(self, again: Callable[[], object]) -> bool:
        """Whether the open project can be closed with nothing lost. If not, asks, and calls `again` once it can."""
        if not (self.workspace and (session := self.workspace.session).project.is_in_memory_alone):
            return True
        if self._given_up is session.contents:
            return True

        def give_up() -> None:
            self._given_up = session.contents
            again()

        choices = (tr("Save a copy…"), partial(session.save_as, again)), (tr("Lose them"), give_up)
        dialogs.ask(self._window, tr("The latest changes are not saved anywhere yet."), *choices)
        return False

    def _offer_own_version(self, text: Text, kept: Path) -> None:
        merge = tr("Merge the two"), partial(self._merge_own_version, kept)
        self._status.alerts.say(
            _TWO_VERSIONS, text, merge, (tr("Open this computer's version"), partial(self.open, kept))
        )

    def _merge_own_version(self, kept: Path) -> None:
        """The offer stays up until the merge is made."""
        from reefpva_gui.shell.merging import ProjectMerge

        if self.workspace:
            titles = tr("The version in the folder"), tr("This computer's version")
            ProjectMerge(self.workspace, kept, titles).start(partial(self._status.alerts.clear, _TWO_VERSIONS))

    def restore(self) -> None:
        from reefpva_gui.shell.restore_dialog import RestoreDialog

        RestoreDialog(self._window, self.open_copy).open()

    def import_file(self, then: Callable[[], object] | None = None) -> None:
        kinds = {tr("Tables and projects"): f"{TABLE_ENDINGS} {SUFFIX[1:]}"}
        dialogs.choose_file(self._window, tr("Import a file"), kinds, lambda path: self.import_from(path, then))

    def import_from(self, source: Path | str, then: Callable[[], object] | None = None) -> None:
        """Imports a file or the clipboard's text, or merges a project. `then` follows if it went into the open one."""
        from reefpva_gui.shell.importing import Import
        from reefpva_gui.shell.merging import ProjectMerge

        if not (isinstance(source, Path) and source.suffix.lower() == SUFFIX):
            Import(self._window, self._status, self.workspace, self.create).start(source, then)
        elif self.workspace:
            ProjectMerge(self.workspace, source, (tr("This project"), source.name)).start(then)
        else:
            self.open(source)

    def _start(
        self,
        work: Callable[[Progress], Project],
        then: Then | None = None,
        source: Path | None = None,
        elsewhere: Callable[[], None] | None = None,
    ) -> None:
        if self.runner.busy or not self.may_leave(partial(self._start, work, then, source, elsewhere)):
            return

        def with_backup(progress: Progress) -> tuple[Project, Text | None, Path | None]:
            from core.merging.kept import unmerged_version

            project = work(progress)
            return project, project.back_up(), unmerged_version(project)

        def opened(outcome: tuple[Project, Text | None, Path | None]) -> None:
            project, no_backup, unmerged = outcome
            workspace = self._show(project)
            if no_backup:
                self._status.note(no_backup)
            if unmerged:
                lacking = tr(
                    "Changes made on this computer are not in this project yet. They are in {path}.", path=str(unmerged)
                )
                self._offer_own_version(lacking, unmerged)
            for notice in project.notices():
                if project.recovered and notice.code == "version-recovered":
                    self._offer_own_version(notice.message, project.recovered)
                else:
                    self._status.alerts.say(notice.code, notice.message)
            if then:
                then(workspace)

        def refused(error: InputError) -> None:
            choices: list[dialogs.Choice] = []
            if error.code == "damaged-project":
                choices.append((tr("Restore a backup…"), self.restore))
            elif error.code == "read-only-project" and source:
                choices.append((tr("Work on a copy"), lambda: self.open_copy(source, source.stem)))
            elif elsewhere:
                choices.append((tr("Choose another place…"), elsewhere))
            dialogs.tell(self._window, error, *choices)

        self.runner.start(with_backup, Replies(opened, refused))

    @staticmethod
    def _kinds() -> dict[str, str]:
        return {tr("ReefPVA projects"): SUFFIX[1:]}
