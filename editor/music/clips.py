"""Carries selected events to the clipboard, to another place, or to another track."""

from collections.abc import Sequence

import numpy as np

from editor.music.change import Change
from editor.music.channel_split import contents, is_meta
from editor.music.chosen import chosen_notes
from editor.music.conductor import CONDUCTOR_TYPES, conductor_track
from editor.music.encoding_guess import guess_encoding
from editor.music.grid import Grid
from editor.music.new_song import track_of
from editor.music.note_edits import key_pressure_of
from editor.music.notes import channels_of
from editor.music.placing import adopt, compact_ids, edit_track
from editor.music.recoding import recoded
from editor.music.repairs import fit_to_rewrite
from editor.music.resolution import with_division
from editor.music.selection import Selection
from editor.music.selection_edits import Extent, closed, copy_selection, extent
from editor.smf import codes
from editor.smf.arrays import Array, union
from editor.smf.events import Events
from editor.smf.song import Song, Track


def _rows_to_carry(track: Track, selection: Selection) -> Array:
    """Key pressure goes with its note."""
    pressure, _ = key_pressure_of(track.events, chosen_notes(track, selection))
    return union(selection.rows(track), pressure)


def clip_of(song: Song, selection: Selection, encoding: str) -> Song | None:
    """A valid song of its own that starts at tick 0, with its text in UTF-8."""
    if (box := extent(song, selection)) is None:
        return None
    tracks = []
    for _, track in selection.tracks(song):
        events = closed(track.events.take(_rows_to_carry(track, selection)), track.end_tick)
        events = events.with_columns(tick=np.maximum(events.tick - box.first_tick, 0), spelling=0)
        tracks.append(track_of(recoded(events.in_time_order(), encoding, "utf-8"), track.uid))
    return fit_to_rewrite(Song(1, song.division, tuple(tracks)))


def _on_channel(events: Events, channel: int) -> Events:
    return events.with_columns(
        status=np.where(events.is_channel, events.status & 0xF0 | channel, events.status)
    )


def _add_all(song: Song, additions: Sequence[tuple[int, Events]], label: str) -> Change:
    """Several lots may go to one track. What is added is selected."""
    edits, ids = [], {}
    for index in dict.fromkeys(index for index, _ in additions):
        lots, first_id = [], 0
        for events in (events for target, events in additions if target == index):
            lots.append(events.with_columns(id=compact_ids(events.id) + first_id))
            first_id += 2 * len(events)
        added = adopt(song.tracks[index].events, Events.join(lots))
        edits.append(edit_track(song, index, add=added))
        ids[song.tracks[index].uid] = added.id
    return Change.of(label, edits, Selection(ids))


def paste(
    song: Song, encoding: str, clip: Song, tick: int, targets: Sequence[int], channel: int
) -> Change:
    """Track for track if there are as many targets, and else all into the last of them.

    A clip of one track and one channel takes `channel`.
    """
    clip = with_division(fit_to_rewrite(clip), song.division)
    clip_encoding, additions = guess_encoding(clip), []
    places = (
        sorted(targets) if len(targets) == len(clip.tracks) else [targets[-1]] * len(clip.tracks)
    )
    for index, track in zip(places, clip.tracks, strict=True):
        events = recoded(closed(contents(track), track.end_tick), clip_encoding, encoding)
        events = events.with_columns(tick=events.tick + tick)
        if len(clip.tracks) == 1 and len(channels_of(track.events)) == 1:
            events = _on_channel(events, channel)
        conducts = is_meta(events, CONDUCTOR_TYPES)
        additions += [
            (index, events.where(~conducts)),
            (conductor_track(song, index), events.where(conducts)),
        ]
    return _add_all(song, additions, "Paste")


def duplicate(song: Song, selection: Selection, grid: Grid) -> Change:
    box = extent(song, selection)
    return (
        copy_selection(song, selection, _period(box, grid)).named("Duplicate")
        if box
        else Change("")
    )


def _period(box: Extent, grid: Grid) -> int:
    """The length that a selection stands for: whole bars if it nearly fills them, or else steps."""
    metre, span = grid.metre, max(box.last_tick - box.first_tick, 1)
    bar = metre.bar_at(box.first_tick)
    bar_length = int(metre.tick_of(bar + 1) - metre.tick_of(bar))
    unit = grid.step(box.first_tick)
    if grid.snap.wholes != 0 and span > bar_length * 3 / 4:
        unit = bar_length
    return -(-span // unit) * unit


def move_to_track(
    song: Song, selection: Selection, target: int, *, take_channel: bool, metas: bool = True
) -> Change:
    """Without `metas`, names, tempo and other meta events stay where they are."""
    channels = channels_of(song.tracks[target].events) if take_channel else ()
    removals, additions = [], []
    for index, track in selection.tracks(song):
        if index != target:
            rows = _rows_to_carry(track, selection)
            rows = rows if metas else rows[track.events.status[rows] != codes.META]
            events = closed(track.events.take(rows), track.end_tick)
            removals.append(edit_track(song, index, remove=rows))
            additions.append((target, _on_channel(events, channels[0]) if channels else events))
    change = Change.of("", removals).then(_add_all(song, additions, "Move to Track"))
    return change.showing(song.tracks[target].uid)
