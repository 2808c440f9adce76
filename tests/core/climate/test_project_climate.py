"""What the choice of climate, and a longer built-in table, do to a project's analyses."""

from dataclasses import replace

import numpy as np
import pytest

import core
from core.analyses.analysis import load
from core.assessment.inputs import Inputs
from core.assessment.population.settings import ViabilitySettings
from core.assessment.population.study import prepare_study
from core.base.translation import DECIMAL_POINT, speaking
from core.climate import phases
from core.climate.phases import Climate
from core.project.contents import Contents
from core.project.file import read_project, write_project
from tests.core.analyses.wording import concluded
from tests.core.climate.dated_surveys import INVERSE, JANUARY, SEA, ending_in
from tests.surveys import COOL, WARM, exact_transects, survey_of

FLAGS = ("--adult-above", "35", "--estimator", "inverse", "--bootstraps", "0", "--simulated-years", "1000")


@pytest.fixture
def project(tmp_path):
    write_project(tmp_path / "reef.reefpva", Contents(JANUARY))
    (tmp_path / "sea.csv").write_text(SEA)
    return tmp_path / "reef.reefpva"


@pytest.mark.parametrize(
    ("last", "month", "typed", "reaches_new_years"),
    [
        (2024, 9, {}, False),
        (2025, 4, {}, False),
        (2025, 9, {2024: "el_nino"}, False),
        (2025, 5, {}, True),
        (2026, 9, {2024: "el_nino"}, True),
    ],
)
def test_a_longer_table_outdates_just_the_results_that_it_changes(monkeypatch, last, month, typed, reaches_new_years):
    inputs, settings = Inputs(ending_in(last, month), Climate(typed=typed)), ViabilitySettings(**INVERSE)

    def seen():
        study = prepare_study(settings, inputs)
        return (
            study.outlook,
            study.populations[0].phases,
            load("viability").input_hash(settings.model_dump_json(), inputs),
        )

    now, shorter = seen(), Climate().source_table(base_period=True)
    monkeypatch.setattr(phases, "built_in_table", lambda: shorter)
    assert [a != b for a, b in zip(now, seen(), strict=True)] == [False, reaches_new_years, reaches_new_years]


@pytest.mark.parametrize(("settings", "level"), [({"adult_above_cm": 35, "bootstraps": 0}, "warning"), ({}, "info")])
def test_surveys_that_run_past_the_table_are_told_so_even_across_a_gap(settings, level):
    end = max(Climate().record(9))
    years = [each | {"year": each["year"] - 2007 + end + 2 * (each["year"] == 2008)} for each in exact_transects()]
    (notice,) = [
        n
        for n in concluded("viability", Inputs(survey_of(*years)), **settings).result.notices
        if n.code == "phase-unknown"
    ]
    assert f"survey of {end + 1} and {end + 2}. NOAA's" in notice.text and f"1950 to {end}." in notice.text
    assert notice.level == level


def test_a_projects_own_index_recovers_the_rates_of_its_warm_and_cool_years(reefpva, project):
    shown = reefpva("climate", project, "--own-index", project.with_name("sea.csv"))
    assert shown.out.splitlines()[:4] == [
        "sea.csv: years that start in January, 2000 to 2007",
        "2000  Cool",
        "2001  Cool",
        "2002  Warm",
    ]
    found = core.analyse("viability", project, **INVERSE)
    matrices = found["populations"][0]["matrices"]
    assert (found["climate"], found["el_nino_probability"]) == ("warm", 0.5)
    assert np.allclose([matrices["la_nina"], matrices["el_nino"]], [COOL, WARM], atol=1e-6)
    assert (
        reefpva("climate", project, "--phase-names", "high", "--phase", "2000=high").out.splitlines()[1]
        == "2000  High index"
    )
    assert reefpva("viability", project, *FLAGS, "--built-in-phases", "--json").json["climate"] == "enso"


def test_leaving_the_climate_out_is_the_naive_model_for_every_analysis_and_can_be_taken_back(reefpva, project):
    def rate(*more):
        return reefpva("viability", project, *FLAGS, *more, "--json").json["populations"][0]["lambda_s"]

    by_phase, naive = rate(), rate("--climate-model", "naive")
    assert rate("--no-climate") == pytest.approx(naive) != by_phase
    assert reefpva("climate", project, "--no-climate", "--json").json["climate"] == "none"
    assert rate() == pytest.approx(naive) and read_project(project).properties.climate.left_out
    assert "so no year has a phase" in reefpva("climate", project, "--phase", "2001=warm").err
    reefpva("climate", project, "--built-in-phases")
    assert rate() == by_phase


def test_with_no_climate_surveys_may_run_past_the_table_and_a_forecast_is_the_naive_one():
    late, quick = Inputs(ending_in(2040), Climate(left_out=True)), {"adult_above_cm": 35, "runs": 200, "horizon": 3}
    without = concluded("forecast", late, **quick)
    naive = concluded("forecast", replace(late, climate=Climate()), climate_model="naive", **quick)
    assert without.json["populations"][0]["lambda_s"] == pytest.approx(
        naive.json["populations"][0]["lambda_s"], abs=0.01
    )
    codes = {notice.code for notice in without.result.notices}
    assert "climate-left-out" in codes and not codes & {"phase-unknown", "phase-never-seen"}
    assert without.document.next_steps[0].values["climate_model"] == "enso"


def test_the_command_says_where_the_surveys_run_past_the_table(reefpva, tmp_path):
    end = max(Climate().record(9))
    write_project(path := tmp_path / "late.reefpva", Contents(ending_in(end + 2)))
    before = path.read_bytes()
    assert f"not known for the twelve months after the survey of {end + 1}." in reefpva("climate", path).err
    assert path.read_bytes() == before
    assert not reefpva("climate", path, "--phase", f"{end + 1}=LaNina").err


@pytest.mark.parametrize("language", ["en", "es"])
@pytest.mark.parametrize("choice", ["--no-climate", "--own-index"])
def test_no_year_is_called_el_nino_unless_the_climate_is(reefpva, project, choice, language):
    source = [choice, *([project.with_name("sea.csv")] if choice == "--own-index" else [])]
    with speaking(language, DECIMAL_POINT):
        done = reefpva("viability", project, *FLAGS, *source, "--all", "--language", language)
    assert done.status == 0 and "Niñ" not in done.out + done.err and "ENS" not in done.out
    if (choice, language) == ("--own-index", "en"):
        assert "50% of future years are warm" in done.out and "λ, cool only" in done.out


def test_the_rule_is_credited_to_the_paper_and_not_to_noaa():
    document = concluded("viability", Inputs(JANUARY), **INVERSE).document
    for text in (document.report.method, document.sections[-1].explanation):
        assert "from Wielgus and others (2007). It is not NOAA's definition" in str(text)
