"""Equal lengths are not the same fish; a repeated batch is."""

import numpy as np
import pandas as pd
import pytest

from core.project.adding_samples import match_samples
from core.project.contents import Contents
from core.project.file import read_project
from core.surveys.samples import samples_of


@pytest.fixture
def market(tmp_path):
    def written(name, *days):
        lines = ["date,species,length_cm"]
        for date, seed in days:
            lines += [f"{date},Lutjanus peru,{cm:.0f}" for cm in np.random.default_rng(seed).normal(35, 5, 120)]
        (tmp_path / name).write_text("\n".join(lines))
        return tmp_path / name

    return written


@pytest.mark.parametrize("dates", [("2021-09-14", "2021-09-15"), ("14/09/2021", "15/09/2021"), ("", "")])
def test_two_days_of_market_lengths_are_all_kept_and_a_repeated_day_is_known(reefpva, market, tmp_path, dates):
    project = tmp_path / "reef.reefpva"
    first, second = market("first.csv", (dates[0], 1)), market("second.csv", (dates[1], 2))
    for file in (first, second):
        assert reefpva("import-samples", file, "--into", project, "--json").json["samples_added"] == 120
    again = reefpva("import-samples", first, "--into", project)
    assert again.status == 2 and "120 of the 120 sampled fish are already" in again.err
    days = read_project(project).samples["day"].value_counts().to_dict()
    assert days == ({14: 120, 15: 120} if dates[0] else {})


def test_a_file_that_has_grown_adds_only_its_new_day(reefpva, market, tmp_path):
    project, days = tmp_path / "reef.reefpva", [("2021-09-14", 1), ("2021-09-15", 1)]
    reefpva("import-samples", market("first.csv", days[0]), "--into", project)
    done = reefpva("import-samples", market("both.csv", *days), "--into", project, "--existing", "skip", "--json")
    assert (done.json["samples"], done.json["samples_added"]) == (240, 120)


@pytest.mark.parametrize(
    ("own", "incoming", "known"),
    [
        ((30, 32, 35, 35, 30, 35, 38), (30, 32, 35, 35), 4),
        ((30, 32, 35, 41, 28, 33), (30, 32, 35, 41, 28, 33, 36, 30), 6),
        ((30, 32, 35, 41, 28, 33), (30, 32, 53, 41, 28, 33), 6),
        ((30, 32, 35, 35), (30, 35, 38), 0),
        ((30, 32, 35, 35), (30, 32, 35, 38), 0),
        ((30, 30, 30, 30, 31), (30, 30, 30), 0),
    ],
)
def test_a_small_batch_is_known_whole_or_not_at_all(own, incoming, known):
    own, incoming = (
        samples_of(pd.DataFrame({"total_length_cm": each}, range(1, len(each) + 1))) for each in (own, incoming)
    )
    assert len(match_samples(Contents(samples=own), incoming).matches) == known
