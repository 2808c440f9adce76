"""Running the steps of a build: commands, and set-up that is done once."""

import contextlib
import hashlib
import os
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

_STARTED = time.monotonic()
PATIENCE_SECONDS = 1800


def say(line: str) -> None:
    print(f"[{time.monotonic() - _STARTED:4.0f} s] {line}", flush=True)


def run(*command: str | Path, **options: Any) -> str:
    """The command's standard output. If it fails, so does the build, with the end of what it said."""
    done = attempt(*command, **options)
    if done.returncode:
        said = f"{done.stdout[-3000:]}\n{done.stderr[-5000:]}".strip()
        sys.exit(f"{said}\nFailed with status {done.returncode}: {' '.join(map(str, command))}")
    return done.stdout


def attempt(*command: str | Path, **options: Any) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        command,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        timeout=PATIENCE_SECONDS,
        **options,
    )


@contextlib.contextmanager
def running(*command: str | Path, **options: Any) -> Iterator[subprocess.Popen[bytes]]:
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


def emptied(folder: Path) -> Path:
    if folder.exists():
        shutil.rmtree(folder)
    folder.mkdir(parents=True)
    return folder


def made_once(folder: Path, make: Callable[[Path], None], *inputs: Path) -> Path:
    """Fills `folder` anew unless it was last filled, to the end, from these very inputs."""
    stamp = folder / "made-from"
    wanted = hashlib.sha256(b"".join([sys.version.encode(), *(path.read_bytes() for path in inputs)])).hexdigest()
    if not stamp.exists() or stamp.read_text() != wanted:
        say(f"Setting up {folder}")
        make(emptied(folder))
        stamp.write_text(wanted)
    return folder


def need_programs(packages: Mapping[str, str]) -> None:
    """Installs the Debian package of each missing program or file when run as root, and otherwise names them."""
    missing = sorted(
        {package for name, package in packages.items() if not (shutil.which(name) or Path(name).is_file())}
    )
    if not missing:
        return
    install = ["apt-get", "install", "-y", "--no-install-recommends", *missing]
    if sys.platform != "linux" or os.geteuid() or not shutil.which("apt-get"):
        sys.exit(f"Some programs are missing. On Debian or Ubuntu, paste this line:\nsudo {' '.join(install)}")
    say(f"Installing {' '.join(missing)}")
    run("apt-get", "update", "-qq")
    run(*install, env=os.environ | {"DEBIAN_FRONTEND": "noninteractive"})
