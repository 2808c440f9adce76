"""What the size limit's setup shows, and where its sliders start."""

from typing import Any

from core.analyses.life_history.per_recruit.cohort import put_rough_values
from core.analyses.life_history.per_recruit.result import PerRecruitSettings
from core.analyses.life_history.previews import Rows, warning_rows
from core.assessment.inputs import Inputs
from core.assessment.life_history.known import LifeHistoryValues, put_rough_maturity
from core.base.document import Cell, Column, Table
from core.base.messages import InputError, msg


def _known(settings: Any, inputs: Inputs) -> LifeHistoryValues:
    known = LifeHistoryValues(settings, inputs)
    if isinstance(settings, PerRecruitSettings):
        put_rough_values(settings, known, inputs)
    elif settings.rough_maturity:
        put_rough_maturity(known, settings.seed)
    return known


def origins(settings: Any, inputs: Inputs) -> Rows:
    known = _known(settings, inputs)
    rows: list[list[Cell]] = [[each.label, each.value] for each in known.origins()]
    table = Table("", [Column(msg("Quantity")), Column(msg("Value"), ".4g")], rows)
    return [[table], *warning_rows(known.notices + known.late_maturity())] if rows else []


def today(settings: Any, inputs: Inputs) -> tuple[float, float, float]:
    """L∞, the size at capture and F, from which the sliders start."""
    try:
        values = _known(settings, inputs).values
    except InputError:
        values = {}
    fishing = values.get("fishing_mortality", values.get("total_mortality", 0) - values.get("natural_mortality", 0))
    gradual = settings.selection == "logistic" and "capture_95_cm" in values
    return max(values.get("linf_cm", 100), 2), 0 if gradual else values.get("capture_cm", 0), max(fishing, 0)
