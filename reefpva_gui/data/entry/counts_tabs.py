"""The counts, three ways: a transect's slate, a species' slate, and the list of rows."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QStackedWidget, QTabBar, QWidget

from core.base.messages import tr
from core.entry.fish_rows import FishSheet, known_species
from core.entry.sheet import Sheet
from core.entry.slates import NAME, SpeciesSlate, TransectSlate
from core.entry.tally import TallyReader
from core.entry.transects import describe
from core.surveys.survey import not_entered
from reefpva_gui.data.entry.classes_box import ClassesBox
from reefpva_gui.data.entry.grid import Grid
from reefpva_gui.data.entry.grid_tools import GridTools
from reefpva_gui.data.entry.tally_line import TallyLine
from reefpva_gui.project.session import Session
from reefpva_gui.widgets.parts import column, label, panel, row

SLATE, BY_TRANSECT, ROWS = range(3)


class CountsTabs(QWidget):
    transect_wanted = Signal(object)
    moved = Signal()
    grid_made = Signal(object)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.transect: int | None = None
        self.tabs = QTabBar(expanding=False, usesScrollButtons=False)
        for title in (tr("Slate"), tr("Slate by transect"), tr("Row list")):
            self.tabs.addTab(title)
        self.species = QComboBox(editable=True)
        self.species.setAccessibleName(tr("Species"))
        self.species.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.species.setPlaceholderText(tr("Species"))
        self.species.setFixedWidth(16 * self.fontMetrics().height())
        self.classes = ClassesBox(session)
        self.grids: dict[int, Grid] = {}  # by tab; each is made when it is first shown
        self._subjects: dict[int, object] = {}
        self._stack = QStackedWidget()
        self.about = label(role="strong")
        self.about.setIndent(10)
        self._row_tools = QWidget()
        self.everything = QCheckBox(tr("All transects"), self._row_tools)
        self._new_species = label(role="problem")
        self._species_tools = panel(row(self.species, (self._new_species, 1)))
        self.tally = TallyLine(session)
        self.tally.added.connect(self._show_species)
        tools = row((self.tally, 1), (self._species_tools, 1), (self._row_tools, 1), self.classes)
        column(row(self.tabs, (self.about, 1)), tools, self.tally.below, (self._stack, 1), on=self).setSpacing(2)
        self._make_grid(SLATE)
        self.tabs.currentChanged.connect(self._switch)
        self.everything.toggled.connect(lambda ticked: self.refresh())
        self.species.activated.connect(lambda at: self.refresh())
        self.species.lineEdit().editingFinished.connect(self._find_species)  # type: ignore[union-attr]

    @property
    def grid(self) -> Grid:
        return self.grids.get(self.tabs.currentIndex(), self.grids[SLATE])

    @property
    def current_species(self) -> str | None:
        if self.tabs.currentIndex() == BY_TRANSECT:
            return self._typed_species() or None
        return _species_at_cursor(self.grid) or None

    def start_typing(self) -> None:
        (self.tally if self.tabs.currentIndex() == SLATE else self.grid).setFocus()

    def show_transect(self, transect: int | None) -> None:
        if transect != self.transect:
            self.grid.view.finish_typing()
            self.transect = transect
            self.refresh()

    def show_observation(self, observation: int, field: str) -> None:
        if self.tabs.currentIndex() == BY_TRANSECT or field == "area_m2":
            self.tabs.setCurrentIndex(ROWS)
        grid = self.grid
        if self.tabs.currentIndex() == ROWS:
            self.filter.clear()
            if (at := grid.model.row_of(observation)) is not None:
                grid.view.go(at, grid.sheet.column_of(field))
        elif cell := grid.sheet.cell_of(observation):
            grid.view.go(grid.model.row_of(grid.sheet.keys[cell[0]]) or 0, NAME if field == "species" else cell[1])
        grid.setFocus()

    def refresh(self) -> None:
        tab, contents = self.tabs.currentIndex(), self._session.contents
        transects = contents.survey.transects
        if self.transect not in transects.index:
            self.transect = None
        self.tally.show_transect(self.transect)
        subject = (self.transect, self._typed_species(), self.everything.isChecked() or (self.transect,))[tab]
        if subject != self._subjects.get(tab, ()) or self.grid.sheet.contents is not contents:
            same, self._subjects[tab] = subject == self._subjects.get(tab, ()), subject
            self.grid.show_sheet(self._sheet(tab), same_subject=same)
        if (
            tab == BY_TRANSECT
            and (at := self.grid.model.row_of(self.transect)) is not None
            and at != self.grid.view.cell[0]
        ):
            self.grid.view.go(at, max(self.grid.view.cell[1], NAME + 1))
        self.about.setText("" if subject is True else self._described())
        is_new = tab == BY_TRANSECT and subject and self.species.findText(str(subject)) < 0
        self._new_species.setText(tr("No such species yet. Counts typed here add it.") if is_new else "")
        for part in (self.tally, self.tally.below):
            part.setVisible(tab == SLATE)
        self._species_tools.setVisible(tab == BY_TRANSECT)
        self._row_tools.setVisible(tab == ROWS)
        self.classes.setVisible(tab != ROWS)
        self.classes.refresh()

    def _described(self) -> str:
        if self.transect is None:
            return tr("Type a transect's details above first.")
        rows = self._session.contents.survey.transects.loc[[self.transect]]
        return " · ".join([describe(rows.iloc[0]), *([tr("Not entered")] if not_entered(rows)[0] else [])])

    def _make_grid(self, tab: int) -> None:
        self.grids[tab] = grid = Grid(self._session, self._sheet(tab), self.tabs.tabText(tab))
        self._stack.addWidget(grid)
        grid.view.moved.connect(self.moved)
        if tab == BY_TRANSECT:
            grid.view.moved.connect(self._follow_slate)
        elif tab == ROWS:
            self.filter = GridTools.filter_for(grid, tr("Filter the rows"))
            row(self.everything, self.filter, None, on=self._row_tools)
        self.grid_made.emit(grid)

    def _sheet(self, tab: int) -> Sheet:
        contents = self._session.contents
        if tab == SLATE:
            return SpeciesSlate(contents, self.transect)
        if tab == ROWS:
            return FishSheet(contents, self.transect, self.everything.isChecked())
        return TransectSlate(contents, self._typed_species())

    def _typed_species(self) -> str:
        return " ".join(self.species.currentText().split())

    def _find_species(self) -> None:
        """Puts a species' whole name in place of letters that fit it alone."""
        if len(found := TallyReader(self._session.contents).species_for(self._typed_species())) == 1:
            self.species.setCurrentText(found[0])
        self.refresh()

    def _show_species(self, species: str) -> None:
        slate = self.grids[SLATE]
        if (at := slate.model.row_of(species)) is not None:
            slate.view.go(at)

    def _switch(self, tab: int) -> None:
        before = self._stack.currentWidget()
        assert isinstance(before, Grid)
        before.view.finish_typing()
        if tab not in self.grids:
            self._make_grid(tab)
        if tab == BY_TRANSECT:
            names = known_species(self._session.contents)
            chosen = _species_at_cursor(before) or self._typed_species()
            self.species.clear()
            self.species.addItems(names)
            self.species.setCurrentText(chosen or next(iter(names), ""))
        self._stack.setCurrentWidget(self.grids[tab])
        self.refresh()
        self.grid.setFocus()
        self.moved.emit()

    def _follow_slate(self) -> None:
        grid = self.grids[BY_TRANSECT]
        if grid.view.hasFocus() and (key := grid.model.key(grid.view.cell[0])) is not None:
            self.transect_wanted.emit(int(key))


def _species_at_cursor(grid: Grid) -> str:
    at = grid.view.cell[0]
    return grid.model.text(at, grid.sheet.column_of("species")) if at >= 0 else ""
