"""The notes of very many tracks, searched as one table with no need to sort them together."""

from collections.abc import Sequence
from copy import copy
from functools import cached_property
from itertools import chain
from operator import attrgetter
from weakref import WeakValueDictionary

import numpy as np

from editor.music.notes import Notes, usual_length
from editor.smf.arrays import Array, offsets_of, ragged_range

MOST_TABLES = 24  # beyond these, one pool is faster than a search in each
_MOST_SEARCHES = 8  # that are kept; each view makes one for a frame, and asks for it again


class NotePool:
    """Columns hold the tables end to end. Each table is in start order, and none is empty."""

    def __init__(self, tables: Sequence[Notes]) -> None:
        self._tables = tables
        self.sizes = np.array([len(notes.start) for notes in tables])
        self.start = np.concatenate([notes.start for notes in tables])
        self.end = np.concatenate([notes.end for notes in tables])
        self.key = np.concatenate([notes.key for notes in tables])
        self._reach, self._long = usual_length(self.end - self.start)
        # Lifting each table above the last lets one binary search serve them all.
        self._spans = self.start.take(np.cumsum(self.sizes) - 1) + 1
        self._lifts = offsets_of(self._spans)[:-1]
        self._lifted = np.repeat(self._lifts, self.sizes)
        self._lifted += self.start
        self._searched: dict[tuple[int, int], tuple[Array, Array]] = {}

    def __len__(self) -> int:
        return len(self.start)

    def with_keys_of(self, tables: Sequence[Notes]) -> "NotePool":
        """For tables that differ from its own in nothing else."""
        if tables == self._tables:
            return self
        twin = copy(self)
        twin._tables, twin.key = tables, np.concatenate([notes.key for notes in tables])
        return twin

    @cached_property
    def velocity(self) -> Array:
        return np.concatenate([notes.velocity for notes in self._tables])

    @cached_property
    def channel(self) -> Array:
        return np.concatenate([notes.channel for notes in self._tables])

    @cached_property
    def on_row(self) -> Array:
        return np.concatenate([notes.on_row for notes in self._tables])

    def between(self, first_tick: float, last_tick: float) -> Array:
        """The indices of the notes that touch a stretch of time."""
        firsts, stops = self._around(first_tick, last_tick)
        early = self.start.take(self._long) < min(int(first_tick) - self._reach, int(last_tick) + 1)
        near = np.concatenate((self._long[early], ragged_range(firsts, stops - firsts)))
        found: Array = near[self.end.take(near) >= int(first_tick)]
        return found

    def tables_of(self, indices: Array) -> Array:
        """Which table each of these notes is in."""
        return np.searchsorted(np.cumsum(self.sizes), indices, "right")

    def count_around(self, first_tick: float, last_tick: float) -> int:
        """About how many `between` would give, at little cost."""
        firsts, stops = self._around(first_tick, last_tick)
        return int((stops - firsts).sum())

    def _around(self, first_tick: float, last_tick: float) -> tuple[Array, Array]:
        """For each table, a run that holds its notes in a stretch, but for unusually long ones."""
        ticks = int(first_tick) - self._reach, int(last_tick) + 1
        if ticks not in self._searched:
            if len(self._searched) >= _MOST_SEARCHES:
                self._searched.clear()
            firsts, stops = (
                self._lifted.searchsorted(self._lifts + np.minimum(self._spans, max(tick, 0)))
                for tick in ticks
            )
            self._searched[ticks] = firsts, np.maximum(stops, firsts)
        return self._searched[ticks]


_BESIDES_KEY = attrgetter("start", "end", "velocity", "channel", "on_row")
# By the identity of those columns, which a pool keeps alive.
_in_use = WeakValueDictionary[tuple[int, ...], NotePool]()


def pool_of(tables: Sequence[Notes]) -> NotePool:
    """Views that pool the same tables share one, and a transposition renews only its keys."""
    columns = tuple(map(id, chain.from_iterable(map(_BESIDES_KEY, tables))))
    earlier = _in_use.get(columns)
    pool = _in_use[columns] = earlier.with_keys_of(tables) if earlier else NotePool(tables)
    return pool
