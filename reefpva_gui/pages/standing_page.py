"""An analysis that every project has. It needs no setup, and runs again whenever the data have changed."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from core import runner
from core.base.document import Document
from core.base.messages import InputError, Notice, Text, tr
from core.base.progress import Progress
from core.project import analyses
from core.project.contents import Contents, SavedAnalysis
from reefpva_gui.pages.analysis_page import NOTHING, AnalysisPage
from reefpva_gui.project.session import Session
from reefpva_gui.widgets.jobs import Replies
from reefpva_gui.widgets.parts import button


class StandingPage(AnalysisPage):
    def __init__(self, session: Session, kind: str) -> None:
        self.kind = kind
        self._news: Sequence[Notice] = ()
        self._document = NOTHING
        self._shown: object = None  # see `_showing`
        self._given_up: Contents | None = None  # on which a run was stopped
        super().__init__(session, 0)
        self.run_button.hide()
        self.header.insertWidget(1, button(tr("Import a file…"), lambda: session.requests.import_file.emit(None)))
        self.header.insertWidget(2, button(tr("Enter counts"), lambda: session.requests.go_to.emit("transects")))
        self.header.addWidget(self.brief_button())

    @property
    def key(self) -> int:
        return analyses.standing_key(self.session.contents, self.kind) or self.session.project.unused_analysis_key()

    @property
    def saved(self) -> SavedAnalysis:
        return analyses.standing(self.session.contents, self.kind)

    def own_actions(self) -> list[tuple[Text, Callable[[], object]]]:
        return []

    def announce(self, notices: Sequence[Notice]) -> None:
        """Shows what an import had to say."""
        self._news = notices
        self.show_document(self._document)

    def refresh(self) -> None:
        self._refresh()

    def run(self) -> None:
        self.run_button.hide()
        super().run()

    def show_document(self, document: Document) -> None:
        self._document = document
        notices = [*self._news, *(each for each in document.notices if each not in self._news)]
        super().show_document(replace(document, notices=notices))

    def _show_saved(self, saved: SavedAnalysis, contents: Contents) -> None:
        """Shows the saved result at once, and only then looks whether it is out of date."""

        def present(progress: Progress) -> Document | None:
            result = analyses.result_of(saved)
            return runner.document_of(contents, saved.kind, result) if result else None

        def presented(document: Document | None) -> None:
            self._shown = self._showing(saved)
            self.show_document(document or NOTHING)
            if document is None:
                checked(False)
            else:
                check()

        def check() -> None:
            inputs = self.session.inputs
            self._loader.start(lambda progress: analyses.is_current(saved, inputs), Replies(checked, self._refused))

        def checked(is_current: bool) -> None:
            if is_current:
                self.banner.say(None)
            elif contents is self._given_up:
                self.banner.say(tr("This analysis was stopped before it was up to date. Press Run."))
            else:
                self.run()
            self.run_button.setVisible(not is_current and not self.runner.busy)

        if self.runner.busy:
            if not self.is_running_as_saved:
                self.run()
        elif self._showing(saved) == self._shown:
            check()
        else:
            self._loader.start(present, Replies(presented, self._refused))

    def _showing(self, saved: SavedAnalysis) -> object:
        """What the document on show depends on."""
        return saved.result, self.session.contents.properties.accepted_warnings

    def _finished(self, saved: SavedAnalysis, document: Document) -> None:
        self._shown = self._showing(saved)
        self.show_document(document)
        self.session.keep_result(self.key, saved)

    def _show_tried(self, document: Document) -> None:
        self._shown = None
        super()._show_tried(document)

    def _refused(self, error: InputError) -> None:
        self.show_document(Document("", error.message))
        self.panel.show_problem(error)

    def _stopped(self) -> None:
        self._given_up, self._shown = self.session.contents, None
        super()._stopped()
