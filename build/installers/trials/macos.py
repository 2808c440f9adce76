"""Copies the application out of the disk image, as dragging does, and uses it."""

import functools
import os
import tempfile
from pathlib import Path

from installers import steps
from installers.trials.trial import USER, trial_of


def try_out(image: Path, quick: bool) -> None:
    with trial_of("macos") as trial, tempfile.TemporaryDirectory() as folder:
        home, disk = steps.emptied(Path(folder) / USER), Path(folder) / "disk"
        application = home / "ReefPVA.app"
        steps.run("hdiutil", "attach", "-nobrowse", "-readonly", "-mountpoint", disk, image)
        try:
            steps.run("ditto", disk / application.name, application)
        finally:
            steps.run("hdiutil", "detach", disk)
        user = os.environ | {"HOME": str(home)}
        reefpva = functools.partial(steps.run, application / "Contents/MacOS/ReefPVA", env=user)
        trial.check_files(application / "Contents/Resources")
        trial.check_bundle(reefpva, application.name)
        trial.check_loreto(reefpva, home)
        trial.check_report(reefpva, home)
        trial.check_self_test(reefpva, home)
