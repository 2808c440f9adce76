"""The open project, as the screens see it: they hand it changes, and it tells them when something has changed."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from core.assessment.inputs import Inputs
from core.base.messages import InputError, Message, Notice, Text, memory_explained, msg, sentences, tr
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
from reefpva_gui.widgets.alerts import alert
from reefpva_gui.widgets.jobs import Replies, Runner
from reefpva_gui.widgets.status_bar import StatusBar

# A change of more rows is written off the window's thread.
QUICK_ROWS = 2000
WATCH_MS = 2000
NOT_SAVED = "not-saved"  # the code of that error, and the topic of its alert
Then = Callable[[], object] | None


class Session(QObject):
    changed = Signal()
    busy_changed = Signal(bool)
    moved = Signal()  # the project goes on in another file
    replaced = Signal(object, object)  # why it had to, and the path that now holds another version

    def __init__(self, project: Project, status: StatusBar, parent: QWidget) -> None:
        super().__init__(parent)
        self.project = project
        project.keeps_unsaved = True
        self.status = status
        self.conventions = TypingConventions()
        self.requests = Requests(self)
        self._parent = parent
        self._writer = status.follow(Runner(self))
        self._writer.busy_changed.connect(self.busy_changed)
        self._backup = Runner(self)
        self._is_closing = False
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

    def apply(self, change: Change, then: Then = None, otherwise: Then = None) -> None:
        """`then` follows once the project holds the change, saved or waiting to be; `otherwise`, if it does not."""
        self._write(lambda progress: self.project.apply(change, progress), change.rows > QUICK_ROWS, then, otherwise)

    def apply_slowly(self, make: Callable[[], Change], then: Then = None) -> None:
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

    def save_as(self, then: Then = None) -> None:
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

            replies = Replies(done, partial(alert, self._parent))
            runner.start(partial(write, self.contents, path), replies)

        dialogs.choose_new_file(self._parent, title, name, dialogs.table_kinds() | (other_kinds or {}), chosen)

    def look_at_file(self) -> None:
        """Finds out at once, and not at the next edit, that the file has gone or been replaced."""
        if not (self.busy or self._backup.busy) and self.project.file_has_changed:
            self._write(self.project.reconnect, True, None)

    def begin_closing(self) -> None:
        """Waits for the write under way. Later ones are made at once, since no job's reply will come."""
        self._watch.stop()
        self._writer.finish()
        self._is_closing = True

    def stop(self) -> None:
        self.changed.disconnect()

    def _write(self, work: Callable[[Progress], None], slow: bool, then: Then, otherwise: Then = None) -> None:
        if self.busy:
            QTimer.singleShot(50, self, partial(self._write, work, slow, then, otherwise))
            return
        before = self.contents

        def done(nothing: None = None) -> None:
            if self.project.is_saved:
                self.status.just_saved()
                self.status.alerts.clear(NOT_SAVED)
            self.changed.emit()
            if then:
                then()
            if self.project.backup_is_due:
                self._backup.start(lambda progress: self.project.back_up(), Replies(self._backed_up, refused))

        def refused(error: InputError) -> None:
            if self.contents is not before:  # it is kept, and waits for the file
                done()
            elif otherwise:
                otherwise()
            if error.code == "project-replaced":
                self._keep_both(error)
            elif error.code == NOT_SAVED and not self.project.is_saved:
                self._offer_to_save(error)
            else:
                alert(self._parent, error)

        if (slow or not self.project.is_saved) and not self._is_closing:
            self._writer.start(work, Replies(done, refused, stopped=otherwise))
            return
        try:
            with memory_explained():
                work(unwatched)
        except InputError as error:
            refused(error)
        else:
            done()

    def _keep_both(self, error: InputError) -> None:
        """Leaves the path to the other version, and goes on in a new file."""
        other = self.project.path

        def moved(nothing: None) -> None:
            self.status.just_saved()
            self.status.alerts.clear(NOT_SAVED)
            self.moved.emit()
            self.changed.emit()
            self.replaced.emit(error.message, other)

        self.status.not_saved()
        if not self._is_closing:  # the live backup then holds this version, and the next opening says so
            self._writer.start(lambda progress: self.project.save_as(), Replies(moved, self._offer_to_save))

    def _offer_to_save(self, error: InputError) -> None:
        self.status.not_saved()
        waiting = msg("You can go on typing: it is kept, and is saved once that is possible.")
        retry = partial(self._write, self.project.reconnect, True, None)
        choices = (tr("Try again"), retry), (tr("Save a copy…"), self.save_as)
        self.status.alerts.say(NOT_SAVED, sentences(error.message, waiting), *choices, dismiss="")

    def _backed_up(self, failure: object) -> None:
        if failure:
            self.status.note(str(failure))
