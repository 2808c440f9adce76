"""The gain in λ from a reserve and from a catch cut."""

import numpy as np
from numpy.typing import ArrayLike

from core.analyses.management.reserve.settings import MOVERS, ReserveSettings
from core.assessment.inputs import Inputs
from core.assessment.result import Result
from core.base.messages import Notice, msg
from core.base.progress import Progress, unwatched
from core.methods.arrays import Floats
from core.methods.management.reserve import Movers, growth_rate_by_stage, growth_rates

# The paper's rates into and out of the reserve.
DESIGNS = {"none": (0.0, 0.0), "small": (0.1, 0.9), "large": (0.9, 0.1), "mixing": (0.5, 0.5)}
# Closer together near zero, where the gain changes fastest.
MAP_RATES = sorted({*(step / 20 for step in range(21)), 0.01, 0.025, 0.075, 0.125, 0.175})


class ReserveResult(Result):
    """The gains in λ from a reserve and from a catch cut."""

    settings: ReserveSettings
    fertility: float
    rate_today: float
    catch_cut_gain: float
    reserve_gain: float  # at the user's own rates of movement
    gains: dict[Movers, dict[str, float]]  # by design, with the user's own as "own"
    gain_map: list[list[float]]  # [out of the reserve, into it]


def run(settings: ReserveSettings, inputs: Inputs | None = None, progress: Progress = unwatched) -> ReserveResult:
    life, fertility = settings.life, settings.used_fertility
    cuts = [0, settings.catch_mortality_cut]
    today, after_cut = growth_rates(life, fertility, [settings.movers], 0, 0, cuts, cuts)

    inside = (settings.reserve_mortality_cut, settings.reserve_fertility_ratio)
    least = 0 if settings.reserve_fertility_ratio >= 1 else -np.inf  # rounding must not show as a loss

    def gains(movers: list[Movers], into: ArrayLike, out: ArrayLike) -> Floats:
        rates = growth_rates(life, fertility, movers, into, out, 0, *inside)
        return np.maximum(rates - today, least)

    designs = DESIGNS | {"own": (settings.into_reserve, settings.out_of_reserve)}
    into, out = np.tile(list(designs.values()), (len(MOVERS), 1)).T
    table = gains([movers for movers in MOVERS for _ in designs], into, out).reshape(len(MOVERS), -1)
    by_movers = {
        movers: dict(zip(designs, row, strict=True)) for movers, row in zip(MOVERS, table.tolist(), strict=True)
    }
    own = by_movers[settings.movers]["own"]
    if settings.by_stage:
        rate = growth_rate_by_stage(life, fertility, settings.into_by_stage, settings.out_by_stage, *inside)
        own = max(rate - today, least)
    into, out = np.meshgrid(MAP_RATES, MAP_RATES)
    return ReserveResult(
        settings=settings,
        fertility=fertility,
        rate_today=today,
        catch_cut_gain=after_cut - today,
        reserve_gain=own,
        gains=by_movers,
        gain_map=gains([settings.movers], into.ravel(), out.ravel()).reshape(into.shape).tolist(),
        notices=tuple(_cautions(settings, today)),
    )


def _cautions(settings: ReserveSettings, today: float) -> list[Notice]:
    notices = []
    if not any(settings.out_by_stage or [settings.out_of_reserve]):
        message = msg("No fish leave the reserve, so the gain is the reserve's alone. The fished area gains nothing.")
        notices.append(Notice("closed-reserve", message))
    if not 0.7 < today < 1.5:
        message = msg(
            "These rates give λ {rate:,.3f} today, which is far from steady. Check the fertility.", rate=today
        )
        notices.append(Notice("far-from-steady", message))
    message = msg(
        "The rates are taken as exact, and fishing does not shift out of the reserve. Use this to compare designs, "
        "not as a forecast."
    )
    return [*notices, Notice("rates-taken-as-exact", message, "info")]
