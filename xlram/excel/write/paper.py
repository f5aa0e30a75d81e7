"""How a sheet's columns and blocks fit on A4."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

A4 = 9  # its number in the file format
A4_POINTS = (595, 842)
SIDE_INCHES, END_INCHES = 0.6, 0.8
WIDEST_UPRIGHT = 134.0  # in column-width units; about 70% of full size
SMALLEST_SCALE = 0.64  # a page is not shrunk past this just to save paper
SHRINKS = (1.0, 0.95, 0.9, 0.85)


@dataclass(frozen=True)
class Paper:
    """A sheet is fitted across the page, so wider margins shrink it and keep its page breaks."""

    landscape: bool
    scale: float
    side_inches: float

    @classmethod
    def for_columns(cls, widths: Sequence[float]) -> "Paper":
        return cls._fitted(widths, sum(widths) > WIDEST_UPRIGHT, 1.0)

    @classmethod
    def choices(cls, widths: Sequence[float]) -> Iterator["Paper"]:
        """The usual paper, then others that are still readable and may need fewer pages."""
        usual = cls.for_columns(widths)
        yield usual
        for landscape in {usual.landscape, False}:
            others = (cls._fitted(widths, landscape, shrink) for shrink in SHRINKS)
            yield from (paper for paper in others if paper.scale >= SMALLEST_SCALE)

    @classmethod
    def _fitted(cls, widths: Sequence[float], landscape: bool, shrink: float) -> "Paper":
        across, needed = A4_POINTS[landscape], sum(width * 5.25 + 3.75 for width in widths)
        scale = min((across - 144 * SIDE_INCHES) / needed, 1) * shrink
        margin = SIDE_INCHES if shrink == 1 else round((across - needed * scale) / 144, 2)
        return cls(landscape, scale, margin)

    @property
    def room(self) -> float:
        """The points of row height that one page holds."""
        return (A4_POINTS[not self.landscape] - 144 * END_INCHES) / self.scale * 0.98
