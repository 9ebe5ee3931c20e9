"""Walks a file's chunks, and accounts for every byte outside the tracks."""

import struct
from dataclasses import replace
from typing import NamedTuple

from editor.errors import FileError
from editor.records import record
from editor.smf.division import Division
from editor.smf.findings import Fault, FindingLog
from editor.smf.identify import HEADER_TAG, find_midi
from editor.smf.progress import Progress
from editor.smf.scan import END_OF_TRACK, SWEPT_FILE, Scan, scan_short_tracks
from editor.smf.song import MOST_TRACKS, Filler, Frame
from editor.smf.track_extent import TRACK_TAG, is_chunk, measure_track, next_track, stated_end

_HEADER_SIZE = 14
_SWEPT_TOGETHER = 1 << 17  # bytes


class TrackChunk(NamedTuple):
    start: int
    stop: int
    scan: Scan


@record
class Outline:
    format: int
    division: Division
    frame: Frame
    tracks: list[TrackChunk]


def outline(data: bytes, progress: Progress) -> Outline:
    log = FindingLog()
    start, limit, riff = find_midi(data, log)
    if limit - start < _HEADER_SIZE:
        raise FileError("it is cut off inside its MIDI header")
    length, file_format, count, word = struct.unpack_from(">IHHH", data, start + 4)
    if file_format > 2:
        raise FileError(f"it states MIDI file format {file_format}; only 0, 1 and 2 are defined")
    body = start + 8 + length
    first_track = next_track(data, start + _HEADER_SIZE, limit)
    length_is_right = length >= 6 and body <= first_track
    if not length_is_right:
        log.add(Fault.HEADER_LENGTH, start + 4)
        body = start + _HEADER_SIZE

    walk = _Walk(data, limit, count, log, progress)
    walk.run(body)
    found = len(walk.tracks)
    if not found:
        raise FileError("it has a MIDI header, but no tracks")
    division = Division.nearest(word)
    if file_format == 0 and found > 1:
        log.add(Fault.FORMAT_0_TRACKS, start + 8)
    if found != count:
        log.add(Fault.TRACK_COUNT, start + 10)
    if division.word != word:
        log.add(Fault.DIVISION, start + 12)
    frame = Frame(
        prefix=b"" if riff else data[:start],
        riff=riff,
        header_extra=data[start + _HEADER_SIZE : body],
        stated_header_length=None if length_is_right else length,
        stated_track_count=None if found == count else (count, found),
        stated_division=None if division.word == word else word,
        fillers=tuple(
            replace(filler, tracks_before=None) if filler.tracks_before == found else filler
            for filler in walk.fillers
        ),
        findings=log.findings(),
    )
    return Outline(file_format, division, frame, walk.tracks)


class _Walk:
    def __init__(
        self, data: bytes, limit: int, expected_tracks: int, log: FindingLog, progress: Progress
    ) -> None:
        self.tracks: list[TrackChunk] = []
        self.fillers: list[Filler] = []
        self._data = data
        self._limit = limit
        self._expected_tracks = expected_tracks
        self._log = log
        self._progress = progress
        self._tried_until = 0  # tracks before this offset are not swept together again

    def run(self, position: int) -> None:
        while position < self._limit:
            if len(self.tracks) == MOST_TRACKS:
                position = self._take_junk(position, self._limit)
            elif self._is_track(position):
                position = self._take_short_tracks(position) or self._take_track(position)
            elif self._is_foreign(position):
                position = self._take_foreign(position)
            else:
                position = self._take_junk(position, next_track(self._data, position, self._limit))

    def _is_track(self, position: int) -> bool:
        if position + 8 > self._limit:
            return False
        tag = self._data[position : position + 4]
        if tag == TRACK_TAG:
            return True
        near_miss = sum(a != b for a, b in zip(tag.upper(), b"MTRK", strict=True)) <= 1
        end = stated_end(self._data, position)
        return near_miss and end <= self._limit and self._data.endswith(END_OF_TRACK, position, end)

    def _is_foreign(self, position: int) -> bool:
        """A foreign chunk may quote a track, but its length must not swallow one that is due."""
        if self._data.startswith((HEADER_TAG, TRACK_TAG), position):
            return False
        if not is_chunk(self._data, position, self._limit):
            return False
        end = stated_end(self._data, position)
        return (
            len(self.tracks) >= self._expected_tracks
            or self._data.startswith(TRACK_TAG, end)
            or self._data.find(TRACK_TAG, position, end + 3) < 0
        )

    def _take_short_tracks(self, position: int) -> int | None:
        """Several at once, to share numpy's overhead, if they are flawless."""
        data, spans = self._data, list[tuple[int, int]]()
        if position < self._tried_until or len(data) < SWEPT_FILE:
            return None
        stop, room = position, MOST_TRACKS - len(self.tracks)
        while (
            data.startswith(TRACK_TAG, stop)
            and stop - position < _SWEPT_TOGETHER
            and len(spans) < room
        ):
            start, end = stop + 8, stated_end(data, stop)
            if end > min(self._limit, start + _SWEPT_TOGETHER) or not data.endswith(
                END_OF_TRACK, start, end
            ):
                break
            spans.append((start, stop := end))
        self._tried_until = stop
        if len(spans) < 2 or not (scans := scan_short_tracks(data, spans)):
            return None
        self.tracks += (TrackChunk(own.start - 8, own.stop, own) for own in scans)
        self._progress(stop / len(data))
        return stop

    def _take_track(self, position: int) -> int:
        scan, stop = measure_track(self._data, position, self._limit, self._progress)
        if not self._data.startswith(TRACK_TAG, position):
            scan.log.add(Fault.TRACK_TAG, position)
        self.tracks.append(TrackChunk(position, stop, scan))
        return stop

    def _take_foreign(self, start: int) -> int:
        stop = stated_end(self._data, start)
        while stop < self._limit and not self._is_track(stop) and self._is_foreign(stop):
            stop = stated_end(self._data, stop)
            self._progress(stop / self._limit)
        self.fillers.append(Filler(len(self.tracks), self._data[start:stop], is_junk=False))
        return stop

    def _take_junk(self, start: int, stop: int) -> int:
        is_header = self._data.startswith(HEADER_TAG, start)
        self._log.add(Fault.SECOND_HEADER if is_header else Fault.JUNK, start)
        self.fillers.append(Filler(len(self.tracks), self._data[start:stop], is_junk=True))
        return stop
