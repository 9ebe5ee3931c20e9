"""A table of events, stored as read-only columns."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import field, replace
from operator import attrgetter, is_
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from editor.records import unique_record
from editor.smf import codes
from editor.smf.arrays import NO_ROWS, Array, frozen
from editor.smf.payloads import NO_PAYLOADS, Payloads
from editor.smf.remembering import derived, remembered

# The spelling column. A width of 0 means "as few bytes as the number needs".
OMIT_STATUS = 0x01  # leave the status byte out wherever running status allows
CARRY_STATUS = 0x02  # ... and even after a meta or SysEx event, as the file did
DELTA_WIDTH_SHIFT = 2
LENGTH_WIDTH_SHIFT = 5
WIDEST_NUMBER = 7  # bytes; also the mask of either width

COLUMNS: dict[str, type] = {
    "tick": np.int64,
    "status": np.uint8,
    "data1": np.uint8,
    "data2": np.uint8,
    "id": np.int32,
    "spelling": np.uint8,
}
BESIDES_DATA1 = (*(name for name in COLUMNS if name != "data1"), "payloads")


class Event(NamedTuple):
    """One row, for code that shows or edits a single event. A meta event's type is data1."""

    tick: int
    status: int
    data1: int = 0
    data2: int = 0
    payload: bytes = b""

    @classmethod
    def meta(cls, tick: int, meta_type: int, payload: bytes = b"") -> Self:
        return cls(tick, codes.META, meta_type, 0, payload)

    @property
    def channel(self) -> int | None:
        return self.status & 0x0F if self.status < codes.SYSEX else None


@unique_record
class Events:
    """Events as columns. Each row with a status of F0 or more has one payload, in row order.

    Ids are unique within a track and survive edits. They are even, except that a note-off which
    ends a note has its note-on's id plus one: that is how a pair holds.
    """

    tick: Array
    status: Array
    data1: Array
    data2: Array
    id: Array
    spelling: Array
    payloads: Payloads = NO_PAYLOADS
    derived: dict[object, Any] = field(default_factory=dict, init=False, repr=False)

    def __post_init__(self) -> None:
        for name in COLUMNS:
            frozen(getattr(self, name))

    def __reduce__(self) -> tuple[type, tuple[Any, ...]]:
        return Events, (*(getattr(self, name) for name in COLUMNS), self.payloads)

    @classmethod
    def build(
        cls,
        tick: ArrayLike,
        status: ArrayLike,
        data1: ArrayLike = 0,
        data2: ArrayLike = 0,
        payloads: Payloads = NO_PAYLOADS,
    ) -> Self:
        """New events with ids counted from 0. Scalars are repeated for every tick."""
        ticks = np.array(tick, np.int64, ndmin=1)
        count = len(ticks)
        return cls(
            ticks,
            np.full(count, status, np.uint8),
            np.full(count, data1, np.uint8),
            np.full(count, data2, np.uint8),
            np.arange(0, 2 * count, 2, dtype=np.int32),
            np.zeros(count, np.uint8),
            payloads,
        )

    @classmethod
    def of(cls, rows: Sequence[Event]) -> Self:
        tick, status, data1, data2 = np.array([row[:4] for row in rows], np.int64).reshape(-1, 4).T
        payloads = Payloads.of([row.payload for row in rows if row.status >= codes.SYSEX])
        return cls.build(tick, status, data1, data2, payloads)

    @classmethod
    def join(cls, parts: Sequence["Events"]) -> "Events":
        """The parts end to end, ids unchanged."""
        parts = [part for part in parts if len(part)]
        if len(parts) <= 1:
            return parts[0] if parts else NO_EVENTS
        columns = {n: np.concatenate([getattr(part, n) for part in parts]) for n in COLUMNS}
        return cls(**columns, payloads=Payloads.join([part.payloads for part in parts]))

    def __len__(self) -> int:
        return len(self.tick)

    def __getitem__(self, row: int) -> Event:
        status = int(self.status[row])
        payload = self.payload(row) if status >= codes.SYSEX else b""
        return Event(
            int(self.tick[row]), status, int(self.data1[row]), int(self.data2[row]), payload
        )

    def payload(self, row: int) -> bytes:
        return self.payloads[int(np.searchsorted(system_rows(self), row % len(self)))]

    def payload_table(self, rows: Array, width: int) -> Array:
        """The first bytes of these rows' payloads, with -1 past each one's end."""
        return self.payloads.leading(np.searchsorted(system_rows(self), rows), width)

    def payloads_of(self, rows: Array) -> Payloads:
        if len(rows) == len(self.payloads) and (rows == system_rows(self)).all():
            return self.payloads
        return self.payloads.take(np.searchsorted(system_rows(self), rows))

    def take(self, rows: Array) -> "Events":
        """The rows at these positions, in this order."""
        columns = {name: getattr(self, name).take(rows) for name in COLUMNS}
        with_payload = rows[columns["status"] >= codes.SYSEX]
        payloads = self.payloads_of(with_payload) if len(with_payload) else NO_PAYLOADS
        return Events(**columns, payloads=payloads)

    def where(self, mask: Array) -> "Events":
        return self.take(np.flatnonzero(mask))

    def between(self, first: int, stop: int) -> "Events":
        """A run of rows that shares this table's memory."""
        low, high = np.searchsorted(system_rows(self), (first, stop)).tolist()
        columns = {name: getattr(self, name)[first:stop] for name in COLUMNS}
        return Events(**columns, payloads=self.payloads.between(low, high))

    def with_columns(self, **columns: ArrayLike) -> "Events":
        """A copy with some columns replaced. Scalars are repeated for every row."""
        typed: dict[str, Any] = {
            name: np.full(len(self), values, COLUMNS[name]) for name, values in columns.items()
        }
        return self.sharing(**typed)

    def sharing(self, **columns: Array) -> "Events":
        """A table with these very arrays and this one's other columns, but none of its caches."""
        twin = object.__new__(Events)  # five times faster than `replace`
        twin.__dict__ = {**vars(self), "derived": {}, **columns}
        for column in columns.values():
            frozen(column)
        return twin

    def shares(self, other: "Events", names: Iterable[str]) -> bool:
        """Whether an edit handed these columns, two or more, on untouched."""
        columns = attrgetter(*names)
        return all(map(is_, columns(self), columns(other)))

    def with_payloads(self, payloads: Payloads) -> "Events":
        return replace(self, payloads=payloads)

    def in_time_order(self) -> "Events":
        return self.take(np.argsort(self.tick, kind="stable"))

    def of_type(self, message_type: int) -> Array:
        """A mask of one kind of channel message, on any channel."""
        mask: Array = (self.status & 0xF0) == message_type
        return mask

    @property
    def is_channel(self) -> Array:
        return self.status < codes.SYSEX

    @property
    def is_note_on(self) -> Array:
        mask: Array = self.of_type(codes.NOTE_ON) & (self.data2 != 0)
        return mask

    @property
    def is_note_off(self) -> Array:
        mask: Array = (self.status < codes.KEY_PRESSURE) & ~self.is_note_on
        return mask

    @property
    def channel(self) -> Array:
        """Meaningless on rows that are not channel messages."""
        channel: Array = self.status & 0x0F
        return channel

    @property
    def channel_key(self) -> Array:
        """Channel and data1 as one number below 4096."""
        combined: Array = (self.channel.astype(np.uint16) << 8) | self.data1
        return combined

    def meta_rows(self, first_type: int, last_type: int | None = None) -> Array:
        """The rows of one meta type, or of a range of types."""
        types = first_type, first_type if last_type is None else last_type
        if meta_types(self).isdisjoint(range(first_type, types[1] + 1)):
            return NO_ROWS
        return remembered(self.derived, (_meta_rows, types), lambda: _meta_rows(self, *types))


def _meta_rows(events: Events, first_type: int, last_type: int) -> Array:
    rows = system_rows(events)
    types, is_meta = events.data1[rows], events.status[rows] == codes.META
    return frozen(rows[is_meta & (types >= first_type) & (types <= last_type)])


class Found(NamedTuple):
    test: Callable[[Events], Array]
    rows: Array
    asked: object


def rows_where(
    events: Events,
    test: Callable[[Events], Array],
    dtype: type = np.intp,
    *,
    key: object = None,
    asked: object = None,
) -> Array:
    """The rows that pass a test, which must judge each by its own columns alone.

    They are remembered under `key`, or else the test, for as long as `asked` is the same object.
    """
    found: Found | None = events.derived.get(key or test)
    if found is None or found.asked is not asked:
        rows = frozen(np.flatnonzero(test(events)).astype(dtype, copy=False))
        found = events.derived[key or test] = Found(test, rows, asked)
    return found.rows


def _has_payload(events: Events) -> Array:
    return events.status >= codes.SYSEX


def system_rows(events: Events) -> Array:
    """The rows that have a payload."""
    return rows_where(events, _has_payload)


@derived
def meta_types(events: Events) -> frozenset[int]:
    """Those that occur."""
    rows = system_rows(events)
    return frozenset(events.data1[rows[events.status[rows] == codes.META]].tobytes())


NO_EVENTS = Events.of([])
