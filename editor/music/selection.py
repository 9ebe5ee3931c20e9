"""Which events are chosen. It holds ids, so it survives edits."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Self

import numpy as np

from editor.music.backdrop import indices_by_uid
from editor.smf.arrays import NO_ROWS, Array, among, member, sorted_unique
from editor.smf.events import Events, rows_where
from editor.smf.song import Song, Track

_FEW = 4  # ids; up to here, comparing each is faster than a lookup table


class Selection:
    """Immutable. For each track's uid, sorted even ids: a note's id stands for its on and off."""

    __slots__ = ("_ids",)

    def __init__(self, ids: Mapping[int, Array] | None = None) -> None:
        self._ids = {
            uid: sorted_unique(np.asarray(chosen, np.int32) & ~1)
            for uid, chosen in (ids or {}).items()
            if len(chosen)
        }

    @classmethod
    def of_ordered(cls, ids: Mapping[int, Array]) -> Self:
        """These very arrays, which must be sorted and even already."""
        selection = cls()
        selection._ids = {uid: chosen for uid, chosen in ids.items() if len(chosen)}
        return selection

    @classmethod
    def of_rows(cls, track: Track, rows: Array | list[int]) -> Self:
        return cls({track.uid: track.events.id[rows]})

    @classmethod
    def of_tracks(cls, tracks: Iterable[Track]) -> Self:
        """Every event but the ends of track."""
        return cls({track.uid: track.events.id[:-1] for track in tracks})

    def __len__(self) -> int:
        return sum(map(len, self._ids.values()))

    def __bool__(self) -> bool:
        return bool(self._ids)

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, Selection)
            and self._ids.keys() == other._ids.keys()
            and all(np.array_equal(ids, other._ids[uid]) for uid, ids in self._ids.items())
        )

    def __or__(self, other: "Selection") -> "Selection":
        uids = self._ids.keys() | other._ids.keys()
        return Selection({uid: np.concatenate((self.ids(uid), other.ids(uid))) for uid in uids})

    def __sub__(self, other: "Selection") -> "Selection":
        return Selection({uid: ids[~member(ids, other.ids(uid))] for uid, ids in self._ids.items()})

    def __le__(self, other: "Selection") -> bool:
        return all(member(ids, other.ids(uid)).all() for uid, ids in self._ids.items())

    def __xor__(self, other: "Selection") -> "Selection":
        return (self - other) | (other - self)

    def ids(self, uid: int) -> Array:
        return self._ids.get(uid, NO_ROWS)

    def holds(self, uid: int, ids: Array) -> Array:
        """A mask of the ids that are chosen in a track."""
        return _held(self.ids(uid), ids)

    def rows(self, track: Track) -> Array:
        """The chosen rows, with both ends of each note."""
        if not len(chosen := self.ids(track.uid)):
            return NO_ROWS
        return rows_where(
            track.events, lambda some: _held(chosen, some.id), key=Selection, asked=chosen
        )

    def events(self, track: Track) -> Events:
        """The chosen events, without the end of track."""
        rows = self.rows(track)
        return track.events.take(rows[: np.searchsorted(rows, len(track.events) - 1)])

    def tracks(self, song: Song) -> Iterator[tuple[int, Track]]:
        """The tracks in which something is chosen, with their indices."""
        indices = indices_by_uid(song)
        return ((i, song.tracks[i]) for i in sorted(indices[u] for u in self._ids if u in indices))

    def within(self, tracks: Iterable[Track]) -> "Selection":
        """Without what these tracks do not hold."""
        present, is_whole = {}, True
        for track in tracks:
            if track.uid in self._ids:
                ids = track.events.id.take(self.rows(track))
                present[track.uid] = ids = ids[ids & 1 == 0]
                is_whole &= len(ids) == len(self._ids[track.uid])
        return self if is_whole and len(present) == len(self._ids) else Selection(present)


def _held(chosen: Array, ids: Array) -> Array:
    if not len(chosen):
        return np.zeros(len(ids), bool)
    if len(ids) <= max(_FEW, len(chosen) // 64):
        return member(ids & ~1, chosen)
    if len(chosen) <= _FEW:
        return among(ids & ~1, chosen.tolist())
    table = np.zeros((int(chosen[-1]) >> 1) + 2, bool)
    table[(chosen >> 1).astype(np.intp)] = True
    return table.take(ids >> 1, mode="clip")


NOTHING = Selection()
