"""What the growth setup shows."""

from core.analyses.life_history.growth.present import curve_chart
from core.analyses.life_history.growth.result import GrowthSettings
from core.analyses.life_history.growth.run import fit_group, prepare
from core.analyses.life_history.previews import Rows, warning_rows
from core.assessment.inputs import Inputs
from core.assessment.life_history import blocks


def growth_curves(settings: GrowthSettings, inputs: Inputs) -> Rows:
    fish, _, groups, notices = prepare(settings, inputs)
    fits = [fit_group(name, part, settings.changed(bootstraps=200), notices)[0] for name, part in groups.items()]
    return [
        [curve_chart(fits, blocks.length_axis(fish.kind, settings.unit))],
        *warning_rows(notices),
    ]
