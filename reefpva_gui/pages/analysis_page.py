"""One analysis of the project: runs it, shows its result as it fills in, and says when that is out of date."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QApplication, QMenu, QPushButton

from core import runner
from core.analyses.registry import KINDS
from core.base.document import Document, NextStep
from core.base.messages import InputError, Message, Text, msg, tr
from core.base.progress import Progress
from core.cli.flags import command_lines
from core.project import analyses, following
from core.project.analyses import name_of
from core.project.contents import Change, Contents, SavedAnalysis
from reefpva_gui.pages.trial import Trial, run_and_present
from reefpva_gui.project.page import Page
from reefpva_gui.project.session import Session
from reefpva_gui.results.document_view import DocumentView
from reefpva_gui.setup.settings_panel import SettingsPanel
from reefpva_gui.widgets import dialogs, preferences
from reefpva_gui.widgets.jobs import Replies, Runner
from reefpva_gui.widgets.parts import Banner, action, button, column, row
from reefpva_gui.widgets.wrapping import ShortLabel

NOTHING = Document("", "")


class AnalysisPage(Page):
    def __init__(self, session: Session, key: int) -> None:
        super().__init__(session)
        self._key, requests = key, session.requests
        self.runner = self.session.status.follow(Runner(self))
        self._loader = Runner(self)
        self.title = ShortLabel("title")
        self.banner = Banner()
        self.view = DocumentView(self.saved.kind)
        self.view.notices.transects_wanted.connect(requests.show_transects)
        self.view.step_chosen.connect(requests.take_step)
        self.view.blocks.opened.connect(requests.take_step)
        self.view.blocks.star_clicked.connect(session.toggle_target)
        self.run_button = button(tr("Run"), self._run_pressed, primary=True)
        self.more = QPushButton(tr("More"))
        menu = QMenu(self.more)
        for text, on_trigger in self.own_actions():
            menu.addAction(action(menu, text, on_trigger))
        menu.addAction(action(menu, tr("Show the command that repeats it…"), self._show_command))
        self.more.setMenu(menu)
        self.panel = SettingsPanel(self.saved.kind)
        self.panel.wizard_wanted.connect(self._open_wizard)
        self.panel.step_wanted.connect(session.requests.take_step)
        self.settings_button = button(tr("Settings"), self._toggle_panel)
        self.settings_button.setCheckable(True)
        self.refusal = Banner(button(tr("Put it back"), self._put_back))
        self.header = row((self.title, 1), self.more, self.settings_button, self.run_button)
        result = column(self.refusal, self.banner, (self.view, 1))
        column(self.header, (row((result, 1), self.panel), 1), on=self, margin=10)
        # The first screen of a project needs no setup, so it starts without the panel.
        self.show_panel(not KINDS[self.saved.kind].standing and preferences.get("settings_panel", True))
        self._running: object = None  # what the last run started from
        self.trial = Trial(self.panel, session, lambda: (self.key, self.saved))
        self.trial.began.connect(self._trial_began)
        self.trial.shown.connect(self._show_tried)
        self.trial.refused.connect(self._trial_refused)
        self.trial.stopped.connect(self._stopped)
        self.view.blocks.picked.connect(lambda values: self.panel.draft.set(**values))

    @property
    def key(self) -> int:
        return self._key

    @property
    def saved(self) -> SavedAnalysis:
        return self.session.contents.analyses[self.key]

    @property
    def is_running_as_saved(self) -> bool:
        return self.runner.busy and self._running == (self.saved.settings, self.session.inputs.climate)

    @property
    def settled(self) -> bool:
        return not (self.runner.busy or self._loader.busy or self.trial.is_under_way)

    def own_actions(self) -> list[tuple[Text, Callable[[], object]]]:
        """The first entries of the More menu."""
        return [
            (tr("Rename…"), self._rename),
            (tr("Duplicate"), self._duplicate),
            (tr("Delete"), lambda: self._save(msg("Delete the analysis"), self.key, None)),
        ]

    def refresh(self) -> None:
        if self.key in self.session.contents.analyses:
            self._refresh()

    def _refresh(self) -> None:
        saved = self.saved
        self.view.blocks.show_stars(self.session.contents.properties.targets)
        self.title.setText(name_of(saved))
        if saved.settings != self.panel.stands_for:
            # An undo, or the wizard, has overtaken the panel.
            self.trial.abandon()
        if not self.trial.is_under_way:
            self._show_setup()
            self._show_saved(saved, self.session.contents)

    def _show_saved(self, saved: SavedAnalysis, contents: Contents) -> None:
        if saved.result is None and self._running is None:
            # An example's analyses run as they are opened.
            self.run()
        elif not self.runner.busy:
            self._loader.start(lambda progress: _kept(saved, contents), Replies(self._show_kept, self._refused))

    def finish_typing(self) -> None:
        self.trial.keep()

    def run(self) -> None:
        self.finish_typing()
        saved, contents = self.saved, self.session.contents
        self.title.setText(name_of(saved))
        self._show_setup()
        self._running = (saved.settings, contents.properties.climate)
        self._loader.drop()
        self.banner.say(None)
        self.panel.show_problem(self.trial.problem)

        def work(progress: Progress) -> tuple[dict[int, SavedAnalysis], SavedAnalysis, Document]:
            # An example's analyses run as they are opened, which may be in any order.
            sources = runner.unrun_sources(contents, saved)
            updated = runner.brought_up_to_date(contents, sources, progress)[0]
            return {key: updated.analyses[key] for key in sources}, *run_and_present(saved, updated, progress)

        def done(sources: dict[int, SavedAnalysis], finished: SavedAnalysis, document: Document) -> None:
            for key, source in sources.items():
                self.session.keep_result(key, source)
            self._finished(finished, document)

        self.runner.start(
            work, Replies(lambda outcome: done(*outcome), self._refused, self.show_document, self._stopped)
        )

    def show_document(self, document: Document) -> None:
        self.view.show_document(document)

    def show_panel(self, shown: bool) -> None:
        self.settings_button.setChecked(shown)
        self.panel.setVisible(shown)

    def _finished(self, saved: SavedAnalysis, document: Document) -> None:
        self.show_document(document)
        self.session.keep_result(self.key, saved)

    def _refused(self, error: InputError) -> None:
        self.banner.say(tr("This setup could not be run. {why}", why=error.message))
        self.show_document(NOTHING)
        self.panel.show_problem(error)

    def _stopped(self) -> None:
        self.session.status.note(tr("The run was stopped."))
        self.show_document(NOTHING)
        self._put_back()

    def _show_kept(self, kept: tuple[Document, Text | None]) -> None:
        self.show_document(kept[0])
        self.banner.say(kept[1])

    def _show_setup(self) -> None:
        draft = self.panel.draft
        self.panel.show_setup(self.saved, self.key, self.session.contents)
        if self.panel.draft is not draft:
            self.trial.abandon()

    def _toggle_panel(self) -> None:
        self.show_panel(self.settings_button.isChecked())
        if not KINDS[self.saved.kind].standing:
            preferences.put("settings_panel", self.settings_button.isChecked())

    def _run_pressed(self) -> None:
        if self.trial.problem and not self.trial.is_under_way:
            self.show_panel(True)
            self.panel.go_to_problem()
        else:
            self.run()

    def _open_wizard(self, page: int) -> None:
        step = NextStep("", self.saved.kind, dict(self.panel.draft.values))
        self.session.requests.edit_analysis.emit(self.key, step, page)

    def _trial_began(self) -> None:
        self.runner.drop()
        self._loader.drop()

    def _show_tried(self, document: Document) -> None:
        self.banner.say(None)
        self.show_document(document)

    def _trial_refused(self, error: InputError | None) -> None:
        self.refusal.say(tr("This change has not been used. {why}", why=error.message) if error else None)
        if error:
            self.refresh()

    def _put_back(self) -> None:
        self.panel.stands_for = ""
        self.refresh()

    def _show_command(self) -> None:
        self.finish_typing()
        saved = self.saved
        lines = command_lines(saved.kind, analyses.settings_of(saved), self.session.project.path, saved.name)
        texts, copies = [tr("With this project closed, this gives the same result.")], []
        for shell, line in lines:
            texts.append(tr("In {shell}:\n{command}", shell=shell, command=line))
            name = tr("Copy for {shell}", shell=shell) if len(lines) > 1 else tr("Copy")
            copies.append((name, partial(QApplication.clipboard().setText, line)))
        dialogs.tell(self, "\n\n".join(texts), *copies)

    def _rename(self) -> None:
        def rename(name: str) -> None:
            if name:
                self._save(msg("Rename the analysis"), self.key, self.saved.changed(name=name))

        dialogs.ask_text(self, tr("Name of this analysis"), [self.saved.name], rename)

    def _duplicate(self) -> None:
        key = self.session.project.unused_analysis_key()
        self._save(
            msg("Duplicate the analysis"), key, self.saved.changed(name=tr("{name} (copy)", name=self.saved.name))
        )

    def _save(self, step: Message, key: int, saved: SavedAnalysis | None) -> None:
        go_to = self.session.requests.go_to
        self.session.apply(Change(step, analyses={key: saved}), (lambda: go_to.emit(key)) if saved else None)


def _kept(saved: SavedAnalysis, contents: Contents) -> tuple[Document, Text | None]:
    """The saved result, and what is to be said about it."""
    result = analyses.result_of(saved)
    if result is None:
        return NOTHING, msg("This analysis has no result yet. Press Run.")
    current = analyses.is_current(saved, runner.inputs_of(contents))
    stale = msg("Out of date: the data or the setup have changed since this was run. Press Run.")
    document = runner.document_of(contents, saved.kind, result)
    notices = [*document.notices, *following.difference_notices(contents, saved)]
    return replace(document, notices=notices), None if current else stale
