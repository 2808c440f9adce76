"""Setting up a forecast."""

from dataclasses import replace

from PySide6.QtWidgets import QLineEdit, QWidget

from core.analyses.counts.viability import preview
from core.assessment.presenting import with_unit
from core.base.messages import msg, number, tr
from core.base.translation import current
from core.surveys.selection import population_label
from reefpva_gui.setup.climate_editor import chance_field
from reefpva_gui.setup.counts import viability
from reefpva_gui.setup.fields import Form
from reefpva_gui.setup.step import WizardStep
from reefpva_gui.setup.typed_numbers import not_a_number
from reefpva_gui.widgets.parts import Part, column, label, panel, row

MOST_AREAS = 30


class RiskStep(WizardStep):
    title = msg("Future and risk")
    purpose = msg("Say how far to look, and what counts as trouble.")

    def lay_out(self) -> None:
        form = self.form
        self.beside(
            form.number("horizon"),
            form.tick("trend_lasts"),
            form.choice("risk_of"),
            form.number("threshold_per_ha", tr("a tenth of now")),
            form.number("decline_percent"),
            form.number("catastrophe_chance"),
            form.number("catastrophe_loss"),
            form.number("generation_years", tr("not known")),
            form.number("runs"),
            form.number("habitat_ha", tr("not known"), explained=True),
            self._areas(),
        )

    preview = staticmethod(viability.RunStep.preview)

    def _areas(self) -> QWidget:
        names, draft = list(self.draft.offers.populations)[:MOST_AREAS], self.draft
        edits = {
            name: QLineEdit(number(draft["population_ha"][name]) if name in draft["population_ha"] else "")
            for name in names
        }

        def areas() -> dict[str, float]:
            try:
                return {name: current.numbers.parse(e.text()) for name, e in edits.items() if e.text().strip()}
            except ValueError as error:
                raise not_a_number(str(error), "population_ha") from None

        lines: list[Part] = []
        for name, edit in edits.items() if len(names) > 1 else ():
            title = with_unit(tr("Area at {name}", name=population_label(name)), tr("ha"))
            edit.setAccessibleName(tr("Area at {name}", name=population_label(name)))
            edit.setPlaceholderText(tr("as above"))
            edit.setFixedWidth(edit.fontMetrics().horizontalAdvance(edit.placeholderText()) + 24)
            edit.textEdited.connect(lambda text: draft.set_from("population_ha", areas))
            lines.append(row((label(title), 1), edit))
        return panel(column(*lines, self.form.problem_line("population_ha")))


def sliders(form: Form) -> list[Part]:
    return [
        form.slider("horizon", 1, 100, 1),
        chance_field(
            form,
            form.slider("el_nino_probability", 0, 1, 0.01, lambda: preview.usual_el_nino_share(form.draft.climate)),
        ),
        form.tick("trend_lasts"),
        form.slider("decline_percent", 5, 100, 5),
        form.slider("catastrophe_chance", 0, 0.5, 0.01),
        form.slider("catastrophe_loss", 0, 1, 0.05),
        form.number("threshold_per_ha", tr("a tenth"), narrow=True),
        form.choice("risk_of"),
    ]


SETUP = replace(viability.SETUP, steps=[*viability.SETUP.steps[:-1], RiskStep, viability.RunStep], live=sliders)
