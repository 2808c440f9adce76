from datetime import date

import pytest

from core.entry.checks import check
from core.entry.spelling import near_duplicates
from core.examples import set_up_example
from core.project.contents import Contents, Properties
from core.species.facts import SpeciesFacts
from tests.surveys import survey_of

USUAL = [{"fish": [(20, 3), (30, 2)]} for _ in range(8)]


def found(*transects):
    contents = Contents(survey_of(*USUAL, *transects), Properties(species={"Snapper": SpeciesFacts(max_length_cm=60)}))
    return check(contents, today=date(2022, 6, 1))


def test_sound_data_raise_nothing():
    assert found() == check(Contents()) == check(set_up_example("leopard-grouper")) == []


@pytest.mark.parametrize(
    ("transect", "field", "words"),
    [
        ({"transect": "1"}, "transect", "Another transect"),
        ({"year": 2021, "month": 23, "day": 4}, "date", "swapped"),
        ({"month": 2, "day": 30}, "date", "2020-02-30 is not a possible"),
        ({"year": 2022, "month": 7}, "date", "in the future"),
        ({"year": 0}, "date", "no date"),
        ({"area_m2": None}, "area_m2", "no area"),
        ({"length_m": 5, "width_m": 50}, "width_m", "wider than"),
        ({"area_m2": -1}, "area_m2", "No transect measures -1"),
        ({"depth_m": 900}, "depth_m", "900 m"),
        ({"surveyed": False, "fish": [(20, 1)]}, "surveyed", "not surveyed"),
        ({"only_species": "Snapper", "fish": [(20, 1)]}, "species", "only species"),
        ({"fish": [(20, -2)]}, "count", "cannot be -2"),
        ({"fish": [(0, 1)]}, "length", "No fish is 0 cm"),
        ({"fish": [(300, 1)]}, "length", "far longer"),
        ({"fish": [{"species": "Snapper", "length_cm": 61, "count": 1}]}, "length", "grows to 60 cm"),
        ({"fish": [(20, 55)]}, "count", "55 Grouper on one transect"),
        ({"fish": [{"species": "Gruoper", "count": 1}]}, "species", "“Gruoper” a misspelling of “Grouper”"),
        ({"site": "reef"}, "site", "“reef” a misspelling of “Reef”"),
    ],
)
def test_each_slip_is_found_at_its_cell(transect, field, words):
    (finding,) = found(transect)
    assert finding.spot[1:] == (9 if finding.spot[0] == "transects" else 17, field)
    assert words in str(finding.message)


def test_a_class_that_only_reaches_past_the_maximum_is_no_slip():
    assert not found(
        {"fish": [{"species": "Snapper", "length_cm": 63, "length_min_cm": 56, "length_max_cm": 70, "count": 1}]}
    )


def test_an_acceptance_follows_the_value_not_the_row():
    first, moved, changed = (
        found(*more)[0].key
        for more in (
            [{"transect": "x", "fish": [(20, 55)]}],
            [{}, {"transect": "x", "fish": [(20, 55)]}],
            [{"transect": "x", "fish": [(20, 56)]}],
        )
    )
    assert first == moved != changed


def test_members_of_a_series_are_not_misspellings():
    names = [
        "Reef 1",
        "Reef 2",
        "Wall A",
        "Wall B",
        "Punta Este",
        "Punta Oeste",
        "Bajo NE",
        "Bajo SE",
        "Ana",
        "Ane",
        "Islote",
        "Isl ote",
    ]
    assert list(near_duplicates(dict.fromkeys(names, 1))) == [("Isl ote", "Islote")]


def test_a_name_written_by_ear_is_found():
    uses = {"Scarus ghobban": 5, "Scarus goban": 1, "Scarus perrico": 3}
    assert list(near_duplicates(uses)) == [("Scarus goban", "Scarus ghobban")]
