"""Which species should worry us? The trend with counting error for every species at every population."""

import contextlib
import hashlib
from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd
from pydantic import Field

from core import workers
from core.analyses.analysis import Analysis, Inputs, Result
from core.analyses.settings import Selection
from core.analyses.viability.estimates import BRIEF_REASONS
from core.analyses.viability.fitting import model_counts
from core.analyses.viability.present import chance_text
from core.analyses.viability.result import Estimate, Verdict
from core.document import Cell, Column, Document, Mark, NextStep, Section, Table, View
from core.messages import InputError, Message, Notice, Text, first_few, msg, msg_n
from core.methods import state_space
from core.methods.multiplicity import q_values
from core.methods.population_fit import trend_summaries
from core.methods.trend import Rate
from core.model import Model
from core.progress import Progress, Step, unwatched
from core.settings import About
from core.surveys.counts import count_fish
from core.surveys.selection import find_species, population_label, select_transects
from core.surveys.survey import Survey

WORTH_HELPERS = 30  # fits


class ScreenSettings(Selection):
    false_discovery_rate: Annotated[
        float,
        Field(gt=0, le=0.05),
        About(
            msg("False discovery rate"),
            msg("The share of the flagged trends that may be flagged by chance."),
            placeholder="P",
        ),
    ] = 0.05


class Row(Model):
    species: str
    population: str
    verdict: Verdict = "not-estimable"
    lambda_s: float | None = None
    interval: tuple[float, float] | None = None
    decline_probability: float | None = None
    q_value: float | None = None
    so_far: Estimate | None = None  # the rate that it has had, by luck or not
    change: Literal["fallen", "risen"] | None = None  # where that stands out
    why_not: Message | None = None


class ScreenResult(Result):
    settings: ScreenSettings
    populations: list[str]
    rows: list[Row]
    finished: bool = True


def run(settings: ScreenSettings, inputs: Inputs, progress: Progress = unwatched) -> ScreenResult:
    survey = _selected(settings, inputs)
    populations = sorted(survey.transects["population"].unique())
    by_species = survey.observations.groupby("species").indices
    names = [name for name in sorted(by_species, key=lambda name: -len(by_species[name])) if name]
    notices = {notice.code: notice for notice in inputs.notices()}
    rows: dict[tuple[str, str], Row] = {}

    def result(finished: bool = False) -> ScreenResult:
        judged = _judged([rows[key] for key in sorted(rows)], settings.false_discovery_rate)
        return ScreenResult(
            settings=settings, populations=populations, rows=judged, notices=tuple(notices.values()), finished=finished
        )

    places: list[dict[str, state_space.Counts]] = []
    for done, name in enumerate(names):
        progress(Step(msg("Counting"), done, len(names)))
        try:
            counts, said = count_fish(Survey(survey.transects, survey.observations.iloc[by_species[name]]), name)
        except InputError as error:
            if error.code != "no-transects":
                raise
            places.append({})
        else:
            notices |= {notice.code: notice for notice in said if notice.code != "not-counted"}
            places.append({place: model_counts(part, {}, staged=False) for place, part in counts.by_population()})
        rows |= {
            (name, place): Row(species=name, population=place, why_not=msg("not counted"))
            for place in populations
            if place not in places[-1]
        }

    done = 0

    def tick(share: float) -> None:
        progress(Step(msg("Fitting"), done, len(names), result))

    outcomes = workers.each_done(
        trend_summaries,
        [list(each.values()) for each in places],
        tick,
        None if len(names) * len(populations) > WORTH_HELPERS else 0,
    )
    with contextlib.closing(outcomes):
        for number, summaries in outcomes:
            done += 1
            for place, found in zip(places[number], summaries, strict=True):
                rows[names[number], place] = _row(names[number], place, found)
    return result(finished=True)


def _selected(settings: ScreenSettings, inputs: Inputs) -> Survey:
    transects, fish = select_transects(inputs.survey, settings.years, settings.populations), inputs.survey.observations
    fish = fish[fish["transect_id"].isin(transects.index)]
    if settings.species is not None:
        fish = fish[fish["species"] == find_species(inputs.survey, settings.species)]
    return Survey(transects, fish)


def _row(species: str, population: str, found: tuple[Rate, Rate] | state_space.NotEstimable) -> Row:
    if isinstance(found, state_space.NotEstimable):
        return Row(species=species, population=population, why_not=BRIEF_REASONS[found])
    long_run, past = (
        {"lambda_s": rate.estimate, "interval": rate.interval, "decline_probability": rate.decline_probability}
        for rate in found
    )
    return Row.model_validate({"species": species, "population": population, "so_far": past} | long_run)


def _judged(rows: list[Row], rate: float) -> list[Row]:
    """A flag needs both its own interval to exclude 1, and to stand out among so many."""
    chances = [(row.decline_probability, row.so_far and row.so_far.decline_probability) for row in rows]
    q, past_q = (q_values(each).tolist() for each in np.array(chances, float).reshape(-1, 2).T)
    judged = []
    for row, value, past in zip(rows, q, past_q, strict=True):
        if row.lambda_s and row.so_far:
            verdict = Estimate(lambda_s=row.lambda_s, interval=row.interval).verdict if value <= rate else "uncertain"
            change = {"declining": "fallen", "growing": "risen"}.get(row.so_far.verdict) if past <= rate else None
            row = row.model_copy(update={"q_value": value, "verdict": verdict, "change": change})
        judged.append(row)
    return judged


def reads(settings: ScreenSettings, inputs: Inputs) -> str:
    survey = _selected(settings, inputs)
    tables = (
        survey.transects[["year", "population", "site", "habitat", "depth_m", "area_m2", "only_species"]],
        survey.observations[["transect_id", "species", "count", "area_m2"]],
    )
    return hashlib.sha256(
        b"".join(pd.util.hash_pandas_object(table).to_numpy().tobytes() for table in tables)
    ).hexdigest()


def as_json(result: ScreenResult) -> dict[str, Any]:
    return {"rows": [row.model_dump(exclude={"why_not"}) for row in result.rows]}


def present(result: ScreenResult) -> Document:
    fitted = [row for row in result.rows if row.interval]
    worry: dict[str, tuple[int, float]] = {}
    for row in fitted:
        flagged, chance = worry.get(row.species, (0, 0))
        worry[row.species] = (
            flagged - 100 * (row.verdict == "declining") - (row.change == "fallen"),
            chance - (row.decline_probability or 0) + 0.5,
        )
    species = sorted(worry, key=worry.__getitem__)
    places = [
        name for name in result.populations if not result.finished or any(row.population == name for row in fitted)
    ]
    marks = {(row.species, row.population): _mark(result, row) for row in result.rows}
    grid = Table(
        msg("Yearly change in density so far"),
        [Column(msg("Species")), *(Column(population_label(name)) for name in places)],
        [[name, *(marks.get((name, place)) for place in places)] for name in species],
        msg("▼ declining   ▲ growing   ● cannot tell yet   ○ too little to go on"),
    )
    ranked = sorted(
        fitted,
        key=lambda row: (row.verdict != "declining", row.change != "fallen", row.verdict != "growing", row.q_value),
    )
    flagged_rows = _listed(
        msg("Flagged trends"), result, [row for row in ranked if row.verdict != "uncertain" or row.change]
    )
    explanation = msg(
        "Each cell is the count-based trend with counting error. “Has fallen” means that the fall is real but may be "
        "a run of bad years; “declining” that it is too steady for that. Among hundreds of trends some look real by "
        "chance, so a cell is flagged only if it stands out among them all (Benjamini and Hochberg's false discovery "
        "rate). Its full analysis, which stands alone and uses stages and climate, may be surer or less sure. A "
        "species that divers began or stopped recording looks like a trend too: mark such transects under “Only these "
        "species”."
    )
    left_out = len({row.species for row in result.rows}) - len(species)
    few = [
        Notice(
            "species-left-out",
            msg_n(
                "{n:,} species has too few fish or years anywhere.",
                "{n:,} species have too few fish or years anywhere.",
                left_out,
            ),
            "info",
        )
    ]
    return Document(
        title=msg("Screen of all species"),
        headline=_headline(result, species, len(fitted)),
        notices=[*result.notices, *few * bool(left_out and result.finished)],
        sections=[
            Section("grid", msg("Species by population"), explanation, [View("", [[grid]])]),
            Section(
                "list",
                msg("List"),
                explanation,
                [
                    View(msg("Flagged trends"), [[flagged_rows]]),
                    View(msg("All trends"), [[_listed(msg("All trends"), result, ranked)]]),
                ],
            ),
        ],
        summary=[flagged_rows],
    )


def _headline(result: ScreenResult, species: list[str], fitted: int) -> Text:
    if not result.finished:
        return msg("Working. The figures below will still move.")
    declining = {row.species for row in result.rows if row.verdict == "declining"}
    fallen = {row.species for row in result.rows if row.change == "fallen"} - declining
    first = msg("Among {fitted:,} trends, no lasting decline stands out from chance.", fitted=fitted)
    if declining:
        names = first_few([name for name in species if name in declining], 3)
        first = msg(
            "Among {fitted:,} trends, these are clearly declining somewhere: {names}.", fitted=fitted, names=names
        )
    if not fallen:
        return first if declining else msg("{first} That does not show that none is there.", first=first)
    names = first_few([name for name in species if name in fallen], 3)
    return msg("{first} These have fallen somewhere, though it may not go on: {names}.", first=first, names=names)


def _mark(result: ScreenResult, row: Row) -> Mark:
    if row.so_far is None or row.interval is None:
        return Mark("", "not-estimable", None, row.why_not or "")
    low, high = (edge - 1 for edge in row.interval)
    detail = msg(
        "In the long run, {low:+.0%} to {high:+.0%} a year. Chance of a lasting decline: {chance}.",
        low=low,
        high=high,
        chance=chance_text(row.decline_probability or 0),
    )
    text = msg("{change:+.0%}", change=round(row.so_far.lambda_s - 1, 2) + 0.0)
    if row.change and row.verdict == "uncertain":
        text = (
            msg("{change}, has fallen", change=text)
            if row.change == "fallen"
            else msg("{change}, has risen", change=text)
        )
    values = {"species": row.species, "populations": (row.population,), "years": result.settings.years}
    step = NextStep("", "viability", values, at_once=True)
    return Mark(text, row.verdict, row.so_far.lambda_s, detail, step, tinted=row.change == "fallen")


def _listed(title: Message, result: ScreenResult, rows: list[Row]) -> Table:
    figures = (Column(name, ".3f") for name in (msg("λs"), msg("95% from"), msg("95% to"), msg("q-value")))
    cells: list[list[Cell]] = [
        [
            row.species,
            population_label(row.population),
            _mark(result, row),
            row.lambda_s,
            *(row.interval or ()),
            row.q_value,
        ]
        for row in rows
    ]
    return Table(
        title, [Column(msg("Species")), Column(msg("Population")), Column(msg("Yearly change")), *figures], cells
    )


ANALYSIS = Analysis(ScreenSettings, ScreenResult, run, present, as_json, reads)
