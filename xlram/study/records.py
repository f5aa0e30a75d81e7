"""Typed classes in which an analysis declares its inputs and outputs.

    class Inputs(Record):
        target: Value[float] = field("Target reliability", FRACTION, above=0, below=1)

On an instance, `study.target` is the number. On the class, `Inputs.target` is a reference to it,
for sentences, rules and pages. The annotation gives the kind: float, int, str, bool or date, with
`| None` for an input that may be blank or an output that may be null. The name in workbooks and
JSON is the attribute's, after the analysis's own.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date
from functools import cache
from inspect import get_annotations
from types import GenericAlias, NoneType, UnionType
from typing import (
    TYPE_CHECKING,
    Any,
    ClassVar,
    Generic,
    Self,
    TypeVar,
    Union,
    dataclass_transform,
    get_args,
    get_origin,
    overload,
)

import numpy as np
from numpy.typing import ArrayLike, NDArray

from xlram.frozen import frozen
from xlram.study.columns import Floats, as_array, row_count
from xlram.study.fields import Declaration, Field, Kind, Table
from xlram.study.results import Results
from xlram.study.units import NO_UNIT, Unit
from xlram.words import Ref, Text

T = TypeVar("T")
T_co = TypeVar("T_co", covariant=True)
Cells = ArrayLike | Sequence[Any]
SomeRows = TypeVar("SomeRows", bound="Rows")
KINDS: Mapping[type, Kind] = {
    float: "number",
    int: "whole",
    str: "text",
    bool: "yes_no",
    date: "date",
}


@frozen(eq=False, kw_only=True)
class FieldRef(Ref):
    """A reference that knows its declaration."""

    declared: Declaration

    @property
    def label(self) -> Text:
        return self.declared.label

    @property
    def field(self) -> Field:
        assert isinstance(self.declared, Field), f"{self.name} is a table"
        return self.declared

    @property
    def default(self) -> Any:
        return self.declared.default

    def __getitem__(self, row: int) -> FieldRef:
        return _changed(self, row=int(row))


class _Attribute:
    """What a class body says of one attribute. Its name and kind are added once they are known."""

    def __init__(self, declared: Declaration, working: bool = False) -> None:
        self.ref = FieldRef(declared.name, declared=declared)
        self.working = working
        self.common = bool(declared.name)
        self.needed = False
        self.rows: type[Rows] | None = None

    def __class_getitem__(cls, held: Any) -> Any:
        return GenericAlias(cls, held)  # much quicker than typing's own


class Value(_Attribute, Generic[T]):
    """A scalar or a table. An output may be given as a function, called only if it is wanted."""

    @overload
    def __get__(self, record: None, owner: type) -> FieldRef: ...
    @overload
    def __get__(self, record: Record, owner: type) -> T: ...
    def __get__(self, record: Record | None, owner: type) -> Any:
        if record is None:
            return self.ref
        value = record._values[self.ref.name]
        return value if self.rows is None or value is None else self.rows.of(value)

    def __set__(self, record: Record, value: T | Callable[[], T]) -> None:
        raise AttributeError(f"{self.ref.name} cannot be changed")


class EachRow(_Attribute, Generic[T_co]):
    """A column: floats with NaN for a blank, or objects with None. It may be a function too."""

    @overload
    def __get__(self, rows: None, owner: type) -> FieldRef: ...
    @overload
    def __get__(self: EachRow[bool | None], rows: Rows, owner: type) -> NDArray[Any]: ...
    @overload
    def __get__(self: EachRow[float | None], rows: Rows, owner: type) -> Floats: ...
    @overload
    def __get__(self, rows: Rows, owner: type) -> NDArray[Any]: ...
    def __get__(self, rows: Rows | None, owner: type) -> Any:
        if rows is None:
            return self.ref
        cells = rows._values[self.ref.field.name]
        return cells if isinstance(cells, np.ndarray) else as_array(self.ref.field, cells)

    def __set__(self, rows: Rows, cells: Cells | Callable[[], Cells]) -> None:
        raise AttributeError(f"{self.ref.path} cannot be changed")


def field(
    label: str | Text,
    unit: Unit = NO_UNIT,
    *,
    note: str | Text | None = None,
    default: Any = None,
    **more: Any,
) -> Any:
    """A scalar or a column. `Field` lists what else may be said of it."""
    declared = Field(
        "", _text(label), unit, note=_text(note) if note else None, default=default, **more
    )
    return _Attribute(declared, declared.working)


def working(label: str | Text, unit: Unit = NO_UNIT, **more: Any) -> Any:
    """A figure or a column that the sheet needs, and that the API and the JSON leave out."""
    return field(label, unit, working=True, **more)


def constant(label: str | Text, unit: Unit = NO_UNIT, *, default: float, **more: Any) -> Any:
    """A working that never changes, since formulas hold no constants of their own."""
    return working(label, unit, default=default, **more)


def table(
    label: str | Text,
    *,
    note: str | Text | None = None,
    working: bool = False,
    more_columns: Sequence[Field] = (),
    **more: Any,
) -> Any:
    """A table, with the columns of the `Rows` class in its annotation. `Table` lists the rest."""
    declared = Table("", _text(label), more_columns, note=_text(note) if note else None, **more)
    return _Attribute(declared, working)


def method(note: str | Text, *, default: str | None = "standard", **more: Any) -> Any:
    """The switch between a paper's calculation as printed and accepted practice."""
    choices = {"standard": ("표준",), "published": ("논문",)}
    return field("Method", note=note, choices=choices, default=default, **more)


def common(declared: Field) -> Any:
    """An input of the whole study. Unless its annotation has `| None`, it is needed."""
    return _Attribute(declared)


def _changed(frozen: T, **changes: Any) -> T:
    """A copy with some changes. `dataclasses.replace` is too slow for a thousand at each start."""
    copy = object.__new__(type(frozen))
    copy.__dict__ = vars(frozen) | changes
    return copy


@cache
def _held_in(hint: Any) -> tuple[Any, bool]:
    """The type that an annotation such as `Value[float | None]` holds, and whether None may be."""
    (held,) = get_args(hint)
    types = set(get_args(held)) if get_origin(held) in (Union, UnionType) else {held}
    (held,) = types - {NoneType}
    return held, NoneType in types


def _text(words: str | Text) -> Text:
    return Text(words) if isinstance(words, str) else words


@dataclass_transform(
    kw_only_default=True, field_specifiers=(field, working, constant, table, method, common)
)
class _Declaring:
    _attributes: ClassVar[dict[str, _Attribute]] = {}

    @classmethod
    def of(cls, values: Mapping[str, Any]) -> Self:
        """A typed view of values that are held by name."""
        view = cls.__new__(cls)
        vars(view)["_values"] = values
        return view

    if TYPE_CHECKING:

        @property
        def _values(self) -> Mapping[str, Any]: ...

    @classmethod
    def _bind(cls, kind: type[_Attribute], prefix: str, since: int) -> None:
        """Give each attribute its name and kind. Inherited ones are copied, to take a new name."""
        cls._attributes = {}
        classes = cls.__mro__[: cls.__mro__.index(_Declaring)][::-1]
        hints = {n: h for each in classes for n, h in get_annotations(each, eval_str=True).items()}
        held_by_class = {name: said for each in classes for name, said in vars(each).items()}
        for name, hint in hints.items():
            if getattr(hint, "__origin__", None) is not kind:
                continue
            said = held_by_class[name]
            attribute = cls._attributes[name] = kind(said.ref.declared, said.working)
            setattr(cls, name, attribute)
            held, optional = _held_in(hint)
            attribute.common, attribute.needed = said.common, not optional
            if said.common:
                continue
            declared = said.ref.declared
            named = {
                "name": prefix + name.removesuffix("_"),
                "optional": optional,
                "since": max(declared.since, since),
            }
            if isinstance(declared, Table):
                attribute.rows = held
                columns = [*held._placed_in(named["name"]), *declared.columns]
                declared = _changed(declared, columns=columns, **named)
            else:
                its_kind = "choice" if declared.choices else KINDS[held]
                declared = _changed(declared, kind=its_kind, **named)
            attribute.ref = FieldRef(declared.name, declared=declared)


class Rows(_Declaring):
    """The columns of one table."""

    def __init_subclass__(cls) -> None:
        cls._bind(EachRow, "", 1)

    def __init__(self, **columns: Any) -> None:
        vars(self)["_values"] = _Lazy(
            {name.removesuffix("_"): each for name, each in columns.items()}
        )

    def __len__(self) -> int:
        return row_count(self._values)

    def __getitem__(self, column: str) -> Any:
        """A column that is chosen while xlram runs."""
        return self._values[column]

    @classmethod
    def _placed_in(cls, table_name: str) -> list[Field]:
        for attribute in cls._attributes.values():
            if attribute.ref.column:
                raise TypeError(f"{cls.__name__} serves two tables; give one of them a subclass")
            attribute.ref = _changed(attribute.ref, name=table_name, column=attribute.ref.name)
        return [attribute.ref.field for attribute in cls._attributes.values()]


class Record(_Declaring):
    """An analysis's inputs, or its outputs. `since` is the format that brought the analysis."""

    _analysis: ClassVar[str]

    def __init_subclass__(cls, analysis: str, since: int = 1) -> None:
        cls._analysis = analysis
        cls._bind(Value, f"{analysis}_", since)

    def __init__(self, **values: Any) -> None:
        held = {each.ref.name: each.ref.default for each in self._attributes.values()}
        for name, value in values.items():
            attribute = self._attributes[name]
            held[attribute.ref.name] = _columns(value) if attribute.rows else value
        vars(self)["_values"] = _Lazy(held)

    @property
    def context(self) -> Results:
        """The whole study as it runs: its links, its labels, and what other analyses offer."""
        assert isinstance(self._values, Results), "These values are not part of a running study"
        return self._values

    def has(self, ref: Ref) -> bool:
        """Whether an input was given, even if it was then refused or is still a link."""
        return self.context.has(ref.name)


def no_rows(rows: type[SomeRows]) -> SomeRows:
    """An empty table, to stand in for an optional one that is not given."""
    return rows.of({each.ref.field.name: [] for each in rows._attributes.values()})


def stacked(rows: type[SomeRows], parts: Sequence[Rows]) -> SomeRows:
    """One table from several with the same columns, each below the last."""
    return rows.of({n: np.concatenate([part[n] for part in parts]) for n in parts[0]._values})


def declared_in(record: type[Record], workings: bool = False) -> list[Declaration]:
    attributes = record._attributes.values()
    return [a.ref.declared for a in attributes if not a.common and a.working == workings]


def common_needs(record: type[Record]) -> list[Field]:
    return [each.ref.field for each in record._attributes.values() if each.common and each.needed]


def name_of(record: type[Record]) -> str:
    return record._analysis


def values_of(record: Record) -> Mapping[str, Any]:
    """Each value by its full name. What was put off stays a function."""
    assert isinstance(record._values, _Lazy)
    return record._values.held


def _columns(rows: Rows | Callable[[], Rows | None] | None) -> Any:
    if callable(rows):
        return lambda: _columns(rows())
    return None if rows is None else rows._values


class _Lazy(Mapping[str, Any]):
    """Values, any of which may be a function that is called when it is first read."""

    def __init__(self, held: dict[str, Any]) -> None:
        self.held = held

    def __getitem__(self, name: str) -> Any:
        value = self.held[name]
        if callable(value):
            value = self.held[name] = value()
        return value

    def __iter__(self) -> Iterator[str]:
        return iter(self.held)

    def __len__(self) -> int:
        return len(self.held)
