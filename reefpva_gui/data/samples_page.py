"""The screen on which caught and measured fish are typed, pasted, imported and exported."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCompleter, QGridLayout, QLineEdit, QPushButton

from core.base.document import NextStep
from core.base.messages import tr
from core.entry.sample_rows import SampleSheet, doubts, write_samples
from core.entry.sample_tally import Batch, SampleTallyReader, sample_histogram
from core.project.contents import Change
from core.species.lengths import LENGTH_NAMES
from reefpva_gui.data.entry.tally_line import TallyLine
from reefpva_gui.data.importing.samples import SampleImport
from reefpva_gui.data.names_page import SheetPage
from reefpva_gui.project.session import Session
from reefpva_gui.results.chart_view import ChartView
from reefpva_gui.widgets import dialogs
from reefpva_gui.widgets.dialogs import TABLE_ENDINGS
from reefpva_gui.widgets.jobs import Replies, Runner
from reefpva_gui.widgets.parts import Banner, button, column, combo, label, refill, row


class SamplesPage(SheetPage):
    def __init__(self, session: Session) -> None:
        about = tr(
            "One row for each fish that was caught and measured. Fill in what you have and leave the rest blank. "
            "Lengths are in centimetres; 215 mm can be typed as that."
        )
        super().__init__(session, SampleSheet, tr("Sampled fish"), about)
        self._exporter = Runner(self)
        self.doubts = Banner()
        self.body.addWidget(self.doubts)

        last = Batch.of_last_fish(session.contents.samples)
        self._date = _edit(tr("Date"), last.date, "2021-09-14")
        self._site, self._gear = _edit(tr("Site"), last.site), _edit(tr("Gear"), last.gear)
        self._sites: list[str] = []
        self._kind = combo(tr("Kind of length"))
        refill(self._kind, LENGTH_NAMES, last.length_kind)
        self.tally = TallyLine(session, SampleTallyReader, self._batch)
        self.tally.added.connect(lambda species: self.grid.view.go(len(self.grid.model.shown) - 1))
        self.histogram = ChartView()
        self.histogram.setMinimumWidth(200)
        self.histogram.setFixedHeight(12 * self.fontMetrics().height())
        self._drawing = Runner(self)
        self.grid.view.moved.connect(self._draw)
        details = QGridLayout()
        for at, field in enumerate((self._date, self._site, self._gear, self._kind)):
            details.addWidget(label(field.accessibleName(), "faint", wrap=False), 0, at)
            details.addWidget(field, 1, at)
        tallying = column(label(tr("Lengths by tally"), "strong"), details, self.tally, self.tally.below, None)
        self.body.insertLayout(2, row((tallying, 3), (self.histogram, 2)))

    def buttons(self) -> list[QPushButton]:
        return [
            button(tr("Import…"), self._import),
            button(tr("Export…"), self._export),
            button(
                tr("Fit growth…"),
                lambda: self.session.requests.take_step.emit(NextStep("", "growth", {})),
                primary=True,
            ),
        ]

    def refresh(self) -> None:
        super().refresh()
        self.doubts.say(" ".join(map(str, doubts(self.session.contents))))
        sites = self.grid.sheet.names(self.grid.sheet.column_of("site"))
        if sites != self._sites:
            self._sites = sites
            self._site.setCompleter(QCompleter(sites, self._site, caseSensitivity=Qt.CaseSensitivity.CaseInsensitive))
        self._draw()

    def finish_typing(self) -> None:
        super().finish_typing()
        self.tally.store()

    def _batch(self) -> Batch:
        return Batch(self._date.text(), self._site.text(), self._gear.text(), self._kind.currentData())

    def _draw(self) -> None:
        contents, fish = self.session.contents, self.grid.model.key(self.grid.view.cell[0])
        replies = Replies(self.histogram.show_block, lambda error: None)
        self._drawing.start(lambda progress: sample_histogram(contents, fish), replies)

    def _import(self) -> None:
        self.finish_typing()
        dialogs.choose_file(self, tr("Import sampled fish"), {tr("Tables"): TABLE_ENDINGS}, self.import_from)

    def import_from(self, path: Path) -> None:
        def add(change: Change) -> None:
            self.session.project.back_up()
            self.session.apply(change)

        SampleImport(self, self.session.contents, path, add).open()

    def _export(self) -> None:
        self.finish_typing()
        title = tr("Sampled fish")
        self.session.export(
            self._exporter, title, title, lambda contents, path, progress: write_samples(contents, path)
        )


def _edit(name: str, text: str, example: str = "") -> QLineEdit:
    edit = QLineEdit(text, placeholderText=example)
    edit.setAccessibleName(name)
    return edit
