"""Changing what the formulas in an XML part refer to, and nothing else in it."""

import re
from collections.abc import Callable, Mapping
from html import escape, unescape

from xlram.excel.edit.tokens import tokens
from xlram.patterns import pattern

# In cells, conditional formats, validations, tables and charts, under any prefix.
_FORMULA = pattern(
    r"(<(?:\w+:)?(?:f|formula[12]?|calculatedColumnFormula|totalsRowFormula)(?:\s[^<>]*)?(?<!/)>)([^<]+)"
)
Token = re.Match[str]


def rewritten_part(content: bytes, change: Callable[[str], str]) -> bytes:
    def one(found: re.Match[str]) -> str:
        old = unescape(found[2])
        new = change(old)
        return found[0] if new == old else found[1] + escape(new, quote=False)

    return _FORMULA.sub(one, content.decode()).encode()


def rewritten(formula: str, change: Callable[[Token], str | None]) -> str:
    """`change` gives a token's new text, or None to leave it."""
    pieces, done = [], 0
    for token in tokens(formula):
        if (new := change(token)) is not None:
            pieces += [formula[done : token.start()], new]
            done = token.end()
    return "".join([*pieces, formula[done:]])


def sheet_of(token: Token) -> str | None:
    """The sheet that a token names, in lowercase."""
    typed = (token["sheet"] or "").removesuffix("!")
    return (typed[1:-1].replace("''", "'") if typed.startswith("'") else typed).casefold() or None


def quoted(sheet: str) -> str:
    return "'{}'!".format(sheet.replace("'", "''"))


def renamer(sheets: Mapping[str, str], names: Mapping[str, str]) -> Callable[[str], str]:
    """Gives a formula with some sheets and names renamed. Both mappings have lowercase keys."""

    def change(token: Token) -> str | None:
        if (sheet := sheet_of(token)) in sheets:
            return quoted(sheets[sheet or ""]) + token[0][len(token["sheet"]) :]
        return names.get(token["name"].casefold()) if token["name"] and not sheet else None

    words = [*(sheet.replace("'", "''") for sheet in sheets), *names]
    mentioned = re.compile("|".join(map(re.escape, words)) or "(?!)", re.IGNORECASE)
    return lambda formula: rewritten(formula, change) if mentioned.search(formula) else formula
