import contextlib
import itertools
import operator
import threading

import numpy as np
import pytest

from core import runner
from core.analyses.analysis import load
from core.assessment.inputs import Inputs
from core.base import workers
from core.base.messages import InputError
from core.base.progress import Cancelled, unwatched
from core.climate.phases import Climate
from core.surveys.survey import Survey
from tests.core.analyses.counts.two_populations import FALLING, RISING, SURVEY
from tests.surveys import TYPED_CLIMATE, survey_of

STAGED = {"adult_above_cm": 35, "bootstraps": 20, "simulated_years": 2000}


def run(kind, survey=SURVEY, climate=TYPED_CLIMATE, progress=unwatched, **settings):
    analysis = load(kind)
    result = analysis.run(analysis.settings(**settings), Inputs(survey, climate, cache=runner.CACHE), progress)
    assert analysis.result.model_validate_json(result.model_dump_json()) == result
    assert str(analysis.present(result).headline)
    return analysis.as_json(result) | {"codes": [notice.code for notice in result.notices]}


def test_the_default_finds_the_true_rates_with_the_published_fit_beside_it():
    found = run("viability", **STAGED)
    for population, matrix, verdict in zip(
        found["populations"], (FALLING, RISING), ("declining", "growing"), strict=True
    ):
        assert (population["verdict"], population["verdict_from"]) == (verdict, "state-space")
        assert population["interval"][0] < max(np.linalg.eigvals(matrix)) < population["interval"][1]
        assert (
            population["state_space"]["converged"]
            and population["inverse"]["lambda_s"]
            and population["dennis"]["lambda_s"]
        )
        juveniles, adults = np.array(population["matrices"]["el_nino"]).T
        assert juveniles.sum() <= 0.82 and adults[0] <= 3 and adults[1] <= 0.84


def test_results_do_not_depend_on_the_number_of_cores(monkeypatch):
    found = []
    for cores in "12":
        monkeypatch.setenv("REEFPVA_CORES", cores)
        runner.CACHE.clear()
        found.append(run("forecast", horizon=3, **STAGED))
    assert found[0] == found[1]


def test_helpers_share_the_jobs_and_are_gone_when_cancelled(monkeypatch):
    started, popen = [], workers.subprocess.Popen
    monkeypatch.setattr(workers.subprocess, "Popen", lambda *a, **k: started.append(popen(*a, **k)) or started[-1])
    patience = itertools.count()

    def stop(share):
        if next(patience) > 3:
            raise Cancelled

    assert dict(workers.each_done(operator.is_, [[]] * 5, lambda share: None, helpers=1)) == dict.fromkeys(
        range(5), False
    )
    with (
        pytest.raises(Cancelled),
        contextlib.closing(workers.each_done(operator.is_, [[]] * 99, stop, helpers=2)) as outcomes,
    ):
        list(outcomes)
    assert len(started) == 3 and all(process.poll() is not None for process in started)
    with pytest.raises(TypeError):
        list(workers.each_done(operator.add, [1, 2], lambda share: None, helpers=1))


def test_jobs_made_on_demand_are_all_done_and_a_failure_in_making_them_leaves_no_helper():
    assert dict(workers.each_done(operator.is_, iter(range(7)), lambda share: None, 1)) == dict.fromkeys(
        range(7), False
    )
    threads = threading.active_count()
    with pytest.raises(ZeroDivisionError):
        list(workers.each_done(operator.is_, (1 / n for n in (1, 0)), lambda share: None, 1))
    assert threading.active_count() == threads


def test_without_stages_the_trend_gives_the_verdict():
    fish = SURVEY.observations
    late = fish["transect_id"].map(SURVEY.transects["year"]) > 2003
    unsized = Survey(SURVEY.transects, fish.assign(length_cm=fish["length_cm"].where(late)))
    for found in (
        run("viability"),
        run("viability", unsized, **STAGED),
        run("viability", **STAGED | {"adult_above_cm": 500}),
    ):
        assert [
            (each["verdict"], each["verdict_from"], each["matrices"], each["inverse"]) for each in found["populations"]
        ] == [
            ("declining", "trend", None, None),
            ("growing", "trend", None, None),
        ]
        assert "trend-instead" in found["codes"] and "not-estimable" not in found["codes"]


def test_an_unknown_phase_is_allowed_for_and_asked_about():
    climate = TYPED_CLIMATE.changed(typed={year: phase for year, phase in TYPED_CLIMATE.typed.items() if year != 2003})
    found = run("viability", climate=climate, populations=("Falling",), **STAGED)
    assert (found["populations"][0]["verdict"], "phase-unknown" in found["codes"]) == ("declining", True)


def test_three_thin_years_rest_on_the_bounds():
    thin = survey_of(*({"year": year, "fish": [(20, 2), (40, 1)]} for year in (2000, 2001, 2002)))
    found = run("viability", thin, **STAGED)
    assert found["populations"][0]["verdict"] == "uncertain"
    assert {"rests-on-bounds", "phase-never-seen"} <= set(found["codes"])


def test_a_forecast_has_the_promised_keys_and_its_risks_agree_with_its_bands():
    falling, rising = run("forecast", horizon=8, threshold_per_ha=60, **STAGED)["populations"]
    assert falling["years"] == list(range(2009, 2017))
    low, median, high = (np.array(falling["survey_total_per_ha"][q]) for q in ("0.025", "0.5", "0.975"))
    assert (low <= median).all() and (median < high).all() and len(low) == 8
    below = np.array(falling["risk"]["below_in_year"])
    assert ((below > 0.5) == (np.array(falling["total_per_ha"]["0.5"]) < 60)).all()
    assert (np.array(falling["risk"]["below_by_year"]) >= below).all()
    assert falling["risk"]["decline_at_end"] > 0.5 > rising["risk"]["decline_at_end"]
    assert run("forecast", horizon=3, **STAGED)["populations"][0]["survey_total_per_ha"]["0.5"] == median[:3].tolist()


def test_catastrophes_and_small_reefs_raise_the_risk_and_iucn_periods_follow_the_generation():
    def rising(**settings):
        return run("forecast", populations=("Rising",), **STAGED, **settings)["populations"][0]

    calm = rising(generation_years=7)
    assert [(each["criterion"], each["years"], each["threshold"]) for each in calm["iucn"]] == [
        *(("A", 21, share) for share in (0.3, 0.5, 0.8)),
        *(("E", 100, 0.1), ("E", 35, 0.2), ("E", 21, 0.5)),
    ]
    assert (
        rising(catastrophe_chance=0.3, catastrophe_loss=0.9)["risk"]["decline_any_time"]
        > calm["risk"]["decline_any_time"] + 0.3
    )
    tiny, large = (rising(population_ha={"rising": area})["iucn"][3]["chance"] for area in (0.002, 1000))
    assert tiny > large + 0.1


def test_a_decline_that_lasts_is_riskier_than_the_average_and_the_forecast_says_so():
    averaged, lasting = (
        run("forecast", populations=("Falling",), trend_lasts=lasts, **STAGED) for lasts in (False, True)
    )
    assert "decline-may-last" in set(averaged["codes"]) - set(lasting["codes"])
    assert (
        lasting["populations"][0]["risk"]["below_by_year"][-1] > averaged["populations"][0]["risk"]["below_by_year"][-1]
    )


def test_one_lasting_crash_is_pointed_out_even_without_a_verdict():
    crashed = survey_of(
        *({"year": year, "fish": [(20, 60 if year < 2005 else 3)]} for year in range(2000, 2010) for _ in range(6))
    )
    found = run("forecast", crashed)
    assert found["populations"][0]["verdict"] == "uncertain"
    assert {"has-fallen", "decline-may-last"} <= set(found["codes"])


def test_the_published_forecast_follows_its_matrices():
    found = run("forecast", estimator="inverse", climate_model="naive", horizon=30, **STAGED)
    rising = found["populations"][1]
    assert rising["total_per_ha"]["0.5"][-1] / rising["total_per_ha"]["0.5"][-2] == pytest.approx(
        rising["lambda_s"], abs=1e-3
    )
    assert "unlimited-growth" in found["codes"]


def test_a_hindcast_sees_nothing_of_the_later_years():
    later = SURVEY.observations["transect_id"].map(SURVEY.transects["year"]) > 2005
    crashed = Survey(SURVEY.transects, SURVEY.observations[~later])
    analysis = load("hindcast")
    setup = analysis.settings(populations=("Rising",), **STAGED)
    true, altered = (
        analysis.run(setup, Inputs(each, TYPED_CLIMATE), unwatched).trials[0] for each in (SURVEY, crashed)
    )
    assert true.forecasts == altered.forecasts and set(true.scores) == {
        "forecast",
        "inverse",
        "no_change",
        "state_space",
        "trend",
    }
    assert (true.scores["forecast"].coverage, altered.scores["forecast"].coverage) == (1, 0)
    assert run("hindcast", populations=("Rising",), **STAGED)["last_fitted_year"] == 2005
    with pytest.raises(InputError, match="from 2002 to 2007"):
        run("hindcast", last_fitted_year=2008)


def test_the_screen_flags_the_one_real_decline_among_many_flat_species():
    rng = np.random.default_rng(1)
    means = {f"Flat {n}": lambda year: 6 for n in range(25)} | {
        "Falling": lambda year: 40 * 0.75**year,
        "Rare": lambda year: 0.01,
    }
    transects = [
        {
            "year": 2000 + year,
            "fish": [{"species": name, "count": rng.poisson(mean(year))} for name, mean in means.items()],
        }
        for year in range(12)
        for _ in range(5)
    ]
    verdicts = {row["species"]: row["verdict"] for row in run("screen", survey_of(*transects), Climate())["rows"]}
    assert (verdicts.pop("Falling"), verdicts.pop("Rare"), set(verdicts.values())) == (
        "declining",
        "not-estimable",
        {"uncertain"},
    )


def test_a_steeper_decline_takes_fewer_years_to_detect():
    def years(percent):
        return run("power", populations=("Rising",), yearly_decline_percent=percent, most_years=25)["populations"][0][
            "designs"
        ][1]["years_needed"]

    assert years(0) is None and years(30) < years(12)


def test_a_boundary_that_may_be_only_the_wizards_guess_is_pointed_out():
    counted = survey_of(*({"year": year, "fish": [(20, 5), (30, 9), (50, 4)]} for year in range(2000, 2004)))
    said = [
        "boundary-at-median" in run("viability", counted, estimator="trend", adult_above_cm=cm)["codes"]
        for cm in (30, 35)
    ]
    assert said == [True, False]
