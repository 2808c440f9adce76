"""Files whose figures were worked out independently."""

import pytest

from core.base.messages import InputError
from core.importing.counts.reader import read_survey
from core.surveys.stages import Stages
from core.tables.options import ReadOptions
from tests.core.importing.tables import GROUPER, LAYOUTS, notices
from tests.shared import shared_file
from tests.surveys import count_fish


@pytest.mark.parametrize("name", ["long.csv", "wide.csv", "one_row_per_fish_es.csv", "sheet_per_year.xlsx"])
def test_one_survey_in_four_layouts(name):
    reading = read_survey(LAYOUTS / name)
    years = count_fish(reading.survey, GROUPER, Stages(35))[0].yearly()
    assert [(year.year, year.transects, year.stages) for year in years] == [(2021, 4, (100, 40)), (2022, 4, (100, 50))]
    assert set(reading.survey.transects["site"]) == {"Peñón", "La Cueva"}
    assert not notices(reading, "warning")


def test_loreto():
    reading = read_survey(shared_file("surveys", "loreto_1998_2019.csv"))
    assert len(reading.survey.transects) == 1981
    assert set(reading.survey.transects["habitat"]) == {"Shallow", "Deep"}
    assert (reading.rows_read, notices(reading, "warning")) == (49_866, {})


def test_cobi():
    path = shared_file("surveys", "cobi_mexico.csv")
    with pytest.raises(InputError, match="area") as raised:
        read_survey(path)
    assert raised.value.setting == "area_m2"
    survey = read_survey(path, ReadOptions(area_m2=60)).survey
    (year,) = count_fish(survey, "Semicossyphus pulcher", None, (2006, 2006), ["Isla Natividad"])[0].yearly()
    assert (len(survey.transects), year.transects, round(year.total, 3)) == (897, 52, 567.308)


def test_mermaid():
    reading = read_survey(shared_file("surveys", "mermaid_fishbelt_indonesia.csv"))
    (year,) = count_fish(reading.survey, "Caesio cuning", years=(2018, 2018))[0].yearly()
    assert (len(reading.survey.transects), year.transects, round(year.total, 3)) == (755, 180, 7929.111)
    assert "26 rows" in notices(reading, "warning")["outside-belts"]
