"""Says by name what a merge does, and sets the two sides of a conflict beside each other."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import pandas as pd

from core.base.messages import InputError, Message, Notice, Text, first_few, msg, msg_n, sentences
from core.base.names import folded
from core.entry import cells
from core.entry.transects import FIELDS, describe
from core.merging.merge import Case, Choice, Merge, Outcome
from core.merging.records import Record, Side
from core.project.adding_counts import mixing_notices
from core.project.contents import Contents
from core.project.digests import OF_THE_SITE
from core.project.history import VALUES
from core.project.renames import PLACE
from core.project.values import LISTED, Path, values_of
from core.species.facts import SpeciesFacts
from core.surveys.own_columns import unpacked
from core.surveys.samples import LABELS, SAMPLE_FIELDS
from core.surveys.selection import species_names
from core.tables.lengths import Length

SIDES: tuple[Side, Side] = ("own", "other")
NOTHING_NEW = msg("It has no change that this project lacks.")
_SETTINGS = {
    "climate": msg("Climate"),
    "design": msg("Survey design"),
    "length_classes": msg("Length classes"),
    "accepted_warnings": msg("Accepted warnings"),
    "report": msg("Report"),
}
_SETTLED: dict[Choice, Message] = {
    "own": msg("The copies differed, and the other's version was left out"),
    "other": msg("The copies differed, and the other's version was taken"),
    "both": msg("The copies differed, and both versions now count, as two"),
}
_SITE_TITLES = {
    "protected_since": msg("Protected since"),
    "pair": msg("Pair"),
    "latitude": msg("Latitude"),
    "longitude": msg("Longitude"),
}


class Done(NamedTuple):
    """One kind of thing that a merge did."""

    code: str
    title: Message
    names: Sequence[Text]

    @property
    def notice(self) -> Notice:
        listed = "; ".join(map(str, first_few(self.names, 8)))
        return Notice(self.code, msg("{name}: {text}", name=self.title, text=listed), "info")


class Line(NamedTuple):
    """One row of the two slates."""

    name: Text
    own: str
    other: str

    @property
    def differs(self) -> bool:
        return self.own != self.other


def what_is_done(merge: Merge, choices: Mapping[Case, Choice]) -> list[Done]:
    changed = [each for each in merge.outcomes(choices) if each.is_change]
    added, corrected, deleted = _by_effect([each for each in changed if each.case.kind == "transects"])
    new_fish, corrected_fish, deleted_fish = _by_effect([each for each in changed if each.case.kind == "samples"])
    paths = [each.case.path for each in changed if each.case.kind == VALUES]
    with_values = {path[1] for path in paths if path[0] == "species" and path[2] != LISTED}
    paths = [path for path in paths if not (path[0] == "species" and path[2] == LISTED and path[1] in with_values)]
    values = dict.fromkeys(str(_value_name(path)) for path in paths if path[0] == "species" or path[0] in _SETTINGS)
    renames = [
        msg("“{old}” to “{new}”", old=_plain(field, old), new=_plain(field, new))
        for field, names in merge.renames.items()
        for old, new in names.items()
        if old != new
    ]
    done = [
        Done(
            "merge-added", msg_n("{n:,} transect added", "{n:,} transects added", len(added)), _transects(merge, added)
        ),
        Done(
            "merge-corrected",
            msg_n("{n:,} transect corrected", "{n:,} transects corrected", len(corrected)),
            _transects(merge, corrected),
        ),
        Done(
            "merge-deleted",
            msg_n("{n:,} transect deleted", "{n:,} transects deleted", len(deleted)),
            _transects(merge, deleted),
        ),
        Done("merge-renamed", msg("Renamed"), renames),
        Done("merge-fish-added", msg("Sampled fish added"), _batches(merge, new_fish)),
        Done("merge-fish-corrected", msg("Sampled fish corrected"), _batches(merge, corrected_fish)),
        Done("merge-fish-deleted", msg("Sampled fish deleted"), _batches(merge, deleted_fish)),
        Done("merge-values", msg("Values changed"), list(values)),
    ]
    for choice, title in _SETTLED.items():
        names = [name_of(merge, case) for case in merge.conflicts if _in_effect(case, choices[case]) == choice]
        done.append(Done(f"merge-kept-{choice}", title, names))
    return [each for each in done if each.names]


def why_asked(merge: Merge) -> Text:
    """Explains conflicts that may be one-sided after all. Blank if there is none."""
    rows = (case for case in merge.conflicts if case.kind != VALUES)
    if all(
        case.own.names & case.other.names or not (case.own.is_inherited or case.other.is_inherited) for case in rows
    ):
        return ""
    return msg("Earlier releases did not note who changed what, so even a change made in one copy is asked about.")


def _in_effect(case: Case, choice: Choice) -> Choice:
    return "own" if choice == "both" and not case.can_keep_both else choice


def cautions(merge: Merge) -> list[Notice]:
    """What the user should know of mixing these two, if they are not copies of one project."""
    return [] if merge.are_copies else mixing_notices(merge.own, merge.other.survey, merge.other.properties)


def unrelated(merge: Merge, name: str) -> InputError | None:
    """Why the other project seems to be of another survey, if it does: it shares no transect, fish or site."""
    own, other = merge.own, merge.other
    is_shared = any(case.own.versions and case.other.versions for case in merge.cases if case.kind != VALUES)
    if is_shared or not (_sites(own) and _sites(other)) or _sites(own) & _sites(other):
        return None
    message = msg(
        "{name} is not a copy of this project: they have no transect and no site in common. Nothing was changed.",
        name=name,
    )
    return InputError("unrelated-project", message, "existing")


def may_be_one_programme(merge: Merge) -> bool:
    """Whether two projects with no site in common could be two teams' work: real counts of mostly the same species."""
    own, other = (
        {folded(name) for name in (*species_names(each.survey), *each.samples["species"].unique()) if name}
        for each in (merge.own, merge.other)
    )
    is_alike = merge.own.properties.simulated == merge.other.properties.simulated
    return is_alike and 2 * len(own & other) >= min(len(own), len(other))


def conflicts_error(merge: Merge) -> InputError:
    conflicts = merge.conflicts
    message = msg(
        "The two copies disagree, and only you can tell which is right, about: {names}. Nothing was changed. Merge in "
        "the window to see both versions, or say whose stands.",
        names="; ".join(map(str, first_few((name_of(merge, each) for each in conflicts), 8))),
    )
    return InputError("transects-exist", sentences(message, why_asked(merge)), "prefer")


def name_of(merge: Merge, case: Case) -> Text:
    if case.kind == VALUES:
        return _value_name(case.path)
    record = case.own if case.own.row is not None else case.other
    if case.kind == "transects":
        return _transects(merge, [record])[0]
    fish = merge.copy_of(record).samples.loc[record.row]
    return " · ".join(filter(None, (str(msg("Sampled fish")), fish["fish"], _batch_name(fish))))


def side_by_side(merge: Merge, case: Case) -> list[Line]:
    """What the project would hold if each side were chosen."""
    own, other = (_written(merge, case, side) for side in SIDES)
    lines = [Line(name, own.get(name, ""), other.get(name, "")) for name in {**own, **other}]
    return [line for line in lines if line.own or line.other]


def _by_effect(outcomes: Sequence[Outcome]) -> tuple[list[Record], list[Record], list[Record]]:
    """The records that are added, corrected and deleted."""
    added = [each.dive for each in outcomes if each.before is None]
    corrected = [each.dive for each in outcomes if each.before and each.dive.row is not None]
    deleted = [each.before for each in outcomes if each.before and each.dive.row is None]
    return added, corrected, deleted


def _rows(merge: Merge, table: Any, records: Sequence[Record]) -> list[dict[str, Any]]:
    rows = []
    for side, copy in zip(SIDES, (merge.own, merge.other), strict=True):
        rows += copy.table(table).loc[[each.row for each in records if each.side == side]].to_dict("records")
    return rows


def _transects(merge: Merge, records: Sequence[Record]) -> list[Text]:
    return [describe(row) for row in _rows(merge, "transects", records)]


def _batches(merge: Merge, records: Sequence[Record]) -> list[Text]:
    sizes = pd.Series([_batch_name(row) for row in _rows(merge, "samples", records)]).value_counts(sort=False)
    return [msg("{name} ({n:,})", name=name or msg("Sampled fish"), n=size) for name, size in sizes.items()]


def _batch_name(fish: Any) -> str:
    date = (
        "" if pd.isna(fish["year"]) else cells.write_date(cells.date_number(fish["year"], fish["month"], fish["day"]))
    )
    return " · ".join(filter(None, (date, fish["site"], fish["species"])))


def _sites(contents: Contents) -> set[str]:
    return {folded(site) for table in (contents.survey.transects, contents.samples) for site in table["site"].unique()}


def _plain(field: str, name: str) -> str:
    return " · ".join(filter(None, name.split("\n"))) if field == PLACE else name


def _value_name(path: Path) -> Text:
    if path[0] != "species":
        setting = _SETTINGS.get(path[0], path[0])
        return msg("{name} ({part})", name=setting, part=path[2]) if path[:2] == ("design", "sites") else setting
    if path[2] == LISTED:
        return path[1]
    return msg("{name} ({part})", name=path[1], part=_fact_name(path[2]))


def _fact_name(name: str) -> Text:
    return SpeciesFacts.about(name).label if name in SpeciesFacts.model_fields else _SITE_TITLES.get(name, name)


def _written(merge: Merge, case: Case, side: Side) -> dict[str, str]:
    """One side of a conflict, as texts by their titles."""
    dive, site = case.parts(side)
    if not dive.digest:
        return {str(msg("Deleted")): cells.write_flag(True)}
    copy = merge.copy_of(dive)
    if case.kind == VALUES:
        return dict(_value_lines(case.path[-1], values_of(copy.properties)[case.path]))
    if case.kind == "samples":
        fish = copy.samples.loc[dive.row]
        return {str(title): _text(LABELS.get(fish[key], fish[key])) for key, (title, _) in SAMPLE_FIELDS.items()}
    transect = copy.survey.transects.loc[dive.row].to_dict()
    transect |= merge.copy_of(site).survey.transects.loc[site.row, OF_THE_SITE].to_dict()
    fish = copy.survey.observations
    return _details(transect) | _slate(fish[fish["transect_id"] == dive.row])


def _details(transect: dict[str, Any]) -> dict[str, str]:
    shown = transect | {
        "date": cells.write_date(cells.date_number(transect["year"], transect["month"], transect["day"])),
        "surveyed": msg("Not entered") if transect["awaits_counts"] else cells.write_flag(transect["surveyed"]),
    }
    titles = {field.key: field.title for field in FIELDS if field.editable} | _SITE_TITLES
    details = {str(title).replace("\n", " "): _text(shown[key]) for key, title in titles.items()}
    return details | dict(unpacked(transect["own_values"]))


def _slate(fish: pd.DataFrame) -> dict[str, str]:
    """The count of each species and length."""
    kinds = ["species", *Length._fields, "area_m2"]
    counts = fish.groupby(kinds, dropna=False)["count"].sum(min_count=1)
    slate = {}
    for (species, *length, belt_m2), count in counts[counts != 0].items():
        size = cells.write_length(Length(*length))
        name = msg("{species}, {length} cm", species=species, length=size) if size else species
        if pd.notna(belt_m2):
            name = msg("{name} ({area:g} m²)", name=name, area=belt_m2)
        slate[str(name)] = cells.write_count(count)
    return slate


def _value_lines(name: str, value: Any) -> Iterator[tuple[str, str]]:
    if isinstance(value, dict):
        for key, part in value.items():
            yield from _value_lines(key, part)
    elif isinstance(value, list):
        yield str(_fact_name(name)), "; ".join(text for part in value for _, text in _value_lines(name, part))
    else:
        yield str(_fact_name(name)), _text(value)


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return cells.write_flag(value)
    return cells.write_number(value) if isinstance(value, int | float) else str(value or "")
