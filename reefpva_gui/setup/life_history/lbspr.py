"""Setting up spawning potential from lengths."""

from functools import partial

from core.analyses.life_history import previews
from core.analyses.life_history.lbspr import ANALYSIS
from core.base.messages import msg, tr
from reefpva_gui.setup.life_history import fields, per_recruit
from reefpva_gui.setup.step import WizardStep


class LengthsStep(WizardStep):
    title = msg("Lengths")
    purpose = msg("Use lengths from the fishers' catch if you can: at least 200 fish, measured through the year.")

    def lay_out(self) -> None:
        form = self.form
        self.beside(
            fields.species_field(form),
            *fields.lengths_fields(form),
            fields.grouping_field(form),
            *fields.missed_fields(form),
            form.number("class_width_cm", tr("Automatic")),
            *fields.length_kind_fields(form),
        )

    preview = staticmethod(partial(previews.lengths, usual="samples"))


class GrowthAndMaturityStep(per_recruit.LifeStep):
    def lay_out(self) -> None:
        form = self.form
        natural = (form.number(name) for name in ("natural_mortality", "m_over_k", "natural_mortality_sd"))
        self.beside(
            fields.growth_field(form, form.number("linf_sd")),
            fields.source_field(
                form,
                "maturity",
                fields.rough_tick(form, "rough_maturity", "maturity"),
                form.number("maturity_cm"),
                form.number("maturity_95_cm"),
            ),
            fields.source_field(form, "natural_mortality", *natural),
            *(form.number(name) for name in ("target_spr", "linf_cv", "fecundity_power")),
            form.tick("as_r_package"),
        )


SETUP = fields.setup_for(ANALYSIS, [LengthsStep, GrowthAndMaturityStep])
