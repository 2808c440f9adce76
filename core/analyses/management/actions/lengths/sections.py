"""The tabs of the comparison by age and length. Each has a view for the whole survey and for every population."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from core.analyses.management.actions.lengths.advice import is_needless
from core.analyses.management.actions.lengths_result import MEASURES, Comparison, LengthsResult, Outcome
from core.analyses.management.actions.settings import Action, ActionsSettings
from core.assessment.figures import chance_text, signed_change, with_interval
from core.assessment.history.charts import YEARS
from core.assessment.presenting import section
from core.assessment.stock.words import spr_text
from core.base.document import Axis, Block, Cell, Chart, Column, Guide, Section, Series, Table, View
from core.base.messages import Text, msg
from core.surveys.selection import population_label

_ADULTS, _CATCH = msg("Adults (no action: 100)"), msg("Catch in weight, % of today's")


@dataclass(frozen=True)
class Sections:
    result: LengthsResult
    settings: ActionsSettings

    @property
    def _places(self) -> list[Comparison]:
        return [each for each in self.result.places if each.outcomes]

    def tabs(self) -> list[Section]:
        if not self._places:
            return []
        ranking = msg("Each action is tried on the same possible stocks, so the differences are their own.")
        catches = msg("Most actions cost catch at first. A heavily fished stock repays it, as the fish grow larger.")
        trade_off = msg("Where each action leads in the long run. Higher is more fish; further right is more catch.")
        in_time = msg("Medians, with no good or bad years. The forecast says how widely real years may range.")
        least = msg("The least of each measure that reaches the target by itself. In brackets, its chance of success.")
        tabs = [
            self._tab("ranking", msg("Ranking"), ranking, lambda each: [self.ranking(each)]),
            self._tab("catch", msg("Catch"), catches, lambda each: [self.catches(each)]),
            self._tab("trade-off", msg("Fish or catch"), trade_off, lambda each: [self.trade_off(each)]),
        ]
        if self._places[0].outcomes[0].timetable:
            for key, title, axis in (
                ("adults", msg("Adults"), _ADULTS),
                ("catch_weight", msg("Catch by year"), _CATCH),
            ):
                tabs.append(self._tab(key, title, in_time, partial(self._courses, axis, key)))
        return [*tabs, section("least", msg("Least action"), least, [self.least()])]

    def ranking(self, place: Comparison) -> Table:
        columns = [Column(msg("Action"))] + [
            Column(title, figures=True) for title in (msg("Spawning"), msg("On target"), msg("Years"), msg("Adults"))
        ]
        rows: list[list[Cell]] = []
        for each in (*place.ranked, place.outcomes[0]):
            adults = each.timetable.adults_ratio if each.timetable else each.long_run_adults
            rows.append(
                [
                    each.action.label,
                    spr_text(each.spr),
                    chance_text(each.chance_of_target),
                    _years(each, "years_to_target", each.spr[1] >= self.settings.target_spr),
                    None
                    if each is place.outcomes[0]
                    else with_interval(*(signed_change(adults[at]) for at in (1, 0, 2))),
                ]
            )
        when = self.result.last_survey + self.settings.horizon
        note = msg(
            "Spawning in the long run, its chance of reaching {target:.0%}, and the years that would take. Adults "
            "{when}, against doing nothing. In brackets, 95% intervals.",
            target=self.settings.target_spr,
            when=msg("in {year}", year=when) if place.outcomes[0].timetable else msg("in the long run"),
        )
        return Table(population_label(place.status.name), columns, rows, note)

    def catches(self, place: Comparison) -> Table:
        titles = [msg("First year, fish"), msg("First year, kg"), msg("Three years, kg")]
        titles += [msg("Long run, fish"), msg("Long run, kg")]
        columns = [
            Column(msg("Action")),
            *(Column(each, "+,.0%") for each in titles),
            Column(msg("Years"), figures=True),
        ]
        rows: list[list[Cell]] = []
        for each in place.ranked:
            early = each.timetable.early_catch_weight if each.timetable else None
            ratios = (
                each.first_catch,
                each.first_catch_weight,
                early,
                each.long_run_catch[1],
                each.long_run_catch_weight[1],
            )
            years = _years(each, "years_to_catch", each.long_run_catch_weight[1] >= 1)
            rows.append([each.action.label, *(None if ratio is None else ratio - 1 for ratio in ratios), years])
        note = msg("The catch against doing nothing, and the years until its weight is back to today's.")
        return Table(population_label(place.status.name), columns, rows, note)

    def trade_off(self, place: Comparison) -> Chart:
        names = {"effort_cut": msg("Less and less effort"), "min_size_cm": msg("A larger and larger minimum size")}
        series = [
            Series("line", names[measure], _percents(curve.catch_weight), _percents(curve.spr), style=6 - 3 * at)
            for at, (measure, curve) in enumerate(place.trade_offs.items())
        ]
        series += [
            Series("points", each.action.label, [100 * each.long_run_catch_weight[1]], [100 * each.spr[1]], style=at)
            for at, each in enumerate((place.outcomes[0], *place.outcomes[2:]))  # closure is where the curve ends
        ]
        return Chart(
            population_label(place.status.name),
            Axis(_CATCH, from_zero=True),
            Axis(msg("Spawning, % of natural"), limits=(0, 105)),
            series,
            [Guide("level", 100 * self.settings.target_spr, msg("Target"))],
        )

    def _courses(self, axis: Text, name: str, place: Comparison) -> list[Block]:
        return [self._course(place.outcomes, axis, name)]

    def least_courses(self) -> Chart | None:
        """The adults under the actions that the conclusion names, and under none."""
        place = self.result.places[0]
        if "catch_cut" not in place.least or place.outcomes[0].timetable is None:
            return None
        cut = place.least["catch_cut"].outcome
        return self._course(
            [place.outcomes[0], *filter(None, [cut]), self.result.size_limit], msg("Adults (%)"), "adults"
        )

    def _course(self, outcomes: Sequence[Outcome], title: Text, name: str) -> Chart:
        years = range(self.result.last_survey, self.result.last_survey + self.settings.horizon + 1)
        lines = [
            Series("line", each.action.label, years, _percents(getattr(each.timetable, name)), style=at)
            for at, each in enumerate(outcomes)
        ]
        return Chart("", YEARS, Axis(title, from_zero=True), lines)

    def least(self) -> Table:
        def cell(place: Comparison, measure: str) -> Cell:
            if is_needless(place, self.settings):
                return msg("not needed")
            if not (least := place.least.get(measure)):
                return msg("not enough")
            amount = {
                "min_size_cm": msg("{length:g} cm", length=least.amount),
                "closed_months": msg("{value:,.0f}", value=least.amount),
            }.get(measure, msg("{chance:.0%}", chance=least.amount))
            return msg("{name} ({unit})", name=amount, unit=chance_text(least.chance_of_target))

        title = msg(
            "The least that gives a chance of {wanted:.0%} of {goal}",
            wanted=self.settings.target_chance,
            goal=msg("reaching {target:.0%} of natural spawning", target=self.settings.target_spr),
        )
        columns = [Column(msg("Population")), *(Column(Action.about(each).label, figures=True) for each in MEASURES)]
        rows = [[population_label(each.status.name), *(cell(each, name) for name in MEASURES)] for each in self._places]
        return Table(title, columns, rows)

    def _tab(self, key: str, title: Text, explanation: Text, blocks: Callable[[Comparison], list[Block]]) -> Section:
        views = [
            View(population_label(each.status.name), [blocks(each)], at > 0) for at, each in enumerate(self._places)
        ]
        return Section(key, title, explanation, views)


def _years(outcome: Outcome, until: str, in_the_end: bool) -> Cell:
    if outcome.timetable is None:
        return None
    if (years := getattr(outcome.timetable, until)) is not None:
        return years
    return msg("over {n}", n=outcome.timetable.longest_years) if in_the_end else msg("never")


def _percents(shares: list[float]) -> list[float]:
    return [100 * each for each in shares]
