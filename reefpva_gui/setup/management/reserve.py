"""Setting up the comparison of a reserve with a catch limit."""

from typing import Any

from core.analyses.management.reserve import ANALYSIS
from core.analyses.management.reserve.present import life_cycle
from core.analyses.management.reserve.run import run
from core.analyses.management.reserve.settings import EXAMPLES, MOVERS, SPECIES
from core.assessment.inputs import Inputs
from core.base.document import Paragraph
from core.base.messages import msg, tr
from reefpva_gui.setup.fields import Form
from reefpva_gui.setup.management.parts import starting_points
from reefpva_gui.setup.step import Setup, WizardStep
from reefpva_gui.widgets.parts import Part, column, panel


class VitalRatesStep(WizardStep):
    title = msg("Life history")
    purpose = msg("Start from a published species, or type your own rates over these.")

    def lay_out(self) -> None:
        form = self.form
        self.beside(
            starting_points(self.draft, [(name, EXAMPLES[key]) for key, name in SPECIES.items()]),
            form.text("species_name"),
            form.tick("own_values"),
            form.number("maturity_age"),
            form.number("first_year_survival"),
            form.number("juvenile_survival"),
            form.numbers("survival_by_age", tr("all the same")),
            form.number("adult_survival"),
            form.number("fertility", tr("for λ = 1"), explained=True),
        )

    @staticmethod
    def preview(settings: Any, inputs: Inputs) -> Any:
        return [[life_cycle(settings)]]


class DesignStep(WizardStep):
    title = msg("Reserve and catch cut")
    purpose = msg("Say how fish move, and how many adult deaths each action prevents.")

    def lay_out(self) -> None:
        form = self.form
        self.beside(*sliders(form), form.numbers("into_by_stage"), form.numbers("out_by_stage"))

    @staticmethod
    def preview(settings: Any, inputs: Inputs) -> Any:
        document = ANALYSIS.present(run(settings))
        return [[Paragraph(document.headline)], *document.sections[1].views[0].rows]


def sliders(form: Form) -> list[Part]:
    rates = panel(column(*(form.slider(name, 0, 1, 0.01) for name in ("into_reserve", "out_of_reserve"))))
    form.follow(lambda: rates.setDisabled(bool(form.draft["into_by_stage"] or form.draft["out_by_stage"])))
    return [
        form.radios("movers", MOVERS),
        rates,
        *(form.slider(name, 0, 1, 0.01) for name in ("reserve_mortality_cut", "catch_mortality_cut")),
        form.slider("reserve_fertility_ratio", 0.5, 5, 0.05),
    ]


SETUP = Setup([VitalRatesStep, DesignStep], live=sliders, suggest=lambda offers: EXAMPLES["goliath-grouper"])
