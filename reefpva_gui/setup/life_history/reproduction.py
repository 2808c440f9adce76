"""Setting up maturity and sex ratio."""

from functools import partial

from core.analyses.life_history import previews
from core.analyses.life_history.reproduction import ANALYSIS
from core.base.messages import msg
from reefpva_gui.setup.life_history import fields
from reefpva_gui.setup.step import WizardStep


class MaturityStep(WizardStep):
    title = msg("Fish")
    purpose = msg("Choose whose maturity to estimate. Spawning depends on the females.")

    def lay_out(self) -> None:
        form = self.form
        self.beside(
            fields.species_field(form, sampled_only=True),
            form.choice("sex"),
            form.choice("changes_sex"),
            fields.grouping_field(form),
            *fields.length_kind_fields(form),
        )

    preview = staticmethod(partial(previews.tab, ANALYSIS, key="maturity"))


SETUP = fields.setup_for(ANALYSIS, [MaturityStep])
