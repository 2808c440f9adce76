"""Setting up the per-recruit analysis, and the sliders beside its result."""

import math
from functools import partial

from core.analyses.life_history import previews
from core.analyses.life_history.per_recruit import ANALYSIS
from core.analyses.life_history.per_recruit.preview import origins, today
from core.assessment.links import is_typed
from core.base.messages import msg, tr
from reefpva_gui.setup.fields import Form
from reefpva_gui.setup.life_history import fields
from reefpva_gui.setup.step import WizardStep
from reefpva_gui.widgets.parts import Part, button, label


class LifeStep(WizardStep):
    title = msg("Life history")
    purpose = msg(
        "Take each part from an earlier analysis, which brings its uncertainty along, or type published values."
    )

    def lay_out(self) -> None:
        form = self.form
        maturity = (form.number(name) for name in ("maturity_cm", "maturity_95_cm", "maturity_age", "maturity_95_age"))
        self.beside(
            fields.species_field(form),
            fields.growth_field(form, form.number("t0", "0")),
            fields.source_field(form, "maturity", fields.rough_tick(form, "rough_maturity", "maturity"), *maturity),
            fields.source_field(
                form,
                "sex_change",
                form.number("sex_change_cm", tr("none")),
                fields.shown_when(
                    form,
                    lambda: is_typed("sex_change", self.draft.values),
                    form.number("sex_change_95_cm"),
                    form.tick("male_first"),
                ),
            ),
            fields.source_field(form, "weight", form.number("weight_a"), form.number("weight_b", "3")),
        )

    preview = staticmethod(origins)


class FisheryStep(LifeStep):
    title = msg("Mortality and fishing")
    purpose = msg("How fast the fish die today, and from what size they are caught.")

    def lay_out(self) -> None:
        form = self.form
        rough = [fields.rough_tick(form, "rough_capture", "selectivity")] if self.draft.offers.has_samples else []
        self.beside(
            fields.source_field(
                form, "natural_mortality", form.number("natural_mortality"), form.number("natural_mortality_sd")
            ),
            fields.source_field(
                form, "total_mortality", form.number("total_mortality"), form.number("fishing_mortality", "Z − M")
            ),
            fields.source_field(form, "selectivity", *rough, form.number("capture_cm"), form.number("capture_95_cm")),
            *fields.missed_fields(form),
            form.choice("selection"),
        )


class PlanStep(WizardStep):
    title = msg("The plan")
    purpose = msg("Set the target, and a rule to try. Sliders beside the result let you try others.")

    def lay_out(self) -> None:
        form = self.form
        self.beside(
            form.number("target_spr", explained=True),
            form.number("min_size_cm", tr("none")),
            form.number("release_mortality", explained=True),
            form.number("planned_fishing", tr("as today")),
            form.numbers("compared_sizes_cm"),
            form.number("last_age", tr("Automatic")),
            form.tick("as_published"),
            fields.shown_when(form, lambda: self.draft["linf_cm"], form.tick("own_values")),
        )

    preview = staticmethod(partial(previews.tab, ANALYSIS, key="fishing"))


def live(form: Form) -> list[Part]:
    linf, capture, fishing = today(form.draft.settings(), form.draft.inputs)
    return [
        label(tr("The plan"), "strong"),
        form.slider("min_size_cm", 0, math.floor(linf), 0.5 if linf > 10 else 0.1, lambda: capture),
        form.slider("planned_fishing", 0, min(max(1.5, math.ceil(1.5 * fishing)), 5), 0.01, lambda: fishing),
        form.slider("release_mortality", 0, 1, 0.05),
        form.slider("target_spr", 0.1, 0.7, 0.05),
        button(tr("Back to today"), lambda: form.draft.set(min_size_cm=None, planned_fishing=None)),
    ]


SETUP = fields.setup_for(ANALYSIS, [LifeStep, FisheryStep, PlanStep], live=live)
