"""Setting up age-length keys."""

from functools import partial

from core.analyses.life_history import previews
from core.analyses.life_history.ages import ANALYSIS
from core.base.messages import msg, tr
from core.entry.life_history_tables import read_key
from reefpva_gui.setup.life_history import fields
from reefpva_gui.setup.step import WizardStep
from reefpva_gui.widgets.parts import label


class LengthsToAgeStep(WizardStep):
    title = msg("Lengths")
    purpose = msg("Choose the measured fish that are to be given ages.")

    def lay_out(self) -> None:
        form = self.form
        self.beside(fields.species_field(form), *fields.lengths_fields(form), *fields.length_kind_fields(form))

    preview = staticmethod(partial(previews.lengths, usual="census"))


class KeyStep(WizardStep):
    title = msg("Key")
    purpose = msg("The key is built from the aged fish, unless you type a published one.")

    def lay_out(self) -> None:
        form = self.form
        built = [form.number("class_width_cm", tr("Automatic")), form.number("class_start_cm")]
        self.beside(
            fields.grouping_field(form, "key_by"),
            fields.shown_when(form, lambda: not self.draft["typed_key"], *built),
            label(self.draft.kind.about("typed_key").label, "strong"),
            fields.lines_field(form, "typed_key", "20  30  0  9  3\n30  40  0  0  5  5", read_key),
        )

    preview = staticmethod(partial(previews.tab, ANALYSIS, key="keys", every_view=True))


SETUP = fields.setup_for(ANALYSIS, [LengthsToAgeStep, KeyStep])
