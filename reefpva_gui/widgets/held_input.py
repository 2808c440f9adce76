"""Holds keys back while a widget cannot take them, and then types them in order.

Disabling the widget instead would take the keyboard away, which stores half a number and loses what follows.
"""

from collections import deque

from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QApplication, QWidget

_CLICKS = (QEvent.Type.MouseButtonPress, QEvent.Type.MouseButtonDblClick)


class HeldInput(QObject):
    def __init__(self, area: QWidget) -> None:
        super().__init__(area)
        self._area = area
        self._keys: deque[QKeyEvent] = deque()
        self._is_holding = self._is_typing = False

    def hold(self, is_holding: bool) -> None:
        self._is_holding = is_holding
        if not is_holding:
            # Once the work's own replies have been dealt with, which may move the cursor.
            QTimer.singleShot(0, self, self.release)
        elif application := QApplication.instance():
            application.installEventFilter(self)

    def release(self) -> None:
        """Types the keys that are held, until one of them starts more work."""
        while self._keys and not self._is_holding:
            target = QApplication.activePopupWidget() or QApplication.focusWidget() or self._area.focusWidget()
            key, self._is_typing = self._keys.popleft(), True
            try:
                QApplication.sendEvent(target or self._area, key)
            finally:
                self._is_typing = False
        if not self._is_holding and (application := QApplication.instance()):
            application.removeEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if self._is_typing or QApplication.activeModalWidget():
            return False
        if isinstance(event, QMouseEvent) and event.type() in _CLICKS and not QApplication.activePopupWidget():
            return self._area.rect().contains(self._area.mapFromGlobal(event.globalPosition().toPoint()))
        if not (isinstance(event, QKeyEvent) and isinstance(watched, QWidget)):
            return False
        if event.type() == QEvent.Type.KeyPress:
            self._keys.append(QKeyEvent(event.type(), event.key(), event.modifiers(), event.text()))
        # Accepting an override makes a shortcut arrive as a key, to be held with the rest.
        event.accept()
        return True
