"""The pages that pick counts out of the survey: species and years, populations, and stages."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QHeaderView, QLineEdit, QTreeWidget, QTreeWidgetItem, QWidget

from core.assessment import previews
from core.assessment.counting import count_fish
from core.assessment.history.charts import totals_chart
from core.assessment.inputs import Inputs
from core.base.messages import InputError, msg, msg_n, number, tr
from core.base.names import folded
from core.project.contents import Contents
from core.surveys.choices import Choices, choices_in
from core.surveys.selection import population_label, select_transects
from reefpva_gui.setup.fields import Form
from reefpva_gui.setup.step import Setup, WizardStep
from reefpva_gui.widgets.parts import Part, column, combo, label, panel, row
from reefpva_gui.widgets.wrapping import Flow


def counts_setup(steps: Sequence[type[WizardStep]], check: Callable[[Any, Inputs], object], **more: Any) -> Setup:
    """The setup of an analysis of one species' counts, which starts on the commonest."""
    return Setup(
        steps, check, offers=survey_offers, suggest=lambda offers: {"species": next(iter(offers.species))}, **more
    )


def survey_offers(contents: Contents) -> Choices:
    found = choices_in(contents.survey)
    if not found.species:
        raise InputError("no-fish", msg("There are no fish in this project yet. Import or enter some counts first."))
    return found


def species_field(form: Form) -> QWidget:
    """The species as a drop-down list, for the side panel."""
    names = {name: name for name in sorted(form.draft.offers.species, key=folded)}
    return form.choice("species", names, choose=form.draft.choose_species)


def years_field(form: Form) -> QWidget:
    draft, years = form.draft, form.draft.offers.years
    listed = [str(each) for each in sorted({*years, *(draft["years"] or ())})]
    first, last = boxes = combo(tr("First year"), listed), combo(tr("Last year"), listed)

    def read() -> None:
        span = (int(first.currentText()), int(last.currentText()))
        # "All years" is kept as that, so that next year's counts are taken in.
        draft.set(years=None if span == (years[0], years[-1]) else span)

    def show() -> None:
        for box, year in zip(boxes, draft["years"] or (years[0], years[-1]), strict=True):
            box.setCurrentText(str(year))

    for box, name in zip(boxes, ("first_year", "last_year"), strict=True):
        box.setObjectName(name)
        box.activated.connect(read)
    form.follow(show)
    span = Flow((label(tr("Years from"), wrap=False), 1), panel(row(first, label(tr("to"), wrap=False), last)))
    return panel(column(span, form.problem_line("years")))


def main_fields(form: Form) -> list[Part]:
    """What matters most in an analysis of one species' counts."""
    return [species_field(form), years_field(form), form.number("adult_above_cm", tr("no stages"))]


def populations_field(form: Form) -> QWidget:
    options = {
        name: msg_n("{name} ({n} year)", "{name} ({n} years)", years, name=population_label(name))
        for name, years in form.draft.offers.populations.items()
    }
    return form.checklist("populations", options, none_means_all=True)


class SpeciesStep(WizardStep):
    title = msg("Species and years")
    purpose = msg("Choose the fish and the surveys to learn from. Transects on which it was not seen count as zeros.")

    def lay_out(self) -> None:
        self.search = QLineEdit(placeholderText=tr("Search the species"), clearButtonEnabled=True)
        self.list = self.form.named(QTreeWidget(), "species")
        self.list.setRootIsDecorated(False)
        self.list.setHeaderLabels([tr("Species"), tr("Transects")])
        self.list.setMinimumHeight(8 * self.fontMetrics().height())
        self.list.header().setStretchLastSection(False)
        self.list.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.list.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for name, transects in self.draft.offers.species.items():
            item = QTreeWidgetItem(self.list, [name, number(transects, ",")])
            item.setTextAlignment(1, Qt.AlignmentFlag.AlignRight)
        self.form.follow(self._mark_species)
        self.list.currentItemChanged.connect(
            lambda item, before: self.draft.choose_species(item.text(0)) if item else None
        )
        self.search.textChanged.connect(self._filter)
        self.setFocusProxy(self.search)
        self.beside(self.search, (self.list, 1), self.form.problem_line("species"), years_field(self.form))

    @staticmethod
    def preview(settings: Any, inputs: Inputs) -> Any:
        counts = count_fish(inputs, settings.species, settings)[0]
        return [[totals_chart({name: part.yearly() for name, part in counts.by_population()}, settings.species)]]

    def _mark_species(self) -> None:
        with QSignalBlocker(self.list):
            for item in self.list.findItems(self.draft["species"] or "", Qt.MatchFlag.MatchExactly):
                self.list.setCurrentItem(item)

    def _filter(self, text: str) -> None:
        words = folded(text).split()
        items = self.list.findItems("", Qt.MatchFlag.MatchContains)
        for item in items:
            item.setHidden(not all(word in folded(item.text(0)) for word in words))
        left = [item for item in items if not item.isHidden()]
        if len(left) == 1:
            self.list.setCurrentItem(left[0])
        # Nothing runs on a species that the search has hidden.
        if (chosen := self.list.currentItem()) and not chosen.isHidden():
            self.draft.set(species=chosen.text(0))
        else:
            problem = msg("Choose one in the list.") if left else msg("No species matches “{text}”.", text=text.strip())
            self.draft.set_unreadable("species", InputError("unknown-species", problem, "species"))


class PopulationsStep(WizardStep):
    title = msg("Populations")
    purpose = msg("Each population is analysed on its own. Sites are grouped into populations on the Sites screen.")

    def lay_out(self) -> None:
        self.beside((populations_field(self.form), 2), *self.more())

    def more(self) -> list[Part]:
        return []

    @staticmethod
    def preview(settings: Any, inputs: Inputs) -> Any:
        return [[previews.effort_table(select_transects(inputs.survey, settings.years, settings.populations))]]
