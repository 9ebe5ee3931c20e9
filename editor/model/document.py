"""An open song: its undo stack, its selection, and what the views show of it."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from editor.errors import EditError
from editor.model.focus import ALL_CHANNELS, Focus, opening_focus
from editor.model.song_file import SongFile
from editor.model.viewport import Viewport
from editor.music.change import Change
from editor.music.lanes.base import Lane, Scope
from editor.music.lanes.velocity import Velocity
from editor.music.notes import channels_of, notes_of
from editor.music.selection import NOTHING, Selection
from editor.music.text import printable
from editor.music.timing import Timing, timing_of
from editor.music.wording import Assignments, Namer, Wording
from editor.playback.settings import Options
from editor.smf.song import Song, Track

if TYPE_CHECKING:  # not at launch
    from editor.music.diff.review import Review
    from editor.music.diff.songs import Comparison


class _Surroundings(NamedTuple):
    """What undo and redo put back besides the song."""

    selection: Selection
    active: int
    encoding: str | None
    channel: int | None


_Arrive = Callable[[Change, _Surroundings], None]


class _Command(QUndoCommand):
    def __init__(
        self, arrive: _Arrive, change: Change, before: _Surroundings, after: _Surroundings
    ) -> None:
        super().__init__(change.label)
        self._arrive, self._change, self._before, self._after = arrive, change, before, after

    def redo(self) -> None:
        self._arrive(self._change, self._after)

    def undo(self) -> None:
        self._arrive(self._change.inverse(), self._before)


class Document(QObject):
    """Edits start from `song` and `selection`. Views paint `shown` and `shown_selection`.

    The two differ only while an edit is being previewed. Tracks are immutable, so a view tells
    what changed by comparing them with those it had.
    """

    edited = Signal()  # the song: by an edit, undo or redo
    changed = Signal()  # anything that is shown: song, preview, selection, focus or encoding
    focus_moved = Signal()
    cursor_moved = Signal()
    options_changed = Signal()
    lanes_changed = Signal()
    title_changed = Signal()
    take_grew = Signal()

    def __init__(
        self, song: Song, encoding: str, file: SongFile | None = None, name: str = "Untitled"
    ) -> None:
        super().__init__()
        self.song = self.shown = song
        self.selection = self.shown_selection = NOTHING
        self.encoding = self.guessed_encoding = encoding
        self.with_take: Song | None = None  # while recording: the song as it would be now
        self.file = file
        self.cursor = 0.0  # ticks: where playback is, and where a paste goes
        self.options = Options()
        self.last_loop: tuple[int, int] | None = None  # kept while the loop is off
        self.lanes: tuple[Lane, ...] = (Velocity(),)
        self._current_lane: Lane | None = None  # the last one clicked in
        self.viewport = Viewport(self)
        self.undo_stack = QUndoStack(self)
        self.undo_stack.cleanChanged.connect(self.title_changed)
        self.note_length = round(song.division.ticks_per_quarter)  # of the last note touched
        self.note_velocity = 100
        self.review: Review | None = None
        self._assignments: Assignments = {}
        self._active_wording: tuple[object, Wording] = None, Wording()
        self._untitled = name
        self._foreseen: tuple[Change, Song, Song] | None = None  # with the song before and after
        self.focus = opening_focus(song, -1 if file is None else 0)
        self._measure()

    @property
    def name(self) -> str:
        return printable(self.file.path.name if self.file else self._untitled)

    @property
    def is_modified(self) -> bool:
        return not self.undo_stack.isClean()

    @property
    def index(self) -> int:
        """Of the active track."""
        return self.focus.index_in(self.song)

    @property
    def track(self) -> Track:
        return self.song.tracks[self.index]

    @property
    def timing(self) -> Timing:
        return timing_of(self.shown, self.focus.index_in(self.shown))

    @property
    def first_note_tick(self) -> int:
        """Of the active track. By then the song has set its instrument up."""
        starts = notes_of(self.track.events).start
        return int(starts[0]) if len(starts) else 0

    @property
    def active_wording(self) -> Wording:
        song, focus = self.shown, self.focus
        made_from = self.song, song, focus, self.namer
        if made_from != self._active_wording[0]:
            wording = self.wording(focus.index_in(song), focus.channel, self.first_note_tick)
            self._active_wording = made_from, wording
        return self._active_wording[1]

    @property
    def lane_scope(self) -> Scope:
        focus, edited = self.focus, self.focus.edited_indices(self.shown)
        return Scope(edited[-1], focus.channel, edited, focus.channels, self.selection)

    @property
    def target(self) -> Selection:
        """What a transform acts on: the selection, or else the edited tracks."""
        return self.selection or self.focus.all_events(self.song)

    @property
    def lane_in_use(self) -> Lane:
        """Only while some lane is shown."""
        return next((lane for lane in self.lanes if lane == self._current_lane), self.lanes[-1])

    def set_lanes(self, lanes: Iterable[Lane]) -> None:
        self.lanes = tuple(lanes)
        self.lanes_changed.emit()
        self.changed.emit()

    def use_lane(self, lane: Lane) -> None:
        if lane != self._current_lane:
            self._current_lane = lane
            self.changed.emit()

    def wording(self, index: int, channel: int | None, tick: int) -> Wording:
        return self.namer.at(self.shown, index, channel, tick)

    @property
    def namer(self) -> Namer:
        return Namer(self.encoding, self._assignments)

    def assign(self, assignments: Assignments) -> None:
        """Whose names its ports and channels have."""
        self._assignments = assignments
        self.focus_moved.emit()
        self.changed.emit()

    @property
    def comparison(self) -> "Comparison | None":
        return self.review.latest if self.review else None

    def set_review(self, review: "Review | None") -> None:
        self.review = review
        self.changed.emit()

    def preview(self, change: Change | None) -> None:
        """Show a change without making it. None ends the preview."""
        if change is None and self.shown is self.song and self.shown_selection is self.selection:
            return
        if change and not change.fits(self.song):
            change = None
        self.shown = self._result_of(change) if change else self.song
        chosen = change.selection if change else None
        self.shown_selection = self.selection if chosen is None else chosen
        self._foreseen = (change, self.song, self.shown) if change else None
        self.changed.emit()

    def foresee(self, change: Change, before: Song, after: Song) -> None:
        """Spare the next preview or push of this change from applying it."""
        self._foreseen = change, before, after

    def _result_of(self, change: Change) -> Song:
        foreseen, self._foreseen = self._foreseen, None
        is_foreseen = foreseen and foreseen[:2] == (change, self.song)
        return foreseen[2] if foreseen and is_foreseen else change.apply(self.song)

    def push(self, change: Change) -> None:
        """Make a change, as one undo step. An empty one leaves no step."""
        if not change:
            self.preview(None)
            if change.encoding:
                self.set_encoding(change.encoding)
            if change.channel is not None:
                self.refocus(channel=change.channel)
            return
        if not change.fits(self.song):
            self.preview(None)
            raise EditError("The song changed in the meantime, so that was not done. Try again")
        active = self.focus.active
        channel = None if change.channel is None else self.focus.channel
        before = _Surroundings(self.selection, active, change.encoding and self.encoding, channel)
        kept = self.selection if change.active_uid in (None, active) else NOTHING
        after = _Surroundings(
            kept if change.selection is None else change.selection,
            active if change.active_uid is None else change.active_uid,
            change.encoding,
            change.channel,
        )
        self.undo_stack.push(_Command(self._arrive, change, before, after))

    def _arrive(self, change: Change, around: _Surroundings) -> None:
        index, old = self.index, self.song
        self.song = self.shown = self._result_of(change)
        selection = around.selection
        if selection is not self.selection or not change.keeps_every_event:
            selection = selection.within(self.song.tracks)
        self.selection = self.shown_selection = selection
        self.encoding = around.encoding or self.encoding
        tracks = self.song.tracks
        fallback = tracks[min(index, len(tracks) - 1)]
        active = next((track for track in tracks if track.uid == around.active), fallback)
        focus = self._focus_on(active, around.channel)
        moved, self.focus = focus != self.focus, focus
        if (ratio := self.song.division.ticks_per_quarter / old.division.ticks_per_quarter) != 1:
            self._rescale(ratio)
        self._measure()
        self.edited.emit()
        if moved:
            self.focus_moved.emit()
        self.changed.emit()

    def _rescale(self, ratio: float) -> None:
        self.cursor *= ratio
        self.note_length = max(round(self.note_length * ratio), 1)
        if loop := self.last_loop:
            self.last_loop = round(loop[0] * ratio), round(loop[1] * ratio)
            self.set_options(loop=self.options.loop and self.last_loop)

    def _measure(self) -> None:
        self.viewport.set_song(self.timing.end_tick, self.song.division.ticks_per_quarter)

    def select(self, selection: Selection) -> None:
        if selection != self.selection:
            self.selection = self.shown_selection = selection
            self.changed.emit()

    def activate(self, track: Track, channel: int | None = None) -> None:
        """Make a track the active one, and if given, one of its channels."""
        self._set_focus(self._focus_on(track, channel))

    def _focus_on(self, track: Track, channel: int | None) -> Focus:
        focus = self.focus if track.uid == self.focus.active else self.focus.moved_to(track)
        return focus if channel is None else focus.on_channel(channel)

    def filter_channels(self, channels: frozenset[int]) -> None:
        """With none, all pass. New notes must pass too, or they would be drawn as ghosts."""
        channels = channels or ALL_CHANNELS
        choices = (self.focus.channel, *channels_of(self.track.events), *sorted(channels))
        self.refocus(channels=channels, channel=next(c for c in choices if c in channels))

    def toggle_hidden(self, track: Track) -> None:
        if track.uid == self.focus.active:
            others = [other for _, other in self.focus.visible(self.song)[:-1]]
            if not others:
                raise EditError("The only track in view cannot be hidden")
            self.activate(max(others, key=lambda other: bool(len(notes_of(other.events)))))
        focus = self.focus
        self.refocus(hidden=focus.hidden ^ {track.uid}, also_edited=focus.also_edited - {track.uid})

    def refocus(self, **values: Any) -> None:
        self._set_focus(replace(self.focus, **values))

    def _set_focus(self, focus: Focus) -> None:
        """What can no longer be edited is let go, so that no key press changes it unseen."""
        if focus == self.focus:
            return
        self.focus = focus
        if self.selection:
            self.selection -= self.selection - focus.all_events(self.song)
        self.shown, self.shown_selection, self._foreseen = self.song, self.selection, None
        self._measure()
        self.focus_moved.emit()
        self.changed.emit()

    def set_encoding(self, encoding: str) -> None:
        """This changes how the bytes are read, not the bytes."""
        self.encoding = encoding
        self.changed.emit()

    def move_cursor(self, tick: float) -> None:
        self.cursor = max(tick, 0.0)
        self.cursor_moved.emit()

    def set_options(self, **values: Any) -> None:
        self.options = replace(self.options, **values)
        self.last_loop = self.options.loop or self.last_loop
        self.options_changed.emit()

    def flip_voices(self, option: str, voices: frozenset[tuple[int, int]]) -> None:
        """Take these out of "muted" or "soloed" if it holds them all, and else put them in."""
        now = getattr(self.options, option)
        self.set_options(**{option: now - voices if voices <= now else now | voices})

    def mark_saved(self, file: SongFile) -> None:
        self.file = file
        self.undo_stack.setClean()
        if self.review and self.review.is_of_saved_file:
            self.set_review(self.review.afresh(self.song, self.encoding, self.name))
        self.title_changed.emit()
