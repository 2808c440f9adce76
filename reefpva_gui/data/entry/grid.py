"""A sheet on screen, with everything that can be done to its cells."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QApplication, QMenu, QWidget

from core.base.messages import InputError, Message, Text, msg, tr
from core.entry import cells, pasting
from core.entry.arrangement import Arrangement, carried_over
from core.entry.cells import TypingConventions
from core.entry.checks import DataWarning
from core.entry.sheet import Edit, Sheet, Spot
from core.tables.questions import Question
from reefpva_gui.data.entry.date_question import DateQuestion
from reefpva_gui.data.entry.sheet_model import SheetModel
from reefpva_gui.data.entry.sheet_view import SheetView, TotalsRow
from reefpva_gui.project.session import Session
from reefpva_gui.widgets import clipboard, dialogs, parts
from reefpva_gui.widgets.jobs import Replies, Runner
from reefpva_gui.widgets.parts import action

QUICK_CELLS, QUICK_ROWS = 1000, 5000  # more are worked on off the window's thread
Then = Callable[[], object] | None


class Grid(QWidget):
    said = Signal(str)  # a problem with what was typed, or nothing once it is over
    find_wanted = Signal()

    def __init__(self, session: Session, sheet: Sheet, name: Text) -> None:
        super().__init__()
        self._session = session
        self.model = SheetModel(self, sheet)
        self.view = SheetView(self.model)
        self.view.setAccessibleName(str(name))
        self.setFocusProxy(self.view)
        self._totals = TotalsRow(self.view)
        parts.column((self.view, 1), self._totals, on=self).setSpacing(0)
        self._totals.setVisible(sheet.totals() is not None)
        self.arrangement = Arrangement()
        self.dates: DateQuestion | None = None  # asks about typed dates, in a grid that has any
        self._among: pd.Index | None = None
        self.runner = session.status.follow(Runner(self))
        self.view.typed.connect(self._typed)
        self.view.tallied.connect(self.tally)
        header = self.view.horizontalHeader()
        header.sectionPressed.disconnect()
        header.sectionClicked.connect(self._sort)
        self.commands = self._commands()
        self.view.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.view.customContextMenuRequested.connect(self._context_menu)

    @property
    def sheet(self) -> Any:
        return self.model.sheet

    def show_sheet(self, sheet: Sheet, *, same_subject: bool = True) -> None:
        """Shows the same subject after an edit, with its rows in place; or another, such as the next transect."""
        if same_subject:
            self._show(sheet, carried_over(self.model.shown, self.sheet, sheet))
            return
        self._show(sheet, np.arange(len(sheet.keys)))
        self.view.go(0)
        if self.arrangement != Arrangement() or self._among is not None:
            self.arrange(self.arrangement, self._among)

    def arrange(self, arrangement: Arrangement, among: pd.Index | None = None, then: Then = None) -> None:
        self.view.finish_typing()
        self.arrangement, self._among, sheet = arrangement, among, self.sheet
        key = self.model.key(self.view.cell[0])

        def show(rows: np.ndarray) -> None:
            self._show(self.sheet, carried_over(rows, sheet, self.sheet))
            self.view.go(self.model.row_of(key) or 0, max(self.view.cell[1], 0))
            self.view.moved.emit()
            if then:
                then()

        header = self.view.horizontalHeader()
        header.setSortIndicatorShown(arrangement.sort_by is not None)
        order = Qt.SortOrder.DescendingOrder if arrangement.descending else Qt.SortOrder.AscendingOrder
        header.setSortIndicator(-1 if arrangement.sort_by is None else arrangement.sort_by, order)
        self.work_out(lambda: arrangement.rows(sheet, among), show)

    def filter(self, words: str) -> None:
        self.arrange(replace(self.arrangement, words=words), self._among)

    def mark(self, findings: dict[Spot, DataWarning]) -> None:
        self.model.findings = findings
        self.view.viewport().update()

    def work_out(self, work: Callable[[], Any], then: Callable[[Any], object]) -> None:
        if len(self.sheet.keys) <= QUICK_ROWS:
            self.runner.drop()
            then(work())
        else:
            self.runner.start(lambda progress: work(), Replies(then, self._refused))

    def write(
        self,
        label: Message,
        edits: Callable[[], Sequence[Edit]],
        size: int,
        conventions: TypingConventions,
        then: Then = None,
    ) -> None:
        """Applies edits to the project. A small one raises `InputError`; a large one explains itself when done."""
        sheet = self.sheet
        if size > QUICK_CELLS:
            self._session.apply_slowly(lambda: sheet.edit(edits(), conventions, label), then)
        elif listed := edits():
            self._session.apply(sheet.edit(listed, conventions, label), then)
        self.said.emit("")

    def rewrite(self, label: Message, edits: Callable[[], Sequence[Edit]], size: int, then: Then = None) -> None:
        """Applies edits whose text came from the grid itself, so that nothing about it is ambiguous."""
        try:
            self.write(label, edits, size, TypingConventions.of_the_screen(), then)
        except InputError as error:
            self._refused(error)

    def tally(self, by: int) -> None:
        row, column = self.view.cell
        if row < 0 or not self.sheet.fields[column].tally:
            self.said.emit(tr("Go to a cell that holds a count first."))
            return
        count = cells.read_count(self.model.text(row, column), TypingConventions.of_the_screen()) or 0
        count = max((0 if math.isnan(count) else count) + by, 0)
        if count or self.model.text(row, column):
            self.rewrite(
                msg("Tally"),
                lambda: [Edit(self.model.natural(row), column, cells.write_number(count) if count else "")],
                1,
            )

    def copy(self, then: Then = None) -> None:
        blocks, sheet, shown = self.view.selected(), self.sheet, self.model.shown

        def text() -> str:
            rows = sorted({row for rows, _ in blocks for row in rows if row < len(shown)})
            columns = sorted({column for _, columns in blocks for column in columns})
            return clipboard.as_text([sheet.text(shown[row], column) for column in columns] for row in rows)

        def put(copied: str) -> None:
            QApplication.clipboard().setText(copied)
            if then:
                then()

        if self._selected_size() <= QUICK_CELLS:
            put(text())
        else:
            self.work_out(text, put)

    def paste(self) -> None:
        block, chosen = clipboard.as_cells(QApplication.clipboard().text()), self.view.selected()
        if not block or not chosen:
            return
        top, left = min(rows.start for rows, _ in chosen), min(columns.start for _, columns in chosen)
        if len(block) == len(block[0]) == 1 and self._selected_size() > 1:
            block = [block[0] * len(chosen[0][1])] * len(chosen[0][0])
        try:
            edits, ignored = pasting.pasted_edits(self.sheet, self.model.shown, top, left, block)
        except InputError as error:
            self._refused(error)
            return

        def done() -> None:
            if ignored:
                self.said.emit(
                    tr("{n:,} of the cells fell on columns that are worked out, and were not pasted.", n=ignored)
                )

        self._read(msg("Paste"), edits, TypingConventions(), done, lambda: None)

    def clear(self) -> None:
        self._over_selection(msg("Clear"), lambda sheet, shown, rows, column: "", 0)

    def fill_down(self) -> None:
        row = self.view.cell[0]
        if all(len(rows) == 1 for rows, _ in self.view.selected()):
            # As in a spreadsheet, one row is filled from the row above.
            columns = [c for _, span in self.view.selected() for c in span if self.sheet.fields[c].editable and row > 0]
            self.rewrite(
                msg("Fill down"),
                lambda: [Edit(self.model.natural(row), c, self.model.text(row - 1, c)) for c in columns],
                1,
            )
        else:
            self._over_selection(
                msg("Fill down"), lambda sheet, shown, rows, column: sheet.text(shown[rows[0]], column), 1
            )

    def selected_rows(self) -> list[int]:
        """The selected rows in the sheet's own numbering."""
        shown = self.model.shown
        return sorted({row for rows, _ in self.view.selected() for row in shown[rows.start : rows.stop].tolist()})

    def delete_rows(self) -> None:
        try:
            change = self.sheet.remove(self.selected_rows())
        except InputError as error:
            self._refused(error)
            return
        if self.selected_rows():
            row = min(rows.start for rows, _ in self.view.selected())
            self._session.apply(change, lambda: self._deleted(change.label, row))

    def _deleted(self, step: Message, row: int) -> None:
        self.view.go(min(row, len(self.model.shown) - 1), self.view.cell[1])
        self._session.status.note(tr("{step}: done. Edit > Undo brings it back.", step=step))

    def _typed(self, row: int, column: int, text: str, move: Then) -> None:
        if text == self.model.text(row, column):
            self.said.emit("")
            if move:
                move()
            return
        is_new = row >= len(self.model.shown)
        dates = self.dates if self.sheet.fields[column].key == "date" else None

        def saved() -> None:
            if dates and (key := self.model.key(row)) is not None:
                dates.note(int(key), text)
            # A species typed again leads to the row that it already has.
            if move and is_new and (existing := self.model.row_of(" ".join(text.split()))) is not None:
                self.view.go(existing, column)
            if move:
                move()

        def reopen() -> None:
            self.view.setFocus()
            self.view.go(row, column)
            self.view.open_editor(text)

        self._read(
            msg("Typing"),
            [Edit(self.model.natural(row), column, text)],
            replace(self._session.conventions, date_order=dates.order_for(text) if dates else None),
            saved,
            reopen if move else lambda: None,
            keep=True,
        )

    def _read(
        self,
        label: Message,
        edits: list[Edit],
        answers: TypingConventions,
        then: Then,
        refused: Callable[[], object],
        keep: bool = False,
    ) -> None:
        """Applies edits, asking about what is ambiguous. With `keep`, the answer serves for later typing too."""

        def answered(setting: str, value: Any) -> None:
            conventions = replace(answers, **{setting: value})
            if keep:
                self._session.conventions = conventions
            self.view.activateWindow()
            self._read(label, edits, conventions, then, refused, keep)

        try:
            self.write(label, lambda: edits, len(edits), pasting.conventions_shown(self.sheet, edits, answers), then)
        except Question as question:
            setting = str(question.setting)
            choices: list[dialogs.Choice] = [(c.label, partial(answered, setting, c.value)) for c in question.choices]
            dialogs.ask(self, question.message, *choices).rejected.connect(refused)
        except InputError as error:
            self._refused(error)
            refused()

    def _over_selection(self, label: Message, text: Callable[[Sheet, np.ndarray, range, int], str], skip: int) -> None:
        blocks, sheet, shown = self.view.selected(), self.sheet, self.model.shown

        def edits() -> list[Edit]:
            found = []
            for rows, columns in blocks:
                for column in (c for c in columns if sheet.fields[c].editable and rows.start < len(shown)):
                    value = text(sheet, shown, rows, column)
                    found += [Edit(row, column, value) for row in shown[rows.start + skip : rows.stop].tolist()]
            return found

        self.rewrite(label, edits, self._selected_size())

    def _selected_size(self) -> int:
        return sum(len(rows) * len(columns) for rows, columns in self.view.selected())

    def _show(self, sheet: Sheet, rows: np.ndarray) -> None:
        (row, column), fields = self.view.cell, self.sheet.fields
        self.model.show(sheet, rows)
        if row >= 0 and fields != sheet.fields:  # a column has come or gone, and the cursor stays in its own
            keys = [field.key for field in sheet.fields]
            self.view.go(row, keys.index(fields[column].key) if fields[column].key in keys else None)
        self.view.make_room()
        self._totals.make_room()
        for part in (self.view.viewport(), self.view.verticalHeader().viewport(), self._totals):
            part.update()

    def _sort(self, column: int) -> None:
        """Sorts up, then down, then back to the order of entry."""
        again, down = self.arrangement.sort_by == column, self.arrangement.descending
        self.arrange(
            replace(self.arrangement, sort_by=None if again and down else column, descending=again and not down),
            self._among,
        )

    def _refused(self, error: InputError) -> None:
        self.said.emit(str(error))

    def _commands(self) -> list[QAction]:
        keys = QKeySequence.StandardKey
        commands = [
            action(self, tr("Cut"), lambda: self.copy(self.clear), keys.Cut),
            action(self, tr("Copy"), self.copy, keys.Copy),
            action(self, tr("Paste"), self.paste, keys.Paste),
            action(self, tr("Clear"), self.clear, "Del"),
            action(self, tr("Fill down"), self.fill_down, "Ctrl+D"),
            action(self, tr("Find and replace…"), self.find_wanted.emit, "Ctrl+F"),
            action(self, tr("Delete rows"), self.delete_rows, "Ctrl+Del"),
        ]
        commands[3].setShortcuts([QKeySequence("Del"), QKeySequence("Backspace")])
        for command in commands:
            command.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            self.view.addAction(command)
        if any(field.tally for field in self.sheet.fields):
            commands += [
                action(self, tr("One more fish") + "\t+", lambda: self.tally(1)),
                action(self, tr("One fish fewer") + "\t−", lambda: self.tally(-1)),
            ]
        return commands

    def _context_menu(self, at: QPoint) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addActions(self.commands)
        menu.popup(self.view.viewport().mapToGlobal(at))
