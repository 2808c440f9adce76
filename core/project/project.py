"""An open project. Every change is on disk before it shows, unless the user is told otherwise, and can be undone."""

import contextlib
import threading
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Self

from core.base.messages import InputError, Message, Notice, msg
from core.base.progress import Progress, unwatched
from core.project import backups, database, rows
from core.project.contents import TABLES, Change, Contents, SavedAnalysis
from core.project.file import ProjectFile, kept_path, read_project, write_project
from core.project.history import Recorded, recorded, undo_for_user

BACKUP_SECONDS = 15 * 60


class Project:
    def __init__(self, path: Path, progress: Progress = unwatched) -> None:
        # The window sets this, so that typing can go on while the file is away. A command fails instead.
        self.keeps_unsaved = False
        self._unsaved: tuple[Contents, Recorded] | None = None  # what the file holds, and all that has been done since
        self._file = ProjectFile(path)
        self.contents = self._file.open(progress)
        # Where the last session's version was put, if it ended badly and the file is not as it left it.
        self.recovered = _recover(path, self.contents)
        self._live = backups.LiveBackup(path)
        self._lock = threading.Lock()
        self._undo: list[Change] = []
        self._redo: list[Change] = []
        self._backed_up_at = time.monotonic()

    @classmethod
    def create(cls, path: Path, contents: Contents | None = None, progress: Progress = unwatched) -> Self:
        write_project(path, contents or Contents(), progress)
        return cls(path)

    @property
    def path(self) -> Path:
        return self._file.path

    def apply(self, change: Change, progress: Progress = unwatched) -> None:
        def remember(undo: Change) -> None:
            self._undo.append(undo)
            self._redo.clear()

        if change:
            self._commit(change, progress, remember)

    def undo(self, progress: Progress = unwatched) -> None:
        self._commit(self._undo[-1], progress, partial(_move, self._undo, self._redo))

    def redo(self, progress: Progress = unwatched) -> None:
        self._commit(self._redo[-1], progress, partial(_move, self._redo, self._undo))

    @property
    def next_undo(self) -> Change | None:
        return self._undo[-1] if self._undo else None

    @property
    def next_redo(self) -> Change | None:
        return self._redo[-1] if self._redo else None

    def unused_analysis_key(self) -> int:
        """A number that no analysis has, nor would have after an undo or a redo."""
        changes = (*self._undo, *self._redo)
        return max((*self.contents.analyses, *(key for each in changes for key in each.analyses)), default=0) + 1

    def keep_result(self, key: int, finished: SavedAnalysis) -> None:
        """Saves a result with no step of undo, since it is not something that the user did."""
        self._commit(Change(msg("Run"), analyses={key: finished}), unwatched, lambda undo: None)

    @property
    def is_saved(self) -> bool:
        """Whether the file is as it was last written, and holds every change."""
        return self._file.is_connected and self._unsaved is None

    @property
    def has_unsaved(self) -> bool:
        return self._unsaved is not None

    @property
    def is_in_memory_alone(self) -> bool:
        """Whether some changes are neither in the file nor in the live backup."""
        return self.has_unsaved and not self._live.is_current

    @property
    def file_has_changed(self) -> bool:
        """Whether the file has gone, come back or been altered since it was last looked at."""
        return self._file.has_changed

    def reconnect(self, progress: Progress = unwatched) -> None:
        """Checks that the path still holds this project, and saves what is waiting.

        Raises "not-saved" or "project-replaced" otherwise.
        """
        with self._lock:
            if self._unsaved:
                self._file.write(self._unsaved[1], self._unsaved[0], progress)
                self._unsaved = None
            else:
                self._file.reconnect(self.contents, progress)

    def save_as(self, path: Path | None = None, progress: Progress = unwatched) -> None:
        """Moves the work to a new file, by default among the user's documents."""
        with self._lock:
            new = ProjectFile(path or kept_path(self.path))
            write_project(new.path, self.contents, progress)
            new.open(unwatched)
            if path is None:
                backups.note_kept_version(self.path, new.path)
            self._file.close()
            self._live.close(keep=False)
            self._file, self._live = new, backups.LiveBackup(new.path)
            self._unsaved = None
            self._copy_whole()

    @property
    def backup_is_due(self) -> bool:
        return time.monotonic() - self._backed_up_at > BACKUP_SECONDS

    def back_up(self) -> Message | None:
        """Adds the present state to the backups. Returns why that failed, if it did: work goes on without."""
        self._backed_up_at = time.monotonic()
        try:
            with self._lock, database.explained(self.path, saving=True):
                if any(len(self.contents.table(name)) for name in TABLES):
                    if not self._live.is_current:
                        self._start_live_backup()
                    self._live.add_to_backups()
                    self._verify()
        except InputError as error:
            return msg("No backup could be made: {why}", why=str(error.__cause__))
        return None

    def notices(self) -> list[Notice]:
        """What happened as the project was opened."""
        notices = []
        if self.recovered:
            message = msg(
                "{name} is not as this computer last saved it: it may have been replaced by a sync program, or ReefPVA "
                "may have stopped while saving. Nothing is lost. This computer's version has been kept as {path}.",
                name=self.path.name,
                path=str(self.recovered),
            )
            notices.append(Notice("version-recovered", message))
        if backup := self._file.before_migration:
            message = msg(
                "{name} was saved by an earlier ReefPVA, and has been brought up to date. Earlier versions cannot open "
                "it now, so update the other laptops. The project as it was is kept for good in {path}.",
                name=self.path.name,
                path=str(backup),
            )
            notices.append(Notice("project-migrated", message, "info"))
        return notices

    def close(self) -> None:
        with self._lock:
            if self._live.is_current:
                self._verify()
            # With the file gone or replaced, the live backup may be all that holds the last edits.
            self._live.close(keep=not self.is_saved)
            self._file.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *failure: object) -> None:
        self.close()

    def _commit(self, change: Change, progress: Progress, remember: Callable[[Change], object]) -> None:
        """Writes a change with any that are waiting, takes it, and hands its undo to `remember`."""
        with self._lock:
            made = recorded(self.contents, change)
            on_disk, whole = self.contents, made
            if self._unsaved:
                on_disk, waiting = self._unsaved
                whole = Recorded(made.after, waiting.change.then(made.change), made.undo.then(waiting.undo))
            refusal = None
            try:
                self._file.write(whole, on_disk, progress)
            except InputError as error:
                if not (self.keeps_unsaved and error.code in ("not-saved", "project-replaced")):
                    raise
                refusal = error
            self.contents = made.after
            self._unsaved = (on_disk, whole) if refusal else None
            remember(undo_for_user(change, made))
            again = partial(rows.write_change, change=made.change, after=self.contents, progress=unwatched)
            # Past a batch of rows, copying the file's pages is quicker than writing the rows again.
            if made.change.rows > rows.BATCH or not self._live.follow(again):
                self._copy_whole()
        if refusal:
            raise refusal

    def _verify(self) -> None:
        if not self.has_unsaved:
            self._file.verify(self.contents, self._live)

    def _start_live_backup(self) -> None:
        self._live.start(partial(self._file.copy, self.contents, not self.has_unsaved))

    def _copy_whole(self) -> None:
        # The change is in the project's own file, so a backup that fails must not stop the work.
        with contextlib.suppress(InputError):
            self._start_live_backup()


def _move(source: list[Change], target: list[Change], reverse: Change) -> None:
    """Takes the last step off one list, and puts its reverse on the other."""
    source.pop()
    target.append(reverse)


def _recover(path: Path, contents: Contents) -> Path | None:
    """Keeps, as a project of its own, any live backup left by an earlier session that differs from these contents."""
    kept = None
    for left in backups.live_backups_of(path):
        # One that is locked belongs to another window; one that is damaged is left for the user to see.
        with contextlib.suppress(InputError, OSError):
            if not (other := read_project(left)).equals(contents):
                write_project(place := kept_path(path), other)
                backups.note_kept_version(path, place)
                kept = place
            left.unlink()
    return kept
