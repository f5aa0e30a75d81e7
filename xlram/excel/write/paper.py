"""How a sheet's columns and rows fit on A4, with nothing under 8 points."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate

from xlram.frozen import frozen

A4 = 9  # its number in the file format
A4_POINTS = (595, 842)
SIDE_INCHES, LEAST_SIDE_INCHES, END_INCHES = 0.5, 0.25, 0.75
# Printed text has 10 points. The rest of the way down to 8 is for printers, which measure anew.
SMALLEST_SCALE = 0.82
SHRINKS = (0.96, 0.92, 0.88, 0.85, SMALLEST_SCALE)
POINTS_A_UNIT, COLUMN_PADDING = 5.58, 4.0  # a digit of Calibri 11, as printed
FULL_SIZE_WIDTH = 88.0  # in column-width units
# What each fault of a layout costs, in pages.
SPLIT_BLOCK, HALF_EMPTY, SMALL_PRINT, UNEVEN = 1.1, 1.6, 2.0, 0.3
SPLIT_TABLE = 0.5  # whose header is repeated
LEAST_FILLED = 0.46  # of a page, before its rows are spaced out


def widest(columns: int, landscape: bool = False) -> float:
    """The most column-width units that a page holds."""
    points = (A4_POINTS[landscape] - 144 * SIDE_INCHES) / SMALLEST_SCALE
    return (points - columns * COLUMN_PADDING) / POINTS_A_UNIT


def fitted_widths(wanted: Sequence[float], least: Sequence[float]) -> list[float]:
    """Columns give way, as far as their `least`, to keep the page upright and its print legible."""
    room = widest(len(wanted), landscape=sum(least) > widest(len(wanted)))
    if sum(wanted) <= room:
        stretch = max(FULL_SIZE_WIDTH / sum(wanted), 1)
        return [width * stretch for width in wanted]
    share = max(room - sum(least), 0) / max(sum(wanted) - sum(least), 1e-9)
    return [low + (high - low) * share for low, high in zip(least, wanted, strict=True)]


@frozen
class Paper:
    """A sheet is fitted across the page, so wider margins shrink it and keep its page breaks."""

    landscape: bool
    scale: float
    side_inches: float = SIDE_INCHES

    @classmethod
    def for_columns(cls, widths: Sequence[float]) -> "Paper":
        landscape = sum(widths) > widest(len(widths)) + 0.01
        across, needed = A4_POINTS[landscape], _points(widths)
        # The margins give way before the print does.
        side = min(max((across - needed * SMALLEST_SCALE) / 144, LEAST_SIDE_INCHES), SIDE_INCHES)
        return cls(landscape, min((across - 144 * side) / needed, 1), round(side, 2))

    @classmethod
    def choices(cls, widths: Sequence[float]) -> Iterator["Paper"]:
        """The usual paper, then smaller print that may need fewer pages."""
        usual = cls.for_columns(widths)
        yield usual
        for scale in (each for each in SHRINKS if each < usual.scale):
            margin = (A4_POINTS[usual.landscape] - _points(widths) * scale) / 144
            yield cls(usual.landscape, scale, round(margin - 0.005, 2))

    @property
    def room(self) -> float:
        """The points of row height that one page holds."""
        return (A4_POINTS[not self.landscape] - 144 * END_INCHES) / self.scale * 0.975


@frozen
class Pagination:
    cost: float
    paper: Paper
    breaks: Sequence[int] = ()  # the rows that start a page


def paginate(
    paper: Paper, heights: Sequence[float], starts: Mapping[int, float], repeated: float
) -> Pagination:
    """The best page breaks: few pages, whole blocks, none half empty.

    `starts` has the rows that may start a page, each with the cost of doing so. Pages after the
    first lose `repeated` points to their repeated rows.
    """
    tops = [0.0, *accumulate(heights)]
    best: dict[int, tuple[float, list[int]]] = {0: (SMALL_PRINT * (1 - paper.scale), [])}
    for stop in [*sorted(starts), len(heights)]:
        options: list[tuple[float, int]] = []
        for start in reversed(best):
            filled = (tops[stop] - tops[start] + repeated * bool(start)) / paper.room
            if filled > 1 and options:
                break
            cost = 1 + starts.get(stop, 0) + UNEVEN * (1 - filled) ** 2
            cost += HALF_EMPTY * (filled < LEAST_FILLED or filled > 1)
            options.append((best[start][0] + cost, start))
        cost, start = min(options)
        best[stop] = cost, [*best[start][1], stop]
    cost, stops = best[len(heights)]
    return Pagination(cost, paper, stops[:-1])


def _points(widths: Sequence[float]) -> float:
    return sum(width * POINTS_A_UNIT + COLUMN_PADDING for width in widths)
