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
from core.runner import with_defaults
from core.species.facts import Evidence, SpeciesFacts
from core.surveys.samples import samples_of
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
    card = species_values(Inputs(SURVEY), "lutjanus peru")
    assert (card.value("linf_cm"), card.value("natural_mortality")) == (92.85, round(5.4 / 26, 3))
    assert card.related_family == "Lutjanidae" and not card.is_rough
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


def test_life_history_analyses_start_from_the_card():
    values = with_defaults("per-recruit", knowing(linf_cm=60, k=0.2, capture_cm=25), {}).in_use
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
