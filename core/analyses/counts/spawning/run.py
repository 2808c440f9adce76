"""Fits the lengths of the whole survey and of each population: today, by period and by protection."""

from collections.abc import Iterator

from core.assessment.findings import Origin
from core.assessment.history.trends import well_surveyed
from core.assessment.inputs import Inputs
from core.assessment.result import Result
from core.assessment.species import origins_of
from core.assessment.stock.settings import SpawningSettings
from core.assessment.stock.spawning import Part, SpawningStatus, assess
from core.assessment.stock.words import cautions, spr_text
from core.base.messages import Notice, msg
from core.base.model import Model
from core.base.progress import Progress, Step, unwatched

PERIOD_YEARS = 5


class Place(Model):
    """A population, or the whole survey."""

    now: SpawningStatus  # at its fished sites, unless all are protected
    periods: list[SpawningStatus]
    protected: SpawningStatus | None  # where it has both kinds of site


class SpawningResult(Result):
    settings: SpawningSettings
    species: str
    rough: bool
    origins: tuple[Origin, ...]
    overall: Place
    populations: list[Place]  # the well surveyed first
    leading: list[str]  # their names


def run(settings: SpawningSettings, inputs: Inputs, progress: Progress = unwatched) -> SpawningResult:
    species, assessment = assess(settings, inputs)
    surveys = assessment.surveys
    leading = well_surveyed(surveys)
    names = sorted(surveys, key=lambda name: name not in leading)
    every_year = sorted({year for years in surveys.values() for year in years})
    periods = [(last - PERIOD_YEARS + 1, last) for last in range(every_year[-1], every_year[0] - 1, -PERIOD_YEARS)]

    def place(name: str | None) -> Place:
        progress(Step(msg("Fitting"), names.index(name) if name else 0, len(names)))
        years = surveys[name] if name else every_year
        own = [(first, last) for first, last in reversed(periods) if any(first <= year <= last for year in years)]
        both = assessment.has_both_kinds_of_site(name)
        return Place(
            now=assessment.status(Part(name), settings.target_spr),
            periods=[assessment.status(Part(name, years=each), settings.target_spr) for each in own],
            protected=assessment.status(Part(name, protected=True), settings.target_spr) if both else None,
        )

    populations = [place(name) for name in names]
    overall = place(None) if len(names) > 1 else populations[0]
    return SpawningResult(
        settings=settings,
        species=species,
        rough=assessment.life.is_rough,
        origins=origins_of(assessment.life),
        overall=overall,
        populations=populations,
        leading=leading,
        notices=(
            *inputs.notices(),
            *cautions(assessment.life, overall.now, [each.now for each in populations]),
            *_reserve_check(overall.protected),
            *assessment.lengths.notices,
        ),
    )


def _reserve_check(protected: SpawningStatus | None) -> Iterator[Notice]:
    if protected and protected.spr and protected.verdict == "too-little":
        message = msg(
            "The protected sites look heavily fished too, at {share}. If they have long been closed, and are "
            "respected, suspect the life history or unseen large fish.",
            share=spr_text(protected.spr),
        )
        yield Notice("reserve-looks-fished", message)
