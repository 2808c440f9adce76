"""Setting up the comparison of actions."""

from dataclasses import replace
from typing import Any

from core.analyses.analysis import Inputs
from core.analyses.management.actions import preview
from core.analyses.management.actions.run import prepare
from core.analyses.management.actions.settings import MOST_OWN_ACTIONS, Action
from core.messages import msg, tr
from reefpva_gui.setup import viability
from reefpva_gui.setup.bounds_step import BoundsStep
from reefpva_gui.setup.fields import Form
from reefpva_gui.setup.management.parts import records_grid
from reefpva_gui.setup.selection_steps import PopulationsStep
from reefpva_gui.setup.stages_step import StagesStep
from reefpva_gui.setup.step import Step
from reefpva_gui.widgets import Part, column, label, panel


class FishingStep(Step):
    title = msg("Today's fishing")
    purpose = msg("Of every ten adults that die, how many are caught? If you do not know, try a low and a high value.")

    def lay_out(self) -> None:
        form = self.form
        self.beside(
            form.slider("fishing_share", 0, 0.95, 0.01),
            form.text("fishing_share_source", tr("a guess")),
            form.number("fishing_share_sd", explained=True),
            form.number("caught_above_cm", tr("adults"), explained=True),
            None,
        )
        _forget_source_on_change(form)

    @staticmethod
    def preview(settings: Any, inputs: Inputs) -> Any:
        return preview.fishing(settings, inputs)


class ActionsStep(Step):
    title = msg("Actions")
    purpose = msg("These are compared with closing the fishery and with doing nothing. Shares run from 0 to 1.")

    def lay_out(self) -> None:
        form = self.form
        titles = {
            "name": tr("Name"),
            "catch_cut": tr("Catch"),
            "effort_cut": tr("Effort"),
            "min_size_cm": tr("Size (cm)"),
            "reserve_share": tr("Habitat"),
            "start_year": tr("Year"),
        }
        own = column(
            label(tr("Your own actions"), "strong"),
            label(
                tr("Optional. Each row can mix cuts, a minimum size and protected habitat, and start in its own year."),
                "faint",
            ),
            (records_grid(form, "own_actions", Action, titles, lambda: MOST_OWN_ACTIONS), 1),
        )
        self.beside(
            form.number("catch_cut"),
            form.number("effort_cut"),
            form.number("min_size_cm", tr("suggested")),
            form.number("release_mortality"),
            *(form.number(name) for name in ("reserve_share", "leakage", "displaced_effort")),
            form.number("start_year", tr("at once"), whole=True),
            label(tr("Target"), "strong"),
            *(form.number(name) for name in ("target_lambda", "target_chance", "decline_percent")),
            form.number("horizon", whole=True),
            form.number("seed", whole=True),
            None,
            preview=panel(own),
        )


def _forget_source_on_change(form: Form) -> None:
    """A share that the user has moved is no longer the one that its source gave."""
    draft = form.draft
    seen = [draft["fishing_share"], draft["fishing_share_source"]]

    def follow() -> None:
        moved = draft["fishing_share"] != seen[0] and seen[0] is not None and draft["fishing_share_source"] == seen[1]
        seen[:] = draft["fishing_share"], draft["fishing_share_source"]
        if moved:
            draft.set(fishing_share_source="")

    draft.changed.connect(follow)


def sliders(form: Form) -> list[Part]:
    settings = form.draft.settings()
    smallest = int(settings.smallest_caught_cm)
    parts: list[Part] = [
        form.slider("fishing_share", 0, 0.95, 0.01),
        *(form.slider(name, 0, 1, 0.05) for name in ("catch_cut", "effort_cut")),
        form.slider(
            "min_size_cm",
            max(smallest, 1),
            2 * int(settings.usual_min_size_cm) + 5,
            1,
            lambda: settings.usual_min_size_cm,
        ),
        *(form.slider(name, 0, 1, 0.05) for name in ("reserve_share", "leakage")),
        form.slider("target_chance", 0.5, 0.95, 0.05),
    ]
    _forget_source_on_change(form)
    return parts


SETUP = replace(
    viability.SETUP,
    steps=[
        FishingStep,
        ActionsStep,
        viability.ViableSpeciesStep,
        PopulationsStep,
        StagesStep,
        BoundsStep,
        viability.ClimateStep,
    ],
    check=prepare,
    live=sliders,
)
