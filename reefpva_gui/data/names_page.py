"""The small tables of sites and of species."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QPushButton

from core.base.messages import Notice, Text, msg, msg_n, sentences, tr
from core.base.progress import Progress
from core.entry.fish_rows import known_species
from core.entry.names import SiteSheet, SpeciesSheet
from core.entry.sheet import Edit, Sheet
from core.importing.species_table import read_species, write_species
from core.project.adding_counts import species_change
from core.project.contents import Contents
from core.species.facts import SpeciesFacts
from reefpva_gui.data.entry.grid import Grid
from reefpva_gui.data.entry.grid_tools import GridTools
from reefpva_gui.data.entry.which_name import WhichNameDialog
from reefpva_gui.data.life_history_dialog import LifeHistoryDialog
from reefpva_gui.project.page import Page
from reefpva_gui.project.session import Session
from reefpva_gui.widgets import dialogs
from reefpva_gui.widgets.jobs import Replies, Runner
from reefpva_gui.widgets.parts import button, column, label, row

ALL_SPECIES = msg_n("Species", "Species", 2)  # one word in English, two in Spanish


class SheetPage(Page):
    """A screen that is one grid."""

    def __init__(self, session: Session, sheet: Callable[[Contents], Sheet], title: Text, about: Text) -> None:
        super().__init__(session)
        self._sheet = sheet
        self.grid = Grid(session, sheet(session.contents), title)
        self.tools = GridTools([self.grid])
        self.filter = GridTools.filter_for(self.grid, tr("Filter"))
        top = row(label(title, "title", wrap=False), *self.buttons(), self.tools.cells, None, self.filter)
        self.body = column(
            top, label(about, "faint"), self.tools, (self.grid, 1), self.tools.problem, on=self, margin=8
        )
        self.setFocusProxy(self.grid)

    def buttons(self) -> list[QPushButton]:
        return []

    def refresh(self) -> None:
        if self.grid.sheet.contents is not self.session.contents:
            self.grid.show_sheet(self._sheet(self.session.contents))
        self.grid.view.viewport().update()

    def finish_typing(self) -> None:
        self.grid.view.finish_typing()

    def _chosen_rows(self, least: int, hint: Text) -> list[int]:
        self.finish_typing()
        rows = self.grid.selected_rows()
        self.tools.problem.say(hint if len(rows) < least else None)
        return rows if len(rows) >= least else []

    def _merge(self, *keys: str) -> None:
        """Gives the chosen rows the values, in these columns, of the one whose name stays."""
        rows = self._chosen_rows(2, tr("Select two or more rows first, with Ctrl held down."))
        sheet = self.grid.sheet
        uses, columns = sheet.uses(rows), [sheet.column_of(key) for key in keys]

        def keep(at: int) -> None:
            edits = [Edit(each, column, sheet.text(list(uses)[at], column)) for each in rows for column in columns]
            self.grid.rewrite(msg("Merge"), lambda: edits, len(edits))

        if rows:
            names = [" · ".join(filter(None, (sheet.text(each, column) for column in columns))) for each in uses]
            WhichNameDialog(self, list(zip(names, uses.values(), strict=True)), keep).open()


class SitesPage(SheetPage):
    def __init__(self, session: Session) -> None:
        about = tr(
            "Type over a name to rename it everywhere, or add a site in the last row. Sites of one population are "
            "analysed together."
        )
        super().__init__(session, SiteSheet, tr("Sites"), about)

    def buttons(self) -> list[QPushButton]:
        merge = button(tr("Merge…"), lambda: self._merge("site", "population"))
        return [button(tr("Group into a population…"), self._group), merge]

    def _group(self) -> None:
        rows, sheet = self._chosen_rows(1, tr("Select some sites first.")), self.grid.sheet
        at = sheet.column_of("population")

        def give(name: str) -> None:
            self.grid.rewrite(msg("Group sites"), lambda: [Edit(each, at, name) for each in rows], len(rows))

        if rows:
            offers = dict.fromkeys([*(sheet.text(each, at) for each in rows), *sheet.names(at)])
            dialogs.ask_text(self, tr("Put the selected sites into this population:"), list(offers), give)


class SpeciesPage(SheetPage):
    def __init__(self, session: Session) -> None:
        about = tr(
            "Type over a name to rename it everywhere. The values are used by the checks, for biomass, and as a new "
            "analysis's starting point."
        )
        super().__init__(session, SpeciesSheet, str(ALL_SPECIES), about)
        self._runner = Runner(self)

    def buttons(self) -> list[QPushButton]:
        merge = button(tr("Merge…"), lambda: self._merge("species"))
        files = button(tr("Import…"), self._import), button(tr("Export…"), self._export)
        return [button(tr("Life history…"), self._life_history), merge, *files]

    def _life_history(self) -> None:
        self.finish_typing()
        names = [self.grid.sheet.text(each, 0) for each in self.grid.selected_rows()[:1]]
        if names and names[0]:
            LifeHistoryDialog(self, self.session, names[0]).open()
        else:
            self.tools.problem.say(tr("Select a species first."))

    def _import(self) -> None:
        def read(path: Path) -> None:
            def add(found: tuple[dict[str, SpeciesFacts], list[Notice]]) -> None:
                change, absent = species_change(self.session.contents, found[0])
                done = msg("Species read from {name}: {n:,}.", name=path.name, n=len(found[0]))
                said = sentences(done, *(notice.message for notice in found[1] + absent))
                self.session.apply(change, lambda: dialogs.tell(self, said))

            self._runner.start(lambda progress: read_species(path), Replies(add, partial(dialogs.tell, self)))

        self.finish_typing()
        dialogs.choose_file(self, tr("Import a table of species"), {tr("Tables"): dialogs.TABLE_ENDINGS}, read)

    def _export(self) -> None:
        def write(contents: Contents, path: Path, progress: Progress) -> None:
            write_species(known_species(contents), contents.properties.species, path)

        self.finish_typing()
        self.session.export(self._runner, ALL_SPECIES, str(ALL_SPECIES), write)
