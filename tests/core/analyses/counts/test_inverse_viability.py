import math

import numpy as np
import pytest

from core.analyses.counts.viability import ANALYSIS, ViabilitySettings
from core.assessment.inputs import Inputs
from core.base.messages import InputError
from core.base.progress import Cancelled, unwatched
from core.climate.phases import Climate
from core.importing.counts.reader import read_survey
from tests.shared import shared_file
from tests.surveys import COOL, LORETO, LORETO_PUBLISHED, TYPED_CLIMATE, WARM, exact_transects, survey_of

QUICK = {"adult_above_cm": 35, "estimator": "inverse", "bootstraps": 50, "simulated_years": 5000}


def run(transects, climate=TYPED_CLIMATE, progress=unwatched, **settings):
    return ANALYSIS.run(ViabilitySettings(**QUICK | settings), Inputs(survey_of(*transects), climate), progress)


def said(result, code):
    return " ".join(notice.text for notice in result.notices if notice.code == code)


@pytest.fixture(scope="module")
def loreto():
    settings = ViabilitySettings(
        species="Mycteroperca rosacea",
        adult_above_cm=35,
        years=(1998, 2004),
        estimator="inverse",
        el_nino_probability=0.55,
    )
    return ANALYSIS.run(settings, Inputs(read_survey(shared_file(*LORETO)).survey), unwatched)


def test_loreto_gives_the_published_matrices_and_growth_rates(loreto):
    found = {each["name"]: each for each in ANALYSIS.as_json(loreto)["populations"]}
    for name, (cool, warm, rate) in LORETO_PUBLISHED.items():
        assert np.ravel(found[name]["matrices"]["la_nina"]) == pytest.approx(cool, abs=1e-3)
        assert np.ravel(found[name]["matrices"]["el_nino"]) == pytest.approx(warm, abs=1e-3)
        assert found[name]["lambda_s"] == pytest.approx(rate, abs=0.005)
    assert [name for name in found if found[name]["verdict"] == "not-estimable"] == ["Baja Sur", "Catalana"]
    assert [name for name in found if found[name]["verdict"] == "declining"] == ["Carmen"]


def test_loreto_compares_four_models_and_admits_unknown_rates(loreto):
    models = {(row.habitats, row.climate_model): row for row in loreto.comparison}
    assert (models[1, "enso"].points, models[1, "enso"].slope) == (24, pytest.approx(0.656, abs=1e-3))
    assert models[1, "naive"].slope == pytest.approx(0.422, abs=1e-3)
    assert set(models[2, "enso"].undetermined) == set(LORETO_PUBLISHED)
    carmen = next(row for row in loreto.populations[1].years if row.year == 2002)
    assert (carmen.transects, *carmen.stages) == pytest.approx((19, 113.684, 84.211), abs=1e-3)


def test_exact_counts_give_back_their_matrices():
    result = run(exact_transects(), el_nino_probability=1)
    fit = result.populations[0].inverse
    assert (fit.matrices["la_nina"], fit.matrices["el_nino"]) == (pytest.approx(COOL), pytest.approx(WARM))
    assert fit.lambda_s == pytest.approx(max(np.linalg.eigvals(WARM)), abs=1e-3)
    assert np.sum(fit.elasticities) == pytest.approx(1)
    assert [scenario.max_fertility for scenario in fit.connectivity] == [1.8, 2.4, 3, 3.6, 4.2]
    assert fit.interval[0] < fit.lambda_s < fit.interval[1]


def test_three_stages():
    cool = np.array([[0.3, 0, 1.9], [0.4, 0.4, 0], [0, 0.3, 0.7]])
    transects = exact_transects(cool=cool, warm=0.8 * cool, start=(50, 2, 9), lengths=(10, 25, 50))
    fit = run(transects, stage_boundaries_cm=(15,)).populations[0].inverse
    assert fit.matrices["el_nino"] == pytest.approx(0.8 * cool, abs=1e-6)


def test_a_missing_year_is_never_one_years_change():
    result = run([each for each in exact_transects() if each["year"] != 2004])
    assert result.populations[0].inverse.matrices["el_nino"] == pytest.approx(WARM)
    assert "2004" in said(result, "missing-years")


def test_rates_on_a_bound_are_flagged():
    assert not said(run(exact_transects()), "rate-on-bound")
    result = run(exact_transects(), adult_mortality=0.4)
    assert result.populations[0].inverse.matrices["la_nina"][1][1] == pytest.approx(math.exp(-0.4))
    assert "in La Niña years: the inverse fit puts adult survival (PA) at its limit of 0.67" in said(
        result, "rate-on-bound"
    )


def test_populations_that_cannot_be_fitted_say_why_and_the_others_go_on():
    no_adults = [each | {"fish": each["fish"][:1]} for each in exact_transects("Nursery")]
    result = run([*exact_transects(), *no_adults, *exact_transects("Short")[:8]])
    assert [result.verdict(each) == "not-estimable" for each in result.populations] == [False, True, True]
    reasons = said(result, "not-estimable")
    assert "no Adults were seen" in reasons and "fertility (F) and adult survival (PA)" in reasons
    assert "1 pair of surveys a year apart in El Niño years" in reasons


def test_a_year_past_the_table_is_asked_for():
    end = max(Climate().record(9))
    late = [each | {"year": each["year"] - 2006 + end} for each in exact_transects()]
    with pytest.raises(InputError, match=f"survey of {end + 1}") as refusal:
        run(late, Climate())
    assert refusal.value.code == "phase-needed"
    assert run(late, Climate(typed={end + 1: "el_nino"})).populations[0].phases[end + 1] == "el_nino"
    assert run(late, Climate(), climate_model="naive").populations[0].inverse


def test_a_drifting_month_is_one_step_with_a_notice():
    transects = [each | {"month": 12 if each["year"] == 2003 else 6} for each in exact_transects()]
    assert "18 months from 2002 to 2003" in said(run(transects), "month-drift")


def test_a_population_does_not_depend_on_its_neighbours_or_on_being_watched():
    alone = run(exact_transects(), bootstraps=150).populations[0]
    watched = run([*exact_transects("Bay"), *exact_transects()], bootstraps=150, progress=lambda step: step.partial())
    assert watched.populations[1] == alone
    assert run(exact_transects(), bootstraps=150, seed=2).populations[0].inverse.draws != alone.inverse.draws


def test_the_callback_can_stop_it():
    def stop(step):
        if step.done >= 100:
            raise Cancelled

    with pytest.raises(Cancelled):
        run(exact_transects(), bootstraps=100_000, progress=stop)


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"el_nino_probability": 55}, "“Chance of El Niño” must be at most 1, not 55"),
        ({"max_fertility": math.inf}, "Highest fertility"),
        ({"years": (2004, 1998)}, "comes after"),
        ({"years": (1990, 1995)}, "run from 2000 to 2008"),
        ({"adult_mortality": 0.2, "max_adult_survival": 0.8}, "not both"),
        ({"adult_above_cm": None}, "above what length"),
        ({"habitats": 2}, "two habitats"),
        ({"populations": ("Nort",)}, "nearest names are North"),
    ],
)
def test_a_bad_setup_is_explained(settings, cause):
    with pytest.raises(InputError, match=cause):
        run(exact_transects(), **settings)


def test_bounds_follow_from_life_history():
    bounds = ViabilitySettings(juvenile_mortality=0.2, adult_mortality=0.175, eggs_per_female=5_908_100).bounds
    assert (bounds.juvenile_survival, bounds.adult_survival, bounds.fertility) == pytest.approx(
        (0.82, 0.84, 2.95), abs=0.005
    )
