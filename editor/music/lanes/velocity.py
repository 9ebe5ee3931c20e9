"""The velocity lane. Its points are the notes of all the edited tracks."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from editor.music.change import Change
from editor.music.chosen import chosen_notes
from editor.music.lanes.base import Lane, Pieces, Points, Scope, Shape
from editor.music.note_pool import MOST_TABLES, pool_of
from editor.music.notes import Notes, notes_of
from editor.music.wording import Wording
from editor.records import record
from editor.smf.arrays import Array, among, stable_order
from editor.smf.events import Events
from editor.smf.song import Song, Track

_MOST_SORTED = 50_000  # notes in view, to be put in order for one frame


def _tables(song: Song, scope: Scope, notes_in: Callable[[Track], Notes]) -> dict[int, Notes]:
    """By track index, less those that are empty."""
    tables = {index: notes_in(song.tracks[index]) for index in scope.tracks or (scope.track,)}
    if len(scope.channels) < 16:
        tables = {i: notes[among(notes.channel, scope.channels)] for i, notes in tables.items()}
    return {index: notes for index, notes in tables.items() if len(notes)}


def _all_notes(track: Track) -> Notes:
    return notes_of(track.events)


def _points(index: int, notes: Notes) -> Points:
    tracks = np.broadcast_to(np.int32(index), len(notes))
    return Points(tracks, notes.start, notes.velocity.astype(np.int16), notes.on_row[:, None])


def _pieces(tables: dict[int, Notes]) -> Pieces:
    if len(tables) > MOST_TABLES:
        return _PooledPieces(tables)
    return Pieces([_points(*entry) for entry in tables.items()])


class _PooledPieces(Pieces):
    """Of very many tracks. All their notes are put in order only once a view needs that."""

    def __init__(self, tables: dict[int, Notes]) -> None:
        self._pool = pool_of(list(tables.values()))
        self._tracks = np.array(list(tables), np.int32)

    def _in_order(self, indices: Array) -> Points:
        pool = self._pool
        tracks = self._tracks.take(pool.tables_of(indices))  # quickest before they are sorted
        indices = indices.take(order := stable_order(pool.start.take(indices)))
        ticks, values, rows = (c.take(indices) for c in (pool.start, pool.velocity, pool.on_row))
        return Points(tracks.take(order), ticks, values.astype(np.int16), rows[:, None])

    @cached_property
    def _whole(self) -> Points:
        return self._in_order(np.arange(len(self._pool)))

    def between(self, first_tick: float, last_tick: float) -> list[Points]:
        if self._pool.count_around(first_tick, last_tick) > _MOST_SORTED:
            points = self._whole
        else:
            points = self._in_order(self._pool.between(first_tick, last_tick))
        return [points[points.span(first_tick, last_tick)]]


@record
class Velocity(Lane):
    shape = Shape.STEMS
    limits = (1, 127)

    def title(self, wording: Wording) -> str:
        return "Velocity"

    def find(self, song: Song, scope: Scope) -> Points:
        return Points.join([_points(*entry) for entry in _tables(song, scope, _all_notes).items()])

    def pieces(self, song: Song, scope: Scope) -> Pieces:
        return _pieces(_tables(song, scope, _all_notes))

    def chosen_pieces(self, song: Song, scope: Scope) -> Pieces:
        chosen = tuple(i for i in scope.tracks if len(scope.selection.ids(song.tracks[i].uid)))
        scope = scope._replace(tracks=chosen)
        return _pieces(_tables(song, scope, lambda track: chosen_notes(track, scope.selection)))

    def revalued(self, events: Events, values: Array, changed: Array) -> Events:
        return events.with_columns(data2=np.where(changed, self.fitted(values), events.data2))

    def rewrite(
        self, song: Song, scope: Scope, points: Points, ticks: Array, values: Array
    ) -> Change:
        return super().rewrite(song, scope, points, points.tick, values).named("Set Velocity")

    def draw(self, song: Song, scope: Scope, ticks: Array, values: Array) -> Change:
        """Where the stroke crosses selected notes, only those change."""
        points = self.points(song, scope)
        points = points[points.span(ticks[0], ticks[-1])]
        if (chosen := points.chosen(song, scope.selection)).any():
            points = points[chosen]
        return self.rewrite(song, scope, points, points.tick, np.interp(points.tick, ticks, values))
