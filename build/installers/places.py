"""Where a build reads and writes, and what it calls its outputs."""

import os
import runpy
from pathlib import Path

HERE = Path(__file__).resolve().parent
BUILD = HERE.parent
ROOT = BUILD.parent
DIST = ROOT / "dist"
# Outside the checkout, so that every clone shares the slow set-up.
CACHE = Path(os.environ.get("REEFPVA_BUILD_CACHE") or Path.home() / ".cache" / "reefpva-installers").resolve()

VERSION: str = runpy.run_path(str(ROOT / "core" / "version.py"))["__version__"]
PACKAGES = ("core", "reefpva_gui", "resources")
LICENCES = "THIRD-PARTY-LICENCES.txt"
# The folder beside the executables. Uninstalling removes it whole, so its name must be nobody else's.
CONTENTS = "reefpva-files"


def output(ending: str) -> Path:
    DIST.mkdir(exist_ok=True)
    return DIST / f"ReefPVA-{VERSION}-{ending}"
