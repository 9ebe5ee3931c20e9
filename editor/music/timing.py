"""The tempo map and metre map of what plays together."""

from collections.abc import Sequence
from functools import cached_property

from editor.music.backdrop import BY_ENDS, backdrop
from editor.music.conductor import conducting_tracks, in_force, together
from editor.music.metre import FrameMap, MetreMap
from editor.music.tempo import TempoMap
from editor.music.timecode import Timecode, frame_rate
from editor.smf import codes
from editor.smf.remembering import remembered
from editor.smf.song import Song

FOUR_FOUR = (4, 2, 24, 8)


class Timing:
    """Holds no reference to the song, which holds this."""

    def __init__(self, song: Song, tracks: Sequence[int]) -> None:
        self.division = song.division
        self.end_tick = max(song.tracks[index].end_tick for index in tracks)
        tracks = conducting_tracks(song, tracks[0])
        self.tempo = TempoMap(song, tracks)
        self.signatures = in_force(song, tracks, codes.METRE, FOUR_FOUR)
        self.keys = in_force(song, tracks, codes.KEY, (-1, -1))
        offset = in_force(song, tracks, codes.SMPTE_OFFSET, (-1,) * 5)[1][0].tolist()
        self.offset = Timecode.of_offset(bytes(offset)) if offset[0] >= 0 else None
        self.offset_seconds = 0.0
        if self.offset:
            frames = self.offset.frame_count + offset[4] / 100
            self.offset_seconds = frames / frame_rate(self.offset.frame_code)

    @cached_property
    def metre(self) -> MetreMap:
        if self.division.is_smpte:
            frames = round(self.offset_seconds * frame_rate(self.division.frame_code))
            return FrameMap(self.division, frames)
        ticks, data = self.signatures
        return MetreMap(4 * self.division.ticks, ticks, data[:, 0], 1 << data[:, 1])

    @property
    def seconds(self) -> float:
        return float(self.tempo.seconds(self.end_tick))


def timing_of(song: Song, track: int = 0) -> Timing:
    """The timing of a track: the song's, or in format 2 its own."""
    tracks = together(song, track)
    known: dict[object, Timing] = remembered(backdrop(song), BY_ENDS, dict)
    return remembered(known, tracks[0], lambda: Timing(song, tracks))


def duration(song: Song) -> float:
    """Seconds to the last end of track. In format 2, the sum of the patterns."""
    patterns = range(len(song.tracks)) if song.format == 2 else (0,)
    return sum(timing_of(song, index).seconds for index in patterns)
