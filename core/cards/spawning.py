"""The card for “how hard is it fished?”: the lengths seen, over those of an unfished stock."""

from core.analyses.counts.spawning.present import headline
from core.analyses.counts.spawning.run import SpawningResult
from core.assessment.life_history.card import longest_seen
from core.assessment.stock import words
from core.assessment.stock.settings import SpawningSettings
from core.assessment.stock.spawning import card_for, standing_settings
from core.base.document import NextStep, View
from core.base.messages import msg
from core.base.progress import Progress
from core.cards.card import Card, Subject


def card(subject: Subject, progress: Progress) -> Card:
    settings = settings_for(subject)
    if (longest := longest_seen(subject.inputs.survey, subject.species)) is None:
        return Card(msg("That takes the fish's lengths, and none were recorded."), "not-estimable")
    life = card_for(settings, subject.inputs)[1]
    edit = NextStep(msg("Life history…"), "life-history", {"species": subject.species})
    if not life.is_usable:
        asking = msg(
            "Its lengths can tell, if you say how long the species grows. A field guide gives that. The longest "
            "counted here was {length:g} cm.",
            length=longest,
        )
        return Card(asking, steps=[edit], asks=["max_length_cm"])
    result: SpawningResult = subject.answer("spawning", progress, dict(settings))
    status = result.overall.now
    return Card(
        headline(result),
        words.STATUSES[status.verdict],
        words.short_sentence(status, result.rough),
        [View("", [[words.lengths_chart(status)]])] if any(status.seen) else [],
        [edit, NextStep(msg("Details"), "spawning", dict(settings), at_once=True)],
        [] if "linf_cm" in dict(life.given) else ["max_length_cm"],
    )


def settings_for(subject: Subject) -> SpawningSettings:
    return standing_settings(subject.inputs, subject.species, subject.scope).changed(**subject.selection)
