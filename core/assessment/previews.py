"""What a choice of species, transects or stages would take in."""

from dataclasses import replace
from typing import Any

import numpy as np

from core.assessment.counting import species_census
from core.assessment.inputs import Inputs
from core.assessment.presenting import NUMBER_OF_FISH
from core.assessment.settings import Selection
from core.assessment.species import species_values
from core.base.document import Axis, Chart, Column, Series, Table
from core.base.messages import InputError, Notice, msg
from core.surveys.selection import population_label
from core.surveys.stages import Stages
from core.surveys.survey import Survey

LENGTH = Axis(msg("Total length (cm)"), from_zero=True)
MOST_BARS = 60


def median_length(survey: Survey, species: str) -> float | None:
    """The median length in cm, moved up to the end of its length class so that as a boundary it cuts none."""
    fish = survey.observations
    fish = fish[(fish["species"].to_numpy() == species) & (fish["count"] > 0) & (fish["length_cm"] > 0)]
    if fish["length_cm"].nunique() < 2:
        return None
    below_top = fish[fish["length_cm"] < fish["length_cm"].max()].sort_values("length_cm")
    at = min(np.searchsorted(below_top["count"].cumsum(), fish["count"].sum() / 2), len(below_top) - 1)
    return float(below_top[["length_cm", "length_max_cm"]].iloc[at].max())


def is_guessed_boundary(inputs: Inputs, species: str, length_cm: float | None) -> bool:
    """Whether a stage boundary is the median length, standing in for an unknown length at maturity."""
    maturity_cm = species_values(inputs, species).stated("maturity_cm")
    return length_cm not in (None, maturity_cm) and length_cm == median_length(inputs.survey, species)


def effort_table(transects: Any, by: str = "population") -> Table:
    counts = transects.groupby([by, "year"]).size().unstack()
    return Table(
        msg("Transects surveyed"),
        [
            Column(msg("Population") if by == "population" else msg("Site")),
            *(Column(str(year), ",") for year in counts),
        ],
        [[population_label(name), *(int(n) if n > 0 else None for n in row)] for name, *row in counts.itertuples()],
    )


def length_series(fish: Any) -> Series:
    """A bar for each length written down, or where there are many, for each of a round number of centimetres."""
    fish = fish[(fish["count"] > 0) & fish["length_cm"].between(0, 2000)]
    lengths = fish["length_cm"].to_numpy()
    steps = np.diff(np.unique(lengths))
    width = float(steps.min()) if len(steps) else 2.0
    if len(steps) and np.ptp(lengths) / width > MOST_BARS:
        width = next(step for step in (1, 2, 5, 10, 20, 50) if np.ptp(lengths) / step <= MOST_BARS)
        lengths = (np.ceil(lengths / width) - 0.5) * width
    sums = fish["count"].groupby(lengths).sum()
    return Series("bars", "", sums.index.tolist(), sums.tolist(), width=0.85 * min(width, 10))


def stage_preview(inputs: Inputs, scope: Selection, stages: Stages | None) -> tuple[Chart, Table, list[Notice]]:
    fish = species_census(inputs, scope.species, scope.years, scope.populations).fish
    if not (fish["length_cm"].notna() & (fish["count"] > 0)).any():
        raise InputError("no-lengths", msg("These fish have no lengths, so they cannot be put into stages."))
    bars = length_series(fish)
    series = [bars]
    if stages:
        stage_of = np.searchsorted(stages.boundaries, bars.x)
        series = [
            replace(
                bars,
                label=name,
                style=2 * i,
                y=[n if at == i else None for n, at in zip(bars.y, stage_of, strict=True)],
            )
            for i, name in enumerate(stages.names())
        ]
    chart = Chart(msg("Fish counted, by length"), LENGTH, NUMBER_OF_FISH, series)
    columns = [Column(msg("Stage")), Column(msg("Lengths")), Column(msg("Fish"), ",.0f"), Column(msg("Share"), ".0%")]
    if stages is None:
        return chart, Table("", columns, []), []
    totals = (fish["count"].to_numpy() @ stages.shares(fish)).tolist()
    rows = [[*named, n, n / sum(totals)] for *named, n in zip(stages.names(), stages.ranges(), totals, strict=True)]
    notices = stages.cut_classes(fish)
    if empty := [name for name, n in zip(stages.names(), totals, strict=True) if not n]:
        notices.append(Notice("empty-stage", msg("No fish fall in {stages}. Move the boundary.", stages=empty)))
    return chart, Table("", columns, rows), notices
