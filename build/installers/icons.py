"""The program's one drawing, in the picture formats that each system wants."""

import struct
from pathlib import Path

from PySide6.QtCore import QBuffer, QSize
from PySide6.QtGui import QImage, QImageReader, QPainter

from installers.places import ROOT

DRAWING = ROOT / "resources" / "icons" / "reefpva.svg"
ICO_SIZES = (16, 24, 32, 48, 64, 256)
ICNS_SIZES = {b"ic11": 32, b"ic12": 64, b"ic07": 128, b"ic08": 256, b"ic09": 512, b"ic10": 1024}


def write_all(folder: Path) -> None:
    (folder / "reefpva.ico").write_bytes(ico())
    (folder / "reefpva.icns").write_bytes(icns())
    side_picture().save(str(folder / "side.bmp"))


def png(pixels: int) -> bytes:
    reader = QImageReader(str(DRAWING))
    reader.setScaledSize(QSize(pixels, pixels))
    buffer = QBuffer()
    if not reader.read().save(buffer, "PNG"):  # type: ignore[call-overload]
        raise RuntimeError(f"{DRAWING} could not be drawn: {reader.errorString()}")
    return bytes(buffer.data().data())


def side_picture() -> QImage:
    """For the Windows installer's first and last pages, at twice their size for fine screens."""
    icon = QImage.fromData(png(256))
    picture = QImage(328, 628, QImage.Format.Format_RGB888)
    picture.fill(icon.pixelColor(128, 8))
    with QPainter(picture) as painter:
        painter.drawImage(36, 90, icon)
    return picture


def ico() -> bytes:
    pictures = [png(pixels) for pixels in ICO_SIZES]
    index, offset = struct.pack("<3H", 0, 1, len(pictures)), 6 + 16 * len(pictures)
    for pixels, picture in zip(ICO_SIZES, pictures, strict=True):
        index += struct.pack("<4B2H2I", pixels % 256, pixels % 256, 0, 0, 1, 32, len(picture), offset)
        offset += len(picture)
    return index + b"".join(pictures)


def icns() -> bytes:
    def chunk(kind: bytes, content: bytes) -> bytes:
        return kind + struct.pack(">I", 8 + len(content)) + content

    return chunk(b"icns", b"".join(chunk(kind, png(pixels)) for kind, pixels in ICNS_SIZES.items()))
