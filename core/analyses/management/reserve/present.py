"""The comparison of a reserve with a catch cut, as a document and as JSON."""

from typing import Any

import numpy as np

from core.analyses.management.reserve.run import DESIGNS, MAP_RATES, ReserveResult
from core.analyses.management.reserve.settings import MOVERS, STAGES, ReserveSettings
from core.analyses.management.shared import diagram
from core.assessment.presenting import section, titled, with_unit
from core.base.document import (
    Axis,
    Cell,
    Chart,
    Column,
    Document,
    Guide,
    LifeCycle,
    ReportRole,
    Section,
    Series,
    Surface,
    Table,
)
from core.base.messages import Text, msg, sentences
from core.base.settings import PERCENT

ALIKE = 0.05
GAIN, CATCH_CUT = msg("Gain in λ"), msg("Catch cut")
MOVING = [Column(title, ".0%") for title in (msg("Moving in"), msg("Moving out"))]
DESIGN_NAMES = {
    "own": msg("This reserve"),
    "none": msg("No movement"),
    "small": msg("Small reserve"),
    "large": msg("Large reserve"),
    "mixing": msg("Full mixing"),
}


def present(result: ReserveResult) -> Document:
    return Document(
        title=titled(msg("Reserve or catch limit"), result.settings.species_name),
        headline=_headline(result),
        notices=result.notices,
        sections=[_comparison(result), _map(result), _movers(result)],
        summary=[_table(result), *_stage_tables(result.settings)],
        report=ReportRole(advice=2),
    )


def as_json(result: ReserveResult) -> dict[str, Any]:
    own = result.gains[result.settings.movers]
    return {
        "delta_lambda": {"catch_cut": result.catch_cut_gain} | {design: own[design] for design in DESIGNS},
        "own_delta_lambda": result.reserve_gain,
        "lambda": result.rate_today,
        "fertility": result.fertility,
        "delta_lambda_by_movers": result.gains,
        "map": {"into_reserve": MAP_RATES, "out_of_reserve": MAP_RATES, "delta_lambda": result.gain_map},
    }


def life_cycle(settings: ReserveSettings) -> LifeCycle:
    age = settings.maturity_age
    stages = [*map(str, range(age)), f"{age}+"]
    matrix = settings.life.matrix(settings.used_fertility).tolist()
    return diagram(msg("Life cycle by age"), stages, matrix, [(0, age - 1), (0, age)])


def _headline(result: ReserveResult) -> Text:
    reserve, cut = result.reserve_gain, result.catch_cut_gain
    if max(abs(reserve), cut) < 5e-7:
        return msg("Neither the reserve nor the catch cut changes the population's growth.")
    if reserve < 0:
        return msg(
            "The reserve lowers λ by {reserve:.4f}, since fish breed less inside it. The catch cut adds {cut:.4f}.",
            reserve=-reserve,
            cut=cut,
        )
    if abs(reserve - cut) <= ALIKE * max(reserve, cut):
        verdict = msg("The reserve and the catch cut help about equally.")
    elif reserve > cut:
        verdict = msg("The reserve helps more than the catch cut.")
    else:
        verdict = msg("The catch cut helps more than the reserve.")
    figures = msg("The reserve adds {reserve:.4f} to λ, and the catch cut {cut:.4f}.", reserve=reserve, cut=cut)
    short = result.rate_today + max(reserve, cut) < 1 - 1e-6
    return sentences(verdict, figures, msg("Neither stops the decline.") if short else "")


def _gains(result: ReserveResult) -> dict[str, float]:
    return result.gains[result.settings.movers] | {"own": result.reserve_gain}


def _stage_tables(settings: ReserveSettings) -> list[Table]:
    rows: list[list[Cell]] = [
        [*row] for row in zip(STAGES, settings.into_by_stage, settings.out_by_stage, strict=False)
    ]
    note = msg("The other reserves move only: {movers}.", movers=MOVERS[settings.movers])
    return [Table(DESIGN_NAMES["own"], [Column(msg("Stage")), *MOVING], rows, note)] if rows else []


def _table(result: ReserveResult) -> Table:
    settings, gains = result.settings, _gains(result)
    own = (None, None) if settings.by_stage else (settings.into_reserve, settings.out_of_reserve)
    rates: dict[str, tuple[Cell, Cell]] = {"own": own, **DESIGNS}
    rows: list[list[Cell]] = [[CATCH_CUT, None, None, result.catch_cut_gain, result.rate_today + result.catch_cut_gain]]
    rows += [[name, *rates[key], gains[key], result.rate_today + gains[key]] for key, name in DESIGN_NAMES.items()]
    note = msg(
        "Today λ is {rate:.4f}, with a fertility of {fertility:,.6g}.",
        rate=result.rate_today,
        fertility=result.fertility,
    )
    return Table("", [Column(msg("Action")), *MOVING, Column(GAIN, ".5f"), Column("λ", ",.4f")], rows, note)


def _gain_axis(result: ReserveResult) -> Axis:
    return Axis(GAIN, from_zero=result.settings.reserve_fertility_ratio >= 1)


def _comparison(result: ReserveResult) -> Section:
    gains = [_gains(result)[key] for key in DESIGN_NAMES]
    chart = Chart(
        msg("Reserves against the catch cut"),
        Axis("", list(DESIGN_NAMES.values())),
        _gain_axis(result),
        [Series("bars", "", [0], gains[:1], style=1, width=0.6), Series("bars", "", range(1, len(gains)), gains[1:])],
        [Guide("level", result.catch_cut_gain, CATCH_CUT)],
    )
    explanation = msg(
        "A reserve prevents some adult deaths in one patch. A catch cut prevents some in both. Fish mostly leave a "
        "small reserve and mostly enter a large one."
    )
    return section(
        "comparison", msg("Comparison"), explanation, [chart], [_table(result), *_stage_tables(result.settings)]
    )


def _map(result: ReserveResult) -> Section:
    settings = result.settings
    lead = np.array(result.gain_map) - result.catch_cut_gain
    step = float(f"{max(np.abs(lead).max(), 1e-5) / 4:.1g}")
    levels = [step * at for at in range(-3, 4)]
    own = Series("points", DESIGN_NAMES["own"], [100 * settings.into_reserve], [100 * settings.out_of_reserve], style=2)
    percents = [100 * rate for rate in MAP_RATES]
    chart = Chart(
        msg("Where a reserve beats the catch cut"),
        Axis(with_unit(settings.about("into_reserve").label, PERCENT)),
        Axis(with_unit(settings.about("out_of_reserve").label, PERCENT)),
        [] if settings.by_stage else [own],
        note=msg("Above zero (blue), the reserve adds more to λ than the catch cut does."),
        surface=Surface(msg("The reserve's lead in λ"), percents, percents, lead.tolist(), levels, ".2g", 0),
    )
    explanation = msg("The reserve's gain in λ less the catch cut's, for every pair of yearly movement rates.")
    return section("map", msg("Map"), explanation, [chart])


def _movers(result: ReserveResult) -> Section:
    series = [
        Series(
            "bars",
            DESIGN_NAMES[key],
            range(len(MOVERS)),
            [result.gains[movers][key] for movers in MOVERS],
            style=style,
            shift=shift,
            width=0.24,
        )
        for key, style, shift in (("own", 1, -0.26), ("small", 0, 0.0), ("large", 2, 0.26))
        if key != "own" or not result.settings.by_stage
    ]
    title = result.settings.about("movers").label
    guide = Guide("level", result.catch_cut_gain, CATCH_CUT)
    chart = Chart(title, Axis("", list(MOVERS.values())), _gain_axis(result), series, [guide])
    explanation = msg("The same rates of movement, applied to different ages.")
    return section("movers", title, explanation, [chart])
