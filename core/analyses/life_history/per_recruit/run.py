"""Today's fishing, the plan, and everything between."""

from typing import Any

import numpy as np

from core.analyses.life_history.per_recruit.cohort import CohortWithLengths, cohorts, is_gradual, known_for
from core.analyses.life_history.per_recruit.result import (
    Maps,
    Outcome,
    PerRecruitResult,
    PerRecruitSettings,
    Rule,
    SexSpawning,
)
from core.assessment.findings import ALARMING, DRAWS, FLATTERING
from core.assessment.inputs import Inputs
from core.assessment.life_history import gear
from core.assessment.life_history.known import LifeHistoryValues, is_clearly_below, z_below_m
from core.assessment.life_history.lengths import counted_as, round_width
from core.base.messages import Notice, msg
from core.base.progress import Progress, unwatched
from core.methods.arrays import Floats
from core.methods.life_history.per_recruit import HIGHEST_F, reference_points
from core.surveys.samples import FEMALE, LABELS, MALE

SAFE = 0.9
TAIL = round(0.025 * DRAWS) - 1  # the draws beyond each end of a 95% interval
NEAR_LINF = 0.85
SCARCE_SEX = 0.75  # of the target
SOME_DIE = 0.2  # of released fish, to show how much that matters


def reads(settings: PerRecruitSettings, inputs: Inputs) -> str:
    known = known_for(settings, inputs)
    return known.digest() + (repr(known.values["capture_cm"]) if settings.rough_capture else "")


def run(settings: PerRecruitSettings, inputs: Inputs, progress: Progress = unwatched) -> PerRecruitResult:
    known = known_for(settings, inputs)
    values, contradictions = known.values, known.late_maturity()
    best, drawn = cohorts(settings, known)
    if not contradictions and (best.cohort.maturity * (best.lengths > 0)).max() < 0.5:
        message = msg("With these values hardly any fish live to mature. Check maturity, growth and mortality.")
        contradictions.append(Notice("never-mature", message))
    breeds = not contradictions
    if "total_mortality" in values:
        total, natural = values["total_mortality"], values["natural_mortality"]
        totals, naturals = known.draws("total_mortality"), known.draws("natural_mortality")
        if total < natural and is_clearly_below(totals, naturals):
            contradictions.append(z_below_m(total, natural))
        else:
            known.put("fishing_mortality", max(total - natural, 0), msg("Z − M"), (totals - naturals).clip(0))
    linked = bool(known.links)
    result = PerRecruitResult(
        settings=settings,
        species=known.species,
        length_kind=known.length_kind,
        counted=linked and counted_as(inputs, known.species) is not None,
        contradicted=bool(contradictions),
        origins=known.origins(),
        notices=(*(inputs.notices() if linked else ()), *known.notices, *contradictions),
    )
    if not breeds:
        return result

    # Under a gradual capture the limit adds to what the gear already spares; under a knife edge it moves the edge.
    today_size = 0 if is_gradual(settings, known) else values["capture_cm"]
    today_f = values.get("fishing_mortality")
    plan_f = today_f if settings.planned_fishing is None else settings.planned_fishing
    tried = [size for size in dict.fromkeys((settings.min_size_cm, *settings.compared_sizes_cm)) if size is not None]
    named = np.array([today_size, *tried])
    step = round_width(values["linf_cm"] / 70)
    sizes = (step * np.arange(np.ceil(values["linf_cm"] / step))).round(6)
    every_size = np.concatenate([named, sizes])
    reach = max(1.3 * (today_f or 0), 2.5 * values["natural_mortality"], plan_f or 0, 1)
    fishing = np.linspace(0, min(np.ceil(reach * 2) / 2, 2 * HIGHEST_F), 41)
    yields, shares = best.outcomes(fishing, every_size)
    rules = [
        Rule(
            size_cm=size,
            yields=yields[:, at].tolist(),
            spr=shares[:, at].tolist(),
            points=reference_points(best.cohort, int(entry), settings.target_spr),
        )
        for at, (size, entry) in enumerate(zip([None, *tried], best.entries(named)[0], strict=True))
    ]
    grids = [each[:, len(named) :].T.round(5).tolist() for each in (yields, shares)]
    found: dict[str, Any] = {
        "rules": rules,
        "maps": Maps(
            fishing=fishing.round(6).tolist(),
            sizes=sizes.tolist(),
            yields=grids[0],
            spr=grids[1],
            today_size=today_size,
        ),
    }
    if today_f is not None:
        now = _FishingLevel(best, drawn, today_f, known.draws("fishing_mortality"), every_size)
        found["today"] = now.outcome(0, None, settings.target_spr)
    if plan_f is not None:
        then = (
            now
            if settings.planned_fishing is None
            else _FishingLevel(best, drawn, plan_f, np.full(DRAWS, plan_f), every_size)
        )
        outcomes = {size: then.outcome(at, size, settings.target_spr) for at, size in enumerate([None, *tried])}
        if settings.min_size_cm is not None or settings.planned_fishing is not None:
            found["plan"] = outcomes[settings.min_size_cm]
        found["compared"] = [outcomes[size] for size in tried if size != settings.min_size_cm]
        share, caught, draws = then.shares[len(named) :], then.yields[len(named) :], then.drawn_shares[:, len(named) :]
        found["by_size"] = [share.tolist(), *then.share_limits[:, len(named) :].tolist(), caught.tolist()]
        found["sexes_by_size"] = [shares[len(named) :].tolist() for shares, _ in then.sexes]
        # A limit that spares every fish is a closure, not a size limit.
        for key, enough in (
            ("size_for_target", share >= settings.target_spr),
            ("safe_size", (draws >= settings.target_spr).mean(axis=0) >= SAFE),
        ):
            found[key] = next(iter(sizes[enough & (caught >= 0.02 * caught.max())].tolist()), None)
    notices = _cautions(known, max(settings.min_size_cm or 0, found.get("size_for_target") or 0), settings)
    if today_f and found["today"].spr < settings.target_spr:
        notices += _large_fish_unseen(known, notices)
    if plan_f and (size := found["size_for_target"] or 0) > today_size:
        notices += _limits_of_the_size(
            then.outcome(len(named) + int(sizes.searchsorted(size)), size, 0), known, settings
        )
    return result.changed(**found, notices=(*result.notices, *notices))


class _FishingLevel:
    """One level of fishing under each of several size limits."""

    def __init__(
        self, best: CohortWithLengths, drawn: CohortWithLengths, fishing: float, draws: Floats, sizes: Floats
    ) -> None:
        self._best, self._fishing, self._sizes = best, fishing, sizes
        self.yields, self.shares = (each[0] for each in best.outcomes([fishing], sizes))
        drawn_yields, self.drawn_shares = drawn.outcomes(draws, sizes)
        self.yield_limits, self.share_limits = np.sort([drawn_yields, self.drawn_shares], axis=1)[:, [TAIL, -TAIL - 1]]
        self.sexes = [
            (one.outcomes([fishing], sizes)[1][0], np.sort(many.outcomes(draws, sizes)[1], axis=0)[[TAIL, -TAIL - 1]])
            for one, many in zip(best.by_sex(), drawn.by_sex(), strict=True)
        ]

    def outcome(self, at: int, size: float | None, target: float) -> Outcome:
        entry = int(self._best.entries(self._sizes[at])[0])
        sexes = (SexSpawning(spr=shares[at], spr_interval=limits[:, at].tolist()) for shares, limits in self.sexes)
        return Outcome(
            **dict(zip(("females", "males"), sexes, strict=False)),
            fishing=self._fishing,
            size_cm=size,
            yield_g=self.yields[at],
            yield_interval=self.yield_limits[:, at].tolist(),
            spr=self.shares[at],
            spr_interval=self.share_limits[:, at].tolist(),
            chance_of_target=np.mean(self.drawn_shares[:, at] >= target),
            published_spr=self._best.cohort.share_as_published(self._fishing, entry, self._best.ages),
        )


def _large_fish_unseen(known: LifeHistoryValues, notices: list[Notice]) -> list[Notice]:
    """The caution that goes with too little spawning, where fishing was measured by a shortage of large fish."""
    link = known.links.get("total_mortality")
    if not link or link.result.settings.missed_cm or getattr(link.result, "basis", None) == "none":
        return []
    return [] if any(each.code == "gear-misses-large-fish" for each in notices) else [gear.UNSEEN_LARGE_FISH]


def _limits_of_the_size(advised: Outcome, known: LifeHistoryValues, settings: PerRecruitSettings) -> list[Notice]:
    """What the advised minimum size leaves undone: one sex may stay scarce, and released fish may die."""
    notices = []
    for name, sex in ((LABELS[FEMALE], advised.females), (LABELS[MALE], advised.males)):
        if sex and sex.spr < SCARCE_SEX * settings.target_spr:
            message = msg(
                "{sex}: a minimum size of {size:g} cm leaves only {share:.0%} of their natural spawning, since it "
                "turns fishing onto the large fish. Less fishing or a reserve would keep more.",
                sex=name,
                size=advised.size_cm,
                share=sex.spr,
            )
            notices.append(Notice("one-sex-scarce", message))
    if not settings.release_mortality:
        dying = cohorts(settings.changed(release_mortality=SOME_DIE), known)[0]
        message = msg(
            "All released fish are taken to survive. If {die:.0%} died, {size:g} cm would leave {share:.0%} of "
            "natural spawning instead of {usual:.0%}.",
            die=SOME_DIE,
            size=advised.size_cm,
            share=dying.outcomes([advised.fishing], [advised.size_cm])[1][0, 0],
            usual=advised.spr,
        )
        notices.append(Notice("released-fish-survive", message, "info"))
    return notices


def _cautions(known: LifeHistoryValues, size: float, settings: PerRecruitSettings) -> list[Notice]:
    notices = []
    if known.values["t0"] > 0:
        message = msg("The sums start at age {age:.2g}, where the growth curve has length 0.", age=known.values["t0"])
        notices.append(Notice("starts-at-t0", message, "info"))
    if size > NEAR_LINF * known.values["linf_cm"]:
        message = msg("So near L∞, a size limit protects less than shown: the fastest growers reach it early.")
        notices.append(Notice("limit-near-linf", message))
    if settings.linf_cm or settings.total_mortality or settings.fishing_mortality is not None:
        message = msg("Typed values other than M are taken as exact, so the intervals are too narrow.")
        notices.append(Notice("typed-values-exact", message, "info"))
    if "selectivity" in known.links:
        message = msg(
            "The size at capture is that of the measured fish. If fishers take smaller ones, type their size."
        )
        notices.append(Notice("capture-from-sample", message, "info"))
    # What an earlier analysis doubted is in doubt here too.
    inherited = (*FLATTERING, *ALARMING, "key-too-short", "linf-uncertain", "weak-catch-curve", "ages-end-abruptly")
    for link in known.links.values():
        notices += [each for each in link.result.notices if each.code in inherited and each not in notices]
    return [each for each in notices if each not in known.notices]
