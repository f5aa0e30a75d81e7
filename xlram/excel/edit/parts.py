"""The package around the sheets: the calculation chain, and packing the copy."""

from __future__ import annotations

import io
import posixpath
import re
import shutil
import zipfile
from collections.abc import Collection, Mapping
from typing import TYPE_CHECKING

from xlram.excel.read import Book
from xlram.excel.read.package import Package
from xlram.patterns import pattern

if TYPE_CHECKING:
    from xlram.excel.edit.markup import Cell

CONTENT_TYPES = "[Content_Types].xml"
_LINK = pattern(rb"<((?:\w+:)?c)\s([^>]*?)(?:/>|>\s*</\1>)")
_ATTRIBUTE = pattern(rb"""(\w+)\s*=\s*["']([^"']*)""")


def content_of(package: Package, part: str) -> bytes:
    return b"".join(package.chunks(part))


def listing_of(part: str) -> str:
    """The part that lists what this one refers to."""
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def without_chain_links(book: Book, removed: Collection[Cell]) -> dict[str, bytes | None]:
    """Excel calls a file damaged if its calculation chain lists a cell with no formula."""
    package, main = book.package, book.package.workbook_part()
    part = dict(package.relations(main).values()).get("calcChain", "")
    if not removed or part not in package:
        return {}
    sheets = package.xml(main).iterfind("{*}sheets/{*}sheet")
    ids = {sheet.get("name"): sheet.get("sheetId", "").encode() for sheet in sheets}
    gone = {(ids[cell.sheet], cell.address.encode()) for cell in removed}
    current = last_kept = b""

    def link(match: re.Match[bytes]) -> bytes:
        nonlocal current, last_kept
        attributes = dict(_ATTRIBUTE.findall(match[2]))
        current = attributes.get(b"i", current)  # without one, it is on the sheet of the last link
        if (current, attributes.get(b"r")) in gone:
            return b""
        inherits_wrongly = b"i" not in attributes and current != last_kept
        last_kept = current
        return b'<%s %s i="%s"/>' % (match[1], match[2], current) if inherits_wrongly else match[0]

    chain = _LINK.sub(link, content_of(package, part))
    if _LINK.search(chain):
        return {part: chain}
    # An empty chain is not allowed either.
    mention = re.compile(rb"<([\w:]+)\s[^<>]*/calcChain[\"'+.][^<>]*?(?:/>|>\s*</\1>)", re.I)
    listings = (listing_of(main), CONTENT_TYPES)
    return {part: None} | {each: mention.sub(b"", content_of(package, each)) for each in listings}


def repacked(package: Package, replaced: Mapping[str, bytes | None]) -> bytes:
    """The same parts in the same order, and then any new ones. None leaves a part out."""
    added = {part: content for part, content in replaced.items() if content and part not in package}
    replaced = {part.lower(): content for part, content in replaced.items()}
    copy = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(package.content)) as source,
        zipfile.ZipFile(copy, "w") as target,
    ):
        for old in source.infolist():
            part = old.filename.replace("\\", "/").lstrip("/").lower()
            entry = zipfile.ZipInfo(old.filename, old.date_time)
            entry.compress_type, entry.external_attr = old.compress_type, old.external_attr
            if part not in replaced:
                with source.open(old) as reader, target.open(entry, "w") as writer:
                    shutil.copyfileobj(reader, writer)
            elif (content := replaced[part]) is not None:
                target.writestr(entry, content)
        for part, content in added.items():
            target.writestr(zipfile.ZipInfo(part), content, zipfile.ZIP_DEFLATED)
    return copy.getvalue()
