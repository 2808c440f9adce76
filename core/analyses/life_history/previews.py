"""What the setup pages show while values are still being chosen."""

from typing import Any, TypeAlias

import numpy as np

from core.analyses.analysis import Analysis
from core.assessment.inputs import Inputs
from core.assessment.life_history import blocks
from core.assessment.life_history.lengths import classes_for, in_classes, lengths_for
from core.assessment.presenting import NUMBER_OF_FISH
from core.base.document import Block, Chart, Paragraph, Series
from core.base.messages import Notice, msg
from core.base.progress import unwatched

Rows: TypeAlias = list[list[Block]]


def tab(analysis: Analysis[Any, Any], settings: Any, inputs: Inputs, key: str, *, every_view: bool = False) -> Rows:
    """One tab of the result, for analyses that take no time."""
    document = analysis.present(analysis.run(settings, inputs, unwatched))
    views = next((section.views for section in document.sections if section.key == key), [])
    rows = [list(row) for view in (views if every_view else views[:1]) for row in view.rows]
    return rows or [[Paragraph(document.headline)]]


def lengths(settings: Any, inputs: Inputs, usual: str) -> Rows:
    found = lengths_for(settings, inputs, settings.species or "", settings.length_kind, usual)
    edges = classes_for(found.table, settings.class_width_cm, np.nan_to_num(found.table["high"].max()) / 30)
    bars = Series(
        "bars", "", ((edges[:-1] + edges[1:]) / 2).tolist(), in_classes(found.table, edges[:-1], edges[1:]).tolist()
    )
    return [
        [Chart(msg("Numbers at length"), blocks.length_axis(found.kind), NUMBER_OF_FISH, [bars])],
        *warning_rows(found.notices),
    ]


def warning_rows(notices: list[Notice]) -> Rows:
    warnings = [notice for notice in notices if notice.level == "warning"]
    return [[Paragraph(notice.message)] for notice in warnings[:4]]
