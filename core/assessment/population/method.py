"""What a report says of the population models."""

from dataclasses import replace

from core.assessment.population.result import ViabilityResult
from core.assessment.population.settings import ViabilitySettings
from core.base.document import ReportRole
from core.base.messages import Message, first_few, msg, sentences
from core.climate.outlook import Outlook

_ESTIMATORS = {
    "state-space": msg(
        "Verdicts are from the state-space model, or from the count-based trend where it had no stages to fit."
    ),
    "inverse": msg("Verdicts are from the published inverse fit."),
    "trend": msg("Verdicts are from the count-based trend with counting error."),
}


_GRAVEST = (
    "not-converged",
    "has-fallen",
    "trend-disagrees",
    "rests-on-bounds",
    "beyond-bounds",
    "phase-unknown",
)


def report_role(settings: ViabilitySettings, fitted: ViabilityResult | None = None, lead: int = 0) -> ReportRole:
    """The role of any analysis whose settings extend viability's. One with a `lead` shows the verdicts."""
    role = ReportRole(
        gravest=("counts-taken-as-exact", *_GRAVEST) if settings.estimator == "inverse" else _GRAVEST,
        kept_notes=("default-bounds",),
        method=_in_prose(settings, fitted),
        in_method=ViabilitySettings.model_fields,
    )
    if not lead:
        return role
    key = msg(
        "λs is the yearly growth rate: below 1 the population shrinks. The range in brackets holds it with 95% "
        "certainty, and a verdict is given only where the whole range lies on one side of 1."
    )
    how = msg("No management action has been compared yet. “Compare actions”, under a viability result, does that.")
    return replace(role, lead=lead, shares_lead=True, verdict_key=key, without_advice=how)


def _in_prose(settings: ViabilitySettings, fitted: ViabilityResult | None) -> Message:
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
    if settings.stages:
        said += [
            *describe_stages(settings),
            msg("All habitats are pooled.") if settings.habitats == 1 else msg("The inverse fit follows two habitats."),
            msg(
                "The inverse fit's interval is from {bootstraps:,} resamples, and its λs from {years:,} simulated "
                "years.",
                bootstraps=settings.bootstraps,
                years=settings.simulated_years,
            ),
        ]
    if fitted and fitted.outlook.kind == "none":
        said.append(fitted.outlook.wording.rule)
    elif settings.climate_model == "naive":
        said.append(msg("One matrix serves all years."))
    elif fitted:
        said.append(msg("{source}. {future}", source=fitted.climate_source, future=describe_outlook(fitted.outlook)))
        said.append(fitted.outlook.wording.rule)
    elif settings.el_nino_probability is not None:
        said.append(
            msg("The chance of the warm climate phase was set to {share:.0%}.", share=settings.el_nino_probability)
        )
    return sentences(*said)


def describe_stages(settings: ViabilitySettings) -> list[Message]:
    """A sentence on the stages, and one on the bounds of their rates."""
    stages, bounds = settings.stages, settings.bounds
    named = zip(stages.names(), stages.ranges(), strict=True) if stages else ()
    listed = [msg("{name} ({lengths})", name=name, lengths=lengths) for name, lengths in named]
    return [
        msg("Stages: {stages}.", stages=listed or msg("none")),
        msg(
            "Bounds: juvenile survival {juvenile:.3g}, adult survival {adult:.3g}, fertility {fertility:,.3g}.",
            juvenile=bounds.juvenile_survival,
            adult=bounds.adult_survival,
            fertility=bounds.fertility,
        ),
    ]


def describe_outlook(outlook: Outlook) -> Message:
    order = msg("each depending on the last") if outlook.markov else msg("drawn independently")
    low, high = outlook.wording.in_sentence.values()
    future = msg(
        "{share:.0%} of future years are {phase}, {order}.", share=outlook.el_nino_probability, phase=high, order=order
    )
    if not (outlook.runs and outlook.record_years):
        return msg("{future} The record is too short for a runs test.", future=future)
    return msg(
        "{future} Runs test, {first} to {last}: {warm} {high} and {cool} {low} years in {runs} runs, where chance "
        "would give {expected:.1f} (p = {p:.3f}).",
        future=future,
        high=high,
        low=low,
        first=outlook.record_years[0],
        last=outlook.record_years[1],
        warm=outlook.runs.positive,
        cool=outlook.runs.negative,
        runs=outlook.runs.runs,
        expected=outlook.runs.expected_runs,
        p=outlook.runs.p_value,
    )
