"""Moving, copying and deleting whatever is selected, notes or not."""

from typing import NamedTuple

import numpy as np

from editor.music.bulk_edits import only_retimes, only_transposes, retime, transpose_all
from editor.music.change import Change, Rows, TrackEdit
from editor.music.note_edits import note_updates
from editor.music.notes import chosen_notes, is_all_chosen, notes_of
from editor.music.placing import adopt, edit_track
from editor.music.selection import NOTHING, Selection
from editor.smf import codes
from editor.smf.arrays import member
from editor.smf.events import Events
from editor.smf.song import Song, Track


class Extent(NamedTuple):
    """The box around a selection. With no notes in it, the lowest key is above the highest."""

    first_tick: int
    last_tick: int
    lowest_key: int
    highest_key: int
    notes: int
    others: int

    @property
    def noun(self) -> str:
        kind = "Event" if self.others else "Note"
        return kind if self.notes + self.others == 1 else f"{kind}s"

    def clamp(self, ticks: int, keys: int) -> tuple[int, int]:
        """The nearest move that keeps everything at or after tick 0, and within 0-127."""
        if not self.notes:
            return max(ticks, -self.first_tick), 0
        keys = min(max(keys, -self.lowest_key), max(127 - self.highest_key, 0))
        return max(ticks, -self.first_tick), keys


def extent(song: Song, selection: Selection) -> Extent | None:
    boxes = [box for _, track in selection.tracks(song) if (box := _extent_in(track, selection))]
    if not boxes:
        return None
    firsts, lasts, lows, highs, notes, others = zip(*boxes, strict=True)
    return Extent(min(firsts), max(lasts), min(lows), max(highs), sum(notes), sum(others))


def _extent_in(track: Track, selection: Selection) -> Extent | None:
    ids, known = selection.ids(track.uid), track.events.derived
    if known.get(Extent, (None,))[0] is not ids:
        known[Extent] = ids, _measured(track, selection)
    box: Extent | None = known[Extent][1]
    return box


def _measured(track: Track, selection: Selection) -> Extent | None:
    events, notes = track.events, notes_of(track.events)
    if len(selection.ids(track.uid)) == len(notes) and is_all_chosen(track, selection):
        keys, offs = notes.key, notes.off_row  # on short arrays, argmax is far quicker than max
        last_row = max(notes.on_row.item(-1), offs.item(offs.argmax()))
        low, high = keys.item(keys.argmin()), keys.item(keys.argmax())
        return Extent(int(notes.start[0]), int(events.tick[last_row]), low, high, len(notes), 0)
    rows = selection.rows(track)
    if not len(inside := rows[: np.searchsorted(rows, len(events) - 1)]):
        return None
    is_on = (events.status.take(inside) >> 4 == 9) & (events.data2.take(inside) != 0)
    keys = events.data1.take(inside[is_on])
    first, last = events.tick[inside[[0, -1]]].tolist()
    others = len(inside) - np.count_nonzero(events.id.take(inside) & 1) - len(keys)
    low, high = int(keys.min(initial=255)), int(keys.max(initial=0))
    return Extent(first, last, low, high, len(keys), int(others))


def delete_selection(song: Song, selection: Selection, keep: Selection = NOTHING) -> Change:
    """Afterwards, what is left of `keep` is selected."""
    box = extent(song, selection)
    edits = [
        edit_track(song, index, remove=selection.rows(track))
        for index, track in selection.tracks(song)
    ]
    return Change.of(f"Delete {box.noun if box else ''}", edits, keep - selection)


def move_selection(song: Song, selection: Selection, ticks: int, keys: int = 0) -> Change:
    box = extent(song, selection)
    edits = [_moved(song, index, selection, ticks, keys) for index, _ in selection.tracks(song)]
    return Change.of(f"{'Move' if ticks else 'Transpose'} {box.noun if box else ''}", edits)


def copy_selection(song: Song, selection: Selection, ticks: int, keys: int = 0) -> Change:
    """Add shifted copies, and select them."""
    box = extent(song, selection)
    edits, ids = [], {}
    for index, track in selection.tracks(song):
        rows, shifted = _shifted(track, selection, ticks, keys)
        copies = closed(shifted.take(np.argsort(rows)), track.end_tick + ticks)
        copies = adopt(track.events, copies, respell_offs=False)
        edits.append(edit_track(song, index, add=copies))
        ids[track.uid] = copies.id
    return Change.of(f"Copy {box.noun if box else ''}", edits, Selection(ids))


def closed(events: Events, end_tick: int) -> Events:
    """These events with a note-off for each note that has none, and with no end of track."""
    hanging = events.where(events.is_note_on & ~member(events.id + 1, np.sort(events.id)))
    offs = hanging.with_columns(
        tick=end_tick,
        status=hanging.channel | codes.NOTE_OFF,
        data2=codes.DEFAULT_RELEASE,
        id=hanging.id + 1,
    )
    is_end = (events.status == codes.META) & (events.data1 == codes.END_OF_TRACK)
    return Events.join([events.where(~is_end), offs])


def _moved(song: Song, index: int, selection: Selection, ticks: int, keys: int) -> TrackEdit | None:
    track = song.tracks[index]
    events, notes = track.events, chosen_notes(track, selection)
    if not keys and 2 * len(notes) == len(selection.rows(track)):
        later = notes.changed(start=notes.start + ticks, end=notes.end + ticks)
        if only_retimes(events, notes, later):
            return retime(song, index, notes, later)
    if keys and not ticks and only_transposes(events, notes):
        box = _extent_in(track, selection)
        if box and box.lowest_key + keys >= 0 and box.highest_key + keys <= 127:
            return transpose_all(song, index, keys)
    return edit_track(song, index, update=_shifted(track, selection, ticks, keys))


def _shifted(track: Track, selection: Selection, ticks: int, keys: int) -> Rows:
    notes = chosen_notes(track, selection)
    moved = notes.changed(
        start=notes.start + ticks, end=notes.end + ticks, key=notes.key.astype(np.int16) + keys
    )
    of_notes = note_updates(track.events, notes, moved)
    rows = selection.rows(track)
    if len(rows) == len(notes) + np.count_nonzero(notes.off_row >= 0):
        return of_notes
    is_other = np.zeros(len(track.events), bool)
    is_other[rows] = True
    is_other[of_notes.positions] = False
    rows = np.flatnonzero(is_other[:-1])
    others = track.events.take(rows)
    return Rows(
        np.concatenate((of_notes.positions, rows)),
        Events.join([of_notes.events, others.with_columns(tick=others.tick + ticks)]),
    )
