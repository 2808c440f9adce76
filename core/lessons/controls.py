"""A reserve whose true effect is known, judged without controls, without a "before", and with both."""

from typing import Annotated

import numpy as np
import pandas as pd
from pydantic import Field
from scipy import special

from core import runner
from core.analyses.counts.protection.charts import through_time
from core.analyses.counts.protection.result import ProtectionSettings
from core.analyses.counts.protection.run import run
from core.analyses.counts.protection.words import ratio_text, times
from core.assessment.history.trends import Ratio
from core.assessment.presenting import section
from core.assessment.settings import Seed
from core.base.document import Axis, Chart, Document, Guide, Series
from core.base.messages import Text, msg, sentences
from core.base.progress import Progress
from core.base.settings import About, Settings
from core.lessons.models import LessonModel
from core.project.contents import Contents
from core.surveys.samples import FISHED, PROTECTED
from core.surveys.survey import Survey

YEARS, CLOSED = np.arange(2010, 2022), 2015
FISH_ON_A_TRANSECT, CLUMPING = 6, 3
SITE_SD, SITE_CHANGE_SD, YEAR_SD = 0.2, 0.2, 0.1
Times = Annotated[float, Field(ge=0.1, le=10)]


class ControlsSettings(Settings):
    effect: Annotated[Times, About(msg("True effect"), msg("How many times protection multiplies the fish."))] = 1
    sea: Annotated[
        Times, About(msg("Change in the sea"), msg("Multiplies the fish at every site after the closure."))
    ] = 1
    head_start: Annotated[
        Times, About(msg("Better reef"), msg("How many times richer the reserve's sites always were."))
    ] = 1
    sites: Annotated[
        int, Field(ge=1, le=30), About(msg("Sites on each side"), msg("Protected, and as many fished."))
    ] = 8
    transects: Annotated[
        int, Field(ge=1, le=50), About(msg("Transects at a site"), msg("Each is 50 m long and 5 m wide."))
    ] = 4
    seed: Seed = 1


def show(settings: ControlsSettings, progress: Progress) -> Document:
    counts = _counts(settings)
    inputs = runner.inputs_of(Contents(_survey(counts)))
    both, after_only = (
        run(ProtectionSettings(species="Grouper", since=CLOSED, after_only=only), inputs, progress).whole
        for only in (False, True)
    )
    answers: list[tuple[Text, Ratio]] = [
        (msg("No controls"), _inside_alone(counts[:, : settings.sites])),
        (msg("No “before”"), after_only.species[0].ratio),
        (msg("Controls and a “before”"), both.species[0].ratio),
    ]
    low, high = zip(*(ratio.interval or (None, None) for _, ratio in answers), strict=True)
    points = Series("points", "", [ratio.value or 1 for _, ratio in answers], range(len(answers)), low, high)
    estimates = Chart(
        msg("Estimates, with 95% intervals"),
        Axis(msg("Times as many fish"), log=True),
        Axis("", [name for name, _ in answers]),
        [points],
        [Guide("upright", settings.effect, msg("Truth"))],
    )
    said = [
        msg(
            "{method}: {ratio}.", method=name, ratio=ratio_text(ratio) or msg("×{ratio}", ratio=times(ratio.value or 1))
        )
        for name, ratio in answers
    ]
    found = through_time(both.species[0], both, msg("What the divers found"))
    return Document("", sentences(*said), sections=[section("estimates", "", "", [found], [estimates])])


def _counts(settings: ControlsSettings) -> np.ndarray:
    """Fish as [year, site, transect]. The protected sites come first."""
    rng, after, sites = np.random.default_rng(settings.seed), (YEARS >= CLOSED)[:, None], 2 * settings.sites
    protected = np.arange(sites) < settings.sites
    level = rng.lognormal(0, SITE_SD, sites) * np.where(protected, settings.head_start, 1)
    change = rng.lognormal(0, SITE_CHANGE_SD, sites) * np.where(protected, settings.effect, 1) * settings.sea
    mean = FISH_ON_A_TRANSECT * rng.lognormal(0, YEAR_SD, after.shape) * level * np.where(after, change, 1)
    return rng.negative_binomial(CLUMPING, CLUMPING / (CLUMPING + mean[..., None]), (*mean.shape, settings.transects))


def _survey(counts: np.ndarray) -> Survey:
    year, site, transect = (each.ravel() for each in np.indices(counts.shape))
    status, ids = np.where(site < counts.shape[1] / 2, PROTECTED, FISHED), np.arange(1, counts.size + 1)
    transects = {"year": YEARS[year], "site": site.astype(str), "transect": transect.astype(str), "protection": status}
    fish = {"transect_id": ids, "species": "Grouper", "count": counts.ravel()}
    return Survey.of(pd.DataFrame(transects, ids).assign(area_m2=250), pd.DataFrame(fish, ids))


def _inside_alone(counts: np.ndarray) -> Ratio:
    """After over before at the protected sites, with a t interval on their log changes."""
    before, after = (counts[years].mean(axis=(0, 2)) + 0.01 for years in (YEARS < CLOSED, YEARS >= CLOSED))
    changes, sites = np.log(after / before), counts.shape[1]
    if sites < 2:
        return Ratio(value=np.exp(changes[0]))
    half_width = special.stdtrit(sites - 1, 0.975) * changes.std(ddof=1) / np.sqrt(sites)
    return Ratio(value=np.exp(changes.mean()), interval=tuple(np.exp(changes.mean() + np.array([-1, 1]) * half_width)))


MODEL = LessonModel(ControlsSettings, show, "protection")
