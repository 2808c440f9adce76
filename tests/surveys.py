"""Small invented surveys for tests."""

import numpy as np
import pandas as pd

from core.assessment import counting
from core.assessment.inputs import Inputs
from core.assessment.settings import Selection
from core.climate.phases import Climate
from core.surveys.survey import Survey

LORETO = ("surveys", "loreto_1998_2019.csv")
# Wielgus et al.'s method on the Loreto file, from an independent implementation: PJ, F, G, PA by phase, and λs.
LORETO_PUBLISHED = {
    "Carmen": ([0.6773, 0.9090, 0.1427, 0], [0.6061, 0.0292, 0.2139, 0], 0.733),
    "Coronado Sur": ([0.7934, 2.7477, 0.0266, 0.84], [0.1374, 0.4906, 0.6826, 0], 1.055),
    "Danzante": ([0.7368, 3, 0.0553, 0.84], [0.3558, 0.5609, 0.4642, 0], 1.071),
    "Moserrat": ([0.4289, 3, 0.3861, 0], [0, 0.5969, 0.82, 0.1555], 1.097),
}


def survey_of(*transects, species="Grouper"):
    """Each transect is a dict of its columns; its "fish" are (length, count) pairs or dicts of columns."""
    rows, fish = [], []
    for number, transect in enumerate(transects, 1):
        rows.append({"year": 2020, "site": "Reef", "transect": str(number), "area_m2": 250} | transect)
        for seen in transect.get("fish", ()):
            columns = seen if isinstance(seen, dict) else {"length_cm": seen[0], "count": seen[1]}
            fish.append({"transect_id": number, "species": species} | columns)
    return Survey.of(pd.DataFrame(rows, range(1, len(rows) + 1)), pd.DataFrame(fish, range(1, len(fish) + 1)))


COOL, WARM = np.array([[0.5, 1.6], [0.2, 0.7]]), np.array([[0.3, 0.6], [0.25, 0.6]])
PHASES = ["la_nina", "la_nina", "el_nino", "la_nina", "el_nino", "el_nino", "la_nina", "el_nino"]
TYPED_CLIMATE = Climate(source="typed", typed=dict(enumerate(PHASES, 2000)))


def exact_transects(population="North", cool=COOL, warm=WARM, start=(40.0, 4.0), lengths=(20, 50), **columns):
    """Two transects a year, from 2000, whose mean follows the matrices with no error."""
    state, transects = np.array(start), []
    for year, phase in enumerate([*PHASES, None], 2000):
        for number, share in enumerate((0.9, 1.1), 1):
            fish = list(zip(lengths, state * share, strict=True))
            transects.append({"population": population, "year": year, "transect": str(number), "fish": fish} | columns)
        state = (warm if phase == "el_nino" else cool) @ state
    return transects


def assert_same_survey(found, expected):
    pd.testing.assert_frame_equal(found.transects, expected.transects, check_index_type=False)
    pd.testing.assert_frame_equal(found.observations, expected.observations, check_index_type=False)


def count_fish(survey, species, stages=None, years=None, populations=()):
    return counting.count_fish(Inputs(survey), species, Selection(years=years, populations=populations), stages)
