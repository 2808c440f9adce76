"""The grid itself: how the keyboard moves through it."""

from __future__ import annotations

import functools
from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import QEvent, QModelIndex, QObject, QPointF, QRect, QSize, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPainterPath, QPaintEvent, QPen
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QHeaderView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from reefpva_gui.data.entry.cell_editor import MOVING_ON, CellEditor
from reefpva_gui.data.entry.name_column import NameColumn
from reefpva_gui.data.entry.sheet_model import SheetModel
from reefpva_gui.results.table_view import Index
from reefpva_gui.widgets import theme
from reefpva_gui.widgets.parts import bold

Key = Qt.Key
MOST_LETTERS = 32  # a longer name is shortened in its cell, and whole in its tooltip
_ARROWS: dict[int, tuple[int, int]] = {
    Key.Key_Up: (-1, 0),
    Key.Key_Down: (1, 0),
    Key.Key_Left: (0, -1),
    Key.Key_Right: (0, 1),
}

_SELECTED, _FOCUSED = QStyle.StateFlag.State_Selected, QStyle.StateFlag.State_HasFocus
_LEFT, _RIGHT = (
    int(side | Qt.AlignmentFlag.AlignVCenter) | int(Qt.TextFlag.TextDontClip)
    for side in (Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignRight)
)
_colour = functools.cache(QColor)


class _RowNumbers(QHeaderView):
    def __init__(self, view: QTableView) -> None:
        super().__init__(Qt.Orientation.Vertical, view)
        self.setSectionsClickable(True)

    def sizeHint(self) -> QSize:
        """The width of the longest number: Qt would measure two hundred of them after every new row."""
        return QSize(self.fontMetrics().horizontalAdvance("0" * max(len(str(self.count())), 2)) + 10, 0)


class SheetView(QTableView):
    typed = Signal(int, int, str, object)  # the cell, its new text, and what to do once that is saved
    tallied = Signal(int)
    row_finished = Signal()
    moved = Signal()

    def __init__(self, model: SheetModel) -> None:
        super().__init__()
        self.sheet_model = model
        self.name_column = NameColumn(self, model)
        self.editor: CellEditor | None = None
        self.marks_row = False  # the current row stays tinted, and Enter at its end leaves the grid
        self.marked_row = -1
        self.setVerticalHeader(_RowNumbers(self))
        self.setModel(model)
        self.setItemDelegate(CellDelegate(self))
        self.setSelectionMode(QTableView.SelectionMode.ExtendedSelection)
        self.setEditTriggers(QTableView.EditTrigger.AnyKeyPressed)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setWordWrap(False)
        rows, columns = self.verticalHeader(), self.horizontalHeader()
        rows.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        rows.setMinimumSectionSize(12)
        rows.setDefaultSectionSize(self.fontMetrics().height() + 7)
        columns.setMinimumSectionSize(20)
        for header in (rows, columns):
            header.setHighlightSections(False)
        columns.setStyleSheet("QHeaderView::section { padding: 1px 0px; }")
        self.doubleClicked.connect(lambda index: self.open_editor())
        model.modelReset.connect(self._size_columns)
        self._size_columns()

    @property
    def cell(self) -> tuple[int, int]:
        return self.currentIndex().row(), self.currentIndex().column()

    def go(self, row: int, column: int | None = None) -> None:
        """Moves the cursor to a cell; without a column, to the first that can be typed in."""
        if self.sheet_model.rowCount():
            column = self._editable()[0] if column is None else min(max(column, 0), self.sheet_model.columnCount() - 1)
            index = self.sheet_model.index(min(max(row, 0), self.sheet_model.rowCount() - 1), column)
            self.selectionModel().setCurrentIndex(index, self.selectionModel().SelectionFlag.ClearAndSelect)

    def selected(self) -> list[tuple[range, range]]:
        """Blocks of rows and columns. Never cell by cell: there may be millions."""
        blocks: Any = self.selectionModel().selection()
        return [(range(r.top(), r.bottom() + 1), range(r.left(), r.right() + 1)) for r in blocks]

    def open_editor(self, text: str | None = None) -> None:
        if not self.editor and self.sheet_model.flags(self.currentIndex()) & Qt.ItemFlag.ItemIsEditable:
            self.edit(self.currentIndex())
        if self.editor:
            self.editor.arrows_leave = False
            if text is not None:
                self.editor.setText(text)
                self.editor.selectAll()

    def make_room(self) -> None:
        """Widens the columns of names to hold them."""
        metrics = self.fontMetrics()
        for column, name in self.sheet_model.sheet.longest_names().items():
            if (wanted := metrics.horizontalAdvance(name[:MOST_LETTERS]) + 12) > self.columnWidth(column):
                self.setColumnWidth(column, wanted)

    def finish_typing(self) -> None:
        if self.editor:
            self.leave_editor(self.editor, None)

    def leave_editor(self, editor: CellEditor, key: QKeyEvent | None) -> None:
        text, self.editor = editor.text(), None
        self.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)
        self.typed.emit(*self.cell, text, key and self._mover(key))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        column = self.currentIndex().column()
        if event.key() in MOVING_ON and not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self._mover(event)()
        elif event.key() == Key.Key_F2:
            self.open_editor()
        elif event.text() in ("+", "-", "=") and column >= 0 and self.sheet_model.sheet.fields[column].tally:
            self.tallied.emit(-1 if event.text() == "-" else 1)
        else:
            super().keyPressEvent(event)

    def keyboardSearch(self, search: str) -> None:
        """Does nothing: typing in a read-only cell must not send the cursor through half a million rows."""

    def scrollTo(self, index: Index, hint: QTableView.ScrollHint = QTableView.ScrollHint.EnsureVisible) -> None:
        """Also brings the cell out from under the names."""
        super().scrollTo(index, hint)
        if index.isValid() and not self.name_column.isHidden():
            bar, covered = (
                self.horizontalScrollBar(),
                self.name_column.width() - self.columnViewportPosition(index.column()),
            )
            bar.setValue(bar.value() - max(covered, 0))

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        self.name_column.follow()
        self.name_column.update()

    def updateGeometries(self) -> None:
        super().updateGeometries()
        self.name_column.follow()

    def currentChanged(self, current: Any, previous: Any) -> None:
        super().currentChanged(current, previous)
        if self.marks_row and current.row() != self.marked_row:
            self.marked_row = current.row()
            self.viewport().update()
        self.name_column.update()
        self.moved.emit()

    def focusInEvent(self, event: Any) -> None:
        if self.currentIndex() == QModelIndex():
            self.go(0)
        super().focusInEvent(event)

    def _mover(self, event: QKeyEvent) -> Callable[[], None]:
        if event.key() in _ARROWS:
            down, right = _ARROWS[event.key()]
            return lambda: self.go(self.cell[0] + down, self.cell[1] + right)
        back = event.key() == Key.Key_Backtab or bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        return partial(self._move_on, -1 if back else 1, event.key() in (Key.Key_Return, Key.Key_Enter))

    def _move_on(self, step: int, by_enter: bool) -> None:
        (row, column), editable, sheet = self.cell, self._editable(), self.sheet_model.sheet
        if by_enter and row < len(self.sheet_model.shown):
            editable = list(sheet.stops(self.sheet_model.natural(row)) or editable)
        ahead = [each for each in editable if (each - column) * step > 0]
        if by_enter and not sheet.reads_across and sheet.fields[column].tally:
            # Down the column, but at the empty row back to the start for the next species.
            self.go(row + step, None if row + step >= len(self.sheet_model.shown) and sheet.can_add else column)
        elif ahead:
            self.go(row, ahead[0 if step > 0 else -1])
        elif self.marks_row and by_enter and step > 0:
            self.row_finished.emit()
        elif 0 <= row + step < self.sheet_model.rowCount():
            self.go(row + step, editable[0 if step > 0 else -1])
        elif not by_enter:
            QWidget.focusNextPrevChild(self, step > 0)

    def _editable(self) -> list[int]:
        return [column for column, field in enumerate(self.sheet_model.sheet.fields) if field.editable] or [0]

    def _size_columns(self) -> None:
        metrics = self.fontMetrics()
        for column, field in enumerate(self.sheet_model.sheet.fields):
            title = max(map(metrics.horizontalAdvance, str(field.title).split("\n")))
            self.setColumnWidth(column, max(round(field.width * 0.92 * metrics.horizontalAdvance("0")) + 6, title + 6))
        self.make_room()


class TotalsRow(QWidget):
    """The totals, which stay in sight under the grid and in line with its columns."""

    def __init__(self, view: SheetView) -> None:
        super().__init__()
        self._view = view
        self.setFixedHeight(view.fontMetrics().height() + 6)
        view.horizontalScrollBar().valueChanged.connect(lambda value: self.update())
        view.horizontalHeader().sectionResized.connect(lambda *sizes: self.update())

    def make_room(self) -> None:
        """Widens each column to hold its total, and so each of its counts."""
        for column, text in enumerate(self._view.sheet_model.sheet.totals() or ()):
            wanted = round(1.12 * self.fontMetrics().horizontalAdvance(text)) + 9
            if wanted > self._view.columnWidth(column):
                self._view.setColumnWidth(column, wanted)

    def paintEvent(self, event: QPaintEvent) -> None:
        view, sheet = self._view, self._view.sheet_model.sheet
        with QPainter(self) as painter:
            painter.setFont(bold(self.font()))
            painter.setPen(QColor(theme.colours.ink))
            start = view.viewport().x()
            painter.setClipRect(QRect(start, 0, view.viewport().width(), self.height()))
            for column, text in enumerate(sheet.totals() or ()):
                box = QRect(
                    start + view.columnViewportPosition(column) + 3, 0, view.columnWidth(column) - 7, self.height()
                )
                side = Qt.AlignmentFlag.AlignRight if sheet.fields[column].numeric else Qt.AlignmentFlag.AlignLeft
                painter.drawText(box, side | Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextDontClip, text)


class CellDelegate(QStyledItemDelegate):
    def __init__(self, view: SheetView) -> None:
        super().__init__(view)
        self._view = view

    def paint(self, painter: QPainter, option: Any, index: Index) -> None:
        # By hand: the stock painter asks the model for seven roles a cell, which is slow in Python.
        model, colours, box, state = self._view.sheet_model, theme.colours, option.rect, option.state
        row, column = index.row(), index.column()
        field, flagged = model.sheet.fields[column], model.finding(row, column)
        if _SELECTED in state:
            painter.fillRect(box, _colour(colours.selection))
        elif flagged or not field.editable:
            painter.fillRect(box, _colour(colours.warning_fill if flagged else colours.window))
        elif row == self._view.marked_row:
            painter.fillRect(box, _colour(colours.cool_fill))
        if text := model.text(row, column):
            box.adjust(3, 0, -3, 0)
            if len(text) > 3:
                text = option.fontMetrics.elidedText(
                    text.replace("\n", " "), Qt.TextElideMode.ElideMiddle, box.width() + 3
                )
            painter.setPen(_colour(colours.ink))
            painter.drawText(box, _RIGHT if field.numeric else _LEFT, text)
            box.adjust(-3, 0, 3, 0)
        if flagged:
            corner = QPainterPath(QPointF(box.topLeft()))
            corner.lineTo(box.left() + 9, box.top())
            corner.lineTo(box.left(), box.top() + 9)
            painter.fillPath(corner, _colour(colours.bad))
        if _FOCUSED in state:
            painter.setPen(QPen(_colour(colours.accent), 2))
            painter.drawRect(box.adjusted(1, 1, -1, -1))

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor = CellEditor(parent, self._view.sheet_model.sheet.names(index.column()))
        editor.left.connect(self._view.leave_editor)
        self._view.editor = editor
        return editor

    def destroyEditor(self, editor: QWidget, index: Index) -> None:
        if self._view.editor is editor:
            self._view.editor = None
        super().destroyEditor(editor, index)

    def updateEditorGeometry(self, editor: QWidget, option: Any, index: Index) -> None:
        editor.setGeometry(option.rect.adjusted(0, 0, max(52 - option.rect.width(), 0), 0))

    def setEditorData(self, editor: Any, index: Index) -> None:
        if not editor.is_filled:
            editor.is_filled = True
            editor.setText(index.data())
            editor.selectAll()

    def setModelData(self, editor: Any, model: Any, index: Index) -> None:
        """Hands on the text of an editor that was left with the mouse."""
        text = editor.text()
        if self._view.editor is editor:
            self._view.editor = None
            self._view.typed.emit(index.row(), index.column(), text, None)

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.KeyPress and isinstance(event, QKeyEvent) and event.key() in MOVING_ON:
            return False
        return super().eventFilter(editor, event)
