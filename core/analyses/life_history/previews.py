"""What the setup pages show while values are still being chosen."""

from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np

from core.analyses.analysis import Analysis, Inputs
from core.analyses.life_history import mortality, showing
from core.analyses.life_history.fish import chosen_fish
from core.analyses.life_history.growth.present import curve_chart
from core.analyses.life_history.growth.result import GrowthSettings
from core.analyses.life_history.growth.run import fit_group, prepare
from core.analyses.life_history.lengths import classes_for, in_classes, lengths_for
from core.analyses.life_history.links import Known
from core.analyses.life_history.mortality.present import curve_chart as catch_chart
from core.analyses.life_history.settings import FishSettings
from core.document import Block, Cell, Chart, Column, Paragraph, Series, Table
from core.messages import InputError, Notice, msg
from core.progress import unwatched

Rows: TypeAlias = list[list[Block]]


def tab(analysis: Analysis[Any, Any], settings: Any, inputs: Inputs, key: str, *, every_view: bool = False) -> Rows:
    """One tab of the result, for analyses that take no time."""
    document = analysis.present(analysis.run(settings, inputs, unwatched))
    views = next((section.views for section in document.sections if section.key == key), [])
    rows = [list(row) for view in (views if every_view else views[:1]) for row in view.rows]
    return rows or [[Paragraph(document.headline)]]


def growth_curves(settings: GrowthSettings, inputs: Inputs) -> Rows:
    fish, _, groups, notices = prepare(settings, inputs)
    fits = [fit_group(name, part, settings.changed(bootstraps=200), notices)[0] for name, part in groups.items()]
    return [
        [curve_chart(fits, showing.length_axis(fish.kind, settings.unit))],
        *_warnings(notices),
    ]


def catch_curves(settings: Any, inputs: Inputs) -> Rows:
    result = mortality.ANALYSIS.run(settings, inputs, unwatched)
    chart: Rows = [[catch_chart(result.curves, settings.points, result.basis == "lengths")]] if result.curves else []
    return chart + _warnings([each for each in result.notices if each.code != "max-age-from-sample"])


def lengths(settings: Any, inputs: Inputs, usual: str) -> Rows:
    found = lengths_for(settings, inputs, settings.species or "", settings.length_kind, usual)
    edges = classes_for(found.table, settings.class_width_cm, np.nan_to_num(found.table["high"].max()) / 30)
    bars = Series(
        "bars", "", ((edges[:-1] + edges[1:]) / 2).tolist(), in_classes(found.table, edges[:-1], edges[1:]).tolist()
    )
    return [
        [Chart(msg("Numbers at length"), showing.length_axis(found.kind), showing.NUMBER_OF_FISH, [bars])],
        *_warnings(found.notices),
    ]


def origins(settings: Any, inputs: Inputs) -> Rows:
    known = Known(settings, inputs)
    rows: list[list[Cell]] = [[each.label, each.value] for each in known.origins()]
    table = Table("", [Column(msg("Quantity")), Column(msg("Value"), ".4g")], rows)
    return [[table], *_warnings(known.notices + known.late_maturity())] if rows else []


def today(settings: Any, inputs: Inputs) -> tuple[float, float, float]:
    """L∞, the size at capture and F, from which the sliders start."""
    try:
        values = Known(settings, inputs).values
    except InputError:
        values = {}
    fishing = values.get("fishing_mortality", values.get("total_mortality", 0) - values.get("natural_mortality", 0))
    gradual = settings.selection == "logistic" and "capture_95_cm" in values
    return max(values.get("linf_cm", 100), 2), 0 if gradual else values.get("capture_cm", 0), max(fishing, 0)


def usual_basis(values: Mapping[str, Any], inputs: Inputs) -> str:
    """The catch curve that a new setup starts from: the least biased that the project allows."""
    if values.get("total_mortality"):
        return "none"
    if values.get("numbers_at_age") or values.get("ages_from"):
        return "typed" if values.get("numbers_at_age") else "key"
    try:
        return (
            "aged" if chosen_fish(FishSettings(species=values.get("species")), inputs).table["age"].count() else "none"
        )
    except InputError:
        return "none"


def _warnings(notices: list[Notice]) -> Rows:
    warnings = [notice for notice in notices if notice.level == "warning"]
    return [[Paragraph(notice.message)] for notice in warnings[:4]]
