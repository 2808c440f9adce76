"""Setting up a harvest by market size."""

from typing import Any

from core.analyses.management.harvest import ANALYSIS, sections
from core.analyses.management.harvest.run import describe_ages, run
from core.analyses.management.harvest.settings import EXAMPLES, NEW_SPECIES, class_names
from core.analyses.management.harvest.stock import age_model
from core.assessment.inputs import Inputs
from core.base.document import Chart, Paragraph
from core.base.messages import msg, tr
from reefpva_gui.setup.fields import Form
from reefpva_gui.setup.management.parts import share_slider, starting_points
from reefpva_gui.setup.step import Setup, WizardStep
from reefpva_gui.widgets.parts import Part, label


def _age_charts(settings: Any) -> list[Chart]:
    stock = age_model(settings)
    return sections.age_charts(describe_ages(settings, stock, stock.no_harvest))


class GrowthStep(WizardStep):
    title = msg("Growth and mortality")
    purpose = msg("Start from a published species, or type your own rates over these.")

    def lay_out(self) -> None:
        form = self.form
        self.beside(
            starting_points(
                self.draft, [(tr("An invented reef fish"), NEW_SPECIES), (tr("Red snapper"), EXAMPLES["red-snapper"])]
            ),
            form.text("species_name"),
            form.tick("own_values"),
            *(form.number(name) for name in ("linf_cm", "k", "t0", "weight_a", "weight_b")),
            form.number("max_age"),
            form.number("natural_mortality", tr("by weight")),
            form.choice("survival_rule"),
        )

    @staticmethod
    def preview(settings: Any, inputs: Inputs) -> Any:
        return [[chart] for chart in _age_charts(settings)[:2]]


class EggsStep(WizardStep):
    title = msg("Eggs and recruits")
    purpose = msg("Recruits rise with the eggs laid, up to a limit (Beverton-Holt).")

    def lay_out(self) -> None:
        form = self.form
        self.beside(
            form.number("maturity_age"),
            form.number("female_share"),
            form.number("max_recruits"),
            label(tr("Give eggs per gram, or the egg curve"), "strong"),
            *(form.number(name) for name in ("eggs_per_gram", "egg_intercept", "egg_slope")),
            form.number("egg_plateau_age", tr("never")),
            label(tr("Give steepness, or β"), "strong"),
            form.number("steepness"),
            form.number("half_saturation_eggs"),
        )

    @staticmethod
    def preview(settings: Any, inputs: Inputs) -> Any:
        return [_age_charts(settings)[2:]]


class MarketStep(WizardStep):
    title = msg("Market and harvest")
    purpose = msg("Part the fish into market classes. List the values from the smallest class up, with spaces between.")

    def lay_out(self) -> None:
        form = self.form
        self.beside(
            form.numbers("class_boundaries_cm"),
            form.numbers("class_first_ages"),
            form.numbers("harvest_rates", tr("none")),
            form.numbers("prices", tr("all the same")),
            form.number("least_eggs_share", explained=True),
            form.number("highest_harvest_rate"),
            form.number("horizon"),
            form.choice("stage_rule"),
            form.number("stage_half_saturation_eggs", tr("the same")),
        )

    @staticmethod
    def preview(settings: Any, inputs: Inputs) -> Any:
        result = run(settings)
        document = ANALYSIS.present(result)
        return [[Paragraph(document.headline)], document.sections[0].views[0].rows[0], [sections.class_table(result)]]


def sliders(form: Form) -> list[Part]:
    names = class_names(form.draft.settings().class_count)
    return [
        label(form.draft.kind.about("harvest_rates").label, "strong"),
        *(share_slider(form, "harvest_rates", at, name, len(names)) for at, name in enumerate(names)),
        form.slider("effort", 0, 3, 0.05),
        form.slider("least_eggs_share", 0, 1, 0.01),
    ]


SETUP = Setup(
    [GrowthStep, EggsStep, MarketStep],
    lambda settings, inputs: age_model(settings),
    sliders,
    suggest=lambda offers: NEW_SPECIES,
)
