"""The open project, as the screens see it: they hand it changes, and it tells them when something has changed."""

from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from core.analyses.analysis import Inputs
from core.entry.cells import Habits
from core.messages import InputError, tr
from core.progress import Progress, unwatched
from core.project.analyses import inputs_of
from core.project.contents import Change, Contents, SavedAnalysis
from core.project.project import Project
from reefpva_gui import dialogs
from reefpva_gui.jobs import Replies, Runner
from reefpva_gui.status_bar import StatusBar

# A change of more rows is written off the window's thread.
QUICK_ROWS = 2000


class Session(QObject):
    changed = Signal()
    busy_changed = Signal(bool)

    def __init__(self, project: Project, status: StatusBar, parent: QWidget) -> None:
        super().__init__(parent)
        self.project = project
        self.status = status
        self.habits = Habits()
        self._parent = parent
        self._writer = status.follow(Runner(self))
        self._writer.busy_changed.connect(self.busy_changed)
        self._backup = Runner(self)

    @property
    def contents(self) -> Contents:
        return self.project.contents

    @property
    def inputs(self) -> Inputs:
        return inputs_of(self.contents)

    @property
    def busy(self) -> bool:
        return self._writer.busy

    def apply(self, change: Change, then: Callable[[], object] | None = None) -> None:
        self._write(lambda progress: self.project.apply(change, progress), change.rows > QUICK_ROWS, then)

    def apply_slowly(self, make: Callable[[], Change], then: Callable[[], object] | None = None) -> None:
        """For a change that takes long even to work out."""
        self._write(lambda progress: self.project.apply(make(), progress), True, then)

    def undo(self) -> None:
        if change := self.project.next_undo:
            self._write(
                self.project.undo,
                change.rows > QUICK_ROWS,
                lambda: self.status.note(tr("Undone: {step}", step=change.label)),
            )

    def redo(self) -> None:
        if change := self.project.next_redo:
            self._write(
                self.project.redo,
                change.rows > QUICK_ROWS,
                lambda: self.status.note(tr("Redone: {step}", step=change.label)),
            )

    def keep_result(self, key: int, finished: SavedAnalysis) -> None:
        def keep(progress: Progress) -> None:
            now = self.contents.analyses.get(key)
            if now and now.settings == finished.settings:
                self.project.keep_result(key, finished.changed(name=now.name))

        self._write(keep, False, None)

    def _write(self, work: Callable[[Progress], None], slow: bool, then: Callable[[], object] | None) -> None:
        if self.busy:
            QTimer.singleShot(50, self, lambda: self._write(work, slow, then))
            return

        def done(nothing: None = None) -> None:
            self.status.just_saved()
            self.changed.emit()
            if then:
                then()
            if self.project.backup_is_due:
                self._backup.start(lambda progress: self.project.back_up(), Replies(self._backed_up, refused))

        def refused(error: InputError) -> None:
            again = [(tr("Try again"), lambda: self._write(work, slow, then))] if error.code == "not-saved" else []
            dialogs.tell(self._parent, error, *again)

        if slow:
            self._writer.start(work, Replies(done, refused))
            return
        try:
            work(unwatched)
        except InputError as error:
            refused(error)
        else:
            done()

    def _backed_up(self, failure: object) -> None:
        if failure:
            self.status.note(str(failure))
