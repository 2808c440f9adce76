"""Answers each question about a species in turn, and composes the conclusion that all of them give."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from core.assessment.history.charts import YEARS
from core.assessment.history.conclusion import conclusion
from core.base.document import Block, Chart
from core.base.messages import InputError, Message, msg
from core.base.progress import Progress, Step, unwatched
from core.cards import happened, outlook, protection, spawning
from core.cards.card import Card, Subject


class Question(NamedTuple):
    title: Message
    card: Callable[[Subject, Progress], Card]


QUESTIONS = {
    "happened": Question(msg("What has happened"), happened.card),
    "spawning": Question(msg("How hard is it fished"), spawning.card),
    "protection": Question(msg("Is protection working"), protection.card),
    "outlook": Question(msg("What comes next"), outlook.card),
}


@dataclass(frozen=True)
class Answers:
    conclusion: Message
    cards: Mapping[str, Card]  # by the keys of QUESTIONS; one that is still being worked out is absent
    populations: list[str]  # those in which the species was counted


def answers(subject: Subject, progress: Progress = unwatched, questions: Iterable[str] = QUESTIONS) -> Answers:
    cards: dict[str, Card] = {}

    def so_far() -> Answers:
        later = (card.sentence for card in cards.values())
        said = conclusion(subject.histories, *later, population=subject.population)
        return Answers(said, dict(cards), list(subject.histories.populations))

    def watched(step: Step) -> None:
        progress(replace(step, partial=so_far))

    for key in questions:
        try:
            cards[key] = _compact(QUESTIONS[key].card(subject, watched))
        except InputError as error:
            cards[key] = Card(error.message, "not-estimable")
        watched(Step(QUESTIONS[key].title, len(cards), len(QUESTIONS)))
    return so_far()


def _compact(card: Card) -> Card:
    """The card without the word under an axis of years: a card is small, and years explain themselves."""

    def compact(block: Block) -> Block:
        if isinstance(block, Chart) and block.x.title == YEARS.title:
            return replace(block, x=replace(block.x, title=""))
        return block

    return replace(card, views=[replace(view, rows=[[*map(compact, row)] for row in view.rows]) for view in card.views])
