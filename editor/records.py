"""Dataclasses that never change, at a quarter of a frozen one's cost to define.

A frozen dataclass compiles six methods of its own, and all of ours were a tenth of the launch.
These compile `__init__` alone and share the rest. mypy, not Python, refuses to set a field.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import Any, TypeVar, dataclass_transform

Record = TypeVar("Record")


@dataclass_transform(frozen_default=True, eq_default=False, field_specifiers=(field,))
def unique_record(cls: type[Record]) -> type[Record]:
    """Equal only to itself."""
    _give(cls, __repr__=_describe, __doc__=cls.__name__)  # dataclass is slow to make up a docstring
    return dataclass(eq=False, repr=False)(cls)


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def record(cls: type[Record]) -> type[Record]:
    """Equal to another of its class that has equal fields."""
    made: Any = unique_record(cls)
    values: Callable[[object], object] = attrgetter("__class__", *(f.name for f in fields(made)))

    def equals(one: object, other: object) -> object:
        return values(one) == values(other) if type(other) is type(one) else NotImplemented

    _give(cls, __eq__=equals, __hash__=lambda one: hash(values(one)))
    return cls


def _give(cls: type, **members: object) -> None:
    for name, member in members.items():
        if vars(cls).get(name) is None:
            setattr(cls, name, member)


def _describe(one: Any) -> str:
    shown = (f"{own.name}={getattr(one, own.name)!r}" for own in fields(one) if own.repr)
    return f"{type(one).__qualname__}({', '.join(shown)})"
