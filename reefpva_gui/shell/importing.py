"""One import, from a file or the clipboard to a project."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from core.base.messages import InputError, Notice, msg, msg_n, tr
from core.base.progress import Progress
from core.importing.reading import Reading
from core.project.adding_counts import CHOICES, Existing, SurveyMerge, match_survey
from core.project.contents import Change, Contents
from core.project.history import recorded
from core.project.sources import contents_of
from reefpva_gui.data.importing.samples import SampleImport
from reefpva_gui.data.importing.wizard import ImportWizard
from reefpva_gui.shell.project_tree import REEF
from reefpva_gui.shell.workspace import Workspace
from reefpva_gui.widgets import dialogs
from reefpva_gui.widgets.jobs import Replies, Runner
from reefpva_gui.widgets.status_bar import StatusBar

# Makes a project with this name and these contents, and hands on its workspace.
Create = Callable[[str, Callable[[Progress], Contents], Callable[[Workspace], object]], None]


class Import(QObject):
    def __init__(self, window: QWidget, status: StatusBar, workspace: Workspace | None, create: Create) -> None:
        super().__init__(workspace or window)
        self._window, self._workspace, self._create = window, workspace, create
        self._runner = status.follow(Runner(self))

    def start(self, source: Path | str, then: Callable[[], object] | None) -> None:
        self._then, workspace = then, self._workspace
        self._name = source.name if isinstance(source, Path) else tr("Pasted counts")
        if workspace:
            workspace.page.finish_typing()
        # Real counts are not put among an example's unless the user asks for that.
        into = None if workspace is None else not workspace.session.contents.properties.simulated
        wizard = ImportWizard(self._window, source, into, self._read)
        wizard.samples_wanted.connect(self._read_samples)
        wizard.open()

    def _read(self, reading: Reading, into_open_project: bool) -> None:
        contents, workspace = contents_of(reading), self._workspace
        if workspace and into_open_project:
            self._merge(workspace, reading.notices, contents)
        else:
            then = partial(self._show, len(reading.survey.transects), reading.notices)
            self._create(Path(self._name).stem, lambda progress: contents, then)

    def _read_samples(self, path: Path, into_open_project: bool) -> None:
        def create(change: Change) -> None:
            self._create(
                path.stem,
                lambda progress: recorded(Contents(), change).after,
                lambda workspace: workspace.go_to("samples"),
            )

        if (workspace := self._workspace) and into_open_project:
            workspace.go_to("samples").import_from(path)
        else:
            SampleImport(self._window, Contents(), path, create).open()

    def _merge(self, workspace: Workspace, notices: Sequence[Notice], incoming: Contents) -> None:
        session = workspace.session

        def match(progress: Progress) -> SurveyMerge:
            session.project.back_up()
            return match_survey(session.contents, incoming.survey, incoming.properties)

        def add(merge: SurveyMerge, existing: Existing | None) -> None:
            if merge.contents.survey is not session.contents.survey:
                self._merge(workspace, notices, incoming)  # something was typed meanwhile
                return
            before = len(session.contents.survey.transects)
            session.apply_slowly(
                lambda: merge.change(msg("Import {name}", name=self._name), existing),
                lambda: self._show(
                    len(session.contents.survey.transects) - before, [*notices, *merge.notices], workspace
                ),
            )

        def matched(merge: SurveyMerge) -> None:
            if merge.question:
                dialogs.ask(
                    self._window,
                    merge.question,
                    *((text, partial(add, merge, key)) for key, text in CHOICES.items()),
                )
            else:
                add(merge, None)

        self._runner.start(match, Replies(matched, self._refused))

    def _show(self, added: int, notices: Sequence[Notice], workspace: Workspace) -> None:
        done = msg_n("{name} added {n:,} transect.", "{name} added {n:,} transects.", added, name=self._name)
        workspace.go_to(REEF).announce([Notice("imported", done, "info"), *notices])
        if self._then and workspace is self.parent():
            self._then()

    def _refused(self, error: InputError) -> None:
        dialogs.tell(self._window, error)
