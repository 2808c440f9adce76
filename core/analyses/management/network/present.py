"""The reef network's result as a document and as JSON."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from core.analyses.management.network.run import NetworkResult, SweepPoint
from core.analyses.management.shared import YEARS_AHEAD, Matrix
from core.assessment.presenting import NUMBER_OF_FISH, section, titled
from core.base.document import (
    Axis,
    Cell,
    Chart,
    Column,
    Document,
    Guide,
    LifeCycle,
    Paragraph,
    Section,
    Series,
    Table,
    View,
)
from core.base.messages import Text, first_few, msg, msg_n, sentences
from core.methods.management.network import STABLE_ABOVE, VULNERABLE_BELOW, Indices

ALIKE = 0.01
INDICES = {"vulnerability": msg("Vulnerability"), "stability": msg("Stability"), "mean_size": msg("Mean size")}
REFERENCE = msg("Reference size")
DIES_OUT = msg("The fish die out on these reefs: they leave too few recruits to replace themselves.")


def present(result: NetworkResult) -> Document:
    return Document(
        title=titled(msg("Reef network"), result.settings.species_name),
        headline=sentences(*_state(result), _priority(result)),
        notices=result.notices,
        sections=[_over_time(result), _reefs(result), _sweep(result)],
        summary=[_indices_table(result), _reef_table(result), _sweep_table(result)],
    )


def as_json(result: NetworkResult) -> dict[str, Any]:
    names = result.settings.reef_names
    return {
        "reference_abundance": result.reference_abundance,
        "unfished_abundance": result.unfished_abundance,
        **_indices_json(result.indices),
        "seed": result.settings.seed,
        "reefs": [{"name": str(name), **reef.model_dump()} for name, reef in zip(names, result.reefs, strict=True)],
        "sweep": [point.model_dump(exclude={"indices"}) | _indices_json(point.indices) for point in result.sweep],
    }


def _indices_json(indices: Indices | None) -> dict[str, Any]:
    return asdict(indices) if indices else dict.fromkeys(INDICES)


def diagram(names: Sequence[Text], dispersal: Matrix) -> LifeCycle:
    return LifeCycle(msg("Where the larvae go"), names, dispersal, [], ring=True)


def _state(result: NetworkResult) -> list[Text]:
    if not result.indices:
        return [DIES_OUT]
    share = result.indices.vulnerability
    state: list[Text] = [
        msg("The reefs hold {mean:,.0f} fish on average.", mean=result.indices.mean_size * result.reference_abundance),
        msg("They fall below a quarter of their reference size in {share:.0%} of years.", share=share)
        if share >= 0.005
        else msg("They almost never fall below a quarter of their reference size."),
    ]
    if result.reference_abundance < 0.995 * result.unfished_abundance:
        share = result.reference_abundance / result.unfished_abundance
        state.append(msg("Fishing has already cut that size to {share:.0%} of the unfished one.", share=share))
    return state


def _priority(result: NetworkResult) -> Text:
    fished = any(reef.fishing_mortality for reef in result.reefs)
    worth = [reef.closure_gain if fished else reef.loss for reef in result.reefs]
    most = max(worth)
    if not most:
        return msg("Closing any one reef is not enough.") if fished and not result.indices else ""
    leaders = [name for name, each in zip(result.settings.reef_names, worth, strict=True) if each >= (1 - ALIKE) * most]
    if len(leaders) == len(worth):
        return msg("All the reefs matter equally.") if len(worth) > 1 else ""
    if fished:
        return msg_n(
            "Closing {names} would add the most: {fish:,.0f} fish.",
            "Closing any one of {names} would add the most: {fish:,.0f} fish.",
            len(leaders),
            names=first_few(leaders, 3),
            fish=most,
        )
    return msg_n(
        "{names} matters most to protect.", "{names} matter most to protect.", len(leaders), names=first_few(leaders, 3)
    )


def _over_time(result: NetworkResult) -> Section:
    explanation = msg(
        "The reference size is what the reefs settle to without noise, with today's fishing. Stability is the share of "
        "years above 75% of it, and vulnerability the share below 25%. Mean size is a share of it."
    )
    if not (paths := result.paths):
        return section("abundance", msg("Over time"), explanation, [Paragraph(DIES_OUT)])
    years = list(range(1, len(paths.median) + 1))
    series = [
        Series("band", msg("95% of runs"), years, paths.median, paths.low, paths.high),
        Series("line", msg("One run"), years, paths.one_run),
    ]
    levels = {1: REFERENCE, STABLE_ABOVE: msg("Stable above"), VULNERABLE_BELOW: msg("Vulnerable below")}
    guides = [Guide("level", share * result.reference_abundance, label) for share, label in levels.items()]
    chart = Chart(msg("Fish on all reefs"), YEARS_AHEAD, NUMBER_OF_FISH, series, guides)
    return section("abundance", msg("Over time"), explanation, [chart], [_indices_table(result)])


def _indices_table(result: NetworkResult) -> Table:
    columns = [
        Column(REFERENCE, ",.0f"),
        Column(msg("Unfished"), ",.0f"),
        *(Column(title, ".1%") for title in INDICES.values()),
    ]
    indices = [getattr(result.indices, name, None) for name in INDICES]
    return Table("", columns, [[result.reference_abundance, result.unfished_abundance, *indices]])


def _reefs(result: NetworkResult) -> Section:
    explanation = msg(
        "Each reef in turn is closed to fishing, or lost with its fish, and the network is left to settle. The change "
        "counts the fish on all reefs, so it includes the larvae that a reef sends to the others."
    )
    drawn = diagram(result.settings.reef_names, result.dispersal)
    return section("reefs", msg("Reefs"), explanation, [drawn, _reef_table(result)])


def _reef_table(result: NetworkResult) -> Table:
    columns = [
        Column(msg("Reef")),
        Column(msg("Fish"), ",.0f"),
        Column(msg("If closed"), "+,.0f"),
        Column(msg("If lost"), "+,.0f"),
    ]
    ranked = sorted(
        zip(result.settings.reef_names, result.reefs, strict=True),
        key=lambda pair: (-round(pair[1].closure_gain, 3), -round(pair[1].loss, 3)),
    )
    rows: list[list[Cell]] = [
        [name, reef.abundance, reef.closure_gain if reef.fishing_mortality else None, -reef.loss or None]
        for name, reef in ranked
    ]
    return Table(msg("Change in the whole network's fish"), columns, rows)


def _sweep(result: NetworkResult) -> Section:
    settings = result.settings
    lines: dict[tuple[str, float | None], list[SweepPoint]] = {}
    for point in result.sweep:
        lines.setdefault((point.sharing, point.retention), []).append(point)
    noise = Axis(settings.about("noise").label, limits=(0, max(settings.sweep_noises, default=0) or 1))
    views = []
    for name, title in INDICES.items():
        series = [
            Series(
                "linked-points",
                _line_name(points[0]),
                [point.noise for point in points],
                [100 * getattr(point.indices, name) if point.indices else None for point in points],
                style=style,
            )
            for style, points in enumerate(lines.values())
        ]
        views.append(View(title, [[Chart(title, noise, Axis(msg("Percent"), limits=(0, 100)), series)]]))
    if not settings.sweep:
        hint = msg("Tick “{setting}” to fill in this plot.", setting=settings.about("sweep").label)
        views = [View("", [[Paragraph(hint)]])]
    explanation = msg("The same reefs under other levels of noise and retention. Shared bad years do the most harm.")
    return Section("sweep", msg("Noise and retention"), explanation, views)


def _sweep_table(result: NetworkResult) -> Table:
    columns = [
        Column(""),
        Column(result.settings.about("noise").label),
        *(Column(title, ".1%") for title in INDICES.values()),
    ]
    rows = [
        [_line_name(point), point.noise, *(getattr(point.indices, name, None) for name in INDICES)]
        for point in result.sweep
    ]
    return Table(msg("Noise and retention"), columns, rows)


def _line_name(point: SweepPoint) -> Text:
    name = msg("Local") if point.sharing == "local" else msg("Shared")
    return name if point.retention is None else msg("{noise}, {share:.0%} retained", noise=name, share=point.retention)
