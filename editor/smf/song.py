"""A song: its tracks, and everything around them that a save must give back."""

from dataclasses import field
from typing import Any

from editor.records import record, unique_record
from editor.smf.arrays import Array
from editor.smf.division import Division
from editor.smf.events import Events
from editor.smf.findings import Finding

MOST_TRACKS = 0xFFFF


@unique_record
class Source:
    """A track as the file spelled it. A track keeps this for as long as it is unedited."""

    chunk: bytes
    findings: tuple[Finding, ...] = ()  # offsets count from the start of the chunk
    lost_bytes: int = 0  # unreadable, so not in the events
    event_offsets: Array | None = None  # in the chunk; only where lost bytes make them irregular


@unique_record
class Track:
    """Events in time order. The last is always an end of track."""

    events: Events
    uid: int  # follows the track through edits and reordering
    tail: bytes = b""  # what the chunk holds after its end of track
    source: Source | None = None

    @property
    def end_tick(self) -> int:
        return int(self.events.tick[-1])


@record
class Filler:
    """Bytes between tracks: foreign chunks, or junk."""

    tracks_before: int | None  # None: after the last track, however many there are
    data: bytes
    is_junk: bool


@record
class Riff:
    """An RMID wrapper, as found around an inner file of `inner_size` bytes."""

    head: bytes
    inner_size: int
    pad: bytes
    tail: bytes


@record
class Frame:
    """All of a file but its tracks. A `stated_` value is a wrong one that the file holds."""

    prefix: bytes = b""
    riff: Riff | None = None
    header_extra: bytes = b""
    stated_header_length: int | None = None
    stated_track_count: tuple[int, int] | None = None  # the stated count, and the real one then
    stated_division: int | None = None
    fillers: tuple[Filler, ...] = ()
    findings: tuple[Finding, ...] = ()


@unique_record
class Song:
    """Immutable, with at least one track. An edit makes a new Song that shares the rest."""

    format: int
    division: Division
    tracks: tuple[Track, ...]
    frame: Frame = Frame()
    derived: dict[object, Any] = field(default_factory=dict, init=False, repr=False)

    @property
    def unreadable_bytes(self) -> int:
        """How many bytes a save would write that we could not interpret."""
        junk = sum(len(filler.data) for filler in self.frame.fillers if filler.is_junk)
        in_tracks = sum(
            len(track.tail) + (track.source.lost_bytes if track.source else 0)
            for track in self.tracks
        )
        return len(self.frame.prefix) + junk + in_tracks
