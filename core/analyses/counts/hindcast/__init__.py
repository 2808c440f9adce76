"""Would the forecast have been right?"""

from core.analyses.analysis import Analysis
from core.analyses.counts.hindcast.present import as_json, present
from core.analyses.counts.hindcast.run import HindcastResult, HindcastSettings, run
from core.assessment.population.defaults import species_defaults
from core.assessment.population.study import reads

ANALYSIS = Analysis(
    HindcastSettings, HindcastResult, run, present, as_json, reads, uses_climate=True, defaults=species_defaults
)
