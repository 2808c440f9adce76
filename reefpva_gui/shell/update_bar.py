"""Under the project's tree: how many results are out of date, and the button that updates them all."""

from collections.abc import Callable

from PySide6.QtWidgets import QFrame

from core.base.messages import Message, first_few, msg_n, tr
from core.project.analyses import name_of
from reefpva_gui.project.session import Session
from reefpva_gui.project.updater import Updater
from reefpva_gui.shell.project_tree import OUT_OF_DATE
from reefpva_gui.widgets.alerts import alert
from reefpva_gui.widgets.parts import button, column, label


class UpdateBar(QFrame):
    def __init__(self, session: Session, updater: Updater, start: Callable[[], object]) -> None:
        super().__init__()
        self._session, self._updater = session, updater
        self.setProperty("role", "banner")
        self._text = label()
        self._start, self._stop = button(tr("Update all"), start), button(tr("Stop updating"), updater.stop)
        column(self._text, self._start, self._stop, on=self, margin=6)
        self.hide()
        updater.changed.connect(self._show)
        updater.ended.connect(self._ended)

    def _show(self) -> None:
        count, is_updating = len(self._updater.out_of_date), self._updater.is_updating
        stale = msg_n("{n} result is out of date.", "{n} results are out of date.", count)
        left = msg_n("Updating: {n} result to go.", "Updating: {n} results to go.", count)
        self._text.setText(str(left) if is_updating else f"{OUT_OF_DATE} {stale}")
        self._start.setVisible(not is_updating)
        self._stop.setVisible(is_updating)
        self.setVisible(count > 0)

    def _ended(self, refused: dict[int, Message]) -> None:
        saved = self._session.contents.analyses
        if refused:
            reasons = [
                tr("“{name}” could not be updated. {why}", name=name_of(saved[key]), why=why)
                for key, why in refused.items()
            ]
            alert(self, "\n".join(map(str, first_few(reasons, 3))))
        elif not self._updater.out_of_date:
            self._session.status.note(tr("All results are up to date."))
