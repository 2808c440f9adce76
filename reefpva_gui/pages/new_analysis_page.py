"""Offers the analyses under the four questions that they answer, and the papers' other models apart."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtWidgets import QGridLayout, QLayout

from core.analyses.registry import FAMILIES, HEADINGS, Kind, answering, further_kinds
from core.base.document import NextStep
from core.base.messages import tr
from reefpva_gui.project.page import Page
from reefpva_gui.project.session import Session
from reefpva_gui.widgets.parts import Card, CardLook, column, label, panel, row, scroll_area

ACROSS = 3


class NewAnalysisPage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        body = column(
            self._questions(),
            label(tr("More analyses"), "title"),
            label(tr("The published models, and checks on the answers above. Most are for biologists."), "faint"),
            row(*((self._family(family), 1) for family in FAMILIES)),
            None,
        )
        body.insertSpacing(1, self.fontMetrics().height())
        column(label(tr("What do you want to know?"), "title"), (scroll_area(panel(body)), 1), on=self, margin=10)

    def _questions(self) -> QLayout:
        """Each question over its cards, in lines of three cards."""
        grid, line, place = QGridLayout(), 0, 0
        for question in HEADINGS:
            cards = self._cards(answering(question), "compact")
            if place + len(cards) > ACROSS:
                line, place = line + 2, 0
            heading = column(None, label(question.title, "question"), label(question.needs, "faint"))
            heading.setSpacing(0)
            heading.setContentsMargins(0, 6, 0, 0)
            grid.addLayout(heading, line, place, 1, len(cards))
            for card in cards:
                grid.addWidget(card, line + 1, place)
                grid.setColumnStretch(place, 1)
                place += 1
        return grid

    def _family(self, family: str) -> QLayout:
        listed = column(label(FAMILIES[family], "strong"), *self._cards(further_kinds(family), "plain"), None)
        listed.setSpacing(0)
        return listed

    def _cards(self, kinds: Mapping[str, Kind], look: CardLook) -> list[Card]:
        take_step = self.session.requests.take_step.emit
        return [
            Card(kind.title, kind.question, partial(take_step, NextStep("", name, {})), look)
            for name, kind in kinds.items()
        ]
