"""Writes one track's columns as bytes, each event spelled as it was read."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from editor.smf import codes
from editor.smf.arrays import Array, in_batches, offsets_of, ragged_range
from editor.smf.decode import has_length
from editor.smf.events import (
    CARRY_STATUS,
    DELTA_WIDTH_SHIFT,
    LENGTH_WIDTH_SHIFT,
    OMIT_STATUS,
    WIDEST_NUMBER,
    Event,
    Events,
    system_rows,
)
from editor.smf.numbers import least_widths, write_numbers
from editor.smf.payloads import LARGE_PAYLOAD, Payloads

_BATCH, _BLOCK = 50_000, 1 << 17  # events


class Plan(NamedTuple):
    """Where everything goes."""

    deltas: Array
    delta_widths: Array
    has_status: Array
    length_widths: Array  # one for each payload
    offsets: Array  # of each event, then the total size


def plan(events: Events) -> Plan:
    deltas = events.tick.copy()
    deltas[1:] -= events.tick[:-1]
    delta_widths = np.maximum(least_widths(deltas), stated_delta_widths(events))
    has_status = ~omits_status(events)
    system = system_rows(events)
    payload_sizes = events.payloads.sizes
    stated = events.spelling[system] >> LENGTH_WIDTH_SHIFT
    kinds = events.status[system]
    length_widths = np.maximum(least_widths(payload_sizes), stated) * has_length(kinds)

    data_sizes = np.uint8(2) - (events.status >> 5 == 6)
    data_sizes[system] = kinds == codes.META
    sizes = (delta_widths + has_status + data_sizes).astype(np.int64)
    sizes[system] += length_widths + payload_sizes
    return Plan(deltas, delta_widths, has_status, length_widths, offsets_of(sizes))


def stated_delta_widths(events: Events) -> Array:
    widths: Array = events.spelling >> DELTA_WIDTH_SHIFT & WIDEST_NUMBER
    return widths


def omits_status(events: Events) -> Array:
    """A mask of the events that are written with running status."""
    status = events.status
    omit = (events.spelling & OMIT_STATUS).astype(bool) & events.is_channel & (events.data1 < 0x80)
    same = np.zeros(len(status), bool)
    same[1:] = status[1:] == status[:-1]
    carried = np.flatnonzero(events.spelling & CARRY_STATUS)
    if len(carried):
        channel_rows = np.flatnonzero(events.is_channel)
        place = np.searchsorted(channel_rows, carried)
        carried, place = carried[place > 0], place[place > 0]
        same[carried] = status[channel_rows[place - 1]] == status[carried]
    mask: Array = omit & same
    return mask


def encode(events: Events) -> bytes:
    """A long track goes in blocks that stay in the processor's cache."""
    if len(events) <= _BLOCK or (events.spelling & CARRY_STATUS).any():
        return _encode_from(events, 0).tobytes()
    parts = [_encode_from(events.between(0, _BLOCK), 0)]
    for first in range(_BLOCK, len(events), _BLOCK):
        block = events.between(first - 1, first + _BLOCK)  # an event's bytes depend on the last
        parts.append(_encode_from(block.sharing(tick=block.tick - block.tick[0]), 1))
    return b"".join(part.data for part in parts)


def _encode_from(events: Events, row: int) -> Array:
    layout = plan(events)
    if layout.deltas.max() > codes.LONGEST_DELTA:
        events = _bridge_gaps(events, layout.deltas)
        layout = plan(events)
    return _spelled(events, layout)[layout.offsets[row] :]


def encode_each(tracks: Iterable[Events]) -> Iterator[bytes]:
    """What `encode` gives for each. Short ones are written together, to share numpy's overhead."""
    for batch in in_batches(tracks, len, _BATCH):
        yield from _encode_together(batch)


def _encode_together(tracks: list[Events]) -> Iterable[bytes]:
    """Each ends with its end of track, which also ends running status."""
    if len(tracks) > 1:
        joined, sizes = Events.join(tracks), np.array([len(events) for events in tracks])
        bounds = offsets_of(sizes)
        starts = offsets_of(joined.tick[bounds[1:] - 1])[:-1]
        joined = joined.sharing(tick=joined.tick + np.repeat(starts, sizes))
        layout = plan(joined)
        if (
            layout.deltas.max() <= codes.LONGEST_DELTA
            and not (joined.spelling & CARRY_STATUS).any()
        ):
            out = _spelled(joined, layout)
            return [out[a:b].tobytes() for a, b in pairwise(layout.offsets[bounds].tolist())]
    return map(encode, tracks)


def _spelled(events: Events, layout: Plan) -> Array:
    # Each pass also writes bytes that some events lack. Later passes overwrite those.
    out = np.zeros(layout.offsets[-1] + 2, np.uint8)
    heads = layout.offsets[:-1] + layout.delta_widths
    bodies = heads + layout.has_status
    out[bodies + 1] = events.data2
    out[heads] = events.status
    out[bodies] = events.data1
    write_numbers(out, heads, layout.deltas, layout.delta_widths)

    system = system_rows(events)
    sizes = events.payloads.sizes
    starts = layout.offsets[system + 1] - sizes
    sized = layout.length_widths > 0
    write_numbers(out, starts[sized], sizes[sized], layout.length_widths[sized])
    _write_payloads(out, starts, events.payloads)
    return out[:-2]


def _write_payloads(out: Array, starts: Array, payloads: Payloads) -> None:
    blob = np.frombuffer(payloads.blob, np.uint8)
    if len(blob) < LARGE_PAYLOAD * len(payloads):
        out[ragged_range(starts, payloads.sizes)] = blob
        return
    offsets = payloads.offsets.tolist()
    for start, first, stop in zip(starts.tolist(), offsets, offsets[1:], strict=False):
        out[start : start + stop - first] = blob[first:stop]


def _bridge_gaps(events: Events, deltas: Array) -> Events:
    """Split each gap that no delta time can hold, with empty text events."""
    kept_wide = (stated_delta_widths(events) > 4) & (deltas < 2**31)
    counts = np.where(kept_wide, 0, np.maximum(deltas - 1, 0) // codes.LONGEST_DELTA)
    steps = ragged_range(np.ones(len(counts), np.int64), counts)
    ticks = np.repeat(events.tick - deltas, counts) + steps * codes.LONGEST_DELTA
    empty = Payloads(b"", np.zeros(len(ticks) + 1, np.int64))
    bridges = Events.build(ticks, codes.META, codes.TEXT, 0, empty)
    spelling = np.where(counts, events.spelling & ~np.uint8(CARRY_STATUS), events.spelling)
    return Events.join([events.with_columns(spelling=spelling), bridges]).in_time_order()


def event_bytes(event: Event) -> bytes:
    """One event as a file spells it in full, without its delta time."""
    return encode(Events.of([event._replace(tick=0)]))[1:]
