"""Edits and merges amid kills and faults of the file: python -m tests.faults.saving [ROUNDS [SEED]]

In each round a process adds transects as fast as it can, by typing and by merging another laptop's copy, and answers
each refusal as the window would. Every edit that it was told was saved must be found afterwards, where the user would
look. Merging all the versions that are left must then give each transect once. Not on Windows.
"""

import contextlib
import itertools
import os
import random
import shutil
import signal
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

from core.base import folders
from core.base.messages import InputError, msg
from core.merging.merge import plan_merge
from core.project import backups
from core.project.contents import Change, Contents
from core.project.database import is_writable
from core.project.file import read_project, write_project
from core.project.history import recorded
from core.project.project import Project
from tests.surveys import survey_of

FOREIGN = "foreign"  # the number of the transect that only the other computer has


def adding(contents, *numbers):
    ids = range(contents.next_id("transects"), contents.next_id("transects") + len(numbers))
    new = contents.survey.transects.iloc[[0] * len(numbers)].set_axis(ids).assign(transect=list(numbers))
    return Change(msg("Edit"), {"transects": new})


def merging(contents, other):
    merge = plan_merge(contents, other)
    assert not merge.conflicts
    return merge.change(msg("Merge"), {})


def edit_until_stopped(path, say):
    stopped = []
    signal.signal(signal.SIGTERM, lambda *given: stopped.append(True))
    with Project(path) as project:
        project.back_up()
        project.keeps_unsaved = True
        laptop = project.contents
        say("open")
        for number in itertools.count(2):
            if stopped:
                break
            # A file's mode does not bind a handle that is already open, as a disk turned read-only would.
            with contextlib.suppress(OSError):
                if (handle := project._file._database) and not is_writable(project.path):
                    handle.execute("PRAGMA query_only = ON")
            if number % 4 == 0:
                laptop = recorded(laptop, adding(laptop, f"merged {number}")).after
                change = merging(project.contents, laptop)
            else:
                change = adding(project.contents, str(number))
            try:
                project.apply(change)
                for name in change.put["transects"]["transect"]:
                    say(f"saved {name}")
            except InputError as error:
                if error.code == "project-replaced":
                    with contextlib.suppress(InputError):
                        project.save_as()
                        say(f"moved {project.path}")
                say("refused edit")
                time.sleep(0.002)
        project.back_up()


class Faults:
    """Each method does one thing to the project's file."""

    def __init__(self, path, other, rng):
        self.path, self.other, self.rng = path, other, rng

    def pause(self):
        time.sleep(self.rng.uniform(0, 0.25))

    def replace(self):
        shutil.copy(self.other, self.other.with_suffix(".part")).replace(self.path)

    def overwrite(self):
        shutil.copy2(self.other, self.path)

    def remove(self):
        self.path.unlink()

    def touch(self):
        os.utime(self.path)

    def remove_folder(self):
        shutil.rmtree(self.path.parent, ignore_errors=True)

    def pull_and_put_back(self):
        away = self.path.parent.rename(self.path.parent.with_name("away"))
        self.pause()
        away.rename(self.path.parent)

    def read_only(self):
        self.path.chmod(0o444)
        self.pause()
        self.path.chmod(0o644)


HARMLESS = ("pull_and_put_back", "read_only", "touch")
FAULTS = (*HARMLESS, *HARMLESS, "replace", "replace", "overwrite", "remove", "remove_folder")


def play_round(path, other, rng, tally):
    """Returns the lines that the editor printed, and the faults that it met."""
    reading, writing = os.pipe()
    if not (editor := os.fork()):
        try:
            edit_until_stopped(path, lambda line: os.write(writing, f"{line}\n".encode()))
            os._exit(0)
        finally:
            os._exit(1)
    os.close(writing)
    with os.fdopen(reading) as lines:
        assert lines.readline() == "open\n"
        faults, met = Faults(path, other, rng), rng.choices(FAULTS, k=rng.randrange(3))
        for name in met:
            faults.pause()
            with contextlib.suppress(FileNotFoundError):  # an earlier fault has removed it
                getattr(faults, name)()
        faults.pause()
        killed = rng.random() < 0.5
        os.kill(editor, signal.SIGKILL if killed else signal.SIGTERM)
        assert os.waitpid(editor, 0)[1] == (signal.SIGKILL if killed else 0)
        tally.update([*met, "killed" if killed else "closed"])
        return [line.rstrip("\n").split(" ", 1) for line in lines], met


def where_the_user_is_led(path):
    """The project itself, or the version that opening it points to; failing that, the newest backup."""
    try:
        with Project(path) as project:
            if project.recovered:
                return "kept version", read_project(project.recovered), project.contents
            return "project", project.contents
    except InputError:
        return "backup", read_project(backups.all_backups()[0].path)


def run(folder, rounds, seed):
    rng, tally = random.Random(seed), Counter()
    path, other = folder / "stick" / "reef.reefpva", folder / "other.reefpva"
    start = Contents(survey_of({"fish": [(20, 1)]}))
    write_project(other, recorded(start, adding(start, FOREIGN)).after)
    for number in range(rounds):
        for old in (path.parent, folders.backups(), folders.projects()):
            shutil.rmtree(old, ignore_errors=True)
        write_project(path, start)
        said, met = play_round(path, other, rng, tally)
        saved = {value for word, value in said if word == "saved"}
        moves = [Path(value) for word, value in said if word == "moved"]
        # Killed between making its own copy and saying so, it leaves that copy among the user's documents.
        moves = moves or sorted(folders.projects().glob("*.reefpva"))
        place, *versions = where_the_user_is_led(moves[-1] if moves else path)
        if set(met) <= set(HARMLESS):
            assert not moves, (number, met)
            versions = [read_project(path)]
        assert any(saved <= set(each.survey.transects["transect"]) for each in versions), (number, met, place)
        whole = read_project(other)
        for each in versions:
            whole = recorded(whole, merging(whole, each)).after
        numbers = whole.survey.transects["transect"]
        assert numbers.is_unique and saved | {FOREIGN} <= set(numbers), (number, met)
        tally["merges saved"] += sum(name.startswith("merged") for name in saved)
        tally["edits refused"] += sum(word == "refused" for word, _ in said)
        tally.update({"edits saved": len(saved), f"found in the {'copy' if moves else place}": 1})
    return tally


if __name__ == "__main__":
    rounds, seed = (*map(int, sys.argv[1:]), *(1000, 1)[len(sys.argv) - 1 :])
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["REEFPVA_HOME"] = scratch
        for name, times in sorted(run(Path(scratch), rounds, seed).items()):
            print(f"{name:<28}{times:>8,}")
    print(f"No saved edit was lost in {rounds:,} rounds.")
