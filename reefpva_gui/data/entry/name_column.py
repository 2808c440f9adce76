"""Keeps a grid's column of names in view: once that has scrolled away, this stands at the left edge in its place."""

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QTableView, QWidget

from reefpva_gui.data.entry.sheet_model import SheetModel
from reefpva_gui.widgets import theme
from reefpva_gui.widgets.parts import bold


class NameColumn(QWidget):
    def __init__(self, view: QTableView, model: SheetModel) -> None:
        super().__init__(view)
        self._view, self._model = view, model
        self.hide()

    @property
    def column(self) -> int | None:
        sheet = self._model.sheet
        return sheet.column_of(sheet.name_key) if sheet.name_key else None

    def follow(self) -> None:
        """Shows itself, or not, as the grid is scrolled or resized."""
        view, column = self._view, self.column
        if column is None or view.columnViewportPosition(column) >= 0:
            self.hide()
            return
        header, cells = view.horizontalHeader().geometry(), view.viewport().geometry()
        width = min(view.columnWidth(column), cells.width() // 3)
        self.setGeometry(cells.left(), header.top(), width, cells.bottom() - header.top() + 1)
        self.show()
        self.raise_()

    def names(self) -> dict[int, str]:
        """The names on show, by row."""
        view, column = self._view, self.column or 0
        last = view.rowAt(view.viewport().height() - 1)
        rows = range(max(view.rowAt(0), 0), self._model.rowCount() if last < 0 else last + 1)
        return {row: self._model.text(row, column) for row in rows}

    def paintEvent(self, event: QPaintEvent) -> None:
        view, colours = self._view, theme.colours
        top = view.horizontalHeader().height()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours.window))
            painter.setPen(QColor(colours.ink))
            title = str(self._model.sheet.fields[self.column or 0].title)
            painter.drawText(QRect(0, 0, self.width(), top), Qt.AlignmentFlag.AlignCenter, title)
            for row, name in self.names().items():
                painter.setFont(bold(view.font()) if row == view.currentIndex().row() else view.font())
                box = QRect(3, top + view.rowViewportPosition(row), self.width() - 6, view.rowHeight(row))
                shown = painter.fontMetrics().elidedText(name, Qt.TextElideMode.ElideMiddle, box.width())
                painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, shown)
            painter.setPen(QColor(colours.faint))
            painter.drawLine(self.width() - 1, 0, self.width() - 1, self.height())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """Goes back to the name itself."""
        view = self._view
        row = view.rowAt(round(event.position().y()) - view.horizontalHeader().height())
        if row >= 0:
            view.setFocus()
            view.setCurrentIndex(self._model.index(row, self.column or 0))
            view.scrollTo(view.currentIndex())
