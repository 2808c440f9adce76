"""The dialog that imports sampled fish."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from core.base.messages import Notice, msg, tr
from core.entry.sample_rows import doubts
from core.importing.effect import Effect, effect_of_samples
from core.importing.preview import Preview
from core.importing.reading import SampleReading
from core.importing.samples.reader import SAMPLES
from core.project.adding_samples import SampleMerge, match_samples
from core.project.contents import Change, Contents
from reefpva_gui.data.importing.dialog import ImportDialog
from reefpva_gui.widgets import dialogs, jobs


class SampleImport(ImportDialog):
    def __init__(self, parent: QWidget, contents: Contents, path: Path, finish: Callable[[Change], object]) -> None:
        super().__init__(parent, tr("Import {name}", name=path.name), path, SAMPLES, _effect, self._import)
        self._contents, self._path, self._finish = contents, path, finish

    def _import(self) -> None:
        if reading := self.shown.reading:
            contents = self._contents
            replies = jobs.Replies(self._add, lambda error: self.problem.say(error.message))
            self.runner.start(lambda progress: match_samples(contents, reading.samples), replies)

    def _add(self, merge: SampleMerge) -> None:
        step = msg("Import {name}", name=self._path.name)

        def add(existing: str | None) -> None:
            self.close_accepted()
            self._finish(merge.change(step, existing))

        if merge.matches.empty:
            add(None)
            return
        dialogs.ask(
            self,
            " ".join(notice.text for notice in merge.notices()),
            (tr("Keep the project's values, fill its blanks, and add the new fish"), partial(add, "skip")),
            (tr("Take the file's values for those fish, and add the new fish"), partial(add, "replace")),
            (tr("They are other fish: add them all"), partial(add, "add")),
        )


def _effect(shown: Preview[SampleReading]) -> Effect:
    assert shown.reading
    effect = effect_of_samples(shown.reading)
    doubtful = [Notice("doubtful-samples", each) for each in doubts(Contents(samples=shown.reading.samples))]
    return replace(effect, notices=[*effect.notices, *doubtful])
