"""Runs the side panel's settings as they change, and saves those that it comes to rest on as one step of undo."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QApplication, QLineEdit, QPlainTextEdit

from core import runner
from core.analyses.analysis import load
from core.base.document import Document
from core.base.messages import InputError, msg
from core.base.progress import Progress, Step
from core.project import analyses, following
from core.project.contents import Change, Contents, SavedAnalysis
from reefpva_gui.project.session import Session
from reefpva_gui.setup.settings_panel import SettingsPanel
from reefpva_gui.widgets.jobs import Replies, Runner

PAUSE_MS, REST_MS = 350, 500


def run_and_present(saved: SavedAnalysis, contents: Contents, progress: Progress) -> tuple[SavedAnalysis, Document]:
    """The analysis with its new result, and how that is shown. Partial results are reported as documents."""
    analysis, inputs = load(saved.kind), runner.inputs_of(contents)

    def presenting(step: Step) -> None:
        so_far = step.partial
        progress(replace(step, partial=so_far and (lambda: analysis.present(so_far()))))

    result = runner.run(saved.kind, analyses.settings_of(saved), inputs, presenting)
    return analyses.finished(saved, result, inputs), runner.document_of(contents, saved.kind, result)


class Trial(QObject):
    """Settings that cannot be run are never saved, so the result on show is always that of the saved setup."""

    began = Signal()
    shown = Signal(object)  # a `Document`
    refused = Signal(object)  # an `InputError`, or None once it is put right
    stopped = Signal()

    def __init__(self, panel: SettingsPanel, session: Session, which: Callable[[], tuple[int, SavedAnalysis]]) -> None:
        super().__init__(panel)
        self._panel, self._session, self._which = panel, session, which
        self.problem: InputError | None = None
        self.runner = session.status.follow(Runner(self))
        self._wanted: SavedAnalysis | None = None  # the latest settings, while they have no result
        self._running: SavedAnalysis | None = None
        self._worked: SavedAnalysis | None = None  # the result on show, while it is not saved
        self._pause = QTimer(self, singleShot=True, interval=PAUSE_MS)
        self._pause.timeout.connect(self._run_latest)
        self._rest = QTimer(self, singleShot=True, interval=REST_MS)
        self._rest.timeout.connect(self.keep)
        self.runner.busy_changed.connect(panel.show_busy)
        panel.edited.connect(self._edited)

    @property
    def is_under_way(self) -> bool:
        return bool(self._wanted or self._worked or self._pause.isActive())

    def keep(self) -> None:
        """Saves the latest settings now. If their run has not ended, the old result is left out of date."""
        tried = self._wanted or self._worked
        self._halt()
        if tried:
            self._save(tried)

    def abandon(self) -> None:
        self._halt()
        self._refuse(None)

    def _halt(self) -> None:
        self._wanted = self._worked = None
        self._pause.stop()
        self._rest.stop()
        self.runner.drop()

    def _edited(self) -> None:
        self._rest.stop()
        try:
            self._wanted = analyses.with_settings(self._which()[1], self._panel.draft.settings())
        except InputError:
            self._wanted = None
        # Half a number is not run. A slider's runs follow one another, and a slow one gives way when it stops moving.
        if _is_typing() or self.runner.busy:
            self._pause.start()
        else:
            self._run_latest()

    def _run_latest(self) -> None:
        self._pause.stop()
        try:
            self._panel.draft.settings()
        except InputError as error:
            self._give_up(error)
            return
        if wanted := self._wanted:
            self._refuse(None)
            self.began.emit()
            self._running, contents = wanted, self._session.contents
            replies = Replies(lambda outcome: self._ran(*outcome), self._not_run, stopped=self.stopped.emit)
            self.runner.start(lambda progress: run_and_present(wanted, contents, progress), replies)

    def _ran(self, finished: SavedAnalysis, document: Document) -> None:
        self._worked = finished
        self.shown.emit(document)
        if self._wanted is self._running:
            self._wanted = None
            self._rest.start()
        elif not _is_typing():
            self._run_latest()

    def _not_run(self, error: InputError) -> None:
        if self._wanted is self._running:
            self._give_up(error)

    def _give_up(self, error: InputError) -> None:
        self._wanted = None
        self._panel.show_problem(error)
        self.keep()
        self._refuse(error)

    def _refuse(self, error: InputError | None) -> None:
        self.problem = error
        self._panel.show_problem(error)
        self.refused.emit(error)

    def _save(self, tried: SavedAnalysis) -> None:
        (key, saved), session = self._which(), self._session
        if tried.settings == saved.settings:
            if tried.result:
                session.keep_result(key, tried)
            return
        new, old = analyses.settings_of(tried), analyses.settings_of(saved)
        labels = [new.about(name).label for name, value in new if value != getattr(old, name)]
        step = msg("Change “{setting}”", setting=labels[0]) if len(labels) == 1 else msg("Change the settings")
        tried = tried.changed(name=analyses.with_settings(saved, new).name)
        self._panel.saved_as(tried.settings)
        session.apply(Change(step, analyses=following.setup_changes(session.contents, key, tried)))


def _is_typing() -> bool:
    return isinstance(QApplication.focusWidget(), QLineEdit | QPlainTextEdit)
