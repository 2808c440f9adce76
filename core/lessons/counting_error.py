"""A hidden population, surveyed and fitted by the program's own estimators."""

from typing import Annotated

import numpy as np
from pydantic import Field

from core import runner
from core.assessment.history.charts import PER_HECTARE, YEARS, surveys_series
from core.assessment.population.settings import ViabilitySettings
from core.assessment.population.verdicts import ESTIMATORS, GROWTH_RATE, STEADY, verdict_words
from core.assessment.population.viability import run
from core.assessment.presenting import section
from core.assessment.settings import Seed
from core.base.document import Axis, Chart, Document, Guide, Series
from core.base.messages import msg
from core.base.progress import Progress
from core.base.settings import About, Settings
from core.lessons.models import LessonModel
from core.methods.matrix.eigen import dominant_eigenvalue
from core.project.contents import Contents
from core.surveys.simulate import Design, TruePopulation, simulate_survey, true_densities

SHAPE = np.array([[0.42, 1.35], [0.17, 0.6]])  # scaled to the hidden growth rate
HIDDEN_RATES = (0.95, 1.05)
FIRST_YEAR = 2001


class CountingSettings(Settings):
    years: Annotated[int, Field(ge=4, le=40), About(msg("Years of surveys"), msg("One survey a year."))] = 10
    transects: Annotated[
        int, Field(ge=2, le=200), About(msg("Transects a year"), msg("Each is 50 m long and 5 m wide."))
    ] = 4
    reveal: Annotated[bool, About(msg("Reveal the truth"), msg("Shows the population that was hidden."))] = False
    state_space: Annotated[bool, About(msg("Allow for counting error"), msg("Adds the state-space estimate."))] = False
    seed: Seed = 1


def show(settings: CountingSettings, progress: Progress) -> Document:
    truth = float(np.random.default_rng([settings.seed, 1]).uniform(*HIDDEN_RATES))
    hidden = TruePopulation("Reef", ["Reef"], {"any": SHAPE * truth / dominant_eigenvalue(SHAPE)}, (160, 68))
    effort = (settings.transects, settings.transects)
    design = Design(
        "Grouper",
        FIRST_YEAR,
        ["any"] * (settings.years - 1),
        depths_m=(("", 10),),
        transects=effort,
        yearly_sd=0.05,
        clumping=0.8,
    )
    setup = ViabilitySettings(
        adult_above_cm=35,
        estimator="state-space" if settings.state_space else "inverse",
        climate_model="naive",
        bootstraps=200,
        simulated_years=2000,
    )
    inputs = runner.inputs_of(Contents(simulate_survey([hidden], design, settings.seed)))
    (found,) = run(setup, inputs, progress).populations

    counts = [surveys_series(found.years)]
    guides = [Guide("level", 1, STEADY)]
    if settings.reveal:
        real = true_densities(hidden, design, np.random.default_rng(settings.seed)).sum(axis=1)
        counts.append(Series("line", msg("Truth"), counts[0].x, real.tolist(), style=2))
        guides.append(Guide("level", truth, msg("Truth")))
    named = [(ESTIMATORS[field], fit) for field in ("inverse", "state_space") if (fit := getattr(found, field))]
    edges = [fit.interval or (None, None) for _, fit in named]
    rates = [fit.lambda_s for _, fit in named]
    estimates = [Series("points", "", range(len(named)), rates, *zip(*edges, strict=True))] if named else []
    estimators = Axis("", [name for name, _ in named] or [""])
    charts = [
        Chart(msg("What the divers found"), YEARS, PER_HECTARE, counts),
        Chart(msg("Estimates, with 95% intervals"), estimators, GROWTH_RATE, estimates, guides),
    ]
    said = [
        msg("{estimator}: {verdict} ({rate:.2f})", estimator=name, verdict=verdict_words(fit), rate=fit.lambda_s)
        for name, fit in named
    ]
    if settings.reveal:
        said.append(msg("The truth: {rate:.2f}", rate=truth))
    headline = said[0] if said else msg("These counts are too few to fit.")
    for more in said[1:]:
        headline = msg("{first}. {second}", first=headline, second=more)
    return Document("", headline, sections=[section("fit", "", "", charts)])


MODEL = LessonModel(CountingSettings, show, "viability")
