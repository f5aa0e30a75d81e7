"""Dataclasses that are quick to define, since every run defines about a hundred.

`dataclass(frozen=True)` compiles six methods for each class. Here only `__init__` is compiled, and
it is mypy that refuses an assignment.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import Any, TypeVar, dataclass_transform, overload

Class = TypeVar("Class", bound=type)


@overload
def frozen(cls: Class, /) -> Class: ...
@overload
def frozen(*, eq: bool = True, kw_only: bool = False) -> Callable[[Class], Class]: ...
@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def frozen(cls: Any = None, /, *, eq: bool = True, kw_only: bool = False) -> Any:
    def define(cls: Any) -> Any:
        cls.__doc__ = cls.__doc__ or cls.__name__  # or it would be made from the signature
        dataclass(repr=False, eq=False, kw_only=kw_only)(cls)
        cls.__repr__ = _described
        if eq:
            key = attrgetter("__class__", *(each.name for each in fields(cls) if each.compare))
            cls.__eq__ = lambda self, other: type(other) is type(self) and key(self) == key(other)
            cls.__hash__ = lambda self: hash(key(self))
        return cls

    return define if cls is None else define(cls)


@dataclass_transform(field_specifiers=(field,))
def mutable(cls: Class) -> Class:
    """A dataclass that holds the state of some work, and so equals only itself."""
    return frozen(eq=False)(cls)


def _described(self: Any) -> str:
    said = (f"{each.name}={getattr(self, each.name)!r}" for each in fields(self))
    return f"{type(self).__name__}({', '.join(said)})"
