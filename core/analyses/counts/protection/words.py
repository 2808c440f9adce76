"""What protection has done, in a manager's words."""

from collections.abc import Iterable, Iterator

from core.analyses.counts.protection.layout import NO_BEFORE
from core.analyses.counts.protection.measures import OF_COMMUNITY, OF_SPECIES, Compared, is_check
from core.analyses.counts.protection.result import FALSE_DISCOVERY_RATE, Comparison, Effect, ProtectionResult
from core.assessment.figures import rounded, signed_change, with_interval
from core.assessment.history.trends import Ratio
from core.base.document import Status
from core.base.messages import Message, Notice, Text, first_few, msg, msg_n, sentences
from core.methods.trend.multiplicity import q_values
from core.surveys.selection import population_label

STATUSES: dict[str, Status] = {
    "higher": "growing",
    "lower": "declining",
    "uncertain": "uncertain",
    "not-estimable": "not-estimable",
}
DESIGNS = {"before-after": msg("Before and after"), "after-only": msg("Inside and outside only")}
UNITS = {
    "density": msg("fish per hectare"),
    "biomass": msg("kg per hectare"),
    "richness": msg("species on a transect"),
    "mean_length": msg("cm"),
}
ALWAYS_DIFFERED = msg("With nothing from before protection to compare, the places may always have differed.")
NEVER_SEEN = msg("not seen at the sites compared")
MOST_SITES = 100  # that are worth naming
CHANCE_SHARE = 0.05  # of the species with no real effect, those that a 95% interval calls


def compared(effect: Effect) -> Compared:
    return (OF_COMMUNITY if effect.species is None else OF_SPECIES)[effect.measure]


def times(ratio: float) -> Message:
    """A ratio, with the figures needed to see on which side of 1 it lies."""
    if 0.995 < ratio < 1.005:
        return msg("{value:.3f}", value=ratio)
    return msg("{value:.2f}", value=ratio) if 0.1 <= ratio < 1.15 else rounded(ratio)


def ratio_text(ratio: Ratio) -> Text:
    if ratio.value is None or ratio.interval is None:
        return ""
    return msg("×{ratio}", ratio=with_interval(*map(times, (ratio.value, *ratio.interval))))


def verdict_words(effect: Effect, comparison: Comparison) -> Message:
    if effect.ratio.interval is None:
        return msg("Too few sites to tell") if effect.ratio.value else msg("Too little to go on")
    if not effect.ratio.direction:
        return msg("No clear difference")
    if comparison.design == "after-only":
        return msg("Higher inside") if effect.ratio.direction > 0 else msg("Lower inside")
    return msg("Higher with protection") if effect.ratio.direction > 0 else msg("Lower with protection")


def clear_ones(effects: Iterable[Effect]) -> list[Effect]:
    """The measures that are clear: the first on its own, and the others only allowing for there being several."""
    tried = [each for each in effects if each.ratio.decline_probability is not None and not is_check(each.measure)]
    q = q_values([each.ratio.decline_probability or 0 for each in tried])
    return [each for at, each in enumerate(tried) if each.ratio.direction and (not at or q[at] <= FALSE_DISCOVERY_RATE)]


def leading(effects: Iterable[Effect]) -> Effect | None:
    """The measure to speak of: the first that is clear, or else the first that could be estimated."""
    effects = [each for each in effects if not is_check(each.measure)]
    return next(iter([*clear_ones(effects), *(each for each in effects if each.ratio.value), *effects]), None)


def lead_of(result: ProtectionResult, population: str | None = None) -> tuple[Comparison, Effect | None]:
    """The comparison and the measure that the conclusion is about.

    A species that the whole survey's design cannot judge is judged in a population whose design can.
    """
    own = [each for each in result.populations if each.population == population] or [result.whole, *result.populations]
    if result.settings.species is None:
        return own[0], leading(own[0].community)
    leads = [(each, leading(each.species)) for each in own]
    return next((each for each in leads if each[1] and each[1].ratio.value), leads[0])


def headline(result: ProtectionResult) -> Message:
    comparison, lead = lead_of(result)
    if lead is None:
        return nothing_to_compare(comparison)
    effects = comparison.species if lead.species else comparison.community
    others = [each for each in clear_ones(effects) if each is not lead]
    also = [
        msg("{name} (×{ratio})", name=compared(each).name, ratio=times(each.ratio.value or 1)) for each in others[:3]
    ]
    return sentences(
        statement(lead, comparison, place_of(result, comparison)),
        msg("Also clear: {measures}.", measures=also) if also else "",
        qualification(lead, comparison),
        _check(lead, comparison) if lead.ratio.direction else "",
        _exception(result, lead),
        _tally(comparison, lead) if len(result.species) > 1 else "",
    )


def nothing_to_compare(lacking: Comparison | Effect) -> Message:
    return msg("Protected and fished sites cannot be compared: {why}.", why=lacking.why_not or NEVER_SEEN)


def place_of(result: ProtectionResult, comparison: Comparison) -> Text:
    """Where the comparison was made, unless that is everywhere that has protected sites."""
    places = comparison.places
    if result.settings.species is not None and comparison.population is None:
        seen = {each.population for each in result.populations if any(e.inside.sites for e in each.species)}
        places = [name for name in places if name in seen] or places
    if set(places) == {use.status.population for use in result.sites if use.status.status == "protected"}:
        return ""
    return msg("{names}", names=first_few(map(population_label, places), 3))


def statement(effect: Effect, comparison: Comparison, place: Text = "") -> Message:
    """What was found, in one sentence."""
    ratio = effect.ratio
    if ratio.value is None:
        return nothing_to_compare(effect)
    if ratio.interval is None:
        return _description(effect, comparison)
    values = {
        "sites": msg("Protected sites at {place}", place=place) if place else msg("The protected sites"),
        "amount": compared(effect).amount,
        "against": msg("fished sites") if comparison.design == "after-only" else msg("they would without protection"),
        "low": times(ratio.interval[0]),
        "high": times(ratio.interval[1]),
    }
    if ratio.direction:
        return msg(
            "{sites} have about {ratio} times {amount} as {against} ({low} to {high}).",
            ratio=times(ratio.value),
            **values,
        )
    return msg("{sites} have from {low} to {high} times {amount} as {against}: no clear difference.", **values)


def qualification(effect: Effect, comparison: Comparison) -> Text:
    """What a clear finding does not show; or for an unclear one, what could have been found."""
    if effect.ratio.value is None:
        return ""
    if not effect.ratio.direction:
        return what_could_be_found(effect)
    if comparison.design == "after-only":
        return sentences(ALWAYS_DIFFERED, _widening(effect))
    if effect.was_drifting:
        return msg("But the sites were already drifting apart before they were closed, so protection may not be why.")
    if comparison.between_populations:
        return msg("But the fished sites lie in other populations, which may have changed for reasons of their own.")
    if comparison.strata == 1:
        return msg("If they are all one reserve, any other change at that place would look the same.")
    return ""


def what_could_be_found(effect: Effect) -> Message:
    sites, years = effect.more_sites, effect.more_years
    if effect.detectable is None:
        found = msg("With only one site on a side, that describes the places and cannot show an effect.")
    elif effect.detectable <= 2:
        return msg(
            "A difference of {ratio} times or more would probably have been found.", ratio=times(effect.detectable)
        )
    else:
        found = msg(
            "These surveys could be relied on to find only {ratio} times or more.", ratio=times(effect.detectable)
        )
    if not sites:
        return found
    if sites > MOST_SITES and not years:
        needed = msg("Finding a doubling would take over {sites:,} more sites.", sites=MOST_SITES)
    elif years:
        needed = msg_n(
            "Finding a doubling would take about {sites:,} more sites, or {n:,} more year.",
            "Finding a doubling would take about {sites:,} more sites, or {n:,} more years.",
            years,
            sites=sites,
        )
    else:
        needed = msg(
            "Finding a doubling would take about {sites:,} more sites; more years alone would not do.", sites=sites
        )
    return sentences(found, needed)


def cautions(result: ProtectionResult) -> Iterator[Notice]:
    comparison, lead = lead_of(result)
    if comparison.design == "after-only":
        dated = comparison.closures or result.settings.after_only
        ask = "" if dated else msg("If some surveys came before it, give the year in which protection began.")
        yield Notice("after-only", sentences(ALWAYS_DIFFERED, ask))
    elif apart := [each.population or "" for each in result.populations if each.design == "after-only"]:
        message = msg(
            "{names}: with no surveys from before protection, these are compared inside with outside, each on its own. "
            "They are no part of the whole survey's figures.",
            names=first_few(map(population_label, apart), 4),
        )
        yield Notice("designs-not-pooled", message, "info")
    if lead is None:
        return
    if lead.drift.direction:
        message = msg(
            "{measure}: before protection, the protected sites were already changing by {change} a year against the "
            "fished ones. The comparison assumes that they kept in step.",
            measure=compared(lead).title,
            change=signed_change(lead.drift.value or 1),
        )
        yield Notice("drift-before", message)
    if lead.ratio.value and not lead.ratio.interval:
        message = msg("One side has a single site. Its transects are no replicates: they share whatever happens there.")
        if comparison.design == "before-after" and any(use.why_not == NO_BEFORE for use in result.sites):
            setting = result.settings.about("after_only").label
            message = sentences(message, msg("With the setting “{name}”, more sites would count.", name=setting))
        yield Notice("no-replication", message)
    if lead.ratio.interval and comparison.design == "before-after":
        message = msg(
            "Fish that spill out, and poaching, make protection look weaker than it is. Fishing that moved to the "
            "fished sites makes it look stronger."
        )
        yield Notice("controls-assumed-unaffected", message, "info")
    if lead.species is None and not result.targets and len(result.species) > 1:
        message = msg("Mark the fished species as targets: they are then added up, with the others as a check.")
        yield Notice("no-targets", message, "info")


def _description(effect: Effect, comparison: Comparison) -> Message:
    inside, outside = effect.inside, effect.outside
    values = {
        "measure": compared(effect).title,
        "unit": UNITS[compared(effect).measure],
        "protected": msg_n("the protected site", "the {n:,} protected sites", inside.sites),
        "fished": msg_n("the fished site", "the {n:,} fished sites", outside.sites),
        "inside": rounded(inside.after or 0),
        "outside": rounded(outside.after or 0),
    }
    if comparison.design == "after-only":
        return msg("{measure} ({unit}) averaged {inside} at {protected} and {outside} at {fished}.", **values)
    return msg(
        "{measure} ({unit}) went from {inside_before} to {inside} at {protected}, and from {outside_before} to "
        "{outside} at {fished}.",
        inside_before=rounded(inside.before or 0),
        outside_before=rounded(outside.before or 0),
        **values,
    )


def _widening(effect: Effect) -> Text:
    if not effect.widening.direction:
        return ""
    change = signed_change(effect.widening.value or 1)
    return msg("Inside against outside has been changing by {change} a year.", change=change)


def _check(lead: Effect, comparison: Comparison) -> Text:
    check = next((each for each in comparison.community if is_check(each.measure) and each.ratio.interval), None)
    if check is None or not lead.measure.startswith("target_"):
        return ""
    if check.ratio.direction == lead.ratio.direction:
        return msg(
            "The other species differ that way too (×{ratio}), so fishing may not be the only cause.",
            ratio=times(check.ratio.value or 1),
        )
    return msg("The other species, as a check, show nothing like it.") if _is_apart(check, lead) else ""


def _is_apart(check: Effect, lead: Effect) -> bool:
    low, high = check.ratio.interval or (0, 0)
    return not low <= (lead.ratio.value or 1) <= high


def _exception(result: ProtectionResult, lead: Effect) -> Text:
    """The clearest population that went another way than the whole, allowing for there being several."""
    tried = [
        (each, effect)
        for each in result.populations
        for effect in each.community or each.species
        if effect.measure == lead.measure and effect.ratio.interval
    ]
    q = q_values([effect.ratio.decline_probability or 0 for _, effect in tried])
    for at in q.argsort():
        comparison, effect = tried[at]
        if q[at] <= FALSE_DISCOVERY_RATE and effect.ratio.direction not in (0, lead.ratio.direction):
            said = statement(effect, comparison, population_label(comparison.population or ""))
            return sentences(said, qualification(effect, comparison))
    return ""


def _tally(comparison: Comparison, lead: Effect) -> Text:
    """The species whose numbers stand out among so many."""
    tried = [each for each in comparison.species if each.measure == "density" and each.ratio.interval]
    said: list[Text] = []
    for direction in (1, -1):
        own = sorted(
            (e for e in tried if e.stands_out and e.ratio.direction == direction), key=lambda e: e.q_value or 0
        )
        if names := first_few((each.species for each in own), 2):
            said.append(
                msg("Clearly more numerous: {names}.", names=names)
                if direction > 0
                else msg("Clearly less numerous: {names}.", names=names)
            )
    if said and comparison.design == "after-only" and not lead.ratio.direction:
        said.append(ALWAYS_DIFFERED)
    if said or len(tried) < 2:
        return sentences("", *said)
    return msg("None of the {n:,} species compared stands out on its own.", n=len(tried))
