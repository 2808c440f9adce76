"""Runs an analysis, matches its conclusion in English, and checks that the Spanish gives the same numbers.

In a pattern, `#` stands for a number and `…` for any words of one sentence.
"""

import re
from functools import cache

import numpy as np

from core.analyses.analysis import load
from core.assessment.inputs import Inputs
from core.base.progress import unwatched
from core.base.translation import DECIMAL_POINT, speaking
from core.surveys.simulate import Design, TruePopulation, simulate_survey
from tests.surveys import survey_of

WILDCARDS = {"#": r"([-−+]?\d+(?:,\d{3})*(?:\.\d+)?)", "…": r"(?:(?!\. [A-Z]).)*\.?"}
WORKING = "Working. …"


def figures(text, *sentences):
    """The numbers in a text that is these sentences and no more. It must be translated too."""
    pattern = " ".join(sentences)
    with speaking("en", DECIMAL_POINT):
        english = str(text)
    match = re.fullmatch("".join(WILDCARDS.get(sign, re.escape(sign)) for sign in pattern), english)
    assert match, f"expected “{pattern}”, and it says “{english}”"
    with speaking("es", DECIMAL_POINT):
        assert_translates(english, str(text))
    return [float(number.replace(",", "").replace("−", "-")) for number in match.groups()]


def assert_translates(english, spanish):
    """The Spanish has the same numbers in the same order, and leaves no sentence in English."""
    number = WILDCARDS["#"]
    assert re.findall(number, spanish) == re.findall(number, english), f"“{spanish}” has other numbers than “{english}”"
    for sentence in english.split(". "):
        has_words = re.search(r"\b[a-z]{3}", sentence)
        assert not (has_words and sentence in spanish), f"“{sentence}” is not translated"


def assert_says(text, *sentences):
    figures(text, *sentences)


def assert_verdicts(conclusion, *expected):
    """Each is a name, a status and the pattern of its words."""
    verdicts = conclusion.document.verdicts
    assert [(str(each.name), each.status) for each in verdicts] == [each[:2] for each in expected]
    for verdict, (*_, words) in zip(verdicts, expected, strict=True):
        assert_says(verdict.words, words)


class Conclusion:
    """A result, with its document and its JSON."""

    def __init__(self, kind, result):
        self.kind, self.result = kind, result
        self.document, self.json = load(kind).present(result), load(kind).as_json(result)
        self.headline = self.document.headline

    def changed(self, **values):
        """The conclusion of another result, for cases that data cannot be made to hit exactly."""
        return Conclusion(self.kind, self.result.changed(**values))


def concluded(kind, inputs=None, **settings):
    analysis = load(kind)
    return Conclusion(kind, analysis.run(analysis.settings(**settings), inputs or Inputs(survey_of()), unwatched))


# The names give no hint of the verdicts, and their order is not that of the rates.
MATRICES = {
    "East": np.array([[0.5, 1.0], [0.2, 0.6]]),
    "North": np.array([[0.4, 0.9], [0.2, 0.5]]),
    "South": np.array([[0.5, 1.6], [0.22, 0.7]]),
}
TRUE_RATES = {name: max(np.linalg.eigvals(matrix)) for name, matrix in MATRICES.items()}  # 1, 0.877 and 1.202
STAGED = {"adult_above_cm": 35, "climate_model": "naive", "bootstraps": 50, "simulated_years": 1000}


@cache
def three_reefs():
    """Fifteen simulated years of a steady, a declining and a growing population."""
    starts = {"East": (600, 300), "North": (3000, 1600), "South": (120, 55)}
    populations = [TruePopulation(name, "ABC", {"la_nina": MATRICES[name]}, starts[name]) for name in MATRICES]
    design = Design("Grouper", 2000, ["la_nina"] * 14, yearly_sd=0.03)
    return Inputs(simulate_survey(populations, design, seed=2))


def two_years():
    """Too little for any trend."""
    return Inputs(
        survey_of(*({"population": "West", "year": year, "fish": [(20, 9), (50, 4)]} for year in (2000, 2001)))
    )
