import os
import subprocess
import sys
from pathlib import Path

import pytest


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot fork, nor replace an open file")
def test_every_edit_shown_as_saved_is_found_after_kills_replacement_removal_and_read_only_turns():
    rounds = 25 * int(os.environ.get("REEFPVA_FUZZ", "1"))
    command = [sys.executable, "-m", "tests.faults.saving", str(rounds)]
    done = subprocess.run(command, capture_output=True, text=True, cwd=Path(__file__).parents[2])
    assert done.returncode == 0, done.stderr
    assert all(
        word in done.stdout for word in ("killed", "replace", "remove", "read_only", "touch", "found in the backup")
    )
