"""Lets a package load each of its modules when it is first named, and not at launch."""

import importlib
import importlib.util
from collections.abc import Callable
from types import ModuleType


def on_first_use(package: str) -> Callable[[str], ModuleType]:
    """The package's `__getattr__`."""

    def load(name: str) -> ModuleType:
        if importlib.util.find_spec(f"{package}.{name}") is None:
            raise AttributeError(f"{package} has no module {name}")
        return importlib.import_module(f"{package}.{name}")

    return load
