"""One card of a species' page: a picture, the answer, and any input that it lacks."""

from functools import partial

from PySide6.QtWidgets import QComboBox, QFrame, QLineEdit, QSizePolicy

from core.answers.cards import Card
from core.assessment.presenting import STILL_WORKING, with_unit
from core.base.document import STATUS_MARKS
from core.base.messages import InputError, Text, msg, number, tr
from core.base.translation import current
from core.species.facts import SpeciesFacts
from reefpva_gui.project.session import Session
from reefpva_gui.results.blocks_view import BlocksView
from reefpva_gui.widgets.parts import button, column, combo, empty_out, label, problem_label, refill, row, say, tip

WAITING = Card(STILL_WORKING, "waiting")


class CardView(QFrame):
    def __init__(self, title: Text, session: Session, species: str) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.setAccessibleName(str(title))
        self._session, self._species = session, species
        self.card: Card | None = None
        self.views = combo(tr("Show"), on_choose=lambda at: self._draw())
        self.views.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.blocks = BlocksView()
        self.blocks.setMinimumHeight(10 * self.fontMetrics().height() + 2)
        self.blocks.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.text, self.problem = label(), problem_label()
        self._steps, self._asks = row(), row()
        self._asked: list[object] = []
        top = row((label(title, "strong"), 1), self.views, self._steps)
        column(top, (self.blocks, 1000), self.text, self._asks, self.problem, None, on=self, margin=8).setSpacing(4)
        self.show_card(None)

    def show_card(self, card: Card | None) -> None:
        card = card or WAITING
        if card is not WAITING:
            self._list_asks(card)
        if card == self.card:
            return
        self.card, chosen = card, self.views.currentText()
        self.text.setText(f"{STATUS_MARKS[card.status]} {card.text}" if card.status else str(card.text))
        refill(self.views, {str(view.label): view.label for view in card.views}, chosen)
        self.views.setVisible(len(card.views) > 1)
        self.blocks.setVisible(bool(card.views))
        empty_out(self._steps)
        for step in card.steps:
            self._steps.addWidget(button(step.label, partial(self._session.requests.take_step.emit, step)))
        self._draw()

    def _draw(self) -> None:
        if self.card and self.card.views:
            self.blocks.show_rows(self.card.views[max(self.views.currentIndex(), 0)].rows)

    def _list_asks(self, card: Card) -> None:
        facts = self._session.contents.properties.species.get(self._species, SpeciesFacts())
        asked: list[object] = [(name, getattr(facts, name)) for name in card.asks]
        if asked == self._asked:
            return
        self._asked = asked
        empty_out(self._asks)
        for name in card.asks:
            about, value = SpeciesFacts.about(name), getattr(facts, name)
            edit = QLineEdit("" if value is None else number(value))
            edit.setAccessibleName(str(about.label))
            edit.setToolTip(tip(about.help))
            edit.setFixedWidth(self.fontMetrics().horizontalAdvance("0") * 9)
            edit.returnPressed.connect(partial(self._use, name, edit))
            self._asks.addWidget(label(with_unit(about.label, about.unit), wrap=False))
            self._asks.addWidget(edit)
            self._asks.addWidget(button(tr("Use it"), partial(self._use, name, edit)))
        self._asks.addStretch(1)

    def _use(self, name: str, edit: QLineEdit) -> None:
        typed = edit.text().strip()
        try:
            value = current.numbers.parse(typed) if typed else None
            self._session.set_facts(self._species, msg("Edit a species"), **{name: value})
        except ValueError:
            say(self.problem, tr("“{value}” is not a number.", value=typed))
        except InputError as error:
            say(self.problem, error.message)
        else:
            say(self.problem, None)
