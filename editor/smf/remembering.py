"""Caches that hang on the immutable Events or Song that they were worked out from."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

Owner = TypeVar("Owner")
Result = TypeVar("Result")


def remembered(cache: dict[object, Any], key: object, compute: Callable[[], Result]) -> Result:
    if key not in cache:
        cache[key] = compute()
    return cast(Result, cache[key])


def remembered_for(
    asked: object, cache: dict[object, Any], key: object, compute: Callable[[], Result]
) -> Result:
    """For as long as `asked` is the same object."""
    if (known := cache.get(key)) is None or known[0] is not asked:
        known = cache[key] = asked, compute()
    return cast(Result, known[1])


def derived(compute: Callable[[Owner], Result]) -> Callable[[Owner], Result]:
    """Remember a function's result on the Events or Song that it was given, under its own key."""

    @wraps(compute)
    def lookup(owner: Any) -> Result:
        cache = owner.derived
        if lookup not in cache:
            cache[lookup] = compute(owner)
        result: Result = cache[lookup]
        return result

    return lookup
