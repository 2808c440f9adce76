"""The fields that the life-history setups share."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtWidgets import QPlainTextEdit, QWidget

from core.analyses.analysis import Analysis
from core.assessment.findings import Topic
from core.assessment.life_history.fish import check_sampled
from core.assessment.life_history.offers import Offers, offers_in
from core.assessment.life_history.settings import GROUPINGS, LENGTH_SOURCES
from core.assessment.links import TOPICS, is_typed
from core.base.document import NextStep
from core.base.messages import Text, msg, sentences, tr
from core.base.names import folded
from core.entry.life_history_tables import read_pairs, write_lines
from core.project.contents import Contents
from core.runner import inputs_of
from core.species.lengths import LENGTH_NAMES
from core.species.values import TYPED
from reefpva_gui.setup.counts.selection_steps import years_field
from reefpva_gui.setup.fields import Form
from reefpva_gui.setup.step import Setup, WizardStep
from reefpva_gui.widgets.parts import Part, button, column, label, panel
from reefpva_gui.widgets.wrapping import Flow, ShortCombo


def setup_for(analysis: Analysis[Any, Any], steps: Sequence[type[WizardStep]], **more: Any) -> Setup:
    def offers(contents: Contents) -> Offers:
        inputs = inputs_of(contents)
        if analysis.needs_data:
            check_sampled(inputs)
        return offers_in(inputs)

    return Setup(
        steps, analysis.reads, offers=offers, suggest=lambda found: {"species": next(iter(found.species), None)}, **more
    )


def shown_when(form: Form, test: Callable[[], object], *parts: Part) -> QWidget:
    holder = panel(column(*parts))
    # Hiding only, until it is in a window: showing it now would open it as a window of its own.
    form.follow(lambda: holder.setVisible(bool(test())) if holder.parent() or not test() else None)
    return holder


def species_field(form: Form, *, sampled_only: bool = False) -> QWidget:
    draft = form.draft
    names = draft.offers.sampled if sampled_only else draft.offers.species
    if not names:
        return form.text("species", tr("Name (optional)"))
    return form.choice("species", {name: name for name in names}, choose=draft.choose_species)


def grouping_field(form: Form, name: str = "by") -> QWidget:
    return form.choice(name, {by: GROUPINGS[by] for by in ("none", *form.draft.offers.groupings, form.draft[name])})


def length_kind_fields(form: Form) -> list[Part]:
    kinds: dict[Any, Text] = {None: tr("Automatic")}
    return [form.choice("length_kind", kinds | LENGTH_NAMES), form.number("length_ratio", tr("from the fish"))]


def lines_field(form: Form, name: str, example: str, read: Callable[[str], Any] = read_pairs) -> QWidget:
    about, edit = form.draft.kind.about(name), form.named(QPlainTextEdit(write_lines(form.draft[name])), name)
    edit.setPlaceholderText(example)
    edit.setTabChangesFocus(True)
    edit.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
    edit.setFixedHeight(130)
    edit.textChanged.connect(lambda: form.draft.set_from(name, lambda: read(edit.toPlainText())))
    hint = sentences(about.help, msg("Type or paste one to a line."))
    return panel(column(label(hint, "faint"), edit, form.problem_line(name)))


def lengths_fields(form: Form) -> list[Part]:
    draft, offers = form.draft, form.draft.offers
    possible = {"samples": offers.has_samples, "census": bool(offers.years)}
    sources = {name: title for name, title in LENGTH_SOURCES.items() if possible.get(name, True)}
    if draft["lengths_of"] is None:
        by_key = "typed_key" in draft.kind.model_fields or draft["catch_curve"] == "key"
        usual = "census" if by_key and offers.years else next(iter(sources))
        draft.set(lengths_of="typed" if draft["length_counts"] else usual)
    return [
        form.choice("lengths_of", sources),
        shown_when(form, lambda: draft["lengths_of"] == "typed", lines_field(form, "length_counts", "25  40\n30  28")),
        *([shown_when(form, lambda: draft["lengths_of"] == "census", years_field(form))] if offers.years else []),
    ]


def source_field(form: Form, topic: Topic, *typed: Part) -> QWidget:
    """Chooses an earlier result, or else shows `typed`, filled in from the result that was chosen."""
    draft, name = form.draft, f"{topic}_from"
    about, box = draft.kind.about(name), form.named(ShortCombo(), name)
    fields = [key for key in TOPICS[topic][1] if key in draft.defaults and draft.defaults[key] is None]

    def links() -> list[Any]:
        species = folded(draft["species"] or "")
        return [
            link for link in draft.offers.links[topic] if not species or folded(link.result.species) in ("", species)
        ]

    def current() -> Any:
        if typed and is_typed(topic, draft.values):
            return None
        return next((link for link in links() if link.answers_to(draft[name] or "")), None)

    def choose(at: int) -> None:
        if at < len(links()):
            draft.set(**dict.fromkeys(fields), **{name: links()[at].name})
        else:
            found = current().finding.values if current() else draft.values
            ticks = {key: True for key, value in found.items() if value and draft.defaults.get(key) is False}
            draft.set(**{key: found.get(key) and float(f"{found[key]:.4g}") for key in fields}, **ticks, **{name: None})

    def show() -> None:
        texts = [str(link.label) for link in links()] + ([str(TYPED)] if typed else [])
        if texts != [box.itemText(at) for at in range(box.count())]:
            box.clear()
            box.addItems(texts)
        box.setCurrentIndex(links().index(current()) if current() else len(links()) if typed else -1)

    # A next step names a result by its values; the project keeps its number, which outlasts a new run.
    if link := current():
        draft.set(**{name: link.name})
    box.activated.connect(choose)
    form.follow(show)
    top = Flow((label(about.label, "strong"), 1), box)

    def is_lacking() -> bool:
        return not any(link.earlier for link in links()) and not is_typed(topic, draft.values)

    finder = shown_when(form, is_lacking, *_finder(form, topic))
    return panel(column(top, form.problem_line(name), finder, shown_when(form, lambda: not current(), *typed)))


def _finder(form: Form, topic: Topic) -> list[Part]:
    """A button to the analysis that would give what is missing. Its result's buttons lead back here."""
    draft = form.draft
    titles = {"natural_mortality": tr("Estimate mortality first…")}
    titles |= {"growth": tr("Fit growth first…")} if draft.offers.has_ages else {}
    if topic not in titles:
        return []

    def go() -> None:
        draft.step_wanted.emit(NextStep("", TOPICS[topic][0][0], {"species": draft["species"]}))

    return [button(titles[topic], go)]


def growth_field(form: Form, *more: Part) -> QWidget:
    return source_field(form, "growth", form.number("linf_cm"), form.number("k"), *more)


def rough_tick(form: Form, name: str, topic: Topic) -> QWidget:
    """Offers a rough value for as long as nothing is typed in its place."""
    return shown_when(form, lambda: not is_typed(topic, form.draft.values), form.tick(name))


def missed_fields(form: Form) -> list[Part]:
    """Dome-shaped selectivity."""
    return [
        form.number("missed_cm", tr("none")),
        shown_when(form, lambda: form.draft["missed_cm"] or form.draft["missed_95_cm"], form.number("missed_95_cm")),
    ]
