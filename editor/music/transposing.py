"""Transposes notes, with their note-offs and key pressure."""

import numpy as np

from editor.errors import EditError
from editor.music.bulk_edits import only_transposes
from editor.music.change import Change, Rows, TrackEdit
from editor.music.chosen import chosen_tables
from editor.music.drums import drum_mask
from editor.music.keys import Key, Scale
from editor.music.names import pitch_name
from editor.music.note_edits import key_pressure_of
from editor.music.placing import edit_track
from editor.music.selection import Selection
from editor.music.text import printable
from editor.music.timing import timing_of
from editor.music.transposition import Transposition
from editor.smf import codes
from editor.smf.arrays import Array
from editor.smf.payloads import Payloads
from editor.smf.song import Song


def scale_shifts(scale: Scale, steps: int) -> Array:
    """The semitones by which each key moves. One outside the scale moves with the one below."""
    ladder = np.sort(np.add.outer(np.arange(-200, 200) * 12, scale.pitch_classes).ravel())
    rung = np.searchsorted(ladder, np.arange(256), "right") - 1
    shifts: Array = ladder[rung + steps] - ladder[rung]
    return shifts


def transpose(
    song: Song, selection: Selection, steps: int, *, scale: Scale | None = None, drums: bool = False
) -> Change:
    """By semitones, or by steps of a scale. Drum parts stay as they are, unless `drums`."""
    shifts = scale_shifts(scale, steps) if scale else np.full(256, steps)
    edits: list[TrackEdit | None] = []
    wholly = []
    for index, notes in chosen_tables(song, selection).items():
        events = (track := song.tracks[index]).events
        if scale is None and only_transposes(events, notes, steps):
            on_drums = np.zeros(1, bool) if drums else drum_mask(song, index, notes.on_row)
            if on_drums.all() or not on_drums.any():
                wholly += [] if on_drums.all() else [index]
                continue
        pressure, owners = key_pressure_of(events, notes)
        # Each row follows the row that decides for it: its note's on, or else itself.
        leader = np.where(selection.holds(track.uid, events.id), np.arange(len(events)), -1)
        leader[events.status >= codes.CONTROLLER] = -1
        ended = notes.off_row >= 0
        leader[notes.off_row[ended]] = notes.on_row[ended]
        leader[pressure] = notes.on_row[owners]
        rows = np.flatnonzero(leader >= 0)
        if not drums:
            rows = rows[~drum_mask(song, index, leader[rows])]
        old = events.take(rows)
        keys = old.data1 + shifts[old.data1]
        if steps and (outside := old.is_note_on & ((keys < 0) | (keys > 127))).any():
            raise _out_of_range(song, index, int(rows[outside.argmax()]))
        if steps:
            # A stray off or pressure that leaves the range wraps to where no note can be.
            edits.append(
                edit_track(song, index, update=Rows(rows, old.with_columns(data1=keys % 128)))
            )
    return Change.of("Transpose", [*edits, Transposition.of(song, wholly, steps)])


def transpose_key_signatures(song: Song, semitones: int) -> Change:
    """One that cannot be read stays as it is."""
    edits = []
    for index, track in enumerate(song.tracks):
        if len(rows := track.events.meta_rows(codes.KEY)):
            old = track.events.take(rows)
            payloads = [_moved_key(old.payloads[n], semitones) for n in range(len(rows))]
            update = Rows(rows, old.with_payloads(Payloads.of(payloads)))
            edits.append(edit_track(song, index, update=update))
    return Change.of("Transpose", edits)


def _moved_key(payload: bytes, semitones: int) -> bytes:
    key = Key.of_payload(payload)
    return key.transposed(semitones).payload + payload[2:] if key else payload


def _out_of_range(song: Song, index: int, row: int) -> EditError:
    event = song.tracks[index].events[row]
    place = printable(timing_of(song, index).metre.place(event.tick))
    return EditError(
        f"That would push {pitch_name(event.data1)} (track {index + 1}, {place}) "
        "out of the MIDI range, C-1 to G9"
    )
