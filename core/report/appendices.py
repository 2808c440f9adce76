"""The back of a report: the methods as they were run, the data, and what it takes to repeat it all."""

from collections.abc import Iterator, Sequence
from typing import Any

from core.assessment.presenting import with_unit
from core.assessment.previews import effort_table
from core.base import help as guide
from core.base.document import Cell, Column, Table
from core.base.messages import InputError, Text, first_few, msg, msg_n
from core.base.settings import About, Settings
from core.entry.checks import check
from core.project.analyses import name_of
from core.project.contents import Contents
from core.report.chapter import Chapter
from core.report.outline import Part, Words
from core.surveys.samples import LABELS
from core.surveys.selection import select_transects, species_names
from core.version import __version__

MOST_FINDINGS = 8
MOST_LETTERS = 300


def methods(contents: Contents, chapters: Sequence[Chapter]) -> Iterator[Part]:
    yield Words(msg("Methods"), "chapter")
    topics, described = guide.topics(), set[str]()
    said: list[Any] = []
    for chapter in (each for each in chapters if each.result):
        yield Words(chapter.document.title, "heading")
        if chapter.saved.kind not in described and chapter.saved.kind in topics:
            yield from map(Words, topics[chapter.saved.kind].method)
            described.add(chapter.saved.kind)
        settings = chapter.settings
        if prose := chapter.role.method:
            yield Words(msg("The counts, bounds and climate were as above.") if prose in said else prose)
            said.append(prose)
        used = [
            _setting(settings.about(name), _source(contents, value) if name.endswith("_from") else value)
            for name, value in settings
            if name not in chapter.role.in_method and value not in (None, (), {}, "")
        ]
        if used:
            yield Words(msg("Settings. {settings}.", settings=_joined(used)), "small")
    yield Words(msg("References"), "heading")
    yield from (
        Words(each, "small") for each in sorted({each for kind in described for each in topics[kind].references})
    )


def data(contents: Contents) -> Iterator[Part]:
    survey = contents.survey
    if survey.transects.empty and contents.samples.empty:
        return
    yield Words(msg("The data"), "chapter")
    if len(contents.samples):
        yield Words(
            msg_n(
                "The project holds {n:,} sampled fish.", "The project holds {n:,} sampled fish.", len(contents.samples)
            )
        )
    try:
        swum = select_transects(survey, None, ())
    except InputError:
        return
    yield Words(
        msg(
            "Transects surveyed: {transects:,}, from {first} to {last}. Sites: {sites:,}. Species: {species:,}. "
            "Transects not surveyed or without a date, and so left out: {unused:,}.",
            transects=len(swum),
            first=swum["year"].min(),
            last=swum["year"].max(),
            sites=len(swum[["population", "site"]].drop_duplicates()),
            species=len(species_names(survey)),
            unused=len(survey.transects) - len(swum),
        )
    )
    yield effort_table(swum)
    accepted = set(contents.properties.accepted_warnings)
    findings = check(contents)
    standing = [finding for finding in findings if finding.key not in accepted]
    yield Words(
        msg(
            "Warnings from the data checks that still stand: {standing:,}. Accepted as right: {accepted:,}.",
            standing=len(standing),
            accepted=len(findings) - len(standing),
        )
    )
    # One of each kind first, so that a common kind does not hide the rest.
    firsts = {finding.code: finding for finding in reversed(standing)}.values()
    ranked = sorted(standing, key=lambda finding: finding not in firsts)
    yield from (
        Words(text, "bullet")
        for text in first_few((msg("{where}: {text}", where=f.where, text=f.message) for f in ranked), MOST_FINDINGS)
    )


def provenance(chapters: Sequence[Chapter]) -> Iterator[Part]:
    yield Words(msg("To repeat these results"), "chapter")
    rows: list[list[Cell]] = [
        [
            name_of(each.saved),
            str(getattr(each.settings, "seed", "–")),
            (each.saved.input_hash or "–")[:16],
            (each.saved.finished_at or "–")[:16].replace("T", " "),
        ]
        for each in chapters
    ]
    columns = [Column(title) for title in (msg("Analysis"), msg("Random seed"), msg("Input hash"), msg("Run (UTC)"))]
    note = msg(
        "The same version, seed and input hash give the same result. The hash stands for the setup and the data that "
        "it read."
    )
    yield Table(msg("ReefPVA {version}", version=__version__), columns, rows, note)


def _setting(about: About, value: Any) -> Text:
    named = about.choices.get(value) if isinstance(value, str) else None
    return msg("{setting}: {value}", setting=with_unit(about.label, about.unit), value=named or _written(value))


def _source(contents: Contents, link: str) -> Text:
    """The name of the earlier analysis that a setting knows as NUMBER:GROUP."""
    key, _, group = link.partition(":")
    saved = contents.analyses.get(int(key)) if key.isdecimal() else None
    if saved is None:
        return msg("an earlier result")
    return (
        msg("{analysis} ({part})", analysis=name_of(saved), part=LABELS[group]) if group in LABELS else name_of(saved)
    )


def _joined(texts: Sequence[Any]) -> Any:
    return texts[0] if len(texts) == 1 else msg("{first}; {second}", first=_joined(texts[:-1]), second=texts[-1])


def _written(value: Any) -> Any:
    if isinstance(value, bool):
        return msg("yes") if value else msg("no")
    if isinstance(value, Settings):
        items = [_setting(value.about(name), each) for name, each in value if each not in (None, (), "")]
    elif isinstance(value, dict):
        items = [msg("{setting}: {value}", setting=str(name), value=_written(each)) for name, each in value.items()]
    elif isinstance(value, tuple | list):
        items = [_written(each) for each in value]
    else:
        return "–" if value is None else value[:MOST_LETTERS] if isinstance(value, str) else value
    # Semicolons, since a comma may be the decimal mark.
    return msg("({values})", values=_joined(first_few(items, 12))) if items else "–"
