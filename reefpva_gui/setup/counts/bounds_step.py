"""The page on which the rates' bounds are typed, or derived from life history."""

from typing import Any

from PySide6.QtWidgets import QButtonGroup, QRadioButton, QWidget

from core.analyses.counts.viability.preview import bounds_preview
from core.assessment.inputs import Inputs
from core.base.messages import Message, msg, tr
from core.methods.matrix.bounds import Bounds
from reefpva_gui.setup.step import WizardStep
from reefpva_gui.widgets.parts import column, label, panel
from reefpva_gui.widgets.wrapping import Flow


class BoundsStep(WizardStep):
    title = msg("Bounds")
    purpose = msg(
        "Counts alone can suggest impossible rates, so life history sets the highest that each may be. "
        "A blank field takes the published value for leopard grouper."
    )

    def lay_out(self) -> None:
        form, published = self.form, Bounds()
        eggs = [form.number(name) for name in ("eggs_per_female", "larval_survival", "female_share")]
        self.beside(
            self._bound(
                msg("Juvenile survival"), "max_juvenile_survival", published.juvenile_survival, "juvenile_mortality"
            ),
            self._bound(msg("Adult survival"), "max_adult_survival", published.adult_survival, "adult_mortality"),
            self._bound(
                msg("Fertility"), "max_fertility", published.fertility, "eggs_per_female", panel(column(*eggs))
            ),
        )

    @staticmethod
    def preview(settings: Any, inputs: Inputs) -> Any:
        return bounds_preview(settings)

    def _bound(self, title: Message, typed: str, usual: float, source: str, derived: QWidget | None = None) -> QWidget:
        fields = {
            typed: self.form.number(typed, self.form.written(typed, usual)),
            source: derived or self.form.number(source),
        }
        buttons = {
            typed: QRadioButton(tr("Type it")),
            source: QRadioButton(tr("From eggs") if derived else tr("From mortality")),
        }
        whole = panel(column(label(title, "strong"), Flow(*buttons.values()), *fields.values()))
        group = QButtonGroup(whole)

        def show(name: str) -> None:
            buttons[name].setChecked(True)
            for each, field in fields.items():
                field.setVisible(each == name)

        def choose(name: str) -> None:
            show(name)
            self.draft.set(**{source if name == typed else typed: None})

        for name, each in buttons.items():
            each.setObjectName(f"use_{name}")
            each.clicked.connect(lambda checked, name=name: choose(name))
            group.addButton(each)
        show(typed)
        self.form.follow(lambda: None if self.draft[source] is None else show(source))
        return whole
