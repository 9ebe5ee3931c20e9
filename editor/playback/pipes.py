"""Carries commands to the engine process. Of a track that it has, only what differs is sent."""

import pickle
from dataclasses import replace
from typing import IO, Any, NamedTuple

import numpy as np

from editor.playback import protocol
from editor.playback.history import carry_controls, controls_digest, controls_of
from editor.playback.timeline import carry_prepared, carry_unended, prepare
from editor.smf.arrays import Array
from editor.smf.division import Division
from editor.smf.events import BESIDES_DATA1, COLUMNS, Events
from editor.smf.song import Song, Track
from editor.smf.splicing import edited_rows, hand_on


class _Patch(NamedTuple):
    """A track as last time, with other events in place of the rows from `first` to `stop`."""

    first: int
    stop: int
    events: Events

    def apply(self, old: Events) -> Events:
        head, tail = old.between(0, self.first), old.between(self.stop, len(old))
        new = Events.join([head, self.events, tail])
        hand_on(old, new, self.first, self.stop)
        carry_unended(old, old.between(self.first, self.stop), self.events, new)
        return new


# Bytes are a track's first data bytes, where nothing else differs. None: as last time.
_Sent = Events | _Patch | bytes | None


class _SongUpdate(NamedTuple):
    format: int
    division: Division
    tracks: list[tuple[int, _Sent]]


def write(pipe: IO[bytes], message: object) -> None:
    pickle.dump(message, pipe, pickle.HIGHEST_PROTOCOL)
    pipe.flush()


def read(pipe: IO[bytes]) -> Any:
    """The next message, or None once the other process has gone."""
    try:
        return pickle.load(pipe)
    except (EOFError, OSError, pickle.UnpicklingError):
        return None


def _difference(old: Events | None, new: Events) -> _Sent:
    if old is new:
        return None
    if old is None:
        return new
    if edited := edited_rows(old, new):
        first, stop = edited
        return _Patch(first, stop, new.between(first, stop + len(new) - len(old)))
    if new.shares(old, BESIDES_DATA1):
        return new.data1.tobytes()
    if not old.payloads.equals(new.payloads):
        return new
    size = min(len(old), len(new))
    differs = _differing(old.between(0, size), new.between(0, size))
    first = int(differs.argmax()) if differs.any() else size
    if len(old) != len(new):
        differs = _differing(*(own.between(len(own) - size, len(own)) for own in (old, new)))
    last_rows = min(size - 1 - differs.tobytes().rfind(1), size - first)  # that are the same
    return _Patch(first, len(old) - last_rows, new.between(first, len(new) - last_rows))


def _differing(one: Events, other: Events) -> Array:
    mask = np.zeros(len(one), bool)
    for name in COLUMNS:
        mask |= getattr(one, name) != getattr(other, name)
    return mask


class CommandWriter:
    def __init__(self, pipe: IO[bytes]) -> None:
        self._pipe = pipe
        self._sent: dict[int, Events] = {}

    def write(self, command: protocol.Command) -> None:
        if not isinstance(command, protocol.Load):
            write(self._pipe, command)
            return
        song = command.song
        tracks = [(t.uid, _difference(self._sent.get(t.uid), t.events)) for t in song.tracks]
        self._sent = {track.uid: track.events for track in song.tracks}
        update: Any = _SongUpdate(song.format, song.division, tracks)
        write(self._pipe, replace(command, song=update))


class CommandReader:
    def __init__(self, pipe: IO[bytes]) -> None:
        self._pipe = pipe
        self._tracks: dict[int, Track] = {}

    def read(self) -> protocol.Command:
        """Quit, once the window has gone."""
        command: protocol.Command = read(self._pipe) or protocol.Quit()
        if not isinstance(command, protocol.Load):
            return command
        update: Any = command.song
        self._tracks = {uid: self._track(uid, sent) for uid, sent in update.tracks}
        song = Song(update.format, update.division, tuple(self._tracks.values()))
        return replace(command, song=song)

    def _track(self, uid: int, sent: _Sent) -> Track:
        if sent is None:
            return self._tracks[uid]
        if isinstance(sent, bytes):
            return _prepared(uid, _with_data1(self._tracks[uid].events, sent))
        return _prepared(
            uid, sent.apply(self._tracks[uid].events) if isinstance(sent, _Patch) else sent
        )


def _with_data1(old: Events, data1: bytes) -> Events:
    new = old.sharing(data1=np.frombuffer(data1, np.uint8))
    carry_prepared(old, new)
    carry_controls(old, new)
    return new


def _prepared(uid: int, events: Events) -> Track:
    """This runs on the reading thread, to keep the work away from the deadlines."""
    prepare(events)
    controls_of(events)
    controls_digest(events)
    return Track(events, uid)
