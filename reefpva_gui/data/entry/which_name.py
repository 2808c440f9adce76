"""Asks which of several spellings stays."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QButtonGroup, QRadioButton, QWidget

from core.base.messages import first_few, msg_n, tr
from reefpva_gui.widgets.dialogs import Dialog
from reefpva_gui.widgets.parts import button, caption, column, label, panel, row, scroll_area


class WhichNameDialog(Dialog):
    """Lists names with how many records have each. The commonest is chosen at first; at a tie, the earlier."""

    def __init__(self, parent: QWidget, uses: Sequence[tuple[str, int]], keep: Callable[[int], object]) -> None:
        super().__init__(parent, tr("Merge the names"))
        self._names, self._group, self._outcome = [name for name, _ in uses], QButtonGroup(self), label(role="strong")
        for at in sorted(range(len(uses)), key=lambda at: -uses[at][1]):
            text = msg_n("{name} ({n:,} record)", "{name} ({n:,} records)", uses[at][1], name=uses[at][0])
            self._group.addButton(QRadioButton(caption(text)), at)
        choices = self._group.buttons()
        merge = button(tr("Merge"), self.accept_and(lambda: keep(self._group.checkedId())), primary=True)
        merge.setDefault(True)
        self._outcome.setMinimumWidth(26 * self.fontMetrics().height())
        listed = scroll_area(panel(column(*choices, None)))
        buttons = row(None, button(tr("Cancel"), self.reject), merge)
        column(label(tr("Which name stays?")), listed, self._outcome, buttons, on=self, margin=18).setSpacing(10)
        self._group.idToggled.connect(lambda at, checked: self._describe())
        choices[0].setChecked(True)
        choices[0].setFocus()

    def _describe(self) -> None:
        kept = self._group.checkedId()
        others = first_few([f"“{name}”" for at, name in enumerate(self._names) if at != kept])
        self._outcome.setText(
            tr("“{kept}” stays, and takes all the records of {others}.", kept=self._names[kept], others=others)
        )
