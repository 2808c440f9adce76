"""Where each population may be in the years to come, and the risk of its falling low."""

from core.analyses.analysis import Analysis
from core.analyses.counts.forecast.present import as_json, present
from core.analyses.counts.forecast.result import ForecastResult
from core.analyses.counts.forecast.run import run
from core.analyses.counts.forecast.settings import ForecastSettings
from core.assessment.population.defaults import species_defaults
from core.assessment.population.study import reads

ANALYSIS = Analysis(
    ForecastSettings, ForecastResult, run, present, as_json, reads, uses_climate=True, defaults=species_defaults
)
