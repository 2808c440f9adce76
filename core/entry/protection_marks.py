"""Marks sites as protected or fished, and gives their first year of protection."""

import math
from collections.abc import Sequence

import pandas as pd

from core.assessment.sites import SiteStatus, site_statuses, split_sites, transects_at
from core.base.messages import InputError, msg
from core.project.contents import Change, Contents
from core.surveys.samples import LABELS, PROTECTED
from core.surveys.selection import populations_of
from core.tables.dates import parse_year_in

_STEP = msg("Mark sites")


def marks_in(contents: Contents) -> list[SiteStatus]:
    return site_statuses(_named(contents))


def marking(contents: Contents, sites: Sequence[SiteStatus], status: str | None) -> Change:
    """Gives these sites a status, or with None takes theirs away. Only a protected site keeps a start year."""
    rows = _rows(contents, sites).assign(protection=str(LABELS[status]) if status else "")
    return Change(_STEP, {"transects": rows if status == PROTECTED else rows.assign(protected_since=math.nan)})


def dating(contents: Contents, sites: Sequence[SiteStatus], typed: str) -> Change:
    """Gives these sites the year that was typed, which makes them protected. A blank takes their year away."""
    if not typed.strip():
        return Change(_STEP, {"transects": _rows(contents, sites).assign(protected_since=math.nan)})
    if (year := parse_year_in(typed.strip())) is None:
        raise InputError(
            "bad-setting", msg("“{setting}” cannot be {value}.", setting=msg("Protected since"), value=typed)
        )
    rows = _rows(contents, sites).assign(protected_since=float(year))
    others = _rows(contents, [each for each in sites if each.status != PROTECTED]).index
    rows.loc[others, "protection"] = str(LABELS[PROTECTED])
    return Change(_STEP, {"transects": rows})


def splitting(contents: Contents, sites: Sequence[SiteStatus]) -> Change:
    split = split_sites(_named(contents), sites)
    return Change(_STEP, {"transects": _rows(contents, sites).assign(site=split["site"], pair=split["pair"])})


def _named(contents: Contents) -> pd.DataFrame:
    return contents.survey.transects.assign(population=populations_of(contents.survey))


def _rows(contents: Contents, sites: Sequence[SiteStatus]) -> pd.DataFrame:
    return contents.survey.transects[transects_at(_named(contents), sites)]
