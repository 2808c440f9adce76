"""Is each population viable? Stage matrices fitted to yearly counts, after Wielgus et al. (2007)."""

from core.analyses.analysis import Analysis
from core.analyses.counts.viability.present import present
from core.assessment.population.defaults import species_defaults
from core.assessment.population.result import ViabilityResult
from core.assessment.population.settings import ViabilitySettings
from core.assessment.population.study import reads
from core.assessment.population.verdicts import viability_json
from core.assessment.population.viability import run

ANALYSIS = Analysis(
    ViabilitySettings,
    ViabilityResult,
    run,
    present,
    viability_json,
    reads,
    uses_climate=True,
    defaults=species_defaults,
)
