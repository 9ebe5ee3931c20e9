"""Short cuts for edits of most of a long track. Each gives the events that `edit_track` would."""

import numpy as np

from editor.music.change import TrackEdit
from editor.music.notes import Notes, has_key_pressure
from editor.music.placing import EMPTY_ON, LAST_TICK, RANKS, TIED_TO_PLACE, ranks_of
from editor.smf import codes
from editor.smf.arrays import stable_order
from editor.smf.events import Events
from editor.smf.song import Song

FEWEST_NOTES = 500


def only_retimes(events: Events, before: Notes, after: Notes) -> bool:
    """Whether `retime` can make this edit, and is worth it."""
    return bool(
        len(before) >= max(FEWEST_NOTES, len(events) // 8)
        and all(getattr(before, n) is getattr(after, n) for n in ("key", "velocity", "channel"))
        and (before.start is not after.start or before.end is not after.end)
        and before.off_row.min() >= 0
        and after.start.min() >= 0
        and after.end.max() <= LAST_TICK
        and (after.start <= after.end).all()
        and not has_key_pressure(events)
    )


def retime(song: Song, index: int, before: Notes, after: Notes) -> TrackEdit | None:
    track = song.tracks[index]
    events, ons, offs = track.events, before.on_row.astype(np.intp), before.off_row.astype(np.intp)
    tick = events.tick.copy()
    tick[ons], tick[offs] = after.start, after.end
    moves = tick != events.tick
    if not moves.any():
        return None
    ranks, empty = ranks_of(events), np.flatnonzero(after.start == after.end)
    empty = empty[moves[ons[empty]] | moves[offs[empty]]]
    moves[ons[empty]] = moves[offs[empty]] = True
    ranks[ons[empty]], ranks[offs[empty]] = EMPTY_ON, EMPTY_ON + 1
    # What stays keeps its order. What moves goes before the first of its tick that ranks later.
    keys = tick * RANKS + ranks
    stays = np.flatnonzero(~moves)
    keys[stays] = np.maximum.accumulate(keys.take(stays))
    tick[-1] = tick.max()
    keys += keys + moves
    keys[-1] = keys.max()  # the end of track stays last
    order = stable_order(keys)
    spelling = events.spelling & ~(moves * np.uint8(TIED_TO_PLACE))
    moved = events.sharing(tick=tick, spelling=spelling).take(order)
    return TrackEdit.of_whole(index, track, moved)


def only_transposes(events: Events, notes: Notes) -> bool:
    """Whether these notes are all that has a key in their track, so `transpose_all` will do."""
    ends = len(notes) + np.count_nonzero(notes.off_row >= 0)
    keyed = np.count_nonzero(events.status < codes.CONTROLLER)
    return len(notes) >= FEWEST_NOTES and bool(ends == keyed)


def transpose_all(song: Song, index: int, keys: int) -> TrackEdit:
    events = (track := song.tracks[index]).events
    data1 = events.data1 + (events.status < codes.CONTROLLER) * np.uint8(keys % 256)
    return TrackEdit.of_whole(index, track, events.sharing(data1=data1))
