"""What an analysis shows, as data. The window and the command line each draw it in their own way."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from core.base.messages import Notice, Text, msg, number, sentences
from core.base.names import folded

Status: TypeAlias = Literal["declining", "growing", "steady", "uncertain", "not-estimable", "waiting"]
OPEN_CHECKS = "open-checks"
ALWAYS_GRAVE = ("out-of-date", OPEN_CHECKS)  # the codes of notices that could change any conclusion
STATUS_MARKS: dict[Status, str] = {
    "declining": "▼",
    "growing": "▲",
    "steady": "■",
    "uncertain": "●",
    "not-estimable": "○",
    "waiting": "…",
}


@dataclass(frozen=True)
class NextStep:
    """Another analysis that follows from this one."""

    label: Text
    kind: str
    values: dict[str, Any]  # its settings, over those that it would suggest itself
    at_once: bool = False  # it runs without its wizard, unless something more is needed


@dataclass(frozen=True)
class Mark:
    """A table's cell that carries a verdict, or sorts by a value that it does not show."""

    text: Text
    status: Status | None  # None: it is only a figure
    value: float | None  # what it sorts by
    detail: Text = ""

    def __str__(self) -> str:
        return str(self.text)


@dataclass(frozen=True)
class Sparkline:
    """A table's cell that is a small plot: values as dots, and a fitted line."""

    x: Sequence[float]
    dots: Sequence[float]
    line: Sequence[float] = ()

    def __str__(self) -> str:
        return ""


@dataclass(frozen=True)
class Star:
    """A table's cell that shows, and sets, whether a species is one of the project's targets."""

    species: str

    def __str__(self) -> str:
        return ""


Cell: TypeAlias = Text | float | Mark | Sparkline | Star | None


@dataclass(frozen=True)
class Paragraph:
    text: Text


@dataclass(frozen=True)
class Column:
    title: Text
    spec: str = "g"  # how its numbers are written, as in `format`
    figures: bool = False  # its text is figures, such as an interval, and lines up as numbers do

    def written(self, cell: Cell) -> str:
        if cell is None:
            return "–"
        return number(cell, self.spec) if isinstance(cell, int | float) else str(cell)

    def marked(self, cell: Cell) -> str:
        """The cell's text, with a verdict's mark so that colour is never the only signal."""
        return f"{STATUS_MARKS[cell.status]} {cell}" if isinstance(cell, Mark) and cell.status else self.written(cell)


@dataclass(frozen=True)
class RowFilter:
    """A choice among sets of a table's rows. The first is chosen at first, and is what a report prints."""

    name: Text
    options: Sequence[tuple[Text, Collection[int]]]


@dataclass(frozen=True)
class Table:
    title: Text
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]
    note: Text = ""
    opens: Sequence[NextStep] = ()  # for each row, where a click on it leads
    filters: Sequence[RowFilter] = ()  # with any, the table can also be searched
    numbers: "Table | None" = None  # the same rows with a number in each cell, for a spreadsheet

    def with_rows(self, kept: Sequence[int]) -> "Table":
        numbers = self.numbers and self.numbers.with_rows(kept)
        return Table(self.title, self.columns, [self.rows[at] for at in kept], self.note, numbers=numbers)

    def rows_matching(self, search: str) -> set[int]:
        """The rows in whose plain text every word of the search is found."""
        words = folded(search).split()
        texts = (folded(" ".join(cell for cell in row if isinstance(cell, str))) for row in self.rows)
        return {at for at, text in enumerate(texts) if all(word in text for word in words)}

    def rows_starred(self, starred: Collection[str]) -> set[int]:
        return {at for at, row in enumerate(self.rows) if isinstance(row[0], Star) and row[0].species in starred}

    def printed(self) -> "Table":
        """The rows shown at first, without the columns that only a screen can show."""
        rows, note = self.rows, self.note
        if self.filters:
            name, shown = self.filters[0].options[0]
            rows = [self.rows[at] for at in sorted(shown)]
            if len(rows) < len(self.rows):
                note = sentences(
                    msg("Only these are listed: {name}, of {n:,} in all.", name=name, n=len(self.rows)), note
                )
        kept = [at for at in range(len(self.columns)) if not (rows and isinstance(rows[0][at], Sparkline | Star))]
        return Table(self.title, [self.columns[at] for at in kept], [[r[at] for at in kept] for r in rows], note)

    @property
    def numeric_columns(self) -> list[int]:
        return [
            i
            for i, column in enumerate(self.columns)
            if column.figures or any(isinstance(row[i], int | float) for row in self.rows)
        ]


@dataclass(frozen=True)
class Axis:
    title: Text
    categories: Sequence[Text] = ()  # names for the positions 0, 1, 2...
    whole: bool = False  # years, say: ticks only at whole numbers, and no thousands mark
    from_zero: bool = False
    log: bool = False
    limits: tuple[float, float] | None = None  # otherwise, whatever holds the values

    def value(self, position: float) -> Cell:
        return self.categories[round(position)] if self.categories else position

    @property
    def column(self) -> Column:
        return Column(self.title, ".0f" if self.whole else ",.4g")


@dataclass(frozen=True)
class Series:
    """One set of points, lines or bars. A `y` of None is a gap; `low` and `high` are error bars or a band's edges."""

    kind: Literal["points", "line", "linked-points", "band", "bars"]
    label: Text
    x: Sequence[float]
    y: Sequence[float | None]
    low: Sequence[float | None] = ()
    high: Sequence[float | None] = ()
    style: int = 0  # series that share a style share colour, marker and dash
    shift: float = 0  # drawn this far along x, so that error bars do not cover each other
    width: float | None = None  # of bars; otherwise nearly the space between them
    picks: Sequence[dict[str, Any]] = ()  # for each point, the settings that a click on it changes
    status: Status | None = None  # gives the colour and the marker, in place of `style`
    names: Sequence[Text] = ()  # of the points


@dataclass(frozen=True)
class Guide:
    """A reference line: level at y = `at`, upright at x = `at`, or the diagonal y = x."""

    direction: Literal["level", "upright", "diagonal"]
    at: float
    label: Text


@dataclass(frozen=True)
class Shade:
    label: Text
    spans: Sequence[tuple[float, float]]


@dataclass(frozen=True)
class Surface:
    """A figure over a grid of x and y, both rising, drawn as filled contours under a chart's series."""

    title: Text
    x: Sequence[float]
    y: Sequence[float]
    z: Sequence[Sequence[float | None]]  # a row for each y
    levels: Sequence[float]  # the contours, rising
    spec: str = ".3g"
    neutral: float | None = None  # one of the levels: below it the colours are warm, above it cool


@dataclass(frozen=True)
class Chart:
    title: Text
    x: Axis
    y: Axis
    series: Sequence[Series]
    guides: Sequence[Guide] = ()
    shade: Shade | None = None
    note: Text = ""
    surface: Surface | None = None
    hint: Text = ""  # what a click does; not for print
    to_scale: bool = False  # a unit is as long on both axes, as on a map

    @property
    def ranged_axis(self) -> Axis:
        """The axis along which its series' `low` and `high` lie: x where y holds names."""
        return self.x if self.y.categories else self.y

    def table(self) -> Table:
        """The numbers behind the plot."""
        if grid := self.surface:
            cells = [[x, y, z] for y, row in zip(grid.y, grid.z, strict=True) for x, z in zip(grid.x, row, strict=True)]
            return Table(self.title, [self.x.column, self.y.column, Column(grid.title, grid.spec)], cells, self.note)
        ranged = any(series.low for series in self.series)
        limits = [Column(title, self.ranged_axis.column.spec) for title in (msg("Low"), msg("High"))] if ranged else []
        rows = []
        for series in self.series:
            for i, (x, y) in enumerate(zip(series.x, series.y, strict=True)):
                edges = [series.low[i], series.high[i]] if series.low else [None] * len(limits)
                if y is not None:
                    rows.append(
                        [series.names[i] if series.names else series.label, self.x.value(x), self.y.value(y), *edges]
                    )
        return Table(self.title, [Column(msg("Series")), self.x.column, self.y.column, *limits], rows, self.note)


@dataclass(frozen=True)
class LifeCycle:
    title: Text
    stages: Sequence[Text]
    matrix: Sequence[Sequence[float]]
    fertilities: Sequence[tuple[int, int]]  # the cells that are births, not survival
    ring: bool = False  # drawn round a ring instead of in a row: reefs, or many stages


Block: TypeAlias = Paragraph | Table | Chart | LifeCycle


@dataclass(frozen=True)
class View:
    """Rows of blocks, side by side within a row."""

    label: Text
    rows: Sequence[Sequence[Block]]
    detail: bool = False  # a short report leaves it out

    @property
    def blocks(self) -> list[Block]:
        return [block for row in self.rows for block in row]


@dataclass(frozen=True)
class Section:
    """A tab. With several views, such as one a population, the user chooses among them."""

    key: str
    title: Text
    explanation: Text
    views: Sequence[View]


@dataclass(frozen=True)
class Verdict:
    name: Text
    status: Status
    words: Text
    figure: Text = ""


@dataclass(frozen=True)
class ReportRole:
    """What a report is to do with a document, beyond giving it a chapter."""

    example: bool = False  # it rests on an example's values, so it is no finding
    lead: int = 0  # its claim on the first page: the highest has it
    shares_lead: bool = False  # with the others of that rank
    advice: int = 0  # its headline is advice, and the highest is given first
    settles_doubt: bool = False  # its headline is advice where a verdict is uncertain
    verdict_key: Text = ""  # how to read its verdicts
    without_advice: Text = ""  # how to get some
    gravest: Sequence[str] = ()  # the notices that bear most on its conclusion, by code and in order
    kept_notes: Sequence[str] = ()  # the notes that even a short report prints
    method: Text = ""  # its setup in prose
    in_method: Collection[str] = ()  # the settings which that covers


@dataclass(frozen=True)
class Document:
    title: Text
    headline: Text  # the conclusion, in plain words
    verdicts: Sequence[Verdict] = ()
    notices: Sequence[Notice] = ()
    sections: Sequence[Section] = ()
    summary: Sequence[Table] = ()  # what the command line prints unless asked for everything
    next_steps: Sequence[NextStep] = ()
    report: ReportRole = ReportRole()

    @property
    def cautions(self) -> list[Notice]:
        """The notices that could change the conclusion, the gravest first."""
        order = (*ALWAYS_GRAVE, *self.report.gravest)
        return sorted((each for each in self.notices if each.code in order), key=lambda each: order.index(each.code))
