"""What the program says unasked. It stands across the top of the window, and never takes the keyboard."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton, QWidget

from core.base.messages import Text, tr
from reefpva_gui.widgets import dialogs
from reefpva_gui.widgets.parts import Banner, button, column

MOST_SHOWN = 3


class Alerts(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._banners: dict[str, Banner] = {}
        self._layout = column(on=self, margin=4)
        self._layout.setSpacing(3)
        self.hide()

    def say(self, topic: str, text: Text, *choices: dialogs.Choice, dismiss: Text | None = None) -> None:
        """Shows a text in place of any on the same topic. A choice leaves it up, for its owner to clear."""
        self.clear(topic)
        if dismiss != "":
            choices = (*choices, (dismiss or tr("Close"), partial(self.clear, topic)))
        buttons = [_quiet_button(words, then) for words, then in choices]
        # Without a mouse, Alt and the button's number press it.
        for number, each in enumerate(buttons, 1):
            each.setShortcut(f"Alt+{number}")
            each.setToolTip(f"Alt+{number}")
        self._banners[topic] = banner = Banner(*buttons)
        self._layout.addWidget(banner)
        banner.say(text)
        if len(self._banners) > MOST_SHOWN:
            self.clear(next(iter(self._banners)))
        self.show()

    def clear(self, topic: str | None = None) -> None:
        """Takes away one topic, or all."""
        for each in list(self._banners) if topic is None else [topic]:
            if banner := self._banners.pop(each, None):
                banner.hide()
                banner.deleteLater()
        self.setVisible(bool(self._banners))


def alert(near: QWidget | None, text: Text | Exception) -> None:
    """Tells of something that came up by itself, such as the failure of a job. Over a dialog, it is another dialog."""
    if near and (alerts := near.window().findChild(Alerts)):
        alerts.say(str(text), str(text))
    else:
        dialogs.tell(near, text)


def _quiet_button(words: Text, then: Callable[[], object]) -> QPushButton:
    made = button(words, then)
    # A click leaves the keyboard where the typing is, and no Tab meant for a grid can land here.
    made.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    return made
