"""Dataclasses that are quick to define, since every run defines about a hundred.

`dataclass(frozen=True)` compiles six methods for each class. Here only `__init__` is compiled, when
it is first called, and it is mypy that refuses an assignment.
"""

from collections.abc import Callable
from dataclasses import MISSING, dataclass, field, fields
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
        dataclass(init=False, repr=False, eq=False, kw_only=kw_only)(cls)

        def first_init(self: Any, /, *values: Any, **named: Any) -> None:
            cls.__init__ = _compiled_init(cls)
            cls.__init__(self, *values, **named)

        cls.__init__, cls.__repr__ = first_init, _described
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


def _compiled_init(cls: type) -> Any:
    known: dict[str, Any] = {"_MISSING": MISSING}
    positional, named, lines = ["self"], list[str](), []
    for each in fields(cls):
        name = parameter = value = each.name
        if each.default_factory is not MISSING:
            known[f"__{name}_default"] = each.default_factory
            parameter = f"{name}=_MISSING"
            value = f"__{name}_default() if {name} is _MISSING else {name}"
        elif each.default is not MISSING:
            known[f"__{name}_default"], parameter = each.default, f"{name}=__{name}_default"
        (named if each.kw_only else positional).append(parameter)
        lines.append(f"self.{name} = {value}")
    lines.append("self.__post_init__()" if hasattr(cls, "__post_init__") else "pass")
    parameters = ", ".join([*positional, "*", *named] if named else positional)
    exec(f"def __init__({parameters}): {'; '.join(lines)}", known)
    known["__init__"].__qualname__ = f"{cls.__qualname__}.__init__"
    return known["__init__"]


def _described(self: Any) -> str:
    said = (f"{each.name}={getattr(self, each.name)!r}" for each in fields(self))
    return f"{type(self).__name__}({', '.join(said)})"
