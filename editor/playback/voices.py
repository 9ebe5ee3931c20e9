"""The song's notes that are sounding, so that each ends on the port and key where it began."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from editor.music.selection import Selection
from editor.playback.cues import NOT_A_TRACK, Cue, NoteKey
from editor.playback.messages import is_note_on, note_off
from editor.playback.output import Output
from editor.playback.timeline import Timeline


class Voice(NamedTuple):
    output: Output
    channel: int
    key: int


class Voices:
    def __init__(self) -> None:
        self._sounding: dict[NoteKey, Voice] = {}
        self._levels: dict[tuple[int, int], int] = {}

    def play(self, note: NoteKey, cue: Cue, output: Output | None, due: float) -> None:
        """A note-off whose note never began, as after a seek, is not sent."""
        message = cue.message
        if not is_note_on(message):
            if voice := self._sounding.pop(note, None):
                voice.output.post(message, due)
            return
        channel = message[0] & 0x0F
        self._levels[note[0], channel] = max(message[2], self._levels.get((note[0], channel), 0))
        self._release(note, due)
        if output:
            self._sounding[note] = Voice(output, channel, message[1])
            output.post(message, due)

    def take_levels(self) -> dict[tuple[int, int], int]:
        """The highest velocity on each track and channel since the last call."""
        levels, self._levels = self._levels, {}
        return levels

    def notes(self) -> Iterable[NoteKey]:
        return self._sounding.keys()

    def forget(self) -> None:
        self._sounding.clear()

    def release_all(self, due: float) -> None:
        for note in list(self._sounding):
            self._release(note, due)

    def release_stale(self, old: Timeline, timeline: Timeline, tick: float, due: float) -> None:
        """End the notes that a changed song or setting no longer holds at this tick."""
        by_track: dict[int, list[int]] = defaultdict(list)
        for uid, note_id in self._sounding:
            by_track[uid].append(note_id)
        for uid, ids in by_track.items():
            was, now = old.lanes.get(uid), timeline.lanes.get(uid)
            if (
                was
                and now
                and (was.events, was.outputs, was.muted) == (now.events, now.outputs, now.muted)
            ):
                continue
            held = {} if uid == NOT_A_TRACK else _held(timeline, uid, ids, tick)
            for note_id in ids:
                output, channel, key = self._sounding[uid, note_id]
                if held.get(note_id) != (output.port, channel, key):
                    self._release((uid, note_id), due)

    def _release(self, note: NoteKey, due: float) -> None:
        if voice := self._sounding.pop(note, None):
            voice.output.post(note_off(voice.channel, voice.key), due)


def _held(timeline: Timeline, uid: int, ids: list[int], tick: float) -> dict[int, object]:
    """The port, channel and key of those of these notes whose end is still to come."""
    lane = timeline.lanes.get(uid)
    if lane is None:
        return {}
    events = lane.events
    rows = np.flatnonzero(Selection({uid: np.array(ids)}).holds(uid, events.id))
    is_past = events.tick[rows] < tick
    over = events.id[rows[is_past & (events.id[rows] & 1 == 1)]] - 1
    ons = rows[is_past & events.take(rows).is_note_on & ~np.isin(events.id[rows], over)]
    columns = (ons, events.id[ons], events.status[ons] & 15, events.data1[ons])
    return {
        note_id: (lane.output_at(row), channel, min(key, 127))
        for row, note_id, channel, key in zip(*(c.tolist() for c in columns), strict=True)
        if channel not in lane.muted and events.tick[-1] >= tick
    }
