"""A table with a row for each species and a column for each thing known of it."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from core.base.messages import InputError, Notice, first_few, msg
from core.base.settings import CENTIMETRES, without_unit
from core.base.translation import in_every_language
from core.importing.names import meaning
from core.species.facts import LIFE_HISTORY_VALUES, PLAIN_FACTS, Evidence, SpeciesFacts
from core.species.weights import is_for_grams_and_cm
from core.tables.export import unguarded, write_table
from core.tables.numbers import find_decimal_mark, parse_number
from core.tables.options import NO_OPTIONS, DecimalMark, ReadOptions
from core.tables.source import text_rows
from core.tables.words import NO, YES, is_missing, phrase

# Beside each value's own name and its label in every language.
_OTHER_NAMES = {
    "max_length_cm": "maximum length, lmax, maxlength, max size, talla maxima, longitud maxima",
    "maturity_cm": "lm, l50, lmat, length at maturity, talla de madurez",
    "natural_mortality": "m",
    "linf_cm": "loo, l inf, linfinity, l infinity, asymptotic length, longitud asintotica, talla asintotica",
    "max_age": "tmax, amax, maximum age, longevity, longevitywild, edad maxima, longevidad",
    "sex_change_cm": "length at sex change, cambio de sexo",
    "capture_cm": "lc, length at capture, size at capture, talla de captura",
    "weight_length": "length type",
    "target": "target species, targeted, especie objetivo, comercial, commercial",
    "group": "grupo",
}
_BY_ROLE = {"a": "weight_a", "b": "weight_b", "family": "family", "trophic_group": "trophic_group"}
_EVIDENCE = {f"{stem}_{part}": (name, part) for name, stem in LIFE_HISTORY_VALUES.items() for part in ("cv", "source")}
LENGTH_KINDS = {"total": msg("total"), "fork": msg("fork"), "standard": msg("standard")}


def read_species(path: Path, options: ReadOptions = NO_OPTIONS) -> tuple[dict[str, SpeciesFacts], list[Notice]]:
    """The facts by species. A value that cannot be used raises `InputError`, which names its row."""
    rows = text_rows(path, options=options)
    top, name_at, columns = _find_header(rows, path.name)
    header = rows[top]
    genus_at = [at for at, name in enumerate(header) if "genus" in meaning(name).ranks]
    body = {line: row + [""] * len(header) for line, row in enumerate(rows[top + 1 :], top + 2) if row != header}
    numeric = [at for field, at in columns.items() if field.endswith("_cv") or _is_number(field)]
    mark = options.decimal_mark or find_decimal_mark((row[at] for row in body.values() for at in numeric), True)
    facts: dict[str, SpeciesFacts] = {}
    for line, row in body.items():
        if not (name := unguarded(str(row[name_at]))) or phrase(name) in ("total", "totals", "totales"):
            continue
        if genus_at and name[0].islower():
            name = f"{row[genus_at[0]]} {name}".strip()
        try:
            own = _facts({field: (header[at], row[at]) for field, at in columns.items()}, mark)
        except InputError as error:
            message = msg("Row {row}, {name}: {why}", row=line, name=name, why=error.message)
            raise InputError(error.code, message) from None
        if own != SpeciesFacts():
            facts[name] = facts.get(name, own).filled_from(own)
    if not facts:
        raise InputError("no-rows", msg("{file} has a header, but no rows below it.", file=path.name))
    unused = [name for at, name in enumerate(header) if name and at not in (name_at, *genus_at, *columns.values())]
    message = msg("These columns were not used: {names}.", names=first_few(unused, 12))
    return facts, [Notice("columns-unused", message, "info")] if unused else []


def write_species(names: Iterable[str], facts: Mapping[str, SpeciesFacts], path: Path) -> None:
    def cell(value: Any) -> Any:
        return ("yes" if value else "") if isinstance(value, bool) else value

    def cells(own: SpeciesFacts) -> list[Any]:
        evidence = (getattr(own.evidence_for(name), part) for name, part in _EVIDENCE.values())
        return [*(cell(getattr(own, name)) for name in PLAIN_FACTS), *evidence]

    rows = ([name, *cells(facts.get(name, SpeciesFacts()))] for name in names)
    write_table(["species", *PLAIN_FACTS, *_EVIDENCE], rows, path)


def length_kind(text: str) -> str:
    """The kind of length that a word or its initials name."""
    spellings = {"": "total", "tl": "total", "fl": "fork", "sl": "standard"}
    for kind, label in LENGTH_KINDS.items():
        spellings |= dict.fromkeys(map(phrase, in_every_language(label)), kind)
    if phrase(text) not in spellings:
        raise InputError("bad-length-kind", msg("The kinds of length are {kinds}.", kinds=LENGTH_KINDS.values()))
    return spellings[phrase(text)]


def _find_header(rows: list[list[str]], file: str) -> tuple[int, int, dict[str, int]]:
    """The header's row, the column of the species' names, and the column of each value."""
    fields = {phrase(name): field for field, listed in _OTHER_NAMES.items() for name in listed.split(",")}
    for fact in PLAIN_FACTS:
        fields |= dict.fromkeys(map(phrase, in_every_language(SpeciesFacts.about(fact).label)), fact)
    del fields["l"]  # all that is left of "L∞", and no name for it
    fields |= {phrase(field).removesuffix(" cm"): field for field in (*PLAIN_FACTS, *_EVIDENCE)}
    for top, header in enumerate(rows[:50]):
        named, columns = {}, dict[str, int]()
        for at, name in enumerate(header):
            ranks, bare = meaning(name).ranks, phrase(name.partition("(")[0]).removesuffix(" cm").removesuffix(" mm")
            bare = "linf" if "∞" in name and bare == "l" else bare
            if field := fields.get(bare) or next((_BY_ROLE[role] for role in ranks if role in _BY_ROLE), None):
                columns.setdefault(field, at)
            elif "species" in ranks:
                named[at] = ranks["species"]
        if named and columns:
            return top, min(named, key=named.__getitem__), columns
    message = msg(
        "{file} has no header that names the species and at least one of: {names}.",
        file=file,
        names=PLAIN_FACTS,
    )
    raise InputError("missing-column", message)


def _facts(cells: Mapping[str, tuple[str, str]], mark: DecimalMark) -> SpeciesFacts:
    values: dict[str, Any] = {}
    evidence: dict[str, dict[str, Any]] = {}
    for field, (heading, text) in cells.items():
        if not text or is_missing(text):
            continue
        if field in _EVIDENCE:
            name, part = _EVIDENCE[field]
            evidence.setdefault(name, {})[part] = _share(text, mark) if part == "cv" else unguarded(str(text))
            continue
        values[field] = unguarded(str(text))
        if field == "weight_length":
            values[field] = length_kind(text)
        elif isinstance(SpeciesFacts.model_fields[field].default, bool) and phrase(text) in YES | NO | {"x"}:
            values[field] = phrase(text) not in NO
        elif _is_number(field):
            bare, per_cm = without_unit(SpeciesFacts.about(field), str(text))
            in_mm = SpeciesFacts.about(field).unit == CENTIMETRES and meaning(heading).unit == "mm" and bare == text
            if (number := parse_number(text if bare == text else bare, mark)) is not None:
                values[field] = number / (10 if in_mm else per_cm)
    facts = SpeciesFacts(
        **values,
        evidence=[
            Evidence(of=name, **evidence[name]) for name in LIFE_HISTORY_VALUES if name in evidence and name in values
        ],
    )
    if facts.weight_a and facts.weight_b and not is_for_grams_and_cm(facts.weight_a, facts.weight_b):
        raise InputError("bad-setting", msg("a and b must give grams from a length in centimetres."))
    return facts


def _is_number(field: str) -> bool:
    return field in PLAIN_FACTS and bool(SpeciesFacts.limits(field))


def _share(text: str, mark: DecimalMark) -> float | str:
    """A share written as 0.1 or as 10%. Anything else is left for `Evidence` to refuse."""
    bare = str(text).strip().removesuffix("%")
    number = parse_number(bare.strip(), mark)
    return text if number is None else number / 100 if "%" in text else number
