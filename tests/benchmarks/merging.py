"""Times the merge of two edited copies of the Loreto surveys: python -m tests.benchmarks.merging

From reading the other copy to having saved the result. Exits 1 if the target is missed.
"""

import os
import sys
import tempfile
import time
from pathlib import Path

from core.base.messages import msg
from core.entry.transects import TransectSheet
from core.importing.counts.reader import read_survey
from core.merging import words
from core.merging.merge import plan_merge
from core.project.file import read_project, write_project
from core.project.project import Project
from core.project.sources import contents_of
from tests.benchmarks.__main__ import LORETO
from tests.copies import Copy

MOST_SECONDS = 3


def edited_copies():
    """Each corrects 20 transects and deletes one. One renames a site, and the other the commonest species."""
    mine = Copy(contents_of(read_survey(LORETO)))
    theirs, survey = mine.copy(), mine.contents.survey
    for first, copy in enumerate((mine, theirs)):
        for row in range(first, 40, 2):
            copy.type_in(TransectSheet(copy.contents), row, depth_m=7)
        copy.apply(TransectSheet(copy.contents).remove([100 + first]))
    mine.rename_site(survey.transects["site"].iloc[0], "Renamed site")
    theirs.rename_species(survey.observations["species"].mode()[0], "Renamed species")
    return mine.contents, theirs.contents


def main(folder):
    for name, contents in zip(("mine", "theirs"), edited_copies(), strict=True):
        write_project(folder / f"{name}.reefpva", contents)
    with Project(folder / "mine.reefpva") as project:
        began = time.perf_counter()
        other = read_project(folder / "theirs.reefpva")
        project.back_up()
        merge = plan_merge(project.contents, other)
        done = words.what_is_done(merge, {})
        project.apply(merge.change(msg("Merge"), {}))
        seconds, survey = time.perf_counter() - began, project.contents.survey
    print(f"{len(survey.transects):,} transects and {len(survey.observations):,} rows merged in {seconds:.2f} s:")
    print("; ".join(str(each.title) for each in done))
    return 0 if seconds < MOST_SECONDS else 1


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["REEFPVA_HOME"] = scratch
        sys.exit(main(Path(scratch)))
