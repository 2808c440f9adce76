"""What a user should know about a reading as a whole."""

from itertools import chain
from typing import Any

import numpy as np

from core.base.messages import first_few, msg, msg_n
from core.importing.counts.fish import CountedFish
from core.importing.counts.fish_lengths import ask_for_unit
from core.importing.counts.label_typos import check_species_names
from core.importing.counts.required import unused_columns
from core.importing.length_limits import are_all_large, check_lengths, longest_cm, look_like_millimetres
from core.importing.log import ImportLog
from core.importing.names import meaning
from core.importing.roles import ROLES, WIDE_ROLES, Roles, columns_of
from core.importing.wide import is_tally
from core.surveys.survey import Survey
from core.tables.lengths import unit_in
from core.tables.numbers import parse_number
from core.tables.questions import Choice, Question
from core.tables.table import CellTable, share
from core.tables.words import phrase


def review(survey: Survey, table: CellTable, roles: Roles, log: ImportLog) -> None:
    observations = survey.observations
    seen = observations.loc[observations["count"] != 0, "transect_id"].nunique()
    one_species = len(observations) > 0 and observations["species"].nunique() == 1
    if one_species and seen >= survey.transects["surveyed"].sum() and not log.options.where:
        message = msg(
            "The file lists one species, and every transect in it has some. If transects with none were left out, "
            "the densities are too high: add those with a count of 0."
        )
        log.notify("no-empty-transects", message)
    if "site" not in roles:
        message = msg("There is no site column. Rows with the same date and transect label were taken as one transect.")
        log.notify("no-site-column", message)
    if not roles.keys() & {"length_cm", "length_min_cm", "class_counts"}:
        _tell_of_no_lengths(table, roles, log)
    if len(counts := roles.get("count", ())) > 1:
        log.notify("counts-added", msg("{names} were added up.", names=[table.names[at] for at in counts]), "info")
    check_species_names(observations["species"].value_counts(), log)
    _check_outside(table, roles, log)
    _review_columns(table, roles, log)


def _check_outside(table: CellTable, roles: Roles, log: ImportLog) -> None:
    """Warns of a column that marks some fish as seen outside their transect."""
    filtered = {phrase(name) for name, _ in log.options.where}
    for column in (table.columns[index] for index in unused_columns(table, roles)):
        if "on_transect" in meaning(column.name).ranks and len(column.raw) > 1 and phrase(column.name) not in filtered:
            message = msg(
                "By “{column}”, some fish were outside their transects. All were counted, so the densities may be too "
                "high: read only the rows of those inside.",
                column=column.name,
            )
            log.notify("fish-outside", message)


def _tell_of_no_lengths(table: CellTable, roles: Roles, log: ImportLog) -> None:
    message = msg("There is no column of fish lengths, so the fish cannot be put in stages.")
    for column in (table.columns[index] for index in unused_columns(table, roles)):
        if "length_cm" in meaning(column.name).ranks and "length_cm" not in log.options.columns:
            message = msg(
                "“{column}” holds {values}, and no lengths, so the fish cannot be put in stages. Say what lengths each "
                "stands for.",
                column=column.name,
                values=column.examples(column.filled),
            )
    log.notify("no-length-column", message)


def judge_lengths(table: CellTable, roles: Roles, fish: CountedFish, are_light: bool, log: ImportLog) -> None:
    """Asks for the unit if the lengths are not those of such fish, or if by the file's weights they `are_light`."""
    lengths = fish.lengths[:, 0]
    if not (lengths > 0).any():
        return
    columns = [table.columns[index] for index in columns_of(roles, ("length_cm", "length_max_cm"))]
    names = [table.names[index] for index in roles.get("class_counts", ())]
    texts = (text for column in columns for text in (column.name, *column.texts))
    if not (
        log.options.length_unit
        or any(map(unit_in, chain(names, texts)))
        or any(meaning(each.name).unit for each in columns)
    ):
        where = msg("“{text}”", text=columns[0].name) if columns and not names else msg("the column names")
        longest = (
            table.columns[at] for at in unused_columns(table, roles) if "longest" in meaning(table.names[at]).ranks
        )
        limits = next((column.map(parse_number)[fish.rows] for column in longest), None)
        values = {"where": where, "top": np.nanmax(lengths)}
        if are_light or look_like_millimetres(fish.species, lengths, limits):
            message = msg("The lengths in {where} reach {top:g}. Are they centimetres or millimetres?", **values)
            raise ask_for_unit(message)
        if are_all_large(fish.species, lengths):
            message = msg(
                "The lengths in {where} reach {top:g}, and no fish is small. They were read as centimetres; check that "
                "they are not millimetres.",
                **values,
            )
            log.doubt(Question("length-unit", message, "length_unit", ask_for_unit(message).choices))
        _check_small(fish, values, log)
    check_lengths(table, fish.rows, fish.species, lengths, log)


def _check_small(fish: CountedFish, values: dict[str, Any], log: ImportLog) -> None:
    sizes = np.unique(fish.lengths[fish.lengths[:, 0] > 0, 0])
    if sizes[-1] > 9 or len(sizes) < 3:
        return
    if sizes[-1] < 2.5:
        message = msg("The lengths in {where} reach only {top:g}. Are they centimetres or metres?", **values)
        choices = [Choice(msg("Centimetres"), "cm"), Choice(msg("Metres"), "m")]
        raise Question("length-unit", message, "length_unit", choices).proposing(1)
    if sizes[0] <= 2 and not (sizes % 1).any() and any(longest_cm(name) > 45 for name in fish.species.texts):
        message = msg(
            "The lengths in {where} reach only {top:g}, and were read as centimetres. If they are the numbers of size "
            "classes, say what each stands for.",
            **values,
        )
        log.notify("possible-class-numbers", message)


def tell_of_unused_columns(table: CellTable, roles: Roles, log: ImportLog) -> None:
    if unused := [table.names[index] for index in unused_columns(table, roles)]:
        message = msg_n(
            "The column {names} gave no data.",
            "The columns {names} gave no data.",
            len(unused),
            names=first_few((msg("“{text}”", text=name) for name in unused), 12),
        )
        log.notify("columns-unused", message, "info")


def _review_columns(table: CellTable, roles: Roles, log: ImportLog) -> None:
    tell_of_unused_columns(table, roles, log)
    if "species_counts" in roles and "species_counts" not in log.options.columns:
        names = first_few((table.names[index] for index in roles["species_counts"]), 12)
        log.notify("species-columns", msg("These columns were read as species: {names}.", names=names), "info")
    grid = columns_of(roles, ("class_counts", "species_counts"))
    for index in unused_columns(table, roles):
        column = table.columns[index]
        inside = grid and min(grid) < index < max(grid)
        beside = grid and index in (min(grid) - 1, max(grid) + 1) and not meaning(column.name).ranks
        if (inside or beside) and share(column, is_tally) > 0.5:
            message = msg(
                "“{column}” stands with the columns of counts, but its name was not understood. If it holds fish, "
                "they are missing: rename it, or give it a role.",
                column=column.name,
            )
            log.notify("counts-unused", message)
    guessed = [
        msg("“{spelling}” as “{name}”", spelling=table.names[indices[-1]], name=ROLES[role])
        for role, indices in roles.items()
        if role not in (*WIDE_ROLES, "ignore", "own", *log.options.columns)
        and role not in meaning(table.names[indices[-1]]).ranks
        and not (role == "site" and "population" in meaning(table.names[indices[-1]]).ranks)
    ]
    if guessed:
        log.notify(
            "roles-from-values", msg("Going by their values, columns were read so: {roles}.", roles=guessed), "info"
        )
