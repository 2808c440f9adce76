"""The application bundle, in a disk image from which it is dragged to Applications."""

import functools
import platform
import shutil
from pathlib import Path

from installers import freeze, steps, toolchain
from installers.places import LICENCES, VERSION, output


def build(quick: bool) -> list[Path]:
    program = freeze.freeze("macos", functools.partial(steps.run, toolchain.PYTHON))
    steps.say("Packing the disk image")
    disk = steps.emptied(freeze.work_folder("macos") / "disk")
    # ditto keeps the links and attributes that the bundle's signature covers.
    steps.run("ditto", program.with_suffix(".app"), disk / "ReefPVA.app")
    (disk / "Applications").symlink_to("/Applications")
    for name in ("LICENSE.txt", LICENCES):
        shutil.copyfile(program / name, disk / name)
    image = output(f"macos-{platform.machine()}.dmg")
    packing = ("-fs", "HFS+", "-format", "UDZO" if quick else "ULMO")
    steps.run("hdiutil", "create", "-ov", "-volname", f"ReefPVA {VERSION}", *packing, "-srcfolder", disk, image)
    return [image]
