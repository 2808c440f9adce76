"""Decides which sites are compared with which, over which years and by which design; or says what is missing."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from core.analyses.counts.protection.result import Design, ProtectionSettings, SiteUse
from core.assessment.settings import refuse
from core.assessment.sites import SiteStatus, site_statuses, split_sites, status_notices, status_question
from core.base.messages import InputError, Message, Notice, first_few, msg
from core.base.names import folded
from core.methods.arrays import Integers
from core.methods.protection.sites import Mask, SiteDesign
from core.surveys.samples import FISHED, PROTECTED
from core.surveys.survey import SPECIES_SEPARATOR

NOT_MARKED = msg("marked neither way")
NOT_YET = msg("not surveyed since it was closed")
NO_BEFORE = msg("no survey from before it was closed")
NO_COUNTERPART = msg("no site of the other kind to compare it with")
# The refusals that marking the sites would answer.
MARKING_NEEDED = ("protection-unclear", "no-protected-site", "no-fished-site", "no-survey-after")


@dataclass(frozen=True, eq=False)
class Sample:
    """The sites that one design compares, and their transects."""

    design: Design
    sites: SiteDesign
    population: np.ndarray  # [site]
    kept: Mask  # [the census's transects]
    site: Integers  # [kept transect]

    def of_population(self, name: str) -> Mask:
        """Its protected sites, and their controls wherever those lie."""
        own = self.sites.protected & (self.population == name)
        return own | ~self.sites.protected & np.isin(self.sites.stratum, self.sites.stratum[own])


@dataclass(frozen=True, eq=False)
class Layout:
    samples: list[Sample]  # the first answers for the whole survey
    sites: list[SiteUse]
    notices: list[Notice]
    between_populations: bool


def layout_of(transects: pd.DataFrame, settings: ProtectionSettings) -> Layout:
    transects, statuses, notices = _statuses(transects, settings)
    sites = pd.DataFrame(map(dict, statuses)).astype({"since": float})
    sites["protected"] = sites["status"] == PROTECTED
    number, year = transects.groupby(["population", "site"]).ngroup().to_numpy(), transects["year"].to_numpy()
    sites["not_yet"] = sites["since"] > pd.Series(year).groupby(number).max()
    _refuse_one_sided(sites, int(year.max()))
    sites["stratum"], between = _strata(sites[sites["status"].isin([PROTECTED, FISHED]) & ~sites["not_yet"]])
    visits = sites.iloc[number].assign(number=number, year=year).reset_index(drop=True)
    visits["after"] = ~(visits["year"] < visits["since"])

    chosen: dict[Design, Any] = {}
    if not settings.after_only:
        chosen["before-after"] = _with_before(visits)
    answered = visits.loc[chosen.get("before-after", []), :].query("protected")["population"]
    chosen["after-only"] = _side_by_side(
        visits[visits["after"] & ~(visits["protected"] & visits["population"].isin(answered))]
    )
    samples = [_sample(design, sites, visits, rows) for design, rows in chosen.items() if len(rows)]
    if not samples:
        message = msg(
            "Protected and fished sites were never surveyed in the same year since protection began, so a difference "
            "between them cannot be told from one between years."
        )
        raise InputError("no-shared-year", message)
    used = {site: design for design, rows in reversed(chosen.items()) for site in visits.loc[rows, "number"].unique()}
    uses = [
        SiteUse(status=status, design=used.get(at), why_not=None if at in used else _why_not(row, set(answered)))
        for (at, status), row in zip(enumerate(statuses), sites.itertuples(), strict=True)
    ]
    return Layout(samples, uses, [*notices, *_notices(uses, between)], between)


def _statuses(
    transects: pd.DataFrame, settings: ProtectionSettings
) -> tuple[pd.DataFrame, list[SiteStatus], list[Notice]]:
    told = {name: getattr(settings, name) for name in ("protected", "fished", "leave_out")}
    statuses = site_statuses(transects, **told)
    if settings.split_mixed:
        transects = split_sites(transects, [each for each in statuses if each.status == "mixed"])
        statuses = site_statuses(transects, **told)
    words = sorted({word for each in statuses for text in each.written for word in text.split(SPECIES_SEPARATOR)})
    known = [*words, *(each.site for each in statuses)]
    for setting, names in told.items():
        for name in names:
            if folded(name) not in map(folded, known):
                message = msg(
                    "No site or status is called “{name}”. There are {names}.", name=name, names=first_few(known)
                )
                raise refuse(setting, message)
    if question := status_question(statuses):
        raise InputError("protection-unclear", question, "status")
    notices = status_notices(statuses)
    if (since := settings.since) is not None:
        if replaced := [each.site for each in statuses if each.since not in (None, since)]:
            message = msg(
                "Protection is taken to start in {year} at {names} too, in place of their own years.",
                year=since,
                names=first_few(replaced, 3),
            )
            notices.append(Notice("start-year-replaced", message))
        statuses = [each.changed(since=since) if each.status == PROTECTED else each for each in statuses]
    return transects, statuses, notices


def _refuse_one_sided(sites: pd.DataFrame, last_year: int) -> None:
    protected = sites[sites["protected"]]
    if protected.empty:
        raise InputError("no-protected-site", msg("No site is marked as protected. Which are?"), "protected")
    if not (sites["status"] == FISHED).any():
        message = msg("No site is marked as fished. Without fished sites, there is nothing to judge protection by.")
        raise InputError("no-fished-site", message, "fished")
    if protected["not_yet"].all():
        since = int(protected["since"].min())
        message = (
            msg(
                "Protection starts in {since}, after the last survey, in {last}. These counts are its “before”: go on "
                "surveying the same sites, protected and fished.",
                since=since,
                last=last_year,
            )
            if since > last_year
            else msg("No protected site has been surveyed since it was closed.")
        )
        raise InputError("no-survey-after", message, "since")


def _strata(sites: pd.DataFrame) -> tuple[pd.Series, bool]:
    """Numbers the groups that hold both kinds of site, and says whether populations had to be compared.

    A pair comes first, then a pair that spans populations, then the rest of a population.
    """
    stratum, paired = pd.Series(np.nan, sites.index), sites["pair"] != ""
    for keys, eligible in ((["population", "pair"], paired), (["pair"], paired), (["population"], True)):
        groups = sites[stratum.isna() & eligible].groupby(keys)
        both = groups["protected"].transform("nunique") == 2
        stratum = stratum.fillna(groups.ngroup()[both] + np.nan_to_num(stratum.max()) + 1)
    return (stratum, False) if stratum.notna().any() else (stratum.fillna(0), True)


def _side_by_side(visits: pd.DataFrame) -> pd.Index:
    """The transects of the years in which both kinds of site in their stratum were swum."""
    visits = visits[visits["stratum"].notna()]
    return visits.index[visits.groupby(["stratum", "year"])["protected"].transform("nunique") == 2]


def _with_before(visits: pd.DataFrame) -> pd.Index:
    """The transects of the protected sites that were swum before and after, and of the controls that were too."""
    visits = visits.loc[_side_by_side(visits[~visits["protected"] | visits["since"].notna()])]
    sites = visits.groupby("number").agg(
        **{name: (name, "first") for name in ("stratum", "protected", "since")},
        early=("year", "min"),
        late=("year", "max"),
    )
    closed = sites[sites["protected"] & (sites["early"] < sites["since"]) & (sites["late"] >= sites["since"])]
    controls = sites[~sites["protected"]].drop(columns="since").reset_index()
    matches = controls.merge(closed[["stratum", "since"]].reset_index(names="closed"), on="stratum")
    matches = matches[(matches["early"] < matches["since"]) & (matches["late"] >= matches["since"])]
    return _side_by_side(visits[visits["number"].isin([*matches["number"], *matches["closed"]])])


def _sample(design: Design, sites: pd.DataFrame, visits: pd.DataFrame, rows: pd.Index) -> Sample:
    kept = visits.index.isin(rows)
    numbers, site = np.unique(visits["number"][kept], return_inverse=True)
    own = sites.iloc[numbers]
    arrays = own["protected"].to_numpy(), own["since"].fillna(-np.inf).to_numpy(), own["stratum"].to_numpy(int)
    place = own.groupby("population").ngroup().to_numpy()
    spans = own.groupby(["stratum", "protected"])["population"].nunique().max() > 1
    return Sample(design, SiteDesign(*arrays, place if spans else None), own["population"].to_numpy(), kept, site)


def _why_not(site: Any, with_before: set[str]) -> Message:
    if site.status not in (PROTECTED, FISHED):
        return NOT_MARKED
    if site.not_yet:
        return NOT_YET
    if site.population not in with_before:
        return NO_COUNTERPART
    return NO_BEFORE if site.protected else msg("not surveyed both before and after")


def _notices(uses: Sequence[SiteUse], between: bool) -> Iterator[Notice]:
    if between:
        message = msg(
            "No population has both kinds of site, so populations are compared with each other. They may differ, and "
            "change, for other reasons: the intervals may be far too narrow."
        )
        yield Notice("between-populations", message)
    left_out: dict[str, tuple[Message, list[str]]] = {}
    for use in uses:
        if use.why_not and use.why_not != NOT_MARKED:
            left_out.setdefault(use.why_not.template, (use.why_not, []))[1].append(use.status.site)
    for why, names in left_out.values():
        yield Notice("sites-left-out", msg("Left out ({why}): {names}.", why=why, names=first_few(names, 4)), "info")
