"""Which sites are protected, from what their transects say."""

import math
from collections.abc import Sequence
from typing import Literal

import pandas as pd

from core.base.messages import Message, Notice, first_few, msg
from core.base.model import Model
from core.base.names import folded
from core.importing.samples.vocabulary import protection_of
from core.surveys.samples import FISHED, PROTECTED
from core.surveys.survey import SPECIES_SEPARATOR
from core.tables.words import NO, YES, phrase

MANAGED_ACCESS = "managed access"


class SiteStatus(Model):
    population: str
    site: str
    status: Literal["protected", "fished", "unknown", "unclear", "mixed"]
    since: int | None  # the first year of protection
    pair: str
    written: tuple[str, ...]  # its transects' own words


def site_statuses(
    transects: pd.DataFrame, protected: Sequence[str] = (), fished: Sequence[str] = (), leave_out: Sequence[str] = ()
) -> list[SiteStatus]:
    """Each site's status. The lists name the sites, or the words, that the user says are so.

    A site that is "fished" until some year and "protected" from then on was closed in that year.
    """
    answers = {FISHED: fished, PROTECTED: protected, "unknown": leave_out}
    told = {folded(name): status for status, names in answers.items() for name in names}
    place, found = ["population", "site"], []
    spans: dict[tuple[str, str], dict[str, tuple[int, int]]] = {}
    marked = transects[transects["protection"] != ""].groupby([*place, "protection"])["year"].agg(["min", "max"])
    for (population, site, text), first, last in marked.itertuples():
        spans.setdefault((population, site), {})[text] = first, last
    facts = transects.groupby(place).agg({"protected_since": "min", "pair": "max"})
    for (population, site), since, pair in facts.itertuples():
        years: dict[str, list[int]] = {}
        written = spans.get((population, site), {})
        for text, span in written.items():
            for word in text.split(SPECIES_SEPARATOR):
                years.setdefault(told.get(folded(word)) or _meaning(word), []).extend(span)
        years.pop("", None)
        sides = set(years)
        status = next(iter(sides), "unknown" if math.isnan(since) else PROTECTED)
        if folded(site) in told:
            status = told[folded(site)]
        elif "unknown" in sides:
            status = "unknown"
        elif sides - {PROTECTED, FISHED}:
            status = "unclear"
        elif len(sides) > 1:
            closed = min(years[PROTECTED])
            status, since = (
                (PROTECTED if max(years[FISHED]) < closed else "mixed"),
                closed if math.isnan(since) else since,
            )
        found.append(
            SiteStatus(
                population=population,
                site=site,
                status=status,
                since=int(since) if status == PROTECTED and not math.isnan(since) else None,
                pair=pair,
                written=tuple(written),
            )
        )
    return found


def unclear_words(sites: Sequence[SiteStatus]) -> list[str]:
    words = {
        word
        for each in sites
        if each.status == "unclear"
        for text in each.written
        for word in text.split(SPECIES_SEPARATOR)
    }
    return sorted(word for word in words if _meaning(word) not in (PROTECTED, FISHED, ""))


def status_question(sites: Sequence[SiteStatus]) -> Message | None:
    """What must be answered before these sites can be compared."""
    if words := [msg("“{name}”", name=word) for word in unclear_words(sites)]:
        return msg(
            "Are the sites marked {words} protected or fished? Say which, or leave them out.", words=first_few(words, 4)
        )
    if mixed := [each.site for each in sites if each.status == "mixed"]:
        return msg(
            "Both protected and fished transects are recorded at {names}. Give each site one status, split it in two, "
            "or leave it out.",
            names=first_few(mixed, 4),
        )
    return None


def transects_at(transects: pd.DataFrame, sites: Sequence[SiteStatus]) -> pd.Series:
    """Whether each transect is at one of these sites."""
    places = pd.MultiIndex.from_frame(transects[["population", "site"]])
    return pd.Series(places.isin([(each.population, each.site) for each in sites]), transects.index)


def split_sites(transects: pd.DataFrame, sites: Sequence[SiteStatus]) -> pd.DataFrame:
    """The transects, with each of these sites made a pair: a site for each status that it was given."""
    own = transects_at(transects, sites) & (transects["protection"] != "")
    return transects.assign(
        site=transects["site"].mask(own, transects["site"] + " (" + transects["protection"] + ")"),
        pair=transects["pair"].mask(own & (transects["pair"] == ""), transects["site"]),
    )


def status_notices(sites: Sequence[SiteStatus]) -> list[Notice]:
    notices = []
    if any(each.status == FISHED and MANAGED_ACCESS in map(phrase, each.written) for each in sites):
        message = msg("“Managed Access” sites were taken as the fished side, though fishing there has rules.")
        notices.append(Notice("managed-access", message, "info"))
    if unknown := [each.site for each in sites if each.status == "unknown"]:
        message = msg(
            "These sites are left out, since they are marked neither way: {names}.", names=first_few(unknown, 4)
        )
        notices.append(Notice("status-unknown", message, "info"))
    return notices


def _meaning(word: str) -> str:
    said = phrase(word)
    return PROTECTED if said in YES else FISHED if said in NO or said == MANAGED_ACCESS else protection_of(word)
