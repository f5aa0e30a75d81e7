"""What a table itself says that its codes mean, as in "status (1 = failed, 0 = censored)"."""

import re
from collections.abc import Iterable
from typing import Any

from xlram.intake.spelling import folded
from xlram.intake.values import as_text, other_choice, value_or_none, yes_or_no
from xlram.study.fields import Field
from xlram.study.problems import ValueProblem
from xlram.words import Text

_CODE = r"(?<![\w.:/])([\da-z○×]) ?"
_PAIR = (
    rf"{_CODE}(?:[=:]|은 |는 |means |if |for ) ?([^\W\d][\w -]*?)(?= ?(?:[,;/).]|$)| {_CODE}[=:])"
)


def legend_in(
    column: Field, cells: list[Any], texts: Iterable[str], yes_means: str | None
) -> dict[str, str]:
    """Each code with its choice. It wins over what the heading's name alone would suggest."""
    legend: dict[str, str] = {}
    for text in texts if column.yes_no_headings else ():
        pairs = {match[1]: match[2] for match in re.finditer(_PAIR, folded(text))}
        if len(pairs) == 1 and not re.search(r"=|\(\s*\w ?:", text):
            continue  # "Sheet 1: censored" is a title
        known = _understood(column, pairs, yes_means)
        _refuse_letters_in_doubt(column, cells, pairs, known)
        for code, choice in known.items():
            if legend.setdefault(code, choice) != choice:
                raise ValueProblem(
                    Text('The texts near this column give "{code}" two meanings.', code=code),
                    Text("Keep the one that is right."),
                )
    return legend


def decoded(cells: list[Any], legend: dict[str, str]) -> list[Any]:
    if not legend:
        return cells
    return [
        legend.get(folded(as_text(cell)), cell) if isinstance(cell, str | int | float) else cell
        for cell in cells
    ]


def _refuse_letters_in_doubt(
    column: Field, cells: list[Any], pairs: dict[str, str], known: dict[str, str]
) -> None:
    """S is a suspension only until a legend says "S = scrapped", or uses F in another sense."""
    usual = {code: choice for code in pairs if (choice := value_or_none(column, code, ""))}
    confirmed = [known[code] == choice for code, choice in usual.items() if code in known]
    if confirmed and all(confirmed):
        return
    for code in (each for each in usual if each not in known):
        if code in {folded(cell) for cell in cells if isinstance(cell, str)}:
            raise ValueProblem(
                Text(
                    'A text near this column says that {code} means "{words}", which is none of '
                    "the choices.",
                    code=code.upper(),
                    words=pairs[code],
                ),
                Text("Type one of: {choices}.", choices=list(column.choices)),
            )


def _choice_in(column: Field, words: str) -> str | None:
    """What a legend's words mean, with or without a circumstance: "failed in service"."""
    for said in (words, re.split(r" (?:in|on|at|during) ", words)[0]):
        if isinstance(choice := value_or_none(column, said, ""), str):
            return choice
    return None


def _understood(column: Field, pairs: dict[str, str], yes_means: str | None) -> dict[str, str]:
    known = {}
    for code, words in pairs.items():
        said = yes_or_no(words)
        if yes_means and said is not None:
            known[code] = yes_means if said else other_choice(column, yes_means)
        elif choice := _choice_in(column, words):
            known[code] = choice
    # Of 1 and 0, one explains the other. With a third code, it does not.
    if len(known) == 1 and set(pairs) <= {"0", "1"}:
        [(code, choice)] = known.items()
        known["0" if code == "1" else "1"] = other_choice(column, choice)
    return known
