"""Builds a TrackEdit: the one place that decides where in a tick an event goes."""

from weakref import ref

import numpy as np

from editor.errors import EditError
from editor.music.change import Rows, TrackEdit
from editor.music.notes import next_id
from editor.smf import codes
from editor.smf.arrays import NO_ROWS, Array, latest, member, sorted_unique, stable_order
from editor.smf.events import (
    CARRY_STATUS,
    DELTA_WIDTH_SHIFT,
    NO_EVENTS,
    OMIT_STATUS,
    WIDEST_NUMBER,
    Events,
)
from editor.smf.remembering import derived
from editor.smf.song import Song

LAST_TICK = 2**44  # no edit goes further; it bounds the events needed to bridge a gap

# The order of new events on one tick. A zero-length note goes whole before other note-ons.
_OFF, _META, _SYSEX, _BANK, _PROGRAM, _CONTROL, EMPTY_ON, _EMPTY_OFF, _ON = range(9)
RANKS = _ON + 1
_FEW = 4  # events; for so few, comparing each beats a table as large as the highest id
_RANK_OF_STATUS = np.array(
    [_OFF] * 0xA0
    + [_CONTROL] * 0x20
    + [_PROGRAM] * 0x10
    + [_CONTROL] * 0x20
    + [_SYSEX] * 15
    + [_META],
    np.uint8,
)
TIED_TO_PLACE = CARRY_STATUS | WIDEST_NUMBER << DELTA_WIDTH_SHIFT
NO_UPDATE = Rows(NO_ROWS, NO_EVENTS)


def adopt(track_events: Events, new: Events, *, respell_offs: bool = True) -> Events:
    """Events made ready to add to a track: with ids that are free, and spelled as the track is."""
    runs_status, ends_with_zero = _habits(track_events)
    if ends_with_zero and respell_offs:
        plain_off = new.of_type(codes.NOTE_OFF) & (new.data2 == codes.DEFAULT_RELEASE)
        new = new.with_columns(
            status=np.where(plain_off, new.status | codes.NOTE_ON, new.status),
            data2=np.where(plain_off, 0, new.data2),
        )
    ids = compact_ids(new.id) + next_id(track_events)
    return new.with_columns(id=ids, spelling=OMIT_STATUS * runs_status)


def compact_ids(ids: Array) -> Array:
    """The same pairs, counted from 0 with no gaps."""
    compact: Array = np.searchsorted(sorted_unique(ids >> 1), ids >> 1) * 2 + (ids & 1)
    return compact


@derived
def _habits(events: Events) -> tuple[bool, bool]:
    """Whether a track uses running status, and whether it ends notes with a note-on of zero."""
    sample = events.between(0, min(len(events), 2000))
    offs = sample.status[sample.is_note_off]
    return bool((sample.spelling & OMIT_STATUS).any()), bool(len(offs) and offs[0] >= codes.NOTE_ON)


def edit_track(
    song: Song,
    index: int,
    *,
    remove: Array = NO_ROWS,
    update: Rows = NO_UPDATE,
    add: Events = NO_EVENTS,
    end_tick: int | None = None,
) -> TrackEdit | None:
    """Remove rows, give rows new values, and add adopted events. None if nothing changes.

    An updated row keeps its place unless its tick changes. The end of track is never removed or
    updated: it goes to `end_tick` if given, and always stays after everything else.
    """
    track = song.tracks[index]
    events = track.events
    last_row = len(events) - 1
    remove = sorted_unique(remove[remove != last_row])
    rows, new = _real_updates(events, update, remove)
    moves = new.tick != events.tick.take(rows)
    placed = Events.join([_uprooted(new.where(moves)), add])
    leaving = sorted_unique(np.concatenate((remove, rows[moves])))
    stay = Rows(rows[~moves], new.where(~moves)) if moves.any() else Rows(rows, new)
    if len(placed) and not 0 <= placed.tick.min() <= placed.tick.max() <= LAST_TICK:
        where = "before the start of the song" if placed.tick.min() < 0 else "impossibly late"
        raise EditError(f"That would put an event {where}")

    dragged = np.concatenate(
        (_mates_on_same_tick(events, placed, leaving), _newly_blocked_offs(events, stay, leaving))
    )
    if len(dragged):
        dragged = sorted_unique(dragged)
        updated = member(stay.positions, dragged)
        untouched = events.take(dragged[~member(dragged, stay.positions)])
        placed = Events.join(
            [placed, _uprooted(Events.join([stay.events.where(updated), untouched]))]
        )
        leaving = sorted_unique(np.concatenate((leaving, dragged)))
        stay = Rows(stay.positions[~updated], stay.events.where(~updated))

    placed, slots = _find_slots(events, placed, leaving)
    end = _end_tick(events, placed, leaving, end_tick)
    if end != track.end_tick:
        moved_end = events.take(np.array([last_row])).with_columns(tick=end)
        stay = Rows(np.append(stay.positions, last_row), Events.join([stay.events, moved_end]))
    if not len(leaving) and not len(placed) and not len(stay.events):
        return None
    removed = sorted_unique(np.concatenate((leaving, stay.positions)))
    inserted = _final_rows(stay, leaving, placed, slots)
    old = Rows(removed, events.take(removed))
    return TrackEdit(index, old, inserted, track.source, made_for=ref(events))


def _real_updates(events: Events, update: Rows, remove: Array) -> Rows:
    """The updates that change something, in row order."""
    rows, new = update
    old = events.take(rows)
    differs = (old.tick != new.tick) | (old.status != new.status) | (old.spelling != new.spelling)
    differs |= (old.data1 != new.data1) | (old.data2 != new.data2)
    if not old.payloads.equals(new.payloads):
        differs |= ~new.is_channel
    differs &= (rows != len(events) - 1) & ~member(rows, remove)
    if differs.all() and (rows[1:] > rows[:-1]).all():
        return update
    real = np.flatnonzero(differs)
    real = real[stable_order(rows.take(real))]
    return Rows(rows.take(real), new.take(real))


def _uprooted(events: Events) -> Events:
    return events.with_columns(spelling=events.spelling & ~np.uint8(TIED_TO_PLACE))


def _rows_on_ticks(events: Events, ticks: Array, leaving: Array) -> Array:
    """The rows from the first of these ticks to the last, less the end and those that leave."""
    first = int(np.searchsorted(events.tick[:-1], ticks.min(), "left"))
    stop = int(np.searchsorted(events.tick[:-1], ticks.max(), "right"))
    staying = np.ones(stop - first, bool)
    staying[leaving[(leaving >= first) & (leaving < stop)] - first] = False
    return np.flatnonzero(staying) + first


def _meets_mate(ids: Array, ticks: Array, others: Events) -> Array:
    """A mask of the events whose note has its other end among `others`, on the same tick."""
    if len(others) <= _FEW:
        mates = zip(others.id.tolist(), others.tick.tolist(), strict=True)
        found: Array = np.any([(ids == one ^ 1) & (ticks == tick) for one, tick in mates], axis=0)
        return found
    tick_after = np.zeros((int(others.id.max()) | 1) + 2, np.int64)
    tick_after[others.id] = others.tick + 1
    mask: Array = tick_after.take(ids ^ 1, mode="clip") == ticks + 1
    return mask


def _mates_on_same_tick(events: Events, placed: Events, leaving: Array) -> Array:
    """A note that shrinks to nothing must be placed as a whole."""
    if not len(placed):
        return NO_ROWS
    rows = _rows_on_ticks(events, placed.tick, leaving)
    mates: Array = rows[_meets_mate(events.id[rows], events.tick[rows], placed)]
    return mates


def _newly_blocked_offs(events: Events, stay: Rows, leaving: Array) -> Array:
    """Note-offs that a change of key or channel leaves behind a note-on of their key and tick.

    Left there, they would end the new note as soon as it began.
    """
    is_note = stay.events.status < codes.KEY_PRESSURE
    changed = stay.positions[is_note]
    shift = stay.events.channel_key[is_note].astype(np.int32) - events.take(changed).channel_key
    if not shift.any():
        return NO_ROWS
    rows = _rows_on_ticks(events, events.tick[changed[[0, -1]]], leaving)
    rows = rows[events.status[rows] < codes.KEY_PRESSURE]
    if len(rows) == len(changed) and (shift == shift[0]).all():
        return NO_ROWS
    near = events.take(rows)
    old_keys = near.channel_key
    keys = old_keys.copy()
    keys[np.searchsorted(rows, changed)] = stay.events.channel_key[is_note]
    order = np.argsort(keys, kind="stable")
    previous = latest(near.is_note_on[order])
    offs, ons = order[previous >= 0], order[previous[previous >= 0]]
    blocked = (near.id[offs] & 1 == 1) & (near.tick[offs] == near.tick[ons])
    blocked &= (keys[offs] == keys[ons]) & (old_keys[offs] != old_keys[ons])
    offs = offs[blocked]
    found: Array = rows[offs[~_meets_mate(near.id[offs], near.tick[offs], near)]]
    return found


def ranks_of(events: Events) -> Array:
    ranks: Array = _RANK_OF_STATUS.take(events.status)
    ranks += events.is_note_on * np.uint8(_ON - _OFF)
    is_bank = events.of_type(codes.CONTROLLER) & (events.data1 & ~np.uint8(codes.BANK_LSB) == 0)
    ranks[is_bank] = _BANK
    return ranks


def in_playing_order(events: Events) -> tuple[Events, Array]:
    """New events sorted by tick and rank, and the number that each was sorted by."""
    if not len(events):
        return events, NO_ROWS
    ranks = ranks_of(events)
    is_empty = _meets_mate(events.id, events.tick, events)
    ranks[is_empty] = EMPTY_ON + (events.id[is_empty] & 1)
    keys = events.tick * RANKS + ranks
    order = stable_order(keys)
    return events.take(order), keys.take(order)


def _find_slots(events: Events, placed: Events, leaving: Array) -> tuple[Events, Array]:
    """Sort the events to place, and count for each the old rows that stay before it."""
    placed, keys = in_playing_order(placed)
    if not len(placed):
        return placed, NO_ROWS
    rows = _rows_on_ticks(events, placed.tick[[0, -1]], leaving)
    near = events.take(rows)
    # Each goes before the first event of its tick that ranks later.
    reached = np.maximum.accumulate(near.tick * RANKS + ranks_of(near))
    first = np.searchsorted(events.tick[:-1], placed.tick[0])
    return placed, first - np.searchsorted(leaving, first) + np.searchsorted(reached, keys, "right")


def _end_tick(events: Events, placed: Events, leaving: Array, wanted: int | None) -> int:
    needed = int(placed.tick[-1]) if len(placed) else 0
    if wanted is None:
        return max(needed, int(events.tick[-1]))
    if wanted > LAST_TICK:
        raise EditError("That would put the end of the track impossibly late")
    return max(needed, wanted, int(np.delete(events.tick[:-1], leaving).max(initial=0)))


def _final_rows(stay: Rows, leaving: Array, placed: Events, slots: Array) -> Rows:
    if not len(leaving) and not len(placed):
        return stay
    among_old = stay.positions - np.searchsorted(leaving, stay.positions)
    positions = np.concatenate(
        (among_old + np.searchsorted(slots, among_old, "right"), slots + np.arange(len(slots)))
    )
    if not len(stay.events):
        return Rows(positions, placed)
    order = np.argsort(positions, kind="stable")
    return Rows(positions[order], Events.join([stay.events, placed]).take(order))
