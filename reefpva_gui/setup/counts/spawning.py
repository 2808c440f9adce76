"""Setting up the question of how hard a species is fished."""

from typing import Any

from core.assessment.inputs import Inputs
from core.assessment.species import origins_of
from core.assessment.stock.settings import VALUE_SETTINGS
from core.assessment.stock.spawning import assess, values_for
from core.assessment.stock.words import life_history_table
from core.base.messages import InputError, msg, tr
from reefpva_gui.setup.counts.selection_steps import PopulationsStep, SpeciesStep, counts_setup, species_field
from reefpva_gui.setup.fields import Form
from reefpva_gui.setup.step import WizardStep
from reefpva_gui.widgets.parts import Part


class LifeHistoryStep(WizardStep):
    title = msg("Life history")
    purpose = msg(
        "A blank value comes from what the project knows of the species. The maximum length alone gives a rough answer."
    )

    def lay_out(self) -> None:
        self.beside(*life_history_fields(self.form))

    @staticmethod
    def preview(settings: Any, inputs: Inputs) -> Any:
        return [[life_history_table(origins_of(values_for(settings, inputs)[1]))]]


class SitesStep(PopulationsStep):
    title = msg("Populations and target")

    def more(self) -> list[Part]:
        return [self.form.number("target_spr"), self.form.number("seed")]


def life_history_fields(form: Form, *without: str) -> list[Part]:
    values = ("max_length_cm", "linf_cm", "k", "natural_mortality", "max_age", "adult_above_cm", "caught_above_cm")
    return [
        *(form.number(name) for name in (*values, "sex_change_cm") if name not in without),
        *(form.number(name, tr("usual")) for name in ("linf_cv", "k_cv", "natural_mortality_cv", "seen_above_cm")),
    ]


def main_fields(form: Form) -> list[Part]:
    """The values that matter most. A blank one shows the species' own."""
    try:
        known = values_for(form.draft.settings(), form.draft.inputs)[1].value
    except InputError:
        return [species_field(form)]
    shown = ("max_length_cm", "linf_cm", "k", "natural_mortality", "maturity_cm", "capture_cm")
    fields = [form.number(VALUE_SETTINGS[name], form.written(VALUE_SETTINGS[name], known(name))) for name in shown]
    return [species_field(form), *fields, form.slider("target_spr", 0.1, 0.7, 0.05)]


SETUP = counts_setup([SpeciesStep, LifeHistoryStep, SitesStep], assess, live=main_fields)
