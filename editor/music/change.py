"""A Change: what one edit removes and inserts. It costs the size of the edit, not of the song."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple, Self
from weakref import ref

import numpy as np

from editor.music.backdrop import carry_backdrop, carry_rhythm, keeps_backdrop, keeps_its_port
from editor.music.carrying import carry_counts, carry_notes, carry_rearranged, carry_transposed
from editor.music.selection import Selection
from editor.music.transposition import Transposition
from editor.records import unique_record
from editor.smf.arrays import NO_ROWS, Array
from editor.smf.division import Division
from editor.smf.events import BESIDES_DATA1, COLUMNS, Events
from editor.smf.song import Frame, Song, Source, Track
from editor.smf.splicing import hand_on


class Rows(NamedTuple):
    """Events, and their ascending positions in a track."""

    positions: Array
    events: Events


class Header(NamedTuple):
    format: int
    division: Division
    frame: Frame

    @classmethod
    def of(cls, song: Song) -> Self:
        return cls(song.format, song.division, song.frame)


@unique_record
class TrackEdit:
    """Removed rows are placed as they were before the edit, inserted ones as they are after it."""

    track: int
    removed: Rows
    inserted: Rows
    source_before: Source | None
    source_after: Source | None = None
    is_whole: bool = False  # the rows are all of the track, and their positions are not given
    made_for: ref[Events] | None = None

    @classmethod
    def of_whole(cls, index: int, track: Track, events: Events) -> Self:
        """For moving most of a track's notes in time. It costs nothing to make again, or undo."""
        # An undo step must not hold the caches.
        old, new = Rows(NO_ROWS, track.events.sharing()), Rows(NO_ROWS, events)
        return cls(index, old, new, track.source, is_whole=True, made_for=ref(track.events))

    def apply(self, tracks: list[Track]) -> None:
        track = tracks[self.track]
        if self.is_whole:
            events = self.inserted.events.sharing()
            carry_rearranged(track.events, events)
        else:
            events = splice(track.events, self.removed, self.inserted)
            touched = _touched(track.events, self.removed, self.inserted)
            hand_on(track.events, events, *touched)
            if events.shares(track.events, BESIDES_DATA1):
                carry_transposed(track.events, events)
            else:
                carry_counts(track.events, self.removed.events, self.inserted.events, events)
                carry_notes(track.events, events, *touched)
        tracks[self.track] = Track(events, track.uid, track.tail, self.source_after)

    def touches_only_notes(self, before: Events) -> bool:
        """Its end of track aside."""
        if self.is_whole:
            return keeps_its_port(before)
        return keeps_backdrop(before, self.removed.events, self.inserted.events)

    def inverse(self) -> "TrackEdit":
        return TrackEdit(
            self.track,
            self.inserted,
            self.removed,
            self.source_after,
            self.source_before,
            self.is_whole,
        )


@unique_record
class Restructure:
    """Whole tracks removed and inserted, by index, and the header before and after."""

    removed: Mapping[int, Track]
    inserted: Mapping[int, Track]
    header_before: Header
    header_after: Header

    def apply(self, tracks: list[Track]) -> None:
        for index in sorted(self.removed, reverse=True):
            del tracks[index]
        for index in sorted(self.inserted):
            tracks.insert(index, self.inserted[index])

    def inverse(self) -> "Restructure":
        return Restructure(self.inserted, self.removed, self.header_after, self.header_before)


Step = TrackEdit | Transposition | Restructure


@unique_record
class Change:
    """One undo step. A Change with no steps is false."""

    label: str
    steps: tuple[Step, ...] = ()
    selection: Selection | None = None  # what to select afterwards, if not the same
    active_uid: int | None = None  # the track to show afterwards, if not the same
    encoding: str | None = None  # what the text is in afterwards, if not the same
    channel: int | None = None  # the channel to work on afterwards, if not the same

    @classmethod
    def of(
        cls, label: str, steps: Iterable[Step | None], selection: Selection | None = None
    ) -> Self:
        return cls(label, tuple(step for step in steps if step is not None), selection)

    def __bool__(self) -> bool:
        return bool(self.steps)

    @property
    def keeps_every_event(self) -> bool:
        """If true, it only moves notes, and so leaves any selection valid."""
        return all(
            step.is_whole if isinstance(step, TrackEdit) else isinstance(step, Transposition)
            for step in self.steps
        )

    def apply(self, song: Song) -> Song:
        if not self.steps:
            return song
        tracks = list(song.tracks)
        header = Header.of(song)
        only_notes, edited = True, []
        for step in self.steps:
            if isinstance(step, Restructure):
                header, only_notes = step.header_after, False
            elif only_notes and isinstance(step, TrackEdit):
                only_notes = step.touches_only_notes(tracks[step.track].events)
                edited.append(step.track)
            step.apply(tracks)
        result = Song(header.format, header.division, tuple(tracks), header.frame)
        if only_notes:
            carry_backdrop(song, result, edited)
            if all(tracks[i].events.shares(song.tracks[i].events, BESIDES_DATA1) for i in edited):
                carry_rhythm(song, result)
        return result

    def fits(self, song: Song) -> bool:
        """Whether it was made for this song, and not for one that has been edited since."""
        tracks, seen = dict(enumerate(song.tracks)), set[int]()
        for step in self.steps:
            if isinstance(step, Restructure):
                removed = (entry for entry in step.removed.items() if entry[0] not in seen)
                return all(tracks.get(index) is track for index, track in removed)
            made_for = {step.track: step.made_for} if isinstance(step, TrackEdit) else step.made_for
            for index, events in made_for.items():
                track = tracks.get(index)
                if events and index not in seen and not (track and track.events is events()):
                    return False
            seen.update(made_for)
        return True

    def inverse(self) -> "Change":
        return Change(self.label, tuple(step.inverse() for step in reversed(self.steps)))

    def then(self, later: "Change") -> "Change":
        """This change and one made on its result, as one step under the later one's label."""
        return Change(
            later.label,
            self.steps + later.steps,
            self.selection if later.selection is None else later.selection,
            self.active_uid if later.active_uid is None else later.active_uid,
            later.encoding or self.encoding,
            self.channel if later.channel is None else later.channel,
        )

    def showing(self, uid: int, channel: int | None = None) -> "Change":
        return replace(self, active_uid=uid, channel=channel)

    def named(self, label: str) -> "Change":
        return replace(self, label=label)


def become(song: Song, result: Song, label: str) -> Change:
    """The change from one song to another, holding only the tracks that differ."""
    positions = {id(track): index for index, track in enumerate(song.tracks)}
    inserted: dict[int, Track] = {}
    kept: set[int] = set()
    last_kept = -1
    for index, track in enumerate(result.tracks):
        position = positions.get(id(track), -1)
        if position > last_kept:
            kept.add(last_kept := position)
        else:
            inserted[index] = track
    removed = {index: track for index, track in enumerate(song.tracks) if index not in kept}
    if not removed and not inserted and Header.of(song) == Header.of(result):
        return Change(label)
    return Change(label, (Restructure(removed, inserted, Header.of(song), Header.of(result)),))


def splice(events: Events, removed: Rows, inserted: Rows) -> Events:
    if _only_values_differ(removed, inserted):
        return _overwrite(events, removed.events, inserted)
    # Only the stretch between the first and last row touched needs rearranging.
    growth = len(inserted.events) - len(removed.events)
    first, stop = _touched(events, removed, inserted)
    size = stop - first
    kept = np.ones(size, bool)
    kept[removed.positions - first] = False
    is_old = np.ones(size + growth, bool)
    is_old[inserted.positions - first] = False
    order = np.empty(size + growth, np.int64)
    order[is_old] = np.flatnonzero(kept)
    order[inserted.positions - first] = np.arange(size, size + len(inserted.events))
    middle = Events.join([events.between(first, stop), inserted.events]).take(order)
    return Events.join([events.between(0, first), middle, events.between(stop, len(events))])


def _touched(events: Events, removed: Rows, inserted: Rows) -> tuple[int, int]:
    """The first row that an edit touches, and the one after the last, as they were before it."""
    growth = len(inserted.events) - len(removed.events)
    first, stop = len(events), 0
    for rows, shift in ((removed.positions, 0), (inserted.positions, growth)):
        if len(rows):
            first, stop = min(first, int(rows[0])), max(stop, int(rows[-1]) + 1 - shift)
    return first, stop


def _only_values_differ(removed: Rows, inserted: Rows) -> bool:
    has_payloads = len(removed.events.payloads) or len(inserted.events.payloads)
    return not has_payloads and np.array_equal(removed.positions, inserted.positions)


def _overwrite(events: Events, old: Events, new: Rows) -> Events:
    columns = {}
    for name in COLUMNS:
        columns[name] = getattr(events, name)
        if not np.array_equal(getattr(old, name), values := getattr(new.events, name)):
            columns[name] = columns[name].copy()
            columns[name][new.positions] = values
    return Events(**columns, payloads=events.payloads)
