"""Notes that are painted alike, ready for any zoom in time that hardly depends on how many."""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from editor.model.viewport import Viewport
from editor.music.note_pool import MOST_TABLES, NotePool, pool_of
from editor.music.notes import Notes
from editor.smf.arrays import NO_ROWS, Array, starts_of_runs
from editor.views.piano_roll.raster import coverage

NARROWEST_NOTE = 3  # pixels, as a shape
_FEW_ENOUGH = 15_000  # notes in view, to be drawn one by one
_NOTES_A_COLUMN = 16  # in the pyramid's finest level
_MOST_COLUMNS = 1 << 17


Painting = Callable[[Notes | NotePool, Array | int], Array]  # colours, from notes and their uids


class Part(NamedTuple):
    notes: Notes | NotePool
    colours: Array
    uids: Array  # of its tracks


class Bars(NamedTuple):
    """Notes as they lie on screen."""

    left: Array
    right: Array
    key: Array
    colour: Array

    def take(self, which: Array) -> "Bars":
        return Bars(*(column[which] for column in self))


NO_BARS = Bars(NO_ROWS, NO_ROWS, *[NO_ROWS.astype(np.uint8)] * 2)


def _columns(part: Part) -> tuple[Array, ...]:
    return part.notes.start, part.notes.end, part.notes.key, part.colours


def parts_of(tables: dict[int, Notes], painting: Painting) -> list[Part]:
    """`tables` are by uid, each in start order."""
    tables = {uid: notes for uid, notes in tables.items() if len(notes.start)}
    if len(tables) <= MOST_TABLES:
        return [Part(notes, painting(notes, uid), np.array([uid])) for uid, notes in tables.items()]
    pool, uids = pool_of(list(tables.values())), np.array(list(tables))
    low_bytes = uids.astype(np.uint8)  # which are enough to tell a hue
    return [Part(pool, painting(pool, np.repeat(low_bytes, pool.sizes)), uids)]


class Layer:
    def __init__(self, parts: list[Part]) -> None:
        self._parts = parts
        self._has_been_crowded = False
        self._last_view: tuple[object, Bars | Array] = None, NO_BARS

    def view(self, viewport: Viewport, most_bars: int) -> Bars | Array:
        """The notes in view, or where they are too many, their `table`."""
        if self._parts and (place := viewport.place) != self._last_view[0]:
            self._last_view = place, self._view(viewport, most_bars)
        return self._last_view[1]

    def _view(self, viewport: Viewport, most_bars: int) -> Bars | Array:
        first, last = viewport.tick_at(-NARROWEST_NOTE), viewport.right + 1
        is_crowded = sum(part.notes.count_around(first, last) for part in self._parts) > _FEW_ENOUGH
        if is_crowded and viewport.scale * (1 << self._shift) <= 1:
            # A layer that is being dragged is painted once, and would not repay a pyramid.
            if self._has_been_crowded:
                return self.sampled(viewport)
            self._has_been_crowded = True
        bars = self.bars(viewport)
        return bars if len(bars.key) <= most_bars else table(viewport, bars)

    def bars(self, viewport: Viewport) -> Bars:
        first, last = viewport.tick_at(-NARROWEST_NOTE), viewport.right + 1
        found = [list(NO_BARS)]
        for part in self._parts:
            near = part.notes.between(first, last)
            found.append([column.take(near) for column in _columns(part)])
        start, end, key, colour = map(np.concatenate, zip(*found, strict=True))
        if not (is_shown := viewport.shows(key)).all():
            shown = np.flatnonzero(is_shown)
            start, end, key, colour = (column.take(shown) for column in (start, end, key, colour))
        return Bars(viewport.x_of(start), viewport.x_of(end), key, colour)

    def may_overlap(self, viewport: Viewport) -> set[int]:
        """The uids of the tracks that may show two notes of one key."""
        found = set[int]()
        for notes, _, uids in self._parts:
            if isinstance(notes, NotePool):
                near = notes.between(viewport.left, viewport.right)
                near = near[viewport.shows(notes.key.take(near))]
                voices = np.sort(notes.tables_of(near) << 8 | notes.key.take(near))
                uids = uids[voices[~starts_of_runs(voices)] >> 8]
            found.update(uids.tolist())
        return found

    @cached_property
    def _end(self) -> int:
        return max(int(part.notes.end.max()) for part in self._parts) + 1

    @cached_property
    def _shift(self) -> int:
        """A column of the finest level is 2 to this power in ticks."""
        count = sum(len(part.notes) for part in self._parts)
        return (self._end // min(max(count // _NOTES_A_COLUMN, 1024), _MOST_COLUMNS)).bit_length()

    @cached_property
    def _pyramid(self) -> list[Array]:
        """Tables of colours by key and column, each level with half the columns of the last."""
        columns, shift = (self._end >> self._shift) + 2, self._shift
        start, end, key, colour = map(np.concatenate, zip(*map(_columns, self._parts), strict=True))
        left = (start >> shift).astype(np.int32)
        right = np.maximum(end >> shift, left + 1).astype(np.int32)
        rows = np.minimum(key, 127).astype(np.int32)
        levels = [coverage(left, right, rows, colour, (columns, 128))]
        while levels[-1].shape[1] > 4:
            level = np.pad(levels[-1], ((0, 0), (0, 2 + levels[-1].shape[1] % 2)))
            levels.append(np.maximum(level[:, ::2], level[:, 1::2]))
        return levels

    def sampled(self, viewport: Viewport) -> Array:
        """What `table` gives for all the bars, to within three pixels."""
        finest = max(int(-np.log2(viewport.scale)) - self._shift, 0)
        level = min(finest, len(self._pyramid) - 1)
        edges = viewport.pixel_edges() >> self._shift + level
        first = min(int(edges[0]), self._pyramid[level].shape[1] - 1)
        rows = self._pyramid[level][list(viewport.visible_keys()), first : int(edges[-1]) + 1]
        lefts, rights = edges[:-1] - first, np.maximum(edges[1:] - 1, edges[:-1]) - first
        both: Array = np.maximum(*(rows.take(at, axis=1, mode="clip") for at in (lefts, rights)))
        return both


def table(viewport: Viewport, bars: Bars) -> Array:
    """A colour for each visible row and column of pixels; 0 where no note is."""
    keys, width = viewport.visible_keys(), viewport.width
    left = np.minimum(np.maximum(bars.left, 0), width)
    # A pixel's gap keeps repeated notes apart, where there is room for it.
    right = np.maximum(bars.right - (bars.right - bars.left > 2), bars.left + 1)
    right = np.maximum(np.minimum(right, width), 0)
    rows = viewport.row_of(bars.key) - viewport.row_of(keys[0])
    return coverage(left, right, rows, bars.colour, (width + 1, len(keys)))[:, :width]
