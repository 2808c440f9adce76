"""The settings and the result of spawning potential from lengths."""

from typing import Annotated

from pydantic import Field

from core.assessment.findings import LifeResult
from core.assessment.life_history import settings
from core.assessment.settings import Seed
from core.base.messages import msg
from core.base.model import Model
from core.base.settings import About
from core.methods.life_history.inference import Interval


class LbsprSettings(settings.FishSettings):
    lengths_of: settings.LengthsOf = None
    length_counts: settings.LengthCounts = ()
    class_width_cm: settings.ClassWidth = None
    years: settings.CensusYears = None
    by: settings.By = "none"
    growth_from: settings.GrowthFrom = None
    linf_cm: settings.Linf = None
    k: settings.K = None
    linf_sd: Annotated[
        float,
        Field(ge=0, le=0.15),
        About(msg("Uncertainty of a typed L∞"), msg("Its standard error, as a share of it.")),
    ] = 0.05
    maturity_from: settings.MaturityFrom = None
    maturity_cm: settings.Maturity = None
    maturity_95_cm: settings.Maturity95 = None
    rough_maturity: settings.RoughMaturity = False
    natural_mortality_from: settings.NaturalMortalityFrom = None
    natural_mortality: settings.NaturalMortality = None
    m_over_k: Annotated[
        float | None,
        Field(ge=0.1, le=10),
        About(msg("M ÷ K"), msg("Instead of M and K. Otherwise 1.5, which is too high for many long-lived reef fish.")),
    ] = None
    natural_mortality_sd: settings.MortalitySpread = 0.31
    linf_cv: Annotated[
        float,
        Field(ge=0.02, le=0.3),
        About(msg("Spread of L∞ between fish"), msg("Its coefficient of variation.")),
    ] = 0.1
    fecundity_power: Annotated[
        float, Field(ge=1, le=8), About(msg("Power of length in eggs"), msg("With 3, eggs follow body weight."))
    ] = 3
    missed_cm: settings.Missed = None
    missed_95_cm: settings.Missed95 = None
    target_spr: settings.TargetSpr = 0.4
    as_r_package: Annotated[
        bool,
        About(
            msg("Follow R's LBSPR package"),
            msg("It reads fishing one class lower, which raises SPR where classes are wide."),
        ),
    ] = False
    seed: Seed = 1


class SprEstimate(Model):
    value: float
    interval: Interval


class LengthFit(Model):
    name: str
    counts: tuple[float, ...]
    fitted: tuple[float, ...] = ()
    unfished: tuple[float, ...] = ()  # as many fish, caught by the same gear
    estimates: dict[str, SprEstimate] | None = None  # spr, f_over_m, sl50_cm and sl95_cm


class LbsprResult(LifeResult):
    settings: LbsprSettings
    contradicted: bool
    middles: tuple[float, ...]
    groups: tuple[LengthFit, ...]
