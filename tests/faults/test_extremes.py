"""Every analysis on tiny, all-zero and constant data, and with each number at its limits."""

import json
import math
import os
import random
import re
from dataclasses import replace
from functools import cache

import pandas as pd
import pytest

from core import runner
from core.analyses.analysis import load
from core.analyses.registry import KINDS
from core.base.document import Chart
from core.base.json_output import with_notices
from core.base.messages import InputError
from core.base.progress import Cancelled
from core.cli.output import document_lines
from core.examples import EXAMPLES, set_up_example
from core.project import analyses
from core.surveys.samples import samples_of
from core.surveys.survey import Survey
from tests.surveys import survey_of

DEPTH = int(os.environ.get("REEFPVA_FUZZ", "1"))
# These only make a run longer, and their own tests cover them.
EFFORT = {"bootstraps": 10, "simulated_years": 1000, "runs": 100, "most_years": 6}
MOST_STEPS = 3000


def years_of(fish, years=range(2000, 2006)):
    return survey_of(*({"year": year, "fish": fish(year)} for year in years for _ in range(2)))


def with_reserve(survey):
    """Each transect made two sites, a protected one and a fished one."""
    fished, fish = survey.transects, survey.observations
    fished = fished.assign(site="out " + (fished.index % 2).astype(str), protection="fished")
    closed = fished.assign(site=fished["site"].str.replace("out", "in"), protection="protected", protected_since=2003)
    both = pd.concat([fished, closed.set_axis(-closed.index)])
    return Survey.of(both, pd.concat([fish, fish.assign(transect_id=-fish["transect_id"])], ignore_index=True))


SURVEYS = {
    "nothing": survey_of(),
    "one transect": survey_of({"fish": [(20, 1)]}),
    "all zero": years_of(lambda year: [(20, 0), (50, 0)]),
    "constant": years_of(lambda year: [(20, 3), (50, 2)]),
    "gone": years_of(lambda year: [(20, 40), (50, 9)] if year == 2000 else []),
    "vast": years_of(lambda year: [(20, 1e9 if year % 2 else 1e-6), (50, 1)]),
}


@cache
def example_of(kind):
    for name in EXAMPLES:
        contents = set_up_example(name)
        for saved in contents.analyses.values():
            if saved.kind == kind:
                values, limits = dict(analyses.settings_of(saved)), load(kind).settings.limits
                return contents, values | {
                    key: max(value, limits(key).get("ge", 0)) for key, value in EFFORT.items() if key in values
                }
    raise AssertionError(f"no example has {kind}")


def survives(kind, contents, values):
    """False for a refusal in words. A result is checked for all that a user would see of it."""
    analysis, steps = load(kind), iter(range(MOST_STEPS))

    def patient(step):
        if next(steps, None) is None:
            raise Cancelled

    try:
        result = analysis.run(analysis.settings(**values), runner.inputs_of(contents), patient)
    except InputError as error:
        assert str(error)
        return False
    except Cancelled:
        return False
    document = analysis.present(analysis.result.model_validate_json(result.model_dump_json()))
    shown = "\n".join([*document_lines(document, everything=True), *(notice.text for notice in document.notices)])
    assert not re.search(r"\b(nan|inf)\b", shown), (values, re.search(r".*\b(nan|inf)\b.*", shown)[0])
    for block in (block for section in document.sections for view in section.views for block in view.blocks):
        for series in block.series if isinstance(block, Chart) else ():
            assert all(
                value is None or math.isfinite(value) for value in (*series.x, *series.y, *series.low, *series.high)
            )
    json.dumps(with_notices(analysis.as_json(result), result.notices), allow_nan=False)
    return True


@pytest.mark.parametrize("kind", [kind for kind in KINDS if "populations" in load(kind).settings.model_fields])
def test_odd_counts(kind):
    contents, values = example_of(kind)
    values = values | {"species": None, "populations": ()}
    variants = [{}, {"estimator": "inverse"}] if "estimator" in values and kind != "hindcast" else [{}]
    if kind in ("spawning", "actions"):
        variants = [
            *variants,
            {"linf_cm": 70, "adult_above_cm": 30} | ({"model": "lengths"} if kind == "actions" else {}),
        ]
    ran = [
        survives(
            kind, replace(contents, survey=with_reserve(survey) if kind == "protection" else survey), values | more
        )
        for survey in SURVEYS.values()
        for more in variants
    ]
    assert not ran[0] and any(ran)


@pytest.mark.parametrize("kind", [kind for kind in KINDS if len(example_of(kind)[0].samples)])
def test_odd_sampled_fish(kind):
    contents, values = example_of(kind)
    fish = contents.samples
    alike = samples_of(fish.iloc[[0] * 40].set_axis(range(1, 41)))
    for samples in (fish.iloc[:0], fish.iloc[:1], fish.iloc[:3], alike, fish.assign(age=0.0)):
        survives(kind, replace(contents, samples=samples), values)
    assert survives(kind, *_with_results(contents, values))


def _with_results(contents, values):
    return runner.brought_up_to_date(contents, contents.analyses, lambda step: None)[0], values


@pytest.mark.parametrize("kind", KINDS)
def test_numbers_at_their_limits(kind):
    (contents, values), settings, rng = example_of(kind), load(kind).settings, random.Random(1)
    if "populations" in values and len(contents.survey.transects) and not len(contents.samples):
        values = values | {"populations": (contents.survey.transects["population"].iloc[0],)}
    else:
        contents = _with_results(contents, values)[0] if len(contents.samples) else contents
    extremes = []
    for name in settings.model_fields:
        limits = settings.limits(name)
        edges = [
            limits[key] + nudge for key, nudge in (("ge", 0), ("le", 0), ("gt", 1e-9), ("lt", -1e-9)) if key in limits
        ]
        extremes += [{name: edge} for edge in edges if name not in EFFORT]
    assert survives(kind, contents, values)
    for extreme in rng.sample(extremes, min(4 * DEPTH, len(extremes))):
        survives(kind, contents, values | extreme)
