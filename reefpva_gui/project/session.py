"""The open project, as the screens see it: they hand it changes, and it tells them when something has changed."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from core.assessment.inputs import Inputs
from core.base.messages import InputError, Message, Notice, Text, memory_explained, msg, tr
from core.base.progress import Progress, unwatched
from core.entry.cells import TypingConventions
from core.project.analyses import is_standing, standing, standing_key
from core.project.contents import Change, Contents, SavedAnalysis
from core.project.project import Project
from core.project.schema import SUFFIX
from core.runner import inputs_of
from core.species.facts import SpeciesFacts
from reefpva_gui.project.requests import Requests
from reefpva_gui.widgets import dialogs
from reefpva_gui.widgets.jobs import Replies, Runner
from reefpva_gui.widgets.status_bar import StatusBar

# A change of more rows is written off the window's thread.
QUICK_ROWS = 2000
WATCH_MS = 2000


class Session(QObject):
    changed = Signal()
    busy_changed = Signal(bool)
    moved = Signal()  # the project goes on in another file
    replaced = Signal(object, object)  # why it had to, and the path that now holds another version

    def __init__(self, project: Project, status: StatusBar, parent: QWidget) -> None:
        super().__init__(parent)
        self.project = project
        self.status = status
        self.conventions = TypingConventions()
        self.requests = Requests(self)
        self._parent = parent
        self._writer = status.follow(Runner(self))
        self._writer.busy_changed.connect(self.busy_changed)
        self._backup = Runner(self)
        self._unsaved: list[Callable[[], None]] = []  # writes that failed, and wait for the user's answer
        self._watch = QTimer(self, interval=WATCH_MS)
        self._watch.timeout.connect(self.look_at_file)
        self._watch.start()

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
        """Works a change out and applies it, both off the window's thread."""
        self._write(lambda progress: self.project.apply(make(), progress), True, then)

    def undo(self) -> None:
        if change := self.project.next_undo:
            done = tr("Undone: {step}", step=change.label)
            self._write(self.project.undo, change.rows > QUICK_ROWS, lambda: self.status.note(done))

    def redo(self) -> None:
        if change := self.project.next_redo:
            done = tr("Redone: {step}", step=change.label)
            self._write(self.project.redo, change.rows > QUICK_ROWS, lambda: self.status.note(done))

    def set_facts(self, species: str, label: Message, **values: Any) -> None:
        known = self.contents.properties.species
        facts = known | {species: known.get(species, SpeciesFacts()).with_values(**values)}
        self.apply(Change(label, properties={"species": facts}))

    def toggle_target(self, species: str) -> None:
        self.set_facts(species, msg("Star a species"), target=species not in self.contents.properties.targets)

    def keep_result(self, key: int, finished: SavedAnalysis) -> None:
        """Saves a result, unless its setup has since changed or gone. A standing analysis may have none saved yet."""

        def keep(progress: Progress) -> None:
            number, now = key, self.contents.analyses.get(key)
            if is_standing(finished) and not (now and now.kind == finished.kind):
                number = standing_key(self.contents, finished.kind) or self.project.unused_analysis_key()
                now = standing(self.contents, finished.kind)
            if now and (now.kind, now.settings) == (finished.kind, finished.settings):
                self.project.keep_result(number, finished.changed(name=now.name))

        self._write(keep, False, None)

    def save_as(self, then: Callable[[], object] | None = None) -> None:
        def moved() -> None:
            self.moved.emit()
            if then:
                then()

        def chosen(path: Path) -> None:
            self._write(partial(self.project.save_as, path), True, moved)

        kinds = {tr("ReefPVA projects"): SUFFIX[1:]}
        dialogs.choose_new_file(self._parent, tr("Save the project as"), self.project.path.stem, kinds, chosen)

    def export(
        self,
        runner: Runner,
        title: Text,
        name: str,
        write: Callable[[Contents, Path, Progress], Sequence[Notice] | None],
        other_kinds: dict[str, str] | None = None,
    ) -> None:
        """Asks for a workbook or CSV file, and writes it off the window's thread."""

        def chosen(path: Path) -> None:
            def done(notices: Sequence[Notice] | None) -> None:
                lines = [tr("Exported to {path}", path=str(path)), *(each.text for each in notices or ())]
                self.status.note(" · ".join(lines))

            replies = Replies(done, partial(dialogs.tell, self._parent))
            runner.start(partial(write, self.contents, path), replies)

        dialogs.choose_new_file(self._parent, title, name, dialogs.table_kinds() | (other_kinds or {}), chosen)

    def look_at_file(self) -> None:
        """Finds out at once, and not at the next edit, that the file has gone or been replaced."""
        if not (self.busy or self._backup.busy or self._unsaved) and self.project.file_has_changed:
            self._write(self.project.reconnect, True, None)

    def stop(self) -> None:
        self._watch.stop()
        self.changed.disconnect()

    def _write(self, work: Callable[[Progress], None], slow: bool, then: Callable[[], object] | None) -> None:
        again = partial(self._write, work, slow, then)
        if self.busy:
            QTimer.singleShot(50, self, again)
            return

        def done(nothing: None = None) -> None:
            if self.project.is_connected:
                self.status.just_saved()
            self.changed.emit()
            if then:
                then()
            if self.project.backup_is_due:
                self._backup.start(lambda progress: self.project.back_up(), Replies(self._backed_up, refused))

        def refused(error: InputError) -> None:
            if error.code == "project-replaced":
                self._keep_both(error, again)
            elif error.code == "not-saved":
                self._offer_to_save(error, again)
            else:
                dialogs.tell(self._parent, error)

        if slow or not self.project.is_connected:
            self._writer.start(work, Replies(done, refused))
            return
        try:
            with memory_explained():
                work(unwatched)
        except InputError as error:
            refused(error)
        else:
            done()

    def _keep_both(self, error: InputError, again: Callable[[], None]) -> None:
        """Leaves the path to the other version, and goes on in a new file."""
        other = self.project.path

        def moved(nothing: None) -> None:
            self.moved.emit()
            again()
            self.replaced.emit(error.message, other)

        self._writer.start(
            lambda progress: self.project.save_as(),
            Replies(moved, lambda failure: self._offer_to_save(failure, again)),
        )

    def _offer_to_save(self, error: InputError, again: Callable[[], None]) -> None:
        self.status.not_saved()
        self._unsaved.append(again)
        if len(self._unsaved) > 1:
            return
        waiting = self._unsaved

        def retry() -> None:
            for write in waiting:
                write()

        def answered() -> None:
            self._unsaved = []

        choices = (tr("Try again"), retry), (tr("Save a copy…"), lambda: self.save_as(retry))
        dialogs.tell(self._parent, error, *choices).finished.connect(answered)

    def _backed_up(self, failure: object) -> None:
        if failure:
            self.status.note(str(failure))
