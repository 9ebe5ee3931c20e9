"""The lanes whose points take several controller events: 14-bit pairs, RPNs and NRPNs."""

from typing import NamedTuple

import numpy as np

from editor.music.change import Change, Rows
from editor.music.lanes.base import Lane, Points, Scope
from editor.music.lanes.plain import Controller, rows_with_status
from editor.music.placing import adopt, edit_track
from editor.music.selection import Selection
from editor.music.standards import DATA_CONTROLLERS, SELECTORS
from editor.music.wording import Wording
from editor.records import record
from editor.smf import codes
from editor.smf.arrays import Array, among, latest, starts_of_runs
from editor.smf.events import Events
from editor.smf.remembering import remembered
from editor.smf.song import Song

FINE = 32  # from a controller to its low half
_WIDEST = 0x3FFF
REGISTERED = 1 << 14  # in an address, above the parameter's number
_NULL = REGISTERED | _WIDEST


def _halves(events: Events, rows: Array, coarse: int) -> tuple[Array, Array]:
    """Points from a controller's rows: each one's high and low row, and its 14-bit value.

    A low half joins the high half just before it, if on the same tick. A high half clears the low.
    """
    is_high, data = (
        events.data1[rows] == coarse,
        np.minimum(events.data2[rows], 127).astype(np.int32),
    )
    joins = ~is_high & ~starts_of_runs(events.tick[rows]) & np.roll(is_high, 1)
    high = latest(is_high)
    values = np.where(high < 0, 0, data[high]) << 7 | data * ~is_high
    firsts = np.flatnonzero(~joins)
    lasts = firsts + np.roll(joins, -1)[firsts]
    table = np.column_stack(
        (np.where(is_high, rows, -1)[firsts], np.where(is_high, -1, rows)[lasts])
    )
    return table, values[lasts]


def _controllers(
    ticks: Array, channel: int, numbers: list[Array | int], data: list[Array | int]
) -> Events:
    """For each tick, one event for each of `numbers`, in that order."""
    data1, data2 = (
        np.column_stack(np.broadcast_arrays(ticks, *own)[1:]).ravel() for own in (numbers, data)
    )
    return Events.build(np.repeat(ticks, len(numbers)), codes.CONTROLLER | channel, data1, data2)


@record
class _Paired(Lane):
    @property
    def is_wide(self) -> bool:
        return True

    @property
    def limits(self) -> tuple[float, float]:
        return 0, _WIDEST if self.is_wide else 127

    def rewrite(
        self, song: Song, scope: Scope, points: Points, ticks: Array, values: Array
    ) -> Change:
        """In place if only values change and each half is there; else they are written anew."""
        values, halves = self.fitted(values), points.rows[:, : 1 + self.is_wide]
        if (ticks == points.tick).all() and (values == points.value).all():
            return Change("")
        if (ticks != points.tick).any() or (halves < 0).any():
            return self.replace(song, scope, points, ticks, values).named("Move Points")
        data = np.column_stack(np.divmod(values, 128)) if self.is_wide else values
        new = song.tracks[scope.track].events.take(halves.ravel()).with_columns(data2=data.ravel())
        return Change.of(
            "Move Points", [edit_track(song, scope.track, update=Rows(halves.ravel(), new))]
        )


@record
class WideController(_Paired):
    number: int

    @property
    def centre(self) -> float:
        return Controller(self.number).centre * 128

    def title(self, wording: Wording) -> str:
        return f"{Controller(self.number).title(wording)}, 14-bit"

    def find(self, song: Song, scope: Scope) -> Points:
        events = song.tracks[scope.track].events
        rows = rows_with_status(events, codes.CONTROLLER | scope.channel)
        rows = rows[events.data1[rows] | FINE == self.number | FINE]
        return Points.of(song, scope.track, *_halves(events, rows, self.number))

    def spell(self, ticks: Array, values: Array, channel: int) -> Events:
        return _controllers(
            ticks, channel, [self.number, self.number + FINE], [values >> 7, values & 127]
        )


class Addressing(NamedTuple):
    """A channel's selector and data events, and the parameter that is selected after each."""

    rows: Array
    is_selector: Array
    address: Array


def addressing(events: Events, channel: int) -> Addressing:
    return remembered(events.derived, (Addressing, channel), lambda: _addressing(events, channel))


def _addressing(events: Events, channel: int) -> Addressing:
    rows = rows_with_status(events, codes.CONTROLLER | channel)
    rows = rows[among(events.data1[rows], (*SELECTORS, *DATA_CONTROLLERS))]
    numbers, data = events.data1[rows], np.minimum(events.data2[rows], 127).astype(np.int32)
    is_selector = numbers >= codes.NRPN_LSB
    nrpn_low, nrpn_high, rpn_low, rpn_high = (
        np.where((last := latest(numbers == selector)) < 0, 127, data[last])
        for selector in SELECTORS
    )
    last = latest(is_selector)
    is_registered = (last < 0) | (numbers[last] >= codes.RPN_LSB)
    address = np.where(
        is_registered, REGISTERED | rpn_high << 7 | rpn_low, nrpn_high << 7 | nrpn_low
    )
    return Addressing(rows, is_selector, address)


@record
class Parameter(_Paired):
    """Each point that we write selects the parameter, and then selects again what was before."""

    address: int
    wide: bool = False
    finest = 1 / 16

    @property
    def is_wide(self) -> bool:
        return self.wide

    def title(self, wording: Wording) -> str:
        number = self.address & _WIDEST
        name = wording.parameter_name(number, registered=bool(self.address & REGISTERED))
        kind = "RPN" if self.address & REGISTERED else "NRPN"
        return f"{kind} {number >> 7}/{number & 127} {name}".strip() + ", 14-bit" * self.wide

    def find(self, song: Song, scope: Scope) -> Points:
        events = song.tracks[scope.track].events
        rows, is_selector, address = found = addressing(events, scope.channel)
        is_entry = ~is_selector & (events.data1[rows] < codes.DATA_INCREMENT)
        table, values = _halves(
            events, rows[is_entry & (address == self.address)], codes.DATA_ENTRY_MSB
        )
        table = np.hstack((table, _own_selectors(events, found, table)))
        return Points.of(song, scope.track, table, values if self.wide else values >> 7)

    def add(self, song: Song, scope: Scope, ticks: Array, values: Array) -> Change:
        track = song.tracks[scope.track]
        rows, _, address = addressing(track.events, scope.channel)
        before = np.append(address, _NULL)[
            np.searchsorted(track.events.tick[rows], ticks, "right") - 1
        ]
        numbers: list[Array | int] = []
        data: list[Array | int] = []
        for selected in (np.array(self.address), before):
            high = np.where(selected & REGISTERED, codes.RPN_MSB, codes.NRPN_MSB)
            numbers += [high, high - 1]
            data += [selected >> 7 & 127, selected & 127]
        numbers[2:2] = [codes.DATA_ENTRY_MSB, codes.DATA_ENTRY_LSB][: 1 + self.wide]
        data[2:2] = [values >> 7, values & 127] if self.wide else [values]
        events = adopt(track.events, _controllers(ticks, scope.channel, numbers, data))
        return Change.of(
            "", [edit_track(song, scope.track, add=events)], Selection({track.uid: events.id})
        )


def _own_selectors(events: Events, found: Addressing, halves: Array) -> Array:
    """For each point, the two selectors before it and the two after, if nothing else needs them."""
    first = np.searchsorted(found.rows, np.where(halves[:, 0] < 0, halves[:, 1], halves[:, 0]))
    last = np.searchsorted(found.rows, halves.max(axis=1))
    # The padding is reached from both ends: before the first event and after the last.
    rows, address = np.append(found.rows, [-1] * 4), np.append(found.address, [_NULL] * 4)
    numbers = np.append(events.data1[found.rows], [0] * 4)

    def pair_at(place: Array) -> Array:
        whole: Array = (numbers[place] >= codes.NRPN_LSB) & (
            numbers[place] ^ numbers[place + 1] == 1
        )
        return whole

    opens = pair_at(first - 2) & (pair_at(last + 1) | (rows[last + 1] < 0))
    # The pair after it is its own if it selects what was selected before, and not for a next point.
    serves_next = (numbers[last + 3] > 0) & (numbers[last + 3] < codes.NRPN_LSB)
    closes = opens & pair_at(last + 1) & (address[last + 2] == address[first - 3]) & ~serves_next
    places = np.column_stack((first - 2, first - 1, last + 1, last + 2))
    return np.where(np.column_stack((opens, opens, closes, closes)), rows[places], -1)
