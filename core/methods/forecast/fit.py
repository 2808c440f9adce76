"""Fits the forecast's members and weighs them by how well they predicted each survey from the earlier ones."""

import math
from collections.abc import Callable, Mapping

import numpy as np

from core.methods.forecast.forecast import Ensemble, Forecast
from core.methods.forecast.members import SINGLE_DENSITY, Member
from core.methods.forecast.series import SeriesFit, fit_series
from core.methods.matrix.bounds import Bounds
from core.methods.state_space import UNKNOWN_PHASE, NotEstimable, StateSpaceFit, TransectCounts
from core.methods.state_space.index import yearly_index

# A few years can favour a member by luck, so evidence is discounted: to a half with this many surveys, less with more.
HALF_TRUST_SURVEYS = 10
PRIOR_ODDS = {Member.NO_CHANGE: 2, Member.REGULATED: 4, Member.RANDOM_WALK: 4, Member.TREND: 2, Member.STAGES: 1}


def fit_forecast(
    counts: TransectCounts,
    stage_fit: StateSpaceFit | None = None,
    *,
    bounds: Bounds | None = None,
    juvenile_stages: int = 1,
    by_phase: bool = True,
    seed: int = 0,
    tick: Callable[[int, int], None] | None = None,
) -> Forecast | NotEstimable:
    """Fits and weighs the members. A `stage_fit` to the same counts is one more; one stage alone gives no adults.

    A member's weight is its prior odds × evidence^(n / (n + 10)), for n surveys. Its evidence is the probability that
    it gave each count from those before. See docs/methods/forecast.md. `tick(done, total)` may raise to cancel.
    """
    if counts.stages > 1 and not 0 < juvenile_stages < counts.stages:
        raise ValueError("counts with stages need a juvenile stage and an adult one")
    if stage_fit and stage_fit.density.median.shape != (len(counts.years), counts.stages):
        raise ValueError("the stage model was fitted to other counts")
    if shortfall := counts.shortfall():
        return shortfall
    known = counts.phases != UNKNOWN_PHASE
    el_nino_share = float(counts.phases[known].mean()) if known.any() else 0.5
    centred_phase = np.where(known, counts.phases - el_nino_share, 0)
    series = [slice(None), slice(juvenile_stages, None)] if counts.stages > 1 else [slice(None)]
    indices = [yearly_index(counts, stages) for stages in series]
    ensembles: list[Ensemble] = []
    for index in indices:
        fits: dict[Member, SeriesFit] = {}
        for member in SINGLE_DENSITY:
            if tick:
                tick(len(ensembles) * len(SINGLE_DENSITY) + len(fits), len(indices) * len(SINGLE_DENSITY))
            # The same prior draws for all, so that luck does not favour a member.
            fits[member] = fit_series(np.random.default_rng([seed, 3]), member, index, centred_phase, by_phase)
        weights = _weights(fits, None if ensembles else stage_fit, len(index.surveyed))
        ensembles.append(Ensemble({member: fit.draws for member, fit in fits.items()}, weights))
    return Forecast(
        last_year=int(counts.years[-1]),
        total=ensembles[0],
        adults=ensembles[1] if counts.stages > 1 else None,
        stage_fit=stage_fit,
        juvenile_stages=juvenile_stages,
        adult_survival=(bounds or Bounds()).adult_survival,
        index=indices[0],
        past_el_nino_share=el_nino_share,
        seed=seed,
    )


def _weights(fits: Mapping[Member, SeriesFit], stage_fit: StateSpaceFit | None, surveys: int) -> dict[Member, float]:
    evidence = {member: fit.log_evidence for member, fit in fits.items()}
    if stage_fit:
        # Its own evidence is about every stage, so it is placed by how it predicts totals against the trend member.
        lead = float((stage_fit.total_log_scores - fits[Member.TREND].log_scores).sum())
        evidence[Member.STAGES] = evidence[Member.TREND] + lead
    best, trust = max(evidence.values()), surveys / (surveys + HALF_TRUST_SURVEYS)
    odds = {each: PRIOR_ODDS[each] * math.exp(trust * (evidence[each] - best)) for each in evidence}
    return {member: value / sum(odds.values()) for member, value in odds.items()}
