"""Transforms of notes. Each takes the chosen notes of a track together."""

from collections.abc import Callable
from functools import partial

import numpy as np

from editor.errors import EditError
from editor.music.change import Change, Rows
from editor.music.chosen import chosen_notes
from editor.music.grid import Grid
from editor.music.note_edits import each_track, reshape, rewrite_notes
from editor.music.notes import Notes, by_key, next_start_on_key, reach_before
from editor.music.placing import LAST_TICK, adopt
from editor.music.selection import Selection
from editor.music.selection_edits import extent
from editor.smf.arrays import Array, latest, ragged_range, sorted_unique, starts_of_runs
from editor.smf.song import Song

_MOST_PIECES = 5_000_000


def _whole(values: Array) -> Array:
    rounded: Array = np.floor(values + 0.5).astype(np.int64)
    return rounded


def _swung(grid: Grid, ticks: Array, swing: float) -> Array:
    """The nearest lines, where every second one falls `swing` of the way through its pair."""
    before, after, number = grid.cell(ticks)
    delay = _whole(np.array((swing - 0.5) * 2 * grid.step(0)))
    is_odd = number & 1 == 1
    opens_bar = grid.cell(after)[2] == 0
    before = before + np.minimum(delay, after - before - 1) * is_odd
    after = after + delay * (~is_odd & ~opens_bar)
    nearest: Array = np.where(ticks - before < after - ticks, before, after)
    return nearest


def quantize(
    song: Song,
    selection: Selection,
    grid: Grid,
    *,
    starts: bool = True,
    ends: bool = False,
    strength: float = 1.0,
    swing: float = 0.5,
) -> Change:
    nearest: Callable[[Array], Array] = partial(_swung, grid, swing=swing)
    if swing == 0.5:
        nearest = grid.snapper(max(track.end_tick for track in song.tracks), len(selection))

    def pulled(ticks: Array) -> Array:
        lines = nearest(ticks)
        return lines if strength == 1 else ticks + _whole((lines - ticks) * strength)

    def shape(notes: Notes) -> Notes:
        start = pulled(notes.start) if starts else notes.start
        end = pulled(notes.end) if ends else start + notes.length
        if (collapsed := (end <= start) & (notes.length > 0)).any():
            end = np.where(collapsed, grid.after(start), end)
        return notes.changed(start=start, end=np.maximum(end, start))

    return reshape(song, selection, "Quantize", shape)


def _with_velocities(
    song: Song, selection: Selection, label: str, of: Callable[[Notes], Array]
) -> Change:
    return reshape(
        song, selection, label, lambda n: n.changed(velocity=np.clip(_whole(of(n)), 1, 127))
    )


def scale_velocity(song: Song, selection: Selection, factor: float, offset: int) -> Change:
    label = "Scale Velocity" if factor else "Set Velocity"
    return _with_velocities(
        song, selection, label, lambda notes: notes.velocity * float(factor) + offset
    )


def ramp_velocity(song: Song, selection: Selection, first: int, last: int) -> Change:
    starts = [notes.start for _, _, notes in each_track(song, selection)]
    begin, end = min((s[0] for s in starts), default=0), max((s[-1] for s in starts), default=0)

    def ramp(notes: Notes) -> Array:
        velocities: Array = first + (last - first) * (notes.start - begin) / max(end - begin, 1)
        return velocities

    return _with_velocities(song, selection, "Ramp Velocity", ramp)


def compress_velocity(song: Song, selection: Selection, amount: float) -> Change:
    """Draw each track's velocities towards their mean. A negative amount spreads them."""

    def compressed(notes: Notes) -> Array:
        velocities: Array = notes.velocity + (notes.velocity.mean() - notes.velocity) * amount
        return velocities

    return _with_velocities(song, selection, "Compress Velocity", compressed)


def humanize(song: Song, selection: Selection, ticks: int, velocity: int, seed: int) -> Change:
    """Small changes are likelier than large ones. No note is left running into its successor."""
    chance = np.random.default_rng(seed)

    def jitter(most: int, count: int) -> Array:
        return _whole(chance.triangular(-1, 0, 1, count) * most)

    def shape(notes: Notes) -> Notes:
        start = np.maximum(notes.start + jitter(ticks, len(notes)), 0)
        louder = np.clip(notes.velocity + jitter(velocity, len(notes)), 1, 127)
        moved = notes.changed(start=start, end=start + notes.length, velocity=louder)
        following = next_start_on_key(moved)
        cuts = (notes.end <= next_start_on_key(notes)) & (following > start)
        return moved.changed(end=np.where(cuts, np.minimum(moved.end, following), moved.end))

    return reshape(song, selection, "Humanize", shape)


def legato(song: Song, selection: Selection, gap: int = 0, chord: int = 0) -> Change:
    """Each note lasts until the next on its channel. Notes within `chord` ticks count as one."""

    def shape(notes: Notes) -> Notes:
        end = notes.end.copy()
        for channel in sorted_unique(notes.channel):
            own = np.flatnonzero(notes.channel == channel)
            starts = notes.start[own]
            following = np.searchsorted(starts, starts + chord, "right")
            has_next = following < len(own)
            end[own[has_next]] = np.maximum(starts[following[has_next]] - gap, starts[has_next] + 1)
        return notes.changed(end=end)

    return reshape(song, selection, "Legato", shape)


def fix_length(song: Song, selection: Selection, ticks: int) -> Change:
    return reshape(
        song, selection, "Fixed Length", lambda notes: notes.changed(end=notes.start + ticks)
    )


def chop(song: Song, selection: Selection, *, parts: int = 0, ticks: float = 0) -> Change:
    """Split each note into equal parts, or into pieces of some ticks."""
    edits, ids = [], {}
    for index, track, notes in each_track(song, selection):
        step = np.maximum(notes.length / parts if parts else np.full(len(notes), ticks), 1)
        cuts = np.maximum(np.ceil((notes.length - 0.5) / step) - 1, 0).astype(np.int64)
        if cuts.sum() > _MOST_PIECES:
            raise EditError(f"That would make over {_MOST_PIECES:,} notes")
        owner, number = (
            np.repeat(np.arange(len(notes)), cuts),
            ragged_range(np.ones_like(cuts), cuts),
        )
        whole = notes[owner]
        start, end = (whole.start + _whole(n * step[owner]) for n in (number, number + 1))
        pieces = adopt(
            track.events, whole.changed(start=start, end=np.minimum(end, whole.end)).as_events()
        )
        heads = notes.changed(end=np.where(cuts, notes.start + _whole(step), notes.end))
        edits.append(rewrite_notes(song, index, notes, heads, add=pieces))
        ids[track.uid] = pieces.id
    return Change.of("Split Notes", edits, selection | Selection(ids))


def glue(song: Song, selection: Selection, gap: int) -> Change:
    """Join notes of one key that are no more than `gap` ticks apart."""
    edits = []
    for index, _, notes in each_track(song, selection):
        order, opens = by_key(notes)
        notes = notes[order]
        opens |= notes.start > reach_before(notes.end, opens) + gap
        heads = notes[opens]
        glued = heads.changed(end=np.maximum.reduceat(notes.end, np.flatnonzero(opens)))
        edits.append(rewrite_notes(song, index, heads, glued, remove=notes[~opens].rows))
    return Change.of("Glue Notes", edits)


def strum(song: Song, selection: Selection, ticks: int, *, upward: bool, chord: int = 0) -> Change:
    """Spread each chord's starts. Its ends stay."""

    def shape(notes: Notes) -> Notes:
        by_time = np.lexsort((notes.start, notes.channel))
        opens = starts_of_runs(notes.channel[by_time]) | (
            np.diff(notes.start[by_time], prepend=0) > chord
        )
        keys = notes.key[by_time].astype(np.int16)
        order = by_time[np.lexsort((keys if upward else -keys, np.cumsum(opens)))]
        first = latest(opens)
        start = np.empty(len(notes), np.int64)
        start[order] = notes.start[by_time[first]] + (np.arange(len(notes)) - first) * ticks
        return notes.changed(start=np.minimum(start, np.maximum(notes.end - 1, notes.start)))

    return reshape(song, selection, "Strum", shape)


def reverse(song: Song, selection: Selection) -> Change:
    chosen = [notes for _, _, notes in each_track(song, selection)]
    total = min((n.start[0] for n in chosen), default=0) + max(
        (n.end.max() for n in chosen), default=0
    )
    return reshape(
        song, selection, "Reverse", lambda n: n.changed(start=total - n.end, end=total - n.start)
    )


def invert(song: Song, selection: Selection, axis: int | None = None) -> Change:
    """Mirror pitches about a key, or else within their own range."""
    box = extent(song, selection)
    total = 2 * axis if axis is not None else box.lowest_key + box.highest_key if box else 0
    return reshape(
        song, selection, "Invert", lambda n: n.changed(key=total - n.key.astype(np.int16))
    )


def stretch(song: Song, selection: Selection, factor: float) -> Change:
    """Every chosen event, not only notes, about the first of them."""
    box = extent(song, selection)
    origin = box.first_tick if box else 0

    def scaled(ticks: Array) -> Array:
        return origin + _whole(np.minimum((ticks - origin) * factor, 2 * LAST_TICK))

    edits = []
    for index, track in selection.tracks(song):
        notes, rows = chosen_notes(track, selection), selection.rows(track)
        start = scaled(notes.start)
        after = notes.changed(
            start=start, end=np.maximum(scaled(notes.end), start + (notes.length > 0))
        )
        rows = np.setdiff1d(rows, notes.rows, assume_unique=True)
        others = track.events.take(rows)
        also = Rows(rows, others.with_columns(tick=scaled(others.tick)))
        edits.append(rewrite_notes(song, index, notes, after, also=also))
    return Change.of("Stretch Time", edits)
