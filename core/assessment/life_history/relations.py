"""One measurement against another, by group: length and weight, otolith and age, ovary and size."""

import contextlib
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from core.assessment.life_history import blocks
from core.assessment.life_history.fish import measured
from core.base.document import Axis, Chart, Column, Series, Table
from core.base.messages import Text, msg
from core.base.model import Model
from core.methods.arrays import Floats
from core.methods.life_history import Undetermined
from core.methods.life_history.inference import Line, Significance, ancova, fit_line
from core.surveys.samples import ALL

MOST_POINTS = 1500


class Points(Model):
    x: tuple[float, ...]
    y: tuple[float, ...]

    @classmethod
    def of(cls, x: Floats, y: Floats) -> "Points":
        """At most `MOST_POINTS` of the pairs: a plot of more shows nothing new, and would swell the project."""
        shown = np.argsort(x, kind="stable")[np.linspace(0, len(x) - 1, min(len(x), MOST_POINTS)).astype(int)]
        return cls(x=tuple(x[shown].tolist()), y=tuple(y[shown].tolist()))


class Relation(Model):
    logs: tuple[bool, bool]  # whether x and y are fitted as logarithms
    lines: dict[str, Line]  # by group, and for all the fish
    points: dict[str, Points]
    slopes: Significance | None
    levels: Significance | None

    def as_json(self) -> dict[str, Any]:
        lines = [{"name": name} | blocks.plain(line) for name, line in self.lines.items()]
        return {"groups": lines, "same_slope": blocks.plain(self.slopes), "same_level": blocks.plain(self.levels)}

    def chart(self, title: Text, x: Axis, y: Axis) -> Chart:
        series = []
        for style, (name, points) in enumerate(self.points.items()):
            line, along = self.lines[name], np.linspace(points.x[0], points.x[-1], 40)
            fitted = line.intercept + line.slope * (np.log(along) if self.logs[0] else along)
            fitted = np.exp(fitted) if self.logs[1] else fitted
            series.append(Series("points", blocks.group_label(name), points.x, points.y, style=style))
            series.append(Series("line", "", along.tolist(), fitted.tolist(), style=style))
        return Chart(title, x, y, series)

    def table(self, equation: Text) -> Table:
        rows = [
            [
                blocks.group_label(name),
                line.n,
                float(np.exp(min(line.intercept, 700))) if self.logs[1] else line.intercept,
                line.slope,
                blocks.between(line.slope_interval),
                line.r2,
            ]
            for name, line in self.lines.items()
        ]
        columns = [
            blocks.GROUP,
            blocks.FISH,
            Column("a", ".4g"),
            Column("b", ".4g"),
            blocks.INTERVAL,
            Column("r²", ".3f"),
        ]
        note: Text = ""
        if self.slopes and self.levels:
            note = msg(
                "ANCOVA between the groups: slopes F = {slopes:.2f}, {slopes_p}; levels F = {levels:.2f}, {levels_p}.",
                slopes=self.slopes.statistic,
                slopes_p=blocks.p_text(self.slopes.p),
                levels=self.levels.statistic,
                levels_p=blocks.p_text(self.levels.p),
            )
        return Table(equation, columns, rows, note)


def relate(
    table: pd.DataFrame, groups: Mapping[str, pd.DataFrame], x: str, y: str, logs: tuple[bool, bool]
) -> Relation | None:
    lines, points, fitted = {}, {}, {}
    for name, part in ({ALL: table} | dict(groups)).items():
        pair = np.array(measured(part, x, y))
        pair = pair[:, (pair[list(logs)] > 0).all(axis=0)]
        first, second = (np.log(values) if log else values for values, log in zip(pair, logs, strict=True))
        with contextlib.suppress(Undetermined):
            lines[name] = fit_line(first, second)
            if name in groups:
                points[name], fitted[name] = Points.of(*pair), (first, second)
    if not points:
        return None
    slopes, levels = ancova(list(fitted.values()))
    return Relation(logs=logs, lines=lines, points=points, slopes=slopes, levels=levels)
