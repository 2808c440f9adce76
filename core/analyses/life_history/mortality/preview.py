"""What the mortality setup shows and starts from."""

from collections.abc import Mapping
from typing import Any

from core.analyses.life_history.mortality.present import curve_chart
from core.analyses.life_history.mortality.run import run
from core.analyses.life_history.previews import Rows, warning_rows
from core.assessment.inputs import Inputs
from core.assessment.life_history.fish import chosen_fish
from core.assessment.life_history.settings import FishSettings
from core.base.messages import InputError
from core.base.progress import unwatched


def catch_curves(settings: Any, inputs: Inputs) -> Rows:
    result = run(settings, inputs, unwatched)
    chart: Rows = [[curve_chart(result, result.curves)]] if result.curves else []
    return chart + warning_rows([each for each in result.notices if each.code != "max-age-from-sample"])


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
