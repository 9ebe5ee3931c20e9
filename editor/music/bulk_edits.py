"""Short cuts for edits of most of a track. Each gives the events that `edit_track` would."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from editor.music.change import TrackEdit
from editor.music.notes import Notes, has_key_pressure, notes_of, only_notes_have_keys
from editor.music.placing import EMPTY_ON, LAST_TICK, RANKS, TIED_TO_PLACE, ranks_of
from editor.smf.arrays import Array, in_batches, offsets_of, stable_order
from editor.smf.events import COLUMNS, Events
from editor.smf.song import Song

FEWEST_NOTES = 32
_BATCH = 1 << 16  # events


class Retiming(NamedTuple):
    """Some notes of a track, and the same with other starts and ends."""

    track: int
    before: Notes
    after: Notes


def only_retimes(events: Events, before: Notes, after: Notes) -> bool:
    """Whether `retime` can make this edit, and is worth it."""
    return bool(
        len(before) >= max(FEWEST_NOTES, len(events) // 8)
        and all(getattr(before, n) is getattr(after, n) for n in ("key", "velocity", "channel"))
        and (before.start is not after.start or before.end is not after.end)
        and before.off_row.item(before.off_row.argmin()) >= 0  # on short arrays, quicker than min
        and after.start.item(after.start.argmin()) >= 0
        and max(after.end.item(after.end.argmax()), events.tick.item(-1)) <= LAST_TICK
        and not np.count_nonzero(after.start > after.end)
        and not has_key_pressure(events)
    )


def retime(song: Song, jobs: Iterable[Retiming]) -> Iterator[TrackEdit]:
    """Short tracks are done together, to share numpy's overhead."""
    for batch in in_batches(jobs, lambda job: len(song.tracks[job.track].events), _BATCH):
        tables = [song.tracks[job.track].events for job in batch]
        bounds = offsets_of(np.array([len(events) for events in tables]))
        columns = {name: _joined(getattr(own, name) for own in tables) for name in COLUMNS}
        columns, moves = _retimed(tables[0].sharing(**columns), bounds, batch)
        for number in np.flatnonzero(np.logical_or.reduceat(moves, bounds[:-1])).tolist():
            rows, index = slice(*bounds[number : number + 2].tolist()), batch[number].track
            moved = tables[number].sharing(**{name: own[rows] for name, own in columns.items()})
            yield TrackEdit.of_whole(index, song.tracks[index], moved)


def _joined(parts: Iterable[Array]) -> Array:
    first, *others = parts
    return np.concatenate((first, *others)) if others else first


def _retimed(events: Events, bounds: Array, jobs: list[Retiming]) -> tuple[dict[str, Array], Array]:
    """For tracks laid end to end: their new columns, and a mask of the old rows that move."""
    firsts, lasts = bounds[:-1], bounds[1:] - 1
    shifts = np.repeat(firsts, [len(job.before) for job in jobs]) if len(jobs) > 1 else firsts
    ons = _joined(job.before.on_row for job in jobs) + shifts
    offs = _joined(job.before.off_row for job in jobs) + shifts
    start, end = _joined(job.after.start for job in jobs), _joined(job.after.end for job in jobs)
    tick = events.tick.copy()
    tick[ons], tick[offs] = start, end
    moves = tick != events.tick
    ranks, empty = ranks_of(events), np.flatnonzero(start == end)
    empty = empty[moves[ons[empty]] | moves[offs[empty]]]
    moves[ons[empty]] = moves[offs[empty]] = True
    ranks[ons[empty]], ranks[offs[empty]] = EMPTY_ON, EMPTY_ON + 1
    keys = tick * RANKS + ranks
    tick[lasts] = ends = np.maximum.reduceat(tick, firsts)
    if len(jobs) > 1:  # lifting each track above the last lets one sort serve them all
        keys += np.repeat(offsets_of((ends + 1) * RANKS)[:-1], np.diff(bounds))
    # What stays keeps its order. What moves goes before the first of its tick that ranks later.
    stays = np.flatnonzero(~moves)
    keys[stays] = np.maximum.accumulate(keys.take(stays))
    keys += keys + moves
    keys[lasts] = np.maximum.reduceat(keys, firsts)  # each end of track stays last
    order = stable_order(keys)
    moved = events.sharing(tick=tick, spelling=events.spelling & ~(moves * np.uint8(TIED_TO_PLACE)))
    return {name: getattr(moved, name).take(order) for name in COLUMNS}, moves


def only_transposes(events: Events, notes: Notes, keys: int) -> bool:
    """Whether a Transposition of their track is this move of these notes."""
    return (
        notes is notes_of(events)
        and len(notes.start) >= FEWEST_NOTES
        and 0 <= notes.bounds[2] + keys <= notes.bounds[3] + keys <= 127
        and keys != 0
        and only_notes_have_keys(events)
    )
