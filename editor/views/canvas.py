"""The base of every view that has time running across it."""

from PySide6.QtCore import QEvent, QPointF, QRect, Qt, QTimer
from PySide6.QtGui import (
    QColor,
    QFocusEvent,
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QPainter,
    QPaintEvent,
    QPixmap,
    QWheelEvent,
)
from PySide6.QtWidgets import QWidget

from editor.model.document import Document
from editor.views.desk import Desk
from editor.views.gesture import Gesture, Modifier, Pointer
from editor.views.theme import theme

Button = Qt.MouseButton
_NOTCH = 120  # of a wheel's angle
_PIXELS_A_NOTCH = 56
_ZOOM_A_NOTCH = 1.25
_EDGE_PIXELS = 10  # within which a drag scrolls


class Pan(Gesture):
    scrolls_time = False

    def __init__(self, desk: Desk, origin: Pointer) -> None:
        super().__init__(desk, origin)
        self._left, self._top = self.viewport.left, self.viewport.top

    def drag(self) -> None:
        x, y = self.origin.x - self.pointer.x, self.origin.y - self.pointer.y
        self.viewport.scroll_to(self._left + x / self.viewport.scale, self._top + y)


class Canvas(QWidget):
    """Scrolls, zooms and runs gestures. Its content is cached under the playhead."""

    has_playhead = True
    has_pitch = False

    def __init__(self, desk: Desk, document: Document) -> None:
        super().__init__()
        self.desk, self.document, self.viewport = desk, document, document.viewport
        self.gesture: Gesture | None = None
        self._button = Button.NoButton
        self._cache: QPixmap | None = None
        self._looks: object = None
        self._playhead_x = 0
        self._pitch_zoom = 0.0  # notches not yet acted on
        self._scroller = QTimer(self, interval=16)
        self._scroller.timeout.connect(self._scroll_at_edges)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        for signal in (document.changed, self.viewport.changed, document.options_changed):
            signal.connect(self.invalidate)
        desk.toolbox.changed.connect(self.invalidate)
        for signal in (document.edited, document.focus_moved, desk.workspace.switched):
            signal.connect(self.cancel_gesture)
        if self.has_playhead:
            document.cursor_moved.connect(self._move_playhead)

    def paint_content(self, painter: QPainter) -> None:
        raise NotImplementedError

    def press(self, pointer: Pointer, button: Button, *, double: bool) -> Gesture | None:
        """The gesture that a press begins, if any."""
        return None

    def hover(self, pointer: Pointer) -> None:
        """Set the cursor and the status line."""

    def x_of_playhead(self) -> int:
        return int(self.viewport.x_of(self.document.cursor))

    def invalidate(self) -> None:
        if (looks := self.looks()) is None or looks != self._looks:
            self._cache, self._looks = None, looks
            self.update()

    def looks(self) -> object:
        """All that the content depends on, if little. While it is equal, the cache holds."""
        return None

    def touch_up(self, cache: QPixmap) -> None:
        """Paint again the parts of the cache that are out of date though `looks` is equal."""

    def looks_apart_from_notes(self) -> object:
        """For `looks`. The timing is one object for as long as only notes are edited."""
        document, viewport = self.document, self.viewport
        shown = document.timing, document.shown_selection, document.focus, document.namer
        settings = document.options.loop, self.desk.toolbox.now, theme(), self.gesture
        return viewport.left, viewport.scale, shown, settings

    def paintEvent(self, event: QPaintEvent) -> None:
        ratio = self.devicePixelRatioF()
        if self._cache is None or self._cache.size() != self.size() * ratio:
            self._cache = QPixmap(self.size() * ratio)
            self._cache.setDevicePixelRatio(ratio)
            with QPainter(self._cache) as painter:
                painter.setFont(self.font())
                self.paint_content(painter)
        else:
            self.touch_up(self._cache)
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._cache)
            if self.has_playhead:
                self._playhead_x = self.x_of_playhead()
                self.paint_playhead(painter, self._playhead_x)
            if self.gesture:
                self.gesture.paint(painter)

    def paint_playhead(self, painter: QPainter, x: int) -> None:
        painter.fillRect(x, 0, 1, self.height(), QColor(theme().playhead))

    def _move_playhead(self) -> None:
        if (x := self.x_of_playhead()) != self._playhead_x:
            for place in (x, self._playhead_x):
                self.update(QRect(place - 7, 0, 15, self.height()))

    def pointer_at(self, position: QPointF, modifiers: Modifier) -> Pointer:
        return Pointer(position.x(), position.y(), self.viewport.tick_at(position.x()), modifiers)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.gesture:
            return
        pointer = self.pointer_at(event.position(), event.modifiers())
        self._button = event.button()
        if self._button == Button.MiddleButton:
            self.gesture = Pan(self.desk, pointer)
            self.setCursor(Qt.CursorShape.ClosedHandCursor)
            return
        with self.desk.reporting():
            double = event.type() == QEvent.Type.MouseButtonDblClick
            self.gesture = self.press(pointer, self._button, double=double)
        if self.gesture:
            self._scroller.start()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._follow(self.pointer_at(event.position(), event.modifiers()))

    def _follow(self, pointer: Pointer) -> None:
        if self.gesture:
            self.gesture.follow(pointer)
            self.update()
        else:
            self.hover(pointer)

    def _follow_in_place(self, modifiers: Modifier | None = None) -> None:
        """The view or the keys have changed under a pointer that stands still."""
        if self.gesture:
            last = self.gesture.pointer
            keys = last.modifiers if modifiers is None else modifiers
            self._follow(self.pointer_at(QPointF(last.x, last.y), keys))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() != self._button or not self.gesture:
            return
        pointer = self.pointer_at(event.position(), event.modifiers())
        if pointer[:2] != self.gesture.pointer[:2]:
            self.gesture.follow(pointer)
        if gesture := self._take_gesture():
            with self.desk.reporting():
                gesture.finish()
        self.hover(pointer)

    def cancel_gesture(self) -> None:
        if gesture := self._take_gesture():
            gesture.cancel()

    def _take_gesture(self) -> Gesture | None:
        gesture, self.gesture = self.gesture, None
        if gesture:
            self._scroller.stop()
            self.update()
        return gesture

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self.cancel_gesture()

    def leaveEvent(self, event: QEvent) -> None:
        self.desk.described.emit("")

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QNativeGestureEvent):
            if event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
                self.viewport.zoom_time(max(1 + event.value(), 0.1), event.position().x())
                return True
        elif isinstance(event, QKeyEvent) and self.gesture and self._key_in_gesture(event):
            event.accept()
            return True
        elif event.type() == QEvent.Type.PaletteChange:
            self.invalidate()
        return super().event(event)

    def _key_in_gesture(self, event: QKeyEvent) -> bool:
        """While the button is down, Esc cancels, and only Space stays a shortcut."""
        if event.key() == Qt.Key.Key_Space:
            return False
        if event.type() != QEvent.Type.ShortcutOverride:
            if event.key() == Qt.Key.Key_Escape:
                self.cancel_gesture()
            else:
                self._follow_in_place(event.modifiers())
        return True

    def wheelEvent(self, event: QWheelEvent) -> None:
        angle, position = event.angleDelta(), event.position()
        shift = bool(event.modifiers() & Modifier.ShiftModifier)
        if event.modifiers() & Modifier.ControlModifier:
            notches = (angle.y() or angle.x()) / _NOTCH
            if shift:
                self._pitch_zoom += notches
                y = position.y() if self.has_pitch else self.viewport.height / 2
                self.viewport.zoom_pitch(int(self._pitch_zoom), y)
                self._pitch_zoom -= int(self._pitch_zoom)
            else:
                self.viewport.zoom_time(_ZOOM_A_NOTCH**notches, position.x())
        else:
            pixels = QPointF(event.pixelDelta())
            if pixels.isNull():
                pixels = QPointF(angle) * (_PIXELS_A_NOTCH / _NOTCH)
            if shift or not self.has_pitch:
                self.viewport.scroll_by(-(pixels.x() or pixels.y()), 0)
            else:
                self.viewport.scroll_by(-pixels.x(), -pixels.y())
        self._follow_in_place()

    def _scroll_at_edges(self) -> None:
        gesture = self.gesture
        if gesture is None or not gesture.has_dragged:
            return
        x = _past_edge(gesture.pointer.x, self.width()) * gesture.scrolls_time
        y = _past_edge(gesture.pointer.y, self.height()) * gesture.scrolls_pitch
        if x or y:
            self.viewport.scroll_by(x, y)
            self._follow_in_place()


def _past_edge(position: float, size: int) -> float:
    """Pixels to scroll in one step: more the further out the pointer is."""
    inside = min(max(position, _EDGE_PIXELS), size - _EDGE_PIXELS)
    return min(max((position - inside) / 3, -40), 40)
