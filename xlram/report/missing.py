"""The line at the top of a template's sheet that says, by formula, what is still missing."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from xlram.document.blocks import Calc, cell
from xlram.frozen import frozen
from xlram.study.analysis import Analysis
from xlram.study.fields import Declaration, Field, Table
from xlram.study.rules import Rule
from xlram.words import Join, Phrase, Ref, Text, Wording
from xlram.words.expressions import Operation, refs_in

SEPARATOR = "; "
MOST_CHARACTERS = 2000


@frozen
class _Test:
    """A formula that gives TRUE or FALSE, with what it gives as the template is written."""

    formula: str
    holds: bool

    def __invert__(self) -> "_Test":
        return _Test(f"NOT({self.formula})", not self.holds)


def _all(tests: Sequence[_Test]) -> _Test:
    return _Test(f"AND({','.join(t.formula for t in tests)})", all(t.holds for t in tests))


def _any(tests: Sequence[_Test]) -> _Test:
    return _Test(f"OR({','.join(t.formula for t in tests)})", any(t.holds for t in tests))


class MissingInputs:
    """`filled` has each scalar's value, and each table's columns."""

    def __init__(self, analysis: Analysis, filled: Mapping[str, Any]) -> None:
        self.analysis, self.filled = analysis, filled
        self.own = {each.name: each for each in (*analysis.common, *analysis.inputs)}
        # The rules that ask for an input, or one of several, by nothing but what else is given.
        self.asking = [
            rule
            for rule in analysis.steps.rules
            if isinstance(rule, Rule)
            and self._about_presence(rule.broken)
            and list(_blanks(rule.broken))
        ]
        self.sometimes = {ref.name for rule in self.asking for ref in _blanks(rule.broken)}

    def line(self, wording: Wording) -> Calc:
        def quoted(phrase: Phrase) -> str:
            return '"' + wording.say(phrase).replace('"', '""') + '"'

        gaps = list(self._gaps())
        waking = [self._given(d.name) for d in self.analysis.inputs if d.default is None]
        idle = Text("Nothing is entered yet, so this analysis will be left out.")
        done = Text(
            "Every required input is entered. To test the values, run: xlram check FILE.xlsx"
        )
        lead = Text("Still missing:")
        formula, value = quoted(done), wording.say(done)
        if gaps:
            chain = "&".join(
                f'IF({t.formula},{quoted(Join([SEPARATOR, words], ""))},"")' for t, words in gaps
            )
            listed = f"MID({chain},{len(SEPARATOR)},{MOST_CHARACTERS})"
            formula = f"IF({_any([t for t, _ in gaps]).formula},{quoted(lead)}&{listed},{formula})"
            if now := [words for test, words in gaps if test.holds]:
                value = wording.say(Join([lead, Join(now, SEPARATOR)]))
        if waking and not self.analysis.automatic:
            formula = f"IF({_any(waking).formula},{formula},{quoted(idle)})"
            value = value if _any(waking).holds else wording.say(idle)
        return Calc(f"={formula}", value)

    def longest(self) -> Phrase:
        return Join([words for _, words in self._gaps()], SEPARATOR)

    def _gaps(self) -> Iterator[tuple[_Test, Phrase]]:
        for declared in self.own.values():
            if declared.required or declared in self.analysis.common:
                yield ~self._given(declared.name), declared.label
            if isinstance(declared, Table) and (gap := self._blank_cells(declared)):
                yield gap, Text("required cells in {table}", table=declared.label)
        for rule in self.asking:
            labels = [self.own[ref.name].label for ref in dict.fromkeys(_blanks(rule.broken))]
            yield self._test(rule.broken), Join(labels, Text(" or "))

    def _blank_cells(self, table: Table) -> _Test | None:
        """Whether a row that has been begun lacks a required cell."""
        if len(table.columns) < 2 or not (needed := [c for c in table.columns if c.required]):
            return None

        def count(columns: Sequence[Field]) -> str:
            return "+".join(f"(LEN({cell(Ref(table.name, None, c.name))})>0)" for c in columns)

        data = self.filled.get(table.name, {})
        holds = bool(data) and any(None in data.get(c.name, [None]) for c in needed)
        return _Test(
            f"SUMPRODUCT(({count(table.columns)}>0)*({count(needed)}<{len(needed)}))>0", holds
        )

    def _given(self, name: str) -> _Test:
        declared: Declaration = self.own[name]
        cells = name
        if isinstance(declared, Table):
            cells = f"{{{name}.{declared.columns[0].name}:{declared.columns[-1].name}}}"
        return _Test(f"COUNTA({cells})>0", self.filled.get(name) is not None)

    def _about_presence(self, condition: object) -> bool:
        if not isinstance(condition, Operation):
            return False
        if condition.operator == "given":
            (ref,) = refs_in(condition)
            return not ref.column and ref.name in self.own and self.own[ref.name].default is None
        logical = condition.operator in ("and", "or", "not")
        return logical and all(map(self._about_presence, condition.operands))

    def _test(self, condition: object) -> _Test:
        assert isinstance(condition, Operation)
        if condition.operator == "given":
            return self._given(next(refs_in(condition)).name)
        tests = [self._test(each) for each in condition.operands]
        return (
            ~tests[0]
            if condition.operator == "not"
            else {"and": _all, "or": _any}[condition.operator](tests)
        )


def _blanks(condition: object, negated: bool = False) -> Iterator[Ref]:
    """The inputs whose being blank helps a condition to hold."""
    if isinstance(condition, Operation):
        for operand in condition.operands:
            yield from _blanks(operand, negated != (condition.operator == "not"))
    elif isinstance(condition, Ref) and negated:
        yield condition
