import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.base.messages import InputError
from core.species.facts import SpeciesFacts
from core.species.resolving import resolve
from core.surveys.selection import find_species
from core.surveys.stages import Stages
from tests.surveys import count_fish, survey_of


def year(survey, stages=None, species="Grouper"):
    counts, notices = count_fish(survey, species, stages)
    return counts.yearly()[0], {notice.code: notice.text for notice in notices}


def test_empty_transects_are_zeros():
    row, _ = year(survey_of({"fish": [(20, 6)]}, {"fish": [(20, 2)]}, {}, {}))
    assert (row.transects, row.total, row.total_se) == (4, 80, pytest.approx(56.57, abs=0.005))


@pytest.mark.parametrize(
    "fourth",
    [{"surveyed": False}, {"only_species": "Snapper; Wrasse"}, {"fish": [{"count": np.nan}]}, {"area_m2": None}],
)
def test_a_transect_that_did_not_count_the_species_is_no_zero(fourth):
    row, _ = year(survey_of({"fish": [(20, 6)]}, {"fish": [(20, 2)]}, {}, fourth))
    assert (row.transects, row.total) == (3, pytest.approx(106.67, abs=0.005))


def test_each_size_is_divided_by_its_own_belt():
    fish = [{"length_cm": 10, "count": 10, "area_m2": 100}, {"length_cm": 40, "count": 4}]
    row, _ = year(survey_of({"fish": fish}), Stages(35))
    assert (row.total, row.stages, row.total_se) == (1160, (1000, 160), None)


def test_a_fish_on_the_boundary_is_a_juvenile():
    assert year(survey_of({"fish": [(35, 1), (35.5, 2)]}), Stages(35))[0].stages == (40, 80)


def test_a_boundary_inside_a_class_splits_it_and_says_so():
    wide = {"length_cm": 25, "length_min_cm": 20, "length_max_cm": 30, "count": 4}
    row, notices = year(survey_of({"fish": [wide]}), Stages(25))
    assert row.stages == (80, 80)
    assert "20–30 cm" in notices["boundary-cuts-class"] and "at 20 or 30 cm" in notices["boundary-cuts-class"]
    assert not year(survey_of({"fish": [wide]}), Stages(30))[1]


def test_fish_without_a_length_are_in_the_total_alone():
    row, notices = year(survey_of({"fish": [(None, 3), (20, 1)]}), Stages(35))
    assert (row.total, row.stages) == (160, (40, 0))
    assert notices["fish-without-length"].startswith("3 of 4 fish")


@given(st.lists(st.lists(st.tuples(st.integers(1, 90), st.integers(0, 50)), max_size=4), min_size=1, max_size=6))
def test_densities_agree_with_a_sum_by_hand_in_any_order(transects):
    areas = [50 * (1 + number % 3) for number in range(len(transects))]
    rows = [{"fish": fish, "area_m2": areas[i], "transect": str(i)} for i, fish in enumerate(transects)]
    by_hand = [
        np.mean([sum(n for cm, n in fish if low < cm <= high) * 1e4 / areas[i] for i, fish in enumerate(transects)])
        for low, high in ((0, 20), (20, 35), (35, 100))
    ]
    counts = [count_fish(survey_of(*order), "Grouper", Stages(35, [20]))[0] for order in (rows, rows[::-1])]
    assert counts[0].yearly()[0].stages == pytest.approx(by_hand)
    assert counts[0].digest() == counts[1].digest()


def test_a_species_is_found_whatever_its_case_and_a_wrong_one_gets_the_nearest():
    names = ["Mycteroperca rosacea", "Mycteroperca jordani", "Scarus ghobban", "Lutjanus peru", "Chromis limbaughi"]
    survey = survey_of({"fish": [{"species": name, "count": 1} for name in names]})
    assert find_species(survey, " mycteroperca  ROSACEA") == names[0]
    with pytest.raises(InputError, match="nearest names are Mycteroperca rosacea, Mycteroperca jordani"):
        find_species(survey, "Micteroperca rosea")


def test_weight_needs_the_kind_of_length_that_it_was_fitted_to():
    facts = SpeciesFacts(weight_a=0.015, weight_b=3, weight_length="fork")
    assert resolve("Grouper", facts).weight is None
    weight = resolve("Grouper", facts.changed(length_ratio=0.9)).weight
    assert weight.grams(np.array([40.0])) == pytest.approx([699.84])
