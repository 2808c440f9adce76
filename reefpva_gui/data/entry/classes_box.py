"""The list from which the slate's length classes are chosen."""

from PySide6.QtWidgets import QComboBox

from core.base.messages import InputError, msg, tr
from core.entry import length_classes
from core.project.contents import Change
from reefpva_gui.project.session import Session
from reefpva_gui.widgets import dialogs
from reefpva_gui.widgets.parts import refill

_OTHER = "other"


class ClassesBox(QComboBox):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.setAccessibleName(tr("Length classes"))
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.activated.connect(self._choose)

    def refresh(self) -> None:
        chosen = self._session.contents.properties.length_classes
        options = {
            "": tr("Classes: automatic"),
            "5": tr("5 cm classes"),
            "3": tr("3 cm classes"),
            "10": tr("10 cm classes"),
            length_classes.EXACT: tr("Exact lengths"),
        }
        options.setdefault(chosen, tr("Own classes"))
        options[_OTHER] = tr("Other classes…")
        refill(self, options, chosen)

    def _choose(self, at: int) -> None:
        def keep(choice: str) -> None:
            self._session.apply(Change(msg("Change the length classes"), properties={"length_classes": choice}))

        def typed(text: str) -> None:
            try:
                keep(length_classes.checked_choice(text))
            except InputError as error:
                dialogs.tell(self, error)

        choice, present = self.itemData(at), self._session.contents.properties.length_classes
        if choice == _OTHER:
            self.refresh()
            prompt = tr(
                "Each class's upper limit in centimetres, or one number for even classes. Counts already entered are "
                "not changed."
            )
            dialogs.ask_text(self, prompt, [present if " " in present else "5 10 20 30 40 60"], typed)
        elif choice != present:
            keep(choice)
