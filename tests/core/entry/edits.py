"""Types into a sheet as the window does."""

from core.base.messages import msg
from core.entry import pasting
from core.entry.cells import TypingConventions
from core.entry.sheet import Edit

STEP = msg("Typing")


def typed(sheet, *cells):
    edits = [Edit(row, sheet.column_of(key), text) for row, key, text in cells]
    return sheet.contents.after(sheet.edit(edits, pasting.conventions_shown(sheet, edits, TypingConventions()), STEP))[
        0
    ]
