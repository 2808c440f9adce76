"""Settings while they are being chosen, when they may still be incomplete or wrong."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, Signal

from core import runner
from core.assessment.inputs import Inputs
from core.base.messages import InputError
from core.base.settings import Settings
from core.climate.phases import Climate
from core.project.contents import Contents
from core.runner import inputs_of
from reefpva_gui.setup.typed_numbers import as_typed


class Draft(QObject):
    changed = Signal()
    step_wanted = Signal(object)  # a `NextStep` that would find a missing value

    def __init__(
        self, parent: QObject, kind: type[Settings], contents: Contents, values: dict[str, Any], topic: str
    ) -> None:
        super().__init__(parent)
        self.topic = topic  # the kind of analysis, or a lesson's topic in the help
        self.kind = kind
        self.contents = contents
        self.climate = contents.properties.climate  # the project's changes only when the wizard is finished
        self.defaults = {name: field.default for name, field in kind.model_fields.items() if not field.is_required()}
        self.values = self.defaults | values
        self.offers: Any = None  # what `Setup.offers` found to choose from
        self._unreadable: dict[str, InputError] = {}

    def __getitem__(self, name: str) -> Any:
        return self.values.get(name)

    def set(self, **values: Any) -> None:
        was_unreadable = [self._unreadable.pop(name) for name in values if name in self._unreadable]
        if was_unreadable or any(self[name] != value for name, value in values.items()):
            self.values |= values
            self.changed.emit()

    def choose_species(self, species: str) -> None:
        """Sets the species, and with it what the project knows of that species."""
        self.set(**runner.with_defaults(self.topic, self.inputs, {"species": species}).values)

    def set_from(self, name: str, read: Callable[[], Any]) -> None:
        """Sets a value from what was typed, or notes why that cannot be read."""
        try:
            self.set(**{name: read()})
        except InputError as error:
            self.set_unreadable(name, InputError(error.code, as_typed(error).message, name))

    def set_unreadable(self, name: str, error: InputError) -> None:
        self._unreadable[name] = error
        self.changed.emit()

    def is_unreadable(self, name: str) -> bool:
        return name in self._unreadable

    def set_climate(self, climate: Climate) -> None:
        self.climate = climate
        self.changed.emit()

    def settings(self) -> Any:
        """The checked settings. Raises `InputError`, whose `setting` is the field to blame."""
        for error in self._unreadable.values():
            raise error
        try:
            return self.kind(**self.values)
        except InputError as error:
            raise as_typed(error) from None

    @property
    def inputs(self) -> Inputs:
        return replace(inputs_of(self.contents), climate=self.climate)
