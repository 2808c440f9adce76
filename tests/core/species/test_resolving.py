from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from core import runner
from core.analyses.analysis import load
from core.assessment.inputs import Inputs
from core.assessment.species import species_values
from core.base.messages import InputError
from core.base.progress import unwatched
from core.importing.species_table import read_species, write_species
from core.project import analyses
from core.project.contents import Contents, Properties
from core.runner import Dataset, run_new, with_defaults
from core.species.facts import Evidence, SpeciesFacts
from core.species.resolving import resolve, row_of
from core.surveys.samples import samples_of
from tests.core.analyses.wording import concluded, figures
from tests.surveys import survey_of

SURVEY = survey_of({"fish": [(20, 3), (50, 2)]})
CITED = SpeciesFacts(linf_cm=60, k=0.2, evidence=[Evidence(of="linf_cm", cv=0.1, source="=Díaz 2001")])


def knowing(species="Grouper", **facts):
    return Inputs(SURVEY, species={species: SpeciesFacts(**facts)})


def test_a_setup_comes_before_sampled_fish_and_they_before_the_table():
    age = np.tile(np.arange(1.0, 16), 4)
    length = 70 * (1 - np.exp(-0.3 * age)) + np.random.default_rng(1).normal(0, 1, 60)
    samples = samples_of(pd.DataFrame({"species": "Grouper", "age": age, "total_length_cm": length}))
    contents = Contents(SURVEY, Properties(species={"Grouper": CITED.changed(maturity_cm=30)}), samples=samples)
    before, growth = runner.inputs_of(contents), load("growth")
    result = growth.run(growth.settings(bootstraps=200), before, unwatched)
    saved = analyses.finished(analyses.set_up("growth", "Otoliths", result.settings), result, before)
    inputs = runner.inputs_of(replace(contents, analyses={1: saved}))
    assert species_values(before, "Grouper").in_use["linf_cm"] == (60, 0.1, "table")
    values = species_values(inputs, "Grouper", SpeciesFacts(k=0.5)).in_use
    assert [values[name].basis for name in ("k", "linf_cm", "maturity_cm", "natural_mortality", "capture_cm")] == [
        "setup",
        "sampled",
        "table",
        "rough",
        "assumed",
    ]
    assert values["linf_cm"].value == pytest.approx(70, abs=1)


def test_the_papers_species_are_known_until_the_user_knows_better():
    values = species_values(Inputs(SURVEY), "lutjanus peru")
    assert (values.value("linf_cm"), values.value("natural_mortality")) == (92.85, round(5.4 / 26, 3))
    assert values.related_family == "Lutjanidae" and not values.is_rough
    assert species_values(knowing("Lutjanus peru", max_length_cm=60), "Lutjanus peru").value("linf_cm") < 60
    assert not species_values(Inputs(SURVEY), "Mycteroperca rosacea").is_usable


def test_another_species_gets_bounds_of_its_own():
    def bounds(**facts):
        return load("viability").settings(**with_defaults("viability", knowing(**facts), {}).values).bounds

    stated = bounds(natural_mortality=0.6, eggs_per_female=2e7)
    assert (stated.adult_survival, stated.juvenile_survival, stated.fertility) == pytest.approx(
        (0.549, 0.549, 10), 0.001
    )
    # From an age of 9, M is 0.6 too, but could be as low as 0.33.
    assert bounds(max_age=9).adult_survival == pytest.approx(np.exp(-0.327), abs=0.001)
    assert bounds().adult_survival == 0.84


def test_life_history_analyses_start_from_the_table():
    values = with_defaults("per-recruit", knowing(linf_cm=60, k=0.2, capture_cm=25), {}).values
    assert (values["linf_cm"], values["k"], values["capture_cm"]) == (60, 0.2, 25)


def test_a_source_stays_with_its_value():
    assert CITED.with_values(k=0.3).evidence == CITED.evidence and not CITED.with_values(linf_cm=61).evidence
    assert SpeciesFacts(k=0.3).filled_from(CITED).evidence == CITED.evidence
    assert not SpeciesFacts(linf_cm=61).filled_from(CITED).evidence


def test_the_table_carries_sources_and_uncertainties(tmp_path):
    for name in ("card.csv", "card.xlsx"):
        write_species(["Cod"], {"Cod": CITED}, tmp_path / name)
        assert read_species(tmp_path / name)[0] == {"Cod": CITED}
    (path := tmp_path / "own.csv").write_text("Especie;L∞ (mm);K;tmax;linf_cv\nCod;600;0,2;25;10 %\n", "utf-8")
    assert read_species(path)[0]["Cod"] == CITED.changed(max_age=25, evidence=[Evidence(of="linf_cm", cv=0.1)])
    path.write_text("species,Loo,Lmax\nCod,600 mm,70 cm\nTotal,600,70\n")
    assert read_species(path)[0] == {"Cod": SpeciesFacts(linf_cm=60, max_length_cm=70)}
    path.write_text("species,Loo,linf_cv\nCod,60,10\n")
    with pytest.raises(InputError, match="Row 2, Cod: “Uncertainty” must be at most 1, not 10"):
        read_species(path)


PERU = "Lutjanus peru"
SNAPPERS = survey_of(*({"year": year, "fish": [(20, 3), (40, 2)]} for year in (2020, 2021)), species=PERU)


def snappers(**facts):
    return Inputs(SNAPPERS, species={PERU: SpeciesFacts(**facts)} if facts else {})


def used_by(kind, inputs, **given):
    result, notices = run_new(kind, Dataset(), inputs, {"species": PERU} | given)
    return {each.setting: each for each in result.origins}, result, {each.code for each in notices}


@pytest.mark.parametrize(
    ("kind", "given"), [("spawning", {}), ("lbspr", {}), ("per-recruit", {"capture_cm": 20, "fishing_mortality": 0.1})]
)
def test_every_analysis_of_a_species_takes_the_same_growth(kind, given):
    assert used_by(kind, snappers(), **given)[0]["linf_cm"].value == 92.85
    origins, _, codes = used_by(kind, snappers(max_length_cm=60), **given)
    linf = origins["linf_cm"]
    assert linf.value == 44.3 and linf.interval[0] < 38 and linf.interval[1] > 50
    assert (
        "relations for Lutjanidae (your maximum length overrules" in str(linf.source) and "rough-life-history" in codes
    )
    assert origins["natural_mortality"].value == round(5.4 / 26, 3)


def test_rough_values_make_no_status_firm_and_follow_the_table():
    given = {"capture_cm": 20, "fishing_mortality": 0.1}
    _, result, _ = used_by("per-recruit", snappers(max_length_cm=60), **given)
    assert result.may_flatter and result.may_alarm
    reads = load("per-recruit").reads
    assert reads(result.settings, snappers(max_length_cm=60)) != reads(result.settings, snappers(max_length_cm=70))


def test_a_typed_curve_or_aged_fish_keep_rough_values_out():
    inputs = snappers(max_length_cm=60)
    typed = with_defaults("lbspr", inputs, {"linf_cm": 50}).values
    aged = replace(inputs, samples=samples_of(pd.DataFrame({"species": [PERU], "age": [3], "total_length_cm": [30]})))
    for values in (typed, with_defaults("lbspr", aged, {}).values):
        assert (values["growth_from"], values["maturity_from"], values["natural_mortality_from"]) == (None, None, None)


def test_biomass_and_groups_take_the_published_weight_and_family():
    # 250 m² is a fortieth of a hectare.
    expected = 40 * (3 * 0.01816 * 20**2.905 + 2 * 0.01816 * 40**2.905) / 1000
    density, screen = concluded("density", snappers()), concluded("screen", snappers())
    assert density.json["rows"][0]["biomass_kg_per_ha"] == pytest.approx(expected)
    assert "rough-biomass" not in {each.code for each in density.result.notices}
    assert {each["group"] for each in screen.json["groups"] if each["by"] == "family"} == {"Lutjanidae"}
    own = concluded("density", snappers(weight_a=0.01, weight_b=3, family="Snappers"))
    assert own.json["rows"][0]["biomass_kg_per_ha"] == pytest.approx(40 * (3 * 80 + 2 * 640) / 1000)
    assert species_values(snappers(family="Snappers"), PERU).family == "Snappers"


def test_an_a_is_never_paired_with_another_source_s_b():
    values = species_values(snappers(weight_b=3.3), PERU)
    assert values.weight == (0.01816, 2.905, 1) and values.value("weight_b") == 2.905


def test_a_weight_in_fork_length_reaches_a_setup_in_total_length():
    inputs = knowing(linf_cm=60, k=0.2, weight_a=0.02, weight_b=3, weight_length="fork", length_ratio=0.9)
    assert with_defaults("per-recruit", inputs, {}).values["weight_a"] == pytest.approx(0.02 * 0.729)


def test_the_longest_fish_counted_is_no_record():
    seen, record = (species_values(knowing(max_length_cm=length), "Grouper") for length in (50, 50.1))
    assert seen.rests_on_longest_seen and not record.rests_on_longest_seen
    # The fish here reach 90 to 125% of the one, and 70 to 100% of the other.
    assert seen.value("linf_cm") / record.value("linf_cm") == pytest.approx(1.075 / 0.85, rel=0.04)


@pytest.mark.parametrize(("length", "family"), [(14, None), (15, "Lutjanidae"), (250, "Lutjanidae"), (251, None)])
def test_a_family_s_relations_hold_only_for_the_sizes_behind_them(length, family):
    assert species_values(snappers(max_length_cm=length), PERU).related_family == family


def test_a_length_that_the_species_never_reaches_is_named():
    assert species_values(knowing(linf_cm=40, maturity_cm=39), "Grouper").contradiction() is None
    said = species_values(knowing(linf_cm=40, max_length_cm=60, capture_cm=40), "Grouper").contradiction()
    assert figures(said, "“Caught above”, # cm, is not below “L∞”, # cm. …") == [40, 40]


def test_stated_values_are_drawn_with_their_documented_uncertainty():
    stated = {
        "linf_cm": 80,
        "k": 0.2,
        "natural_mortality": 0.3,
        "maturity_cm": 40,
        "capture_cm": 30,
        "sex_change_cm": 50,
    }
    values = resolve("Grouper", SpeciesFacts(**stated))
    life = values.draw(np.random.default_rng(1), 4000)
    spreads = [np.log(getattr(life, name)).std() for name in stated]
    assert spreads == pytest.approx([0.04, 0.125, 0.2, 0.05, 0.05, 0.1], rel=0.03)
    assert np.corrcoef(life.linf_cm, life.k)[0, 1] == pytest.approx(-0.5, abs=0.05)
    assert values.in_use["natural_mortality"].interval == pytest.approx(
        np.quantile(life.natural_mortality, (0.025, 0.975)), rel=0.01
    )


def test_a_species_row_is_found_in_any_capitals_and_never_another_s():
    table = {"Snapper": SpeciesFacts(k=0.1), "Grouper": SpeciesFacts(k=0.2)}
    assert [row_of(table, name).k for name in ("GROUPER", "Wrasse")] == [0.2, None]
