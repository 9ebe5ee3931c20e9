"""What an edit asks the user for."""

from collections.abc import Mapping
from typing import Any, NamedTuple

Values = dict[str, Any]


class Number(NamedTuple):
    label: str
    default: float
    low: float
    high: float
    unit: str = ""
    decimals: int = 0


class Pitch(NamedTuple):
    label: str
    default: int


class Choice(NamedTuple):
    label: str
    options: Mapping[str, Any]
    default: int = 0  # an index


class Toggle(NamedTuple):
    label: str
    default: bool = False
    is_remembered: bool = True


Parameter = Number | Pitch | Choice | Toggle


def fitting_value(parameter: Parameter, stored: object) -> Any:
    """A stored value, if it still fits."""
    bounds = (0.0, 127.0)
    if isinstance(parameter, Number):
        bounds = parameter.low, parameter.high
    elif isinstance(parameter, Choice):
        bounds = 0, len(parameter.options) - 1
    return (
        stored
        if isinstance(stored, int | float) and bounds[0] <= stored <= bounds[1]
        else parameter.default
    )


def values_of(parameters: Mapping[str, Parameter], raw: Values) -> Values:
    values = {}
    for name, parameter in parameters.items():
        value = fitting_value(parameter, raw.get(name))
        if isinstance(parameter, Choice):
            value = list(parameter.options.values())[int(value)]
        elif isinstance(parameter, Number) and not parameter.decimals:
            value = int(value)
        values[name] = value
    return values
