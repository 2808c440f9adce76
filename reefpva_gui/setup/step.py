"""One page of a setup, and how a kind of analysis lists its pages. The wizard and the side panel both show them."""

import importlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from PySide6.QtWidgets import QTableWidget, QWidget

from core.analyses.registry import module_of
from core.assessment.inputs import Inputs
from core.base.messages import Message
from core.project.contents import Contents
from reefpva_gui.results.blocks_view import BlocksView
from reefpva_gui.setup.draft import Draft
from reefpva_gui.setup.fields import Form
from reefpva_gui.widgets.parts import Part, column, panel, row
from reefpva_gui.widgets.wrapping import ScrollingColumn

CONTROLS_WIDTH = 392


class WizardStep(QWidget):
    """A page with controls on the left, and on the right a preview of what they do.

    A `narrow` one is a section of the side panel, where the result takes the place of the preview.
    """

    title: Message
    purpose: Message
    section_title: Message | None = None  # in the side panel, where `title` would not suit it

    def __init__(self, draft: Draft, *, narrow: bool = False) -> None:
        super().__init__()
        self.draft, self.narrow = draft, narrow
        self.form = Form(draft, narrow=narrow)
        self.blocks = BlocksView()
        self.lay_out()
        if narrow:
            self.show_preview([])

    def lay_out(self) -> None:
        raise NotImplementedError

    def beside(self, *controls: Part, preview: QWidget | None = None) -> None:
        """Lays the controls out beside the preview: at the top, unless one of them stretches."""
        layout = column(*controls)
        layout.setSpacing(10)
        if self.narrow:
            layout.addWidget(self.blocks)
            self.blocks.hide()
            if preview:
                # A grid to type in is a control, though the wizard needs the preview's room for it.
                layout.addWidget(preview)
                preview.setHidden(not preview.findChild(QTableWidget))
            column(layout, on=self)
            return
        if not any(isinstance(each, tuple) for each in controls):
            layout.addStretch(1)
        layout.setContentsMargins(0, 0, 8, 0)
        width = max(CONTROLS_WIDTH, 21 * self.fontMetrics().height())
        row(ScrollingColumn(panel(layout), width), (preview or self.blocks, 1), on=self)

    @staticmethod
    def preview(settings: Any, inputs: Inputs) -> Any:
        """What to show for these settings: by default, rows of blocks. It runs on a worker, so may touch no widget."""
        return []

    def show_preview(self, preview: Any) -> None:
        self.blocks.show_rows(preview)


@dataclass(frozen=True)
class Setup:
    """How a kind of analysis is set up. All but `steps` and `live` run off the window's thread.

    They may raise `InputError`.
    """

    steps: Sequence[type[WizardStep]]
    check: Callable[[Any, Inputs], object] = lambda settings, inputs: None  # refuses what could not be run; quick
    # The few settings that matter most, for the top of the side panel. Otherwise its first section starts open.
    live: Callable[[Form], Sequence[Part]] | None = None
    offers: Callable[[Contents], Any] = lambda contents: None  # what there is to choose from: see `Draft.offers`
    suggest: Callable[[Any], Mapping[str, Any]] = lambda offers: {}  # what a new setup starts on, such as a species


def setup_of(kind: str) -> Setup:
    return importlib.import_module(f"reefpva_gui.setup.{module_of(kind)}").SETUP
