"""Pairs note-ons with note-offs, first in first out by track, channel and key."""

import numpy as np

from editor.smf import codes
from editor.smf.arrays import Array, offsets_of, stable_order, starts_of_runs
from editor.smf.events import Events


def paired_ids(events: Events, bounds: Array) -> Array:
    """Fresh ids for the tracks at events[bounds[i]:bounds[i + 1]], counted from 0 in each."""
    ids = np.arange(0, 2 * len(events), 2, dtype=np.int32)
    first_row = None
    if len(bounds) > 2:
        first_row = np.repeat(bounds[:-1].astype(np.int32), np.diff(bounds))
        ids -= 2 * first_row
    ons, offs = _paired_in_turn(events, first_row) or _paired_with_strays(events, first_row)
    ids[offs] = ids.take(ons) + 1
    return ids


def _paired_in_turn(events: Events, first_row: Array | None) -> tuple[Array, Array] | None:
    """The rows of the ons and their offs, if each key's nth off follows its nth on."""
    is_on, keys = events.is_note_on, events.channel_key
    ons, offs = np.flatnonzero(is_on), np.flatnonzero((events.status < codes.KEY_PRESSURE) ^ is_on)
    if len(ons) != len(offs):
        return None
    ons, offs = (rows.take(stable_order(keys.take(rows))) for rows in (ons, offs))
    holds = (keys.take(ons) == keys.take(offs)).all() and (ons < offs).all()
    if first_row is not None:
        holds = holds and (first_row.take(offs) <= ons).all()
    return (ons, offs) if holds else None


def _paired_with_strays(events: Events, first_row: Array | None) -> tuple[Array, Array]:
    rows = np.flatnonzero(events.status < codes.KEY_PRESSURE)
    keys = events.channel_key
    rows = rows.take(stable_order(keys.take(rows)))
    opens_group = starts_of_runs(keys.take(rows))
    if first_row is not None:
        opens_group |= starts_of_runs(first_row[rows])
    ons, offs = _first_in_first_out(events.is_note_on[rows], np.flatnonzero(opens_group))
    return rows[ons], rows[offs]


def paired(events: Events) -> Events:
    """One track's events, with the ids that reading them from a file would give."""
    return events.with_columns(id=paired_ids(events, np.array([0, len(events)])))


def _first_in_first_out(is_on: Array, group_starts: Array) -> tuple[Array, Array]:
    """The positions of the ons that are ended, and of the offs that end them, pair by pair."""
    count = len(is_on)
    sizes = np.diff(group_starts, append=count)
    depth = np.cumsum(is_on.astype(np.int8) * 2 - 1, dtype=np.int32)
    # An off is an orphan where its group's depth falls to a new low below zero.
    depth_before = np.where(group_starts > 0, depth[group_starts - 1], 0)
    shortfall = np.maximum(np.repeat(depth_before, sizes) - depth, 0)
    floor = np.repeat(group_starts, sizes)  # lifts each group above all that went before
    orphans_so_far = np.maximum.accumulate(shortfall + floor) - floor
    is_orphan = np.diff(orphans_so_far, prepend=0) > 0
    is_orphan[group_starts] = ~is_on[group_starts]
    is_ending = ~is_on & ~is_orphan

    ons_before = offsets_of(is_on)
    endings = np.add.reduceat(is_ending.astype(np.int64), group_starts)
    is_ended = ons_before[:-1] < np.repeat(ons_before[group_starts] + endings, sizes)
    return np.flatnonzero(is_on & is_ended), np.flatnonzero(is_ending)
