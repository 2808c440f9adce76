"""One merge of another copy into the open project: read it, ask about conflicts, apply it, and say what it did."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject

from core.base.messages import InputError, Notice, Text, msg, tr
from core.base.progress import Progress
from core.merging import words
from core.merging.merge import Case, Choice, Merge, plan_merge
from core.project.contents import Change
from core.project.file import read_project
from reefpva_gui.data.merge_dialogs import ConflictsDialog, MergedDialog
from reefpva_gui.shell.workspace import Workspace
from reefpva_gui.widgets import dialogs
from reefpva_gui.widgets.jobs import Replies, Runner


class ProjectMerge(QObject):
    def __init__(self, workspace: Workspace, path: Path, titles: tuple[Text, Text]) -> None:
        """`titles` say which is which: the open project, and the one at `path`."""
        super().__init__(workspace)
        self._workspace, self._session, self._path, self._titles = workspace, workspace.session, path, titles
        self._runner = self._session.status.follow(Runner(self))

    def start(self, then: Callable[[], object] | None = None) -> None:
        self._then = then
        self._workspace.page.finish_typing()
        project = self._session.project

        def plan(progress: Progress) -> Merge:
            if self._path.resolve() == project.path.resolve():
                raise InputError("same-file", msg("That is the project that is open. Choose the other copy."))
            other = read_project(self._path, progress)
            project.back_up()
            return plan_merge(project.contents, other, progress)

        self._runner.start(plan, Replies(self._planned, self._refused))

    def _planned(self, merge: Merge) -> None:
        if doubt := words.unrelated(merge, self._path.name):
            anyway = tr("Add its counts all the same"), partial(self._ask, merge)
            dialogs.tell(self._workspace, doubt, anyway, safe=True)
        else:
            self._ask(merge)

    def _ask(self, merge: Merge) -> None:
        if merge.conflicts:
            ConflictsDialog(self._workspace, merge, self._titles, partial(self._apply, merge)).open()
        else:
            self._apply(merge, {})

    def _apply(self, merge: Merge, choices: Mapping[Case, Choice]) -> None:
        session, done = self._session, list[words.Done]()
        if session.busy or session.contents.history is not merge.start.history:
            self.start(self._then)  # something was typed meanwhile
            return

        def make() -> Change:
            done.extend(words.what_is_done(merge, choices))
            return merge.change(msg("Merge {name}", name=self._path.name), choices)

        session.apply_slowly(make, lambda: self._tell(done, words.cautions(merge)))

    def _tell(self, done: Sequence[words.Done], cautions: Sequence[Notice]) -> None:
        MergedDialog(self._workspace, self._path.name, done, cautions, self._session.undo).open()
        if self._then:
            self._then()

    def _refused(self, error: InputError) -> None:
        dialogs.tell(self._workspace, error)
