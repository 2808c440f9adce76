"""When the fish mature, and which of them make the eggs."""

from core.analyses.analysis import Analysis
from core.analyses.life_history.reproduction.present import as_json, present
from core.analyses.life_history.reproduction.result import ReproductionResult, ReproductionSettings
from core.analyses.life_history.reproduction.run import reads, run
from core.assessment.life_history.defaults import life_history_defaults

ANALYSIS = Analysis(
    ReproductionSettings, ReproductionResult, run, present, as_json, reads, defaults=life_history_defaults
)
