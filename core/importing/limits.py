"""How large a table may be. Past these it is refused before it can fill the memory."""

from core.messages import InputError, msg

MOST_BYTES = 400_000_000
MOST_UNPACKED_BYTES = 1_000_000_000
MOST_ROWS = 2_000_000
MOST_CELLS = 40_000_000


def check_bytes(name: str, size: int) -> None:
    if size > MOST_BYTES:
        message = msg(
            "{file} is {size:,.0f} MB, and the limit is {most:,.0f} MB. Split it, for example by year.",
            file=name,
            size=size / 1e6,
            most=MOST_BYTES / 1e6,
        )
        raise InputError("too-large", message)


def check_unpacked(name: str, size: int) -> None:
    if size > MOST_UNPACKED_BYTES:
        message = msg(
            "{file} unpacks to {size:,.0f} MB, and the limit is {most:,.0f} MB. Save the counts as CSV, or split them.",
            file=name,
            size=size / 1e6,
            most=MOST_UNPACKED_BYTES / 1e6,
        )
        raise InputError("too-large", message)


def check_shape(name: str, rows: int, columns: int) -> None:
    if rows > MOST_ROWS or rows * columns > MOST_CELLS:
        message = msg(
            "{file} is too large: it reaches row {rows:,} and column {columns:,}, and the limit is {most_rows:,} rows "
            "or {most_cells:,} cells. Delete any stray cells far from the table, or split it.",
            file=name,
            rows=rows,
            columns=columns,
            most_rows=MOST_ROWS,
            most_cells=MOST_CELLS,
        )
        raise InputError("too-large", message)
