"""The screens under Data in the project tree."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from core.messages import Message, msg
from reefpva_gui.data.climate_page import ClimatePage
from reefpva_gui.data.entry_page import EntryPage
from reefpva_gui.data.names_page import ALL_SPECIES, SitesPage, SpeciesPage
from reefpva_gui.data.overview_page import OverviewPage
from reefpva_gui.data.samples_page import SamplesPage
from reefpva_gui.page import Page

if TYPE_CHECKING:
    from reefpva_gui.workspace import Workspace

DATA_PAGES: dict[str, tuple[Message, Callable[["Workspace"], Page]]] = {
    "overview": (msg("Overview"), OverviewPage),
    "transects": (msg("Transects"), lambda workspace: EntryPage(workspace.session)),
    "samples": (msg("Sampled fish"), SamplesPage),
    "sites": (msg("Sites"), lambda workspace: SitesPage(workspace.session)),
    "species": (ALL_SPECIES, lambda workspace: SpeciesPage(workspace.session)),
    "climate": (msg("Climate"), lambda workspace: ClimatePage(workspace.session)),
}
