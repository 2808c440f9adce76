"""Which advice follows from which comparison, on figures that are set by hand."""

from types import SimpleNamespace as Given

import pytest

from core.analyses.management.actions.lengths.advice import least_cut, size_limit
from tests.core.analyses.wording import assert_says

SETTINGS = Given(target_chance=0.8, horizon=20, release_mortality=0.2)
RELEASED = "That assumes that 20% of released fish die."


def place(verdict, chance_as_it_is=0.1, lately=0, years=None, **least):
    outcome = Given(timetable=years and Given(years_to_target=years if years < 50 else None, longest_years=50))
    return Given(
        status=Given(verdict=verdict, large_fish_lately=lately),
        outcomes=[Given(chance_of_target=chance_as_it_is)],
        least={name: Given(amount=amount, chance_of_target=0.82, outcome=outcome) for name, amount in least.items()},
    )


CUT = "Cutting the catch by 40% should bring spawning back to the target (chance: 82%)."


@pytest.mark.parametrize(
    ("compared", "words"),
    [
        (place("enough", catch_cut=0.4), "No new action is needed."),
        (place("uncertain", 0.8), "No new action is called for yet. Keep counting."),
        (place("uncertain", 0.8, lately=-1), "Find out whether fishing has lately risen: …"),
        (place("uncertain", 0.79, lately=-1, catch_cut=0.4), "As a precaution, cutting the catch by 40% …"),
        (place("too-little"), "Closing may not be enough."),
        (place("too-little", catch_cut=0.4), CUT),
        (place("too-little", years=7, catch_cut=0.4), f"{CUT} That would take about 7 years."),
        (place("too-little", years=99, catch_cut=0.4), f"{CUT} That would take over 50 years."),
    ],
)
def test_the_least_cut(compared, words):
    assert_says(least_cut(compared, SETTINGS), words)


@pytest.mark.parametrize(
    ("compared", "adults", "catch", "words"),
    [
        (place("enough"), 1.5, 0.7, ""),
        (place("uncertain", 0.9), 1.5, 0.7, ""),
        (place("too-little"), 1.005, 0.7, f"No size limit is enough by itself. {RELEASED}"),
        (
            place("too-little"),
            1.5,
            0,
            f"No size limit …, but 45 cm would help: adults +50% …, for 99% less catch at first. {RELEASED}",
        ),
        (
            place("too-little", min_size_cm=45),
            1.5,
            0.7,
            "A minimum size of 45 cm would also be enough: …, for 30% less catch at first.",
        ),
    ],
)
def test_the_size_limit(compared, adults, catch, words):
    outcome = Given(
        action=Given(min_size_cm=45), long_run_adults=(0, adults, 9), first_catch_weight=catch, timetable=None
    )
    assert_says(size_limit(Given(places=[compared], size_limit=outcome), SETTINGS), words)
