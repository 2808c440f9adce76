"""One species' sampled fish, all measured by one kind of length."""

import hashlib
from dataclasses import dataclass
from typing import Any

import pandas as pd

from core.assessment.inputs import Inputs
from core.assessment.life_history.settings import FishSettings, Grouping
from core.base.messages import InputError, Notice, first_few, msg, msg_n
from core.base.names import folded
from core.importing.samples.vocabulary import protection_of
from core.methods.arrays import Floats
from core.methods.life_history.inference import fit_line
from core.species.lengths import LENGTH_NAMES, LengthKind
from core.surveys.samples import ALL, LENGTH_COLUMNS

MOST_GROUPS = 30
OLDEST = 200


@dataclass(frozen=True, eq=False)
class SampledFish:
    species: str
    kind: LengthKind
    table: pd.DataFrame  # the samples' columns, and `length`
    notices: list[Notice]

    @property
    def sexed(self) -> bool:
        """Whether any has a sex or a maturity."""
        sexes, stages = (self.table[[name, f"{name}_by_eye"]] for name in ("sex", "mature"))
        return bool((sexes != "").any(axis=None) or stages.notna().any(axis=None))


def sampled_species(inputs: Inputs) -> list[str]:
    """The sampled species, commonest first, in their commonest spelling."""
    names = [name for name in inputs.samples["species"].value_counts().index if name]
    if len(names) >= 300:
        return names
    return [name for at, name in enumerate(names) if folded(name) not in map(folded, names[:at])]


def chosen_fish(
    settings: FishSettings, inputs: Inputs, species: str | None = None, kind: LengthKind | None = None
) -> SampledFish:
    """The species' sampled fish, with an empty table where there are none."""
    table, names, species = inputs.samples, sampled_species(inputs), species or settings.species
    if not species and len(names) > 1:
        message = msg("There are several species. Choose one: {names}.", names=first_few(names))
        raise InputError("species-needed", message, "species")
    species = next((name for name in names if not species or folded(name) == folded(species)), species or "")
    wanted = [name for name in table["species"].unique() if folded(name) == folded(species)]
    # With one species in the table, a fish that names none is of that one.
    if names in ([], [species]):
        wanted.append("")
    table = table[table["species"].isin(wanted)]
    notices = []
    impossible = (table[LENGTH_COLUMNS] <= 0).any(axis=1) | (table["age"] < 0)
    if n := int(impossible.sum()):
        message = msg_n(
            "{n:,} fish with an impossible length or age is left out.",
            "{n:,} fish with an impossible length or age are left out.",
            n,
        )
        notices.append(Notice("impossible-fish", message))
        table = table[~impossible]
    # The table's own ratio alone: another place's would turn these measurements into estimates.
    facts = inputs.species.get(species)
    ratios = {facts.weight_length: facts.length_ratio} if facts and facts.length_ratio else {}
    ratios |= dict.fromkeys(LENGTH_NAMES, settings.length_ratio) if settings.length_ratio else {}
    asked = kind or settings.length_kind
    recorded = (each for each in LENGTH_NAMES if each == "total" or table[f"{each}_length_cm"].notna().any())
    kinds = [asked] if asked else recorded
    lengths = {each: _lengths(table, each, ratios | {"total": 1.0}) for each in kinds}
    kind = max(lengths, key=lambda each: lengths[each][0].count())
    table = table.assign(length=lengths[kind][0], protection=_protection(table, inputs))
    return SampledFish(species, kind, table, notices + lengths[kind][1])


def check_sampled(inputs: Inputs) -> None:
    if inputs.samples.empty:
        message = msg("There are no sampled fish yet. Type or import them on the Sampled fish screen.")
        raise InputError("no-samples", message)


def some_fish(
    settings: FishSettings, inputs: Inputs, species: str | None = None, kind: LengthKind | None = None
) -> SampledFish:
    fish = chosen_fish(settings, inputs, species, kind)
    check_sampled(inputs)
    if fish.table.empty:
        if fish.notices:
            raise InputError("no-samples", fish.notices[0].message)
        message = msg(
            "No “{name}” were sampled. The sampled species are {names}.",
            name=fish.species,
            names=first_few(sampled_species(inputs)),
        )
        raise InputError("unknown-species", message, "species")
    return fish


def groups_of(table: pd.DataFrame, by: Grouping, notices: list[Notice]) -> dict[str, pd.DataFrame]:
    if by == "none":
        return {ALL: table}
    column = "batch" if by == "group" else by
    names = table[column] if column in table else pd.Series("", table.index)
    if not 0 < (found := names[names != ""].nunique()) <= MOST_GROUPS:
        message = msg("That gives {n:,} groups, and from 1 to {most} can be compared.", n=found, most=MOST_GROUPS)
        raise InputError("no-groups", message, "by")
    blank = table[names == ""]
    if n := round(blank["count"].sum()) if "count" in blank else len(blank):
        message = msg_n("{n:,} fish is in none of the groups.", "{n:,} fish are in none of the groups.", n)
        notices.append(Notice("ungrouped-fish", message, "info"))
    return {name: part for name, part in table.groupby(names) if name}


def measured(table: pd.DataFrame, *columns: str) -> tuple[Floats, ...]:
    """The columns, for the fish that have them all."""
    whole = table[list(columns)].dropna()
    return tuple(whole[column].to_numpy(float) for column in columns)


def digest(table: pd.DataFrame) -> str:
    """A hash of the fish, without the columns that no analysis reads."""
    read = table.drop(columns=["notes", "month", "day"], errors="ignore")
    rows = pd.util.hash_pandas_object(read, index=False)
    return hashlib.sha256(rows.to_numpy().tobytes()).hexdigest()


def _lengths(table: pd.DataFrame, kind: LengthKind, ratios: dict[Any, float]) -> tuple[pd.Series, list[Notice]]:
    own = f"{kind}_length_cm"
    length, notices = table[own], []
    for other, name in LENGTH_NAMES.items():
        source = table[f"{other}_length_cm"]
        if not (n := int((length.isna() & source.notna()).sum())):
            continue
        x, y = measured(table, f"{other}_length_cm", own)
        if len(set(x)) >= 5:
            line = fit_line(x, y)
            level, slope = line.intercept, line.slope
        elif kind in ratios and other in ratios:
            level, slope = 0, ratios[kind] / ratios[other]
        else:
            message = msg(
                "{n:,} fish have another kind of length ({other}) and are left out. Give the length ratio to use them.",
                n=n,
                other=name,
            )
            notices.append(Notice("lengths-not-converted", message))
            continue
        length = length.fillna(level + slope * source).where(lambda each: each > 0)
        message = msg(
            "Lengths were converted for {n:,} fish: {own} = {slope:.3f} × {other} {level:+.2f} cm.",
            n=n,
            own=LENGTH_NAMES[kind],
            slope=slope,
            other=name,
            level=level,
        )
        notices.append(Notice("lengths-converted", message, "info"))
    return length, notices


def _protection(table: pd.DataFrame, inputs: Inputs) -> pd.Series:
    """Each fish's protection, or else its site's, where the transects agree on it."""
    if not ((table["protection"] == "") & (table["site"] != "")).any():
        return table["protection"]
    sites = inputs.survey.transects[["site", "protection"]].drop_duplicates()
    sites = sites[sites["protection"] != ""].drop_duplicates("site", keep=False)
    of_site = dict(zip(sites["site"], map(protection_of, sites["protection"]), strict=True))
    return table["protection"].mask(table["protection"] == "", table["site"].map(lambda site: of_site.get(site, "")))


def check_ages(ages: Floats) -> None:
    if not len(ages):
        raise InputError("no-ages", msg("None of these fish has an age and a length."), "species")
    if ages.max() > OLDEST:
        raise InputError("impossible-age", msg("A fish is {age:g} years old. Correct it first.", age=ages.max()))
