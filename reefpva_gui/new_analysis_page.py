"""Offers the analyses by the question that each answers."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QGridLayout

from core.analyses import KINDS
from core.messages import tr
from reefpva_gui.page import Page
from reefpva_gui.session import Session
from reefpva_gui.start_page import Card
from reefpva_gui.widgets import column, label


class NewAnalysisPage(Page):
    def __init__(self, session: Session, start: Callable[[str], None]) -> None:
        super().__init__(session)
        cards = QGridLayout()
        cards.setSpacing(10)
        for position, (name, kind) in enumerate(KINDS.items()):
            cards.addWidget(Card(kind.title, kind.question, partial(start, name)), *divmod(position, 3))
        column(label(tr("What do you want to know?"), "title"), cards, None, on=self, margin=12)

    def refresh(self) -> None:
        """The offers do not depend on the project."""
