import math
from itertools import pairwise, product

import numpy as np
import pytest

from core.analyses.analysis import load
from core.methods import long_run
from core.methods.environment import Environment

CHAIN = Environment(np.array([[0.7, 0.2, 0.1], [0.1, 0.6, 0.3], [0.5, 0, 0.5]]))
CASES = [
    (2, Environment.two_phases(0.55)),
    (3, CHAIN),
    (5, Environment.independent([0.2, 0, 0.8])),
    (2, Environment.independent([1])),
]


def invented(stages, environment):
    return np.random.default_rng(stages).uniform(0, 2 / stages, (len(environment.transition), stages, stages))


def years_of(environment, span, count):
    codes, kinds = np.concatenate(list(long_run.random_spans(environment, span, count, 1))), len(environment.transition)
    return (codes[:, None] // kinds ** np.arange(span) % kinds).ravel()


@pytest.mark.parametrize(("stages", "environment"), CASES)
def test_the_rate_is_that_of_a_plain_loop_over_the_same_years(stages, environment, monkeypatch):
    monkeypatch.setattr(long_run, "BATCH", 37)
    matrices, fish, logs = invented(stages, environment), np.ones(stages) / stages, []
    span = long_run.span_for(matrices, 3001)
    for state in years_of(environment, span, math.ceil(3001 / span)):
        fish = matrices[state] @ fish
        logs.append(math.log(fish.sum()))
        fish /= fish.sum()
    assert long_run.long_run_rate(matrices, environment, 3001, 1, np.ones(stages)) == pytest.approx(
        math.exp(np.mean(logs)), rel=1e-10
    )


@pytest.mark.parametrize("environment", [each for _, each in CASES])
def test_the_years_follow_the_environment_across_spans_and_batches(environment, monkeypatch):
    monkeypatch.setattr(long_run, "BATCH", 5)
    years, kinds = years_of(environment, 3, 40_000), len(environment.transition)
    pairs = np.bincount(years[:-1] * kinds + years[1:], minlength=kinds**2).reshape(kinds, kinds) / len(years)
    assert pairs == pytest.approx(environment.shares[:, None] * environment.transition, abs=0.008)


def test_years_that_leave_no_fish_give_zero():
    matrices = np.array([[[0, 0], [1, 0]], [[0.5, 2], [0.2, 0.5]]], float)
    assert long_run.long_run_rate(matrices, Environment.two_phases(0.5), 10_000, 1, np.ones(2)) == 0


@pytest.mark.parametrize(("stages", "environment"), CASES[:3])
def test_the_risk_is_that_of_every_possible_future_weighed_by_its_chance(stages, environment):
    matrices, start, exact = invented(stages, environment), np.full(stages, 10.0), np.zeros(7)
    futures = {}
    for states in product(range(len(matrices)), repeat=6):
        chance = environment.shares[states[0]] * math.prod(environment.transition[pair] for pair in pairwise(states))
        fish, totals = start, [np.inf]
        for state in states:
            fish = matrices[state] @ fish
            totals.append(fish.sum())
        futures[states] = (chance, np.minimum.accumulate(totals))
    threshold = 1.0001 * np.median([lowest[-1] for chance, lowest in futures.values() if chance])
    for chance, lowest in futures.values():
        exact += chance * (lowest < threshold)
    assert 0.05 < exact[-1] < 0.99
    assert long_run.streamed_risk(matrices, environment, start, 6, threshold, 40_000, 1) == pytest.approx(
        exact, abs=0.008
    )


def test_the_matrix_explorer_gives_the_same_risk_from_many_runs_as_from_kept_paths():
    analysis = load("matrix")
    few, many = (
        analysis.run(analysis.settings(**analysis.examples["grouper-enso"], runs=runs)).future.risk
        for runs in (5000, 50_000)
    )
    assert few != many and 0.1 < many[-1] < 0.9 and many == pytest.approx(few, abs=0.025)
