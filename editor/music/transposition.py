"""A step that moves every note of some tracks up or down. It holds no events."""

from collections.abc import Iterable, Mapping
from typing import Self
from weakref import ref

import numpy as np

from editor.music.carrying import carry_transposed
from editor.music.notes import notes_of
from editor.records import unique_record
from editor.smf import codes
from editor.smf.events import Events
from editor.smf.song import Song, Source, Track


@unique_record
class Transposition:
    """Only notes may have keys in these tracks, and none may leave the range. All go by index."""

    keys: int
    sources_before: Mapping[int, Source | None]
    sources_after: Mapping[int, Source | None]
    made_for: Mapping[int, ref[Events]]

    @classmethod
    def of(cls, song: Song, indices: Iterable[int], keys: int) -> Self | None:
        if not (tracks := {index: song.tracks[index] for index in indices}):
            return None
        sources = {index: track.source for index, track in tracks.items()}
        made_for = {index: ref(track.events) for index, track in tracks.items()}
        return cls(keys, sources, dict.fromkeys(tracks), made_for)

    def apply(self, tracks: list[Track]) -> None:
        olds = [tracks[index].events for index in self.sources_after]
        tables, shift = list(map(notes_of, olds)), np.uint8(self.keys % 256)
        # End to end, so that many short tracks share numpy's overhead.
        data1 = np.concatenate([events.data1 for events in olds])
        has_key = np.concatenate([events.status for events in olds]) < codes.CONTROLLER
        data1 += has_key.view(np.uint8) * shift
        key = np.concatenate([notes.key for notes in tables]) + shift
        row = note = 0
        for (index, source), old, notes in zip(
            self.sources_after.items(), olds, tables, strict=True
        ):
            new = old.sharing(data1=data1[row : (row := row + len(old.data1))])
            own = key[note : (note := note + len(notes.key))]
            carry_transposed(old, new, notes.with_keys(own, self.keys))
            tracks[index] = Track(new, tracks[index].uid, tracks[index].tail, source)

    def inverse(self) -> "Transposition":
        return Transposition(-self.keys, self.sources_after, self.sources_before, {})
