from dataclasses import replace

import numpy as np
import pytest

from core.methods.management.network import Network, closures_and_losses, log_sd_for, settle, simulate

NETWORK = Network(
    spawning_weight=np.outer([1, 1.5, 0.8], [0.5, 2, 3, 3.5, 4]),
    natural_mortality=np.array([0.2, 0.3, 0.25]),
    fishing_mortality=np.array([0.3, 0, 0.1]),
    max_recruits=np.array([100.0, 200, 150]),
    half_saturation=np.array([150.0, 300, 225]),
    dispersal=np.array([[0.5, 0.3, 0], [0.2, 0.4, 0.1], [0.1, 0, 0.8]]),
    recruit_age=3,
    cycle=np.array([1, 1, 0.4, 0.4]),
)


def age_by_age(network, noises):
    """The paper's equations as printed, after 200 years without noise."""
    survival = np.exp(-network.natural_mortality - network.fishing_mortality)[:, None]
    fish, spawned, totals = np.full(network.spawning_weight.shape, 50.0), [np.full(3, 500.0)] * 3, []
    for year, noise in enumerate([*[1] * 200, *noises]):
        supply = network.dispersal @ spawned[-network.recruit_age] * noise
        recruits = network.cycle[year % 4] * network.max_recruits * supply / (network.half_saturation + supply)
        fish = np.column_stack([recruits, fish[:, :-1] * survival])
        spawned.append((fish * network.spawning_weight).sum(axis=1))
        totals.append(fish.sum())
    return totals[200:]


@pytest.mark.parametrize("shared", [False, True])
def test_keeping_only_recruits_gives_what_following_every_age_does(shared):
    noises = np.exp(0.8 * np.random.default_rng(5).standard_normal((30, 1 if shared else 3)) - 0.32)
    fish = simulate(NETWORK, settle(NETWORK), 0.8, shared=shared, runs=1, years=30, seed=5)
    assert fish[:, 0] == pytest.approx(age_by_age(NETWORK, noises))


def test_one_retention_spreads_the_rest_equally():
    assert replace(NETWORK, dispersal=0.1).dispersal_matrix == pytest.approx(0.45 - 0.35 * np.eye(3))


def test_each_closure_and_loss_is_that_of_a_network_built_so():
    closed, lost = closures_and_losses(NETWORK)
    for reef, others in enumerate(1 - np.eye(3)):
        assert closed[reef] == pytest.approx(
            settle(replace(NETWORK, fishing_mortality=NETWORK.fishing_mortality * others)).abundance
        )
        assert lost[reef] == pytest.approx(
            settle(replace(NETWORK, max_recruits=NETWORK.max_recruits * others)).abundance
        )


@pytest.mark.parametrize(("replacement", "lasts"), [(0.7, False), (1.3, True)])
def test_fish_last_only_if_they_replace_themselves(replacement, lasts):
    network = replace(NETWORK, half_saturation=NETWORK.half_saturation * NETWORK.replacement() / replacement)
    assert (settle(network).abundance > 1) == lasts


def test_noise_has_the_cv_asked_for():
    noise = np.random.default_rng(0).lognormal(0, log_sd_for(0.5), 200_000)
    assert noise.std() / noise.mean() == pytest.approx(0.5, abs=0.005)
