"""The three studies' figures, through the subcommands."""

import pytest

from core.analyses.analysis import load
from core.analyses.management.harvest.stock import age_model
from core.methods.management.harvest import elasticities

# From an independent implementation: the solved fertility, then the catch cut's gain and four reserves'.
RESERVES = {
    "goliath-grouper": (41_050.4, [0.00946, 0.01908, 0.00228, 0.01746, 0.01044]),
    "sea-urchin": (1_120_000, [0.01812, 0.03658, 0.00437, 0.03347, 0.02001]),
    "loggerhead": (588.968, [0.00394, 0.00818, 0.00077, 0.00731, 0.00394]),
    "gray-whale": (0.138477, [0.00404, 0.00812, 0.00081, 0.00730, 0.00404]),
}


@pytest.fixture
def example(reefpva):
    return lambda kind, name, *flags: reefpva(kind, "--example", name, *flags, "--json").json


@pytest.mark.parametrize("species", RESERVES)
def test_reserves_against_a_catch_cut(example, species):
    found, (fertility, gains) = example("reserve", species), RESERVES[species]
    assert (found["lambda"], found["fertility"]) == pytest.approx((1, fertility), rel=1e-5)
    expected = dict(zip(["catch_cut", "none", "small", "large", "mixing"], gains, strict=True))
    assert found["delta_lambda"] == pytest.approx(expected, abs=1e-5)


def test_who_moves_and_the_map(example):
    found = example("reserve", "goliath-grouper")
    small = [gains["small"] for gains in found["delta_lambda_by_movers"].values()]
    assert small == pytest.approx([0.00228, 0.00228, 0.00188, 0.00188, 0.00188], abs=1e-5)
    rates, gains = found["map"]["into_reserve"], found["map"]["delta_lambda"]
    assert gains[rates.index(0.9)][rates.index(0.1)] == pytest.approx(0.00228, abs=1e-5)


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ([], "The catch cut helps more"),
        (["--into-reserve", 0.9, "--out-of-reserve", 0.1], "The reserve helps more"),
        (["--into-reserve", 0.5, "--out-of-reserve", 0.5, "--movers", "adults"], "about equally"),
        (["--fertility", 10_000], "Neither stops the decline"),
    ],
)
def test_the_reserve_s_conclusion(reefpva, flags, said):
    assert said in reefpva("reserve", "--example", "goliath-grouper", *flags).out


def test_red_snapper_by_age(example):
    expected = {"abundance": 6.746e5, "biomass_kg": 8.626e4, "eggs": 5.01e10}
    assert example("harvest", "red-snapper")["age_model"] == pytest.approx(expected, rel=3e-4)
    harvest = load("harvest")
    stock = age_model(harvest.settings(**harvest.examples["red-snapper"]))
    fish = stock.equilibrium(stock.no_harvest)
    assert fish[:10].sum() / fish.sum() == pytest.approx(0.9965, abs=5e-5)
    assert elasticities(stock)[-2:].ravel() == pytest.approx([1.13] * 3 + [-0.13] * 3, abs=0.005)


def test_red_snapper_by_market_stage(example):
    found = example("harvest", "red-snapper", "--stage-half-saturation-eggs", 5.29e9)
    assert found["stage_model"]["abundance"] / found["age_model"]["abundance"] == pytest.approx(1.026, abs=5e-4)
    harvest = load("harvest")
    result = harvest.run(harvest.settings(**harvest.examples["red-snapper"]))
    by_duration = result.reductions["duration"].unfished
    assert sum(by_duration.abundance_by_class[:2]) / by_duration.abundance == pytest.approx(0.948, abs=5e-4)
    assert by_duration.biomass_kg_by_class[2] / by_duration.biomass_kg == pytest.approx(0.66, abs=5e-3)


def test_a_harvest_worked_by_hand(reefpva):
    """Two ages of 1 kg, all surviving. Half of the older class is caught, so a recruit lays 50 female eggs."""
    life = "--linf 10 --k 10 --t0 -9 --weight-a 1 --max-age 2 --natural-mortality 0.001 --maturity-age 2"
    rest = "--eggs-per-gram 0.2 --max-recruits 1000 --half-saturation-eggs 20000 --class-first-age 2"
    fishing = "--harvest-rate 0 --harvest-rate 0.5 --price 0 --price 3"
    found = reefpva("harvest", *f"{life} {rest} {fishing} --json".split()).json
    assert found["age_model"]["eggs"] == pytest.approx(80_000, rel=0.005)
    assert [found["harvest"][key] for key in ("yield_kg", "revenue", "eggs")] == pytest.approx(
        [300, 900, 30_000], rel=0.005
    )
    # 32,000 eggs must be left, and 100,000 × (1 - rate) - 20,000 are.
    assert found["best_harvest"]["harvest_rates"] == pytest.approx([0, 0.48], abs=0.001)


@pytest.mark.parametrize(("rate", "said"), [(0.02, "is sustainable"), (0.1, "too heavy"), (0.6, "wipes out")])
def test_the_harvest_s_conclusion(reefpva, rate, said):
    assert said in reefpva("harvest", "--example", "red-snapper", *["--harvest-rate", rate] * 3).out


LARGE_FISH = ("--reef", '{"linf_cm": 30, "k": 0.65}')
CYCLICAL = ("--recruitment", "cyclical")


@pytest.mark.parametrize(
    ("flags", "as_written", "as_reported"),
    [
        ((), 145_088, 177_039),
        (CYCLICAL, 55_614, 90_587),
        (LARGE_FISH, 153_320, 180_967),
        (LARGE_FISH + CYCLICAL, 64_991, 95_059),
    ],
)
def test_stripey_bass_reference_abundance(example, flags, as_written, as_reported):
    found = [
        example("network", name, *flags)["reference_abundance"] for name in ("stripey-bass-as-written", "stripey-bass")
    ]
    assert found == pytest.approx([as_written, as_reported], abs=1.5)


@pytest.mark.parametrize(
    ("name", "least", "most"), [("stripey-bass-as-written", 0.03, 0.12), ("stripey-bass", 0.43, 0.61)]
)
def test_stripey_bass_vulnerability(example, name, least, most):
    local, shared = [], []
    for reefs in ((), LARGE_FISH):
        points = example("network", name, *CYCLICAL, *reefs, "--sweep", "--sweep-noise", 2)["sweep"]
        local += [each["vulnerability"] for each in points if each["sharing"] == "local"]
        flags = ("--noise", 1.5, "--noise-sharing", "shared", "--runs", 800)
        shared.append(example("network", name, *CYCLICAL, *reefs, *flags)["vulnerability"])
    assert (min(local), max(local)) == pytest.approx((least, most), abs=0.02)
    assert shared == pytest.approx([0.115, 0.06], abs=0.02)


def test_the_reef_upstream_matters_most(reefpva):
    rows = ["--dispersal-row", "[0.1,0.4]", "--dispersal-row", "[0,0.6]", "--reef-count", 2]
    out = reefpva("network", "--example", "stripey-bass", *rows, "--fishing-mortality", 0.1).out
    assert "Closing Reef 2 would add the most" in out
    assert "Fishing has already cut" in out


def test_a_network_that_dies_out_is_not_called_stable(example):
    found = example("network", "stripey-bass-as-written", "--fishing-mortality", 1)
    assert (found["reference_abundance"], found["stability"], found["vulnerability"]) == (0, None, None)
