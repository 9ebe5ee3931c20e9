"""Hands what is known of a track's notes on to its next version, which spares a long track work."""

from dataclasses import replace

import numpy as np

from editor.music.chosen import chosen_notes, note_ids
from editor.music.notes import (
    NOTE_COLUMNS,
    Notes,
    next_id,
    notes_of,
    only_notes_have_keys,
    status_counts,
)
from editor.music.selection import Selection
from editor.smf.events import Events, meta_types
from editor.smf.splicing import is_small_edit


def carry_counts(before: Events, removed: Events, inserted: Events, after: Events) -> None:
    """Spare an edited track from being counted again."""
    if status_counts in before.derived and len(removed) + len(inserted) < len(after):
        change = status_counts(inserted.sharing()) - status_counts(removed.sharing())
        after.derived[status_counts] = status_counts(before) + change


def carry_notes(before: Events, after: Events, first: int, stop: int) -> None:
    """Spare a long track from being paired again when only rows `first` to `stop` changed."""
    old, growth = before.derived.get(notes_of), len(after) - len(before)
    if old is None or stop == len(before) or not is_small_edit(before, first, stop):
        return
    low, high = old.on_row.searchsorted(np.array((first, stop), np.int32)).tolist()
    # Each note that touches those rows is paired afresh. As unsigned, "no off" is late too.
    earlier = np.flatnonzero(old.off_row[:low].view(np.uint32) >= first)
    offs = np.concatenate((old.off_row[earlier], old.off_row[low:high]))
    changed, later = np.arange(first, stop + growth), offs[offs >= stop] + growth
    rows = np.concatenate((old.on_row[earlier], changed, later, [len(after) - 1])).astype(np.int32)
    fresh = notes_of(after.take(rows))
    if (fresh.off_row[len(earlier) :] < 0).any():
        return  # its off may be anywhere
    off_row = np.where(fresh.off_row < 0, -1, rows[fresh.off_row])
    fresh, columns = replace(fresh, on_row=rows[fresh.on_row], off_row=off_row), {}
    for name in NOTE_COLUMNS:
        own, new = getattr(old, name), getattr(fresh, name)
        rest = own[high:]
        if growth and name.endswith("_row"):
            rest = rest + np.int32(growth) * (rest >= 0)
        columns[name] = np.concatenate((own[:low], new[len(earlier) :], rest))
        columns[name][earlier] = new[: len(earlier)]
    after.derived[notes_of] = notes = Notes(**columns)
    reach, long = old.reach
    if not len(long) and fresh.length.max(initial=0) <= reach:
        vars(notes)["reach"] = reach, long


_UNMOVED = (status_counts, meta_types, next_id, note_ids, chosen_notes, only_notes_have_keys)


def carry_rearranged(before: Events, after: Events) -> None:
    """Hand on what is known of a track to one whose notes differ only in time or key."""
    known, told = before.derived, after.derived
    for key in _UNMOVED:
        if key in known:
            told[key] = known[key]


def carry_transposed(before: Events, after: Events, notes: Notes | None = None) -> None:
    """To one that differs in nothing but first data bytes. `notes` are its own, if known."""
    carry_rearranged(before, after)
    known = before.derived
    if notes is not None:
        after.derived[notes_of] = notes
    elif old := known.get(notes_of):
        after.derived[notes_of] = old.with_keys(after.data1.take(old.on_row))
    if Selection in known:
        after.derived[Selection] = known[Selection]
