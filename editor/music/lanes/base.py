"""What every lane offers. A new lane says how to find its points and how to write one."""

from collections.abc import Iterator
from dataclasses import replace
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from editor.music.change import Change, Rows
from editor.music.placing import adopt, edit_track
from editor.music.selection import NOTHING, Selection
from editor.music.wording import Wording
from editor.records import record, unique_record
from editor.smf.arrays import NO_ROWS, Array, stable_order, starts_of_runs
from editor.smf.events import Events
from editor.smf.remembering import remembered
from editor.smf.song import Song


class Scope(NamedTuple):
    """Whose points a lane shows."""

    track: int
    channel: int
    tracks: tuple[int, ...] = ()  # for lanes of notes: all that are edited
    channels: frozenset[int] = frozenset(range(16))
    selection: Selection = NOTHING


@unique_record
class Points:
    """In time order. rows[i] are the events of point i in track[i], padded with -1."""

    track: Array
    tick: Array
    value: Array
    rows: Array

    @classmethod
    def of(cls, song: Song, index: int, rows: Array, values: Array) -> "Points":
        """`rows` has a column for each event of a point, or is flat if there is one."""
        table = rows if rows.ndim == 2 else rows[:, None]
        ticks = song.tracks[index].events.tick[_leading(table)]
        return cls(np.broadcast_to(np.int32(index), len(rows)), ticks, values, table)

    @classmethod
    def join(cls, parts: list["Points"]) -> "Points":
        if len(parts) <= 1:
            return parts[0] if parts else cls(NO_ROWS, NO_ROWS, NO_ROWS, NO_ROWS[:, None])
        names = ("track", "tick", "value", "rows")
        joined = cls(*(np.concatenate([getattr(part, name) for part in parts]) for name in names))
        return joined[stable_order(joined.tick)]

    def __len__(self) -> int:
        return len(self.tick)

    def __getitem__(self, which: Array | slice | list[int]) -> "Points":
        return Points(self.track[which], self.tick[which], self.value[which], self.rows[which])

    def span(self, first_tick: float, last_tick: float) -> slice:
        first = int(np.searchsorted(self.tick, int(np.ceil(first_tick)), "left"))
        return slice(first, int(np.searchsorted(self.tick, int(last_tick), "right")))

    def by_track(self) -> Iterator[tuple[int, Array]]:
        """Each track's index, and which points are in it."""
        if len(self) and not self.track.strides[0]:  # one index, repeated
            yield int(self.track[0]), np.arange(len(self))
        elif len(self):
            order = stable_order(self.track)
            for own in np.split(order, np.flatnonzero(starts_of_runs(self.track[order]))[1:]):
                yield int(self.track[own[0]]), own

    def selection(self, song: Song) -> Selection:
        ids = {}
        for index, own in self.by_track():
            rows = self.rows[own]
            ids[song.tracks[index].uid] = song.tracks[index].events.id[rows[rows >= 0]]
        return Selection(ids)

    def chosen(self, song: Song, selection: Selection) -> Array:
        """A mask of the selected points."""
        mask = np.zeros(len(self), bool)
        for index, own in self.by_track() if selection else ():
            track, rows = song.tracks[index], _leading(self.rows[own])
            mask[own] = selection.holds(track.uid, track.events.id.take(rows))
        return mask


def _leading(rows: Array) -> Array:
    """Each point's first event, or where it lacks that, its second."""
    return rows[:, 0] if rows.shape[1] == 1 else np.where(rows[:, 0] < 0, rows[:, 1], rows[:, 0])


class Pieces:
    """A lane's points for painting, which needs no order among tracks."""

    def __init__(self, parts: list[Points], *, holds_on: bool = False) -> None:
        self._parts, self._holds_on = parts, holds_on

    def between(self, first_tick: float, last_tick: float) -> list[Points]:
        """Where values hold on, the point before these ticks comes too."""
        spans = ((part, part.span(first_tick, last_tick)) for part in self._parts)
        return [part[max(span.start - self._holds_on, 0) : span.stop] for part, span in spans]


class Shape(Enum):
    STEPS = auto()  # a value holds until the next
    SPANS = auto()  # on or off
    STEMS = auto()  # one for each note
    DOTS = auto()  # several curves at once
    LABELS = auto()  # values that are names, with nothing between them


@record
class Lane:
    finest = 1 / 64  # of a whole note: how close together a stroke puts points

    @property
    def shape(self) -> Shape:
        return Shape.STEPS

    @property
    def limits(self) -> tuple[float, float]:
        return 0, 127

    @property
    def centre(self) -> float:
        """The value that stands for none of it, about which values are scaled."""
        return 0

    def title(self, wording: Wording) -> str:
        raise NotImplementedError

    def label(self, value: float, wording: Wording) -> str:
        return f"{value:.0f}"

    def view_range(self, song: Song, scope: Scope) -> tuple[float, float]:
        return self.limits

    def find(self, song: Song, scope: Scope) -> Points:
        raise NotImplementedError

    def spell(self, ticks: Array, values: Array, channel: int) -> Events:
        """The events that state these points."""
        raise NotImplementedError

    def points(self, song: Song, scope: Scope) -> Points:
        key = (self, scope.track, scope.channel, scope.tracks, scope.channels)
        return remembered(song.derived, key, lambda: self.find(song, scope))

    def pieces(self, song: Song, scope: Scope) -> Pieces:
        return Pieces([self.points(song, scope)], holds_on=self.shape is not Shape.DOTS)

    def chosen_pieces(self, song: Song, scope: Scope) -> Pieces:
        points = self.points(song, scope)
        return Pieces([points[np.flatnonzero(points.chosen(song, scope.selection))]])

    def fitted(self, values: Array) -> Array:
        fitted: Array = np.clip(np.round(values), *self.limits).astype(np.int64)
        return fitted

    def add(self, song: Song, scope: Scope, ticks: Array, values: Array) -> Change:
        """The new points are selected."""
        track = song.tracks[scope.track]
        events = adopt(track.events, self.spell(ticks, values, scope.channel))
        edit = edit_track(song, scope.track, add=events)
        return Change.of("", [edit], Selection({track.uid: events.id}))

    def erase(self, song: Song, scope: Scope, points: Points) -> Change:
        edits = []
        for index, own in points.by_track():
            rows = points.rows[own]
            edits.append(edit_track(song, index, remove=rows[rows >= 0]))
        return Change.of("Erase Points", edits)

    def replace(self, song: Song, scope: Scope, old: Points, ticks: Array, values: Array) -> Change:
        erasing = self.erase(song, scope, old)
        return erasing.then(self.add(erasing.apply(song), scope, ticks, values))

    def draw(self, song: Song, scope: Scope, ticks: Array, values: Array) -> Change:
        """A stroke takes the place of all between its first tick and its last."""
        points, values = self.points(song, scope), self.fitted(values)
        changes = starts_of_runs(values)
        old = points[points.span(ticks[0], ticks[-1])]
        change = self.replace(song, scope, old, ticks[changes], values[changes])
        return replace(change, label="Draw Points", selection=None)

    def rewrite(
        self, song: Song, scope: Scope, points: Points, ticks: Array, values: Array
    ) -> Change:
        """Give points new times and values. This is for lanes whose points are one event."""
        edits = []
        for index, own in points.by_track():
            rows = points.rows[own, 0]
            old = song.tracks[index].events.take(rows)
            new = self.revalued(old, values[own], values[own] != points.value[own])
            edits.append(
                edit_track(song, index, update=Rows(rows, new.with_columns(tick=ticks[own])))
            )
        return Change.of("Move Points", edits)

    def revalued(self, events: Events, values: Array, changed: Array) -> Events:
        """These events with new values, where the mask is set."""
        new = self.spell(events.tick, self.fitted(values), 0)
        return events.with_columns(
            data1=np.where(changed, new.data1, events.data1),
            data2=np.where(changed, new.data2, events.data2),
        )
