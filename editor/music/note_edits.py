"""Adding notes and changing their shape."""

from collections.abc import Callable, Iterator

import numpy as np

from editor.errors import EditError
from editor.music.bulk_edits import Retiming, only_retimes, retime
from editor.music.change import Change, Rows, TrackEdit
from editor.music.chosen import chosen_tables
from editor.music.notes import Notes, has_key_pressure, next_id, notes_of
from editor.music.placing import NO_UPDATE, adopt, edit_track
from editor.music.selection import Selection
from editor.smf import codes
from editor.smf.arrays import NO_ROWS, Array, latest, member
from editor.smf.events import NO_EVENTS, Events
from editor.smf.song import Song, Track


def note_label(verb: str, count: int) -> str:
    return f"{verb} Note" if count == 1 else f"{verb} Notes"


def each_track(song: Song, selection: Selection) -> Iterator[tuple[int, Track, Notes]]:
    """The chosen notes of each track that has any."""
    for index, notes in chosen_tables(song, selection).items():
        if len(notes):
            yield index, song.tracks[index], notes


def add_notes(song: Song, index: int, notes: Notes) -> Change:
    track = song.tracks[index]
    check_range(notes.key)
    added = adopt(track.events, notes.as_events())
    edit = edit_track(song, index, add=added)
    return Change.of(note_label("Add", len(notes)), [edit], Selection({track.uid: added.id}))


def reshape(
    song: Song, selection: Selection, label: str, shape: Callable[[Notes], Notes]
) -> Change:
    """Give the chosen notes of each track the columns that `shape` returns for them."""
    edits, jobs = [], []
    for index, track, notes in each_track(song, selection):
        if only_retimes(track.events, notes, shaped := shape(notes)):
            jobs.append(Retiming(index, notes, shaped))
        else:
            edits.append(rewrite_notes(song, index, notes, shaped))
    return Change.of(label, [*edits, *retime(song, jobs)])


def rewrite_notes(
    song: Song,
    index: int,
    before: Notes,
    after: Notes,
    *,
    remove: Array = NO_ROWS,
    add: Events = NO_EVENTS,
    also: Rows = NO_UPDATE,
) -> TrackEdit | None:
    """Write changed notes back to their rows, and `also` other rows."""
    events = song.tracks[index].events
    if not (len(remove) or len(add) or len(also.events)) and only_retimes(events, before, after):
        return next(retime(song, [Retiming(index, before, after)]), None)
    update = note_updates(events, before, after)
    if len(also.events):
        own = ~member(update.positions, np.sort(also.positions))
        rows = np.concatenate((update.positions[own], also.positions))
        update = Rows(rows, Events.join([update.events.where(own), also.events]))
    # A hanging note gets a note-off once it is given an end of its own.
    closing = after[(before.off_row < 0) & (after.end != before.end)]
    closing = closing.changed(end=np.maximum(closing.end, closing.start))
    offs = closing.as_events().take(np.arange(1, 2 * len(closing), 2))
    offs = adopt(events, offs).with_columns(id=closing.id + 1)
    return edit_track(song, index, remove=remove, update=update, add=Events.join([offs, add]))


def note_updates(events: Events, before: Notes, after: Notes) -> Rows:
    """The rows of these notes as they become. Key pressure follows its note."""
    check_range(after.key[after.key != before.key])
    ended = before.off_row >= 0
    pressure, owners = key_pressure_of(events, before)
    rows = np.concatenate((before.on_row, before.off_row[ended], pressure))
    notes = np.concatenate((np.arange(len(before)), np.flatnonzero(ended), owners))
    old = events.take(rows)
    # Pressure moves with a note that moves, and stays put in one that is only resized.
    moved_by = (after.start - before.start) * ((after.end != before.end) | ~ended)
    pressure_ticks = np.maximum(events.tick[pressure] + moved_by[owners], 0)
    return Rows(
        rows,
        old.with_columns(
            tick=np.concatenate((after.start, after.end[ended], pressure_ticks)),
            status=old.status & 0xF0 | after.channel[notes],
            data1=after.key[notes],
            data2=np.concatenate((after.velocity, old.data2[len(before) :])),
        ),
    )


def key_pressure_of(events: Events, notes: Notes) -> tuple[Array, Array]:
    """The rows of key pressure within these notes, and for each the index of its note."""
    if not len(notes) or not has_key_pressure(events):
        return NO_ROWS, NO_ROWS
    pressure = np.flatnonzero(events.of_type(codes.KEY_PRESSURE))
    everything = notes_of(events)
    rows = np.concatenate((everything.on_row, pressure))
    keys = events.channel_key[rows]
    order = np.lexsort((events.tick[rows], keys))  # stable, so on one tick the note comes first
    is_pressure = order >= len(everything)
    previous = latest(~is_pressure)[is_pressure]
    found, owner = order[is_pressure][previous >= 0], order[previous[previous >= 0]]
    inside = (keys[found] == keys[owner]) & (events.tick[rows[found]] <= everything.end[owner])
    by_row = np.argsort(notes.on_row, kind="stable")
    inside &= member(everything.on_row[owner], notes.on_row[by_row])
    owners = by_row[np.searchsorted(notes.on_row[by_row], everything.on_row[owner[inside]])]
    return rows[found[inside]], owners


def check_range(keys: Array) -> None:
    if len(keys) and not 0 <= keys.min() <= keys.max() <= 127:
        side = "below C-1" if keys.min() < 0 else "above G9"
        raise EditError(f"That would put a note {side}, outside the MIDI range")


def resize_notes(
    song: Song, selection: Selection, ticks: int, *, at_start: bool, shortest: int = 1
) -> Change:
    def shape(notes: Notes) -> Notes:
        return notes.resized(ticks, at_start=at_start, shortest=shortest)

    return reshape(song, selection, note_label("Resize", len(selection)), shape)


def split_notes(song: Song, selection: Selection, cut: Callable[[Notes], Array | int]) -> Change:
    """Cut each note in two at the tick that `cut` gives for it, if that lies inside it."""
    edits, ids = [], {}
    for index, track, notes in each_track(song, selection):
        ticks = np.broadcast_to(cut(notes), len(notes))
        inside = (notes.start < ticks) & (ticks < notes.end)
        notes, ticks = notes[inside], ticks[inside]
        tails = adopt(track.events, notes.changed(start=ticks).as_events())
        edits.append(rewrite_notes(song, index, notes, notes.changed(end=ticks), add=tails))
        ids[track.uid] = np.arange(len(notes)) * 2 + next_id(track.events)
    return Change.of(note_label("Split", len(selection)), edits, selection | Selection(ids))
