"""Shows the work in hand, with its Cancel button, and when the project was last saved."""

from PySide6.QtCore import QTime
from PySide6.QtWidgets import QSizePolicy, QStatusBar

from core.base.messages import Text, tr
from core.base.progress import Step
from reefpva_gui.widgets.alerts import Alerts
from reefpva_gui.widgets.jobs import Runner
from reefpva_gui.widgets.parts import button, label, progress_bar


class StatusBar(QStatusBar):
    def __init__(self) -> None:
        super().__init__()
        self._busy: list[Runner] = []
        self.alerts = Alerts()  # the window lays them out, at its top
        self.doing = label(wrap=False)
        self.bar = progress_bar()
        self.cancel = button(tr("Cancel"), lambda: self._busy[-1].cancel())
        self.remark = label(role="faint", wrap=False)
        self.remark.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.saved = label(role="faint", wrap=False)
        for widget in (self.doing, self.bar, self.cancel):
            self.addWidget(widget)
            widget.hide()
        self.addWidget(self.remark, 1)
        self.addPermanentWidget(self.saved)
        self.setContentsMargins(8, 0, 8, 0)

    def retranslate(self) -> None:
        self.cancel.setText(tr("Cancel"))
        self.setFixedHeight(self.cancel.sizeHint().height() + 6)

    def follow(self, runner: Runner) -> Runner:
        runner.busy_changed.connect(lambda busy: self._changed(runner, busy))
        runner.progressed.connect(lambda step: self._stepped(runner, step))
        return runner

    def note(self, text: Text) -> None:
        self.remark.setText(str(text))

    def just_saved(self) -> None:
        self.saved.setText(tr("Saved {time}", time=QTime.currentTime().toString("HH:mm")))

    def not_saved(self) -> None:
        self.saved.setText(tr("⚠ Not saved"))

    def _changed(self, runner: Runner, busy: bool) -> None:
        self._busy = [each for each in self._busy if each is not runner]
        self.doing.setText(tr("Working…"))
        self.bar.setRange(0, 0)
        if busy:
            self._busy.append(runner)
            self.note("")
        for widget in (self.doing, self.bar, self.cancel):
            widget.setVisible(bool(self._busy))

    def _stepped(self, runner: Runner, step: Step) -> None:
        if self._busy[-1:] == [runner]:
            share = step.done / max(step.total, 1)
            self.doing.setText(tr("{doing} {share:.0%}", doing=step.label, share=share))
            self.bar.setRange(0, 1000)
            self.bar.setValue(round(1000 * share))
