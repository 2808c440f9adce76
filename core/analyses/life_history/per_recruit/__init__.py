"""Yield and spawning per recruit, against fishing and a minimum size."""

from core.analyses.analysis import Analysis
from core.analyses.example_values import marking_examples
from core.analyses.life_history.per_recruit.present import as_json, present
from core.analyses.life_history.per_recruit.result import EXAMPLE_VALUES, EXAMPLES, PerRecruitResult, PerRecruitSettings
from core.analyses.life_history.per_recruit.run import reads, run
from core.assessment.life_history.defaults import life_history_defaults

ANALYSIS = marking_examples(
    Analysis(
        PerRecruitSettings,
        PerRecruitResult,
        run,
        present,
        as_json,
        reads,
        defaults=life_history_defaults,
        needs_data=False,
        examples=EXAMPLES,
    ),
    EXAMPLE_VALUES,
)
