"""Setting up a viability analysis."""

from typing import Any

from core.analyses.counts.viability import preview
from core.assessment.inputs import Inputs
from core.assessment.population.study import prepare_study
from core.assessment.population.viability import check
from core.base.messages import msg, tr
from reefpva_gui.setup.climate_editor import ClimateEditor, chance_field
from reefpva_gui.setup.counts.bounds_step import BoundsStep
from reefpva_gui.setup.counts.selection_steps import PopulationsStep, SpeciesStep, counts_setup, main_fields
from reefpva_gui.setup.counts.stages_step import StagesStep
from reefpva_gui.setup.step import WizardStep
from reefpva_gui.widgets.parts import Part, column, panel, scroll_area


class HabitatsStep(PopulationsStep):
    title = msg("Populations and habitats")

    def more(self) -> list[Part]:
        names = self.draft.offers.habitats
        if len(names) < 2 and self.draft["habitats"] == 1:
            return []
        habitats = self.form.radios(
            "habitats",
            {1: tr("Pool all transects"), 2: tr("Follow two habitats")},
            {2: tr("Sixteen rates instead of four, so it needs many more years.")},
        )
        if len(names) <= 2:
            return [habitats]
        first = self.form.checklist("first_habitat", {name: name for name in names})
        self.form.follow(lambda: first.setEnabled(self.draft["habitats"] == 2))
        return [habitats, (first, 1)]


class ClimateStep(WizardStep):
    title = msg("Climate")
    purpose = msg(
        "Each year between surveys has one of two climate phases. Click a year to change or give its phase. Outside "
        "the eastern Pacific, leave the climate out or use your own index. That choice holds for the whole project."
    )

    def lay_out(self) -> None:
        form = self.form
        self.editor = ClimateEditor(self.draft.climate)
        self.editor.changed.connect(self.draft.set_climate)
        orders = {
            "runs-test": tr("As the runs test finds"),
            "independent": tr("Independent"),
            "markov": tr("Markov chain"),
        }
        future = panel(
            column(
                chance_field(form, form.number("el_nino_probability", tr("as in the record"), explained=True)),
                form.choice("phase_order", orders),
            )
        )
        models = {"enso": tr("A matrix for each phase"), "naive": tr("One matrix for all years (naive)")}
        choices = panel(column(form.radios("climate_model", models), future))
        self.beside(
            choices, preview=panel(column((scroll_area(self.editor), 3), form.problem_line("phase"), (self.blocks, 2)))
        )
        form.follow(lambda: choices.setEnabled(not self.draft.climate.left_out))
        form.follow(lambda: future.setEnabled(self.draft["climate_model"] == "enso"))

    @staticmethod
    def preview(settings: Any, inputs: Inputs) -> Any:
        study = prepare_study(settings, inputs)
        years = [row.year for population in study.populations for row in population.years]
        return range(min(years), max(years)), study.survey_month, preview.climate_preview(study)

    def show_preview(self, preview: Any) -> None:
        if preview:
            self.editor.show_years(preview[0], preview[1])
        self.blocks.show_rows(preview[2] if preview else [])


class RunStep(WizardStep):
    title = msg("Run")
    section_title = msg("Method")
    purpose = msg("Check the setup, and press Run. You can edit it and run it again at any time.")

    def lay_out(self) -> None:
        form = self.form
        self.beside(
            form.radios(
                "estimator",
                {
                    "state-space": tr("State-space (recommended)"),
                    "inverse": tr("Inverse fit, as published"),
                    "trend": tr("Count-based trend"),
                },
                {
                    "state-space": tr(
                        "Separates counting error from real change. The published fit is shown beside it."
                    ),
                    "inverse": tr("Takes each count as exact, and is often too sure."),
                    "trend": tr("Needs no lengths, bounds or climate."),
                },
            ),
            *(form.number(name, explained=True) for name in ("bootstraps", "simulated_years", "seed")),
        )

    @staticmethod
    def preview(settings: Any, inputs: Inputs) -> Any:
        return preview.summary(prepare_study(settings, inputs))


SETUP = counts_setup(
    [SpeciesStep, HabitatsStep, StagesStep, BoundsStep, ClimateStep, RunStep],
    lambda settings, inputs: check(prepare_study(settings, inputs)),
    live=main_fields,
)
