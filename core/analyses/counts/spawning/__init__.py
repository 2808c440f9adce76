"""How hard a species is fished: spawning potential and F/M from the lengths that divers record."""

from core.analyses.analysis import Analysis
from core.analyses.counts.spawning.present import as_json, present
from core.analyses.counts.spawning.run import SpawningResult, run
from core.assessment.stock.settings import SpawningSettings
from core.assessment.stock.spawning import reads

ANALYSIS = Analysis(SpawningSettings, SpawningResult, run, present, as_json, reads)
