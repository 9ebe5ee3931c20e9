"""Spares a long track from being searched again after an edit of a few of its rows."""

from collections.abc import Callable
from typing import NamedTuple
from weakref import ref

import numpy as np

from editor.smf.arrays import Array, frozen
from editor.smf.events import COLUMNS, Events, Found
from editor.smf.song import Song

FEW_ROWS = 1000  # searching so many costs no more than the calls that would avoid it


class Origin(NamedTuple):
    """A table is `before` with other rows, maybe more or fewer, from `first` to `stop`."""

    before: Callable[[], Events | None]  # a weak reference
    first: int
    stop: int


def edited_rows(before: Events, after: Events) -> tuple[int, int] | None:
    """The first and the stop row of `before`, if one edit of those made `after` from it."""
    origin: Origin | None = after.derived.get(Origin)
    return (origin.first, origin.stop) if origin and origin.before() is before else None


def is_small_edit(before: Events, first: int, stop: int) -> bool:
    return (stop - first + FEW_ROWS) * 16 <= len(before)


def hand_on(before: Events, after: Events, first: int, stop: int) -> None:
    """Tell `after` of its origin, and of what `rows_where` has found in `before`."""
    after.derived[Origin] = Origin(ref(before), first, stop)
    if not is_small_edit(before, first, stop):
        return
    growth = len(after) - len(before)
    middle = after.sharing(**{n: getattr(after, n)[first : stop + growth] for n in COLUMNS})
    for key, found in list(before.derived.items()):
        if isinstance(found, Found):
            fresh = np.flatnonzero(found.test(middle)) + first
            after.derived[key] = found._replace(
                rows=_patched(found.rows, fresh, first, stop, growth)
            )


def _patched(rows: Array, fresh: Array, first: int, stop: int, growth: int) -> Array:
    low, high = rows.searchsorted(np.array((first, stop), rows.dtype)).tolist()
    patched = np.concatenate((rows[:low], fresh.astype(rows.dtype), rows[high:]))
    if growth:
        patched[low + len(fresh) :] += growth
    return frozen(patched)


def changed_ticks(before: Song, after: Song) -> tuple[int, int] | None:
    """A stretch that holds all that differs, if that is known from one edit of each track."""
    if len(before.tracks) != len(after.tracks):
        return None
    ticks: list[int] = []
    for old, new in zip(before.tracks, after.tracks, strict=True):
        if old is not new:
            if (edited := edited_rows(old.events, new.events)) is None:
                return None
            first, after_it = edited[0], len(old.events) - edited[1]  # rows
            for events in (old.events, new.events):
                rows = min(first, len(events) - 1), len(events) - max(after_it, 1)
                ticks += map(events.tick.item, rows)
    return (min(ticks), max(ticks)) if ticks else None
