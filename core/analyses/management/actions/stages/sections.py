"""The tabs of the comparison of actions. Each has a view for every population."""

from collections.abc import Callable, Sequence

from core.analyses.management.actions.result import ActionComparison, ActionOutcome, ActionsResult
from core.analyses.management.actions.settings import MEASURES, Action
from core.assessment.figures import chance_text
from core.assessment.history.charts import YEARS
from core.base.document import Axis, Block, Cell, Chart, Column, Guide, Section, Series, Table, View
from core.base.messages import Text, msg
from core.surveys.selection import population_label


def goal(result: ActionsResult) -> Text:
    target = result.settings.target_lambda
    return msg("no decline") if target == 1 else msg("λs {rate:g} or more", rate=target)


def ranking(result: ActionsResult) -> Section:
    explanation = msg(
        "The actions are ranked by how much they raise λs. Each is tried on the same possible rates and the same "
        "future years, so the differences are their own."
    )
    return _section(result, "ranking", msg("Ranking"), explanation, lambda each: [ranking_table(result, each)])


def ranking_table(result: ActionsResult, population: ActionComparison) -> Table:
    columns = [
        Column(msg("Action")),
        Column(msg("On target"), figures=True),
        Column(msg("Risk in this model"), figures=True),
        Column(msg("Adults"), "+,.0%"),
        Column(msg("First catch"), "+,.0%"),
    ]
    rows: list[list[Cell]] = [
        [
            each.action.label,
            chance_text(each.chance_of_target),
            chance_text(each.decline_risk),
            _change(each, each.adults_ratio[1]),
            _change(each, each.first_catch_ratio),
        ]
        for each in _all(population)
    ]
    note = msg(
        "On target is the chance of {goal}. Risk is the chance of losing {percent:g}% of the adults by {year} in the "
        "stage model alone, for comparing actions. The risk to quote is the forecast's, which weighs several models. "
        "The adults then, and the first year's catch in fish, are compared with doing nothing.",
        goal=goal(result),
        percent=result.settings.decline_percent,
        year=population.nothing.adults.years[-1],
    )
    return Table(population_label(population.name), columns, rows, note)


def details(result: ActionsResult) -> Section:
    explanation = msg(
        "Less fishing cannot lower λs in this model, so almost any action helps. What matters is by how much."
    )
    return _section(result, "details", msg("Details"), explanation, lambda each: [_details_table(each)])


def _details_table(population: ActionComparison) -> Table:
    columns = [
        Column(msg("Action")),
        Column("λs", ".3f"),
        Column(msg("Gain"), "+.3f"),
        Column(msg("Low"), "+.3f"),
        Column(msg("High"), "+.3f"),
        Column(msg("All catch"), "+,.0%"),
    ]
    rows: list[list[Cell]] = [
        [
            each.action.label,
            each.lambda_s[1],
            *(each.lambda_s_gain[at] for at in (1, 0, 2)),
            _change(each, each.total_catch_ratio),
        ]
        for each in population.ranked
    ]
    note = msg(
        "Against doing nothing: the gain in λs with its 95% interval, and the catch until {year}.",
        year=population.nothing.adults.years[-1],
    )
    return Table(population_label(population.name), columns, rows, note)


def _change(outcome: ActionOutcome, ratio: float | None) -> float | None:
    return None if ratio is None or outcome.action == Action() else ratio - 1


def growth(result: ActionsResult) -> Section:
    def chart(population: ActionComparison) -> list[Block]:
        outcomes = _all(population)
        spans = [Series("line", "", [each.lambda_s[0], each.lambda_s[2]], [at, at]) for at, each in enumerate(outcomes)]
        medians = Series(
            "points", msg("Median and 95% interval"), [each.lambda_s[1] for each in outcomes], range(len(outcomes))
        )
        names = Axis("", [each.action.label for each in outcomes])
        target = Guide("upright", result.settings.target_lambda, result.settings.about("target_lambda").label)
        return [Chart(population_label(population.name), Axis("λs"), names, [*spans, medians], [target])]

    explanation = msg("The intervals hold the doubt about the population's rates and about fishing's share of deaths.")
    return _section(result, "growth", msg("Growth rate"), explanation, chart)


def adults(result: ActionsResult) -> Section:
    return _over_time(result, "adults", msg("Adults"), msg("Adults per ha"), lambda each: each.adults.median)


def catch(result: ActionsResult) -> Section:
    def percents(outcome: ActionOutcome) -> list[float | None]:
        return [share and 100 * share for share in outcome.catch]

    return _over_time(result, "catch", msg("Catch"), msg("Fish landed, as a percent of today's"), percents)


def _over_time(
    result: ActionsResult, key: str, title: Text, unit: Text, values: Callable[[ActionOutcome], Sequence[float | None]]
) -> Section:
    order = result.settings.actions

    def chart(population: ActionComparison) -> list[Block]:
        # An action keeps its colour whatever its rank.
        outcomes = sorted(_all(population), key=lambda each: order.index(each.action))
        lines = [
            Series("line", each.action.label, each.adults.years, values(each), style=at)
            for at, each in enumerate(outcomes)
        ]
        return [Chart(population_label(population.name), YEARS, Axis(unit, from_zero=True), lines)]

    explanation = msg(
        "Medians of the fitted stage model, which sets no limit to growth. They compare the actions; the forecast says "
        "how widely the future may range."
    )
    return _section(result, key, title, explanation, chart)


def least(result: ActionsResult) -> Section:
    explanation = msg(
        "The least of each measure that reaches the target by itself. Where the counts are few, no action may be sure "
        "enough even if the population is doing well: more surveys would narrow the doubt."
    )
    return Section(
        "least", msg("Least action"), explanation, [View("", [[least_table(result)]])] if result.populations else []
    )


def least_table(result: ActionsResult) -> Table:
    def cell(population: ActionComparison, measure: str) -> Cell:
        amount = getattr(population.least, measure)
        if result.is_safe(population):
            return msg("not needed")
        if amount is None:
            return msg("not enough")
        return msg("{length:g} cm", length=amount) if measure == "min_size_cm" else msg("{chance:.0%}", chance=amount)

    title = msg(
        "The least that gives a chance of {wanted:.0%} of {goal}",
        wanted=result.settings.target_chance,
        goal=goal(result),
    )
    columns = [Column(msg("Population")), *(Column(Action.about(measure).label) for measure in MEASURES)]
    rows = [
        [population_label(each.name), *(cell(each, measure) for measure in MEASURES)] for each in result.populations
    ]
    return Table(title, columns, rows)


def _all(population: ActionComparison) -> list[ActionOutcome]:
    """The ranked outcomes with doing nothing. A reserve that pushes fishing onto the rest can rank below it."""
    return sorted([*population.ranked, population.nothing], key=lambda each: round(each.lambda_s_gain[1], 6) < 0)


def _section(
    result: ActionsResult, key: str, title: Text, explanation: Text, blocks: Callable[[ActionComparison], list[Block]]
) -> Section:
    return Section(
        key, title, explanation, [View(population_label(each.name), [blocks(each)]) for each in result.populations]
    )
