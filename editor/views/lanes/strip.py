"""One lane under the roll: its header, its scale and its points."""

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QHBoxLayout, QMenu, QToolButton, QWidget

from editor.model.document import Document
from editor.music.lanes.base import Lane, Shape
from editor.views import dialogs, plain
from editor.views.actions import menu_button
from editor.views.commands.lanes import close_lane, swap_lane
from editor.views.desk import Desk
from editor.views.icons import icon_button
from editor.views.lanes.axis import ValueAxis
from editor.views.lanes.canvas import LaneCanvas
from editor.views.theme import theme


class _Scale(QWidget):
    def __init__(self, canvas: LaneCanvas) -> None:
        super().__init__()
        self._canvas = canvas
        self._painted: ValueAxis | None = None

    def refresh(self) -> None:
        if self._canvas.axis != self._painted:
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        lane, axis = self._canvas.lane, self._canvas.axis
        self._painted, marks = axis, {axis.high: "", axis.low: ""}
        if lane.shape is Shape.SPANS:
            marks = {axis.high: "On", axis.low: "Off"}
        elif lane.shape is Shape.LABELS:
            marks = {axis.high: "128", axis.low: "1"}
        elif self.height() > 60:
            marks[lane.centre if lane.centre > axis.low else (axis.low + axis.high + 1) // 2] = ""
        with QPainter(self) as painter:
            font = painter.font()
            font.setPixelSize(10)
            painter.setFont(font)
            painter.setPen(QColor(theme().quiet))
            for value, text in marks.items():
                area = QRect(0, int(axis.y_of(value)) - 7, self.width() - 6, 14)
                painter.drawText(
                    area,
                    Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter,
                    text or f"{value:.0f}",
                )


class LaneStrip(QWidget):
    def __init__(self, desk: Desk, document: Document, lane: Lane) -> None:
        super().__init__()
        self.lane, self._desk, self._document = lane, desk, document
        self.canvas = LaneCanvas(desk, document, lane)
        self.scale = _Scale(self.canvas)
        self.picker = menu_button(self._fill_picker, "Choose what this lane shows")
        self.close_button = icon_button(
            "close", "Close this lane", lambda: close_lane(document, lane)
        )
        header = QFrame()
        header.setObjectName("laneHeader")
        row = QHBoxLayout(header)
        row.setContentsMargins(4, 1, 12, 1)
        row.setSpacing(1)
        row.addWidget(self.picker)
        row.addStretch()
        for key in ("stroke.freehand", "stroke.line", "stroke.curve", "lane.add"):
            button = QToolButton()
            button.setDefaultAction(desk.actions[key])
            button.setIconSize(QSize(16, 16))
            button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            row.addWidget(button)
        row.addWidget(self.close_button)
        self.grid = grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(0)
        grid.addWidget(header, 0, 0, 1, 3)
        grid.addWidget(self.scale, 1, 0)
        grid.addWidget(self.canvas, 1, 1)
        grid.setRowStretch(1, 1)
        grid.setColumnStretch(1, 1)
        for signal in (document.edited, document.focus_moved):
            signal.connect(self._refresh)
        self._refresh()

    def _fill_picker(self, menu: QMenu) -> None:
        dialogs.lane_picker.fill_picker(
            self._desk, menu, lambda lane: swap_lane(self._document, self.lane, lane)
        )

    def _refresh(self) -> None:
        title = self.lane.title(self._document.active_wording)
        self.picker.setText(plain.no_mnemonic(title))
        self.canvas.setAccessibleName(f"{title} lane")
        self.scale.refresh()
