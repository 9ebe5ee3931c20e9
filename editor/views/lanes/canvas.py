"""The part of a lane that shows its points."""

import numpy as np
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QColor, QPainter, QPixmap

from editor.model.document import Document
from editor.model.toolbox import Colouring, Tool
from editor.music.backdrop import rhythm
from editor.music.lanes.base import Lane, Points, Shape
from editor.smf.splicing import changed_ticks
from editor.views.actions import popup_menu
from editor.views.canvas import Button, Canvas
from editor.views.desk import Desk
from editor.views.gesture import Gesture, Pointer
from editor.views.lanes import gestures
from editor.views.lanes.axis import ValueAxis
from editor.views.lanes.painting import PointPainter
from editor.views.piano_roll.roll import tool_cursor
from editor.views.theme import theme
from editor.views.time_grid import paint_grid

_CONTEXT_MENU = (
    "event.edit | edit.cut edit.copy edit.paste edit.delete | lane.select lane.scale lane.thin"
)


class LaneCanvas(Canvas):
    def __init__(self, desk: Desk, document: Document, lane: Lane) -> None:
        super().__init__(desk, document)
        self.lane = lane
        self._painter = PointPainter(document, lane)
        self._painted = document.shown
        self.setMinimumHeight(36)
        if lane.shape is Shape.STEMS:
            document.changed.connect(self.update)

    @property
    def points(self) -> Points:
        return self.lane.points(self.document.song, self.document.lane_scope)

    @property
    def axis(self) -> ValueAxis:
        """It follows the song, not a preview, so it stays put under a drag."""
        limits = self.lane.view_range(self.document.song, self.document.lane_scope)
        return ValueAxis(*limits, self.height())

    def looks(self) -> object:
        """Stems are left to `touch_up`."""
        return None if self.lane.shape is Shape.DOTS else self.looks_apart_from_notes()

    def touch_up(self, cache: QPixmap) -> None:
        if self.lane.shape is not Shape.STEMS:
            return
        before, song = self._painted, self.document.shown
        self._painted, was_dense = song, self._painter.is_dense
        if rhythm(before) is rhythm(song):
            return
        with QPainter(cache) as painter:
            if (
                was_dense
                and self.devicePixelRatioF() == 1
                and (ticks := changed_ticks(before, song))
            ):
                left, right = map(self.viewport.x_of, ticks)
                painter.setClipRect(left - 1, 0, right - left + 3, self.height())
                self.paint_content(painter)
                if self._painter.is_dense:
                    return
                painter.setClipping(False)
            self.paint_content(painter)

    def paint_content(self, painter: QPainter) -> None:
        self._painted = self.document.shown
        colours, tools, focus, axis = theme(), self.desk.toolbox.now, self.document.focus, self.axis
        painter.fillRect(self.rect(), QColor(colours.dark_row))
        paint_grid(painter, self.document, tools.snap, self.height())
        if self.lane.centre > axis.low:
            painter.fillRect(
                0, int(axis.y_of(self.lane.centre)), self.width(), 1, QColor(colours.bar_line)
            )
        hue = colours.hue(focus.channel if tools.colouring is Colouring.CHANNEL else focus.active)
        self._painter.paint(painter, axis, hue)
        if self.lane.shape is not Shape.STEMS and not self.gesture and not len(self.points):
            painter.setPen(QColor(colours.quiet))
            hint = "Nothing here yet. Double-click to add a point, or pick a stroke above and draw."
            painter.drawText(self.rect().adjusted(0, 6, 0, 0), Qt.AlignmentFlag.AlignHCenter, hint)

    def _point_at(self, pointer: Pointer) -> int | None:
        """The nearest one. A stem can be taken anywhere along its length."""
        points, margin = self.points, gestures.REACH / self.viewport.scale
        span = points.span(pointer.tick - margin, pointer.tick + margin)
        near = points[span]
        below = pointer.y - self.axis.y_of(near.value)
        touches = (below >= -gestures.REACH) & (
            (below <= gestures.REACH) | (self.lane.shape is Shape.STEMS)
        )
        touches |= self.lane.shape is Shape.SPANS
        if not touches.any():
            return None
        distance = np.hypot(below, self.viewport.x_of(near.tick) - pointer.x) + 1e6 * ~touches
        distance -= near.chosen(self.document.song, self.document.selection) * 2 * gestures.REACH
        return int(span.start + distance.argmin())

    def press(self, pointer: Pointer, button: Button, *, double: bool) -> Gesture | None:
        self.document.use_lane(self.lane)
        tool, shape, number = self.desk.toolbox.now.tool, self.lane.shape, self._point_at(pointer)
        given = (self.desk, pointer, self.lane, self.axis)
        if button == Button.RightButton and tool is not Tool.DRAW:
            own = None if number is None else self.points[[number]].selection(self.document.song)
            if own and own - self.document.selection:
                self.document.select(own)
            place = self.mapToGlobal(QPoint(int(pointer.x), int(pointer.y)))
            popup_menu(self.desk, self, _CONTEXT_MENU).popup(place)
            return None
        if button == Button.RightButton or tool is Tool.ERASE:
            erase = gestures.EraseSpan if shape is Shape.SPANS else gestures.ErasePoints
            return None if shape is Shape.STEMS else erase(*given)
        if tool is Tool.DRAW or (double and number is None):
            return (gestures.DrawSpan if shape is Shape.SPANS else gestures.DrawPoints)(*given)
        if number is None:
            return gestures.SelectPoints(*given)
        if double:
            self.desk.actions["event.edit"].trigger()
            return None
        return gestures.MovePoints(*given).grab(number)

    def hover(self, pointer: Pointer) -> None:
        tool, number = self.desk.toolbox.now.tool, self._point_at(pointer)
        tick, value = (
            pointer.whole_tick,
            float(self.lane.fitted(np.array(self.axis.value_at(pointer.y)))),
        )
        self.setCursor(tool_cursor(tool, theme()))
        if number is not None and tool not in (Tool.DRAW, Tool.ERASE):
            tick, value = int(self.points.tick[number]), float(self.points.value[number])
            arrows = {
                Shape.STEMS: Qt.CursorShape.SizeVerCursor,
                Shape.SPANS: Qt.CursorShape.SizeHorCursor,
            }
            self.setCursor(arrows.get(self.lane.shape, Qt.CursorShape.SizeAllCursor))
        self.desk.described.emit(gestures.describe_point(self.document, self.lane, tick, value))
