"""Setting up catch curves and natural mortality."""

from typing import Any

from core.analyses.life_history import previews
from core.analyses.life_history.mortality import ANALYSIS
from core.analyses.life_history.mortality.preview import catch_curves, usual_basis
from core.analyses.life_history.mortality.result import BASES, METHODS, NATURAL_METHODS
from core.assessment.inputs import Inputs
from core.base.messages import msg, tr
from reefpva_gui.setup.fields import Form
from reefpva_gui.setup.life_history import fields
from reefpva_gui.setup.step import WizardStep
from reefpva_gui.widgets.parts import Part, button


class NaturalStep(WizardStep):
    title = msg("Natural mortality")
    purpose = msg(
        "Give what you know. Each published rule that can use it is worked out, and you choose which to go on with."
    )

    def lay_out(self) -> None:
        form, draft = self.form, self.draft
        self.beside(
            fields.species_field(form),
            form.number("max_age", tr("oldest sampled")),
            form.number("temperature_c"),
            fields.growth_field(form, form.number("t0", "0")),
            fields.source_field(form, "maturity", form.number("maturity_cm")),
            form.number("at_length_cm", tr("at maturity")),
            fields.shown_when(
                form,
                lambda: draft["natural_mortality"] is None,
                form.choice("natural_method", {None: tr("Automatic"), **NATURAL_METHODS}),
            ),
            form.number("natural_mortality", tr("estimated")),
            fields.shown_when(form, lambda: draft["natural_mortality"], form.number("natural_mortality_sd")),
        )

    @staticmethod
    def preview(settings: Any, inputs: Inputs) -> Any:
        return previews.tab(ANALYSIS, settings.changed(catch_curve="none"), inputs, "natural")


class CurveStep(WizardStep):
    title = msg("Catch curve")
    purpose = msg("Total mortality is how fast numbers fall with age. Click a point to put it in or out of the line.")

    def lay_out(self) -> None:
        form, draft, offers = self.form, self.draft, self.draft.offers
        possible = {"key": bool(offers.links["ages"]) or offers.has_samples, "aged": offers.has_samples}
        bases = {name: title for name, title in BASES.items() if possible.get(name, True)}
        if draft["catch_curve"] is None:
            draft.set(catch_curve=usual_basis(draft.values, draft.inputs))

        def under(*chosen: str) -> Any:
            return lambda: draft["catch_curve"] in chosen

        def of_lengths() -> bool:
            return draft["catch_curve"] == "lengths" or (draft["catch_curve"] == "key" and not draft["ages_from"])

        self.beside(
            form.choice("catch_curve", bases),
            fields.shown_when(form, lambda: under("key")() and draft["ages_from"], fields.source_field(form, "ages")),
            fields.shown_when(form, under("typed"), fields.lines_field(form, "numbers_at_age", "3  60\n4  36")),
            fields.shown_when(
                form, of_lengths, *fields.lengths_fields(form), form.number("class_width_cm", tr("Automatic"))
            ),
            fields.shown_when(form, under("aged", "key", "lengths"), fields.grouping_field(form)),
            fields.shown_when(form, under("aged", "key", "lengths", "typed"), *line_fields(form)),
            fields.shown_when(form, under("none"), form.number("total_mortality")),
            fields.shown_when(form, under("lengths"), *fields.length_kind_fields(form)),
        )
        self.blocks.picked.connect(lambda values: draft.set(**values))
        # An age and the middle of a length class can be the same number, so choices must not outlive their curve.
        self._basis = draft["catch_curve"]
        draft.changed.connect(self._forget_points)

    def _forget_points(self) -> None:
        if self.draft["catch_curve"] != self._basis:
            self._basis = self.draft["catch_curve"]
            self.draft.set(points=())

    preview = staticmethod(catch_curves)


def forget_button(form: Form) -> Part:
    forget = button(tr("Undo the clicks"), lambda: form.draft.set(points=()))
    form.follow(lambda: forget.setEnabled(bool(form.draft["points"])))
    return forget


def line_fields(form: Form) -> list[Part]:
    return [
        form.choice("method"),
        form.number("first_age", tr("Automatic")),
        form.number("last_age", tr("oldest")),
        *fields.missed_fields(form),
        forget_button(form),
    ]


def live(form: Form) -> list[Part]:
    if form.draft["catch_curve"] == "none":
        return []
    return [form.radios("method", METHODS), forget_button(form)]


SETUP = fields.setup_for(ANALYSIS, [NaturalStep, CurveStep], live=live)
