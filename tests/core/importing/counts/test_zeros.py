"""No fish seen, not surveyed, and not readable are three different things."""

import pytest

from tests.core.importing.tables import (
    FOUR_TRANSECTS,
    GROUPER,
    answer,
    column,
    density,
    notices,
    read,
    refusal,
    with_last_row,
)
from tests.surveys import count_fish


@pytest.mark.parametrize(
    "row",
    [f"{GROUPER},,0", "no fish,,", "Sin peces,,0", "SEM PEIXES,,NA", ",,", ",,0", "0,0,0", "NO_ORG,,1", ",NA,none"],
)
def test_an_empty_transect_is_a_zero(row):
    reading = read(with_last_row(row))
    assert density(reading) == (80, 4)
    assert count_fish(reading.survey, GROUPER)[0].yearly()[0].total_se == pytest.approx(56.57, abs=0.005)
    assert set(column(reading, "species")) == {GROUPER}


@pytest.mark.parametrize("row", ["not surveyed,,", "No muestreado,,0", f"{GROUPER},,not surveyed", ",,NA", ",,NS"])
def test_a_transect_not_surveyed_is_no_zero(row):
    reading = read(with_last_row(row))
    assert density(reading) == (106.67, 3)
    assert reading.survey.transects["surveyed"].tolist() == [True, True, True, False]


@pytest.mark.parametrize(
    ("name", "yes", "no"),
    [("surveyed", "TRUE", "FALSE"), ("Estado", "realizado", "cancelado"), ("notes", "", "Not surveyed: swell")],
)
def test_not_surveyed_in_a_column_of_its_own(name, yes, no):
    lines = FOUR_TRANSECTS.splitlines()
    assert density(read("\n".join(map(",".join, zip(lines, [name, *[yes] * 4, no], strict=True))))) == (106.67, 3)


@pytest.mark.parametrize("count", ["", "NA", "-999", "s/d", "#N/A"])
def test_a_missing_count_is_no_zero(count):
    reading = read(with_last_row(f"{GROUPER},30,{count}"))
    assert density(reading) == (106.67, 3)
    assert "row 6" in notices(reading, "warning")["missing-counts"]


@pytest.mark.parametrize("count", ["3o", "-3", "many", "inf", ">100"])
def test_an_unreadable_count_is_named_and_never_a_zero(count):
    table = with_last_row(f"{GROUPER},30,{count}")
    assert all(part in str(refusal(table)) for part in ("row 6", "“count”", count))
    assert density(answer(table, 0)) == (106.67, 3)


def test_one_slip_in_a_large_file_is_a_warning():
    rows = "".join(f"2021-09-15,Cueva,{n},250,{GROUPER},20,1\n" for n in range(200))
    reading = read(with_last_row(f"{GROUPER},30,3o") + rows + f"soon,Cueva,1,250,{GROUPER},20,1\n")
    assert {"unreadable-cells", "rows-left-out"} <= notices(reading, "warning").keys()
    assert (reading.rows_read, [(gone.rows, str(gone.where)) for gone in reading.left_out]) == (205, [(1, "row 207")])


def test_one_species_and_no_empty_transect_is_suspect():
    assert "no-empty-transects" in notices(read("\n".join(FOUR_TRANSECTS.splitlines()[:4])), "warning")
    assert not notices(read(FOUR_TRANSECTS))


def test_a_species_never_seen_can_still_be_asked_about():
    reading = read(with_last_row("Scarus ghobban,,0"))
    assert "Scarus ghobban" in column(reading, "species")
    assert density(reading, "Scarus ghobban") == (0, 4)


def wide(*rows):
    lines = [f"2021,A,{number},250,{GROUPER},{row}" for number, row in enumerate(rows, 1)]
    return "\n".join(["Year,Site,Transect,Area,Species,1-20,21-40", *lines])


def test_an_empty_row_of_a_grid_is_a_zero_unless_zeros_are_written_out():
    assert density(read(wide("4,2", "2,", ",", ","))) == (80, 4)
    assert density(read(wide("4,2", "2,0", "0,0", ","))) == (106.67, 3)
    assert density(read(wide("4,2", "2,", ",", "not surveyed,"))) == (106.67, 3)


def test_a_grid_with_dashes_and_no_zeros_is_a_question():
    table = wide("4,2", "2,-", "-,-", "-,-")
    assert [density(answer(table, choice)) for choice in (0, 1)] == [(80, 4), (240, 1)]


def test_filtering_by_species_keeps_the_transects_without_it():
    reading = read(with_last_row("Scarus ghobban,20,5"), where=(("species", "scarus ghobban"),))
    assert density(reading, "Scarus ghobban") == (50, 4)
    assert set(reading.survey.transects["only_species"]) == {"Scarus ghobban"}


def test_filtering_by_transect():
    assert density(read(FOUR_TRANSECTS, where=(("transect", "1"), ("transect", "2.0")))) == (160, 2)
    assert "Peñón" in str(refusal(FOUR_TRANSECTS, where=(("site", "Cueva"),)))


def test_fractional_counts_are_kept():
    reading = read(with_last_row(f"{GROUPER},30,0.5"))
    assert density(reading) == (85, 4)
    assert "fractional-counts" in notices(reading)
