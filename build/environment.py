"""Makes ReefPVA's own Python environment from the pinned requirements. Standard library only."""

import ctypes
import hashlib
import importlib.util
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
FOLDER = ROOT / ".venv"
PYTHON = FOLDER / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

# What Qt's wheels load but do not hold, with the Debian and the Fedora package for each.
QT_LIBRARIES = {
    "libEGL.so.1": ("libegl1", "libglvnd-egl"),
    "libGL.so.1": ("libgl1", "libglvnd-glx"),
    "libX11-xcb.so.1": ("libx11-xcb1", "libX11-xcb"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus-libs"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms"),
    "libxcb-randr.so.0": ("libxcb-randr0", "libxcb"),
    "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb"),
    "libxcb-sync.so.1": ("libxcb-sync1", "libxcb"),
    "libxcb-xfixes.so.0": ("libxcb-xfixes0", "libxcb"),
    "libxcb-xkb.so.1": ("libxcb-xkb1", "libxcb"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11"),
}


def say(line: str) -> None:
    # Standard output belongs to the program: a script may be reading its JSON.
    print(line, file=sys.stderr, flush=True)


def prepare(requirements: str) -> None:
    """Installs `build/<requirements>` unless this very list is already installed."""
    if sys.version_info < (3, 11):  # noqa: UP036 - this is the message for those who run an older one
        sys.exit("ReefPVA needs Python 3.11 or later: get it from python.org.")
    pinned = ROOT / "build" / requirements
    stamp = FOLDER / f"{requirements}.installed"
    wanted = hashlib.sha256(pinned.read_bytes() + os.fsencode(ROOT)).hexdigest()
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    say("Setting up ReefPVA. This needs the internet once and takes a minute or two.")
    if not PYTHON.exists() or _quietly(PYTHON, "-m", "pip", "--version"):
        _create()
    if _quietly(PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-r", pinned):
        sys.exit("The libraries could not be installed. Check the internet connection and run this again.")
    _point_at_checkout()
    stamp.write_text(wanted)


def provide_qt_libraries() -> bool:
    """Installs Qt's missing Linux libraries, or says how to. True if none is missing in the end."""
    if not sys.platform.startswith("linux"):
        return True
    fedora = not shutil.which("apt-get") and bool(shutil.which("dnf"))
    missing = sorted({packages[fedora] for name, packages in QT_LIBRARIES.items() if not _loads(name)})
    if not any(Path("/usr/share/fonts").rglob("*.[ot]tf")):
        missing.append("dejavu-sans-fonts" if fedora else "fonts-dejavu-core")
    return not missing or _install_system_packages(missing, "dnf" if fedora else "apt-get")


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def _install_system_packages(packages: list[str], manager: str) -> bool:
    if not shutil.which(manager):
        say(f"Install your system's equivalents of these Debian packages: {' '.join(packages)}")
        return False
    if sys.platform != "win32" and os.geteuid() == 0:
        say(f"Installing {' '.join(packages)}")
        os.environ["DEBIAN_FRONTEND"] = "noninteractive"
        if manager == "apt-get":
            _quietly(manager, "update", "-qq")
        if not _quietly(manager, "install", "-y", "-q", *packages):
            return True
    say(
        f"Some system packages are missing. Paste this line, then start again:\nsudo {manager} install -y "
        + " ".join(packages)
    )
    return False


def _create() -> None:
    # Debian and Ubuntu ship Python without the part that puts pip into a new environment.
    package = "python{}.{}-venv".format(*sys.version_info[:2])
    if importlib.util.find_spec("ensurepip") is None and not _install_system_packages([package], "apt-get"):
        sys.exit(1)
    venv.create(FOLDER, clear=True, with_pip=True, symlinks=os.name != "nt")


def _point_at_checkout() -> None:
    """Lets the environment import the checkout from any folder, with no build step."""
    where = "import os, sys, sysconfig; sys.stdout.buffer.write(os.fsencode(sysconfig.get_path('purelib')))"
    packages = Path(os.fsdecode(subprocess.run([PYTHON, "-c", where], capture_output=True, check=True).stdout))
    # An escaped path reads the same in every code page.
    (packages / "reefpva.pth").write_text(f"import sys; sys.path.append({str(ROOT)!a})\n")


def _quietly(*command: str | Path) -> int:
    done = subprocess.run(command, capture_output=True, text=True, errors="replace")
    if done.returncode:
        say(done.stderr.strip()[-2000:])
    return done.returncode
