"""References to named values, and conditions on them.

A condition is written once, as in `Inputs.allowance >= Inputs.thickness`. xlram evaluates it when
it runs, and the workbook holds the same condition as a formula. Combine conditions with `&`, `|`
and `~`. A comparison with a blank or null value is false. One on a column is true or false for
each row, and holds if it is true for any.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal, TypeAlias

from xlram.frozen import frozen

Operator = Literal[
    "<", "<=", ">", ">=", "=", "is", "among", "+", "-", "*",
    "and", "or", "not", "given", "total", "any"
]  # fmt: skip


class Expression:
    __iter__ = None  # or a Ref, which takes [row], would be an endless list

    def __lt__(self, other: Operand) -> Operation:
        return Operation("<", (self, other))

    def __le__(self, other: Operand) -> Operation:
        return Operation("<=", (self, other))

    def __gt__(self, other: Operand) -> Operation:
        return Operation(">", (self, other))

    def __ge__(self, other: Operand) -> Operation:
        return Operation(">=", (self, other))

    def __add__(self, other: Operand) -> Operation:
        return Operation("+", (self, other))

    def __sub__(self, other: Operand) -> Operation:
        return Operation("-", (self, other))

    def __mul__(self, other: Operand) -> Operation:
        return Operation("*", (self, other))

    def __and__(self, other: Expression) -> Operation:
        return Operation("and", (self, other))

    def __or__(self, other: Expression) -> Operation:
        return Operation("or", (self, other))

    def __invert__(self) -> Operation:
        return Operation("not", (self,))

    def short_of(self, goal: Expression) -> Operation:
        """Below a positive goal by more than a rounding error."""
        return (goal - self) * 10**12 > goal

    def equals(self, other: Operand) -> Operation:
        """The same number."""
        return Operation("=", (self, other))

    def is_(self, other: Ref | str) -> Operation:
        """The same choice or text, whatever its case."""
        return Operation("is", (self, other))

    def among(self, column: Ref) -> Operation:
        """This single value is in some row of `column`."""
        return Operation("among", (self, column))

    @property
    def given(self) -> Operation:
        """An input, a cell or a table is not blank."""
        return Operation("given", (self,))

    @property
    def blank(self) -> Operation:
        return ~self.given

    @property
    def total(self) -> Operation:
        """The sum over the rows; of a condition, the number of rows in which it holds."""
        return Operation("total", (self,))

    @property
    def in_any_row(self) -> Operation:
        return Operation("any", (self,))


Operand: TypeAlias = Expression | float


@frozen(eq=False)
class Ref(Expression):
    """A named scalar or table, a column, or one cell (rows count from 0). Live in a workbook.

    As a condition, it holds while its value is TRUE or a number.
    """

    name: str
    row: int | None = None
    column: str | None = None

    def __getitem__(self, row: int) -> Ref:
        """One cell of this column."""
        return Ref(self.name, int(row), self.column)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Ref) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)

    @property
    def _key(self) -> tuple[str, int | None, str | None]:
        return self.name, self.row, self.column

    @property
    def is_column(self) -> bool:
        return self.column is not None and self.row is None

    @property
    def path(self) -> str:
        """`name`, or `table.column`."""
        return f"{self.name}.{self.column}" if self.column else self.name


@frozen
class Operation(Expression):
    operator: Operator
    operands: tuple[Operand | str, ...]

    def __bool__(self) -> bool:
        raise TypeError("A condition has no value yet. Combine conditions with &, | and ~.")


def refs_in(expression: object) -> Iterator[Ref]:
    if isinstance(expression, Ref):
        yield expression
    elif isinstance(expression, Operation):
        for operand in expression.operands:
            yield from refs_in(operand)


def in_row(condition: Expression, row: int) -> Expression:
    """A condition on columns, as it stands for one row."""
    if isinstance(condition, Ref):
        return condition[row] if condition.is_column else condition
    assert isinstance(condition, Operation)
    if condition.operator in ("total", "any"):
        return condition
    rowwise = condition.operands[: 1 if condition.operator == "among" else None]
    operands = [in_row(each, row) if isinstance(each, Expression) else each for each in rowwise]
    return Operation(condition.operator, (*operands, *condition.operands[len(operands) :]))
