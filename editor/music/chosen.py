"""The notes that a selection holds. Every view asks after each edit, so the answers are kept."""

import numpy as np

from editor.music.notes import Notes, notes_of
from editor.music.selection import Selection
from editor.smf.arrays import Array, sorted_unique
from editor.smf.events import Events
from editor.smf.remembering import derived, remembered_for
from editor.smf.song import Song, Track


@derived
def note_ids(events: Events) -> Array:
    """In order. A selection that holds this very array is seen at once to hold every note."""
    return sorted_unique(notes_of(events).id)


def chosen_notes(track: Track, selection: Selection) -> Notes:
    """If they are all chosen, this is the track's own table."""
    notes, ids, known = notes_of(track.events), selection.ids(track.uid), track.events.derived
    if known.get(note_ids) is ids or known.get(chosen_notes) is ids:
        return notes
    if len(ids) <= len(notes) // 32:
        return remembered_for(ids, known, _few, lambda: _few(track, selection))
    if not (is_chosen := selection.holds(track.uid, notes.id)).all():
        return notes[is_chosen]
    known[chosen_notes] = ids
    return notes


def _few(track: Track, selection: Selection) -> Notes:
    notes, rows = notes_of(track.events), selection.rows(track)
    ons = rows[track.events.take(rows).is_note_on]
    return notes[notes.on_row.searchsorted(ons.astype(np.int32))]


def chosen_tables(song: Song, selection: Selection) -> dict[int, Notes]:
    """By index, for each track in which something is chosen, if only events that are no notes."""
    return remembered_for(
        selection,
        song.derived,
        chosen_tables,
        lambda: {index: chosen_notes(track, selection) for index, track in selection.tracks(song)},
    )
