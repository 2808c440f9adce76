"""The one way that work leaves the window's thread."""

import gc
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QObject, Qt, QThread, QTimer, Signal

from core.base.messages import InputError, memory_explained
from core.base.progress import Cancelled, Progress, Step

REPORT_SECONDS = 0.1

Work = Callable[[Progress], Any]


@dataclass(frozen=True)
class Replies:
    """What to call, on the window's thread, as a job goes on and ends."""

    done: Callable[[Any], object]
    refused: Callable[[InputError], object]
    partial: Callable[[Any], object] | None = None
    stopped: Callable[[], object] | None = None  # by Cancel or by a fault


class _Job(QThread):
    stepped = Signal(object, object, object)
    ended = Signal(object)

    def __init__(self, work: Work, replies: Replies) -> None:
        super().__init__()
        self.replies = replies
        self.cancelled = False
        self.report_is_waiting = False
        self.value: Any = None
        self.error: BaseException | None = None
        self._work = work
        self._next_report = 0.0

    def run(self) -> None:
        try:
            with memory_explained():
                self.value = self._work(self._progress)
        except Cancelled:
            self.error = Cancelled()  # without its traceback, which holds on to the whole job's data
        except BaseException as error:
            self.error = error
        del self._work
        self.ended.emit(self)

    def _progress(self, step: Step) -> None:
        if self.cancelled:
            raise Cancelled
        # Never a second report before the first is drawn: on a slow laptop they would pile up.
        if time.monotonic() >= self._next_report and not self.report_is_waiting:
            partial = step.partial() if step.partial and self.replies.partial else None
            self.report_is_waiting = True
            self.stepped.emit(self, step, partial)
            self._next_report = time.monotonic() + REPORT_SECONDS


_alive: set[_Job] = set()


class Runner(QObject):
    """Runs one job at a time. Starting another stops the first and drops its replies."""

    progressed = Signal(object)
    busy_changed = Signal(bool)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._job: _Job | None = None

    @property
    def busy(self) -> bool:
        return self._job is not None

    def start(self, work: Work, replies: Replies) -> None:
        if self._job:
            self._job.cancelled = True
        _forget_finished()
        self._job = job = _Job(work, replies)
        _alive.add(job)
        job.stepped.connect(self._stepped, Qt.ConnectionType.QueuedConnection)
        job.ended.connect(self._ended, Qt.ConnectionType.QueuedConnection)
        job.start()
        self.busy_changed.emit(True)

    def cancel(self) -> None:
        """Asks the job to stop. One that has passed its last chance to still reports that it is done."""
        if self._job:
            self._job.cancelled = True

    def finish(self) -> None:
        """Waits for the job, and gives its reply now."""
        while job := self._job:
            self._ended(job)

    def drop(self) -> None:
        """Stops the job and wants no reply."""
        if self._job:
            self._job.cancelled = True
            self._job = None
            self.busy_changed.emit(False)

    def _stepped(self, job: _Job, step: Step, partial: Any) -> None:
        if job is self._job and not job.cancelled:
            self.progressed.emit(step)
            if partial is not None and job.replies.partial:
                job.replies.partial(partial)
        job.report_is_waiting = False

    def _ended(self, job: _Job) -> None:
        job.wait()
        _alive.discard(job)
        if job is not self._job:
            return
        self._job = None
        self.busy_changed.emit(False)
        if job.error is None:
            job.replies.done(job.value)
        elif isinstance(job.error, InputError):
            job.replies.refused(job.error)
        else:
            if job.replies.stopped:
                job.replies.stopped()
            if not isinstance(job.error, Cancelled):
                raise job.error


def stop_all(owner: QObject) -> None:
    """Drops every job under `owner`, and waits for the threads that are stopping."""
    for runner in owner.findChildren(Runner):
        runner.drop()
    for job in list(_alive):
        if job.cancelled:
            job.wait()
    _forget_finished()


def is_idle(owner: QObject) -> bool:
    return not any(runner.busy for runner in owner.findChildren(Runner))


def collect_garbage_here(parent: QObject) -> None:
    """Collects garbage on this thread alone: Python would on any, and a widget freed by a worker crashes Qt."""

    def collect() -> None:
        due = [count > limit for count, limit in zip(gc.get_count(), gc.get_threshold(), strict=True)]
        if due[0]:
            gc.collect(2 if due[2] else 1 if due[1] else 0)

    gc.disable()
    timer = QTimer(parent, interval=500)
    timer.timeout.connect(collect)
    timer.start()


def _forget_finished() -> None:
    _alive.difference_update([job for job in _alive if job.isFinished()])
