"""The table of events. Its selection is the document's."""

import numpy as np
from PySide6.QtCore import QEvent, QItemSelection, QItemSelectionModel, QSize, Qt, QTimer
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QGuiApplication,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import QAbstractItemView, QHeaderView

from editor.model.event_columns import Column
from editor.model.event_table import EventTable
from editor.model.table import Index
from editor.music import kinds
from editor.music.selection import NOTHING, Selection
from editor.music.selection_edits import extent
from editor.smf.arrays import NO_ROWS, Array, ragged_range
from editor.views.actions import popup_menu
from editor.views.cells import CellDelegate, TableView
from editor.views.commands.instruments import pick_patch
from editor.views.commands.sysex import edit_message
from editor.views.desk import Desk
from editor.views.event_list.painting import paint_lines
from editor.views.theme import theme

_CONTEXT_MENU = (
    "insert.event event.edit | edit.cut edit.copy edit.paste edit.delete "
    "| event.earlier event.later"
)
_TURN_MILLISECONDS = 500  # between page turns, however fast the events go by
_ROOM_FOR_TIME = 450  # pixels
_MOST_RANGES = 200  # that Qt is told of, around those in view; it handles each one slowly
_WIDEST = {
    Column.POSITION: "888:8:888",
    Column.TIME: "88:88.888",
    Column.TRACK: "Strings",
    Column.CHANNEL: "Ch",
    Column.TYPE: "Time signature",
    Column.VALUE: "-8192",
    Column.LENGTH: "Length",
    Column.BYTES: "FF FF FF F",
}
_Flag = QItemSelectionModel.SelectionFlag


class EventView(TableView):
    def __init__(self, desk: Desk, table: EventTable) -> None:
        self.table = table
        self._desk = desk
        self._mirrored: tuple[object, Selection] = (None, NOTHING)  # the lines, and what is chosen
        self._chosen = NO_ROWS
        self._playing = -1
        self._turning = QTimer(singleShot=True, interval=_TURN_MILLISECONDS)
        self._is_choosing = self._is_partial = False
        self._is_mirroring = True
        super().__init__(table, "Event list")
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setItemDelegate(CellDelegate(desk, table, self))
        self.horizontalHeader().setSectionResizeMode(Column.DATA, QHeaderView.ResizeMode.Stretch)
        for column, sample in _WIDEST.items():
            self.fit_column(column, sample)
        table.refreshed.connect(self._refresh)
        table.headerDataChanged.connect(self._fit_position)
        self.verticalScrollBar().valueChanged.connect(self._mirror_more)
        self._fit_position()
        self._refresh()

    def sizeHint(self) -> QSize:
        return QSize(470, 400)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._share_width()
        super().resizeEvent(event)

    def _share_width(self) -> None:
        """In a narrow list, the time in seconds gives way to the data."""
        is_narrow = self.width() - self.columnWidth(Column.TRACK) < _ROOM_FOR_TIME
        if is_narrow != self.isColumnHidden(Column.TIME):
            self.setColumnHidden(Column.TIME, is_narrow)
            self.fit_column(Column.TYPE, "Track name" if is_narrow else _WIDEST[Column.TYPE])

    def _fit_position(self) -> None:
        is_smpte = self.table.song.division.is_smpte
        self.fit_column(Column.POSITION, "88:88:88:88.88" if is_smpte else _WIDEST[Column.POSITION])

    def _refresh(self) -> None:
        table, document = self.table, self._desk.workspace.current
        self.setColumnHidden(Column.TRACK, not document or table.track_count == 1)
        self._share_width()
        self.setColumnHidden(Column.BYTES, not table.filter.raw)
        self.setColumnHidden(Column.LENGTH, table.filter.raw)
        selection = document.shown_selection if document else NOTHING
        lines, before = self._mirrored
        if lines is table.lines and before is selection:
            return
        self._mirrored = table.lines, selection
        self._chosen = table.lines_of(selection)
        if self._is_choosing:
            return
        if len(self._chosen) and self.currentIndex().row() not in self._chosen:
            self._go_to(int(self._chosen[0]))
        self._mirror()

    def _go_to(self, line: int) -> None:
        current = self.currentIndex()
        index = self.table.index(line, current.column() if current.isValid() else Column.DATA)
        self.selectionModel().setCurrentIndex(index, _Flag.NoUpdate)
        self.bring_into_view(line)

    def bring_into_view(self, line: int) -> None:
        top, page = self.verticalScrollBar().value(), self.verticalScrollBar().pageStep()
        if not top <= line < top + page:
            self.updateGeometries()
            self.verticalScrollBar().setValue(line - page // 4)

    def mark_playing(self, line: int, *, follow: bool) -> None:
        """Draw the playhead above a line, or with -1 nowhere."""
        if line != self._playing:
            for row in (self._playing, line):
                self.viewport().update(0, self.rowViewportPosition(row), self.width(), 1)
            self._playing = line
            is_idle = self.state() == QAbstractItemView.State.NoState
            if follow and line >= 0 and is_idle and not self._turning.isActive():
                top = self.verticalScrollBar().value()
                self.bring_into_view(line)
                if top != self.verticalScrollBar().value():
                    self._turning.start()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            painter.fillRect(event.rect(), QColor(theme().base))
            paint_lines(painter, self, self.table, self._chosen, event.rect())
            if 0 <= self._playing < self.table.rowCount():
                y = self.rowViewportPosition(self._playing)
                painter.fillRect(0, y, self.width(), 1, QColor(theme().playhead))
            if not self.table.rowCount():
                painter.setPen(QColor(theme().quiet))
                hint = "No event passes the filter. Clear it, or list all tracks."
                painter.drawText(self.viewport().rect(), Qt.AlignmentFlag.AlignCenter, hint)

    def currentChanged(self, current: Index, previous: Index) -> None:
        self.table.current_line = current.row()
        super().currentChanged(current, previous)

    def _mirror_more(self) -> None:
        if self._is_partial and self.state() == QAbstractItemView.State.NoState:
            self._mirror()

    def _mirror(self) -> None:
        chosen, table = self._chosen, self.table
        breaks = np.flatnonzero(np.diff(chosen) != 1)
        firsts = np.concatenate((chosen[:1], chosen[breaks + 1]))
        lasts = np.concatenate((chosen[breaks], chosen[-1:]))
        self._is_partial = len(firsts) > _MOST_RANGES
        start = int(np.searchsorted(lasts, self.verticalScrollBar().value())) * self._is_partial
        ranges = QItemSelection()
        for first, last in zip(firsts[start:][:_MOST_RANGES].tolist(), lasts[start:], strict=False):
            ranges.select(table.index(first, 0), table.index(int(last), table.columnCount() - 1))
        self._is_mirroring = True
        self.selectionModel().select(ranges, _Flag.ClearAndSelect)
        self._is_mirroring = False

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        self.viewport().update()
        if self._is_mirroring or self.table.is_busy or not self._desk.workspace.current:
            return
        document = self._desk.document
        if (
            self._is_partial
            and QGuiApplication.keyboardModifiers() & Qt.KeyboardModifier.ControlModifier
        ):
            chosen = (document.selection | self._events_in(selected)) - self._events_in(deselected)
        else:
            chosen, self._is_partial = self._events_in(self.selectionModel().selection()), False
        self._is_choosing = True
        document.select(chosen)
        self._is_choosing = False
        if len(chosen) == 1 and (box := extent(document.song, chosen)):
            document.viewport.reveal(box.first_tick, box.lowest_key, box.highest_key)
            if not self._desk.transport.is_playing:
                self._desk.audition_selection()

    def _events_in(self, ranges: QItemSelection) -> Selection:
        spans = [ranges.at(number) for number in range(ranges.count())]
        bounds: Array = np.array([(span.top(), span.height()) for span in spans], np.int64)
        lines = ragged_range(*bounds.reshape(-1, 2).T)
        return self.table.lines.selection(self.table.song, lines)

    def event(self, event: QEvent) -> bool:
        """Here, typing starts an edit, and Select All takes every line."""
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            is_plain = not event.modifiers() & Qt.KeyboardModifier.ControlModifier
            types = (
                event.text().isalnum() and self.currentIndex().flags() & Qt.ItemFlag.ItemIsEditable
            )
            if (is_plain and types) or event.matches(QKeySequence.StandardKey.SelectAll):
                event.accept()
                return True
        return super().event(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """SysEx and programs have editors of their own. F2 still edits them in the cell."""
        index = self.indexAt(event.position().toPoint())
        line = self.table.line(index.row()) if index.column() == Column.DATA else None
        if line and line.kind is kinds.SYSEX:
            edit_message(self._desk, line.index, line.row)
        elif line and line.kind is kinds.PROGRAM and len(self._desk.document.selection) == 1:
            pick_patch(self._desk, line.index, line.event.channel or 0, line.event.tick)
        else:
            super().mouseDoubleClickEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if self._desk.workspace.current:
            popup_menu(self._desk, self, _CONTEXT_MENU).popup(event.globalPos())
