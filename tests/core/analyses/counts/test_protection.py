"""Which sites are compared, what is found, and what is said of it."""

import gzip
from functools import cache

import numpy as np
import pytest

from core import runner
from core.analyses.analysis import load
from core.answers import wording
from core.answers.species import assess_species
from core.assessment.inputs import Inputs
from core.base import translation
from core.base.messages import InputError
from core.entry.protection_marks import marking, marks_in
from core.examples import set_up_example
from core.lessons.controls import ControlsSettings, show
from core.project.contents import Contents
from core.species.facts import SpeciesFacts
from tests.core.analyses.counts.protected_sites import marked, reef
from tests.core.analyses.wording import assert_says, concluded, figures
from tests.shared import shared_file
from tests.surveys import survey_of

WOULD = "The protected sites have about # times as many of these fish as they would without protection (# to #)."
THAN_FISHED = "The protected sites have about # times as many of these fish as fished sites (# to #)."
ONE_RESERVE = "If they are all one reserve, …"
ALSO = "Also clear: …"
ALWAYS = "…the places may always have differed."


def judged(*transects, **settings):
    return concluded("protection", Inputs(survey_of(*transects)), **{"species": "Grouper"} | settings)


def row(json, species="Grouper", measure="density"):
    return next(each for each in json["rows"] if (each["species"], each["measure"]) == (species, measure))


def places(json):
    return {each["name"]: each for each in json["populations"]}


def codes(found):
    return {notice.code for notice in found.result.notices}


@cache
def park():
    return set_up_example("marine-park")


def test_an_effect_is_the_change_inside_over_the_change_outside():
    # The reserve was always twice as rich.
    found = judged(*reef(ratio=lambda year: 2 * (3 if year >= 2005 else 1)))
    ratio, low, high = figures(found.headline, WOULD, ALSO, ONE_RESERVE)
    assert low < 3 < high and ratio == pytest.approx(3, rel=0.15)
    assert (row(found.json)["verdict"], row(found.json)["design"]) == ("higher", "before-after")
    assert row(found.json, measure="biomass")["ratio"] == pytest.approx(row(found.json)["ratio"])
    assert row(found.json, measure="adults")["verdict"] == "not-estimable"
    chart = found.document.sections[0].views[0].blocks[0]
    assert [guide.at for guide in chart.guides] == [2004.5]
    assert np.mean(chart.series[1].y) == pytest.approx(20 * 40, rel=0.15)


@pytest.mark.parametrize("case", [{"since": None}, {"since": 1990}, {"since": 2000}])
def test_without_a_before_it_is_a_difference_and_never_an_effect(case):
    found = judged(*reef(sites=(8, 8), ratio=4, **case))
    assert figures(found.headline, THAN_FISHED, ALSO, ALWAYS)[0] == pytest.approx(4, rel=0.15)
    assert row(found.json)["design"] == "after-only" and str(found.document.verdicts[0].words) == "Higher inside"
    assert row(found.json)["widening"] == pytest.approx(1, abs=0.03) and row(found.json)["drift"] is None


def test_a_gap_that_widens_is_said():
    found = judged(*reef(sites=(8, 8), since=None, ratio=lambda year: 2 * 1.15 ** (year - 2000)))
    assert row(found.json)["widening"] == pytest.approx(1.15, abs=0.02)
    assert "has been changing by +1" in str(found.headline)


def test_sites_that_were_already_parting_are_not_credited_to_protection():
    found = judged(*reef(ratio=lambda year: 1.25 ** (year - 2000), fish=60))
    assert row(found.json)["drift"] == pytest.approx(1.25, abs=0.05) and "drift-before" in codes(found)
    assert_says(found.headline, WOULD, ALSO, "But the sites were already drifting…")


def test_an_unclear_result_says_what_could_be_found_and_what_it_would_take():
    found = judged(*reef(sites=(3, 3), ratio=1, fish=3))
    *_, detectable, sites = figures(
        found.headline,
        "The protected sites have from # to # times…: no clear difference.",
        "These surveys could be relied on to find only # times or more.",
        "Finding a doubling would take about # more sites…",
    )
    assert (detectable, sites) == (
        pytest.approx(row(found.json)["detectable"], abs=0.05),
        row(found.json)["more_sites"],
    )
    assert detectable > 2 and sites > 0
    assert "would probably have been found" in str(judged(*reef(sites=(12, 12), ratio=1)).headline)


@pytest.mark.parametrize("sites", [(1, 1), (1, 5), (5, 1)])
def test_one_site_on_a_side_is_described_however_large_the_gap(sites):
    found = judged(*reef(sites=sites, ratio=10))
    assert (row(found.json)["verdict"], row(found.json)["interval"]) == ("uncertain", None)
    said = str(found.headline)
    assert said.startswith("Density (fish per hectare) went from") and "cannot show an effect" in said
    assert found.result.whole.species[0].inside.after == pytest.approx(10 * 20 * 40, rel=0.25)


def test_the_two_designs_are_never_pooled():
    both = (*reef("North", ratio=2), *reef("South", ratio=9, since=1990), *reef("West", sites=(0, 3)))
    found = judged(*both)
    assert row(found.json) == row(places(found.json)["North"]) and row(found.json)["ratio"] < 2.5
    assert row(places(found.json)["South"])["design"] == "after-only" and "designs-not-pooled" in codes(found)
    assert row(places(found.json)["West"])["verdict"] == "not-estimable"
    assert str(found.headline).startswith("Protected sites at North have")
    assert row(judged(*both, after_only=True).json)["protected_sites"] == 8


def test_a_population_that_is_clear_is_named_though_the_whole_is_not():
    said = str(judged(*reef("North", ratio=1), *reef("South", (8, 8), 6, 1990)).headline)
    assert "at North have from" in said and "Protected sites at South have about" in said
    assert said.endswith("the places may always have differed.")


def test_sites_are_compared_within_their_pair_or_their_population():
    # Most protected sites lie in the rich place, and protection does nothing.
    rich, poor = reef("Rich", (6, 2), 1, None, fish=200), reef("Poor", (2, 6), 1, None, fish=10)
    assert row(judged(*rich, *poor).json)["ratio"] == pytest.approx(1, abs=0.15)
    as_one = [each | {"population": "Bay"} for each in (*rich, *poor)]
    assert row(judged(*as_one).json)["ratio"] > 3
    paired = [each | {"pair": each["site"][:4]} for each in as_one]
    assert row(judged(*paired).json)["ratio"] == pytest.approx(1, abs=0.15)
    apart = (*reef("Reserve", (4, 0)), *reef("Open", (0, 4)))
    assert "between-populations" in codes(judged(*apart)) and row(judged(*apart).json)["verdict"] == "higher"
    assert "lie in other populations" in str(judged(*apart).headline)
    assert "between-populations" not in codes(judged(*(each | {"pair": "1"} for each in apart)))


def test_a_year_in_which_only_one_side_was_swum_is_left_out():
    bloom = reef(sites=(4, 0), ratio=1, fish=500, years=[2010, 2011])
    assert row(judged(*reef(ratio=1), *bloom).json) == row(judged(*reef(ratio=1)).json)


def test_a_site_that_turns_from_fished_to_protected_was_closed_in_that_year():
    by_year = [
        each | {"protected_since": np.nan, "protection": each["protection"] if each["year"] >= 2005 else "No"}
        for each in reef()
    ]
    assert row(judged(*by_year).json) == row(judged(*reef()).json)


@pytest.mark.parametrize(
    ("transects", "settings", "code", "words"),
    [
        (reef(sites=(0, 4)), {}, "no-protected-site", "No site is marked as protected"),
        (reef(protection="", protected_since=np.nan), {}, "no-protected-site", "Which are?"),
        (reef(sites=(4, 0)), {}, "no-fished-site", "No site is marked as fished"),
        (reef(), {"since": 2030}, "no-survey-after", "starts in 2030, after the last survey, in 2009"),
        (reef(sites=(2, 0), years=[2006]) + reef(sites=(0, 2), years=[2007]), {}, "no-shared-year", "same year"),
        (marked(reef(), "Buffer"), {}, "protection-unclear", "marked “Buffer” protected or fished?"),
        (reef(), {"protected": ("Bufer",)}, "bad-setting", "No site or status is called “Bufer”"),
        (reef(), {"protected": ("a",), "leave_out": ("A",)}, "bad-setting", "two statuses"),
    ],
)
def test_what_is_missing_is_named(transects, settings, code, words):
    with pytest.raises(InputError) as refusal:
        judged(*transects, **settings)
    assert refusal.value.code == code and words in str(refusal.value)


def test_each_question_about_a_status_has_a_flag(reefpva, tmp_path):
    words, path = ["No Take", "no take", "Managed Access", "Open Access", "Buffer", "", "Both"], tmp_path / "c.csv"
    lines = [
        f"{year},S{site},{line},100,Grouper,{9 + site},{word if word != 'Both' else ('reserva', 'control')[line]}"
        for site, word in enumerate(words)
        for year in (2020, 2021)
        for line in (0, 1)
    ]
    path.write_text("\n".join(["year,site,transect,area_m2,species,count,Management", *lines]))
    assert "--leave-out" in (asked := reefpva("protection", path).err) and "“Buffer”" in asked
    assert "recorded at S6" in reefpva("protection", path, "--fished", "buffer").err

    def sides(*flags):
        found = reefpva("protection", path, *flags, "--seed", "3", "--json").json
        assert {"managed-access", "status-unknown"} <= {notice["code"] for notice in found["notices"]}
        return row(found)["protected_sites"], row(found)["fished_sites"]

    assert sides("--fished", "buffer", "--leave-out", "S6") == (2, 3)
    assert sides("--protected", "Buffer", "--protected", "S6") == (4, 2)
    assert sides("--leave-out", "Buffer", "--split-mixed") == (3, 3)


def test_adults_are_those_over_the_length_at_maturity_or_the_one_given():
    transects = [each | {"fish": [(15, 20), *each["fish"]]} for each in reef()]
    inputs = Inputs(survey_of(*transects), species={"Grouper": SpeciesFacts(maturity_cm=20)})
    found = concluded("protection", inputs).json
    assert row(found, measure="adults")["ratio"] == pytest.approx(row(judged(*reef()).json)["ratio"])
    # Half of the fish are 15 cm and half 30 cm, and then a quarter and three quarters.
    assert row(found, measure="mean_length")["ratio"] == pytest.approx(26.25 / 22.5, abs=0.02)
    assert row(concluded("protection", inputs, adult_above_cm=10).json, measure="adults")["ratio"] == pytest.approx(
        row(found)["ratio"]
    )


def test_among_many_species_one_that_differs_by_chance_is_not_named():
    rng = np.random.default_rng(4)

    def fish(transect):
        return [
            {"species": f"Fish {n}", "count": rng.poisson(9 * luck[transect["site"], transect["year"] >= 2005][n])}
            for n in range(80)
        ]

    transects = reef(sites=(6, 6), ratio=1)
    luck = {(each["site"], after): rng.lognormal(0, 0.3, 80) for each in transects for after in (False, True)}
    found = judged(*(each | {"fish": fish(each)} for each in transects), species=None)
    called = [each for each in found.json["rows"] if each["verdict"] in ("higher", "lower")]
    assert called and all(each["q_value"] > 0.05 for each in called)
    assert "None of the 80 species compared stands out" in str(found.headline)
    assert sum(str(cells[2]).endswith("?") for cells in found.document.summary[1].rows) == len(called)


def test_a_species_that_stands_out_without_a_before_carries_the_caution():
    transects = [
        each | {"fish": [*each["fish"], {"species": "Sardine", "count": 5000}]}
        for each in reef(sites=(8, 8), ratio=6, since=None)
    ]
    said = str(judged(*transects, species=None).headline)
    assert "Clearly more numerous: Grouper." in said and said.count("may always have differed") == 1


def test_the_example_leads_with_the_targets_and_checks_them_by_the_others():
    inputs = runner.inputs_of(park())
    found = concluded("protection", inputs)
    community = {each["measure"]: each["verdict"] for each in found.json["community"]}
    assert (community["target_biomass"], community["other_biomass"]) == ("higher", "uncertain")
    assert_says(
        found.headline,
        "The protected sites have about # times as much biomass of target species…",
        ALSO,
        "The other species, as a check, show nothing like it.",
        "Clearly more numerous: Mycteroperca rosacea…",
    )
    assert load("protection").result.model_validate_json(found.result.model_dump_json()) == found.result
    # With the grouper alone as a target, the other fished species rise too.
    facts = {name: each.changed(target=name.startswith("Myct")) for name, each in inputs.species.items()}
    assert "differ that way too" in str(concluded("protection", Inputs(inputs.survey, species=facts)).headline)

    said = assess_species(park(), "Mycteroperca rosacea", needed=["protection"])
    ratio = figures(wording.protection(said).sentence, WOULD)[0]
    assert ratio == pytest.approx(row(found.json, "Mycteroperca rosacea")["ratio"], abs=0.05)
    assert str(wording.protection(said).sentence) in str(wording.conclusion_of(said))


def test_a_card_keeps_its_caution_and_speaks_of_its_own_population():
    contents = Contents(survey_of(*reef("North", ratio=1), *reef("South", (8, 8), 4, 1990), *reef("West", (0, 2))))
    cards = {
        name: wording.protection(assess_species(contents, "Grouper", name, needed=["protection"]))
        for name in ("North", "South", "West")
    }
    assert (cards["North"].status, cards["North"].sentence) == ("uncertain", "")
    assert_says(cards["South"].sentence, THAN_FISHED, ALWAYS)
    assert "no protected site" in str(cards["West"].text)


def test_a_result_goes_out_of_date_with_a_status_a_year_or_a_target():
    def digest(transects, **facts):
        inputs = Inputs(survey_of(*transects), species={"Grouper": SpeciesFacts(**facts)})
        return load("protection").input_hash("{}", inputs)

    changed = [marked(reef(), "fished"), marked(reef(), "protected", protected_since=2003), reef(pair="A"), reef()]
    digests = [*map(digest, changed), digest(reef(), target=True), digest(reef(), maturity_cm=20)]
    assert len(set(digests)) == len(digests) and digest(reef(notes="murky")) == digest(reef())


def test_sites_marked_in_one_language_are_read_in_the_other():
    contents = Contents(survey_of(*reef(sites=(1, 1), protection="", protected_since=np.nan)))
    for status in ("protected", "fished"):
        with translation.speaking("es", translation.DECIMAL_POINT):
            rows = marking(contents, marks_in(contents), status).put["transects"]
        assert {each.status for each in marks_in(Contents(survey_of(*rows.to_dict("records"))))} == {status}


@pytest.mark.parametrize(
    ("settings", "misled"), [({"sea": 2}, 0), ({"head_start": 2.5}, 1), ({"effect": 2, "sea": 0.5}, 0)]
)
def test_the_lesson_misleads_the_method_that_it_says(settings, misled):
    (points,) = show(ControlsSettings(**settings, seed=3), lambda step: None).sections[0].views[0].blocks[1].series
    truth = settings.get("effect", 1)
    assert points.low[2] <= truth <= points.high[2] and abs(np.log(points.x[misled] / truth)) > np.log(1.5)


def test_jervis_bays_red_morwong_and_maria_island(reefpva, tmp_path):
    path = tmp_path / "atrc.csv"
    path.write_bytes(gzip.decompress(shared_file("series", "atrc.csv.gz").read_bytes()))
    found = places(reefpva("protection", path, "--species", "Cheilodactylus fuscus", "--json").json)
    morwong = row(found["Jervis Bay"], "Cheilodactylus fuscus")
    # Two other methods give 1.49 (1.08 to 2.07) and 1.67 (1.08 to 2.57).
    assert 1.49 <= morwong["ratio"] <= 1.67 and morwong["interval"] == pytest.approx([1.08, 2.45], rel=0.08)
    assert (morwong["verdict"], found["Maria Island"]["design"]) == ("higher", "after-only")


@pytest.mark.parametrize(
    ("name", "flags", "sites"),
    [("cobi_mexico.csv", ["--area", "60"], (4, 5)), ("mermaid_fishbelt_indonesia.csv", [], (70, 88))],
)
def test_real_files_need_no_mapping(reefpva, name, flags, sites):
    biomass = reefpva("protection", shared_file("surveys", name), *flags, "--json").json["community"][0]
    assert (biomass["protected_sites"], biomass["fished_sites"], biomass["design"]) == (*sites, "after-only")


@pytest.mark.parametrize("seed", range(12))
def test_any_small_survey_gets_a_consistent_answer_or_a_message(seed):
    rng, transects = np.random.default_rng(seed), []
    for site in range(rng.integers(2, 12)):
        place = {
            "population": f"P{rng.integers(1 + seed % 3)}",
            "site": f"S{site}",
            "pair": rng.choice(["", "", "A", "B"]),
            "protection": ("yes", "no")[site % 2],
            "protected_since": rng.choice([np.nan, 1990, 2001, 2002, 2002, 2009]),
        }
        for year, _ in np.argwhere(rng.random((1 + seed % 6, 2)) < 0.7):
            fish = [
                {
                    "species": name,
                    "length_cm": rng.choice([np.nan, *[8, 45] * 6]),
                    "count": rng.negative_binomial(0.3, p),
                }
                for name, p in (("Grouper", 0.1), ("Rare", 0.8), ("Schooling", 1e-5), ("Absent", 1))
            ]
            transects.append(place | {"year": 2000 + year, "habitat": rng.choice(["flat", "slope"]), "fish": fish})
    settings = {"species": (None, None, "Rare", "Absent")[seed % 4], "adult_above_cm": 60 if seed % 2 else 20}
    try:
        found = judged(*transects, **settings)
    except InputError as refusal:
        assert refusal.code in ("no-shared-year", "no-survey-after", "no-fished-site", "no-protected-site")
        return
    assert str(found.headline) and all(view.blocks for each in found.document.sections for view in each.views)
    for each in found.json["rows"] + found.json["community"]:
        low, high = each["interval"] or (0, np.inf)
        assert each["ratio"] is None or low <= each["ratio"] <= high
        assert (each["verdict"] == "higher", each["verdict"] == "lower") == (low > 1, high < 1)
        assert not each["interval"] or min(each["protected_sites"], each["fished_sites"]) > 1
    ratios = [each["ratio"] for each in judged(*reversed(transects), **settings).json["rows"]]
    assert ratios == pytest.approx([each["ratio"] for each in found.json["rows"]])
