"""Every page counts the same fish on the same transects."""

import numpy as np
import pytest

from core.analyses.counts.overview import overview
from core.assessment.counting import census_of, species_census
from core.assessment.inputs import Inputs
from core.assessment.settings import Selection
from core.assessment.stock.lengths import census_lengths
from core.base.messages import InputError
from core.species.facts import SpeciesFacts
from core.surveys.census import FishGroup
from core.surveys.stages import Stages
from tests.core.analyses.wording import concluded
from tests.surveys import count_fish, survey_of

# Small fish on a belt of 50 m², and large ones on the whole 250 m²: 800 and 80 a hectare.
BELTS = [{"length_cm": 10, "count": 4, "area_m2": 50}, {"length_cm": 40, "count": 2}]


def per_ha(census, measure, group):
    counts = census.series(measure, [group])
    (amount,), (area,) = counts.dense()
    return [counts.unit[0] * each / on if on else None for each, on in zip(amount, area, strict=True)]


def test_a_fish_stands_for_more_on_a_narrower_belt_in_every_measure():
    inputs = Inputs(survey_of({"fish": BELTS}))
    census, grouper = census_of(inputs), FishGroup(["Grouper"])
    assert per_ha(census, "density", grouper) == pytest.approx([880])
    assert per_ha(census, "density", FishGroup(["Grouper"], above_cm=20)) == pytest.approx([80])
    assert per_ha(census, "biomass", grouper) == pytest.approx([800 * 0.01 + 80 * 0.64])
    assert per_ha(census, "mean_length", grouper) == pytest.approx([(800 * 10 + 80 * 40) / 880])
    assert concluded("density", inputs).json["rows"][0]["total_per_ha"] == pytest.approx(880)
    # For the counting error they are still six fish.
    assert census.series("density", [grouper]).amounts == pytest.approx([6])
    assert census_lengths(inputs, "Grouper", Selection()).count == pytest.approx([6 * 800 / 880, 6 * 80 / 880])


def listed_from(year):
    wrasse = {"species": "Wrasse", "count": 1, "length_cm": 10}
    transects = ({"year": each, "fish": [wrasse, *[(30, 5)] * (each >= 2002)]} for each in range(2000, 2004))
    return Inputs(survey_of(*transects), species={"Grouper": SpeciesFacts(first_year=year)})


def test_years_before_a_species_was_listed_are_no_zeros_on_any_page():
    inputs = listed_from(2002)
    density, biomass = (each.views[0].blocks[-1].series[0] for each in overview(inputs, "Grouper").sections[:2])
    assert (density.x, density.y, biomass.x) == ([2002, 2003], [200, 200], [2002, 2003])
    assert [row["year"] for row in concluded("density", inputs, species="Grouper").json["rows"]] == [2002, 2003]
    assert per_ha(census_of(inputs), "density", FishGroup(["Grouper"])) == [None, None, 200, 200]
    assert census_lengths(inputs, "Grouper", Selection()).transects["year"].tolist() == [2002, 2003]
    assert not species_census(inputs, "Grouper").notices
    assert len(species_census(inputs, "Wrasse").transects) == len(species_census(inputs, None).transects) == 4
    with pytest.raises(InputError, match="before the species was counted"):
        species_census(listed_from(2010), "Grouper")


@pytest.mark.parametrize("seed", range(5))
def test_plain_counts_and_series_agree_on_any_survey(seed):
    rng = np.random.default_rng(seed)

    def transect():
        fish = [
            {
                "species": name,
                "length_cm": 20,
                "count": rng.choice([0, 1, 7, np.nan]),
                "area_m2": rng.choice([50, np.nan]),
            }
            for name in rng.choice(["A", "B"], rng.integers(3))
        ]
        return {"only_species": rng.choice(["", "", "A", "B"]), "area_m2": rng.choice([100, 250]), "fish": fish}

    inputs = Inputs(survey_of(*(transect() for _ in range(40))))
    for species, names in (("A", ["A"]), (None, ["A", "B"])):
        told = [each for each in per_ha(census_of(inputs), "density", FishGroup(names)) if each is not None]
        (row,) = concluded("density", inputs, species=species).json["rows"]
        assert (row["transects"], row["total_per_ha"]) == (len(told), pytest.approx(np.mean(told)))


@pytest.mark.parametrize(("unmeasured", "is_weighed"), [(2, True), (3, False)])
def test_a_year_is_weighed_if_four_fifths_of_its_fish_have_lengths(unmeasured, is_weighed):
    census = census_of(Inputs(survey_of({"fish": [(10, 8), {"count": unmeasured}]})))
    # Those without a length weigh what the others do.
    assert per_ha(census, "biomass", FishGroup(["Grouper"])) == [pytest.approx(4) if is_weighed else None]


def test_richness_is_that_of_the_smallest_usual_area():
    lone = [{"species": name, "count": 1} for name in "ABCD"]
    census = census_of(Inputs(survey_of({"area_m2": 100, "fish": lone}, {"area_m2": 200, "fish": lone})))
    assert per_ha(census, "richness", FishGroup(list("ABCD"))) == pytest.approx([4, 2])


def test_a_count_below_zero_stops_only_the_analyses_of_its_species():
    inputs = Inputs(survey_of({"fish": [(20, 1), {"species": "Wrasse", "count": -1}]}))
    assert len(species_census(inputs, "Grouper").fish) == 1
    with pytest.raises(InputError, match="below zero"):
        species_census(inputs, "Wrasse")


def test_each_stage_is_counted_on_its_own_belt_even_where_none_was_seen():
    counts = count_fish(survey_of({"fish": BELTS}, {}), "Grouper", Stages(20))[0]
    fish, area_m2 = counts.in_belts(staged=True)
    assert (fish.tolist(), area_m2.tolist()) == ([[4, 2], [0, 0]], [[50, 250], [50, 250]])
    fish, area_m2 = counts.in_belts(staged=False)
    assert fish[:, 0] == pytest.approx([6, 0]) and 10_000 * 6 / area_m2[0, 0] == pytest.approx(880)


def test_a_year_s_month_is_its_commonest_possible_one():
    dates = [(2020, 3), (2020, 9), (2020, 9), *[(2020, 13)] * 3, (2021, 0), (2022, 1)]
    survey = survey_of(*({"year": year, "month": month, "fish": [(20, 1)]} for year, month in dates))
    assert [each.month for each in count_fish(survey, "Grouper")[0].yearly()] == [9, None, 1]


def test_a_population_without_the_species_is_left_out_only_when_asked():
    census = census_of(Inputs(survey_of({"population": "A", "fish": [(20, 1)]}, {"population": "B"})))
    areas = [census.series("density", [FishGroup(["Grouper"])], where_seen=way).dense()[1] for way in (False, True)]
    assert [(each > 0).tolist() for each in areas] == [[[True, True]], [[True, False]]]
