"""The Wald-Wolfowitz runs test: do two kinds of year follow each other at random?"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import comb


@dataclass(frozen=True)
class RunsTest:
    """How often a sequence of two kinds switches, against how often chance would."""

    positive: int
    negative: int
    runs: int
    expected_runs: float
    p_value: float  # exact and two-sided
    persistence: float  # how much likelier a positive year is after a positive one than after a negative one


def runs_test(sequence: Sequence[bool]) -> RunsTest | None:
    """The test of a sequence, or None where either kind occurs less than twice.

    Chance gives 1 + 2 n₁ n₂ / n runs on average. The p value counts every arrangement of the same years.
    """
    positive = sum(sequence)
    negative = len(sequence) - positive
    if min(positive, negative) < 2:
        return None
    pairs = list(pairwise(sequence))
    runs = 1 + sum(first != second for first, second in pairs)
    ways = {count: _arrangements(positive, negative, count) for count in range(2, len(sequence) + 1)}
    fewer = sum(number for count, number in ways.items() if count <= runs)
    more = sum(number for count, number in ways.items() if count >= runs)
    after_positive, after_negative = ([second for first, second in pairs if first == kind] for kind in (True, False))
    return RunsTest(
        positive,
        negative,
        runs,
        expected_runs=1 + 2 * positive * negative / len(sequence),
        p_value=min(1.0, 2 * min(fewer, more) / comb(len(sequence), positive)),
        persistence=sum(after_positive) / len(after_positive) - sum(after_negative) / len(after_negative),
    )


def _arrangements(positive: int, negative: int, runs: int) -> int:
    fewer, more = runs // 2 - 1, (runs + 1) // 2 - 1
    return comb(positive - 1, fewer) * comb(negative - 1, more) + comb(positive - 1, more) * comb(negative - 1, fewer)
