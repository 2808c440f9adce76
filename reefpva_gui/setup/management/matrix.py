"""Setting up the matrix explorer."""

from typing import Any

from PySide6.QtCore import QSignalBlocker
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QLineEdit, QWidget

from core.analyses.management.matrix import preview
from core.analyses.management.matrix.files import MatrixFile
from core.analyses.management.matrix.settings import EXAMPLES, MOST_MATRICES, MOST_STAGES, matrix_name, stage_name
from core.analyses.management.shared import Matrix
from core.assessment.inputs import Inputs
from core.base.messages import Text, msg, tr
from core.project import analyses
from core.project.contents import Contents
from reefpva_gui.setup.fields import Form
from reefpva_gui.setup.management.matrix_editor import MatrixEditor, resized
from reefpva_gui.setup.management.parts import Values, counter, starting_points
from reefpva_gui.setup.step import Setup, WizardStep
from reefpva_gui.widgets import theme
from reefpva_gui.widgets.parts import Part, button, column, combo, label, panel, row
from reefpva_gui.widgets.wrapping import Flow

# What no longer fits once the number of stages, or of matrices, has changed.
_BY_STAGE: dict[str, Any] = {"stage_names": (), "birth_cells": None, "start": ()}
_BY_MATRIX: dict[str, Any] = {"probabilities": (), "transitions": (), "last_matrix_share": None}


def offers(contents: Contents) -> list[tuple[Text, Values]]:
    """The project's fitted populations, then the examples."""
    results: list[Any] = [
        analyses.result_of(saved) for saved in contents.analyses.values() if saved.kind == "viability"
    ]
    fitted = [each for result in results if result for each in preview.fitted_setups(result)]
    return [
        *fitted,
        (msg("Example: a grouper"), EXAMPLES["grouper"]),
        (msg("Example: a grouper with El Niño"), EXAMPLES["grouper-enso"]),
    ]


class MatricesStep(WizardStep):
    title = msg("Matrices")
    purpose = msg("Type, paste or open a matrix. Add more if years differ, or to compare two.")

    def lay_out(self) -> None:
        form, draft = self.form, self.draft
        self._at, self._cycles = 0, list[Any]()
        self._which = combo(tr("Matrix"), on_choose=self._show)
        self._name = self._text_edit("matrix_names", tr("Name (optional)"))
        self._name.textEdited.connect(self._rename)
        self._stages = self._text_edit("stage_names", tr("Names, parted by semicolons"))
        self._stages.textEdited.connect(self._name_stages)
        self._remove = button(tr("Remove"), self._drop)
        self._add = button(tr("Add a copy"), self._copy)
        births = button(
            tr("Births or survival"), self._toggle_births, about=tr("Switches the selected cells. Births are shaded.")
        )
        if self.narrow:
            births.hide()  # which cells are births is known only from the preview
        self.editor = MatrixEditor(
            form, "matrices", self._matrix, self._stage_names, self._take, births, with_cells=self._with_cells
        )
        self.beside(
            starting_points(draft, draft.offers),
            form.tick("own_values"),
            counter(
                form,
                tr("Stages"),
                MOST_STAGES,
                lambda: len(self._matrix()),
                lambda size: draft.set(**self._resized(size)),
            ),
            self._stages,
            form.problem_line("stage_names", "birth_cells"),
            label(tr("Matrix"), "strong"),
            Flow((self._which, 1), self._add, self._remove),
            self._name,
            form.problem_line("matrix_names"),
            preview=panel(column((self.editor, 1), (self.blocks, 1))),
        )
        form.follow(self._follow)

    @staticmethod
    def preview(settings: Any, inputs: Inputs) -> Any:
        return preview.life_cycles(settings)

    def show_preview(self, preview: Any) -> None:
        self._cycles = preview
        shown = preview[min(self._at, len(preview) - 1)] if preview else None
        self.blocks.show_rows([[shown]] if shown else [])
        grid = self.editor.grid
        births = set(shown.fertilities) if shown else set()
        with QSignalBlocker(grid):
            for at in range(grid.rowCount() * grid.columnCount()):
                if item := grid.item(*(cell := divmod(at, grid.columnCount()))):
                    item.setBackground(QColor(theme.colours.warm_fill if cell in births else "transparent"))
                    item.setToolTip(tr("Births") if cell in births else "")

    def _text_edit(self, setting: str, blank: str) -> QLineEdit:
        edit = QLineEdit(placeholderText=blank)
        edit.setObjectName(setting)
        edit.setAccessibleName(str(self.draft.kind.about(setting).help))
        return edit

    def _matrix(self) -> Matrix:
        self._at = min(self._at, len(self.draft["matrices"]) - 1)
        return self.draft["matrices"][self._at]

    def _stage_names(self) -> list[Text]:
        return [stage_name(self.draft["stage_names"], at) for at in range(len(self._matrix()))]

    def _matrix_names(self) -> list[str]:
        return _padded(self.draft["matrix_names"], len(self.draft["matrices"]))

    def _with_cells(self, cells: Matrix) -> tuple[Matrix, ...]:
        return tuple(cells if at == self._at else each for at, each in enumerate(self.draft["matrices"]))

    def _resized(self, size: int) -> dict[str, Any]:
        names = tuple(_padded(self.draft["stage_names"], size))
        return _BY_STAGE | {
            "matrices": tuple(resized(each, size) for each in self.draft["matrices"]),
            "stage_names": names,
        }

    def _take(self, found: MatrixFile) -> None:
        # The other matrices are left as they are: cutting them to a new size would lose typed rates.
        values = dict(_BY_STAGE) if len(found.cells) != len(self._matrix()) else {}
        if found.names:
            values["stage_names"] = found.names
        self.draft.set(**values, matrices=self._with_cells(found.cells))

    def _follow(self) -> None:
        names, count = self._matrix_names(), len(self.draft["matrices"])
        self._which.clear()
        self._which.addItems([str(matrix_name(tuple(names), at)) for at in range(count)])
        self._which.setCurrentIndex(self._at)
        self._remove.setEnabled(count > 1)
        self._add.setEnabled(count < MOST_MATRICES)
        for edit, text in (
            (self._name, names[self._at]),
            (self._stages, "; ".join(self.draft["stage_names"]).rstrip("; ")),
        ):
            if not edit.hasFocus():
                edit.setText(text)

    def _show(self, at: int) -> None:
        self._at = at
        # Also drops an unreadable cell of the matrix that is being left.
        self.draft.set(matrices=self.draft["matrices"])
        self.draft.changed.emit()

    def _rename(self, text: str) -> None:
        self.draft.set(
            matrix_names=tuple(text if at == self._at else name for at, name in enumerate(self._matrix_names()))
        )

    def _name_stages(self, text: str) -> None:
        names = [name.strip() for name in text.rstrip("; ").split(";")]
        self.draft.set(stage_names=tuple(_padded(names, max(len(names), len(self._matrix())))))

    def _copy(self) -> None:
        matrices, names = (*self.draft["matrices"], self._matrix()), (*self._matrix_names(), "")
        self.draft.set(matrices=matrices, matrix_names=names, **_BY_MATRIX)
        self._show(len(matrices) - 1)

    def _drop(self) -> None:
        matrices, names = list(self.draft["matrices"]), self._matrix_names()
        del matrices[self._at], names[self._at]
        self.draft.set(matrices=tuple(matrices), matrix_names=tuple(names), **_BY_MATRIX)

    def _toggle_births(self) -> None:
        if self._cycles:
            chosen = {(index.row(), index.column()) for index in self.editor.grid.selectedIndexes()}
            cells = sorted(set(self._cycles[0].fertilities) ^ chosen)
            self.draft.set(birth_cells=tuple((row + 1, column + 1) for row, column in cells))


class YearsStep(WizardStep):
    title = msg("Years and projection")
    purpose = msg("Say how the matrices follow one another, and what to project.")

    def lay_out(self) -> None:
        form, draft = self.form, self.draft
        shares = panel(column(form.numbers("probabilities", tr("equal")), form.number("persistence")))
        self._use_chain = button("", self._toggle_chain)
        chain = MatrixEditor(
            form,
            "transitions",
            lambda: draft["transitions"],
            lambda: [matrix_name(draft["matrix_names"], at) for at in range(len(draft["transitions"]))],
            lambda found: draft.set(transitions=found.cells),
        )
        several = panel(column(shares, row(self._use_chain, None)))

        def show() -> None:
            several.setVisible(len(draft["matrices"]) > 1)
            shares.setEnabled(not draft["transitions"])
            chain.setVisible(bool(draft["transitions"]))
            self._use_chain.setText(tr("Use shares of years") if draft["transitions"] else tr("Use a Markov chain"))

        self.beside(
            several,
            form.numbers("start", tr("1,000 in all")),
            form.number("horizon"),
            form.number("threshold_share"),
            form.tick("demographic_noise"),
            form.number("survival_sd"),
            *(form.number(name) for name in ("runs", "simulated_years", "seed")),
            preview=panel(column((chain, 1), (self.blocks, 2))),
        )
        form.follow(show)

    @staticmethod
    def preview(settings: Any, inputs: Inputs) -> Any:
        return preview.projection(settings)

    def _toggle_chain(self) -> None:
        count = len(self.draft["matrices"])
        shares = (
            self.draft["probabilities"] if len(self.draft["probabilities"]) == count else (round(1 / count, 4),) * count
        )
        chain = () if self.draft["transitions"] else (shares,) * count
        self.draft.set(**_BY_MATRIX | {"transitions": chain, "persistence": 0})


def _padded(names: Any, length: int) -> list[str]:
    return [*names, *[""] * length][:length]


def sliders(form: Form) -> list[Part]:
    draft, count = form.draft, len(form.draft["matrices"])
    parts: list[QWidget] = [
        form.slider("fertility_multiplier", 0, 3, 0.05),
        form.slider("juvenile_survival_multiplier", 0, 2, 0.02),
        form.slider("adult_survival_multiplier", 0, 1.5, 0.01),
    ]
    if count > 1 and not draft["transitions"]:
        parts += [
            form.slider("last_matrix_share", 0, 1, 0.01, lambda: (draft["probabilities"] or [1 / count])[-1]),
            form.slider("persistence", 0, 0.95, 0.05),
        ]
    return [*parts, form.slider("horizon", 5, 100, 5), form.tick("demographic_noise")]


SETUP = Setup([MatricesStep, YearsStep], live=sliders, offers=offers, suggest=lambda found: EXAMPLES["grouper"])
