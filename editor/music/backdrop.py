"""What is worked out about a song apart from its notes, kept for as long as only notes change."""

from collections.abc import Iterable
from typing import Any

from editor.smf import codes
from editor.smf.events import Events
from editor.smf.remembering import remembered
from editor.smf.song import Song

BY_ENDS = object()  # the key of a cache within it, for what depends on where tracks end


def backdrop(song: Song) -> dict[object, Any]:
    """A cache. Two songs share one only if they differ in nothing but notes."""
    cache: dict[object, Any] = song.derived.setdefault(backdrop, {})
    return cache


def carry_backdrop(before: Song, after: Song, edited: Iterable[int]) -> None:
    """After an edit of notes in these tracks, which may have pushed their ends."""
    known = backdrop(before)
    if any(before.tracks[index].end_tick != after.tracks[index].end_tick for index in edited):
        known = {key: value for key, value in known.items() if key is not BY_ENDS}
    after.derived[backdrop] = known


def rhythm(song: Song) -> object:
    """One object for songs that differ in nothing but the keys of notes."""
    return song.derived.setdefault(rhythm, object())


def carry_rhythm(before: Song, after: Song) -> None:
    after.derived[rhythm] = rhythm(before)


def indices_by_uid(song: Song) -> dict[int, int]:
    return remembered(
        backdrop(song),
        indices_by_uid,
        lambda: {track.uid: index for index, track in enumerate(song.tracks)},
    )


def keeps_backdrop(before: Events, removed: Events, inserted: Events) -> bool:
    """Whether an edit of a track touches only notes, and moves no row that a port depends on."""
    if not (_are_notes(removed) and _are_notes(inserted)):
        return False
    others = len(before.payloads)
    if len(before) == others or len(before) - len(removed) + len(inserted) == others:
        return False  # the track starts or ceases to send, and so to use its port
    return keeps_its_port(before)


def _are_notes(events: Events) -> bool:
    """But for an end of track."""
    is_end = (events.status == codes.META) & (events.data1 == codes.END_OF_TRACK)
    return bool(((events.status < codes.CONTROLLER) | is_end).all())


def keeps_its_port(events: Events) -> bool:
    statements = (events.meta_rows(codes.PORT), events.meta_rows(codes.DEVICE_NAME))
    return all(len(rows) <= 1 and not (len(rows) and events.tick[rows[0]]) for rows in statements)
