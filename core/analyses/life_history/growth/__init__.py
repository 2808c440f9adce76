"""How fast and how large the fish grow."""

from core.analyses.analysis import Analysis
from core.analyses.life_history.growth.present import as_json, present
from core.analyses.life_history.growth.result import GrowthResult, GrowthSettings
from core.analyses.life_history.growth.run import reads, run
from core.assessment.life_history.defaults import life_history_defaults

ANALYSIS = Analysis(GrowthSettings, GrowthResult, run, present, as_json, reads, defaults=life_history_defaults)
