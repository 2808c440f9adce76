"""Setting up a test of the forecast."""

from dataclasses import replace
from typing import Any

from core.analyses.counts.hindcast.run import last_fitted_year
from core.assessment.history.charts import totals_chart
from core.assessment.inputs import Inputs
from core.assessment.population.study import prepare_study
from core.base.document import Guide
from core.base.messages import msg, tr
from reefpva_gui.setup.counts import viability
from reefpva_gui.setup.step import WizardStep


class CutStep(WizardStep):
    title = msg("Years to hide")
    purpose = msg("The models see only the early surveys. The later ones then show whether they would have been right.")

    def lay_out(self) -> None:
        self.beside(
            self.form.number("last_fitted_year", tr("automatic"), explained=True),
            self.form.number("seed"),
        )

    @staticmethod
    def preview(settings: Any, inputs: Inputs) -> Any:
        study = prepare_study(settings, inputs)
        chart = totals_chart({each.name: each.years for each in study.populations}, study.species)
        return [[replace(chart, guides=[Guide("upright", last_fitted_year(study) + 0.5, msg("Hidden from here on"))])]]


SETUP = replace(
    viability.SETUP,
    steps=[*viability.SETUP.steps[:-1], CutStep],
    check=lambda settings, inputs: last_fitted_year(prepare_study(settings, inputs)),
    live=lambda form: [form.number("last_fitted_year", tr("automatic"), narrow=True)],
)
