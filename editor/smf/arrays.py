"""Small numpy idioms that several modules share."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Item = TypeVar("Item")
_FEWEST_FOR_RADIX = 10_000  # keys, to repay a second pass


def frozen(array: Array) -> Array:
    array.setflags(write=False)
    return array


NO_ROWS = frozen(np.empty(0, np.int64))


def offsets_of(sizes: Array) -> Array:
    """Where each item starts when they are laid end to end, then the total."""
    offsets = np.zeros(len(sizes) + 1, np.int64)
    np.cumsum(sizes, out=offsets[1:])
    return offsets


def ragged_range(starts: Array, sizes: Array) -> Array:
    """range(start, start + size) for each pair, end to end."""
    offsets = offsets_of(sizes)
    indices: Array = np.repeat(starts - offsets[:-1], sizes) + np.arange(offsets[-1])
    return indices


def starts_of_runs(values: Array) -> Array:
    """A mask of the items that differ from the one before."""
    mask = np.ones(len(values), bool)
    mask[1:] = values[1:] != values[:-1]
    return mask


def ends_of_runs(values: Array) -> Array:
    """A mask of the items that differ from the one after."""
    mask = np.ones(len(values), bool)
    mask[:-1] = values[1:] != values[:-1]
    return mask


def latest(mask: Array) -> Array:
    """For each position, the nearest one at or before it where the mask is set, or -1."""
    positions: Array = np.maximum.accumulate(np.where(mask, np.arange(len(mask)), -1))
    return positions


def sorted_unique(values: Array) -> Array:
    """Like np.unique, but linear on input that is in order, and with no slow import to make."""
    if (values[1:] > values[:-1]).all():
        return values
    ordered = np.sort(values)
    unique: Array = ordered[starts_of_runs(ordered)]
    return unique


def union(one: Array, other: Array) -> Array:
    return sorted_unique(np.concatenate((one, other)))


def stable_order(keys: Array) -> Array:
    """A stable argsort of integers, by numpy's radix sort where they lie close enough together.

    Its vector sort is avoided, because AMD's Zen 4 runs that ten times slower than other chips do.
    """
    if not len(keys):
        return NO_ROWS
    if np.count_nonzero(is_first := starts_of_runs(keys)) * 4 < len(keys):  # as ticks on a grid
        firsts = np.flatnonzero(is_first)
        runs = stable_order(keys.take(firsts))
        return ragged_range(firsts.take(runs), np.diff(firsts, append=len(keys)).take(runs))
    keys = keys - keys.min()
    if (bits := int(keys.max()).bit_length()) > 16 and (bits > 32 or len(keys) < _FEWEST_FOR_RADIX):
        return np.argsort(keys, kind="stable")
    order = np.argsort(keys.astype(np.uint16), kind="stable")
    if bits > 16:
        high = (keys >> 16).astype(np.uint16 if bits > 24 else np.uint8)
        order = order.take(high.take(order).argsort(kind="stable"))
    return order


def among(values: Array, few: Iterable[int]) -> Array:
    """A mask of the values that are one of a few."""
    mask = np.zeros(values.shape, bool)
    for one in few:
        mask |= values == one
    return mask


def member(values: Array, ordered: Array) -> Array:
    """A mask of the values that occur in a sorted array."""
    if not len(ordered):
        return np.zeros(len(values), bool)
    found: Array = ordered.take(np.searchsorted(ordered, values), mode="clip") == values
    return found


def in_batches(
    items: Iterable[Item], size_of: Callable[[Item], int], most: int
) -> Iterator[list[Item]]:
    """Runs whose sizes add up to no more than `most`, but for an item that is larger by itself."""
    batch: list[Item] = []
    total = 0
    for item in items:
        if batch and total + size_of(item) > most:
            yield batch
            batch, total = [], 0
        batch.append(item)
        total += size_of(item)
    if batch:
        yield batch
