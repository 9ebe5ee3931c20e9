"""What a song sends, a short stretch at a time, so that an edit needs nothing rebuilt."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from editor.music.conductor import together
from editor.music.notes import Notes, next_id, notes_of
from editor.music.song_ports import PortSpans, song_ports
from editor.music.standards import PEDALS
from editor.music.timing import timing_of
from editor.playback.cues import Cue
from editor.playback.ports import Port
from editor.playback.settings import Options, Routing
from editor.playback.wire import parcels
from editor.smf import codes
from editor.smf.arrays import Array
from editor.smf.events import NO_EVENTS, Events
from editor.smf.remembering import derived
from editor.smf.song import Song

_NEVER = np.iinfo(np.int64).max


class Lane(NamedTuple):
    """A track as it is to be played."""

    uid: int
    events: Events
    spans: PortSpans
    outputs: list[Port | None]  # one for each span
    muted: frozenset[int]  # channels

    def output_at(self, row: int) -> Port | None:
        return self.outputs[int(self.spans.span_of(np.array(row)))]

    def output_on(self, tick: float) -> Port | None:
        return self.output_at(
            max(int(np.searchsorted(self.events.tick, int(tick), "right")) - 1, 0)
        )


class Stretch(NamedTuple):
    """Some rows of a lane, in order."""

    lane: Lane
    rows: Array

    def cues(self) -> Iterator[Cue]:
        lane, rows = self
        events, muted = lane.events, lane.muted
        columns = (events.tick, events.status, events.data1, events.data2, events.id)
        spans = lane.spans.span_of(rows).tolist() if len(lane.outputs) > 1 else [0] * len(rows)
        for row, span, tick, status, data1, data2, event_id in zip(
            rows.tolist(), spans, *(column[rows].tolist() for column in columns), strict=True
        ):
            port = lane.outputs[span]
            if status < codes.KEY_PRESSURE:
                if status & 0x0F not in muted:
                    is_paired = event_id & 1 or (status >= codes.NOTE_ON and data2)
                    note = (lane.uid, event_id & ~1) if is_paired else None
                    yield Cue(tick, port, channel_message(status, data1, data2), note)
            elif status < codes.SYSEX:
                is_pedal = status & 0xF0 == codes.CONTROLLER and data1 in PEDALS
                if not (is_pedal and status & 0x0F in muted):
                    yield Cue(tick, port, channel_message(status, data1, data2))
            elif row == len(events) - 1:
                yield from _ends_of_hanging_notes(lane, port)
            elif status != codes.META and (parcel := parcels(events).get(row)):
                yield from (Cue(tick, port, message) for message in parcel.messages)
                if parcel.remark:
                    yield Cue(tick, port, b"", remark=parcel.remark)


def _ends_of_hanging_notes(lane: Lane, port: Port | None) -> Iterator[Cue]:
    hanging = _hanging(lane.events)
    for note_id, channel, key in zip(hanging.id, hanging.channel, hanging.key, strict=True):
        off = channel_message(codes.NOTE_OFF | int(channel), int(key), codes.DEFAULT_RELEASE)
        yield Cue(int(lane.events.tick[-1]), port, off, (lane.uid, int(note_id)))


def channel_message(status: int, data1: int, data2: int) -> bytes:
    """A data byte over 127 would be read as a status byte, so it goes as 127."""
    if status >> 5 == 6:
        return bytes((status, min(data1, 127)))
    return bytes((status, min(data1, 127), min(data2, 127)))


@derived
def _unended(events: Events) -> int:
    """How many more notes begin than end."""
    return int(np.count_nonzero(events.is_note_on) - np.count_nonzero(events.id & 1))


def carry_unended(before: Events, removed: Events, inserted: Events, after: Events) -> None:
    after.derived[_unended] = _unended(before) - _unended(removed) + _unended(inserted)


@derived
def _hanging(events: Events) -> Notes:
    if not _unended(events):
        return notes_of(NO_EVENTS)
    notes = notes_of(events)
    return notes[notes.off_row < 0]


def prepare(events: Events) -> None:
    """Work out ahead of time what playing a track will need."""
    parcels(events)
    _hanging(events)


def carry_prepared(before: Events, after: Events) -> None:
    """For a track that differs only in first data bytes."""
    after.derived.update({parcels: parcels(before), _unended: _unended(before)})


class Timeline:
    def __init__(self, song: Song, track: int, routing: Routing, options: Options) -> None:
        """`track` matters in format 2, where it is the one pattern to play."""
        self.timing = timing_of(song, track)
        self.routing = routing
        self.options = options
        self.lanes = {}
        all_spans = song_ports(song).spans
        silenced = options.silenced({song.tracks[index].uid for index in together(song, track)})
        for index in together(song, track):
            uid, spans = song.tracks[index].uid, all_spans[index]
            self.lanes[uid] = Lane(
                uid,
                song.tracks[index].events,
                spans,
                [routing.output_for(port) for port in spans.ports],
                silenced[uid],
            )
        self._lane_list = list(self.lanes.values())
        # No lane has an event from `_asked_from` until its tick here, which spares a search.
        self._asked_from, self._quiet_until = 0, np.zeros(len(self.lanes), np.int64)

    def stretches(self, start: float, stop: float) -> Iterator[Stretch]:
        """What is due from one tick up to another, track by track."""
        bounds = np.array((math.ceil(start), math.ceil(stop)))
        if bounds[0] < self._asked_from:
            self._quiet_until[:] = 0
        self._asked_from = int(bounds[0])
        for place in np.flatnonzero(self._quiet_until < bounds[1]).tolist():
            lane = self._lane_list[place]
            ticks = lane.events.tick
            first, end = ticks.searchsorted(bounds).tolist()
            self._quiet_until[place] = ticks[first] if first < len(ticks) else _NEVER
            if first < end:
                yield Stretch(lane, np.arange(first, end))

    def held_notes(self, tick: float) -> Iterator[Stretch]:
        """The note-ons of the notes that began before a tick and last beyond it."""
        for lane in self.lanes.values():
            events = lane.events
            begun, ended = events.tick.searchsorted((math.ceil(tick), math.floor(tick) + 1))
            is_open = np.zeros(next_id(events) // 2 + 1, bool)
            ons = np.flatnonzero(events.is_note_on[:begun])
            is_open[events.id[ons] >> 1] = ended < len(events)
            offs = events.id[:ended]
            is_open[offs[offs & 1 == 1] >> 1] = False
            yield Stretch(lane, ons[is_open[events.id[ons] >> 1]])
