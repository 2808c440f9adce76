"""Setting up a reef network."""

from typing import Any

from core.analyses.management.matrix.files import MatrixFile
from core.analyses.management.network.present import diagram, present
from core.analyses.management.network.run import build, run
from core.analyses.management.network.settings import EXAMPLES, MOST_REEFS, Reef, reef_name
from core.assessment.inputs import Inputs
from core.base.messages import InputError, msg, tr
from reefpva_gui.setup.fields import Form
from reefpva_gui.setup.management.matrix_editor import MatrixEditor, resized
from reefpva_gui.setup.management.parts import counter, records_grid, starting_points
from reefpva_gui.setup.step import Setup, WizardStep
from reefpva_gui.widgets.parts import Part, button, column, label, panel, row

READINGS = {
    "stripey-bass": msg("Stripey bass, as in the results"),
    "stripey-bass-varied": msg("The same, with one reef of large fish"),
    "stripey-bass-as-written": msg("Stripey bass, as in the text"),
}
PREVIEW_RUNS, PREVIEW_YEARS = 40, 100


class ReefsStep(WizardStep):
    title = msg("Fish and reefs")
    purpose = msg("On the left, what all reefs share. In the table, type only what sets a reef apart.")

    def lay_out(self) -> None:
        form, draft = self.form, self.draft
        titles = {
            "name": tr("Name"),
            "size": tr("Size"),
            "linf_cm": "L∞",
            "k": "K",
            "natural_mortality": "M",
            "fishing_mortality": "F",
        }
        self.beside(
            starting_points(draft, [(name, EXAMPLES[key]) for key, name in READINGS.items()]),
            form.text("species_name"),
            form.tick("own_values"),
            *(form.number(name) for name in ("linf_cm", "k", "natural_mortality", "fishing_mortality")),
            form.number("recruit_age"),
            form.number("max_age"),
            form.numbers("maturity", tr("all")),
            counter(form, tr("Reefs"), MOST_REEFS, lambda: draft["reef_count"], self._recount),
            form.problem_line("reef_count"),
            preview=panel(
                column(
                    (records_grid(form, "reefs", Reef, titles, lambda: draft["reef_count"]), 1),
                    label(tr("Size is room for recruits, where a usual reef has 1."), "faint"),
                )
            ),
        )

    def _recount(self, count: int) -> None:
        dispersal = self.draft["dispersal"]
        self.draft.set(
            reef_count=count, reefs=self.draft["reefs"][:count], dispersal=dispersal and resized(dispersal, count)
        )


class DispersalStep(WizardStep):
    title = msg("Dispersal")
    purpose = msg("Give one share that every reef retains, or a matrix of where each reef's larvae go.")

    def lay_out(self) -> None:
        form, draft = self.form, self.draft
        retention, switch = form.slider("retention", 0, 1, 0.01), button("", self._switch)
        editor = MatrixEditor(
            form,
            "dispersal",
            lambda: draft["dispersal"],
            lambda: [reef_name(draft["reefs"], at) for at in range(len(draft["dispersal"]))],
            self._take,
        )

        def show() -> None:
            retention.setEnabled(not draft["dispersal"])
            editor.setVisible(bool(draft["dispersal"]))
            switch.setText(tr("Use one share") if draft["dispersal"] else tr("Use a matrix"))

        self.beside(retention, row(switch, None), preview=panel(column((editor, 4), (self.blocks, 5))))
        form.follow(show)

    @staticmethod
    def preview(settings: Any, inputs: Inputs) -> Any:
        return [[diagram(settings.reef_names, build(settings).dispersal_matrix.tolist())]]

    def _switch(self) -> None:
        try:
            matrix = [] if self.draft["dispersal"] else build(self.draft.settings()).dispersal_matrix.round(5).tolist()
        except InputError:
            matrix = list(resized((), self.draft["reef_count"]))
        self.draft.set(dispersal=tuple(map(tuple, matrix)))

    def _take(self, found: MatrixFile) -> None:
        count = len(found.cells)
        reefs = self.draft["reefs"][:count]
        if found.names:
            # A reef that is named in the matrix keeps its own rates, wherever the matrix puts it.
            named = {reef.name: reef for reef in self.draft["reefs"]}
            unnamed = [Reef() if reef.name else reef for reef in (*reefs, *[Reef()] * count)]
            reefs = tuple(named.get(name) or unnamed[at].changed(name=name) for at, name in enumerate(found.names))
        self.draft.set(dispersal=found.cells, reef_count=count, reefs=reefs)


class RecruitmentStep(WizardStep):
    title = msg("Recruitment")
    purpose = msg("Recruits rise with the larvae that arrive, up to a limit (Beverton-Holt).")

    def lay_out(self) -> None:
        form = self.form
        cycle = panel(column(form.number("cycle_years"), form.number("poor_year_share")))
        self.beside(
            form.number("max_recruits"),
            form.number("half_saturation_share", explained=True),
            form.choice("recruitment"),
            cycle,
            form.number("noise"),
            form.choice("noise_scale"),
            form.choice("noise_sharing"),
        )
        form.follow(lambda: cycle.setEnabled(self.draft["recruitment"] == "cyclical"))

    @staticmethod
    def preview(settings: Any, inputs: Inputs) -> Any:
        rough = settings.changed(
            runs=min(settings.runs, PREVIEW_RUNS), years=min(settings.years, PREVIEW_YEARS), sweep=False
        )
        return present(run(rough)).sections[0].views[0].rows[:1]


class RunsStep(WizardStep):
    title = msg("Runs")
    purpose = msg("Check the setup, and press Run. You can edit it and run it again at any time.")

    def lay_out(self) -> None:
        form = self.form
        levels = panel(column(form.numbers("sweep_noises"), form.numbers("sweep_retentions")))
        self.beside(*(form.number(name) for name in ("runs", "years", "seed")), form.tick("sweep"), levels)
        form.follow(lambda: levels.setEnabled(self.draft["sweep"]))

    preview = staticmethod(RecruitmentStep.preview)


def sliders(form: Form) -> list[Part]:
    retention = [] if form.draft["dispersal"] else [form.slider("retention", 0, 1, 0.01)]
    return [
        form.slider("noise", 0, 3, 0.05),
        *retention,
        form.slider("fishing_mortality", 0, 1, 0.01),
        form.slider("half_saturation_share", 0.01, 1, 0.01),
        form.choice("recruitment"),
        form.choice("noise_sharing"),
        form.tick("sweep"),
    ]


SETUP = Setup(
    [ReefsStep, DispersalStep, RecruitmentStep, RunsStep],
    live=sliders,
    suggest=lambda offers: EXAMPLES["stripey-bass-as-written"],
)
