"""The state of the reef, on counts whose truth is known and on real surveys."""

from functools import cache

import numpy as np
import pytest
from pytest import approx

import core
from core.assessment.history.conclusion import conclusion
from core.assessment.history.measures import MEASURES
from core.assessment.history.trends import Ratio, species_history, well_surveyed
from core.assessment.inputs import Inputs
from core.assessment.settings import Selection
from core.project.sources import read_source
from core.runner import inputs_of
from core.species.facts import SpeciesFacts
from core.tables.options import ReadOptions
from tests.core.analyses.counts.community import SPECIES, YEARS, reef
from tests.core.analyses.wording import WORKING, assert_says, concluded, figures
from tests.shared import shared_file
from tests.surveys import LORETO, survey_of


def screen(transects, facts=None, **settings):
    return concluded("screen", Inputs(survey_of(*transects), species=facts or {}), **settings)


def by_species(found):
    return {each["species"]: each for each in found.json["overall"]}


def said_of(transects, name, population=None):
    return conclusion(species_history(Inputs(survey_of(*transects)), name, Selection()), population=population)


@cache
def known():
    return screen(reef())


@pytest.mark.parametrize(
    ("interval", "expected"),
    [
        ((0.9, 0.949), "steep-fall"),
        ((0.9, 0.951), "fall"),
        ((0.951, 1.049), "holding"),
        ((0.949, 1.01), "uncertain"),
        ((0.99, 1.051), "uncertain"),
        ((1.001, 1.2), "rise"),
        ((1.051, 1.2), "steep-rise"),
        (None, "not-estimable"),
    ],
)
def test_the_classes_are_those_of_trim(interval, expected):
    assert Ratio(interval=interval).trend_class == expected


def test_each_species_gets_its_true_rates_and_level():
    found = by_species(known())
    for name, rate, trend_class in (
        ("Angelfish", 1, "holding"),
        ("Chub", 1.2, "steep-rise"),
        ("Grouper", 0.85, "steep-fall"),
    ):
        level = rate ** (YEARS[-3:].mean() - YEARS[:5].mean())
        assert (found[name]["trend"]["rate"], found[name]["trend"]["class"]) == (approx(rate, abs=0.01), trend_class)
        assert found[name]["recent"]["interval"][0] < rate < found[name]["recent"]["interval"][1]
        assert found[name]["level"]["interval"][0] < level < found[name]["level"]["interval"][1]
        assert found[name]["level"]["ratio"] == approx(level, rel=0.1)
    nothing = {"rate": None, "interval": None, "class": "not-estimable"}
    assert found["Eel"] == {
        "species": "Eel",
        "spawning": None,
        "trend": nothing,
        "recent": nothing,
        "level": {"ratio": None, "interval": None},
    }


def test_the_older_keys_keep_their_meaning():
    rows = {row["species"]: (row["verdict"], row["change"]) for row in known().json["rows"]}
    assert (rows["Grouper"], rows["Chub"]) == (("declining", "fallen"), ("growing", "risen"))
    assert (rows["Angelfish"], rows["Eel"]) == (("uncertain", None), ("not-estimable", None))
    strict = screen(reef(), false_discovery_rate=1e-300)
    assert {row["verdict"] for row in strict.json["rows"]} == {"uncertain", "not-estimable"}


def test_the_headline_counts_the_species_and_sizes_those_that_matter():
    found = screen(reef({name: counts for name, counts in SPECIES.items() if name != "Bream"}))
    numbers = figures(
        found.headline,
        "Of 4 species counted from 2000 to 2013, 1 has fallen, 1 has risen, 1 shows no clear change and 1 cannot "
        "be told.",
        "The fall that matters most is Grouper (# to # a hectare).",
        "The main rise is Chub (# to # a hectare).",
        "Chance alone would seldom give any such fall or rise.",
    )
    truth = [40 * part.mean() for name in ("Grouper", "Chub") for part in (SPECIES[name][:5], SPECIES[name][-3:])]
    assert numbers == approx(truth, rel=0.02)
    assert_says(known().changed(finished=False).headline, WORKING)


def test_a_fall_and_its_recovery_are_both_told():
    numbers = figures(
        said_of(reef(), "Bream"),
        "Numbers fell from # a hectare in 2000 to # in 2008, and have lately risen, to # in 2013.",
    )
    assert numbers == approx(40 * SPECIES["Bream"][[0, 8, 13]].round())


def test_no_clear_change_comes_with_the_whole_change_that_it_allows():
    low, high = figures(
        said_of(reef(), "Angelfish"), "Numbers show no clear change …: the counts allow #% to #% in all."
    )
    assert -30 < low < 0 < high < 30


def test_a_population_with_few_or_old_surveys_is_never_named():
    steady, falling = {"Grouper": 30 + 0 * YEARS}, {"Grouper": 200 * 0.5 ** YEARS[:5]}
    transects = [*reef(steady, population="North"), *reef(steady, population="South"), *reef(falling, population="Old")]
    assert "Old" not in str(said_of(transects, "Grouper")) and "have fallen" in str(
        said_of(transects, "Grouper", "Old")
    )
    assert well_surveyed({"Old": range(2000, 2009), "Few": [2018, 2019], "Good": range(2012, 2019)}) == ["Good"]


def test_a_rich_reef_added_halfway_is_no_rise():
    rich = [each for each in reef({"Grouper": 300 + 0 * YEARS}) if each["year"] > 2006]
    found = screen([*reef({"Grouper": 20 + 0 * YEARS}), *(each | {"site": "Rich"} for each in rich)])
    assert by_species(found)["Grouper"]["trend"]["rate"] == approx(1, abs=0.01)


def test_a_species_that_nobody_listed_is_flagged_until_its_first_year_is_given():
    transects = reef({"Grouper": 30 + 0 * YEARS, "Goby": np.where(YEARS < 6, 0, 25)})
    flagged = screen(transects)
    assert "Goby (2006)" in next(each.text for each in flagged.result.notices if each.code == "late-first-record")
    assert "Goby" not in str(flagged.headline) and "may not have listed it" in str(said_of(transects, "Goby"))
    told = screen(transects, {"Goby": SpeciesFacts(first_year=2006)})
    assert by_species(told)["Goby"]["trend"]["rate"] == approx(1, abs=0.01)
    assert "late-first-record" not in [each.code for each in told.result.notices]


def test_a_step_that_all_species_take_is_warned_of_beside_their_classes():
    found = screen(reef({f"Fish {n}": (20 + n) * np.where(YEARS < 7, 1, 0.4) for n in range(9)}))
    assert "moved together in 2007 (×0.4)" in found.document.cautions[0].text
    assert all("nearly every species fell in 2007" in str(each.history.trend.caution) for each in found.result.overall)
    assert "matter most" not in str(found.headline)


def test_a_year_that_is_still_being_entered_is_no_step_and_is_not_quoted():
    steady = reef({f"Fish {n}": 20 + n + 0 * YEARS for n in range(9)}) * 3
    found = screen([*steady, {"year": 2014, "site": "A", "fish": [{"species": "Fish 0", "count": 1}]}])
    notices = {each.code: each.text for each in found.result.notices}
    assert "species-step-together" not in notices and "2014 has only 1 transect so far" in notices["thin-last-year"]
    assert {row[3] for row in found.document.sections[0].views[0].blocks[0].rows if row[1] == "Fish 0"} == {800}


def test_the_community_s_measures_are_what_sums_by_hand_give():
    fish = [{"species": "Grouper", "length_cm": 40, "count": 4}, {"species": "Chub", "length_cm": 10, "count": 12}]
    facts = {"Grouper": SpeciesFacts(weight_a=0.02, weight_b=2.9, family="Serranidae")}
    found = screen([{"year": year, "fish": fish} for year in range(2000, 2005) for _ in range(3)], facts)
    grouper, chub = 40 * 4 * 0.02 * 40**2.9 / 1000, 40 * 12 * 0.01 * 10**3 / 1000
    expected = {"biomass": grouper + chub, "large_biomass": grouper, "density": 640, "richness": 2, "mean_length": 17.5}
    assert {name: each.observed[0] for name, each in found.result.community.items()} == approx(expected, rel=1e-3)
    family = next(each for each in found.result.groups if (each.group, each.measure) == ("Serranidae", "biomass"))
    assert family.history.observed[0] == approx(grouper, rel=1e-3)
    assert f"{chub / (grouper + chub):.0%} of it rests on a cube law" in found.result.notices[-1].text


def test_longer_transects_are_no_richer():
    rng = np.random.default_rng(1)
    transects = [
        {
            "year": year,
            "area_m2": area,
            "fish": [{"species": f"F{n}", "count": rng.poisson(area / 200)} for n in range(30)],
        }
        for year in range(2000, 2008)
        for area in [100 if year < 2004 else 400] * 12
    ]
    richness = screen(transects).result.community["richness"]
    assert richness.observed == approx([30 * (1 - np.exp(-0.5))] * 8, rel=0.15) and not richness.trend.direction


def test_the_map_places_each_site_by_its_coordinates_and_class():
    north = [
        each | {"site": "N", "latitude": 26.1, "longitude": -111} for each in reef({"Grouper": SPECIES["Grouper"]})
    ]
    south = [each | {"site": "S", "latitude": 26.0, "longitude": -111} for each in reef({"Grouper": SPECIES["Chub"]})]
    chart = next(each for each in screen(north + south).document.sections if each.key == "map").views[0].blocks[0]
    placed = {each.names[0]: (each.status, each.y[0]) for each in chart.series}
    assert placed == {"N": ("declining", approx(5.56)), "S": ("growing", approx(-5.56))}
    assert "map" not in [each.key for each in known().document.sections]


@pytest.mark.parametrize(
    ("transects", "says"),
    [
        (reef()[:4], "In 2000 divers saw 4 species. The most numerous were Bream (3,600 a hectare)"),
        ([each for each in reef() if each["site"] == "A"], "Grouper ("),
        (reef(length=None), "Grouper ("),
        ([{"year": 2000 + n, "fish": [{"species": f"F{n}", "count": 1}]} for n in range(6)], "divers saw 1 species"),
        (
            reef({"A": [9, 40, 5], "B": [30, 2, 20]}),
            "B (800 a hectare) and A (200 a hectare). No change can be told yet",
        ),
        ([{"year": 2000}], "No fish have been counted yet."),
    ],
    ids=["one year", "one site", "no lengths", "each seen once", "three noisy years", "no fish"],
)
def test_thin_counts_give_a_useful_page(transects, says):
    assert says in str(screen(transects).headline)


@pytest.mark.parametrize("seed", range(3))
def test_the_order_of_transects_and_the_other_species_change_no_species_figures(seed):
    rng = np.random.default_rng(seed)
    transects = reef({name: rng.poisson(counts + 1) for name, counts in SPECIES.items()})
    whole, alone = screen(transects), screen(list(rng.permutation(transects)), species="Chub")
    for view in ("trend", "recent", "level"):
        assert by_species(alone)["Chub"][view]["interval"] == approx(
            by_species(whole)["Chub"][view]["interval"], rel=1e-3
        )


def test_loreto_s_angelfish_has_fallen_and_moserrat_s_grouper_has_lately_risen():
    inputs = inputs_of(read_source(shared_file(*LORETO), ReadOptions())[0])
    angelfish = species_history(inputs, "Holacanthus passer", Selection()).overall
    assert angelfish.trend.direction == -1 and not angelfish.trend.caution
    assert (np.mean(angelfish.observed[:5]), np.mean(angelfish.observed[-3:])) == approx((227, 82), rel=0.05)
    grouper = conclusion(species_history(inputs, "Mycteroperca rosacea", Selection()), population="Moserrat")
    numbers = figures(
        grouper,
        "Numbers fell from # a hectare in 2000 to # in 2014, and have lately risen, to # in 2019.",
        "But 2014 was low for nearly every species, …",
    )
    assert numbers == approx([436, 25, 170], rel=0.07)  # the plain means, before allowing for the sites swum


def test_cobi_s_sheephead_weigh_what_the_file_s_own_values_give():
    rows = core.analyse(
        "density",
        shared_file("surveys", "cobi_mexico.csv"),
        species="Semicossyphus pulcher",
        years=(2006, 2006),
        reading={"area_m2": 60},
    )["rows"]
    weighed = sum(row["biomass_kg_per_ha"] * row["transects"] for row in rows) / sum(row["transects"] for row in rows)
    assert weighed == approx(31.984, abs=0.001)


def test_an_indicator_adds_up_the_species_that_it_includes(monkeypatch):
    of_grazers = MEASURES["density"]._replace(includes=lambda values: values.row.trophic_group == "grazer")
    monkeypatch.setitem(MEASURES, "grazers", of_grazers)
    inputs = Inputs(survey_of(*reef()), species={"Angelfish": SpeciesFacts(trophic_group="grazer")})
    assert concluded("screen", inputs).result.community["grazers"].observed == pytest.approx([30 * 40] * 14, rel=0.02)
