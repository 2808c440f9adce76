"""The small table in which sites are marked as protected or fished, and given their start years."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QLineEdit, QTableWidget, QTableWidgetItem, QWidget

from core.assessment.sites import SiteStatus, unclear_words
from core.base.messages import InputError, first_few, tr
from core.entry.protection_marks import dating, marking, marks_in, splitting
from core.project.contents import Change
from core.surveys.samples import FISHED, PROTECTED
from core.surveys.selection import population_label
from core.surveys.survey import Survey
from reefpva_gui.project.session import Session
from reefpva_gui.widgets.jobs import Replies, Runner
from reefpva_gui.widgets.parts import button, column, empty_out, label, problem_label, row, say, shortcut_within, tip

SITE, SINCE, POPULATION = 0, 3, 4
STATUS_IN = {1: PROTECTED, 2: FISHED}  # by column
WIDEST_COLUMN = 12  # lines' heights
_SHOWN = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable


class SiteMarks(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._runner = session, Runner(self)
        self._sites: list[SiteStatus] = []
        self._survey: Survey | None = None
        self.table = QTableWidget(0, 5)
        self.table.setAccessibleName(tr("Sites"))
        self.table.setHorizontalHeaderLabels([tr("Site"), tr("Protected"), tr("Fished"), tr("Since"), tr("Population")])
        self.table.verticalHeader().hide()
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.table.setAlternatingRowColors(True)
        self.table.setWordWrap(False)
        self.table.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.table.setTabKeyNavigation(False)
        self.table.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        header = self.table.horizontalHeader()
        header.setStretchLastSection(True)
        header.setMaximumSectionSize(WIDEST_COLUMN * self.fontMetrics().height())
        self.table.cellClicked.connect(self._press)
        self.table.itemChanged.connect(lambda item: self._apply(dating, [self._sites[item.row()]], item.text()))
        shortcut_within(self.table, "Space", lambda: self._press(self.table.currentRow(), self.table.currentColumn()))
        self._rest = button(tr("The rest are fished"), lambda: self._apply(marking, self._with("unknown"), FISHED))
        self._year = QLineEdit()
        self._year.setAccessibleName(tr("All protected since"))
        self._year.setFixedWidth(self.fontMetrics().horizontalAdvance("0") * 7)
        self._year.returnPressed.connect(self._date_all)
        self._use_year = button(tr("Apply"), self._date_all)
        self._questions, self._problem = column(), problem_label()
        about = tr("With the year of closure, the surveys before it count too. Pairs are given on the Sites screen.")
        column(
            self._questions,
            (self.table, 1),
            row(self._rest, None),
            row(label(tr("All protected since"), wrap=False), self._year, self._use_year, None),
            self._problem,
            label(about, "faint"),
            on=self,
        )
        self._fit()

    def refresh(self) -> None:
        contents = self._session.contents
        if contents.survey is not self._survey:
            self._survey = contents.survey
            self._runner.start(lambda progress: marks_in(contents), Replies(self._show, self._refused))

    def _show(self, sites: list[SiteStatus]) -> None:
        self._sites = sites
        with QSignalBlocker(self.table):
            self.table.setRowCount(len(sites))
            for at, site in enumerate(sites):
                self._show_site(at, site)
        self.table.setColumnHidden(POPULATION, len({each.population for each in sites}) < 2)
        self._fit()
        self._rest.setEnabled(bool(self._with("unknown")))
        for widget in (self._year, self._use_year):
            widget.setEnabled(bool(self._with(PROTECTED)))
        empty_out(self._questions)
        if words := unclear_words(sites):
            own = [each for each in self._with("unclear") if words[0] in unclear_words([each])]
            answers = ((tr("Protected"), PROTECTED), (tr("Fished"), FISHED), (tr("Leave out"), None))
            self._questions.addWidget(label(tr("The sites marked “{word}” are:", word=words[0]), "strong"))
            self._questions.addLayout(
                row(*(button(text, partial(self._apply, marking, own, status)) for text, status in answers), None)
            )
        elif mixed := self._with("mixed"):
            text = tr("Both kinds of transect: {names}.", names=first_few((each.site for each in mixed), 3))
            split = button(tr("Split each in two"), lambda: self._apply(splitting, mixed))
            self._questions.addLayout(row((label(text, "strong"), 1), split))

    def _fit(self) -> None:
        """As wide as the sites' names need, within limits."""
        self.table.resizeColumnsToContents()
        header, line = self.table.horizontalHeader(), self.fontMetrics().height()
        shown = (at for at in range(header.count()) if not header.isSectionHidden(at))
        needed = sum(
            min(max(self.table.sizeHintForColumn(at), header.sectionSizeHint(at)), WIDEST_COLUMN * line) for at in shown
        )
        self.setFixedWidth(min(max(needed + 2 * line, 20 * line), 33 * line))

    def _show_site(self, at: int, site: SiteStatus) -> None:
        name = f"⚠ {site.site}" if site.status in ("unclear", "mixed") else site.site
        texts = (name, "", "", str(site.since or ""), str(population_label(site.population)))
        for position, text in enumerate(texts):
            # Kept, so that a year that is being typed outlasts the last click's redraw.
            if (item := self.table.item(at, position)) is None:
                self.table.setItem(at, position, item := QTableWidgetItem())
            item.setText(text)
            item.setFlags(_SHOWN | Qt.ItemFlag.ItemIsEditable if position == SINCE else _SHOWN)
            if position in STATUS_IN:
                ticked = site.status == STATUS_IN[position]
                item.setCheckState(Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked)
            elif position != SINCE:
                item.setToolTip(tip("\n".join([text, *site.written])))

    def _press(self, at: int, position: int) -> None:
        if at < 0:
            return
        site = self._sites[at]
        if status := STATUS_IN.get(position):
            self._apply(marking, [site], None if site.status == status else status)
        elif position == SINCE:
            self.table.edit(self.table.model().index(at, position))

    def _date_all(self) -> None:
        if self._year.text().strip():
            self._apply(dating, self._with(PROTECTED), self._year.text())

    def _with(self, status: str) -> list[SiteStatus]:
        return [each for each in self._sites if each.status == status]

    def _apply(self, make: Callable[..., Change], sites: Sequence[SiteStatus], *values: object) -> None:
        try:
            change = make(self._session.contents, sites, *values)
        except InputError as error:
            self._refused(error)
            self._show(self._sites)
        else:
            say(self._problem, None)
            self._session.apply(change)

    def _refused(self, error: InputError) -> None:
        say(self._problem, error.message)
