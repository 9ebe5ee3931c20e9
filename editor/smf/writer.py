"""Song to bytes."""

import struct
from collections import defaultdict
from collections.abc import Iterator

from editor.smf.encode import encode_each
from editor.smf.identify import HEADER_TAG
from editor.smf.progress import Progress, no_progress
from editor.smf.song import Riff, Song, Track
from editor.smf.track_extent import TRACK_TAG


def write_song(song: Song, progress: Progress = no_progress) -> bytes:
    """An unedited track is written as the very bytes that it was read from."""
    pieces = [header_chunk(song)]
    bodies = encode_each(track.events for track in song.tracks if not track.source)
    written = 0
    for part in body_parts(song):
        if isinstance(part, Track):
            progress(written / len(song.tracks))
            written += 1
            pieces += [part.source.chunk] if part.source else _chunk(next(bodies), part.tail)
        else:
            pieces.append(part)
    inner = b"".join(pieces)
    return _wrap(inner, song.frame.riff) if song.frame.riff else song.frame.prefix + inner


def header_chunk(song: Song) -> bytes:
    frame = song.frame
    length = frame.stated_header_length
    count = len(song.tracks)
    if frame.stated_track_count and frame.stated_track_count[1] == count:
        count = frame.stated_track_count[0]
    fields = struct.pack(
        ">IHHH",
        6 + len(frame.header_extra) if length is None else length,
        song.format,
        count,
        song.division.word if frame.stated_division is None else frame.stated_division,
    )
    return HEADER_TAG + fields + frame.header_extra


def body_parts(song: Song) -> Iterator[Track | bytes]:
    """The tracks, and the bytes between them, in file order."""
    count = len(song.tracks)
    fillers: dict[int, list[bytes]] = defaultdict(list)
    for filler in song.frame.fillers:
        place = count if filler.tracks_before is None else min(filler.tracks_before, count)
        fillers[place].append(filler.data)
    for index, track in enumerate(song.tracks):
        yield from fillers.get(index, ())
        yield track
    yield from fillers[count]


def _chunk(body: bytes, tail: bytes) -> list[bytes]:
    return [TRACK_TAG, (len(body) + len(tail)).to_bytes(4), body, tail]


def _wrap(inner: bytes, riff: Riff) -> bytes:
    if len(inner) == riff.inner_size:
        return riff.head + inner + riff.pad + riff.tail
    pad = b"\0" * (len(inner) % 2)
    body = riff.head[8:-4] + len(inner).to_bytes(4, "little") + inner + pad + riff.tail
    return b"RIFF" + len(body).to_bytes(4, "little") + body
