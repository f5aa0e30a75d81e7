"""Adding the sheets of one workbook to a copy of another, in place of some of its own."""

import posixpath
import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from html import escape
from itertools import count

from xlram.excel.edit.outline import Node, Outline
from xlram.excel.edit.parts import CONTENT_TYPES, content_of, listing_of, repacked
from xlram.excel.edit.rewriting import renamer, rewritten_part
from xlram.excel.edit.splicing import element_bytes
from xlram.excel.edit.styles import MergedStyles, merged_styles
from xlram.excel.read import Book
from xlram.excel.read.package import Package

RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_STYLE = re.compile(rb'(<(?:c|row|col) [^>]*?\b(?:s|style)=")(\d+)')
_CONDITION = re.compile(rb'(\b\w*[dD]xfId=")(\d+)')
_SHARED_STRING = re.compile(rb' t="s"><v>(\d+)</v>')


@dataclass
class Graft:
    """`added` is a workbook as XlsxWriter writes it. Keys of sheets and names are lowercase."""

    host: Book
    added: Book
    removed_sheets: Collection[str] = ()
    sheet_titles: Mapping[str, str] = field(default_factory=dict)  # of added sheets that give way
    aliases: Mapping[str, str] = field(default_factory=dict)  # of added names that give way
    host_parts: Mapping[str, bytes] = field(default_factory=dict)  # those that were changed
    # The new formula of one of the host's names, or None to remove it.
    host_name: Callable[[str, str], str | None] = lambda name, formula: formula
    hidden_names: Mapping[str, str] = field(default_factory=dict)  # to add, with their formulas
    finish_sheet: Callable[[str, bytes], bytes] = lambda title, content: content

    def content(self) -> bytes:
        with self.host.package.refusing_damage():
            return _Grafter(self).content()


class _Grafter:
    def __init__(self, graft: Graft) -> None:
        self.graft = graft
        self.host, self.added = graft.host.package, graft.added.package
        self.main = self.host.workbook_part()
        self.workbook = Outline(content_of(self.host, self.main))
        self.relations = Outline(content_of(self.host, listing_of(self.main)))
        self.types = Outline(content_of(self.host, CONTENT_TYPES))
        self.rename = renamer(graft.sheet_titles, graft.aliases)
        self.parts: dict[str, bytes | None] = dict(graft.host_parts)

    def content(self) -> bytes:
        gone = self._remove_parts()
        paths = self._new_paths(gone)
        self._add_parts(paths, gone)
        self._list_sheets(paths, gone)
        for part, outline in (
            (self.main, self.workbook),
            (listing_of(self.main), self.relations),
            (CONTENT_TYPES, self.types),
        ):
            self.parts[part] = outline.edited()
        return repacked(self.host, self.parts)

    def _remove_parts(self) -> set[str]:
        """The removed sheets, and whatever only they lead to."""
        sheets = {self.graft.host.sheet_parts[title] for title in self.graft.removed_sheets}
        if sheets:  # the chain lists their cells, and Excel builds it again
            sheets |= {
                part
                for kind, part in self.host.relations(self.main).values()
                if kind == "calcChain"
            }
        kept = set(_reached(self.host, [""], sheets))
        gone = {part.lower() for part in _reached(self.host, sorted(sheets), kept)}
        self.parts |= {each: None for part in gone for each in (part, listing_of(part))}
        for node in self.types.root.children:
            if node.attributes.get("PartName", "").lstrip("/").lower() in gone:
                self.types.replace(node)
        targets = self.host.relations(self.main)
        for node in self.relations.root.children:
            if targets[node.attributes["Id"]][1].lower() in gone:
                self.relations.replace(node)
        return gone

    def _new_paths(self, gone: Collection[str]) -> dict[str, str]:
        paths = {}
        for part in _reached(self.added, self.graft.added.sheet_parts.values(), ()):
            folder, name = posixpath.split(part)
            choices = (f"{folder}/{'xlram-' * times}{name}" for times in count(1))
            paths[part] = next(path for path in choices if path not in self.host or path in gone)
        return paths

    def _add_parts(self, paths: Mapping[str, str], gone: Collection[str]) -> None:
        styles = self._styles()
        strings = re.findall(rb"(?s)<si>(.*?)</si>", content_of(self.added, "xl/sharedStrings.xml"))
        titles = {part: title for title, part in self.graft.added.sheet_parts.items()}
        types = {
            node.get("PartName"): node.get("ContentType", "")
            for node in self.added.xml(CONTENT_TYPES)
        }
        table_ids = count(self._last_table_id(gone) + 1)
        for part, path in paths.items():
            content = content_of(self.added, part)
            if self.graft.sheet_titles or self.graft.aliases:
                content = rewritten_part(content, self.rename)
            content = _CONDITION.sub(
                lambda m: b"%s%d" % (m[1], styles.conditions[int(m[2])]), content
            )
            if part in titles:
                content = _STYLE.sub(lambda m: b"%s%d" % (m[1], styles.cells[int(m[2])]), content)
                # Inline, so that the host's shared strings stay as they are.
                content = _SHARED_STRING.sub(
                    lambda m: b' t="inlineStr"><is>%s</is>' % strings[int(m[1])], content
                )
                if not self._opens_on_added:
                    content = content.replace(b' tabSelected="1"', b"", 1)
                content = self.graft.finish_sheet(titles[part], content)
            elif "/tables/" in part:
                content = self._table(content, next(table_ids))
            self.parts[path] = content
            if links := self.added.relations(part):
                self.parts[listing_of(path)] = _listing(
                    (key, kind, paths[to]) for key, (kind, to) in links.items()
                )
            attributes = {"PartName": f"/{path}", "ContentType": types[f"/{part}"]}
            self.types.append([element_bytes(f"{self.types.root.prefix}Override", attributes)])

    def _styles(self) -> MergedStyles:
        added = content_of(self.added, "xl/styles.xml")
        part = dict(self.host.relations(self.main).values()).get("styles")
        if part is None:  # it is optional
            part = posixpath.join(posixpath.dirname(self.main), "styles.xml")
            kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.styles+xml"
            self.types.append(
                [
                    element_bytes(
                        f"{self.types.root.prefix}Override",
                        {"PartName": f"/{part}", "ContentType": kind},
                    )
                ]
            )
            self.relations.append(
                [_relation("xlramStyles", "styles", part, self.relations.root.prefix)]
            )
        merged = merged_styles(content_of(self.host, part) if part in self.host else added, added)
        self.parts[part] = merged.content
        return merged

    def _last_table_id(self, gone: Collection[str]) -> int:
        links = (
            self.host.relations(part).values() for part in self.graft.host.sheet_parts.values()
        )
        tables = [
            part
            for each in links
            for kind, part in each
            if kind == "table" and part.lower() not in gone
        ]
        return max((int(self.host.xml(part).get("id", "0")) for part in tables), default=0)

    def _table(self, content: bytes, number: int) -> bytes:
        outline = Outline(content)
        name = outline.root.attributes["name"]
        name = self.graft.aliases.get(name.casefold(), name)
        renamed = {"id": str(number), "name": name, "displayName": name}
        outline.set_attributes(outline.root, outline.root.attributes | renamed)
        return outline.edited()

    @property
    def _view(self) -> Node | None:
        return next(iter(self.workbook.root.under("bookViews")), None)

    @property
    def _opens_on_added(self) -> bool:
        """The workbook opens where it did, unless that sheet is removed."""
        sheets = self.workbook.root.under("sheets")
        active = int(self._view.attributes.get("activeTab", "0")) if self._view else 0
        return (
            active < len(sheets) and sheets[active].attributes["name"] in self.graft.removed_sheets
        )

    def _list_sheets(self, paths: Mapping[str, str], gone: Collection[str]) -> None:
        """The added sheets stand where the removed ones began, or else at the end."""
        graft, old, prefix = (
            self.graft,
            self.workbook.root.under("sheets"),
            self.workbook.root.prefix,
        )
        kept = [
            at for at, node in enumerate(old) if node.attributes["name"] not in graft.removed_sheets
        ]
        first = next((at for at in range(len(old)) if at not in kept), len(old))
        moved = {
            at: new + len(graft.added.sheet_parts) * (at > first) for new, at in enumerate(kept)
        }
        sheets = [self.workbook.bytes_of(old[at]) for at in kept]
        ids = count(max(int(old[at].attributes["sheetId"]) for at in kept) + 1 if kept else 1)
        taken = {
            key
            for key, (_, part) in self.host.relations(self.main).items()
            if part.lower() not in gone
        }
        keys = (key for number in count(1) if (key := f"xlram{number}") not in taken)
        for at, (title, part) in enumerate(graft.added.sheet_parts.items(), first):
            name, key = graft.sheet_titles.get(title.casefold(), title), next(keys)
            attributes = {
                "name": name,
                "sheetId": str(next(ids)),
                "xmlns:r": RELATIONS,
                "r:id": key,
            }
            sheets.insert(at, element_bytes(f"{prefix}sheet", attributes))
            self.relations.append(
                [_relation(key, "worksheet", paths[part], self.relations.root.prefix)]
            )
        self.workbook.set_children("sheets", sheets, ())
        if view := self._view:
            tabs = {key: int(view.attributes.get(key, "0")) for key in ("activeTab", "firstSheet")}
            if changed := {
                key: str(moved.get(at, first))
                for key, at in tabs.items()
                if moved.get(at, first) != at
            }:
                self.workbook.set_attributes(view, view.attributes | changed)
        names = [*self._host_names(moved), *self._added_names(first)]
        self.workbook.set_children(
            "definedNames", names, ("sheets", "functionGroups", "externalReferences")
        )

    def _host_names(self, moved: Mapping[int, int]) -> Iterator[bytes]:
        for node in self.workbook.root.under("definedNames"):
            attributes = dict(node.attributes)
            if scope := attributes.get("localSheetId"):
                if int(scope) not in moved:
                    continue
                attributes["localSheetId"] = str(moved[int(scope)])
            if (formula := self.graft.host_name(attributes.get("name", ""), node.text)) is not None:
                same = attributes == node.attributes and formula == node.text
                yield self.workbook.bytes_of(node) if same else self._name(attributes, formula)

    def _added_names(self, first: int) -> Iterator[bytes]:
        for node in self.added.xml(self.added.workbook_part()).iterfind("{*}definedNames/{*}*"):
            attributes = dict(node.attrib)
            attributes["name"] = self.graft.aliases.get(
                attributes["name"].casefold(), attributes["name"]
            )
            if scope := attributes.get("localSheetId"):
                attributes["localSheetId"] = str(first + int(scope))
            yield self._name(attributes, self.rename(node.text or ""))
        for name, formula in self.graft.hidden_names.items():
            yield self._name({"name": name, "hidden": "1"}, formula)

    def _name(self, attributes: Mapping[str, str], formula: str) -> bytes:
        tag = f"{self.workbook.root.prefix}definedName"
        return element_bytes(tag, attributes, escape(formula, quote=False).encode())


def _reached(package: Package, starts: Iterable[str], barred: Collection[str]) -> list[str]:
    """The parts that some parts lead to, with themselves."""
    found = list(starts)
    for part in found:  # the list grows as it is read
        for _, target in package.relations(part).values():
            if target in package and target not in barred and target not in found:
                found.append(target)
    return found


def parts_outside(book: Book, titles: Iterable[str]) -> list[str]:
    """Every part that the workbook leads to without passing through some sheets."""
    barred = {book.sheet_parts[title] for title in titles}
    return _reached(book.package, [book.package.workbook_part()], barred)[1:]


def _relation(key: str, kind: str, part: str, prefix: str = "") -> bytes:
    return element_bytes(
        f"{prefix}Relationship", {"Id": key, "Type": f"{RELATIONS}/{kind}", "Target": f"/{part}"}
    )


def _listing(links: Iterable[tuple[str, str, str]]) -> bytes:
    namespace = {"xmlns": "http://schemas.openxmlformats.org/package/2006/relationships"}
    return element_bytes("Relationships", namespace, b"".join(_relation(*link) for link in links))
