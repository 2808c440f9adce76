"""Opens ReefPVA, or passes the arguments to its command line. Sets up what it needs the first time."""

import os
import subprocess
import sys

import environment


def main(arguments: list[str]) -> int:
    environment.prepare("requirements.txt")
    needs_window = not arguments or arguments[0] in ("self-test", "report") or "." in arguments[0]
    if needs_window and not environment.provide_qt_libraries():
        return 1
    # -P: a folder named `core` where the user happens to stand must not be taken for ours.
    command = [str(environment.PYTHON), "-P", "-m", "reefpva_gui", *arguments]
    if os.name != "nt":
        os.execv(command[0], command)
    return subprocess.call(command)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
