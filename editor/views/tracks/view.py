"""The track list. The current line is the active track, and the selected ones are edited."""

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QRect, QSize, Qt
from PySide6.QtGui import QColor, QContextMenuEvent, QKeyEvent, QMouseEvent, QPainter, QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QStyle, QStyleOptionViewItem

from editor.model.focus import ALL_CHANNELS
from editor.model.table import Index
from editor.model.toolbox import Colouring
from editor.model.track_table import SWITCHES, Column, TrackTable
from editor.views.actions import popup_menu
from editor.views.cells import CellDelegate, TableView
from editor.views.commands.instruments import pick_first_patch
from editor.views.desk import Desk
from editor.views.icons import paint_icon
from editor.views.theme import mix, theme
from editor.views.tracks.meters import Meters

_CONTEXT_MENU = (
    "track.add track.add_drums track.duplicate track.delete | track.patch track.names "
    "track.rename track.port track.end "
    "track.up track.down | track.merge track.split | track.hide track.show_all"
)
_CHIP, _INDENT, _SHORTEST_NAME = 21, 12, 48  # pixels
_MOST_MEASURED = 64  # lines
_Flag = QItemSelectionModel.SelectionFlag


class _TrackDelegate(CellDelegate):
    def __init__(self, desk: Desk, view: "TrackView") -> None:
        super().__init__(desk, view.table, view)
        self._tracks = view.table

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        line, area = self._tracks.lines[index.row()], option.rect
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(area, QColor(theme().chosen))
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        if index.column() in SWITCHES:
            self._paint_switch(painter, area, index)
        elif index.column() == Column.NAME:
            by_channel = line.is_part or self.desk.toolbox.now.colouring is Colouring.CHANNEL
            number = line.channel if by_channel else line.track.uid
            indent = _INDENT * line.is_part
            painter.setBrush(QColor(theme().handle) if number is None else theme().hue(number))
            painter.drawRoundedRect(
                QRect(area.left() + 9 + indent, area.center().y() - 4, 10, 10), 3, 3
            )
            option = QStyleOptionViewItem(option)
            option.rect = area.adjusted(_CHIP + indent, 0, 0, 0)
        painter.restore()
        if index.column() not in SWITCHES:
            option.state &= ~QStyle.StateFlag.State_Selected
            super().paint(painter, option, index)

    def _paint_switch(self, painter: QPainter, area: QRect, index: Index) -> None:
        colours, is_on = theme(), self._tracks.is_on(index)
        box = QRect(0, 0, 17, 17)
        box.moveCenter(area.center())
        if index.column() == Column.SHOWN:
            dim = mix(colours.quiet, colours.base, 0 if is_on else 0.4)
            paint_icon(painter, box, "eye" if is_on else "eye-off", dim.name())
            return
        is_mute = index.column() == Column.MUTE
        if is_on:
            painter.setBrush(QColor(colours.playhead if is_mute else colours.warning))
            painter.drawRoundedRect(box, 3, 3)
        painter.setPen(QColor(colours.base if is_on else colours.quiet))
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, "M" if is_mute else "S")


class TrackView(TableView):
    def __init__(self, desk: Desk) -> None:
        self.table = table = TrackTable(desk.workspace)
        self._desk = desk
        self._is_syncing = self._holds_switch = False
        super().__init__(table, "Tracks")
        self.meters = Meters(desk.transport, self, table)
        self.setItemDelegate(_TrackDelegate(desk, self))
        self.setEditTriggers(
            QAbstractItemView.EditTrigger.DoubleClicked
            | QAbstractItemView.EditTrigger.EditKeyPressed
        )
        header = self.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        header.setSectionResizeMode(Column.INSTRUMENT, QHeaderView.ResizeMode.Stretch)
        for column, sample in ((Column.CHANNEL, "Ch"), (Column.VOLUME, "888"), (Column.PAN, "R63")):
            self.fit_column(column, sample)
        for column in SWITCHES:
            self.setColumnWidth(column, 22)
        table.refreshed.connect(self._mirror)
        table.refreshed.connect(self._share_width)
        desk.toolbox.changed.connect(self.viewport().update)
        self.selectionModel().currentRowChanged.connect(self._choose)
        self._mirror()

    def sizeHint(self) -> QSize:
        return QSize(470, 250)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._share_width()
        super().resizeEvent(event)
        self.meters.setGeometry(self.viewport().geometry())
        if event.size().height() != event.oldSize().height():
            self.scrollTo(self.currentIndex())

    def _share_width(self) -> None:
        """Names take what they need, up to half of what they share with the instruments."""
        lines = self.table.lines[:_MOST_MEASURED]
        needs = (
            self.fontMetrics().horizontalAdvance(self.table.index(row, Column.NAME).data())
            + _INDENT * line.is_part
            for row, line in enumerate(lines)
        )
        others = sum(map(self.columnWidth, set(Column) - {Column.NAME, Column.INSTRUMENT}))
        half = (self.viewport().width() - others) // 2
        self.setColumnWidth(Column.NAME, min(max([_SHORTEST_NAME, *needs]) + _CHIP + 9, half))

    def _mirror(self) -> None:
        document, table = self._desk.workspace.current, self.table
        if document is None or self._is_syncing:
            return
        focus, ranges, current = document.focus, QItemSelection(), 0
        for number, line in enumerate(table.lines):
            is_filtered = focus.channels != ALL_CHANNELS and line.channel in focus.channels
            if focus.edits(line.track) and (is_filtered or not line.is_part):
                ranges.select(table.index(number, 0), table.index(number, table.columnCount() - 1))
                if line.track.uid == focus.active and (
                    not line.is_part or line.channel == focus.channel
                ):
                    current = number
        self._is_syncing = True
        index = table.index(current, max(self.currentIndex().column(), 0))
        self.selectionModel().setCurrentIndex(index, _Flag.NoUpdate)
        self.selectionModel().select(ranges, _Flag.ClearAndSelect)
        self._is_syncing = False

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        super().selectionChanged(selected, deselected)
        self._choose()

    def _choose(self) -> None:
        table = self.table
        if self._is_syncing or table.is_busy:
            return
        if not (rows := [index.row() for index in self.selectionModel().selectedRows()]):
            return
        row = self.currentIndex().row()
        line, lines = table.lines[row if row in rows else rows[0]], [table.lines[r] for r in rows]
        document = self._desk.document
        focus = document.focus
        if line.track.uid != focus.active:
            focus = focus.moved_to(line.track)
        parts = frozenset(other.channel or 0 for other in lines if other.is_part)
        uids = frozenset(other.track.uid for other in lines)
        self._is_syncing = True
        document.refocus(
            active=line.track.uid,
            also_edited=uids - {line.track.uid},
            hidden=focus.hidden - uids,
            channels=parts if line.is_part else ALL_CHANNELS,
            channel=line.channel if line.is_part else focus.channel,
        )
        self._is_syncing = False

    def _toggle(self, index: Index) -> bool:
        if index.isValid() and index.column() in SWITCHES:
            with self._desk.reporting():
                self.table.toggle(index)
            return True
        return False

    def _pick_patch(self, index: Index) -> bool:
        if index.column() != Column.INSTRUMENT or not index.flags() & Qt.ItemFlag.ItemIsEditable:
            return False
        line = self.table.lines[index.row()]
        channel = self._desk.document.focus.channel if line.channel is None else line.channel
        pick_first_patch(self._desk, line.position, channel)
        return True

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """A switch is flipped without making its track active."""
        is_left = event.button() == Qt.MouseButton.LeftButton
        self._holds_switch = is_left and self._toggle(self.indexAt(event.position().toPoint()))
        if not self._holds_switch:
            super().mousePressEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        index = self.indexAt(event.position().toPoint())
        if not self._toggle(index) and not self._pick_patch(index):
            super().mouseDoubleClickEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not (event.buttons() and self._holds_switch):
            super().mouseMoveEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        self._mirror()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        is_enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        index, is_idle = self.currentIndex(), self.state() != self.State.EditingState
        if not (is_enter and is_idle and (self._toggle(index) or self._pick_patch(index))):
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if self._desk.workspace.current:
            popup_menu(self._desk, self, _CONTEXT_MENU).popup(event.globalPos())
