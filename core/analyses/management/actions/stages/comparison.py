"""Tries the actions on one population's fit."""

import copy
import math
from collections.abc import Callable
from functools import partial

import numpy as np

from core.analyses.management.actions.fishing_share import FishingShare
from core.analyses.management.actions.result import ActionComparison, ActionOutcome, LeastAction
from core.analyses.management.actions.settings import MEASURES, Action, ActionsSettings
from core.analyses.management.actions.stages.sizes import Sizes
from core.assessment.history.bands import density_band
from core.assessment.population.result import GrowthEstimate
from core.base.cache import Cache
from core.methods.arrays import Floats, medians, spread_points, spreads
from core.methods.forecast.risk import risk_by_decline
from core.methods.management.actions import Fishery, Futures, Managed, Rules, least_enough, margin
from core.methods.matrix.environment import Environment
from core.methods.matrix.projection import draw_survival
from core.methods.state_space import Band, StateSpaceFit

NO_GAIN = 1e-6
MOST_KEPT = 32  # simulations, one for each population
_NOTHING, _CLOSURE = Action(), Action(effort_cut=1)
# These say which actions are tried, and change nothing about what any one of them does. Leakage is part of the key.
_WHICH_ACTIONS = {*MEASURES, "own_actions", "target_chance", "leakage"}


class ActionSimulation:
    def __init__(
        self,
        settings: ActionsSettings,
        share: FishingShare,
        fit: StateSpaceFit,
        environment: Environment,
        sizes: Sizes,
        cache: Cache,
    ) -> None:
        self._settings, self._sizes = settings, sizes
        self._tick: Callable[[], None] = lambda: None
        self._growths: dict[tuple[Action, float], Floats] = {}
        self._outcomes: dict[tuple[Action, float], ActionOutcome] = {}
        self._years = fit.years[-1] + np.arange(settings.horizon + 1)
        share_rng, climate_rng = np.random.default_rng(settings.seed).spawn(2)
        # A share near 0 or 1 cannot be in as much doubt as one in the middle.
        sd = min(share.sd, 0.7 * math.sqrt(share.value * (1 - share.value)))
        shares = draw_survival(share_rng, share.value, sd, len(fit.lambda_s))
        self._exposed = sizes.exposed(settings.caught_above_cm)
        self.fishery = Fishery.of(fit, settings.bounds, sizes.stages.juveniles, shares, self._exposed)
        self._futures, self._lambda_s = cache.get(
            "futures",
            (fit, settings.seed, environment.transition.tobytes()),
            lambda: (Futures.of(fit, environment, climate_rng), fit.lambda_s_in(environment)),
            MOST_KEPT,
        )
        self._today = self.fishery.under(Rules())
        self._log_growth = self._futures.log_growth(self._today)
        self._adults, self._catch = self._project(self._today, 0)
        self._growths[self._key(_NOTHING)] = self._lambda_s

    @classmethod
    def of(
        cls,
        settings: ActionsSettings,
        share: FishingShare,
        fit: StateSpaceFit,
        environment: Environment,
        sizes: Sizes,
        tick: Callable[[], None],
        cache: Cache,
    ) -> "ActionSimulation":
        """A simulation that goes on from the fit's last where it can, so that a slider tries only its action."""
        conditions = (
            fit,
            settings.model_dump_json(exclude=_WHICH_ACTIONS),
            share.model_dump_json(),
            environment.transition.tobytes(),
            sizes.digest,
        )
        make = partial(cls, settings, share, fit, environment, sizes, cache)
        simulation = copy.copy(cache.get("stage simulation", conditions, make, MOST_KEPT))
        simulation._settings, simulation._tick = settings, tick
        return simulation

    def compare(self, name: str) -> ActionComparison:
        nothing, closure, *others = map(self.outcome, self._settings.actions)
        low, median, high = nothing.lambda_s
        ranked = sorted([closure, *others], key=lambda each: (-round(each.lambda_s_gain[1], 6), -each.adults_ratio[1]))
        solvable = nothing.chance_of_target < self._settings.target_chance <= closure.chance_of_target
        return ActionComparison(
            name=name,
            verdict=GrowthEstimate(lambda_s=median, interval=(low, high)).verdict,
            fishing_share=self.fishery.adult_share,
            nothing=nothing,
            closure=closure,
            ranked=ranked,
            least=self.least() if solvable else LeastAction(),
        )

    def outcome(self, action: Action) -> ActionOutcome:
        if (key := self._key(action)) not in self._outcomes:
            self._outcomes[key] = self._tried(action)
        return self._outcomes[key]

    def _key(self, action: Action) -> tuple[Action, float]:
        return action, self._settings.leakage if action.reserve_share else 0

    def _tried(self, action: Action) -> ActionOutcome:
        settings, managed = self._settings, None if action == _NOTHING else self._managed(action)
        lambda_s = self._growth_under(action, managed)
        wait = max((action.start_year or settings.start_year or 0) - int(self._years[0]), 0)
        adults, catch = self._project(managed, wait) if managed else (self._adults, self._catch)
        spread = spreads(lambda_s, lambda_s - self._lambda_s, (adults[-1] + 1e-200) / (self._adults[-1] + 1e-200))
        return ActionOutcome(
            action=action,
            lambda_s=spread[0],
            lambda_s_gain=spread[1],
            chance_of_target=(lambda_s >= settings.target_lambda).mean(),
            chance_better=(lambda_s > self._lambda_s + NO_GAIN).mean(),
            decline_risk=float(risk_by_decline(adults.T, settings.decline_percent).any_time),
            adults=density_band(self._years, Band(*spread_points(adults))),
            adults_ratio=spread[2],
            catch=_median_ratios(catch, self._catch[0]),
            first_catch_ratio=_median_ratios(catch[None, wait], self._catch[wait])[0],
            total_catch_ratio=_median_ratios(catch[None, :-1].sum(axis=1), self._catch[:-1].sum(axis=0))[0],
        )

    def least(self) -> LeastAction:
        """The least of each measure that reaches the target, to the nearest percent or centimetre."""

        def search(measure: str, on_slider: float, unit: int, too_little: int, most: int) -> float | None:
            def margin_at(amount: int) -> float:
                action = Action(**{measure: amount / unit}) if amount > too_little else _NOTHING
                if amount == unit == 100:
                    action = _CLOSURE
                return margin(self._growth_under(action), self._settings.target_lambda, self._settings.target_chance)

            found = least_enough(margin_at, too_little, most, [round(on_slider * unit)])
            return None if found is None else found / unit

        settings, measures = self._settings, ("catch_cut", "effort_cut", "reserve_share")
        lengths = int(settings.smallest_caught_cm), min(int(self._sizes.longest_cm), 2000)
        shares = {measure: search(measure, getattr(settings, measure), 100, 0, 100) for measure in measures}
        size = search("min_size_cm", settings.min_size_cm or settings.usual_min_size_cm, 1, *lengths)
        return LeastAction(min_size_cm=size, **shares)

    def _managed(self, action: Action) -> Managed:
        settings, legal = self._settings, np.ones(len(self._exposed))
        if action.min_size_cm or action.max_size_cm:
            longer = np.minimum(self._sizes.longer_than(action.min_size_cm or 0), self._exposed)
            too_long = self._sizes.longer_than(action.max_size_cm) if action.max_size_cm else 0
            legal = np.maximum(longer - too_long, 0) / np.maximum(self._exposed, 1e-300)
        killed = legal + settings.release_mortality * (1 - legal)
        rules = Rules(
            1 - action.effort(settings.displaced_effort),
            action.catch_cut,
            killed,
            action.reserve_share,
            settings.leakage,
            settings.displaced_effort,
        )
        return self.fishery.under(rules, landed=legal / np.maximum(killed, 1e-300))

    def _growth_under(self, action: Action, managed: Managed | None = None) -> Floats:
        """The verdict's own draws of λs, each raised by what the action adds in that draw."""
        self._tick()
        if (key := self._key(action)) not in self._growths:
            gain = self._futures.log_growth(managed or self._managed(action)) - self._log_growth
            self._growths[key] = self._lambda_s * np.exp(gain)
        return self._growths[key]

    def _project(self, managed: Managed, wait: int) -> tuple[Floats, Floats]:
        """Adults and catch, as [year, draw]."""
        fish, catch = self._futures.course(self._today, managed, wait, len(self._years) - 1)
        return fish[:, self._sizes.stages.juveniles :].sum(axis=1), catch


def _median_ratios(rows: Floats, base: Floats) -> list[float | None]:
    if not (known := base > 1e-100).all():
        rows, base = rows[:, known], base[known]
    return medians(rows / base).tolist() if len(base) else [None] * len(rows)
