"""The keyboard beside the roll. A key sounds while it is held."""

from collections.abc import Mapping

from PySide6.QtCore import QRect, Qt, Signal
from PySide6.QtGui import QColor, QPainter

from editor.model.document import Document
from editor.music.names import BLACK_KEYS, pitch_name
from editor.music.text import printable
from editor.views.canvas import Button, Canvas
from editor.views.desk import Desk
from editor.views.gesture import Gesture, Pointer
from editor.views.piano_roll.status import describe_place
from editor.views.theme import faint, theme

PIANO_WIDTH, DRUM_WIDTH = 60, 126  # pixels
LEAST_NAMED_HEIGHT = 9  # pixels
_IVORY, _EBONY, _SEAM, _LETTERING = "#eceef2", "#23262d", "#aab0bb", "#4a505c"
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class _PlayKeys(Gesture):
    scrolls_time = False
    scrolls_pitch = True

    def __init__(self, desk: Desk, origin: Pointer, width: int) -> None:
        super().__init__(desk, origin)
        self._width, self._key = width, -1
        self.drag()

    def drag(self) -> None:
        document, key = self.document, self.viewport.key_at(self.pointer.y)
        if key != self._key:
            self._key = key
            # The sound is that of the music in view, which may follow a change of program.
            in_view = self.viewport.left <= document.cursor <= self.viewport.right
            tick = max(document.cursor if in_view else self.viewport.left, document.first_note_tick)
            sound = (document.focus.channel, key, document.note_velocity)
            self.desk.transport.audition(document.focus.active, int(tick), [sound])

    def finish(self) -> None:
        self.cancel()
        if self.desk.recorder.is_stepping:
            note = (self.document.focus.channel, self._key, self.document.note_velocity)
            self.desk.recorder.enter_step(self.document, [note])

    def cancel(self) -> None:
        self.desk.transport.end_audition()

    def paint(self, painter: QPainter) -> None:
        y, height = int(self.viewport.y_of(self._key)), self.viewport.key_height
        painter.fillRect(0, y, self._width, height, faint(theme().accent, 0.7))


class Keyboard(Canvas):
    widened = Signal()  # or narrowed
    has_playhead = False
    has_pitch = True
    _names: Mapping[int, str]

    def __init__(self, desk: Desk, document: Document) -> None:
        super().__init__(desk, document)
        self.setAccessibleName("Keyboard")
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        document.focus_moved.connect(self._fit_names)
        document.edited.connect(self._fit_names)
        self._fit_names()

    def looks(self) -> object:
        viewport, self._names = self.viewport, self.document.active_wording.key_names
        return viewport.top, viewport.key_height, viewport.keys, self._names, theme()

    def _fit_names(self) -> None:
        self._names = self.document.active_wording.key_names
        if (width := DRUM_WIDTH if self._names else PIANO_WIDTH) != self.maximumWidth():
            self.setFixedWidth(width)
            self.widened.emit()

    def paint_content(self, painter: QPainter) -> None:
        font = painter.font()
        font.setPixelSize(min(max(self.viewport.key_height - 2, 9), 11))
        painter.setFont(font)
        painter.fillRect(self.rect(), QColor(theme().window))
        if self._names and self.viewport.key_height >= LEAST_NAMED_HEIGHT:
            self._paint_names(painter)
        else:
            self._paint_piano(painter)
        painter.fillRect(self.width() - 1, 0, 1, self.height(), QColor(theme().border))

    def _rows(self) -> list[tuple[int, QRect]]:
        width, height = self.width(), self.viewport.key_height
        return [(key, QRect(0, y, width, height)) for _, key, y in self.viewport.visible_rows()]

    def _paint_piano(self, painter: QPainter) -> None:
        rows = self._rows()
        for key, row in rows:
            painter.fillRect(row, QColor(_IVORY))
            if key % 12 in BLACK_KEYS:
                painter.fillRect(0, row.center().y(), row.width(), 1, QColor(_SEAM))
                painter.fillRect(0, row.top(), row.width() * 4 // 7, row.height(), QColor(_EBONY))
            elif key % 12 in (0, 5):
                painter.fillRect(0, row.bottom(), row.width(), 1, QColor(_SEAM))
        painter.setPen(QColor(_LETTERING))
        for key, row in rows:
            if key % 12 == 0:
                area = QRect(0, row.bottom() - max(row.height(), 11), row.width() - 4, 0)
                area.setBottom(row.bottom())
                painter.drawText(area, _RIGHT, pitch_name(key))

    def _paint_names(self, painter: QPainter) -> None:
        colours = theme()
        for key, row in self._rows():
            viewport = self.viewport
            is_dark = viewport.row_of(key) % 2 if viewport.is_folded else key % 12 in BLACK_KEYS
            painter.fillRect(row, QColor(colours.base if is_dark else colours.window))
            painter.setPen(QColor(colours.ink if key in self._names else colours.quiet))
            area = row.adjusted(3, 0, -5, 0)
            name = printable(self._names.get(key, pitch_name(key)))
            name = painter.fontMetrics().elidedText(name, Qt.TextElideMode.ElideRight, area.width())
            painter.drawText(area, _RIGHT, name)

    def press(self, pointer: Pointer, button: Button, *, double: bool) -> Gesture | None:
        return _PlayKeys(self.desk, pointer, self.width()) if button == Button.LeftButton else None

    def hover(self, pointer: Pointer) -> None:
        key, tick = self.viewport.key_at(pointer.y), int(self.document.cursor)
        self.desk.described.emit(describe_place(self.document, key, tick))
