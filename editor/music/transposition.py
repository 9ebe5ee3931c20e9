"""A step that moves every note of some tracks up or down. It holds no events."""

from collections.abc import Iterable, Mapping
from typing import Self
from weakref import ref

import numpy as np

from editor.music.carrying import carry_transposed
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
        shift = np.uint8(self.keys % 256)
        for index, source in self.sources_after.items():
            old = (track := tracks[index]).events
            new = old.sharing(
                data1=old.data1 + (old.status < codes.CONTROLLER).view(np.uint8) * shift
            )
            carry_transposed(old, new, self.keys)
            tracks[index] = Track(new, track.uid, track.tail, source)

    def inverse(self) -> "Transposition":
        return Transposition(-self.keys, self.sources_after, self.sources_before, {})
