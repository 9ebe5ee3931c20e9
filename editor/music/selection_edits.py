"""Moving, copying and deleting whatever is selected, notes or not."""

from typing import NamedTuple

import numpy as np

from editor.music.bulk_edits import Retiming, only_retimes, only_transposes, retime
from editor.music.change import Change, Rows
from editor.music.chosen import chosen_notes, chosen_tables
from editor.music.note_edits import note_updates
from editor.music.notes import Notes
from editor.music.placing import adopt, edit_track
from editor.music.selection import NOTHING, Selection
from editor.music.transposition import Transposition
from editor.smf import codes
from editor.smf.arrays import member
from editor.smf.events import Events
from editor.smf.remembering import remembered_for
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
    return remembered_for(selection, song.derived, Extent, lambda: _extent(song, selection))


def _extent(song: Song, selection: Selection) -> Extent | None:
    tables = chosen_tables(song, selection).items()
    boxes = [box for i, notes in tables if (box := _extent_in(song.tracks[i], selection, notes))]
    if not boxes:
        return None
    firsts, lasts, lows, highs, notes, others = zip(*boxes, strict=True)
    return Extent(min(firsts), max(lasts), min(lows), max(highs), sum(notes), sum(others))


def _extent_in(track: Track, selection: Selection, notes: Notes) -> tuple[int, ...] | None:
    if len(selection.ids(track.uid)) == (count := len(notes.start)):
        return *notes.bounds, count, 0
    events = track.events
    rows = selection.rows(track)
    if not len(inside := rows[: np.searchsorted(rows, len(events) - 1)]):
        return None
    is_on = (events.status.take(inside) >> 4 == 9) & (events.data2.take(inside) != 0)
    keys = events.data1.take(inside[is_on])
    first, last = events.tick[inside[[0, -1]]].tolist()
    others = len(inside) - np.count_nonzero(events.id.take(inside) & 1) - len(keys)
    low, high = int(keys.min(initial=255)), int(keys.max(initial=0))
    return first, last, low, high, len(keys), int(others)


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
    edits, jobs, transposed = [], [], []
    for index, notes in chosen_tables(song, selection).items():
        track = song.tracks[index]
        if not ticks and only_transposes(track.events, notes, keys):
            transposed.append(index)
        elif not keys and (later := _only_later(track, selection, notes, ticks)):
            jobs.append(Retiming(index, notes, later))
        else:
            edits.append(edit_track(song, index, update=_shifted(track, selection, ticks, keys)))
    return Change.of(
        f"{'Move' if ticks else 'Transpose'} {box.noun if box else ''}",
        [*edits, *retime(song, jobs), Transposition.of(song, transposed, keys)],
    )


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


def _only_later(track: Track, selection: Selection, notes: Notes, ticks: int) -> Notes | None:
    """The notes as they become, if nothing else is chosen and `retime` will do."""
    if len(notes) != len(selection.ids(track.uid)):
        return None
    later = notes.changed(start=notes.start + ticks, end=notes.end + ticks)
    return later if only_retimes(track.events, notes, later) else None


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
