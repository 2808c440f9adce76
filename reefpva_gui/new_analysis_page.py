"""Offers the analyses by the question that each answers."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QFrame, QGridLayout, QScrollArea

from core.analyses import FAMILIES
from core.messages import tr
from reefpva_gui.page import Page
from reefpva_gui.session import Session
from reefpva_gui.start_page import Card
from reefpva_gui.widgets import column, label, panel

ACROSS = 4


class NewAnalysisPage(Page):
    def __init__(self, session: Session, start: Callable[[str], None]) -> None:
        super().__init__(session)
        families = column()
        for title, family in FAMILIES:
            cards = QGridLayout()
            for position, (name, kind) in enumerate(family.items()):
                card = Card(kind.title, kind.question, partial(start, name), compact=True)
                cards.addWidget(card, *divmod(position, ACROSS))
            for place in range(ACROSS):
                cards.setColumnStretch(place, 1)
            families.addWidget(label(title, "strong"))
            families.addLayout(cards)
        families.addStretch(1)
        area = QScrollArea(widgetResizable=True)
        area.setFrameShape(QFrame.Shape.NoFrame)
        area.setWidget(panel(families))
        column(label(tr("What do you want to know?"), "title"), (area, 1), on=self, margin=10)

    def refresh(self) -> None:
        """The offers do not depend on the project."""
