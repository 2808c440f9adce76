"""Says which of the entry checks that still stand could change a result."""

from collections.abc import Iterator, Sequence

import pandas as pd

from core.base.messages import Notice, msg_n
from core.entry.checks import DataWarning
from core.surveys.census import Census

OPEN_CHECKS = "open-checks"
LEAST_SHARE = 0.1  # of a population's fish or biomass in a year, for one record to matter
_OF_A_RECORD = ("too-long", "impossible-length", "unusual-count")
_OF_A_TRANSECT = ("impossible-date", "impossible-size")


def open_check_notices(warnings: Sequence[DataWarning], census: Census, species: str | None) -> list[Notice]:
    """One notice that names those of the warnings that bear on this census, of one species or of all."""
    weighty = sorted(_mattering(warnings, census, species), key=lambda each: -each[0])
    if not weighty:
        return []
    first = weighty[0][1]
    message = msg_n(
        "{n:,} entry that could change these figures is unchecked, at {where}. {why} Correct or accept it under "
        "Transects.",
        "{n:,} entries that could change these figures are unchecked, above all at {where}. {why} Correct or accept "
        "them under Transects.",
        len(weighty),
        where=first.where,
        why=first.message,
    )
    return [Notice(OPEN_CHECKS, message)]


def _mattering(
    warnings: Sequence[DataWarning], census: Census, species: str | None
) -> Iterator[tuple[float, DataWarning]]:
    """Those warnings, each with the share of a year's figure that it puts in doubt."""
    shares = _shares(census) if any(each.code in _OF_A_RECORD for each in warnings) else pd.Series()
    for warning in warnings:
        table, row, _ = warning.spot
        if warning.code in _OF_A_RECORD and shares.get(row, 0) >= LEAST_SHARE:
            yield shares[row], warning
        elif warning.code in _OF_A_TRANSECT and table == "transects" and row in census.transects.index:
            yield 1.0, warning
        elif warning.merge and warning.merge[0] == "species" and species in warning.merge[1:]:
            yield LEAST_SHARE, warning


def _shares(census: Census) -> pd.Series:
    """Each record's share of its population's fish in its year, or of their biomass if that is greater."""
    fish = census.fish
    places = census.transects.iloc[fish["row"]]
    surveys = [places["population"].to_numpy(), places["year"].to_numpy()]
    amounts = pd.DataFrame({"fish": fish["per_ha"], "kg": fish["per_ha"] * fish["kg"]})
    return (amounts / amounts.groupby(surveys).transform("sum")).max(axis=1)
