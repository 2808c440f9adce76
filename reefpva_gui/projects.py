"""Opens, makes, copies and restores projects. Heavy modules are imported inside the jobs, off the window's thread."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject

from core import folders
from core.messages import InputError, Text, tr
from core.progress import Progress
from core.project.schema import SUFFIX
from reefpva_gui import dialogs
from reefpva_gui.jobs import Replies, Runner

if TYPE_CHECKING:
    from core.project.contents import Contents
    from core.project.project import Project
    from reefpva_gui.main_window import MainWindow
    from reefpva_gui.workspace import Workspace

Then = Callable[["Workspace"], object]
TABLE_ENDINGS = "csv tsv txt xlsx xlsm xls ods"


class Projects(QObject):
    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._window = window
        self.runner = window.status.follow(Runner(self))

    def open_any(self, path: Path) -> None:
        if path.suffix.lower() == SUFFIX:
            self.open(path)
        else:
            self.import_from(path)

    def choose(self) -> None:
        dialogs.choose_file(self._window, tr("Open a project"), self._kinds(), self.open_any)

    def open(self, path: Path) -> None:
        workspace = self._window.workspace
        if workspace and workspace.session.project.path.resolve() == path.resolve():
            return

        def work(progress: Progress) -> Project:
            from core.project.project import Project

            return Project(path, progress)

        self._start(work, source=path)

    def new(self) -> None:
        self.create(tr("Reef counts"), lambda progress: None, lambda workspace: workspace.go_to("transects"))

    def open_example(self, name: str = "leopard-grouper") -> None:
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
        """Without a path it goes into the user's documents, so that there is never unsaved work."""

        def work(progress: Progress) -> Project:
            from core.project.project import Project

            return Project.create(
                path or folders.unused_path(folders.projects(), name, SUFFIX), contents(progress), progress
            )

        def elsewhere() -> None:
            self._ask_where(name, lambda chosen: self.create(name, contents, then, chosen))

        self._start(work, then, elsewhere=elsewhere)

    def open_copy(self, source: Path, name: str) -> None:
        def contents(progress: Progress) -> Contents:
            from core.project.project import read_project

            return read_project(source, progress)

        self.create(name, contents)

    def save_as(self) -> None:
        if workspace := self._window.workspace:
            session = workspace.session
            name = session.project.path.stem
            self._ask_where(name, lambda path: self.create(name, lambda progress: session.contents, path=path))

    def restore(self) -> None:
        from reefpva_gui.restore_dialog import RestoreDialog

        RestoreDialog(self._window, self.open_copy).open()

    def import_file(self, then: Callable[[], object] | None = None) -> None:
        kinds = {tr("Tables and projects"): f"{TABLE_ENDINGS} {SUFFIX[1:]}"}
        dialogs.choose_file(self._window, tr("Import a file"), kinds, lambda path: self.import_from(path, then))

    def import_from(self, source: Path | str, then: Callable[[], object] | None = None) -> None:
        """A file, or text from the clipboard. `then` follows if it went into the open project."""
        from reefpva_gui.data.importing import Import

        Import(self._window, source, then)

    def _start(
        self,
        work: Callable[[Progress], Project],
        then: Then | None = None,
        source: Path | None = None,
        elsewhere: Callable[[], None] | None = None,
    ) -> None:
        if self.runner.busy:
            return

        def with_backup(progress: Progress) -> tuple[Project, Text | None]:
            import reefpva_gui.workspace  # noqa: F401

            project = work(progress)
            return project, project.back_up()

        def opened(outcome: tuple[Project, Text | None]) -> None:
            workspace = self._window.show_project(outcome[0])
            self._window.status.note(
                outcome[1] or tr("Every change is saved at once, in {path}", path=str(outcome[0].path))
            )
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

    def _ask_where(self, name: str, then: Callable[[Path], object]) -> None:
        dialogs.choose_new_file(self._window, tr("Save the project as"), name, self._kinds(), then)

    @staticmethod
    def _kinds() -> dict[str, str]:
        return {tr("ReefPVA projects"): SUFFIX[1:]}
