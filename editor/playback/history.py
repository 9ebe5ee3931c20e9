"""The state that each synth would have if the song had played from the top."""

import hashlib
import math
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from editor.music.standards import MOMENTARY, PEDALS, SEQUENCED
from editor.playback.ports import Port
from editor.playback.synth_state import SynthState
from editor.playback.timeline import Lane, Timeline, channel_message
from editor.playback.wire import parcels
from editor.smf import codes
from editor.smf.arrays import Array, among
from editor.smf.events import Events, rows_where
from editor.smf.remembering import derived

_SLOTS = 1 << 16


class Controls(NamedTuple):
    """The rows of a track that leave something behind in a synth."""

    plain: Array  # only the last of each slot counts
    slots: Array  # for each plain row: its status and controller as one number
    sequenced: Array  # all count, in order


def _has_no_key(events: Events) -> Array:
    return events.status >= codes.CONTROLLER


@derived
def controls_of(events: Events) -> Controls:
    rows = rows_where(events, _has_no_key, np.int32).astype(np.intp)
    rows = rows[events.status[rows] != codes.META]
    status = events.status[rows]
    is_controller = status < codes.PROGRAM
    number = np.minimum(events.data1[rows], 127) * is_controller
    is_sequenced = (status & 0xF0 == codes.PROGRAM) | (status >= codes.SYSEX)
    is_sequenced |= is_controller & among(number, SEQUENCED)
    is_plain = ~is_sequenced & ~among(number, MOMENTARY)
    slots = status.astype(np.uint16) << 8 | number
    return Controls(rows[is_plain].astype(np.int32), slots[is_plain], rows[is_sequenced])


@derived
def controls_digest(events: Events) -> bytes:
    """Equal for two versions of a track that differ in nothing but notes."""
    others = events.take(rows_where(events, _has_no_key, np.int32)[:-1].astype(np.intp))
    columns = (others.tick, others.status, others.data1, others.data2, others.payloads.offsets)
    return hashlib.sha1(b"".join((*(c.tobytes() for c in columns), others.payloads.blob))).digest()


def carry_controls(before: Events, after: Events) -> None:
    """For a track that differs only in first data bytes, which may all be keys."""
    rows = rows_where(before, _has_no_key, np.int32)
    if before.data1.take(rows).tobytes() == after.data1.take(rows).tobytes():
        after.derived.update({key: before.derived[key] for key in _APART_FROM_NOTES})


_APART_FROM_NOTES = (_has_no_key, controls_of, controls_digest)


def states_before(timeline: Timeline, tick: float) -> dict[Port, SynthState]:
    """For each output, the effect of everything before a tick."""
    messages = [
        entry for lane in timeline.lanes.values() for entry in _lasting(lane, math.ceil(tick))
    ]
    messages.sort(key=lambda entry: entry[0])
    states: dict[Port, SynthState] = defaultdict(lambda: SynthState(keep_repeats=True))
    for port in timeline.routing.in_use:
        if reset := timeline.routing.settings(port).reset:
            states[port].feed(reset.value)
    for _, output, message in messages:
        if output:
            states[output].feed(message)
    return states


def _lasting(lane: Lane, tick: int) -> list[tuple[int, Port | None, bytes]]:
    """The messages of a track that may still count at a tick."""
    events = lane.events
    controls = controls_of(events)
    if not len(controls.plain) and not len(controls.sequenced):
        return []
    stop = int(np.searchsorted(events.tick, tick))
    chosen = [controls.sequenced[: np.searchsorted(controls.sequenced, stop)]]
    edges = np.searchsorted(controls.plain, np.append(np.minimum(lane.spans.rows, stop), stop))
    for first, end in zip(edges.tolist(), edges[1:].tolist(), strict=False):
        chosen.append(_last_of_each(controls.plain[first:end], controls.slots[first:end]))
    rows = np.sort(np.concatenate(chosen))
    columns = (events.tick, events.status, events.data1, events.data2)
    found = []
    for row, span, when, status, data1, data2 in zip(
        rows.tolist(),
        lane.spans.span_of(rows).tolist(),
        *(c[rows].tolist() for c in columns),
        strict=True,
    ):
        port = lane.outputs[span]
        if status >= codes.SYSEX:
            parcel = parcels(events).get(row)
            found += [(when, port, message) for message in (parcel.messages if parcel else ())]
        elif not (
            status & 0xF0 == codes.CONTROLLER and data1 in PEDALS and status & 15 in lane.muted
        ):
            found.append((when, port, channel_message(status, data1, data2)))
    return found


def _last_of_each(rows: Array, slots: Array) -> Array:
    if len(rows) < _SLOTS // 16:
        last: Array = rows[::-1][np.unique(slots[::-1], return_index=True)[1]]
        return last
    table = np.full(_SLOTS, -1, np.int32)
    np.maximum.at(table, slots, rows)
    return table[table >= 0]
