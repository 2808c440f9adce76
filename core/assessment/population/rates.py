"""What the stages and the cells of a projection matrix are called."""

from dataclasses import dataclass

from core.assessment.population.settings import ViabilitySettings
from core.base.messages import InputError, Message, Text, msg
from core.methods.matrix.bounds import Cap, Cell, Constraints
from core.surveys.stages import Stages

_PUBLISHED_NAMES = {
    (0, 0): msg("juveniles staying (PJ)"),
    (0, 1): msg("fertility (F)"),
    (1, 0): msg("juveniles maturing (G)"),
    (1, 1): msg("adult survival (PA)"),
}


@dataclass(frozen=True)
class Rates:
    stages: Stages
    constraints: Constraints
    habitat_names: tuple[str, ...]  # empty for one habitat

    @classmethod
    def of(cls, settings: ViabilitySettings, habitat_names: list[str] | None) -> "Rates":
        """The rates of a setup. Without habitat names, the habitats are pooled whatever the settings say."""
        habitats = 1 if habitat_names is None else settings.habitats
        stages = settings.stages
        if stages is None:
            message = msg("Say above what length a fish is an adult: the model follows juveniles and adults.")
            raise InputError("boundary-needed", message, "adult_above_cm")
        constraints = settings.bounds.constraints(stages.juveniles, stages.adults, habitats)
        return cls(stages, constraints, tuple(habitat_names or ()) if habitats == 2 else ())

    @property
    def stage_names(self) -> list[Text]:
        names = self.stages.names()
        placed = [
            msg("{stage}, {habitat}", stage=name, habitat=habitat) for habitat in self.habitat_names for name in names
        ]
        return [*(placed or names)]

    def is_fertility(self, cell: Cell) -> bool:
        row, column = (index % self._per_habitat for index in cell)
        return row == 0 and column >= self.stages.juveniles

    def name(self, cell: Cell) -> Message:
        if self.constraints.size == 2:
            return _PUBLISHED_NAMES[cell]
        to, source = (self.stage_names[index] for index in cell)
        if self.is_fertility(cell):
            return msg("fertility ({source} → {to})", source=source, to=to)
        if cell[0] == cell[1]:
            return msg("staying ({stage})", stage=source)
        if (cell[0] - cell[1]) % self._per_habitat:
            return msg("growing ({source} → {to})", source=source, to=to)
        return msg("moving ({source} → {to})", source=source, to=to)

    def cap_name(self, cap: Cap) -> Message:
        if len(cap.cells) == 1:
            return self.name(cap.cells[0])
        if self.constraints.size == 2:
            return msg("juvenile survival (PJ + G)")
        return msg("survival ({stage})", stage=self.stage_names[cap.cells[0][1]])

    @property
    def _per_habitat(self) -> int:
        return self.stages.juveniles + self.stages.adults
