"""The tables of effects, of drift, of what could be found, and of the sites."""

from collections.abc import Sequence

from core.analyses.counts.protection.measures import OF_SPECIES
from core.analyses.counts.protection.result import Comparison, Effect, SiteUse
from core.analyses.counts.protection.words import CHANCE_SHARE, DESIGNS, STATUSES, ratio_text, times, verdict_words
from core.assessment.figures import signed_change, with_interval
from core.assessment.history.trends import Ratio
from core.base.document import Cell, Column, Mark, NextStep, RowFilter, Star, Table
from core.base.messages import Text, msg
from core.surveys.samples import LABELS
from core.surveys.selection import population_label

Named = Sequence[tuple[Text, Effect]]
_COULD_FIND = Column(msg("Could find"), figures=True)
_NEEDED = [Column(title, ",", figures=True) for title in (msg("More sites for a doubling"), msg("Or more years"))]


def measures_table(named: Named, comparison: Comparison) -> Table:
    columns = [
        Column(msg("Measure")),
        Column(msg("Verdict")),
        Column(msg("Ratio"), figures=True),
        *(Column(title, ",") for title in (msg("Protected sites"), msg("Fished sites"))),
        _COULD_FIND,
        *_NEEDED,
    ]
    rows = [
        [
            name,
            Mark(verdict_words(effect, comparison), STATUSES[effect.verdict], effect.ratio.value, effect.why_not or ""),
            Mark(ratio_text(effect.ratio), None, effect.ratio.value) if effect.ratio.interval else None,
            effect.inside.sites,
            effect.outside.sites,
            *_reach(effect),
        ]
        for name, effect in named
    ]
    note = msg("Could find: the ratio that these surveys would find four times in five.")
    return Table("", columns, rows, note, numbers=_numbers(named, comparison, columns[0]))


def species_table(comparison: Comparison) -> Table:
    """Clear differences first, and then the commonest species."""
    found = comparison.by_species()
    names = sorted(found, key=lambda name: min(map(_rank, found[name].values())))
    measures = [each for each in OF_SPECIES if any(each in own for own in found.values())]
    rows: list[list[Cell]] = [
        [
            Star(name),
            name,
            *(_marked(found[name].get(each), comparison) for each in measures),
            *_reach(found[name]["density"])[:2],
        ]
        for name in names
    ]
    ranks = [min(map(_rank, found[name].values())) for name in names]
    sets = [
        (msg("Species compared"), {at for at, rank in enumerate(ranks) if rank < 3} or set(range(len(names)))),
        (
            msg("Species that differ"),
            {at for at, name in enumerate(names) if any(e.ratio.direction for e in found[name].values())},
        ),
        (msg("All species"), set(range(len(names)))),
    ]
    tried = [each for each in comparison.species if each.ratio.interval]
    note = msg(
        "Comparisons that show a difference: {called:,} of {n:,}, where chance alone would give about {chance:,.0f}. "
        "Those marked “?” do not stand out among so many.",
        n=len(tried),
        called=sum(bool(each.ratio.direction) for each in tried),
        chance=CHANCE_SHARE * len(tried),
    )
    return Table(
        "",
        [
            Column("★"),
            Column(msg("Species")),
            *(Column(OF_SPECIES[each].title) for each in measures),
            _COULD_FIND,
            _NEEDED[0],
        ],
        rows,
        note if tried else "",
        [NextStep("", "species", {"species": name, "population": comparison.population}) for name in names],
        [RowFilter(msg("Listed"), [(msg("{name} ({n:,})", name=name, n=len(kept)), kept) for name, kept in sets])],
        _species_numbers(names, found, measures),
    )


def drift_table(named: Named, comparison: Comparison) -> Table:
    columns = [
        Column(msg("Measure")),
        Column(msg("Before protection, a year")),
        Column(msg("Since protection, a year")),
    ]
    rows = [[name, _yearly(effect.drift), _yearly(effect.widening)] for name, effect in named]
    if comparison.design == "after-only":
        return Table("", columns[::2], [row[::2] for row in rows], msg("How inside has changed against outside."))
    note = msg(
        "How the protected sites changed against the fished ones. Before protection they should have kept in step; "
        "telling takes three surveys from then."
    )
    return Table("", columns, rows, note)


def sites_table(uses: Sequence[SiteUse]) -> Table:
    titles = (
        msg("Site"),
        msg("Population"),
        msg("Protected or fished"),
        msg("Protected since"),
        msg("Pair"),
        msg("Used"),
    )
    rows: list[list[Cell]] = [
        [
            use.status.site,
            population_label(use.status.population),
            LABELS.get(use.status.status),
            use.status.since,
            use.status.pair or None,
            DESIGNS[use.design] if use.design else msg("No: {why}", why=use.why_not),
        ]
        for use in uses
    ]
    return Table("", [Column(title, ".0f") for title in titles], rows)


def _rank(effect: Effect) -> int:
    ratio = effect.ratio
    return 0 if effect.stands_out else 1 if ratio.interval else 2 if ratio.value else 3


def _marked(effect: Effect | None, comparison: Comparison) -> Mark | None:
    if effect is None:
        return None
    words, ratio = verdict_words(effect, comparison), effect.ratio
    if ratio.interval is None:
        if ratio.value is None:
            return Mark(effect.why_not or words, "not-estimable", None)
        return Mark(msg("×{ratio}, too few sites", ratio=times(ratio.value)), None, ratio.value, words)
    if ratio.direction and not effect.stands_out:
        detail = msg("{words}, but among so many species that could be chance.", words=words)
        return Mark(msg("{text} ?", text=ratio_text(ratio)), STATUSES[effect.verdict], ratio.value, detail)
    return Mark(ratio_text(ratio), STATUSES[effect.verdict], ratio.value, words)


def _reach(effect: Effect) -> list[Cell]:
    found = effect.detectable and Mark(msg("×{ratio}", ratio=times(effect.detectable)), None, effect.detectable)
    return [
        found,
        *(
            (effect.more_sites, effect.more_years)
            if effect.verdict == "uncertain" and effect.more_sites
            else (None, None)
        ),
    ]


def _yearly(rate: Ratio) -> Mark | None:
    if rate.value is None or rate.interval is None:
        return None
    text = with_interval(*map(signed_change, (rate.value, *rate.interval)))
    return Mark(text, "growing" if rate.direction > 0 else "declining" if rate.direction else "uncertain", rate.value)


def _figures(effect: Effect | None) -> list[Cell]:
    return [effect.ratio.value, *(effect.ratio.interval or (None, None))] if effect else [None] * 3


def _numbers(named: Named, comparison: Comparison, first: Column) -> Table:
    figures = [Column(title, ".3f") for title in (msg("Ratio"), msg("95% from"), msg("95% to"), _COULD_FIND.title)]
    rows = [
        [name, verdict_words(each, comparison), *_figures(each), each.detectable, each.more_sites, each.more_years]
        for name, each in named
    ]
    return Table("", [first, Column(msg("Verdict")), *figures, *_NEEDED], rows)


def _species_numbers(names: Sequence[str], found: dict[str, dict[str, Effect]], measures: Sequence[str]) -> Table:
    parts = (msg("Ratio"), msg("95% from"), msg("95% to"), msg("q-value"))
    titles = [
        msg("{analysis} · {subject}", analysis=OF_SPECIES[each].title, subject=part)
        for each in measures
        for part in parts
    ]
    rows: list[list[Cell]] = [[name] for name in names]
    for name, row in zip(names, rows, strict=True):
        for effect in map(found[name].get, measures):
            row += [*_figures(effect), effect.q_value if effect else None]
    return Table("", [Column(msg("Species")), *(Column(title, ".3f") for title in titles)], rows)
