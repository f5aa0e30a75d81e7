"""Pieces of formulas that several pages share."""

from xlram.words import Text

UNKNOWN = {"unknown": Text("no such scenario")}


def scenario_row(name: str) -> str:
    """The row of the one scenario of this name. MATCH would take * and ? for wildcards."""
    same = f"({{goals_times.scenario}}={name})"
    return f"IF(SUMPRODUCT(--{same})=1,SUMPRODUCT({same}*{{goals_times.row}}),{{unknown}})"


def if_number(cell: str, formula: str) -> str:
    """`formula` while the cell holds a number; otherwise the words that it holds."""
    return f"=IF(ISNUMBER({cell}),{formula},{cell})"


def or_none(cell: str, formula: str) -> str:
    return f"=IF(ISNUMBER({cell}),{formula},{{none}})"
