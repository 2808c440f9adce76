"""Draws a grid's cells, and gives the editor in which names complete as they are typed."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QEvent, QObject, QPointF, QStringListModel, Qt
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPainterPath, QPen
from PySide6.QtWidgets import QCompleter, QLineEdit, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from core.surveys.selection import folded
from reefpva_gui import theme
from reefpva_gui.results.table_view import Index

if TYPE_CHECKING:
    from reefpva_gui.data.sheet_view import SheetView

Key = Qt.Key
MOVING_ON = (Key.Key_Return, Key.Key_Enter, Key.Key_Tab, Key.Key_Backtab)
MOST_OFFERS = 12
_SELECTED, _FOCUSED = QStyle.StateFlag.State_Selected, QStyle.StateFlag.State_HasFocus
_LEFT, _RIGHT = (
    int(side | Qt.AlignmentFlag.AlignVCenter) | int(Qt.TextFlag.TextDontClip)
    for side in (Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignRight)
)
_colour = functools.cache(QColor)


class CellEditor(QLineEdit):
    """The one name that starts as typed is filled in. Others are listed, and "myc ros" finds Mycteroperca rosacea."""

    def __init__(self, parent: QWidget, view: SheetView, names: Sequence[str]) -> None:
        super().__init__(parent)
        self.is_filled = False
        self.arrows_leave = True  # as in a spreadsheet, until F2 or a double click asks to edit within the text
        self._view, self._names, self._typed = view, {name: folded(name) for name in names}, ""
        self.offers = QStringListModel(self)
        self._completer = QCompleter(self.offers, self)
        self._completer.setWidget(self)
        self._completer.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self._completer.activated.connect(self.setText)
        self.textEdited.connect(self._complete)

    @property
    def popup(self) -> Any:
        return self._completer.popup()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.KeyPress and isinstance(event, QKeyEvent):
            listing = bool(self._names) and self.popup.isVisible()
            arrow = event.key() in (Key.Key_Up, Key.Key_Down) or (
                event.key() in (Key.Key_Left, Key.Key_Right) and self.arrows_leave and not self.hasSelectedText()
            )
            if event.key() in MOVING_ON or (arrow and not listing):
                if listing:
                    if self.popup.selectionModel().hasSelection():
                        self.setText(self.popup.currentIndex().data())
                    self.popup.hide()
                self._view.leave_editor(self, event)
                event.accept()
                return True
        return super().event(event)

    def _complete(self, text: str) -> None:
        grew, self._typed = len(text) > len(self._typed) and self.cursorPosition() == len(text), text
        if not self._names:
            return
        typed = folded(text) + " " * text.endswith(" ")
        starting = [name for name, plain in self._names.items() if plain.startswith(typed)]
        by_words = [
            name for name, plain in self._names.items() if all(f" {word}" in f" {plain}" for word in typed.split())
        ]
        offers = list(dict.fromkeys(starting + by_words))[:MOST_OFFERS] if grew and typed.strip() else []
        # Reef 1 must not become Reef 12.
        if (
            grew
            and len(starting) == 1
            and not text[-1].isdigit()
            and starting[0][: len(text)].casefold() == text.casefold()
        ):
            self.setText(starting[0])
            self.setSelection(len(starting[0]), len(text) - len(starting[0]))
            offers = offers if len(offers) > 1 else []
        self.offers.setStringList(offers)
        if not offers or offers == [text]:
            self.popup.hide()
            return
        self.popup.setMinimumWidth(self.popup.sizeHintForColumn(0) + 24)
        self._completer.complete()
        self.popup.selectionModel().clear()
        if (
            grew
            and not starting
            and len(offers) == 1
            and len(typed.split()) > 1
            and all(len(word) > 2 for word in typed.split())
            and not set(typed.split()) <= set(self._names[offers[0]].split())
        ):
            self.popup.setCurrentIndex(self.popup.model().index(0, 0))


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
        editor = CellEditor(parent, self._view, self._view.sheet_model.sheet.names(index.column()))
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
        """The editor was left with the mouse."""
        text = editor.text()
        if self._view.editor is editor:
            self._view.editor = None
            self._view.typed.emit(index.row(), index.column(), text, None)

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.KeyPress and isinstance(event, QKeyEvent) and event.key() in MOVING_ON:
            return False
        return super().eventFilter(editor, event)
