"""How old the counted fish are, by an age-length key."""

from core.analyses.analysis import Analysis
from core.analyses.life_history.ages.present import as_json, present
from core.analyses.life_history.ages.result import AgesResult, AgesSettings
from core.analyses.life_history.ages.run import reads, run
from core.assessment.life_history.defaults import life_history_defaults

ANALYSIS = Analysis(
    AgesSettings, AgesResult, run, present, as_json, reads, defaults=life_history_defaults, needs_data=False
)
