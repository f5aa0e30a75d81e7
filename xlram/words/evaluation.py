"""The value of a condition. `document/conditions.py` states the same rules as a formula."""

import operator
from collections.abc import Callable, Mapping
from typing import Any, Protocol

import numpy as np

from xlram.words.expressions import Expression, Operation, Ref


class Known(Protocol):
    def lookup(self, ref: Ref) -> Any:
        """A scalar, a cell, a column's array or a table; None if there is none."""

    def has(self, name: str) -> bool:
        """Whether a scalar or a table is given, even if its value cannot be used."""


_ON_NUMBERS: Mapping[str, Callable[[Any, Any], Any]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
}


def holds(condition: Expression, known: Known) -> bool:
    return _any(truth(condition, known))


def _any(flags: Any) -> bool:
    return bool(flags.any() if isinstance(flags, np.ndarray) else flags)


def number_of(expression: Expression, known: Known) -> float:
    """A sum, difference or product for a sentence to quote. Here a null counts as 0."""
    if isinstance(expression, Operation) and expression.operator in ("+", "-", "*"):
        terms = (
            number_of(x, known) if isinstance(x, Expression) else x for x in expression.operands
        )
        return float(_ON_NUMBERS[expression.operator](*terms))
    return float(np.nan_to_num(_numbers(value_of(expression, known))))


def truth(condition: object, known: Known) -> Any:
    """Whether the condition holds: once, or in each row if it is about a column."""
    value = value_of(condition, known)
    if isinstance(value, np.ndarray) and value.dtype.kind == "f":
        return ~np.isnan(value)
    if isinstance(value, np.ndarray) and value.dtype.kind != "b":
        flags = (cell if isinstance(cell, bool | np.bool_) else _is_number(cell) for cell in value)
        return np.fromiter(flags, bool, len(value))
    if isinstance(value, np.ndarray | bool | np.bool_):
        return value
    return _is_number(value)


def value_of(expression: object, known: Known) -> Any:
    if isinstance(expression, Ref):
        return known.lookup(expression)
    if not isinstance(expression, Operation):
        return expression
    operands = expression.operands
    match expression.operator:
        case "and":
            first = truth(operands[0], known)
            return np.logical_and(first, truth(operands[1], known)) if _any(first) else first
        case "or":
            return np.logical_or(*(truth(each, known) for each in operands))
        case "not":
            return np.logical_not(truth(operands[0], known))
        case "given" if isinstance(operands[0], Ref) and operands[0].column is None:
            return known.has(operands[0].name)
        case "any":
            return _any(truth(operands[0], known))
    values = [value_of(each, known) for each in operands]
    match expression.operator:
        case "given":
            return _is_given(values[0])
        case "total":
            return None if values[0] is None else float(np.nansum(_numbers(values[0])))
        case "is" | "among":
            same = _is_given(values[0]) & (_folded(values[0]) == _folded(values[1]))
            return same if expression.operator == "is" else np.any(same)
    return _ON_NUMBERS[expression.operator](*map(_numbers, values))


def _is_number(value: object) -> bool:
    return isinstance(value, int | float | np.number) and value == value


def _numbers(value: Any) -> Any:
    """NaN for what is no number, since every comparison with it is false."""
    if isinstance(value, np.ndarray) and value.dtype.kind != "O":
        return value
    if isinstance(value, np.ndarray):
        return np.array([_numbers(cell) for cell in value], dtype=float)
    return float(value) if isinstance(value, np.bool_) or _is_number(value) else np.nan


def _is_given(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return ~np.isnan(value) if value.dtype.kind == "f" else np.not_equal(value, np.array(None))
    return value is not None and not (isinstance(value, float) and np.isnan(value))


def _folded(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return np.array([_folded(cell) for cell in value], dtype=object)
    return value.casefold() if isinstance(value, str) else value
