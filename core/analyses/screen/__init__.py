"""Which species should worry us?"""

from core.analyses.analysis import Analysis
from core.analyses.screen.present import as_json, present
from core.analyses.screen.run import ScreenResult, ScreenSettings, reads, run

ANALYSIS = Analysis(ScreenSettings, ScreenResult, run, present, as_json, reads)
