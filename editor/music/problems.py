"""All that is wrong with a song as it now stands, located in the file that a save would write."""

from dataclasses import replace

import numpy as np

from editor.music.conductor import settings_in
from editor.music.kinds import continuation_rows
from editor.music.notes import notes_of, overlapping
from editor.smf import codes
from editor.smf.arrays import NO_ROWS, Array, offsets_of, union
from editor.smf.decode import has_length
from editor.smf.encode import omits_status, plan, stated_delta_widths
from editor.smf.events import CARRY_STATUS, LENGTH_WIDTH_SHIFT, Events, meta_types, system_rows
from editor.smf.findings import Fault, Finding, Severity
from editor.smf.remembering import derived
from editor.smf.song import Song, Track
from editor.smf.writer import body_parts, header_chunk

_CHUNK_HEAD = 8  # bytes
_OF_FIXED_SIZE = (codes.SEQUENCE_NUMBER, codes.CHANNEL_PREFIX, codes.METRE, codes.SMPTE_OFFSET)
_NONSENSE = {codes.TEMPO: Fault.BAD_TEMPO, codes.METRE: Fault.BAD_METRE, codes.KEY: Fault.BAD_KEY}


@derived
def damaged_rows(events: Events) -> dict[Fault, Array]:
    system = system_rows(events)
    found = {
        Fault.RAW_SYSTEM: system[~has_length(events.status[system])],
        Fault.HIGH_SYSEX: _high_sysex(events),
        Fault.EARLY_END: events.meta_rows(codes.END_OF_TRACK)[:-1],
        Fault.BAD_META: _bad_metas(events),
    }
    if (events.data1 | events.data2).max() > 127:
        found[Fault.HIGH_DATA] = np.flatnonzero(
            (events.data1 | events.data2 > 127) & events.is_channel
        )
    if events.spelling.max() >= CARRY_STATUS:
        wide = np.maximum(stated_delta_widths(events), events.spelling >> LENGTH_WIDTH_SHIFT) > 4
        found[Fault.WIDE_NUMBER] = np.flatnonzero(wide)
        found[Fault.CARRIED_STATUS] = system[:-1][omits_status(events)[system[:-1] + 1]] + 1
    for meta_type, fault in _NONSENSE.items():
        if settings := settings_in(events, meta_type):
            found[fault] = settings.rows[~settings.valid]
    return {fault: rows for fault, rows in found.items() if len(rows)}


def _high_sysex(events: Events) -> Array:
    system = system_rows(events)
    rows = system[events.status[system] == codes.SYSEX]
    if not len(rows):
        return NO_ROWS
    rows = union(rows, continuation_rows(events))
    payloads = events.payloads_of(rows)
    blob = np.frombuffer(payloads.blob, np.uint8)
    high_before = offsets_of((blob > 127) & (blob != codes.SYSEX) & (blob != codes.ESCAPE))
    found: Array = rows[np.diff(high_before[payloads.offsets]) > 0]
    return found


def _bad_metas(events: Events) -> Array:
    if meta_types(events).isdisjoint(_OF_FIXED_SIZE):
        return NO_ROWS
    system = system_rows(events)
    types, sizes = events.data1[system], events.payloads.sizes
    is_bad = (types == codes.SEQUENCE_NUMBER) & (sizes == 1)
    is_bad |= (types == codes.CHANNEL_PREFIX) & (sizes == 0)
    is_bad |= (types == codes.METRE) & (sizes >> 1 == 1)  # it lacks only its click
    rows: Array = system[is_bad & (events.status[system] == codes.META)]
    if offsets := settings_in(events, codes.SMPTE_OFFSET):
        out_of_range = (offsets.data > (127, 59, 59, 30, 99)).any(axis=1)
        rows = union(rows, offsets.rows[out_of_range | ~offsets.valid])
    return rows


@derived
def _doubtful_rows(events: Events) -> dict[Fault, Array]:
    notes = notes_of(events)
    found = {
        Fault.HANGING_NOTE: notes.on_row[notes.off_row < 0],
        Fault.ORPHAN_OFF: np.flatnonzero(events.is_note_off & (events.id & 1 == 0)),
        Fault.OVERLAP: notes.on_row[overlapping(events)],
        Fault.TEMPO_TRACK: events.meta_rows(codes.TEMPO),
    }
    return {fault: rows for fault, rows in found.items() if len(rows)}


def faulty_rows(song: Song, index: int) -> dict[Fault, Array]:
    events = song.tracks[index].events
    found = damaged_rows(events) | _doubtful_rows(events)
    if song.format != 1 or index == 0:
        found.pop(Fault.TEMPO_TRACK, None)
    return found


def frame_findings(song: Song) -> list[Finding]:
    """Less those that adding or removing a track has mended."""
    stated = song.frame.stated_track_count
    still_holds = {
        Fault.TRACK_COUNT: stated is not None and stated[1] == len(song.tracks) != stated[0],
        Fault.FORMAT_0_TRACKS: song.format == 0 and len(song.tracks) > 1,
    }
    return [found for found in song.frame.findings if still_holds.get(found.fault, True)]


def is_damaged(song: Song) -> bool:
    return bool(frame_findings(song)) or any(
        track.tail or (track.source and track.source.findings) or damaged_rows(track.events)
        for track in song.tracks
    )


@derived
def problems_of(song: Song) -> list[Finding]:
    """Damage first, and then in the order of the file."""
    found = frame_findings(song)
    frame = song.frame
    position = len(frame.riff.head if frame.riff else frame.prefix) + len(header_chunk(song))
    index = 0
    for part in body_parts(song):
        if isinstance(part, Track):
            own = _track_findings(song, index)
            found += (replace(one, offset=one.offset + position, track=index) for one in own)
            index += 1
        position += _size_of(part) if isinstance(part, Track) else len(part)
    return sorted(found, key=lambda one: (one.fault.severity is Severity.ADVICE, one.offset))


@derived
def _encoded_size(events: Events) -> int:
    return int(plan(events).offsets[-1])


def _size_of(track: Track) -> int:
    if track.source:
        return len(track.source.chunk)
    return _CHUNK_HEAD + _encoded_size(track.events) + len(track.tail)


def _track_findings(song: Song, index: int) -> list[Finding]:
    """With offsets from the start of the track's chunk."""
    track, faulty = song.tracks[index], faulty_rows(song, index)
    found = list(track.source.findings) if track.source else []
    if track.tail:
        found.append(Finding(Fault.AFTER_END, _size_of(track) - len(track.tail)))
    if not found and not faulty:
        return found
    offsets = track.source.event_offsets if track.source else None
    if offsets is None:
        offsets = plan(track.events).offsets[:-1] + _CHUNK_HEAD
    rows = np.searchsorted(offsets, [one.offset for one in found], "right") - 1
    located = [replace(one, row=max(row, 0)) for one, row in zip(found, rows.tolist(), strict=True)]
    return located + [
        Finding(fault, int(offsets[own[0]]), len(own), row=int(own[0]))
        for fault, own in faulty.items()
    ]
