"""The bar ruler. A click seeks, and a drag sets the loop."""

import numpy as np
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QColor, QPainter

from editor.model.document import Document
from editor.music.grid import SNAP_BAR, Grid
from editor.music.tempo import format_seconds
from editor.views.actions import popup_menu
from editor.views.canvas import Button, Canvas
from editor.views.desk import Desk
from editor.views.gesture import Gesture, Pointer
from editor.views.theme import faint, theme
from editor.views.time_grid import beat_ticks, draw_uprights, spaced_bars

_EDGE_PIXELS, _BAR_PULL_PIXELS = 5, 12
_CONTEXT_MENU = "play.loop | bars.insert bars.delete"


class _SeekOrLoop(Gesture):
    def __init__(self, desk: Desk, origin: Pointer, fixed_end: int | None) -> None:
        """With `fixed_end`, the drag moves the other end of the loop."""
        super().__init__(desk, origin)
        self._before = self.document.options.loop
        self._anchor = self._snapped() if fixed_end is None else fixed_end

    def _snapped(self) -> int:
        """A bar line draws the pointer from further away than the snap's lines do."""
        tick = self.pointer.whole_tick
        bar_line = int(Grid(self.grid.metre, SNAP_BAR).nearest(tick))
        is_near = abs(bar_line - tick) * self.viewport.scale <= _BAR_PULL_PIXELS
        return bar_line if is_near and self.grid.snap.wholes else int(self.grid.nearest(tick))

    def drag(self) -> None:
        start, end = sorted((self._anchor, self._snapped()))
        loop = (start, end) if start < end else None
        if loop != self.document.options.loop:
            self.document.set_options(loop=loop)
        metre = self.document.timing.metre
        self.desk.described.emit(f"Loop from {metre.format(start)} to {metre.format(end)}")

    def click(self) -> None:
        self.desk.transport.seek(self._snapped())

    def finish(self) -> None:
        super().finish()
        if self.has_dragged:
            self.desk.transport.enter_loop()

    def cancel(self) -> None:
        self.document.set_options(loop=self._before)


class Ruler(Canvas):
    def __init__(self, desk: Desk, document: Document) -> None:
        super().__init__(desk, document)
        self.setAccessibleName("Ruler")
        self.setFixedHeight(self.fontMetrics().height() + 9)

    def looks(self) -> object:
        return self.looks_apart_from_notes()

    def paint_content(self, painter: QPainter) -> None:
        viewport, metre = self.viewport, self.document.timing.metre
        colours, height = theme(), self.height()
        painter.fillRect(self.rect(), QColor(colours.window))
        if loop := self.document.options.loop:
            left, right = viewport.x_of(np.array(loop)).tolist()
            painter.fillRect(left, 0, right - left, height, faint(colours.accent, 0.25))
            painter.fillRect(left, 0, right - left, 3, QColor(colours.accent))
        beats = viewport.x_of(beat_ticks(metre, viewport))
        draw_uprights(painter, beats, height - 5, height, colours.bar_line)
        widest = metre.bar_label(int(metre.bar_at(int(viewport.right))))
        room = painter.fontMetrics().horizontalAdvance(widest) + 10
        bars = spaced_bars(metre, viewport, room + 14)
        xs = viewport.x_of(metre.tick_of(bars))
        draw_uprights(painter, xs, 5, height, colours.bar_line)
        painter.setPen(QColor(colours.ink))
        free_from = -(10**9)
        for bar, x in zip(bars.tolist(), xs.tolist(), strict=True):
            if x >= free_from:
                painter.drawText(x + 5, painter.fontMetrics().ascent() + 3, metre.bar_label(bar))
                free_from = x + room
        painter.fillRect(0, height - 1, self.width(), 1, QColor(colours.border))

    def paint_playhead(self, painter: QPainter, x: int) -> None:
        bottom = self.height()
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(theme().playhead))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.drawPolygon(
            [QPoint(x - 5, bottom - 8), QPoint(x + 6, bottom - 8), QPoint(x, bottom)]
        )

    def _other_end(self, pointer: Pointer) -> int | None:
        """Of the loop, if the pointer is on one end."""
        loop = self.document.options.loop or ()
        for near, far in zip(loop, reversed(loop), strict=True):
            if abs(self.viewport.x_of(near) - pointer.x) <= _EDGE_PIXELS:
                return far
        return None

    def press(self, pointer: Pointer, button: Button, *, double: bool) -> Gesture | None:
        if button == Button.RightButton:
            place = self.mapToGlobal(QPoint(int(pointer.x), int(pointer.y)))
            popup_menu(self.desk, self, _CONTEXT_MENU).popup(place)
        if button != Button.LeftButton:
            return None
        return _SeekOrLoop(self.desk, pointer, self._other_end(pointer))

    def hover(self, pointer: Pointer) -> None:
        on_end = self._other_end(pointer) is not None
        self.setCursor(Qt.CursorShape.SizeHorCursor if on_end else Qt.CursorShape.ArrowCursor)
        timing, tick = self.document.timing, int(self.desk.grid.nearest(pointer.whole_tick))
        self.desk.described.emit(
            f"{timing.metre.format(tick)}    {format_seconds(timing.tempo.seconds(tick))}"
            "    Click to go here, or drag to loop"
        )
