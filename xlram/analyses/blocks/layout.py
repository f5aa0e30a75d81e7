"""The items as a tree."""

from xlram.analyses.blocks.spec import Items
from xlram.frozen import frozen


@frozen
class Layout:
    """The items level by level. A place is a position in that order; a row is one of the input."""

    rows: list[int]  # by place; an item in a loop, or under an unknown parent, has no place
    parents: list[int | None]  # by place, the parent's place
    parts: list[range]  # by place, the places of an assembly's parts
    top: range  # the places directly under the system


def parent_rows(items: Items) -> list[int | None]:
    """None where the parent is blank or unknown."""
    row_of = {name.casefold(): row for row, name in enumerate(items.item)}
    return [row_of.get(parent.casefold()) if parent else None for parent in items.parent]


def lay_out(items: Items) -> Layout:
    children: list[list[int]] = [[] for _ in items.item]
    for row, parent in enumerate(parent_rows(items)):
        if parent is not None:
            children[parent].append(row)
    rows = [row for row, parent in enumerate(items.parent) if not parent]
    top, parts = range(len(rows)), []
    parents: list[int | None] = [None] * len(rows)
    for place, row in enumerate(rows):  # the list grows as it is read
        parts.append(range(len(rows), len(rows) + len(children[row])))
        rows += children[row]
        parents += [place] * len(children[row])
    return Layout(rows, parents, parts, top)
