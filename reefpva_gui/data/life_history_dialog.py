"""A species' life history: each value with its uncertainty and source, beside the value that analyses will use."""

from dataclasses import replace

from PySide6.QtWidgets import QGridLayout, QLineEdit, QWidget

from core.assessment.findings import Origin
from core.assessment.presenting import titled, with_unit
from core.assessment.species import origins_of, species_values
from core.base.messages import InputError, Message, Text, msg, tr
from core.base.settings import Settings
from core.species.facts import LIFE_HISTORY_VALUES, Evidence, SpeciesFacts
from reefpva_gui.project.session import Session
from reefpva_gui.setup import typed_numbers
from reefpva_gui.widgets import dialogs, jobs
from reefpva_gui.widgets.parts import Banner, button, column, label, panel, row, scroll_area, tip


class LifeHistoryDialog(dialogs.Dialog):
    def __init__(self, parent: QWidget, session: Session, species: str) -> None:
        super().__init__(parent, titled(msg("Life history"), species))
        self._session, self._species, self._runner = session, species, jobs.Runner(self)
        self._facts = session.contents.properties.species.get(species, SpeciesFacts())
        self._edits: dict[str, list[QLineEdit]] = {}
        self._in_use = {name: label(role="faint") for name in LIFE_HISTORY_VALUES}
        grid = QGridLayout()
        for at, title in enumerate((tr("Value"), tr("Uncertainty (%)"), tr("Source"), tr("What analyses will use")), 1):
            grid.addWidget(label(title, "strong", wrap=False), 0, at)
        for line, name in enumerate(LIFE_HISTORY_VALUES, 1):
            for at, widget in enumerate((*self._fields(name), self._in_use[name])):
                grid.addWidget(widget, line, at)
        grid.setColumnStretch(3, 2)
        grid.setColumnStretch(4, 3)
        grid.setRowStretch(len(LIFE_HISTORY_VALUES) + 1, 1)
        about = tr(
            "Type what you know, in total length. Results from the project's own sampled fish come first, and the "
            "maximum length fills the gaps roughly."
        )
        self.problem = Banner()
        self.save = button(tr("Save"), self._save, primary=True)
        self.save.setDefault(True)
        buttons = row(None, button(tr("Cancel"), self.reject), self.save)
        parts = label(species, "title"), label(about, "faint"), (scroll_area(panel(grid)), 1), self.problem, buttons
        column(*parts, on=self, margin=12)
        self.fit_screen(1120, 540)
        self._changed()

    def done(self, result: int) -> None:
        jobs.stop_all(self)
        super().done(result)

    def _fields(self, name: str) -> list[QWidget]:
        about, evidence = SpeciesFacts.about(name), self._facts.evidence_for(name)
        value = QLineEdit(typed_numbers.write(SpeciesFacts, name, getattr(self._facts, name)))
        cv = QLineEdit(typed_numbers.write(Evidence, "cv", evidence.cv), placeholderText=tr("usual"))
        source = QLineEdit(evidence.source)
        self._edits[name] = [value, cv, source]
        for edit, part, said in zip(
            self._edits[name],
            ("", "_cv", "_source"),
            (about, Evidence.about("cv"), Evidence.about("source")),
            strict=True,
        ):
            edit.setObjectName(name + part)
            edit.setAccessibleName(
                tr("{name}: {text}", name=about.label, text=said.label) if part else str(about.label)
            )
            edit.setToolTip(tip(said.help))
            edit.textEdited.connect(self._changed)
        for edit in (value, cv):
            edit.setFixedWidth(self.fontMetrics().horizontalAdvance("0") * 12)
        return [label(with_unit(about.label, about.unit), wrap=False), value, cv, source]

    def _typed(self) -> SpeciesFacts:
        """Raises `InputError` for a value that cannot be used."""

        def read(kind: type[Settings], name: str, edit: QLineEdit) -> float | None:
            try:
                return typed_numbers.read(kind, name, edit.text())
            except ValueError:
                raise typed_numbers.not_a_number(edit.text(), name) from None

        values = {name: read(SpeciesFacts, name, edits[0]) for name, edits in self._edits.items()}
        evidence = (
            Evidence(of=name, cv=read(Evidence, "cv", cv), source=source.text().strip())
            for name, (_, cv, source) in self._edits.items()
        )
        return self._facts.changed(**values, evidence=[each for each in evidence if each != Evidence(of=each.of)])

    def _changed(self) -> None:
        try:
            facts = self._typed()
        except InputError as error:
            self._runner.drop()
            self.problem.say(typed_numbers.as_typed(error).message)
            self.save.setEnabled(False)
            return
        self.save.setEnabled(True)
        species, inputs = self._species, self._session.inputs

        def work(progress: object) -> tuple[tuple[Origin, ...], Message | None]:
            life = species_values(replace(inputs, species={species: facts}), species)
            return origins_of(life), life.contradiction()

        self._runner.start(work, jobs.Replies(lambda found: self._show(*found), lambda e: self.problem.say(e.message)))

    def _show(self, origins: tuple[Origin, ...], contradiction: Message | None) -> None:
        self.problem.say(contradiction)
        used = {each.setting: each for each in origins}
        for name, line in self._in_use.items():
            line.setText(str(_described(used[name])) if name in used else "")

    def _save(self) -> None:
        typed = self._typed()
        values = {name: getattr(typed, name) for name in (*LIFE_HISTORY_VALUES, "evidence")}
        self._session.set_facts(self._species, msg("Edit a species"), **values)
        self.accept()


def _described(origin: Origin) -> Text:
    value = msg("{value:,.4g}", value=origin.value)
    if origin.interval:
        value = msg("{value} ({low:,.3g} to {high:,.3g})", value=value, low=origin.interval[0], high=origin.interval[1])
    return titled(value, origin.source)
