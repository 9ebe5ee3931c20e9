"""The notes of a track: a table derived from its events."""

from dataclasses import fields
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from editor.records import unique_record
from editor.smf import codes
from editor.smf.arrays import NO_ROWS, Array, stable_order, starts_of_runs
from editor.smf.events import Events
from editor.smf.remembering import derived


@unique_record
class Notes:
    """One entry a note. A hanging note has an off_row of -1, and ends with its track."""

    on_row: Array
    off_row: Array
    id: Array
    start: Array
    end: Array
    key: Array
    velocity: Array
    channel: Array

    @classmethod
    def new(
        cls,
        start: ArrayLike,
        end: ArrayLike,
        key: ArrayLike,
        velocity: ArrayLike,
        channel: ArrayLike,
    ) -> Self:
        """Notes that are in no track yet."""
        columns = np.broadcast_arrays(np.atleast_1d(start), end, key, velocity, channel)
        nowhere = np.full(len(columns[0]), -1)
        return cls(nowhere, nowhere, nowhere, *columns)

    def __len__(self) -> int:
        return len(self.start)

    def __getitem__(self, which: Array | slice | list[int]) -> "Notes":
        if isinstance(which, np.ndarray) and which.dtype == bool:
            which = np.flatnonzero(which)
        return Notes(*(getattr(self, name)[which] for name in NOTE_COLUMNS))

    @property
    def length(self) -> Array:
        length: Array = self.end - self.start
        return length

    @property
    def rows(self) -> Array:
        """Of their ons and offs."""
        return np.concatenate((self.on_row, self.off_row[self.off_row >= 0]))

    @property
    def channel_key(self) -> Array:
        combined: Array = self.channel.astype(np.uint16) << 8 | self.key.astype(np.uint16)
        return combined

    def changed(self, **columns: ArrayLike) -> "Notes":
        """A copy with some columns replaced. Scalars are repeated for every note."""
        whole = {name: getattr(self, name) for name in NOTE_COLUMNS}
        for name, values in columns.items():
            is_whole = isinstance(values, np.ndarray) and values.shape == self.start.shape
            whole[name] = values if is_whole else np.broadcast_to(values, len(self))
        return Notes(**whole)

    def resized(self, ticks: int, *, at_start: bool, shortest: int = 1) -> "Notes":
        """With one edge moved. None gets shorter than `shortest`, unless it already is."""
        least = np.minimum(self.length, shortest)
        if at_start:
            return self.changed(start=np.clip(self.start + ticks, 0, self.end - least))
        return self.changed(end=np.maximum(self.end + ticks, self.start + least))

    def between(self, first_tick: float, last_tick: float) -> Array:
        """The indices of the notes that touch a stretch of time. Notes must be in start order."""
        first, stop = self._around(first_tick, last_tick)
        near: Array = np.flatnonzero(self.end[first:stop] >= int(first_tick)) + first
        if len(long := self.reach[1]):
            long = long[: long.searchsorted(min(first, stop))]
            return np.concatenate((long[self.end[long] >= int(first_tick)], near))
        return near

    def count_around(self, first_tick: float, last_tick: float) -> int:
        """About how many `between` would give, at no cost."""
        first, stop = self._around(first_tick, last_tick)
        return stop - first

    def _around(self, first_tick: float, last_tick: float) -> tuple[int, int]:
        """A run of notes that holds all those in a stretch, but for unusually long ones."""
        bounds = int(first_tick) - self.reach[0], int(last_tick) + 1
        first, stop = self.start.searchsorted(bounds).tolist()
        return first, stop

    @cached_property
    def reach(self) -> tuple[int, Array]:
        return usual_length(self.length)

    @cached_property
    def bounds(self) -> tuple[int, int, int, int]:
        """The first and last tick of their events, and the lowest and highest key. Not of none."""
        keys, last = self.key, self.off_row.argmax()  # on short arrays, far quicker than max
        end = max(self.start.item(-1), self.end.item(last) * (self.off_row.item(last) >= 0))
        return self.start.item(0), end, keys.item(keys.argmin()), keys.item(keys.argmax())

    def with_keys(self, key: Array, shift: int | None = None) -> "Notes":
        """What was worked out about them is kept. `shift` is given if all moved alike."""
        twin = object.__new__(Notes)
        twin.__dict__ = known = vars(self).copy()
        known["key"] = key
        if (bounds := known.pop("bounds", None)) and shift is not None:
            known["bounds"] = bounds[0], bounds[1], bounds[2] + shift, bounds[3] + shift
        return twin

    def as_events(self) -> Events:
        """Each note's on and then its off, paired by id."""
        events = Events.build(
            np.column_stack((self.start, self.end)).ravel(),
            (self.channel[:, None] | np.array([codes.NOTE_ON, codes.NOTE_OFF])).ravel(),
            np.repeat(self.key, 2),
            np.column_stack((self.velocity, np.full(len(self), codes.DEFAULT_RELEASE))).ravel(),
        )
        return events.with_columns(id=np.arange(len(events)))


NOTE_COLUMNS = [column.name for column in fields(Notes)]


def usual_length(lengths: Array) -> tuple[int, Array]:
    """The greatest usual one, and the indices of the few that are longer."""
    usual = 16 * int(lengths.sum()) // len(lengths) + 16 if len(lengths) else 0
    if (longest := int(lengths.max(initial=0))) <= usual:
        return longest, NO_ROWS
    return usual, np.flatnonzero(lengths > usual)


@derived
def notes_of(events: Events) -> Notes:
    """A track's notes, in start order."""
    ons = np.flatnonzero(events.is_note_on)
    offs = np.flatnonzero((events.id.astype(np.uint8) & 1).view(bool))
    ids = events.id.take(ons)
    off_of_note = np.full((next_id(events) >> 1) + 1, -1, np.int32)
    off_of_note[(events.id.take(offs) >> 1).astype(np.intp)] = offs
    off_row = off_of_note.take(ids >> 1)
    notes = Notes(
        on_row=ons.astype(np.int32),
        off_row=off_row,
        id=ids,
        start=events.tick.take(ons),
        end=events.tick.take(off_row),  # -1 is the end of track
        key=events.data1.take(ons),
        velocity=events.data2.take(ons),
        channel=events.status.take(ons) & 0x0F,
    )
    if len(ons):
        _ = notes.bounds  # now, while the columns are in the processor's cache
    return notes


@derived
def next_id(events: Events) -> int:
    return (int(events.id.max(initial=-2)) | 1) + 1


def by_key(notes: Notes) -> tuple[Array, Array]:
    """The order that groups notes by channel and key, and in it a mask of each group's first."""
    order = stable_order(keys := notes.channel_key)
    return order, starts_of_runs(keys.take(order))


def next_start_on_key(notes: Notes) -> Array:
    """For each note, when the next of its channel and key starts; or a tick beyond any."""
    order, opens_group = by_key(notes)
    following = np.full(len(notes), np.iinfo(np.int64).max)
    following[order[:-1][~opens_group[1:]]] = notes.start[order[1:][~opens_group[1:]]]
    return following


def reach_before(ends: Array, opens_group: Array) -> Array:
    """For each note, the latest end among the earlier notes of its group, or -1."""
    reach = np.full(len(ends), -1, np.int64)
    if len(ends):
        # Lifting each group above the last lets one running maximum serve them all.
        lift = np.cumsum(opens_group) * (min(int(ends.max()), 2**50) + 1)
        reach[1:] = (np.maximum.accumulate(np.minimum(ends, 2**50) + lift) - lift)[:-1]
        reach[opens_group] = -1
    return reach


@derived
def overlapping(events: Events) -> Array:
    """A mask of the notes that start while an earlier note still holds their key."""
    return overlapping_among(notes_of(events))


def overlapping_among(notes: Notes) -> Array:
    order, opens_group = by_key(notes)
    # A hanging note is a fault of its own, not an overlap with all that follows it.
    ends = np.where(notes.off_row < 0, notes.start, notes.end)
    mask = np.zeros(len(notes), bool)
    mask[order] = notes.start.take(order) < reach_before(ends.take(order), opens_group)
    return mask


@derived
def status_counts(events: Events) -> Array:
    """How many events have each status byte, with a note-on of zero counted as an off."""
    is_silent = events.of_type(codes.NOTE_ON) & (events.data2 == 0)
    return np.bincount(events.status ^ is_silent * np.uint8(0x10), minlength=256)


@derived
def channels_of(events: Events) -> tuple[int, ...]:
    """The channels in use, those with the most notes first."""
    counts = status_counts(events)[codes.NOTE_OFF : codes.SYSEX].reshape(-1, 16)
    used = np.flatnonzero(counts.any(axis=0))
    return tuple(used[np.argsort(-counts[1, used], kind="stable")].tolist())


def note_counts(events: Events) -> list[int]:
    """For each channel."""
    counts: list[int] = status_counts(events)[codes.NOTE_ON : codes.KEY_PRESSURE].tolist()
    return counts


def has_key_pressure(events: Events) -> bool:
    return bool(status_counts(events)[codes.KEY_PRESSURE : codes.CONTROLLER].any())


@derived
def only_notes_have_keys(events: Events) -> bool:
    """That is, it has no key pressure and no stray note-off."""
    notes = notes_of(events)
    ends = len(notes) + np.count_nonzero(notes.off_row >= 0)
    return bool(ends == np.count_nonzero(events.status < codes.CONTROLLER))
