"""Spawning potential from lengths alone."""

from core.analyses.analysis import Analysis
from core.analyses.life_history.lbspr.present import as_json, present
from core.analyses.life_history.lbspr.result import LbsprResult, LbsprSettings
from core.analyses.life_history.lbspr.run import reads, run
from core.assessment.life_history.defaults import life_history_defaults

ANALYSIS = Analysis(
    LbsprSettings, LbsprResult, run, present, as_json, reads, defaults=life_history_defaults, needs_data=False
)
