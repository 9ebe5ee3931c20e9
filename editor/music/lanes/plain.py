"""The lanes whose points are one event each."""

import numpy as np

from editor.music import kinds
from editor.music.change import Change
from editor.music.conductor import conductor_track, settings_in, together
from editor.music.lanes.base import Lane, Points, Scope, Shape
from editor.music.notes import notes_of
from editor.music.placing import adopt, edit_track
from editor.music.tempo import MICROSECONDS_A_MINUTE, format_bpm
from editor.music.wording import Wording
from editor.records import record
from editor.smf import codes
from editor.smf.arrays import Array, among, ragged_range, starts_of_runs
from editor.smf.events import Events
from editor.smf.payloads import Payloads
from editor.smf.remembering import derived
from editor.smf.song import Song

_SWITCHES = range(codes.SUSTAIN, codes.HOLD_2 + 1)
_CENTRED = (8, codes.PAN)  # balance and pan


@derived
def _control_rows(events: Events) -> Array:
    return np.flatnonzero((events.status >= codes.KEY_PRESSURE) & events.is_channel)


def rows_with_status(events: Events, status: int) -> Array:
    rows = _control_rows(events)
    found: Array = rows[events.status[rows] == status]
    return found


@record
class Controller(Lane):
    number: int

    @property
    def shape(self) -> Shape:
        return Shape.SPANS if self.number in _SWITCHES else Shape.STEPS

    @property
    def centre(self) -> float:
        return 64 if self.number in _CENTRED else 0

    def title(self, wording: Wording) -> str:
        return f"CC {self.number} {wording.controller_names.get(self.number, '')}".strip()

    def find(self, song: Song, scope: Scope) -> Points:
        events = song.tracks[scope.track].events
        rows = rows_with_status(events, codes.CONTROLLER | scope.channel)
        rows = rows[events.data1[rows] == self.number]
        return Points.of(song, scope.track, rows, events.data2[rows].astype(np.int16))

    def spell(self, ticks: Array, values: Array, channel: int) -> Events:
        return Events.build(ticks, codes.CONTROLLER | channel, self.number, values)


@record
class Bend(Lane):
    limits = (-codes.BEND_CENTRE, codes.BEND_CENTRE - 1)

    def title(self, wording: Wording) -> str:
        return "Pitch bend"

    def find(self, song: Song, scope: Scope) -> Points:
        events = song.tracks[scope.track].events
        rows = rows_with_status(events, codes.PITCH_BEND | scope.channel)
        values = events.data2[rows].astype(np.int32) << 7 | events.data1[rows]
        return Points.of(song, scope.track, rows, values - codes.BEND_CENTRE)

    def spell(self, ticks: Array, values: Array, channel: int) -> Events:
        high, low = np.divmod(values + codes.BEND_CENTRE, 128)
        return Events.build(ticks, codes.PITCH_BEND | channel, low, high)


@record
class ChannelPressure(Lane):
    status = codes.CHANNEL_PRESSURE

    def title(self, wording: Wording) -> str:
        return "Channel pressure"

    def find(self, song: Song, scope: Scope) -> Points:
        events = song.tracks[scope.track].events
        rows = rows_with_status(events, self.status | scope.channel)
        return Points.of(song, scope.track, rows, events.data1[rows].astype(np.int16))

    def spell(self, ticks: Array, values: Array, channel: int) -> Events:
        return Events.build(ticks, self.status | channel, values)


@record
class Program(ChannelPressure):
    status = codes.PROGRAM
    shape = Shape.LABELS

    def title(self, wording: Wording) -> str:
        return "Program"

    def label(self, value: float, wording: Wording) -> str:
        return kinds.INSTRUMENT.label(round(value), wording)


@record
class KeyPressure(Lane):
    shape = Shape.DOTS

    def title(self, wording: Wording) -> str:
        return "Key pressure"

    def find(self, song: Song, scope: Scope) -> Points:
        events = song.tracks[scope.track].events
        rows = rows_with_status(events, codes.KEY_PRESSURE | scope.channel)
        return Points.of(song, scope.track, rows, events.data2[rows].astype(np.int16))

    def revalued(self, events: Events, values: Array, changed: Array) -> Events:
        return events.with_columns(data2=np.where(changed, self.fitted(values), events.data2))

    def draw(self, song: Song, scope: Scope, ticks: Array, values: Array) -> Change:
        """For the notes that sound under the stroke, or if any of them is selected, for those."""
        track = song.tracks[scope.track]
        notes = notes_of(track.events)
        notes = notes[notes.between(ticks[0], ticks[-1])]
        notes = notes[(notes.channel == scope.channel) & (notes.end > ticks[0])]
        if (chosen := scope.selection.holds(track.uid, notes.id)).any():
            notes = notes[chosen]
        firsts = np.searchsorted(ticks, notes.start)
        counts = np.searchsorted(ticks, notes.end) - firsts
        which, keys = ragged_range(firsts, counts), np.repeat(np.minimum(notes.key, 127), counts)
        values = self.fitted(values)[which]
        new = Events.build(ticks[which], codes.KEY_PRESSURE | scope.channel, keys, values)
        new = new.where(starts_of_runs(values) | starts_of_runs(np.repeat(notes.id, counts)))
        points = self.points(song, scope)
        old = points.rows[points.span(ticks[0], ticks[-1]), 0]
        old = old[among(track.events.data1[old], notes.key)]
        edit = edit_track(song, scope.track, remove=old, add=adopt(track.events, new))
        return Change.of("Draw Points", [edit])


@record
class Tempo(Lane):
    """In beats a minute. It is the song's, whichever track is active."""

    finest = 1 / 16
    limits = (4, 2000)

    def title(self, wording: Wording) -> str:
        return "Tempo"

    def label(self, value: float, wording: Wording) -> str:
        return format_bpm(value)

    def view_range(self, song: Song, scope: Scope) -> tuple[float, float]:
        values = self.points(song, scope).value
        low, high = values.min(initial=80), values.max(initial=160)
        return max((low - 20) // 20 * 20, 0), min(-(-(high + 20) // 20) * 20, self.limits[1])

    def find(self, song: Song, scope: Scope) -> Points:
        parts = []
        for index in together(song, scope.track):
            if found := settings_in(song.tracks[index].events, codes.TEMPO):
                tempos = found.data[found.valid] @ np.array([1 << 16, 1 << 8, 1])
                parts.append(
                    Points.of(song, index, found.rows[found.valid], MICROSECONDS_A_MINUTE / tempos)
                )
        return Points.join(parts)

    def spell(self, ticks: Array, values: Array, channel: int) -> Events:
        tempos = np.round(MICROSECONDS_A_MINUTE / values).astype(">u4")
        blob = tempos.view(np.uint8).reshape(-1, 4)[:, 1:].tobytes()
        return Events.build(
            ticks, codes.META, codes.TEMPO, 0, Payloads(blob, np.arange(len(ticks) + 1) * 3)
        )

    def revalued(self, events: Events, values: Array, changed: Array) -> Events:
        """An over-long event keeps its further bytes."""
        new = self.spell(events.tick[changed], np.clip(values[changed], *self.limits), 0).payloads
        blob = np.frombuffer(events.payloads.blob, np.uint8).copy()
        places = events.payloads.offsets[:-1][changed, None] + np.arange(3)
        blob[places.ravel()] = np.frombuffer(new.blob, np.uint8)
        return events.with_payloads(Payloads(blob.tobytes(), events.payloads.offsets))

    def add(self, song: Song, scope: Scope, ticks: Array, values: Array) -> Change:
        return super().add(
            song, scope._replace(track=conductor_track(song, scope.track)), ticks, values
        )
