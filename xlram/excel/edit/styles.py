"""Adding one workbook's cell formats to another's, whose own keep their numbers."""

from dataclasses import replace

from xlram.excel.edit.outline import Node, Outline
from xlram.frozen import frozen

ORDER = ("numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs", "cellStyles", "dxfs")
FIRST_OWN_FORMAT = 164  # lower numbers are built in
_APPLIED = dict.fromkeys(("applyNumberFormat", "applyFont", "applyFill", "applyBorder"), "1")


@frozen
class MergedStyles:
    content: bytes
    cells: list[int]  # the new number of each added cell format
    conditions: list[int]  # and of each conditional one


def merged_styles(host: bytes, added: bytes) -> MergedStyles:
    """A format that the host has already is used again, so that a second run adds nothing."""
    theirs, ours = Outline(host), Outline(added).root

    def extend(section: str, new: list[Node]) -> None:
        if new:
            old = theirs.root.under(section)
            written = [*map(theirs.bytes_of, old), *(n.written(theirs.root.prefix) for n in new)]
            theirs.set_children(
                section, written, ORDER[: ORDER.index(section)], count=str(len(written))
            )

    def add(section: str, nodes: list[Node]) -> list[int]:
        old = theirs.root.under(section)
        numbers = {node.identity(): number for number, node in reversed(list(enumerate(old)))}
        new: list[Node] = []
        for node in nodes:
            if node.identity() not in numbers:
                numbers[node.identity()] = len(old) + len(new)
                new.append(node)
        extend(section, new)
        return [numbers[node.identity()] for node in nodes]

    formats, new_formats = _number_formats(theirs.root, ours)
    extend("numFmts", new_formats)
    parts = {
        "fontId": add("fonts", [_without_theme(font) for font in ours.under("fonts")]),
        "fillId": add("fills", ours.under("fills")),
        "borderId": add("borders", ours.under("borders")),
    }

    def renumbered(node: Node) -> Node:
        numbers = {key: str(each[int(node.attributes[key])]) for key, each in parts.items()}
        code = node.attributes["numFmtId"]
        return replace(
            node,
            attributes=node.attributes | numbers | _APPLIED | {"numFmtId": formats.get(code, code)},
        )

    cells = add("cellXfs", [renumbered(node) for node in ours.under("cellXfs")])
    conditions = add("dxfs", ours.under("dxfs"))
    return MergedStyles(theirs.edited(), cells, conditions)


def _number_formats(theirs: Node, ours: Node) -> tuple[dict[str, str], list[Node]]:
    """The host's number for each of our formats, and the formats that it lacks."""
    known = [each.attributes for each in theirs.under("numFmts") if each.name == "numFmt"]
    by_code = {each.get("formatCode"): each["numFmtId"] for each in known}
    in_conditions = [each.find("numFmt") for each in theirs.under("dxfs")]
    taken = [*by_code.values(), *(each.attributes["numFmtId"] for each in in_conditions if each)]
    free = (
        max([FIRST_OWN_FORMAT - 1, *map(int, taken), *(int(each["numFmtId"]) for each in known)])
        + 1
    )
    numbers, new = {}, list[Node]()
    for node in ours.under("numFmts"):
        code = node.attributes["formatCode"]
        if code not in by_code:
            by_code[code] = str(free + len(new))
            new.append(replace(node, attributes={"numFmtId": by_code[code], "formatCode": code}))
        numbers[node.attributes["numFmtId"]] = by_code[code]
    return numbers, new


def _without_theme(font: Node) -> Node:
    """The host's theme would swap the font and its color for its own."""
    themed = [each for each in font.children if each.name == "scheme" or "theme" in each.attributes]
    return replace(font, children=[each for each in font.children if each not in themed])
