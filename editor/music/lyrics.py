"""A song's words: lyric events, or the text events of a karaoke (.kar) file."""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from editor.music.backdrop import backdrop
from editor.music.conductor import together
from editor.music.notes import Notes, notes_of
from editor.music.text import decode, printable
from editor.smf import codes
from editor.smf.arrays import Array, among
from editor.smf.events import Events
from editor.smf.remembering import derived, remembered
from editor.smf.song import Song

_NEAR_QUARTERS = 1 / 6  # between a syllable and the start of its note
_SUNG_SHARE = 0.75  # of syllables that have a note, on a track that sings them


class Break(IntEnum):
    NONE = 0
    LINE = 1
    VERSE = 2


class Syllable(NamedTuple):
    before: Break
    text: str
    after: Break


class Lyrics(NamedTuple):
    track: int
    events: Events
    rows: Array
    meta_type: int

    @property
    def ticks(self) -> Array:
        ticks: Array = self.events.tick[self.rows]
        return ticks

    @property
    def uses_slashes(self) -> bool:
        """Whether a line opens with / as in .kar files, rather than end with a return."""
        return self.meta_type == codes.TEXT or _has_slashes(self.events, self.rows)

    def syllable(self, number: int, encoding: str) -> Syllable:
        text = decode(self.events.payload(int(self.rows[number])).rstrip(b"\0"), encoding)
        words = text.lstrip("/\\\r\n")
        bare = words.rstrip("\r\n")
        before, after = text[: len(text) - len(words)], words[len(bare) :]
        return Syllable(_break_of(before), printable(bare), _break_of(after))


def _break_of(marks: str) -> Break:
    """A line feed alone ends a verse in the standard, but a mere line in most files."""
    if "\\" in marks or len(marks.replace("\r\n", "\n")) > 1:
        return Break.VERSE
    return Break.LINE if marks else Break.NONE


def _has_slashes(events: Events, rows: Array) -> bool:
    return bool(among(events.payload_table(rows, 1), list(b"/\\")).any())


@derived
def _karaoke_rows(events: Events) -> tuple[Array, bool]:
    """The text events that are not @ headings, and whether the track marks itself as karaoke."""
    rows = events.meta_rows(codes.TEXT)
    if not len(rows):
        return rows, False
    head = events.payload_table(rows, 2)
    is_heading = head[:, 0] == ord("@")
    is_marked = (is_heading & among(head[:, 1], list(b"KT"))).any()
    return rows[~is_heading], bool(is_marked) or (len(rows) > 8 and _has_slashes(events, rows))


def lyrics_of(song: Song, active: int) -> Lyrics | None:
    """The active track's own, or else the song's longest."""
    place = remembered(backdrop(song), (Lyrics, active), lambda: _place_of_lyrics(song, active))
    return _lyrics_in(song, *place) if place else None


def _place_of_lyrics(song: Song, active: int) -> tuple[int, int] | None:
    """A track's index, and a meta type."""
    tracks = together(song, active)
    is_karaoke = any(_karaoke_rows(song.tracks[index].events)[1] for index in tracks)
    kinds = (codes.LYRIC, codes.TEXT) if is_karaoke else (codes.LYRIC,)
    found = [_lyrics_in(song, index, kind) for kind in kinds for index in tracks]
    best = max(found, key=lambda one: (_is_own(one, active), len(one.rows)))
    return (best.track, best.meta_type) if len(best.rows) else None


def _lyrics_in(song: Song, index: int, meta_type: int) -> Lyrics:
    events = song.tracks[index].events
    rows = _karaoke_rows(events)[0] if meta_type == codes.TEXT else events.meta_rows(meta_type)
    return Lyrics(index, events, rows, meta_type)


def _is_own(lyrics: Lyrics, active: int) -> bool:
    return lyrics.track == active and lyrics.meta_type == codes.LYRIC and bool(len(lyrics.rows))


def tune_of(events: Events, channel: int) -> Notes:
    """A channel's notes, and of those that start together only the highest."""

    def find() -> Notes:
        notes = notes_of(events)
        notes = notes[np.flatnonzero(notes.channel == channel)]
        notes = notes[np.lexsort((notes.key, notes.start))]
        return notes[np.flatnonzero(np.diff(notes.start, append=-1))]

    return remembered(events.derived, (tune_of, channel), find)


def notes_sung(song: Song, tune: Notes, ticks: Array) -> Array:
    """For each syllable's tick, the index of its note, or -1."""
    if not len(tune):
        return np.full(len(ticks), -1)
    after = np.minimum(np.searchsorted(tune.start, ticks), len(tune) - 1)
    before = np.maximum(after - 1, 0)
    nearest = np.where(
        abs(tune.start[before] - ticks) < abs(tune.start[after] - ticks), before, after
    )
    is_near = abs(tune.start[nearest] - ticks) <= song.division.ticks_per_quarter * _NEAR_QUARTERS
    return np.where(is_near, nearest, -1)


def likeness(song: Song, index: int, channel: int, lyrics: Lyrics) -> float:
    """From 0 to 1, which means a note for each syllable and no more notes than that."""
    tune = tune_of(song.tracks[index].events, channel)
    sung = np.count_nonzero(notes_sung(song, tune, lyrics.ticks) >= 0)
    return int(sung) / max(len(tune), len(lyrics.ticks))


def sings(song: Song, index: int, channel: int, lyrics: Lyrics) -> bool:
    sung = notes_sung(song, tune_of(song.tracks[index].events, channel), lyrics.ticks)
    return bool((sung >= 0).mean() >= _SUNG_SHARE)


def laid_out(lyrics: Lyrics, encoding: str, most: int) -> list[str]:
    """Each syllable, after the line breaks that go before it."""
    pieces, pending, has_begun = [], Break.NONE, False
    for number in range(min(len(lyrics.rows), most)):
        before, text, after = lyrics.syllable(number, encoding)
        # Two events in a row that hold nothing but a break make a verse.
        pending = max(pending, before) if text or not pending else Break(min(pending + before, 2))
        if text.strip():
            pieces.append("\n" * pending * has_begun + (text.lstrip() if pending else text))
            pending, has_begun = after, True
        else:
            pieces.append("" if pending else text)
    return pieces
