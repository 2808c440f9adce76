"""Leads through a setup. Any page can be gone to, and Run works from any of them."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit, QListWidget, QStackedWidget, QWidget

from core import runner
from core.analyses.analysis import load
from core.analyses.registry import KINDS
from core.base.document import NextStep
from core.base.messages import InputError, tr
from core.base.progress import Progress
from core.project import analyses
from core.project.contents import Contents, SavedAnalysis
from reefpva_gui.setup.draft import Draft
from reefpva_gui.setup.step import WizardStep, setup_of
from reefpva_gui.widgets import dialogs, jobs
from reefpva_gui.widgets.parts import Banner, button, column, label, row


class Wizard(dialogs.Dialog):
    def __init__(
        self,
        parent: QWidget,
        kind: str,
        contents: Contents,
        key: int | None,
        step: NextStep | None,
        save: Callable[[SavedAnalysis, dict[str, Any]], None],
        first_page: int = 0,
    ) -> None:
        super().__init__(parent, tr("Set up: {analysis}", analysis=KINDS[kind].title))
        setup = setup_of(kind)
        self._kind, self._setup, self._save = kind, setup, save
        self._first_page = first_page
        self._saved = contents.analyses.get(key or 0)
        self.draft = Draft(self, load(kind).settings, contents, {}, kind)
        self.steps: list[WizardStep] = []
        self.runner = jobs.Runner(self)
        self._preview_is_due = False

        self.contents_list = QListWidget()
        self.contents_list.setProperty("role", "navigation")
        self.contents_list.setAccessibleName(tr("Steps"))
        self.contents_list.setWordWrap(True)
        self.contents_list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.contents_list.setFixedWidth(self.fontMetrics().horizontalAdvance("0") * 25)
        self.contents_list.addItems([f"{number}  {step.title}" for number, step in enumerate(setup.steps, 1)])
        self._heading, self._purpose = label(tr("Looking through the data…"), "title"), label(role="faint")
        self._stack = QStackedWidget()
        self.problem = Banner()
        self.name = QLineEdit(self._saved.name if self._saved else "", placeholderText=tr("Name (optional)"))
        self.name.setAccessibleName(tr("Name of this analysis"))
        self.name.setMaximumWidth(24 * self.fontMetrics().height())
        self.name.setCursorPosition(0)
        self.back, self.next = button(tr("Back"), lambda: self._move(-1)), button(tr("Next"), lambda: self._move(1))
        self.run = button(tr("Run"), self._finish, primary=True)
        for each in (self.back, self.next, self.run):
            each.setEnabled(False)
        body = column(self._heading, self._purpose, (self._stack, 1), self.problem)
        buttons = row((self.name, 10), None, button(tr("Cancel"), self.reject), self.back, self.next, self.run)
        column((row(self.contents_list, (body, 1)), 1), buttons, on=self, margin=12).setSpacing(10)
        # Only now: shown before it has a parent, each would flash up as a window of its own.
        for part in (self.contents_list, self.back, self.next):
            part.setVisible(len(setup.steps) > 1)
        self.fit_screen(1220, 660)

        def starting_values(progress: Progress) -> tuple[Any, dict[str, Any]]:
            offers = setup.offers(contents)
            if self._saved:
                return offers, {**dict(analyses.settings_of(self._saved)), **(step.values if step else {})}
            given = {**setup.suggest(offers), **(step.values if step else {})}
            return offers, runner.with_defaults(kind, runner.inputs_of(contents), given).values

        self.runner.start(
            starting_values,
            jobs.Replies(lambda found: self._begin(found[0], found[1], bool(step and step.at_once)), self._give_up),
        )

    @property
    def step(self) -> WizardStep:
        return self.steps[self._stack.currentIndex()]

    def done(self, result: int) -> None:
        jobs.stop_all(self)
        super().done(result)

    def _begin(self, offers: Any, values: dict[str, Any], at_once: bool) -> None:
        self.draft.offers = offers
        self.draft.set(**values)
        self.steps = [step(self.draft) for step in self._setup.steps]
        for step in self.steps:
            self._stack.addWidget(step)
        self.draft.changed.connect(self._preview)
        self.contents_list.setCurrentRow(self._first_page)
        self.contents_list.currentRowChanged.connect(self._show_step)
        self._show_step(self._first_page)
        if self.step.focusProxy():
            self.step.setFocus()
        self.run.setEnabled(True)
        if at_once:
            self._finish()

    def _give_up(self, error: InputError) -> None:
        dialogs.tell(self.parentWidget(), error)
        self.reject()

    def _move(self, by: int) -> None:
        self.contents_list.setCurrentRow(self._stack.currentIndex() + by)

    def _show_step(self, position: int) -> None:
        self._stack.setCurrentIndex(position)
        self._heading.setText(str(self.step.title))
        self._purpose.setText(str(self.step.purpose))
        self.back.setEnabled(position > 0)
        self.next.setEnabled(position < len(self.steps) - 1)
        (self.next if self.next.isEnabled() else self.run).setDefault(True)
        self.runner.drop()
        self._preview()

    def _preview(self) -> None:
        # One at a time, then the latest: dragging must not start a thread for every pixel.
        self._preview_is_due = self.runner.busy
        if self._preview_is_due or (settings := self._settings(self._show_problem)) is None:
            return
        step, inputs, check = self.step, self.draft.inputs, self._setup.check
        preview = step.preview

        def work(progress: Progress) -> tuple[Any, InputError | None]:
            shown = preview(settings, inputs)
            try:
                check(settings, inputs)
            except InputError as error:
                return shown, error
            return shown, None

        def show(shown: Any, problem: InputError | None) -> None:
            step.show_preview(shown)
            # A later page's problem waits for that page.
            self._show_problem(None if problem and self._owner(problem) > self._stack.currentIndex() else problem)
            if self._preview_is_due:
                self._preview()

        def refused(error: InputError) -> None:
            step.show_preview([])
            self._show_problem(error)
            if self._preview_is_due:
                self._preview()

        self.runner.start(work, jobs.Replies(lambda outcome: show(*outcome), refused))

    def _settings(self, refused: Callable[[InputError], None]) -> Any:
        try:
            return self.draft.settings()
        except InputError as error:
            refused(error)
            return None

    def _owner(self, error: InputError) -> int:
        owners = [position for position, step in enumerate(self.steps) if step.form.has(error.setting)]
        here = self._stack.currentIndex()
        return here if here in owners or not owners else owners[0]

    def _show_problem(self, error: InputError | None) -> None:
        for step in self.steps:
            step.form.show_problem(error)
        self.problem.say(self.step.form.unplaced(error))

    def _finish(self) -> None:
        def go_to_problem(error: InputError) -> None:
            self.contents_list.setCurrentRow(self._owner(error))
            self._show_problem(error)

        if (settings := self._settings(go_to_problem)) is None:
            return
        inputs, setup = self.draft.inputs, self._setup

        def finished(checked: object) -> None:
            name = self.name.text().strip()
            saved = self._saved or analyses.set_up(self._kind, name, settings)
            saved = analyses.with_settings(saved.changed(name=name), settings)
            saved = saved.changed(name=saved.name or analyses.usual_name(self._kind, settings))
            climate = self.draft.climate
            self.accept()
            self._save(saved, {} if climate == self.draft.contents.properties.climate else {"climate": climate})

        self.runner.start(lambda progress: setup.check(settings, inputs), jobs.Replies(finished, go_to_problem))
