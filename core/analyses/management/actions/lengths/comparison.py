"""Tries the actions on one fit of the lengths. What each set of rules does is kept, so a slider tries only its own."""

import math
from functools import cached_property, lru_cache

import numpy as np

from core.analyses.management.actions.lengths_result import Least, Outcome, Timetable, TradeOff
from core.analyses.management.actions.settings import Action, ActionsSettings
from core.assessment.stock.spawning import StockAssessment
from core.methods.arrays import Floats, medians, spreads
from core.methods.management.actions import least_enough, margin
from core.methods.stock.lengths import Posterior
from core.methods.stock.life_history import even_shares
from core.methods.stock.projection import Stock
from core.methods.stock.steady import Rules

DRAWS = 120
EARLY_YEARS, LONGEST_YEARS, LIFETIMES = 3, 30, 6  # a timetable runs for so many times 1/M, if that is fewer years
LARGEST_LIMIT = 0.8  # of L∞: a larger minimum size is a closure by another name
RECOVERED = 0.995
_TINY = 1e-20


class Simulation:
    def __init__(self, assessment: StockAssessment, posterior: Posterior) -> None:
        chosen, known = posterior.sample(DRAWS), assessment.life
        life = assessment.model.life.take(posterior.draws[chosen])
        steepness = even_shares(np.random.default_rng(assessment.seed), DRAWS)
        self.stock = Stock(life, posterior.f_over_m[chosen], steepness)
        self._today = self.stock.long_run(Rules())
        self._sizes = int(known.in_use["capture_cm"].value), round(LARGEST_LIMIT * float(np.median(life.linf_cm)))
        self._years = min(math.ceil(LIFETIMES / np.median(life.natural_mortality)), LONGEST_YEARS)
        self._is_timed = known.has_time_scale
        self._spr = lru_cache(1024)(self.stock.spr)
        self._course = lru_cache(16)(self.stock.project)
        self._outcome = lru_cache(64)(self._tried)
        self._size_trade_off = lru_cache(2)(self._sizes_tried)

    def outcome(self, action: Action, settings: ActionsSettings, last_survey: int) -> Outcome:
        wait = max((action.start_year or settings.start_year or 0) - last_survey, 0)
        return self._outcome(action, rules_of(action, settings), settings.target_spr, settings.horizon, wait)

    def least(self, measure: str, settings: ActionsSettings) -> Least | None:
        """To the nearest percent, centimetre or month."""
        unit, too_little, most = {"min_size_cm": (1, *self._sizes), "closed_months": (1, 0, 11)}.get(
            measure, (100, 0, 100)
        )

        def spr(amount: int) -> Floats:
            return self._spr(
                rules_of(Action(**{measure: amount / unit}) if amount > too_little else Action(), settings)
            )

        found = least_enough(lambda at: margin(spr(at), settings.target_spr, settings.target_chance), too_little, most)
        if found is None:
            return None
        return Least(amount=found / unit, chance_of_target=(spr(found) >= settings.target_spr).mean())

    def trade_offs(self, settings: ActionsSettings) -> dict[str, TradeOff]:
        return {"effort_cut": self._effort_trade_off, "min_size_cm": self._size_trade_off(settings.release_mortality)}

    @cached_property
    def _effort_trade_off(self) -> TradeOff:
        return self._curve([Rules(effort=each**2) for each in np.linspace(1, 0, 13).tolist()])

    def _sizes_tried(self, release_mortality: float) -> TradeOff:
        limits = np.linspace(self._sizes[0], max(self._sizes), 7).tolist()
        return self._curve([Rules(), *(Rules(min_size_cm=cm, release_mortality=release_mortality) for cm in limits)])

    def _curve(self, steps: list[Rules]) -> TradeOff:
        found = [(self._spr(rules), self.stock.long_run(rules)) for rules in steps]
        return TradeOff(
            spr=np.median([spr for spr, _ in found], axis=1).tolist(),
            catch_weight=np.median(
                [_ratio(each.catch_weight, self._today.catch_weight) for _, each in found], axis=1
            ).tolist(),
        )

    def _tried(self, action: Action, rules: Rules, target_spr: float, horizon: int, wait: int) -> Outcome:
        spr, steady = self._spr(rules), self.stock.long_run(rules)
        course = self._course(rules, max(self._years, horizon) if self._is_timed else 0)
        adults, fish, weight = (_ratio(now, then) for now, then in zip(course[1:], self._today[1:], strict=True))
        lasting = [_ratio(now, then) for now, then in zip(steady[1:], self._today[1:], strict=True)]
        timetable = None
        if self._is_timed:
            # The stock is steady until the action starts, so a later start only shifts its course.
            shifted = np.concatenate([np.ones((3, wait, DRAWS)), [adults, weight, fish]], axis=1)[:, : horizon + 1]
            by_year, weights = medians(shifted[:2]).round(4), medians(weight)
            reached = medians(course.spawning - self.stock.spawning_at(target_spr)) >= 0
            timetable = Timetable(
                adults=by_year[0].tolist(),
                catch_weight=by_year[1].tolist(),
                adults_ratio=spreads(shifted[0, -1])[0],
                early_catch_weight=float(medians(weight[:EARLY_YEARS].mean(axis=0))),
                total_catch=float(medians(shifted[2, :-1].mean(axis=0))),
                years_to_target=_first_for_good(reached) if medians(spr) >= target_spr else None,
                years_to_catch=_first_for_good(weights >= RECOVERED),
                longest_years=len(weights) - 1,
            )
        spread = spreads(spr, *lasting, fish[0], weight[0])
        return Outcome(
            action=action,
            spr=spread[0],
            chance_of_target=(spr >= target_spr).mean(),
            long_run_adults=spread[1],
            long_run_catch=spread[2],
            long_run_catch_weight=spread[3],
            first_catch=spread[4][1],
            first_catch_weight=spread[5][1],
            chance_more_catch=(lasting[2] > 1 / RECOVERED).mean(),
            timetable=timetable,
        )


def rules_of(action: Action, settings: ActionsSettings) -> Rules:
    """The action in the stock's terms. What does not bear on it is left out, so that equal actions are equal rules."""
    rules = Rules(action.effort(settings.displaced_effort), action.catch_cut)
    if action.min_size_cm or action.max_size_cm:
        rules = rules._replace(
            min_size_cm=action.min_size_cm or 0,
            max_size_cm=action.max_size_cm or math.inf,
            release_mortality=settings.release_mortality,
        )
    if action.reserve_share:
        rules = rules._replace(
            reserve_share=action.reserve_share, leakage=settings.leakage, displaced=settings.displaced_effort
        )
    return rules


def _ratio(values: Floats, today: Floats) -> Floats:
    return (values + _TINY * (values > 0)) / (today + _TINY)


def _first_for_good(holds: np.ndarray) -> int | None:
    """The first year from which something holds to the end."""
    return None if not holds[-1] else 0 if holds.all() else int(np.flatnonzero(~holds)[-1]) + 1
