"""An open project: its tree, and the screen chosen in it."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QSplitter, QStackedWidget

from core.analyses.registry import KINDS
from core.base.document import NextStep
from core.base.messages import Message, Notice, msg, tr
from core.project import analyses
from core.project.contents import Change, SavedAnalysis
from core.project.following import setup_changes
from core.project.project import Project
from core.project.sources import export_counts
from reefpva_gui.data.climate_page import ClimatePage
from reefpva_gui.data.design_page import DesignPage
from reefpva_gui.data.entry.entry_page import EntryPage
from reefpva_gui.data.life_history_dialog import LifeHistoryDialog
from reefpva_gui.data.names_page import ALL_SPECIES, SitesPage, SpeciesPage
from reefpva_gui.data.samples_page import SamplesPage
from reefpva_gui.pages.analysis_page import AnalysisPage
from reefpva_gui.pages.new_analysis_page import NewAnalysisPage
from reefpva_gui.pages.overview_page import OverviewPage
from reefpva_gui.pages.protection_page import ProtectionPage
from reefpva_gui.pages.species_page import SpeciesCardsPage
from reefpva_gui.pages.standing_page import StandingPage
from reefpva_gui.project.page import Page
from reefpva_gui.project.requests import BRIEF
from reefpva_gui.project.session import Session
from reefpva_gui.project.updater import Updater
from reefpva_gui.report.report_page import ReportPage
from reefpva_gui.setup.wizard import Wizard
from reefpva_gui.shell.project_tree import LESSONS, NEW_ANALYSIS, REEF, REPORT, SPECIES, Entry, Place, ProjectTree
from reefpva_gui.shell.update_bar import UpdateBar
from reefpva_gui.widgets import jobs
from reefpva_gui.widgets.held_input import HeldInput
from reefpva_gui.widgets.parts import column, panel
from reefpva_gui.widgets.status_bar import StatusBar

DATA_PAGES: dict[str, tuple[Message, Callable[[Session], Page]]] = {
    "overview": (msg("Overview"), OverviewPage),
    "design": (msg("Survey design"), DesignPage),
    "transects": (msg("Transects"), EntryPage),
    "samples": (msg("Sampled fish"), SamplesPage),
    "sites": (msg("Sites"), SitesPage),
    "species": (ALL_SPECIES, SpeciesPage),
    "climate": (msg("Climate"), ClimatePage),
}
# The analyses that every project has, each with a place of its own under its kind's name.
STANDING: dict[str, Callable[[Session], Page]] = {REEF: partial(StandingPage, kind=REEF), "protection": ProtectionPage}


class Workspace(QSplitter):
    lessons_wanted = Signal()

    def __init__(self, project: Project, status: StatusBar) -> None:
        super().__init__()
        self.session = Session(project, status, self)
        contents = project.contents
        self.place: Place = REEF if len(contents.survey.transects) else next(iter(contents.analyses), REEF)
        self._open_species: str | None = None
        self.tree = ProjectTree()
        self._stack = QStackedWidget()
        self._pages: dict[Place, Page] = {}
        self._exporter = status.follow(jobs.Runner(self))
        self.updater = Updater(self.session)
        self.updater.changed.connect(self._mark_out_of_date)
        sidebar = column((self.tree, 1), UpdateBar(self.session, self.updater, self.update_all))
        sidebar.setSpacing(0)
        self.addWidget(panel(sidebar))
        self.addWidget(self._stack)
        self.setChildrenCollapsible(False)
        self.setStretchFactor(1, 1)
        self.setSizes([width := round(12.5 * self.fontMetrics().height()), 1360 - width])
        self.tree.chosen.connect(self._choose)
        requests = self.session.requests
        requests.go_to.connect(self.go_to)
        requests.take_step.connect(self.take_step)
        requests.edit_analysis.connect(self.edit_analysis)
        requests.show_transects.connect(self.show_transects)
        self.session.changed.connect(self._list_places)
        self._held = HeldInput(self)
        self.session.busy_changed.connect(self._held.hold)
        self._list_places()

    @property
    def page(self) -> Any:
        return self._pages[self.place]

    def go_to(self, place: Place) -> Any:
        if place == BRIEF:
            return self.go_to(REPORT).show_brief()
        place = self._standing_places().get(place, place)
        if isinstance(place, str) and place.startswith(SPECIES) and place not in self.tree.items_by_place:
            self._open_species = place.removeprefix(SPECIES)
            self._list_places()
        if place not in self._pages:
            self._pages[place] = self._make(place)
            self._stack.addWidget(self._pages[place])
        self.place = place
        if isinstance(place, str) and place.startswith(SPECIES):
            self._open_species = place.removeprefix(SPECIES)
        self._stack.setCurrentWidget(self._pages[place])
        self.tree.mark(place)
        return self._pages[place]

    def take_step(self, step: NextStep) -> None:
        """Opens a species' page or life history, a screen by its name, or a new analysis."""
        if step.kind == "species" and step.values:
            self.show_species(step.values["species"], step.values.get("population"))
        elif step.kind == "life-history":
            LifeHistoryDialog(self, self.session, step.values["species"]).open()
        elif step.kind in DATA_PAGES or (step.kind in STANDING and not step.values):
            self.go_to(step.kind)
        else:
            self._set_up(step.kind, None, step)

    def show_species(self, species: str, population: str | None = None) -> None:
        self.go_to(SPECIES + species).choose(population)

    def edit_analysis(self, key: int, step: NextStep, page: int = 0) -> None:
        self._set_up(step.kind, key, step, page)

    def run_analysis(self, key: int) -> None:
        page = self.go_to(key)
        if not page.is_running_as_saved:
            page.run()

    def update_all(self) -> None:
        self.page.finish_typing()
        self.updater.start()

    def show_transects(self, notice: Notice) -> None:
        self.go_to("transects").show_only(notice.population, notice.years)

    def export_counts(self) -> None:
        name, archive = self.session.project.path.stem, {tr("Darwin Core archive, for OBIS or GBIF"): "zip"}
        self.session.export(self._exporter, tr("Export the counts"), name, export_counts, archive)

    def shut(self) -> None:
        """Saves what is being typed and stops all work. The project itself stays open."""
        self.session.begin_closing()
        self._held.release()
        for page in list(self._pages.values()):
            page.shut()
        self.updater.shut()
        jobs.stop_all(self)
        self.session.stop()

    def _choose(self, place: Place | None) -> None:
        if place == LESSONS:
            self.tree.mark(self.place)
            self.lessons_wanted.emit()
        elif place is not None:
            self.go_to(place)

    def _make(self, place: Place) -> Page:
        if isinstance(place, int):
            return AnalysisPage(self.session, place)
        if place in STANDING:
            return STANDING[place](self.session)
        if place.startswith(SPECIES):
            return SpeciesCardsPage(self.session, place.removeprefix(SPECIES))
        if place == NEW_ANALYSIS:
            return NewAnalysisPage(self.session)
        if place == REPORT:
            return ReportPage(self.session)
        return DATA_PAGES[place][1](self.session)

    def _set_up(self, kind: str, key: int | None, first: NextStep, page: int = 0) -> None:
        self.page.finish_typing()

        def save(saved: SavedAnalysis, properties: dict[str, Any]) -> None:
            existing = self.session.contents.analyses
            same = (n for n, each in existing.items() if (each.kind, each.settings) == (kind, saved.settings))
            if first.at_once and not properties and (asked_before := next(same, None)):
                self.go_to(asked_before)
                return
            number = key if key and key in existing else self.session.project.unused_analysis_key()
            step = msg("Edit the setup") if key else msg("New analysis")
            changed = setup_changes(self.session.contents, number, saved)
            self.session.apply(Change(step, properties=properties, analyses=changed), lambda: self.run_analysis(number))

        wizard = Wizard(self, kind, self.session.contents, key, first, save, page)
        wizard.draft.step_wanted.connect(wizard.reject)
        wizard.draft.step_wanted.connect(self.take_step)
        wizard.open()

    def _standing_places(self) -> dict[Place, Place]:
        """The places of the standing analyses, by their numbers."""
        return {key: kind for kind in STANDING if (key := analyses.standing_key(self.session.contents, kind))}

    def _mark_out_of_date(self) -> None:
        standing = self._standing_places()
        self.tree.show_out_of_date([standing.get(key, key) for key in self.updater.out_of_date])

    def _list_places(self) -> None:
        contents, standing = self.session.contents, self._standing_places()
        names = sorted({*contents.properties.targets, *filter(None, [self._open_species])}, key=str.casefold)
        species = [Entry(name, SPECIES + name) for name in names]
        saved = [Entry(analyses.name_of(each), key) for key, each in contents.analyses.items() if key not in standing]
        self.tree.list_places(
            [
                *(Entry(KINDS[kind].title, kind, species if kind == REEF else ()) for kind in STANDING),
                Entry(tr("Data"), None, [Entry(entry[0], name) for name, entry in DATA_PAGES.items()]),
                Entry(tr("More analyses"), None, [*saved, Entry(tr("+ New…"), NEW_ANALYSIS)]),
                Entry(tr("Report"), REPORT),
                Entry(tr("Lessons"), LESSONS),
            ]
        )
        for place in [place for place in self._pages if place not in self.tree.items_by_place]:
            page = self._pages.pop(place)
            jobs.stop_all(page)
            self._stack.removeWidget(page)
            page.deleteLater()
        place = standing.get(self.place, self.place)
        self.go_to(place if place in self.tree.items_by_place else NEW_ANALYSIS if isinstance(place, int) else REEF)
