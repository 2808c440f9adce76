"""Fish made up for the life-history tests, and a short way to run an analysis on them."""

from dataclasses import replace
from functools import cache
from types import SimpleNamespace

import numpy as np
import pandas as pd

from core import runner
from core.analyses.analysis import load
from core.base.progress import unwatched
from core.cli.output import document_lines
from core.examples import example
from core.project import analyses
from core.project.contents import Contents
from core.surveys.samples import samples_of


def fish(**columns):
    table = pd.DataFrame(columns)
    return Contents(samples=samples_of(table.set_axis(range(1, len(table) + 1))))


def grown(n=300, seed=1, linf=50, k=0.3, t0=-0.5, sd=2, oldest=12):
    rng = np.random.default_rng(seed)
    age = rng.integers(1, oldest + 1, n).astype(float)
    return age, linf * (1 - np.exp(-k * (age - t0))) + rng.normal(0, sd, n)


def analysed(kind, contents=None, **settings):
    """By way of the saved JSON, as the window does it. `contents` comes back with the analysis added."""
    contents, analysis = contents or Contents(), load(kind)
    saved, inputs = analyses.set_up(kind, kind, analysis.settings(**settings)), runner.inputs_of(contents)
    saved = analyses.finished(saved, analysis.run(analyses.settings_of(saved), inputs, unwatched), inputs)
    result = analyses.result_of(saved)
    document = analysis.present(result)
    return SimpleNamespace(
        json=analysis.as_json(result),
        document=document,
        text="\n".join([*document_lines(document, True), *(notice.text for notice in result.notices)]),
        notices={notice.code: notice.text for notice in result.notices},
        contents=replace(contents, analyses=contents.analyses | {max(contents.analyses, default=0) + 1: saved}),
    )


def set_up(kind, contents, **given):
    """Runs a new setup, which takes what it can from the project."""
    return analysed(kind, contents, **runner.with_defaults(kind, runner.inputs_of(contents), given).values)


@cache
def emperor():
    return example("thumbprint-emperor")
