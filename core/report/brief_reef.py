"""The brief's account of the reef as a whole, and of the species that have changed most."""

from collections.abc import Collection, Iterator

from core.analyses.counts.screen.headline import chance_calls, most_changed, snapshot, tally
from core.analyses.counts.screen.result import ScreenResult, SpeciesState
from core.analyses.counts.screen.tables import importance
from core.assessment.figures import rounded
from core.assessment.history.charts import history_chart
from core.assessment.history.conclusion import change_words, class_mark, early_and_late_means
from core.assessment.history.measures import MEASURES
from core.assessment.history.trends import History
from core.base.document import Cell, Column, Sparkline, Table
from core.base.messages import Text, msg, msg_n, sentences
from core.report.outline import Figures, Part, Words

MOST_TARGETS, MOST_FALLS, MOST_RISES, MOST_SPECIES = 5, 6, 3, 10


def state(reef: ScreenResult) -> Iterator[Part]:
    yield Words(msg("State of the reef"), "chapter")
    if not reef.overall:
        yield Words(msg("No fish have been counted yet."), "lead")
        return
    yield Words(sentences(tally(reef), chance_calls(reef)) if reef.has_trends else snapshot(reef), "lead")
    measures = {m: each for m, each in reef.community.items() if each.years}
    if len(reef.overall) == 1:
        measures.pop("density", None)
    names = {
        "biomass": msg("Biomass, kg/ha"),
        "large_biomass": msg("Fish over {length:g} cm, kg/ha", length=reef.settings.large_above_cm),
        "mean_length": msg("Mean length, cm"),
    }
    rows = [[names.get(measure, MEASURES[measure].unit), *_cells(each)] for measure, each in measures.items()]
    if rows:
        yield _table(reef, msg("All species together") if len(reef.overall) > 1 else "", rows)


def changes(reef: ScreenResult, targets: Collection[str]) -> Iterator[Part]:
    if not (listed := chosen_species(reef, targets)):
        return
    has_changed = any(each.history.trend.direction for each in listed)
    yield Words(msg("The species that have changed most") if has_changed else msg("The main species"), "chapter")
    rows = [
        [f"★ {each.species}" if each.species in targets else each.species, *_cells(each.history)] for each in listed
    ]
    note = msg(
        "Then and now: the counts of the first and the last surveys, adjusted for which sites were swum. The change "
        "also allows for schools and counting error; in brackets is the range that the counts allow."
    )
    starred = msg("★ Target species.") if any(each.species in targets for each in listed) else ""
    yield _table(reef, msg("Fish per hectare"), rows, sentences(note, starred) if reef.has_trends else starred)
    pictured = sorted((each for each in listed if each.history.median), key=lambda each: -importance(each.history))
    if pictured:
        yield Figures([history_chart(each.history, each.species) for each in pictured[:2]], low=True)


def chosen_species(reef: ScreenResult, targets: Collection[str]) -> list[SpeciesState]:
    """The park's own targets, then the weightiest falls and rises, and in want of those the commonest."""
    commonest = sorted((each for each in reef.overall if each.history.years), key=lambda each: -each.history.sightings)
    starred = sorted((each for each in commonest if each.species in targets), key=lambda e: -importance(e.history))
    rises = most_changed(reef, 1)[:MOST_RISES]
    chosen = {each.species: each for each in (*starred[:MOST_TARGETS], *most_changed(reef, -1)[:MOST_FALLS])}
    listed = list(chosen.values())[: MOST_SPECIES - len(rises)]
    return list({each.species: each for each in (*listed, *rises)}.values()) or commonest[:MOST_FALLS]


def doubts(reef: ScreenResult) -> Iterator[Text]:
    if reef.has_trends:
        yield msg(
            "Counts show what has changed, not why: fishing, the sea's warmth and the reef itself all play a part."
        )
    untold = [each for each in reef.overall if each.history.trend.trend_class in ("uncertain", "not-estimable")]
    if untold and reef.has_trends:
        yield msg_n(
            "The counts cannot tell a change for {n:,} species, which does not show that it is safe.",
            "The counts cannot tell a change for {n:,} species, which does not show that they are safe.",
            len(untold),
        )
    for notice in reef.notices:
        if notice.code == "species-step-together":
            yield notice.message
        elif notice.code == "rough-biomass":
            yield msg(
                "Biomass is rough: {share:.0%} of it rests on a general rule for weight, not on each species' own.",
                share=notice.message.values["share"],
            )


def _table(reef: ScreenResult, first: Text, rows: list[list[Cell]], note: Text = "") -> Table:
    if not reef.has_trends:
        return Table("", [Column(first), Column(msg("Now"), figures=True)], [[row[0], row[3]] for row in rows], note)
    figures = [Column(msg("Then"), figures=True), Column(msg("Now"), figures=True)]
    columns = [Column(first), Column(""), *figures, Column(msg("What has happened")), Column(msg("Change"))]
    return Table("", columns, rows, note)


def _cells(history: History) -> list[Cell]:
    then, now = early_and_late_means(history)
    plot = Sparkline(history.years, history.observed, history.median)
    return [plot, rounded(then), rounded(now), class_mark(history, with_turn=True), change_words(history.level)]
