"""Bring the gettext catalogs up to date with the code, and list what is not yet translated.

python -m tools.catalog
"""

import ast
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import polib

from xlram.words.catalog import LANGUAGES, LOCALE

PACKAGE = LOCALE.parent
DECLARATIONS = ("field", "working", "constant", "table", "method")  # take plain strings as words
Key = tuple[str, str]  # the context, and the English


def calls(path: Path) -> Iterator[tuple[str, ast.Call]]:
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        match node:
            case ast.Call(ast.Name(name) | ast.Attribute(ast.Name("records"), name)):
                yield name, node


def literal(node: ast.expr | None) -> str | None:
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else None


def texts() -> dict[Key, list[str]]:
    """Every text in the package, with the files that use it."""
    found: dict[Key, set[str]] = defaultdict(set)
    for path in PACKAGE.rglob("*.py"):
        for name, call in calls(path):
            named = {each.arg: each.value for each in call.keywords}
            words = call.args[:1] if name == "Text" or name in DECLARATIONS else []
            words += [named["note"]] if name in DECLARATIONS and "note" in named else []
            for english in filter(None, map(literal, words)):
                key = (literal(named.get("context")) or "", english)
                found[key].add(path.relative_to(PACKAGE.parent).as_posix())
    return {key: sorted(files) for key, files in found.items()}


def translations(language: str) -> dict[Key, str]:
    entries = polib.pofile(str(LOCALE / f"{language}.po"), encoding="utf-8")
    return {(entry.msgctxt or "", entry.msgid): entry.msgstr for entry in entries}


def catalog(language: str, known: dict[Key, str], used: dict[Key, list[str]]) -> str:
    """The text of a .po file, in the order of the files that use its entries."""
    entries = polib.POFile(wrapwidth=0)
    entries.metadata = {
        "Project-Id-Version": "xlram",
        "Language": language,
        "MIME-Version": "1.0",
        "Content-Type": "text/plain; charset=UTF-8",
        "Content-Transfer-Encoding": "8bit",
    }
    for key, files in sorted(used.items(), key=lambda item: (item[1][0], item[0])):
        entry = polib.POEntry(msgctxt=key[0] or None, msgid=key[1], msgstr=known.get(key, ""))
        entry.occurrences = [(file, "") for file in files[:3]]
        entries.append(entry)
    return str(entries)


def main() -> None:
    used = texts()
    for language in LANGUAGES[1:]:
        known = translations(language)
        (LOCALE / f"{language}.po").write_bytes(catalog(language, known, used).encode())
        for key in (key for key in used if not known.get(key)):
            print(f"Not in {language}.po: {key[1]}")


if __name__ == "__main__":
    main()
