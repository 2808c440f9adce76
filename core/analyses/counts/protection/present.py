"""The effect of protection as a document and as JSON."""

import math
from collections.abc import Iterator
from typing import Any

from core.analyses.counts.protection import tables
from core.analyses.counts.protection.charts import ratios_chart, through_time
from core.analyses.counts.protection.measures import OF_SPECIES
from core.analyses.counts.protection.result import SPECIES_MEASURES, Comparison, Effect, ProtectionResult
from core.analyses.counts.protection.words import (
    DESIGNS,
    STATUSES,
    compared,
    headline,
    lead_of,
    leading,
    qualification,
    ratio_text,
    statement,
    verdict_words,
)
from core.assessment.presenting import section, titled
from core.base.document import Block, Column, Document, Paragraph, ReportRole, Section, Table, Verdict, View
from core.base.messages import Text, msg, msg_n, sentences
from core.surveys.selection import population_label

MOST_NAMED = 20  # species in a plot whose names can all be read
MOST_VERDICTS = 5
_LESSER = ("density", "mean_length")  # the measures that give way where there are more
_ABSENT = {measure: Effect(measure=measure) for measure in SPECIES_MEASURES}


def as_json(result: ProtectionResult) -> dict[str, Any]:
    whole, only = _json_of(result.whole, result), result.sites[0].status.population
    return whole | {
        "populations": [{"name": each.population, **_json_of(each, result)} for each in result.populations]
        or [{"name": only, **whole}],
        "sites": [use.status.model_dump(exclude={"written"}) | {"design": use.design} for use in result.sites],
    }


def present(result: ProtectionResult) -> Document:
    first, lead = lead_of(result)
    # With one population compared, the whole survey would only repeat it.
    others = [each for each in (result.whole, *result.populations) if each is not first and _named(each)]
    shown = [first, *(each for each in others if each.places != first.places)] if lead else []
    sections = [
        _overview(shown, result),
        *_species_sections(shown, result),
        _through_time(first),
        _detail(shown, result),
        section("sites", msg("Sites"), _SITES, [tables.sites_table(result.sites)]),
    ]
    summary = [tables.measures_table(_named(first), first)] if lead else []
    if len(result.species) > 1 and first.species:
        summary.append(tables.species_table(first))
    if any(effect.drift.interval or effect.widening.interval for _, effect in _named(first)):
        summary.append(tables.drift_table(_named(first), first))
    if len(shown) > 1:
        summary.append(_populations_table(shown))
    return Document(
        title=titled(msg("Protection"), result.settings.species),
        headline=headline(result),
        verdicts=list(_verdicts(first, lead)),
        notices=result.notices,
        sections=[each for each in sections if each.views],
        summary=summary,
        report=ReportRole(
            gravest=("between-populations", "no-replication", "drift-before", "after-only"),
            kept_notes=("designs-not-pooled", "controls-assumed-unaffected", "sites-left-out", "managed-access"),
            verdict_key=_READING,
        ),
    )


def _json_of(comparison: Comparison, result: ProtectionResult) -> dict[str, Any]:
    found = comparison.by_species()
    absent = {measure: _row(effect, comparison) for measure, effect in _ABSENT.items()}
    rows = [
        {"species": name, **(_row(found[name][each], comparison) if each in found.get(name, ()) else absent[each])}
        for name in result.species
        for each in SPECIES_MEASURES
    ]
    return {"design": comparison.design, "rows": rows, "community": [_row(e, comparison) for e in comparison.community]}


def _row(effect: Effect, comparison: Comparison) -> dict[str, Any]:
    rates = {"widening": effect.widening, "drift": effect.drift}
    return {
        "measure": effect.measure,
        "ratio": effect.ratio.value,
        "interval": effect.ratio.interval,
        "verdict": effect.verdict,
        "design": comparison.design,
        "q_value": effect.q_value,
        **{name: rate.value for name, rate in rates.items()},
        **{f"{name}_interval": rate.interval for name, rate in rates.items()},
        "protected_sites": effect.inside.sites,
        "fished_sites": effect.outside.sites,
        "detectable": effect.detectable,
        "more_sites": effect.more_sites,
        "more_years": effect.more_years,
    }


def _named(comparison: Comparison) -> list[tuple[Text, Effect]]:
    """The measures that lead: the community's, or in the analysis of one species its own."""
    return [(compared(each).title, each) for each in comparison.community or comparison.species]


def _label(comparison: Comparison, result: ProtectionResult) -> Text:
    if not result.populations:
        return ""
    name = msg("Whole survey") if comparison.population is None else population_label(comparison.population)
    return titled(name, DESIGNS[comparison.design or "after-only"])


def _verdicts(comparison: Comparison, lead: Effect | None) -> Iterator[Verdict]:
    for name, effect in _named(comparison):
        if (
            effect.species
            or effect is lead
            or effect.measure not in _LESSER
            or len(comparison.community) <= MOST_VERDICTS
        ):
            figure = ratio_text(effect.ratio) or effect.why_not or ""
            yield Verdict(name, STATUSES[effect.verdict], verdict_words(effect, comparison), figure)


def _overview(shown: list[Comparison], result: ProtectionResult) -> Section:
    views = []
    for comparison in shown:
        named = _named(comparison)
        if (lead := leading(effect for _, effect in named)) is None or not lead.inside.sites:
            continue
        place = population_label(comparison.population) if comparison.population else ""
        rows: list[list[Block]] = [[through_time(lead, comparison, titled(compared(lead).title, place))]]
        if with_intervals := [(name, effect) for name, effect in named if effect.ratio.interval]:
            rows[0].append(ratios_chart(with_intervals, comparison))
        if comparison is not shown[0]:
            rows.append([Paragraph(sentences(statement(lead, comparison, place), qualification(lead, comparison)))])
        views.append(View(_label(comparison, result), rows))
    return Section("overview", msg("Inside and outside"), _READING, views)


def _through_time(comparison: Comparison) -> Section:
    views = []
    for effect in (*comparison.community, *comparison.species):
        if effect.inside.yearly and (effect.inside.after or effect.outside.after):
            name = effect.species if effect.species and comparison.community else compared(effect).title
            said = Paragraph(sentences(statement(effect, comparison), qualification(effect, comparison)))
            views.append(View(name, [[through_time(effect, comparison, name)], [said]], detail=True))
    explanation = msg(
        "Each point is the mean of that kind of site, as if all of them had been swum that year. Years in which only "
        "one kind was swum, or very few sites, are left out."
    )
    return Section("time", msg("Through time"), explanation, views)


def _species_sections(shown: list[Comparison], result: ProtectionResult) -> Iterator[Section]:
    if len(result.species) < 2 or not (shown := [each for each in shown if each.species]):
        return
    explanation = msg(
        "One species is counted too roughly for most effects to show, so “no clear difference” is not “no effect”. "
        "Adults are the fish over the length at maturity given on the Species screen."
    )
    views = [View(_label(each, result), [[tables.species_table(each)]], detail=each is not shown[0]) for each in shown]
    yield Section("species", msg_n("Species", "Species", 2), explanation, views)
    views = []
    for measure, about in OF_SPECIES.items():
        tried = [each for each in shown[0].species if each.measure == measure and each.ratio.interval]
        main = sorted(
            tried, key=lambda e: (e.species not in result.targets, not e.stands_out, e.detectable or math.inf)
        )
        sets = [(msg("main species"), main[:MOST_NAMED])] if len(tried) > MOST_NAMED else []
        for which, effects in [*sets, (msg("all species"), tried)] if tried else ():
            named = [(each.species or "", each) for each in sorted(effects, key=lambda each: -(each.ratio.value or 0))]
            chart = ratios_chart(named, shown[0], about.title)
            views.append(View(titled(about.title, which), [[chart]], detail=bool(views)))
    explanation = msg(
        "Each species' ratio with its interval. The main species are the targets, those that stand out, and the best "
        "measured. Point at one to see its name and figures."
    )
    yield Section("ratios", msg("All ratios"), explanation, views)


def _detail(shown: list[Comparison], result: ProtectionResult) -> Section:
    return Section(
        "measures",
        msg("Measures and drift"),
        _READING,
        [
            View(
                _label(each, result),
                [[tables.measures_table(_named(each), each)], [tables.drift_table(_named(each), each)]],
                detail=each is not shown[0],
            )
            for each in shown
        ],
    )


def _populations_table(shown: list[Comparison]) -> Table:
    rows = []
    for comparison in shown:
        if comparison.population is not None and (lead := leading(effect for _, effect in _named(comparison))):
            design = DESIGNS[comparison.design or "after-only"]
            words = verdict_words(lead, comparison)
            rows.append(
                [population_label(comparison.population), design, compared(lead).title, words, ratio_text(lead.ratio)]
            )
    titles = (msg("Population"), msg("Comparison"), msg("Measure"), msg("Verdict"), msg("Ratio"))
    return Table("", [Column(title) for title in titles], rows)


_READING = msg(
    "With surveys from before protection, a ratio is the change at protected sites over the change at fished ones. "
    "Without them it is inside over outside, which does not show that protection is the cause. In brackets, 95% "
    "intervals, which count sites and not transects."
)
_SITES = msg(
    "Sites are compared within their pair, or else within their population, in the years when both kinds were swum."
)
