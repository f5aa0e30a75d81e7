"""A condition as a formula. `words/evaluation.py` gives the same answer in Python."""

from collections.abc import Callable, Iterator, Sequence

from xlram.document.blocks import cell
from xlram.frozen import frozen
from xlram.study.fields import Declaration, Field
from xlram.words import Expression, Ref
from xlram.words.expressions import Operation, refs_in

TRUE, FALSE = "TRUE", "FALSE"
Declared = Callable[[Ref], Declaration | None]  # None for a table that is not in the workbook


def as_formula(condition: Expression, declared: Declared) -> str:
    """A test that is TRUE while the condition holds, without its equals sign."""
    by_row = any(ref.is_column for ref in _unreduced(condition))
    test = _Writer(declared, by_row).test(condition)
    return f"SUMPRODUCT(1*({test}))>0" if by_row and test not in (TRUE, FALSE) else test


def as_number(expression: Expression, declared: Declared) -> str:
    """A sum, difference or product as a formula, without its equals sign."""
    return _Writer(declared, False).value(expression)


@frozen
class _Writer:
    declared: Declared
    by_row: bool  # inside SUMPRODUCT, where AND, OR and NOT would swallow the rows

    def test(self, condition: object) -> str:
        if isinstance(condition, Ref):
            field = self.declared(condition)
            if not isinstance(field, Field):
                return FALSE
            return f"ISNUMBER({cell(condition)})" if field.numeric else f"{cell(condition)}=TRUE"
        assert isinstance(condition, Operation)
        first, *others = condition.operands
        match condition.operator:
            case "and":
                return self._all([self.test(each) for each in condition.operands])
            case "or":
                return self._any([self.test(each) for each in condition.operands])
            case "not":
                return self._not(self.test(first))
            case "any":
                assert isinstance(first, Expression)
                return as_formula(first, self.declared)
        if any(self.declared(ref) is None for ref in refs_in(condition)):
            return FALSE
        match condition.operator:
            case "given":
                assert isinstance(first, Ref)
                field = self.declared(first)
                if not isinstance(field, Field):
                    return TRUE
                return self.test(first) if field.numeric else f"LEN({cell(first)})>0"
            case "is" | "among":
                one, other = self.value(first), self.value(others[0])
                if condition.operator == "among":
                    return f"SUMPRODUCT((LEN({one})>0)*({one}={other}))>0"
                filled = TRUE if isinstance(others[0], str) else f"LEN({one})>0"
                return self._all([filled, f"{one}={other}"])
        known = [self.test(ref) for ref in dict.fromkeys(_unreduced(condition)) if self._open(ref)]
        return self._all([*known, condition.operator.join(map(self.value, condition.operands))])

    def _open(self, ref: Ref) -> bool:
        """Whether its cell may hold something other than a number."""
        field = self.declared(ref)
        return isinstance(field, Field) and field.optional

    def _all(self, tests: Sequence[str]) -> str:
        tests = [test for test in tests if test != TRUE]
        if FALSE in tests or len(tests) < 2:
            return FALSE if FALSE in tests else next(iter(tests), TRUE)
        return f"({')*('.join(tests)})" if self.by_row else f"AND({','.join(tests)})"

    def _any(self, tests: Sequence[str]) -> str:
        tests = [test for test in tests if test != FALSE]
        if TRUE in tests or len(tests) < 2:
            return TRUE if TRUE in tests else next(iter(tests), FALSE)
        return f"({')+('.join(tests)})>0" if self.by_row else f"OR({','.join(tests)})"

    def _not(self, test: str) -> str:
        return {TRUE: FALSE, FALSE: TRUE}.get(
            test, f"1-({test})" if self.by_row else f"NOT({test})"
        )

    def value(self, operand: object, in_arithmetic: bool = False) -> str:
        if isinstance(operand, str):
            return '"' + operand.replace('"', '""') + '"'
        if isinstance(operand, Ref):  # arithmetic on the word "none" would be an error
            guarded = in_arithmetic and self._open(operand) and not operand.is_column
            return f"N({cell(operand)})" if guarded else cell(operand)
        if not isinstance(operand, Operation):
            return f"{operand:.15G}"
        if operand.operator == "total":
            (summed,) = operand.operands
            rows = _Writer(self.declared, True).value(summed)
            field = self.declared(summed) if isinstance(summed, Ref) else None
            return (
                f"SUM({rows})"
                if isinstance(field, Field) and field.numeric
                else f"SUMPRODUCT(1*({rows}{'=TRUE' * bool(field)}))"
            )
        if operand.operator in ("+", "-", "*"):
            return f"({operand.operator.join(self.value(x, True) for x in operand.operands)})"
        return f"({self.test(operand)})"


def _unreduced(expression: object) -> Iterator[Ref]:
    """The references that no sum or search over rows has turned into one value."""
    if isinstance(expression, Ref):
        yield expression
    elif isinstance(expression, Operation) and expression.operator not in ("total", "any", "among"):
        for operand in expression.operands:
            yield from _unreduced(operand)
