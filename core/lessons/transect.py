"""A reef whose true density is known, and the transects that a diver swims across it."""

from typing import Annotated

import numpy as np
from pydantic import Field

from core.assessment.presenting import section
from core.assessment.settings import Seed
from core.base.document import Axis, Chart, Document, Guide, Series, Shade
from core.base.messages import msg
from core.base.progress import Progress
from core.base.settings import About, Settings
from core.lessons.models import LessonModel

REEF_M, BELT_M = (400, 50), 5  # a belt runs across the whole reef
REEF_HA, BELTS = REEF_M[0] * REEF_M[1] / 10_000, REEF_M[0] // BELT_M
SCHOOL_SPREAD_M, REPEATS = 1.5, 2000


class TransectSettings(Settings):
    density: Annotated[
        int, Field(ge=5, le=1000), About(msg("True density"), msg("The fish that are really there."), msg("per ha"))
    ] = 120
    school: Annotated[int, Field(ge=1, le=100), About(msg("Fish in a school"), msg("At 1, each fish swims alone."))] = 1
    transects: Annotated[int, Field(ge=1, le=60), About(msg("Transects"), msg("Each is 50 m long and 5 m wide."))] = 1
    seen_share: Annotated[
        float, Field(gt=0, le=1), About(msg("Share of fish seen"), msg("The rest are hidden or swim off."))
    ] = 1
    seed: Seed = 1


def show(settings: TransectSettings, progress: Progress) -> Document:
    # The reef stays the same from swim to swim.
    reef, diver = np.random.default_rng(0), np.random.default_rng(settings.seed)
    fish = round(settings.density * REEF_HA)
    centres = reef.random((fish, 2))[np.arange(fish) // settings.school]
    x, y = ((centres * REEF_M + reef.normal(0, SCHOOL_SPREAD_M, (fish, 2))) % REEF_M).T
    belt = (x // BELT_M).astype(int) % BELTS
    swum = diver.random((REPEATS, BELTS)).argsort(axis=1)[:, : settings.transects]
    counted = np.isin(belt, swum[0]) & (diver.random(fish) < settings.seen_share)
    per_fish = BELTS / REEF_HA / settings.transects
    others = diver.binomial(np.bincount(belt, minlength=BELTS)[swum].sum(axis=1), settings.seen_share) * per_fish
    estimate = int(counted.sum()) * per_fish

    plan = Chart(
        msg("The reef from above"),
        Axis(msg("Metres along the shore"), limits=(0, REEF_M[0])),
        Axis(msg("Metres out"), limits=(0, REEF_M[1])),
        [
            Series("points", msg("Fish"), x[~counted].tolist(), y[~counted].tolist()),
            Series("points", msg("Fish counted"), x[counted].tolist(), y[counted].tolist(), style=1),
        ],
        shade=Shade(msg("Transects"), [(BELT_M * each, BELT_M * (each + 1)) for each in swum[0].tolist()]),
    )
    # Bars a whole number of fish wide, or some would hold more possible counts than their neighbours.
    step = per_fish * max(round(settings.density / 12 / per_fish), 1)
    heights = np.bincount(np.floor(others / step + 0.5 * per_fish / step).astype(int))
    middles = (np.arange(len(heights)) + 0.5) * step - per_fish / 2
    spread = Chart(
        msg("What {n:,} such surveys would find", n=REPEATS),
        Axis(
            msg("Fish per hectare"), limits=(0, max(3 * settings.density, float(np.quantile(others, 0.98)), estimate))
        ),
        Axis(msg("Share of the surveys (%)"), from_zero=True),
        [Series("bars", "", middles.tolist(), (100 * heights / REPEATS).tolist())],
        [Guide("upright", settings.density, msg("Truth")), Guide("upright", estimate, msg("This survey"))],
    )
    headline = msg(
        "Fish counted: {fish:,}, which gives {estimate:,.0f} per hectare. The truth is {truth:,}. Such surveys "
        "typically miss it by {miss:.0%}.",
        fish=counted.sum(),
        estimate=estimate,
        truth=settings.density,
        miss=np.sqrt(np.mean((others / settings.density - 1) ** 2)),
    )
    return Document("", headline, sections=[section("reef", "", "", [plan], [spread])])


MODEL = LessonModel(TransectSettings, show, "density")
