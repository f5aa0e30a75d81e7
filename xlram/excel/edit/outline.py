"""A small XML part as elements that know their bytes, so that it can be changed in place.

Parsing and writing it again would rename its prefixes, which Excel lists in other attributes.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from xml.parsers import expat

from xlram.excel.edit.markup import Element, in_utf_8
from xlram.excel.edit.splicing import Splice, apply, element_bytes, opening


@dataclass(slots=True)
class Node(Element):
    children: list["Node"] = field(default_factory=list)
    text: str = ""

    @property
    def name(self) -> str:
        return self.tag.rpartition(":")[2]

    def find(self, name: str) -> "Node | None":
        return next((child for child in self.children if child.name == name), None)

    def under(self, name: str) -> list["Node"]:
        """The children of one child, or none if it is absent."""
        found = self.find(name)
        return found.children if found else []

    def identity(self) -> object:
        """Equal for two elements that say the same, whatever their prefixes."""
        attributes = sorted(each for each in self.attributes.items() if each[0] != "xmlns")
        return self.name, tuple(attributes), tuple(child.identity() for child in self.children)

    def written(
        self, prefix: str, changed: Callable[["Node"], "Node"] = lambda node: node
    ) -> bytes:
        node = changed(self)
        inside = b"".join(child.written(prefix, changed) for child in node.children)
        return element_bytes(prefix + node.name, node.attributes, inside)


class Outline:
    def __init__(self, content: bytes) -> None:
        self.content = in_utf_8(content)
        self._splices: list[Splice] = []
        parser, stack = expat.ParserCreate(), [Node("", {}, 0)]

        def start(tag: str, attributes: dict[str, str]) -> None:
            stack[-1].children.append(node := Node(tag, attributes, parser.CurrentByteIndex))
            stack.append(node)

        def text(characters: str) -> None:
            stack[-1].text += characters

        parser.StartElementHandler, parser.CharacterDataHandler = start, text
        parser.EndElementHandler = lambda _: stack.pop().finish(
            self.content, parser.CurrentByteIndex
        )
        parser.Parse(self.content, True)
        self.root = stack[0].children[0]

    def bytes_of(self, node: Node) -> bytes:
        return self.content[node.start : node.end]

    def replace(self, node: Node, new: bytes = b"") -> None:
        self._splices.append((node.start, node.end, new))

    def set_attributes(self, node: Node, attributes: dict[str, str]) -> None:
        ending = b"/>" if node.self_closing else b">"
        self._splices.append((node.start, node.inside, opening(node.tag, attributes)[:-1] + ending))

    def set_children(
        self, name: str, children: Iterable[bytes], after: Iterable[str], **attributes: str
    ) -> None:
        """Fill one child of the root. If it is absent, it goes behind the last of `after`."""
        node, inside = self.root.find(name), b"".join(children)
        if node:
            self.replace(
                node, inside and element_bytes(node.tag, node.attributes | attributes, inside)
            )
        elif inside:
            before = [each.end for each in map(self.root.find, after) if each]
            at = max(before, default=self.root.inside)
            self._splices.append(
                (at, at, element_bytes(self.root.prefix + name, attributes, inside))
            )

    def append(self, children: Iterable[bytes]) -> None:
        self._splices.append((self.root.close, self.root.close, b"".join(children)))

    def edited(self) -> bytes:
        return apply(self.content, self._splices)
