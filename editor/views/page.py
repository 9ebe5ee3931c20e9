"""One document's editor: the roll and what surrounds it."""

from collections.abc import Iterable

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QGridLayout, QScrollBar, QSplitter, QVBoxLayout, QWidget

from editor.model.document import Document
from editor.music.chosen import chosen_notes
from editor.music.lanes.base import Lane
from editor.music.notes import notes_of
from editor.smf.arrays import Array
from editor.views import plain
from editor.views.banner import Banner
from editor.views.desk import Desk
from editor.views.lanes.strip import LaneStrip
from editor.views.piano_roll.flags import Flags
from editor.views.piano_roll.keyboard import LEAST_NAMED_HEIGHT, Keyboard
from editor.views.piano_roll.overview import Overview
from editor.views.piano_roll.roll import Roll
from editor.views.piano_roll.ruler import Ruler

_TIME_STEPS = 1 << 20  # of the scroll bar, whose numbers are too small for ticks
_LANE_HEIGHT = 116  # pixels
_BASIC_KIT = (35, 51)  # keys, from the bass drums to the ride
_OPENING_QUARTERS = 24  # whose notes are brought into view


class Page(QWidget):
    def __init__(self, desk: Desk, document: Document) -> None:
        super().__init__()
        self.document = document
        self._desk = desk
        self._has_shown = False
        self._last_cursor = 0.0
        self._last_run = -1  # of the transport
        self._last_taken = -1  # the id of the newest note of a take
        self.roll = Roll(desk, document)
        self.ruler = Ruler(desk, document)
        self.keyboard = Keyboard(desk, document)
        self._time_bar = QScrollBar(Qt.Orientation.Horizontal)
        self._pitch_bar = QScrollBar(Qt.Orientation.Vertical)
        self._time_bar.setAccessibleName("Scroll in time")
        self._pitch_bar.setAccessibleName("Scroll in pitch")
        self.banner = Banner(desk, document)
        self.overview = Overview(desk, document)
        self.flags = Flags(desk, document)
        self.lanes: dict[Lane, LaneStrip] = {}
        self.splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self.splitter.addWidget(self._roll_block())
        self.splitter.setStretchFactor(0, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        for widget in (self.banner, self.overview, self.splitter, self._time_bar):
            layout.addWidget(widget, widget is self.splitter)
        self._show_lanes()
        self.setFocusProxy(self.roll)
        for bar in (self._time_bar, self._pitch_bar):
            bar.actionTriggered.connect(self._scroll_by_bars)
        document.viewport.changed.connect(self._place_bars)
        document.cursor_moved.connect(self._follow_playhead)
        document.focus_moved.connect(self._fold)
        document.focus_moved.connect(self._show_notes)
        document.take_grew.connect(self._follow_take)
        document.edited.connect(self._fold_in_new_keys)
        desk.toolbox.changed.connect(self._fold)
        document.lanes_changed.connect(self._show_lanes)
        self.keyboard.widened.connect(self._align_lanes)

    def _roll_block(self) -> QWidget:
        block = QWidget()
        grid = QGridLayout(block)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(0)
        for row, text in enumerate(("Marker", "Tempo")):
            caption = plain.label(text, style="quiet")
            caption.setFont(self.flags.font())
            caption.setContentsMargins(0, 0, 6, 0)
            grid.addWidget(caption, row, 0, Qt.AlignmentFlag.AlignRight)
        grid.addWidget(self.flags, 0, 1, 2, 1)
        grid.addWidget(self.ruler, 2, 1)
        for column, widget in enumerate((self.keyboard, self.roll, self._pitch_bar)):
            grid.addWidget(widget, 3, column)
        grid.setRowStretch(3, 1)
        grid.setColumnStretch(1, 1)
        return block

    def _show_lanes(self) -> None:
        """A lane that takes another's place takes its height too."""
        wanted, sizes = self.document.lanes, self.splitter.sizes()
        heights = dict(zip(self.lanes, sizes[1:], strict=True))
        for lane in self.lanes.keys() - set(wanted):
            self.lanes[lane].hide()
            self.lanes[lane].setParent(self)  # out of the splitter at once, but deleted later
            self.lanes[lane].deleteLater()
        self.lanes = {
            lane: self.lanes.get(lane) or LaneStrip(self._desk, self.document, lane)
            for lane in wanted
        }
        for place, strip in enumerate(self.lanes.values(), 1):
            self.splitter.insertWidget(place, strip)
        self._align_lanes()
        if len(wanted) != len(heights):
            usual = min(_LANE_HEIGHT, self._desk.window.height() // 7)
            own = [heights.get(lane, usual) for lane in wanted]
            sizes = [max(self.splitter.height() - sum(own), self.splitter.height() // 3), *own]
        self.splitter.setSizes(sizes)

    def _align_lanes(self) -> None:
        for strip in self.lanes.values():
            strip.scale.setFixedWidth(self.keyboard.maximumWidth())
            strip.grid.setColumnMinimumWidth(2, self._pitch_bar.sizeHint().width())

    def showEvent(self, event: QShowEvent) -> None:
        if not self._has_shown:
            self._has_shown = True
            self._frame_opening()
            self._fold()

    def _fold(self, kept: Iterable[int] = ()) -> None:
        document, keys = self.document, set[int]()
        if self._desk.toolbox.now.folds and document.active_wording.drums:
            keys.update(kept)
            for _, track in document.focus.edited(document.song):
                notes = notes_of(track.events)
                used = np.minimum(notes.key[document.focus.passes(notes.channel)], 127)
                keys.update(np.flatnonzero(np.bincount(used)).tolist())
        document.viewport.fold(keys)

    def _fold_in_new_keys(self) -> None:
        """A row stays when its last note goes, so that nothing moves under the pointer."""
        viewport = self.document.viewport
        self._fold(viewport.keys if viewport.is_folded else ())

    def _frame_opening(self) -> None:
        document, viewport = self.document, self.document.viewport
        notes, start = notes_of(document.track.events), document.first_note_tick
        quarter = document.song.division.ticks_per_quarter
        keys = notes.key[notes.between(start, start + _OPENING_QUARTERS * quarter)]
        low, high = (int(keys.min()), int(keys.max())) if len(keys) else (55, 72)
        bar = int(document.timing.metre.tick_of(document.timing.metre.bar_at(start)))
        least_height = LEAST_NAMED_HEIGHT if document.active_wording.key_names else 0
        viewport.frame(0 if start <= 8 * quarter else bar, low, high, least_height)
        viewport.reveal(start)
        self._reveal_some(keys)

    def _show_notes(self) -> None:
        """If none of the notes now being edited is in view, or only part of a kit, go to them."""
        document, viewport = self.document, self.document.viewport
        notes = notes_of(document.track.events)
        notes = notes[np.flatnonzero(document.focus.passes(notes.channel))]
        near = notes[notes.between(viewport.left, viewport.right)]
        if not len(notes) and document.active_wording.drums:
            viewport.reveal(viewport.left, *_BASIC_KIT)
        shown = viewport.shows(near.key)
        is_enough = shown.any() and (shown.all() or not document.active_wording.drums)
        if not len(notes) or is_enough:
            return
        tick = viewport.left
        if not len(near):
            first = min(int(np.searchsorted(notes.start, int(tick))), len(notes) - 1)
            near = notes[first : first + 32]
            tick = tick if self._desk.transport.is_playing else float(near.start[0])
        viewport.reveal(tick, int(near.key.min()), int(near.key.max()))
        self._reveal_some(near.key)

    def _reveal_some(self, keys: Array) -> None:
        """The middle of a range that is taller than the view may hold no note."""
        viewport = self.document.viewport
        if len(keys) and not viewport.shows(keys).any():
            median = int(np.partition(keys, len(keys) // 2)[len(keys) // 2])
            viewport.reveal(viewport.left, median, median)

    def _follow_take(self) -> None:
        """Each new note of a take is brought into view, once."""
        document, song = self.document, self.document.with_take
        if song is None or song is document.song:
            self._last_taken = -1
            return
        for _, track in document.shown_selection.tracks(song):
            notes = chosen_notes(track, document.shown_selection)
            if len(notes) and (newest := int(notes.id.max())) != self._last_taken:
                self._last_taken, key = newest, int(notes.key[notes.id.argmax()])
                document.viewport.reveal(document.viewport.left, key, key)

    def _follow_playhead(self) -> None:
        """Turn the page, unless the user has scrolled away from a running playhead."""
        viewport, cursor = self.document.viewport, self.document.cursor
        last, self._last_cursor = self._last_cursor, cursor
        last_run, self._last_run = self._last_run, self._desk.transport.run
        if viewport.left <= cursor <= viewport.right or self.roll.gesture:
            return
        was_in_view = viewport.left <= last <= viewport.right
        is_playing = self._desk.transport.is_playing
        has_jumped = self._last_run != last_run or not 0 <= cursor - last < viewport.span / 4
        if not is_playing or (self._desk.toolbox.now.follow and (was_in_view or has_jumped)):
            viewport.reveal(cursor)

    def _place_bars(self) -> None:
        viewport = self.document.viewport
        if not self._time_bar.isSliderDown():
            self._ticks_a_step = viewport.reach / _TIME_STEPS
            page = round(viewport.span / self._ticks_a_step)
            _place(self._time_bar, round(viewport.left / self._ticks_a_step), page, _TIME_STEPS)
        _place(self._pitch_bar, viewport.top, viewport.height, viewport.full_height)

    def _scroll_by_bars(self) -> None:
        viewport, time_bar = self.document.viewport, self._time_bar
        moved = time_bar.sliderPosition() != time_bar.value()
        left = time_bar.sliderPosition() * self._ticks_a_step if moved else viewport.left
        viewport.scroll_to(left, self._pitch_bar.sliderPosition())


def _place(bar: QScrollBar, value: int, page: int, total: int) -> None:
    bar.setRange(0, max(total - page, 0))
    bar.setPageStep(page)
    bar.setSingleStep(max(page // 20, 1))
    bar.setValue(value)
