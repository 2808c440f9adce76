"""Setting up the comparison of actions."""

from dataclasses import replace
from functools import cache
from typing import Any

from PySide6.QtWidgets import QLineEdit, QWidget

from core.analyses.management.actions.fishing_share import measured_share, measured_shares
from core.analyses.management.actions.lengths.run import suggested_sizes
from core.analyses.management.actions.models import check, model_of
from core.analyses.management.actions.settings import MOST_OWN_ACTIONS, Action
from core.analyses.management.actions.stages import preview
from core.assessment.inputs import Inputs
from core.assessment.stock.spawning import values_for
from core.base.messages import InputError, Text, msg, tr
from reefpva_gui.setup.counts import spawning, viability
from reefpva_gui.setup.counts.bounds_step import BoundsStep
from reefpva_gui.setup.counts.selection_steps import PopulationsStep, SpeciesStep
from reefpva_gui.setup.counts.stages_step import StagesStep
from reefpva_gui.setup.draft import Draft
from reefpva_gui.setup.fields import Form
from reefpva_gui.setup.management.parts import records_grid
from reefpva_gui.setup.step import WizardStep
from reefpva_gui.widgets.parts import Part, column, label, panel


class FishingStep(WizardStep):
    title = msg("Today's fishing")
    purpose = msg(
        "The fish's lengths show how hard they are fished, given their life history. Or give fishing's share of adult "
        "deaths yourself, for the stage model."
    )

    def lay_out(self) -> None:
        form, draft = self.form, self.draft
        measured = measured_shares(draft.inputs, draft["species"])
        options: dict[str | None, Text] = {None: tr("The newest analysis")}
        options |= {
            name: msg("{share:.0%}, from {source}", share=each.value, source=each.source)
            for name, each in measured.items()
        }
        source = form.choice("fishing_share_from", options) if measured else panel(column())
        doubt = form.number("fishing_share_sd", explained=True)
        share, models = _share_slider(form), {None: tr("Whichever suits"), **draft.kind.about("model").choices}
        of_stages = panel(column(share, source, doubt))
        of_lengths = panel(column(*spawning.life_history_fields(form, "caught_above_cm", "adult_above_cm")))
        caught = form.number("caught_above_cm", tr("adults"))
        self.beside(form.choice("model", models), of_stages, caught, of_lengths)
        form.follow(lambda: of_stages.setVisible(draft["model"] != "lengths"))
        form.follow(lambda: of_lengths.setVisible(not _by_stages(draft)))
        form.follow(lambda: source.setEnabled(draft["fishing_share"] is None))
        form.follow(lambda: doubt.setEnabled(draft["fishing_share"] is not None))

    @staticmethod
    def preview(settings: Any, inputs: Inputs) -> Any:
        by_stages = model_of(dict(settings), inputs) == "stages"
        return (preview.fishing if by_stages else spawning.LifeHistoryStep.preview)(settings, inputs)


class ActionsStep(WizardStep):
    title = msg("Actions")
    purpose = msg("These are compared with closing the fishery and with doing nothing.")

    def lay_out(self) -> None:
        form = self.form
        titles = {
            "name": tr("Name"),
            "catch_cut": tr("Catch"),
            "effort_cut": tr("Effort"),
            "min_size_cm": tr("Size (cm)"),
            "max_size_cm": tr("Up to (cm)"),
            "closed_months": tr("Months"),
            "reserve_share": tr("Habitat"),
            "start_year": tr("Year"),
        }
        own = column(
            label(tr("Your own actions"), "strong"),
            label(
                tr(
                    "Optional. Each row can mix cuts, size limits, a closed season and habitat, and start in its own "
                    "year."
                ),
                "faint",
            ),
            (records_grid(form, "own_actions", Action, titles, lambda: MOST_OWN_ACTIONS), 1),
        )
        of_lengths = [
            form.number("max_size_cm", tr("suggested")),
            form.number("closed_months"),
            form.number("target_spr"),
        ]
        of_stages = [form.number("target_lambda"), form.number("decline_percent")]
        self.beside(
            form.number("catch_cut"),
            form.number("effort_cut"),
            form.number("min_size_cm", tr("suggested")),
            *of_lengths[:2],
            form.number("release_mortality"),
            *(form.number(name) for name in ("reserve_share", "leakage", "displaced_effort")),
            form.number("start_year", tr("at once")),
            label(tr("Target"), "strong"),
            of_lengths[2],
            *of_stages,
            form.number("target_chance"),
            form.number("horizon"),
            form.number("seed"),
            preview=panel(own),
        )

        def show_those_in_use() -> None:
            by_stages = _by_stages(self.draft)
            for field in (*of_lengths, *of_stages):
                field.setVisible((field in of_stages) == by_stages)

        form.follow(show_those_in_use)


def _by_stages(draft: Draft) -> bool:
    try:
        return model_of(draft.values, draft.inputs) == "stages"
    except InputError:  # no species has been chosen yet
        return False


def _share_slider(form: Form) -> QWidget:
    """The slider for fishing's share. While blank, it shows the share that an earlier analysis gives."""
    draft = form.draft

    @cache
    def measured(species: str | None, source: str | None) -> float | None:
        try:
            return round(measured_share(draft.inputs, species, source).value, 2)
        except InputError:
            return None

    def shown() -> float | None:
        return measured(draft["species"], draft["fishing_share_from"])

    field = form.slider("fishing_share", 0, 0.95, 0.01, lambda: shown() or 0)
    edit = field.findChildren(QLineEdit)[0]
    form.follow(lambda: edit.setPlaceholderText(form.written("fishing_share", shown())))
    return field


def sliders(form: Form) -> list[Part]:
    return _stage_sliders(form) if _by_stages(form.draft) else _length_sliders(form)


def _length_sliders(form: Form) -> list[Part]:
    draft = form.draft
    try:
        settings = draft.settings()
        life = values_for(settings, draft.inputs)[1]
    except InputError:
        return []
    if not life.is_usable:
        return [form.number("max_length_cm")]
    longest = round(life.in_use["linf_cm"].value) + 1

    def suggested(at: int) -> float:
        return suggested_sizes(
            settings.model_copy(update={"min_size_cm": draft["min_size_cm"], "max_size_cm": None}), life
        )[at]

    return [
        *(form.slider(name, 0, 1, 0.05) for name in ("catch_cut", "effort_cut")),
        form.slider("min_size_cm", 1, longest, 1, lambda: suggested(0)),
        form.slider("max_size_cm", 1, longest, 1, lambda: suggested(1)),
        form.slider("closed_months", 0, 12, 1),
        *(form.slider(name, 0, 1, 0.05) for name in ("reserve_share", "leakage")),
        form.slider("target_chance", 0.5, 0.95, 0.05),
    ]


def _stage_sliders(form: Form) -> list[Part]:
    settings = form.draft.settings()
    smallest = int(settings.smallest_caught_cm)
    return [
        _share_slider(form),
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


SETUP = replace(
    viability.SETUP,
    steps=[
        FishingStep,
        ActionsStep,
        SpeciesStep,
        PopulationsStep,
        StagesStep,
        BoundsStep,
        viability.ClimateStep,
    ],
    check=check,
    live=sliders,
)
