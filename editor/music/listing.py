"""Chooses and orders the events that the event list shows."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import field
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from editor.music import kinds
from editor.music.backdrop import rhythm
from editor.music.finding import matches
from editor.music.selection import Selection
from editor.music.wording import Wording
from editor.records import record
from editor.smf import codes
from editor.smf.arrays import NO_ROWS, Array, member, stable_order
from editor.smf.events import Events, rows_where
from editor.smf.song import Song

_PLACING = ("tick", "status", "id")


@record
class EventFilter:
    groups: frozenset[kinds.Group] = frozenset(kinds.Group)
    channels: frozenset[int] = frozenset(range(16))  # other events have none, and always pass
    raw: bool = False  # a note's off has a line of its own
    text: str = ""  # to find
    wording: Wording = field(default_factory=Wording)


class Lines(NamedTuple):
    """Line i shows row rows[i] of track tracks[i]. Lines are in time order."""

    tracks: Array
    rows: Array
    by_index: dict[int, Array]  # the same rows, track by track
    order: Array | None = None  # of those, end to end, to give the lines; None for one track

    def first_after(self, song: Song, tick: int) -> int:
        """The number of a line, which may be the one past the last."""

        def tick_of(line: int) -> int:
            return int(song.tracks[self.tracks[line]].events.tick[self.rows[line]])

        return bisect_right(range(len(self.rows)), tick, key=tick_of)

    def by_track(self, lines: Array) -> dict[int, Array]:
        tracks, rows = self.tracks[lines], self.rows[lines]
        order = np.argsort(tracks, kind="stable")
        indices, firsts = np.unique(tracks[order], return_index=True)
        return dict(zip(indices.tolist(), np.split(rows[order], firsts[1:]), strict=False))

    def selection(self, song: Song, lines: Array) -> Selection:
        chosen = self.by_track(lines).items()
        return Selection({song.tracks[i].uid: song.tracks[i].events.id[rows] for i, rows in chosen})

    def showing(self, song: Song, selection: Selection) -> Array:
        """The lines of the selected events."""
        if not selection:
            return NO_ROWS
        if self.order is None and 8 * len(selection) <= len(self.rows):
            chosen = selection.rows(song.tracks[self.tracks[0]]).astype(np.int32)
            return self.rows.searchsorted(chosen[member(chosen, self.rows)])
        tables = ((song.tracks[index], rows) for index, rows in self.by_index.items())
        mask = np.concatenate([selection.holds(t.uid, t.events.id.take(r)) for t, r in tables])
        return np.flatnonzero(mask if self.order is None else mask.take(self.order))


def lines_of(song: Song, indices: Sequence[int], wanted: EventFilter) -> Lines:
    rows = {index: _passing_rows(song.tracks[index].events, wanted) for index in indices}
    if len(indices) == 1:
        own = rows[indices[0]]
        return Lines(np.broadcast_to(np.int32(indices[0]), len(own)), own, rows)
    tracks = np.repeat(np.array(indices, np.uint16), [len(own) for own in rows.values()])
    ticks = [song.tracks[index].events.tick.take(own) for index, own in rows.items()]
    order = stable_order(np.concatenate(ticks))
    all_rows = np.concatenate(list(rows.values()))
    return Lines(tracks.take(order), all_rows.take(order), rows, order.astype(np.int32))


def keeps_lines(before: Song, after: Song, indices: Sequence[int], wanted: EventFilter) -> bool:
    """If true, an edit changed only values, and both songs have the same lines."""
    looks_at_values = wanted.text or len(wanted.groups) < len(kinds.Group)
    if looks_at_values or len(before.tracks) != len(after.tracks):
        return False
    if rhythm(before) is rhythm(after):
        return True
    pairs = ((before.tracks[index], after.tracks[index]) for index in indices)
    return all(old.uid == new.uid and new.events.shares(old.events, _PLACING) for old, new in pairs)


@lru_cache(1)
def _passing_statuses(channels: frozenset[int]) -> Array:
    return np.array([status >= codes.SYSEX or status & 15 in channels for status in range(256)])


def _is_no_off(events: Events) -> Array:
    """A note's off is part of the line of its on."""
    mask: Array = events.id.astype(np.uint8) & 1 == 0
    return mask


def _passing_rows(events: Events, wanted: EventFilter) -> Array:
    is_filtered = len(wanted.groups) < len(kinds.Group) or len(wanted.channels) < 16 or wanted.text
    if not is_filtered and not wanted.raw:
        return rows_where(events, _is_no_off, np.int32)
    mask = np.ones(len(events), bool) if wanted.raw else _is_no_off(events)
    if len(wanted.groups) < len(kinds.Group):
        passes = np.array([kind.group in wanted.groups for kind in kinds.KINDS])
        mask &= passes.take(kinds.kind_numbers(events))
    if len(wanted.channels) < 16:
        mask &= _passing_statuses(wanted.channels).take(events.status)
    if wanted.text:
        mask &= matches(events, wanted.text, wanted.wording)
    return np.flatnonzero(mask).astype(np.int32)
