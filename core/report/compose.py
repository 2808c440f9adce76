"""Decides what a report says: a first page for a director, then results, methods, data and provenance."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from core import runner
from core.base.document import ALWAYS_GRAVE, Block, Chart, LifeCycle, Paragraph, Table
from core.base.messages import InputError, Message, Notice, Text, first_few, grouped, msg, summed_up
from core.base.progress import Progress, Step
from core.project.analyses import name_of
from core.project.contents import Contents
from core.report import appendices
from core.report.chapter import Chapter, chapter_of
from core.report.outline import Figures, PageBreak, Part, Report, Verdicts, Words
from core.report.settings import ReportSettings
from core.report.title_page import read_logo, titled_report

MOST_VIEWS, MOST_ROWS, MOST_NOTICES, MOST_ON_FRONT = 8, 60, 12, 10
MOST_SUMMARY_ROWS = 24


def compose(contents: Contents, name: str, settings: ReportSettings, progress: Progress) -> tuple[Report, Contents]:
    """The report, and the contents with whatever was run again for it."""
    keys = [key for key, saved in contents.analyses.items() if saved.name not in settings.leave_out]
    if not keys:
        message = msg("There is no analysis to report. Run one, or tick one, first.")
        raise InputError("nothing-to-report", message, "leave_out")
    read_logo(settings.logo)  # refused now, not after the long runs
    wanted = keys if settings.run_again else [key for key in keys if contents.analyses[key].result is None]
    contents, refused = runner.brought_up_to_date(contents, wanted, progress)
    chapters = []
    for done, key in enumerate(keys):
        progress(Step(msg("Writing the report"), done, len(keys)))
        chapters.append(chapter_of(contents, key, refused))
    chapters = _told_apart(chapters)
    parts: list[Part] = [*_front_page(chapters), PageBreak()]
    for chapter in chapters:
        parts += _results(chapter, settings.everything)
    parts += [*appendices.methods(contents, chapters), *appendices.data(contents), *appendices.provenance(chapters)]
    return titled_report(contents, name, settings, parts, chapters), contents


def _told_apart(chapters: Sequence[Chapter]) -> list[Chapter]:
    """The chapters, each under its name in the project where two would have the same title."""
    uses = Counter(str(each.document.title) for each in chapters)
    return [
        replace(each, document=replace(each.document, title=name_of(each.saved)))
        if uses[str(each.document.title)] > 1
        else each
        for each in chapters
    ]


def _front_page(chapters: Sequence[Chapter]) -> Iterator[Part]:
    ran = [chapter for chapter in chapters if chapter.result and not chapter.role.example]
    rank = max((each.role.lead for each in ran), default=0)
    leads = [each for each in ran if each.role.lead == rank] if rank else ran[-1:]
    if leads and not leads[0].role.shares_lead:
        leads = leads[:1]
    rows = MOST_ON_FRONT if len(leads) == 1 else MOST_ON_FRONT // 2
    for chapter in leads[:3]:
        document = chapter.document
        yield Words(document.title, "heading")
        if chapter.stale:
            yield Words(chapter.stale, "caution")
        yield Words(document.headline, "lead")
        if document.verdicts:
            yield Verdicts(document.verdicts[:rows])
        if len(document.verdicts) > rows:
            yield Words(msg("The other populations follow on the next pages."), "small")
    if len(leads) > 3:
        yield Words(msg("Also in this report: {names}.", names=first_few(each.document.title for each in leads[3:])))
    if not leads:
        yield from (Words(chapter.stale, "caution") for chapter in chapters if chapter.stale)
        if examples := [each.document.title for each in chapters if each.role.example]:
            message = msg("This report has no findings. It shows only examples: {names}.", names=examples)
            yield Words(message, "lead")
        return
    lead = leads[0]
    if lead.role.verdict_key:
        yield Words(lead.role.verdict_key, "small")
    blocks = (block for section in lead.document.sections for view in section.views for block in view.blocks)
    if len(leads) == 1 and (chart := next((block for block in blocks if isinstance(block, Chart)), None)):
        yield Figures([chart])
    if helps := list(_what_would_help(lead, ran)):
        yield Words(msg("What would help"), "heading")
        yield from (Words(text, "bullet") for text in helps)
    yield Words(msg("The main caution"), "heading")
    yield from map(Words, _main_caution(lead.document.notices, (*ALWAYS_GRAVE, *lead.role.gravest)))


def _what_would_help(lead: Chapter, ran: Sequence[Chapter]) -> Iterator[Text]:
    undecided = any(verdict.status == "uncertain" for verdict in lead.document.verdicts)
    advice = [each for each in ran if each.role.advice and each.saved.kind != lead.saved.kind]
    advice.sort(key=lambda each: -each.role.advice)
    surveying = [each for each in ran if each.role.settles_doubt and undecided]
    for chapter in [*advice[: 2 if surveying else 3], *surveying[:1]]:
        yield msg(
            "{headline} ({name})", headline=chapter.document.headline, name=chapter.stale or chapter.document.title
        )
    if not advice and lead.role.without_advice:
        yield lead.role.without_advice


def _main_caution(notices: Sequence[Notice], gravest: Sequence[str]) -> list[Message]:
    """The warnings of the gravest kind, which may hold for several populations."""
    warnings = [notice for notice in notices if notice.level == "warning"]
    ranked = sorted(warnings, key=lambda notice: (*gravest, notice.code).index(notice.code))
    usual = msg(
        "These results hold only if the future resembles the years studied, fishing included, and the data stand for "
        "the whole population."
    )
    if ranked and ranked[0].code in gravest:
        return [summed_up(grouped(ranked)[0])]
    return [usual, *(notice.message for notice in ranked[:1])]


def _results(chapter: Chapter, everything: bool) -> Iterator[Part]:
    document = chapter.document
    yield Words(document.title, "chapter")
    if chapter.stale:
        yield Words(chapter.stale, "caution")
    if document.headline:
        yield Words(document.headline, "lead")
    if document.verdicts:
        yield Verdicts(document.verdicts)
    shown: list[Block] = []
    for position, section in enumerate(document.sections if everything else document.sections[:2]):
        views = (
            section.views
            if everything
            else [view for view in section.views if not view.detail][: 1 if position else MOST_VIEWS]
        )
        if not views:
            continue
        yield Words(section.title, "heading")
        if section.explanation != document.sections[position - 1].explanation or not position:
            yield Words(section.explanation, "small")
        for view in views:
            if len(section.views) > 1 and not any(
                isinstance(block, Chart | Table) and block.title for block in view.blocks
            ):
                yield Words(view.label, "heading")
            for blocks in view.rows:
                yield from _row([block for block in blocks if block not in shown])
            shown += view.blocks
    for table in document.summary:
        if table not in shown and (everything or len(table.rows) <= MOST_SUMMARY_ROWS):
            yield from _row([table])
    warnings = [
        n
        for n in document.notices
        if n.code not in ("out-of-date", "simulated-data")
        and (everything or n.level == "warning" or n.code in chapter.role.kept_notes)
    ]
    if warnings:
        yield Words(msg("Warnings and notes"), "heading")
        texts = (notice.message for notice in warnings) if everything else map(summed_up, grouped(warnings))
        yield from (Words(text, "bullet") for text in first_few(texts, 500 if everything else MOST_NOTICES))


def _row(blocks: Sequence[Block]) -> Iterator[Part]:
    figures = [block for block in blocks if isinstance(block, Chart | LifeCycle)]
    across = 3 if len(figures) == 3 else 2
    for start in range(0, len(figures), across):
        yield Figures(figures[start : start + across])
    yield from (
        Words(note, "small")
        for note in {str(f.note): f.note for f in figures if isinstance(f, Chart) and f.note}.values()
    )
    for block in blocks:
        if isinstance(block, Paragraph):
            yield Words(block.text)
        elif isinstance(block, Table) and (block := block.printed()).rows:
            more = len(block.rows) - MOST_ROWS
            note = (
                msg("{n:,} more rows are in the workbook. {note}", n=more, note=block.note) if more > 0 else block.note
            )
            yield replace(block, rows=block.rows[:MOST_ROWS], note=note)
