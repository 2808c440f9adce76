"""A viability setup in prose, for a report's methods."""

from typing import Any

from core.analyses.viability.result import ViabilityResult
from core.analyses.viability.sections_surveys import describe_outlook
from core.analyses.viability.settings import ViabilitySettings
from core.messages import Message, first_few, msg, sentences

_ESTIMATORS = {
    "state-space": msg(
        "Verdicts are from the state-space model, or from the count-based trend where it had no stages to fit."
    ),
    "inverse": msg("Verdicts are from the published inverse fit."),
    "trend": msg("Verdicts are from the count-based trend with counting error."),
}


def method_used(settings: ViabilitySettings, result: Any) -> Message:
    """`result` is that of any analysis whose settings extend these."""
    stages, bounds = settings.stages, settings.bounds
    years = (
        msg("{first} to {last}", first=settings.years[0], last=settings.years[1])
        if settings.years
        else msg("all surveyed")
    )
    said = [
        msg(
            "Years used: {years}. Populations: {names}.",
            years=years,
            names=first_few(settings.populations) or msg("every one"),
        ),
        _ESTIMATORS[settings.estimator],
    ]
    if stages:
        named = zip(stages.names(), stages.ranges(), strict=True)
        said += [
            msg("Stages: {stages}.", stages=[msg("{name} ({lengths})", name=a, lengths=b) for a, b in named]),
            msg(
                "Bounds: juvenile survival {juvenile:.3g}, adult survival {adult:.3g}, fertility {fertility:,.3g}.",
                juvenile=bounds.juvenile_survival,
                adult=bounds.adult_survival,
                fertility=bounds.fertility,
            ),
            msg("All habitats are pooled.") if settings.habitats == 1 else msg("The inverse fit follows two habitats."),
            msg(
                "The inverse fit's interval is from {bootstraps:,} resamples, and its λs from {years:,} simulated "
                "years.",
                bootstraps=settings.bootstraps,
                years=settings.simulated_years,
            ),
        ]
    fitted = result if isinstance(result, ViabilityResult) else getattr(result, "viability", None)
    if settings.climate_model == "naive":
        said.append(msg("One matrix serves all years."))
    elif isinstance(fitted, ViabilityResult):
        said.append(msg("{source}. {future}", source=fitted.climate_source, future=describe_outlook(fitted.outlook)))
    elif settings.el_nino_probability is not None:
        said.append(msg("{share:.0%} of future years are El Niño.", share=settings.el_nino_probability))
    return sentences(*said)
