"""One species: its conclusion, and a card for each question."""

from dataclasses import replace

from PySide6.QtWidgets import QCheckBox, QGridLayout, QSizePolicy

from core.answers.cards import Card, SpeciesCards, cards_of
from core.answers.species import assess_species
from core.answers.wording import TOPICS
from core.base.messages import InputError, Text, tr
from core.base.progress import Progress, Step
from core.surveys.selection import population_label
from reefpva_gui.pages.card_view import CardView
from reefpva_gui.project.page import Page
from reefpva_gui.project.session import Session
from reefpva_gui.widgets.jobs import Replies, Runner
from reefpva_gui.widgets.parts import Banner, column, combo, label, panel, refill, row, say, scroll_area

ACROSS = 2


class SpeciesCardsPage(Page):
    def __init__(self, session: Session, species: str) -> None:
        super().__init__(session)
        self.species = species
        self.population: str | None = None
        self._runner = session.status.follow(Runner(self))
        title = label(species, "title", wrap=False)
        title.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.target = QCheckBox(tr("★ Target species"))
        self.target.clicked.connect(lambda: session.toggle_target(species))
        self.populations = combo(tr("Population"), on_choose=lambda at: self.choose(self.populations.itemData(at)))
        self.populations.setMinimumWidth(self.fontMetrics().horizontalAdvance("0") * 24)
        self.conclusion = label(role="headline")
        self.notices = Banner(role="note")
        self.cards = {key: CardView(topic.title, session, species) for key, topic in TOPICS.items()}
        grid = QGridLayout()
        grid.setContentsMargins(0, 0, 0, 0)
        for position, view in enumerate(self.cards.values()):
            grid.addWidget(view, *divmod(position, ACROSS))
            grid.setColumnStretch(position % ACROSS, 1)
            grid.setRowStretch(position // ACROSS, 1)
        self.header = row((title, 1), self.target, self.populations, self.brief_button())
        column(self.header, self.conclusion, self.notices, (scroll_area(panel(grid)), 1), on=self, margin=10)

    def choose(self, population: str | None) -> None:
        """Shows one population, or with None the whole survey."""
        if population != self.population:
            self.population = population
            self.refresh()

    def refresh(self) -> None:
        contents, species, population = self.session.contents, self.species, self.population
        self.target.setChecked(species in contents.properties.targets)

        def work(progress: Progress) -> SpeciesCards:
            def as_cards(step: Step) -> None:
                so_far = step.partial
                progress(replace(step, partial=so_far and (lambda: cards_of(so_far()))))

            return cards_of(assess_species(contents, species, population, as_cards))

        self._runner.start(work, Replies(self._show, self._refused, self._show))

    def _show(self, found: SpeciesCards) -> None:
        options: dict[str | None, Text] = {None: tr("Whole survey")}
        options.update((name, population_label(name)) for name in found.populations)
        if [*options] != [self.populations.itemData(at) for at in range(self.populations.count())]:
            refill(self.populations, options, self.population)
        self.populations.setCurrentIndex(max(self.populations.findData(self.population), 0))
        self.populations.setVisible(len(found.populations) > 1)
        say(self.conclusion, found.conclusion)
        self.notices.say(" ".join(each.text for each in found.notices))
        for key, view in self.cards.items():
            view.show_card(found.cards.get(key))

    def _refused(self, error: InputError) -> None:
        say(self.conclusion, error.message)
        for view in self.cards.values():
            view.show_card(Card(""))
