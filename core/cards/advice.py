"""What would help, by the model of ages and lengths. It joins the card for “what comes next?”."""

from core.analyses.management.actions.lengths import advice
from core.analyses.management.actions.lengths.sections import Sections
from core.analyses.management.actions.result import ActionsResult
from core.assessment.stock.spawning import card_for
from core.base.document import NextStep, View
from core.base.messages import msg, sentences
from core.base.progress import Progress
from core.cards.card import Card, Subject
from core.cards.spawning import settings_for


def card(subject: Subject, progress: Progress) -> Card | None:
    """None where the life history or the lengths are lacking. It rests on the same fit as the card on fishing."""
    fishing = settings_for(subject)
    if not card_for(fishing, subject.inputs)[1].is_usable:
        return None
    given = {**dict(subject.saved_settings("actions") or {}), **dict(fishing), "model": "lengths", "start_year": None}
    result: ActionsResult = subject.answer("actions", progress, given | {"own_actions": ()})
    found, settings = result.by_lengths, result.settings
    if found is None or not (place := found.places[0]).outcomes:
        return None
    cut = advice.least_cut(place, settings)
    chart = Sections(found, settings).least_courses()
    return Card(
        sentences(cut, advice.size_limit(found, settings)),
        sentence=cut if place.status.verdict == "too-little" else "",
        views=[View(msg("What would help"), [[chart]])] if chart else [],
        steps=[NextStep(msg("Compare actions"), "actions", dict(settings), at_once=True)],
    )
