"""The event list's item model. It holds three numbers a line, and no object."""

from collections.abc import Sequence
from dataclasses import replace
from html import escape
from typing import Any

import numpy as np
from PySide6.QtCore import Qt, Signal

from editor.errors import EditError
from editor.model.event_columns import Column, Line, length_at
from editor.model.table import CENTRE, LEFT, RIGHT, EditableTable, Index, Role
from editor.model.workspace import Workspace
from editor.music.backdrop import backdrop
from editor.music.change import Change
from editor.music.conductor import together
from editor.music.event_edits import reorder_on_tick
from editor.music.listing import EventFilter, Lines, keeps_lines, lines_of
from editor.music.new_song import empty_song
from editor.music.selection import Selection
from editor.smf import codes
from editor.smf.arrays import NO_ROWS, Array

_NO_LINES = Lines(NO_ROWS, NO_ROWS, {})
_NO_SONG = empty_song()
_MOST_CACHED = 500  # lines
_LONGEST_TIP = 300  # characters


class EventTable(EditableTable):
    refreshed = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, [column.heading for column in Column])
        self.lines = _NO_LINES
        self.filter = EventFilter()
        self.all_tracks = False
        self.song = _NO_SONG
        self.current_line = 0  # in the raw view, this tells a note's on from its off
        self._made_from: object = None
        self._cache: dict[int, Line] = {}
        self._words: dict[object, list[str]] = {}
        self._worded_for: tuple[object, ...] = (None, None)
        workspace.changed.connect(self.refresh)
        self.refresh()

    def show(self, wanted: EventFilter, *, all_tracks: bool) -> None:
        self.filter, self.all_tracks = wanted, all_tracks
        self.refresh()

    def refresh(self) -> None:
        self._rebuild()
        self.refreshed.emit()

    def _rebuild(self) -> None:
        document = self.workspace.current
        if document is None:
            with self.becoming(0):
                self.lines, self._made_from, self._cache = _NO_LINES, None, {}
                self.song = _NO_SONG  # which frees the last one
            return
        song, focus = document.shown, document.focus
        indices = sorted(focus.edited_indices(song))
        if self.all_tracks:
            indices = list(together(song, focus.index_in(song)))
        wanted = replace(
            self.filter,
            channels=self.filter.channels & focus.channels,
            wording=document.active_wording,
        )
        made_from = (indices, wanted, document.namer)
        is_same_list = made_from == self._made_from
        if is_same_list and song is self.song:
            return
        is_kept = is_same_list and keeps_lines(self.song, song, indices, wanted)
        lines = self.lines if is_kept else lines_of(song, indices, wanted)
        worded_for = backdrop(song), document.namer, wanted.raw
        if worded_for[0] is not self._worded_for[0] or worded_for[1:] != self._worded_for[1:]:
            self._words, self._worded_for = {}, worded_for
        with self.becoming(len(lines.rows)):
            self.lines, self._made_from, self._cache = lines, made_from, {}
            self.song, self.track_count, self._namer = song, len(indices), document.namer
        title = document.timing.metre.position_title
        if title != self._headings[Column.POSITION]:
            self._headings[Column.POSITION] = title
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, 0)

    def line(self, number: int) -> Line:
        if number not in self._cache:
            if len(self._cache) > _MOST_CACHED:
                self._cache.clear()
            index, row = int(self.lines.tracks[number]), int(self.lines.rows[number])
            self._cache[number] = Line(self.song, index, row, self._namer, raw=self.filter.raw)
        return self._cache[number]

    def cells(self, number: int, columns: tuple[Column, ...]) -> list[str]:
        """The words of a line. A note's are remembered across edits, which change few of them."""
        index, row = int(self.lines.tracks[number]), int(self.lines.rows[number])
        events, key = self.song.tracks[index].events, None
        if (event := events[row]).status < codes.KEY_PRESSURE:
            key = index, event, length_at(events, row), columns
        if key is None or key not in self._words:
            words = [self.line(number).brief(column) for column in columns]
            if len(self._words) > _MOST_CACHED:
                self._words.clear()
            self._words[key] = words
        return self._words[key]

    def lines_of(self, selection: Selection) -> Array:
        return self.lines.showing(self.song, selection) if self._count else NO_ROWS

    def alignment(self, column: int) -> Qt.AlignmentFlag:
        if column == Column.CHANNEL:
            return CENTRE
        return RIGHT if Column(column).is_number else LEFT

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role > Role.TextAlignmentRole or not index.isValid():
            return None
        if role == Role.DisplayRole:
            return self.line(index.row()).brief(Column(index.column()))
        if role == Role.TextAlignmentRole:
            return self.alignment(index.column())
        if role == Role.EditRole:
            return self.line(index.row()).text(Column(index.column()))
        if role == Role.ToolTipRole:
            line, column = self.line(index.row()), Column(index.column())
            name = (
                f"{field.name}: " if column is Column.VALUE and (field := line.kind.value) else ""
            )
            texts = dict.fromkeys((line.brief(column), line.text(column)[:_LONGEST_TIP]))
            return "".join(f"<p>{escape(name + text)}</p>" for text in texts if text) or None
        return None

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        if index.isValid() and self.line(index.row()).is_editable(Column(index.column())):
            flags |= Qt.ItemFlag.ItemIsEditable
        return flags

    def choices(self, index: Index) -> Sequence[str]:
        return self.line(index.row()).choices(Column(index.column()))

    def change_for(self, index: Index, typed: str) -> Change:
        """A value typed in one of several selected lines goes to them all."""
        assert self.workspace.current
        selection = self.workspace.current.selection
        line, column = self.line(index.row()), Column(index.column())
        numbers = self.lines_of(selection)
        if len(selection) < 2 or index.row() not in numbers:
            numbers = np.array([index.row()])
            if typed == line.text(column):
                return Change("")  # what is shown may be rounded
        elif self.filter.raw:
            ids = line.song.tracks[line.index].events.id
            ends = self.lines.by_track(numbers).items()
            same_end = {
                i: r[self.song.tracks[i].events.id[r] & 1 == ids[line.row] & 1] for i, r in ends
            }
            return line.change(column, typed, same_end)
        return line.change(column, typed, self.lines.by_track(numbers))

    def reordering(self, selection: Selection, direction: int) -> Change:
        """Move the selected event past its neighbour in the list, on the same tick."""
        numbers = self.lines_of(selection)
        if not len(numbers):
            raise EditError("The selected event is not in the event list")
        number = self.current_line if self.current_line in numbers else int(numbers[0])
        index, row = int(self.lines.tracks[number]), int(self.lines.rows[number])
        shown = self.lines.rows[self.lines.tracks == index]
        place = int(np.searchsorted(shown, row)) + direction
        other = int(shown[place]) if 0 <= place < len(shown) else direction * 2**31
        return reorder_on_tick(self.song, index, row, other)
