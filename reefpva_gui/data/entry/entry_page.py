"""Where a day's slates are typed: transects above; below, the counts, a histogram and the checks."""

from collections.abc import Callable, Sequence
from functools import cached_property

from PySide6.QtCore import QSignalBlocker, Qt, QTimer
from PySide6.QtWidgets import QSplitter, QWidget

from core.base.messages import InputError, Text, msg, tr
from core.entry.arrangement import Arrangement
from core.entry.checks import DataWarning
from core.entry.histogram import typing_histogram
from core.entry.sheet import Spot
from core.entry.status import marked_empty
from core.entry.transects import TransectSheet
from core.surveys.selection import population_label, populations_of
from core.surveys.survey import not_entered
from reefpva_gui.data.entry.blank_slate import ask_for_blank_slate
from reefpva_gui.data.entry.checks_panel import ChecksPanel, pause_ms
from reefpva_gui.data.entry.counts_tabs import BY_TRANSECT, CountsTabs
from reefpva_gui.data.entry.date_question import DateQuestion
from reefpva_gui.data.entry.grid import Grid
from reefpva_gui.data.entry.grid_tools import GridTools
from reefpva_gui.project.page import Page
from reefpva_gui.project.session import Session
from reefpva_gui.results.chart_view import ChartView
from reefpva_gui.widgets.jobs import Replies, Runner
from reefpva_gui.widgets.parts import Banner, action, button, column, label, row

KEYS = msg(
    "Ctrl+T: new transect    Ctrl+Shift+T: new site    F6: transects → tally line → slate    Alt+↑ ↓: go to a transect"
)
_UPRIGHT = Qt.Orientation.Vertical


class EntryPage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.transects = Grid(session, TransectSheet(session.contents), tr("Transects"))
        self.transects.view.marks_row = True
        self.transects.dates = self.dates = DateQuestion(session)
        self.transects.commands.append(self.dates.command())
        self._begun: set[int] = set()  # the transects started in this sitting
        self.grids = [self.transects]
        self.tools = GridTools(self.grids)
        self.filter = GridTools.filter_for(self.transects, tr("Filter the transects"))
        self.narrowed = Banner(button(tr("Show all"), self._show_all), role="note")
        self.checks = ChecksPanel(session)
        # The counts, and then the chart, are shown a moment after the transects: no one wait is long.
        self._counts_room, self._chart_room = QWidget(), QWidget()
        self._chart_room.setMinimumSize(200, 10 * self.fontMetrics().height())
        self._drawing = Runner(self)
        self._drawn: object = None
        self._pause = QTimer(self, singleShot=True)
        self._pause.timeout.connect(self._draw_now)

        both, lower, side = (QSplitter(way, self) for way in (_UPRIGHT, Qt.Orientation.Horizontal, _UPRIGHT))
        _split(both, [self.transects, lower], [220, 400])
        _split(lower, [self._counts_room, side], [900, 270])
        _split(side, [self._chart_room, self.checks], [14 * self.fontMetrics().height(), 170])
        lower.setStretchFactor(0, 1)
        top = row(
            label(tr("Transects"), "title", wrap=False),
            button(
                tr("New transect"),
                self.new_transect,
                primary=True,
                about=tr("Like the present one, with the next number (Ctrl+T)"),
            ),
            button(tr("New site"), self.new_site, about=tr("A new transect, at another site (Ctrl+Shift+T)")),
            button(
                tr("No fish seen"), self._mark_empty, about=tr("The selected transects are zeros for every species")
            ),
            self.tools.cells,
            None,
            self.filter,
            button(
                tr("Blank slate…"), self._blank_slate, about=tr("A PDF to print, with the same columns as this slate")
            ),
        )
        keys = label(KEYS, "faint", wrap=False)
        keys.setMinimumWidth(100)
        column(
            top, self.tools, self.narrowed, self.dates, (both, 1), self.tools.problem, keys, on=self, margin=8
        ).setSpacing(4)

        for shortcut, do in (
            ("Ctrl+T", self.new_transect),
            ("Ctrl+Shift+T", self.new_site),
            ("F6", self._swap),
            ("Alt+Up", lambda: self._step(-1)),
            ("Alt+Down", lambda: self._step(1)),
        ):
            self.addAction(action(self, "", do, shortcut))
        self.transects.view.moved.connect(self._follow)
        self.transects.view.row_finished.connect(lambda: self.counts.start_typing())
        self.checks.chosen.connect(self._go_to_finding)
        self.checks.found.connect(self._mark)
        self.setFocusProxy(self.transects)
        self._is_new = True
        self._opening = QTimer(self, singleShot=True, interval=10)
        self._opening.timeout.connect(self.refresh)

    @cached_property
    def counts(self) -> CountsTabs:
        counts = CountsTabs(self.session)
        column(counts, on=self._counts_room)
        counts.show()
        self._add_grid(counts.grid)
        self.tools.follow(counts.tally.line, counts.grid)
        counts.grid_made.connect(self._add_grid)
        counts.moved.connect(self._draw)
        counts.tally.line.textEdited.connect(lambda text: self._leave_blank_row())
        counts.transect_wanted.connect(self._go_to_transect)
        return counts

    @cached_property
    def histogram(self) -> ChartView:
        chart = ChartView()
        chart.setMinimumSize(self._chart_room.minimumSize())
        column(chart, on=self._chart_room)
        return chart

    @property
    def settled(self) -> bool:
        """Whether no job is waiting for typing to rest. `jobs.is_idle` tells of those that are running."""
        return self.checks.settled and not (self._pause.isActive() or self._opening.isActive())

    def refresh(self) -> None:
        if self.transects.sheet.contents is not self.session.contents:
            self.transects.show_sheet(TransectSheet(self.session.contents))
        self._begun.update(self.transects.sheet.keys[self.transects.sheet.not_entered].tolist())
        if self._is_new:
            self._is_new = False
            self._opening.start()
            self.transects.view.go(len(self.transects.model.shown) - 1)
            if not len(self.transects.model.shown):
                self.transects.setFocus()
        elif not self._opening.isActive():
            self.counts.refresh()
            self._follow()
            self.checks.refresh()

    def finish_typing(self) -> None:
        for grid in self.grids:
            grid.view.finish_typing()
        self.counts.tally.store()

    def shut(self) -> None:
        super().shut()
        self._opening.stop()

    def new_transect(self, start_at: str | None = None) -> None:
        """Adds a transect like the present one, and goes to its counts, or to the cell `start_at`."""
        self.finish_typing()
        if not self.counts.tally.store():
            return
        view, model = self.transects.view, self.transects.model
        like = model.natural(view.cell[0]) if model.key(view.cell[0]) is not None else None
        # A date from an earlier sitting is probably not this slate's.
        if not len(model.sheet.keys) or model.sheet.keys[-1 if like is None else like] not in self._begun:
            start_at = "date"

        def go() -> None:
            view.go(len(model.shown) - 1, model.sheet.column_of(start_at) if start_at else max(view.cell[1], 0))
            if start_at:
                self.transects.setFocus()
            else:
                self.counts.start_typing()

        self.session.apply(self.transects.sheet.add_after(like), go)

    def new_site(self) -> None:
        self.new_transect("site")

    def show_only(self, population: str | None, years: Sequence[int]) -> None:
        survey = self.session.contents.survey
        wanted = survey.transects["year"].isin(years) & ((populations_of(survey) == population) | (population is None))
        place: Text = tr("all populations") if population is None else population_label(population)
        self.filter.clear()
        self.narrowed.say(tr("Only the transects of {place} in {years} are shown.", place=place, years=years))
        waiting = survey.transects.index[wanted & not_entered(survey.transects)]

        def go() -> None:
            if len(waiting):
                self._go_to_transect(int(waiting[0]))

        self.transects.arrange(Arrangement(), survey.transects.index[wanted], go)

    def _show_all(self, then: Callable[[], None] | None = None) -> None:
        self.narrowed.say(None)
        with QSignalBlocker(self.filter):
            self.filter.clear()
        self.transects.arrange(Arrangement(), None, then)

    def _follow(self) -> None:
        if self._opening.isActive():
            return
        key = self.transects.model.key(self.transects.view.cell[0])
        self.counts.show_transect(None if key is None else int(key))
        self._draw()

    def _leave_blank_row(self) -> None:
        """Tab at the end of a new transect's row leads to the blank one. Fish typed next are that transect's."""
        sheet = self.transects.sheet
        if self.counts.transect is None and len(sheet.keys) and sheet.not_entered[-1]:
            self._go_to_transect(int(sheet.keys[-1]))

    def _draw(self) -> None:
        self._pause.start(pause_ms(self.session.contents) // 2)

    def _draw_now(self) -> None:
        contents, species, transect = self.session.contents, self.counts.current_species, self.counts.transect
        if self._drawn != (contents.survey, species, transect):
            self._drawn = (contents.survey, species, transect)
            replies = Replies(self.histogram.show_block, lambda error: None)
            self._drawing.start(lambda progress: typing_histogram(contents, species, transect), replies)

    def _add_grid(self, grid: Grid) -> None:
        self.grids.append(grid)
        self.tools.add(grid)
        grid.mark(self.transects.model.findings)

    def _mark(self, findings: dict[Spot, DataWarning]) -> None:
        for grid in self.grids:
            grid.mark(findings)

    def _mark_empty(self) -> None:
        self.finish_typing()
        chosen = self.transects.sheet.keys[self.transects.selected_rows()].tolist()
        try:
            if not chosen:
                raise InputError("no-transect", msg("Type a transect's details above first."))
            self.session.apply(marked_empty(self.session.contents, chosen), lambda: self.tools.problem.say(None))
        except InputError as error:
            self.tools.problem.say(error.message)

    def _swap(self) -> None:
        in_tally, in_transects = self.counts.tally.line.hasFocus(), self.tools.grid is self.transects
        self.finish_typing()
        if in_transects:
            self.counts.start_typing()
        else:
            (self.counts.grid if in_tally else self.transects).setFocus()

    def _step(self, by: int) -> None:
        self.finish_typing()
        at, column = self.transects.view.cell
        self.transects.view.go(min(at + by, len(self.transects.model.shown) - 1), column)

    def _go_to_transect(self, transect: int, field: str | None = None) -> None:
        if (at := self.transects.model.row_of(transect)) is not None:
            view, shown = self.transects.view, [each.key for each in self.transects.sheet.fields]
            view.go(at, shown.index(field) if field in shown else view.cell[1])
            if field and field not in shown:
                self.tools.problem.say(tr("That column is hidden. Tick it under Survey design to change it."))

    def _go_to_finding(self, finding: DataWarning) -> None:
        table, key, field = finding.spot
        if key not in self.session.contents.table(table).index:
            return
        transect = (
            key if table == "transects" else int(self.session.contents.survey.observations.at[key, "transect_id"])
        )

        def go() -> None:
            self._go_to_transect(transect, field if table == "transects" else None)
            if table == "transects":
                self.transects.setFocus()
            else:
                self.counts.show_observation(key, field)

        if self.transects.model.row_of(transect) is None:
            self._show_all(go)
        else:
            go()

    def _blank_slate(self) -> None:
        ask_for_blank_slate(self, self.session, self.counts.transect, self.counts.tabs.currentIndex() == BY_TRANSECT)


def _split(splitter: QSplitter, parts: list[QWidget], sizes: list[int]) -> None:
    splitter.setChildrenCollapsible(False)
    for part in parts:
        splitter.addWidget(part)
    splitter.setSizes(sizes)
