"""Says which of the entry checks that still stand could change a result."""

from collections.abc import Iterator, Sequence

import pandas as pd

from core.base.document import OPEN_CHECKS
from core.base.messages import Message, Notice, msg, msg_n, sentences
from core.entry.checks import DataWarning
from core.surveys.census import Census

MOST_NAMED = 3
LEAST_SHARE = 0.1  # of a population's fish or biomass in a year, for one record to matter
_OF_A_RECORD = ("too-long", "impossible-length", "unusual-count")


def open_check_notices(warnings: Sequence[DataWarning], census: Census, species: str | None) -> list[Notice]:
    """One notice of the warnings that bear on this census. It names the weightiest of each kind."""
    weighty = [warning for _, warning in sorted(_mattering(warnings, census, species), key=lambda each: -each[0])]
    if not weighty:
        return []
    named: dict[str, Message] = {}
    for each in weighty:
        named.setdefault(each.code, msg("{name}: {text}", name=each.where, text=each.message))
    message = msg_n(
        "{n:,} entry that could change these figures is unchecked. {named} Correct or accept it under Transects.",
        "{n:,} entries that could change these figures are unchecked, such as at {named} Correct or accept them under "
        "Transects.",
        len(weighty),
        named=sentences(*list(named.values())[:MOST_NAMED]),
    )
    return [Notice(OPEN_CHECKS, message)]


def _mattering(
    warnings: Sequence[DataWarning], census: Census, species: str | None
) -> Iterator[tuple[float, DataWarning]]:
    """Those warnings, each with the share of a year's figure that it puts in doubt."""
    shares = _shares(census) if any(each.code in _OF_A_RECORD for each in warnings) else pd.Series()
    for warning in warnings:
        table, row, _ = warning.spot
        is_impossible_size = (
            warning.code == "impossible-size" and table == "transects" and row in census.transects.index
        )
        if warning.code in _OF_A_RECORD and shares.get(row, 0) >= LEAST_SHARE:
            yield shares[row], warning
        elif warning.code == "impossible-date" or is_impossible_size:  # a wrong date could belong to any year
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
