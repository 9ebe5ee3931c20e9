"""What is played in while recording, and how it goes into a track."""

from array import array
from collections import defaultdict, deque

import numpy as np

from editor.music.change import Change
from editor.music.grid import Grid
from editor.music.notes import notes_of
from editor.music.placing import adopt, edit_track
from editor.music.selection import Selection
from editor.music.standards import PEDALS
from editor.music.transforms import quantize
from editor.records import record
from editor.smf import codes
from editor.smf.arrays import NO_ROWS, Array, sorted_unique
from editor.smf.events import Events
from editor.smf.payloads import Payloads
from editor.smf.song import Song

COUNT_IN = -1  # as a lap
_PLAYED_CONTROLLERS = (1, *PEDALS)  # which belong to the notes, unlike volume or pan
_COLUMNS = 5  # tick, status, two data bytes, id


@record
class TakeOptions:
    channel: int | None = None  # None: each message keeps its own
    replaces: bool = False
    grid: Grid | None = None  # to quantize to


class Take:
    """It grows while the song plays. Laps count the times that the loop has gone round."""

    def __init__(self, start: int, loop: tuple[int, int] | None, options: TakeOptions) -> None:
        self._start = self._tick = start
        self._lap = 0
        self._loop, self._options = loop, options
        self._rows = array("q")
        self._payloads: list[bytes] = []
        self._next_id = 0
        # By channel and key, each note that is down: its id, lap, tick and velocity.
        self._down: dict[tuple[int, int], deque[tuple[int, int, int, int]]] = defaultdict(deque)
        self._pedals: set[tuple[int, int]] = set()  # the status and number of those that are down
        self._bent: set[int] = set()  # statuses

    def __bool__(self) -> bool:
        return bool(self._rows) or any(self._down.values())

    def advance(self, lap: int, tick: int) -> None:
        self._lap, self._tick = lap, tick

    def add(self, lap: int, tick: int, message: bytes) -> None:
        status, channel = message[0], self._options.channel
        if status == codes.SYSEX:
            self._payloads.append(message[1:])
            self._rows.extend((tick, status, 0, 0, self._new_id()))
            return
        status = status if channel is None else status & 0xF0 | channel
        data1, data2 = message[1], message[2] if len(message) > 2 else 0
        if status >= codes.KEY_PRESSURE:
            self._note_controls(status, data1, data2)
            self._rows.extend((tick, status, data1, data2, self._new_id()))
        elif status >= codes.NOTE_ON and data2:
            self._down[status & 15, data1].append((self._new_id(), lap, tick, data2))
        elif down := self._down[status & 15, data1]:
            note = down.popleft()
            if lap != COUNT_IN:  # a note that is over before the start was only a try
                release = data2 if status < codes.NOTE_ON else codes.DEFAULT_RELEASE
                self._rows.extend(self._note(status & 15, data1, note, lap, tick, release))

    def _new_id(self) -> int:
        self._next_id += 2
        return self._next_id

    def _note_controls(self, status: int, data1: int, data2: int) -> None:
        if status & 0xF0 == codes.CONTROLLER and data1 in PEDALS:
            (self._pedals.add if data2 else self._pedals.discard)((status, data1))
        elif status & 0xF0 == codes.PITCH_BEND:
            is_bent = data2 << 7 | data1 != codes.BEND_CENTRE
            (self._bent.add if is_bent else self._bent.discard)(status)

    def _note(
        self, channel: int, key: int, on: tuple[int, ...], lap: int, end: int, release: int
    ) -> tuple[int, ...]:
        """Its two rows. A note that is held over the loop's end stops there."""
        note_id, on_lap, start, velocity = on
        end = self._loop[1] if self._loop and lap > max(on_lap, 0) else end
        return (
            *(start, codes.NOTE_ON | channel, key, velocity, note_id),
            *(max(end, start + 1), codes.NOTE_OFF | channel, key, release, note_id + 1),
        )

    def events(self) -> Events:
        """With every key, pedal and wheel let go where the take has got to."""
        rows, last_id = array("q", self._rows), self._next_id
        for (channel, key), notes in self._down.items():
            for on in notes:
                release = codes.DEFAULT_RELEASE
                rows.extend(self._note(channel, key, on, self._lap, self._tick, release))
        ends = [(*pedal, 0) for pedal in self._pedals] + [(s, 0, 64) for s in self._bent]
        for count, message in enumerate(sorted(ends), 1):
            rows.extend((self._span[1], *message, last_id + 2 * count))
        *columns, ids = np.frombuffer(rows, np.int64).reshape(-1, _COLUMNS).T
        tick, status, data1, data2 = columns
        events = Events.build(tick, status, data1, data2, Payloads.of(self._payloads))
        return events.with_columns(id=ids)

    @property
    def _span(self) -> tuple[int, int]:
        if self._loop and self._lap > 0:
            return min(self._start, self._loop[0]), self._loop[1]
        return self._start, self._tick

    def change(self, song: Song, index: int, *, until: int | None = None) -> Change:
        """`until` replaces further than the take has got, so that the old part is not heard."""
        track, played = song.tracks[index], self.events()
        old = NO_ROWS
        if self._options.replaces:
            start, stop = self._span
            old = _replaced(track.events, played, self._options.channel, start, until or stop)
        added = adopt(track.events, played)
        chosen = Selection({track.uid: added.id})
        change = Change.of("Record", [edit_track(song, index, remove=old, add=added)], chosen)
        if self._options.grid:
            change = change.then(quantize(change.apply(song), chosen, self._options.grid))
        return change.named("Record")


def _replaced(events: Events, played: Events, channel: int | None, start: int, stop: int) -> Array:
    """The old performance: notes, wheels, pedals, and any other controller that was played."""
    channels = sorted_unique(played.channel[played.is_channel]) if channel is None else [channel]
    notes = notes_of(events)
    notes = notes[(notes.start >= start) & (notes.start < stop) & np.isin(notes.channel, channels)]
    numbers = np.append(played.data1[played.of_type(codes.CONTROLLER)], _PLAYED_CONTROLLERS)
    is_played = np.isin(
        events.status & 0xF0, (codes.KEY_PRESSURE, codes.CHANNEL_PRESSURE, codes.PITCH_BEND)
    )
    is_played |= events.of_type(codes.CONTROLLER) & np.isin(events.data1, numbers)
    is_played &= (events.tick >= start) & (events.tick < stop) & np.isin(events.channel, channels)
    return np.concatenate((notes.rows, np.flatnonzero(is_played)))
