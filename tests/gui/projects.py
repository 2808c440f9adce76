"""Small invented projects for tests of the window."""

from dataclasses import replace

from core.analyses.counts.viability import ViabilitySettings
from core.project import analyses
from core.project.contents import Contents, Properties
from tests.surveys import TYPED_CLIMATE, exact_transects, survey_of

EXACT = Contents(survey_of(*exact_transects(), *exact_transects("South")), Properties(climate=TYPED_CLIMATE))


def with_analysis(contents=EXACT, **settings):
    settings = ViabilitySettings(
        **{"species": "Grouper", "adult_above_cm": 35, "estimator": "inverse", "bootstraps": 100} | settings
    )
    return replace(contents, analyses={1: analyses.set_up("viability", "Check", settings)})


# On each transect of 250 m², so that one fish is 40 a hectare.
COUNTS = Contents(
    survey_of(
        *(
            {"year": year, "population": place, "area_m2": 250, "fish": [(20, 3), (40, 2), (60, 1)]}
            for year in (2020, 2021, 2022)
            for place in ("North", "South")
        )
    )
)
