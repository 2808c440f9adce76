"""Setting up densities."""

from core.analyses import density
from reefpva_gui.setup.selection_steps import PopulationsStep, SpeciesStep, species_values, survey_offers
from reefpva_gui.setup.stages_step import StagesStep
from reefpva_gui.setup.step import Setup

SETUP = Setup(
    [SpeciesStep, PopulationsStep, StagesStep],
    survey_offers,
    lambda contents, offers: species_values(contents, next(iter(offers.species))),
    density.ANALYSIS.reads,
    lambda settings: settings.species,
)
