"""Invented surveys and sea temperatures, for tests of the choice of climate."""

from tests.surveys import PHASES, exact_transects, survey_of

INVERSE = {"adult_above_cm": 35, "estimator": "inverse", "bootstraps": 0, "simulated_years": 1000}
JANUARY = survey_of(*exact_transects(month=1))
SEA = "year,sst\n" + "".join(f"{year},{28.5 if each == 'el_nino' else 27}\n" for year, each in enumerate(PHASES, 2000))


def ending_in(last, month=9):
    return survey_of(*(each | {"year": each["year"] - 2008 + last} for each in exact_transects(month=month)))
