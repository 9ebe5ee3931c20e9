"""Bytes to Song."""

from dataclasses import replace

import numpy as np

from editor.smf import codes
from editor.smf.arrays import Array, in_batches
from editor.smf.chunks import TrackChunk, outline
from editor.smf.decode import decode
from editor.smf.events import Event, Events
from editor.smf.locate import locate
from editor.smf.pairing import paired_ids
from editor.smf.progress import Progress, no_progress
from editor.smf.song import Song, Source, Track

# Small tracks are decoded together, up to this many bytes, to spread numpy's cost per call.
_BATCH_BYTES = 128 * 1024


def read_song(data: bytes, progress: Progress = no_progress) -> Song:
    """Recover all that can be read. Raises FileError if that is nothing."""
    found = outline(data, lambda fraction: progress(fraction / 2))
    tracks: list[Track] = []
    for batch in in_batches(found.tracks, lambda chunk: chunk.stop - chunk.start, _BATCH_BYTES):
        located = locate(np.frombuffer(data, np.uint8), [chunk.scan for chunk in batch])
        table = decode(data, located)
        table = replace(table, id=paired_ids(table, located.bounds))
        bounds = located.bounds.tolist()
        for chunk, first, stop in zip(batch, bounds, bounds[1:], strict=False):
            events = table.between(first, stop)
            tracks.append(_track(data, chunk, events, located.starts[first:stop], len(tracks)))
        progress(0.5 + batch[-1].stop / len(data) / 2)
    return Song(found.format, found.division, tuple(tracks), found.frame)


def _track(data: bytes, chunk: TrackChunk, events: Events, starts: Array, uid: int) -> Track:
    scan = chunk.scan
    if not scan.ended:
        last_tick = int(events.tick[-1]) if len(events) else 0
        end = Events.of([Event.meta(last_tick + scan.silence, codes.END_OF_TRACK)])
        events = Events.join([events, end.with_columns(id=2 * len(events))])
        starts = np.append(starts, scan.stop)
    source = Source(
        data[chunk.start : chunk.stop],
        tuple(replace(found, offset=found.offset - chunk.start) for found in scan.log.findings()),
        scan.lost_bytes,
        starts - chunk.start if scan.lost_bytes else None,
    )
    return Track(events, uid, data[scan.stop : chunk.stop], source)
