"""Finds which of the project's results are out of date, and runs those again one after another."""

from collections import Counter

from PySide6.QtCore import QObject, QTimer, Signal

from core import runner
from core.base.messages import InputError, Message
from core.base.progress import Progress
from core.project.contents import SavedAnalysis
from reefpva_gui.project.session import Session
from reefpva_gui.widgets.jobs import Replies, Runner

QUIET_MS = 400  # so that it does not look after every cell that is typed
MOST_RUNS = 3  # of one analysis, whose data may keep changing


class Updater(QObject):
    changed = Signal()
    ended = Signal(object)  # why any could not be run, by their numbers

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self.out_of_date: list[int] = []
        self.running: int | None = None  # the analysis that is being run
        self.is_updating = False
        self._refused: dict[int, Message] = {}
        self._runs: Counter[int] = Counter()
        self._looker = Runner(self)
        self._runner = session.status.follow(Runner(self))
        self._quiet = QTimer(self, singleShot=True, interval=QUIET_MS)
        self._quiet.timeout.connect(self._look)
        session.changed.connect(self._quiet.start)
        self._quiet.start()

    @property
    def settled(self) -> bool:
        return not (self._quiet.isActive() or self._looker.busy or self.is_updating)

    def start(self) -> None:
        if not self.is_updating:
            self.is_updating, self._refused, self._runs = True, {}, Counter()
            self._look()
            self.changed.emit()

    def stop(self) -> None:
        """Stops at once. The results that have been finished are kept."""
        self._runner.drop()
        self.is_updating, self.running = False, None
        self.changed.emit()

    def shut(self) -> None:
        self._quiet.stop()
        self.is_updating = False

    def _look(self) -> None:
        self._quiet.stop()
        contents = self._session.contents
        self._looker.start(lambda progress: runner.out_of_date(contents, progress), Replies(self._found, self._failed))

    def _failed(self, error: InputError) -> None:
        self._session.status.note(error.message)
        self.stop()

    def _found(self, keys: list[int]) -> None:
        self.out_of_date = [key for key in keys if key in self._session.contents.analyses]
        if self.is_updating and self.running is None:
            # Looking again after each run finds those that build on it, and those that were edited meanwhile.
            if due := [key for key in self.out_of_date if key not in self._refused and self._runs[key] < MOST_RUNS]:
                self._run(due[0])
            else:
                self.is_updating = False
                self.ended.emit({key: why for key, why in self._refused.items() if key in self.out_of_date})
        self.changed.emit()

    def _run(self, key: int) -> None:
        contents, self.running = self._session.contents, key
        self._runs[key] += 1

        def work(progress: Progress) -> tuple[SavedAnalysis, Message | None]:
            updated, refused = runner.brought_up_to_date(contents, [key], progress)
            return updated.analyses[key], refused.get(key)

        def done(saved: SavedAnalysis, why_not: Message | None) -> None:
            if why_not:
                self._refused[key] = why_not
            else:
                self._session.keep_result(key, saved)
            self.running = None
            # A result that has to wait for another write is looked for once it is saved.
            if why_not or self._session.contents.analyses.get(key) != contents.analyses[key]:
                self._look()

        self._runner.start(work, Replies(lambda outcome: done(*outcome), self._failed, stopped=self.stop))
