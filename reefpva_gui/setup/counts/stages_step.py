"""The page on which stage boundaries are dragged across a length histogram."""

from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import Qt

from core.assessment import previews
from core.assessment.inputs import Inputs
from core.base.messages import msg, number, tr
from reefpva_gui.results.chart_view import ChartView
from reefpva_gui.results.notices_view import NoticesView
from reefpva_gui.results.table_view import TableView
from reefpva_gui.setup.step import WizardStep
from reefpva_gui.widgets import theme
from reefpva_gui.widgets.parts import Banner, Part, button, column, panel


class StagesStep(WizardStep):
    title = msg("Stages")
    purpose = msg("Drag the line, or type the length, to part the juveniles from the adults.")

    def lay_out(self) -> None:
        self.chart, self.table, self.notices = ChartView(), TableView(), NoticesView()
        self.notices.setMaximumHeight(80)
        self.lines: list[Any] = []
        self._longest = 0.0
        self._middle: float | None = None
        self._use_middle = button(tr("Use it"), lambda: self.draft.set(adult_above_cm=self._middle))
        self._guess = Banner(self._use_middle)
        controls: list[Part] = [self.form.number("adult_above_cm", tr("no stages"), explained=True), self._guess]
        if "stage_boundaries_cm" in self.draft.values:
            controls.append(self.form.numbers("stage_boundaries_cm", tr("none")))
        self.beside(*controls, (self.table, 1), preview=panel(column((self.chart, 1), self.notices)))
        self.form.follow(self._place_lines)

    @staticmethod
    def preview(settings: Any, inputs: Inputs) -> Any:
        shown = previews.stage_preview(inputs, settings, settings.stages)
        guessed = previews.is_guessed_boundary(inputs, settings.species, settings.adult_above_cm)
        return *shown, guessed, previews.median_length(inputs.survey, settings.species)

    def show_preview(self, preview: Any) -> None:
        for widget in (self.chart, self.table, self.notices):
            widget.setVisible(bool(preview))
        if not preview:
            return
        chart, table, notices, guessed, self._middle = preview
        if chart != self.chart.chart:
            self.chart.show_block(chart)
        self.table.show_block(table)
        self.notices.show_notices(notices)
        self._longest = max(chart.series[0].x)
        hint = tr("This is only the middle length of the fish counted. If you know the length at maturity, use that.")
        offered = self.draft["adult_above_cm"] is None and self._middle is not None
        if offered:
            hint = tr(
                "If you do not know the length at maturity, the middle length counted, {length:g} cm, can stand in.",
                length=self._middle,
            )
        self._use_middle.setVisible(offered)
        self._guess.say(hint if guessed or offered else None)

    def _boundaries(self) -> list[float]:
        adult = self.draft["adult_above_cm"]
        return [] if adult is None else [adult, *(self.draft["stage_boundaries_cm"] or ())]

    def _place_lines(self) -> None:
        boundaries = self._boundaries()
        while len(self.lines) > len(boundaries):
            self.chart.box.removeItem(self.lines.pop())
        while len(self.lines) < len(boundaries):
            self.lines.append(self._new_line(first=not self.lines))
        for line, length in zip(self.lines, boundaries, strict=True):
            line.label.setFormat(tr("{length} cm", length=number(length)))
            if not line.moving:
                line.setValue(length)

    def _new_line(self, first: bool) -> Any:
        colour = theme.colours.series[1]
        line = pg.InfiniteLine(
            pen=pg.mkPen(
                colour, width=3 if first else 2, style=Qt.PenStyle.SolidLine if first else Qt.PenStyle.DashLine
            ),
            hoverPen=pg.mkPen(colour, width=5),
            movable=True,
            label=" ",
            labelOpts={"position": 0.96, "color": theme.colours.ink, "fill": theme.colours.paper},
            markers=[("<|>", 0.85, 14)],
        )
        line.setZValue(10)
        line.setCursor(Qt.CursorShape.SizeHorCursor)
        line.sigDragged.connect(self._dragged)
        line.sigPositionChangeFinished.connect(self._place_lines)
        self.chart.box.addItem(line, ignoreBounds=True)
        return line

    def _dragged(self, line: Any) -> None:
        boundaries = self._boundaries()
        boundaries[self.lines.index(line)] = float(min(max(round(line.value()), 1), max(round(self._longest), 1)))
        self.draft.set(
            adult_above_cm=boundaries[0], **({"stage_boundaries_cm": tuple(boundaries[1:])} if boundaries[1:] else {})
        )
