"""The whole song in one strip. Click or drag in it to go there."""

from functools import cache

import numpy as np
from PySide6.QtCore import QRect, Qt, QTimer
from PySide6.QtGui import QColor, QImage, QPainter

from editor.model.document import Document
from editor.music.notes import notes_of
from editor.music.timing import timing_of
from editor.smf.arrays import NO_ROWS, Array
from editor.smf.song import Track
from editor.views.canvas import Button, Canvas
from editor.views.desk import Desk
from editor.views.gesture import Gesture, Pointer
from editor.views.piano_roll.raster import coverage, image_of
from editor.views.theme import Theme, faint, mix, theme

_HEIGHT, _MARGIN = 36, 3  # pixels
_REST_MILLISECONDS = 200  # between pictures, so that a run of edits is not slowed
_MOST_NOTES = 20_000  # beyond these, an even sample gives the same picture


@cache
def _pixel_values(colours: Theme) -> Array:
    """Nothing, each hue dimmed, and each hue."""
    hues = [colours.hue(number) for number in range(16)]
    inks = (*(mix(hue, colours.base, 0.55) for hue in hues), *hues)
    return np.array([0, *(ink.rgba() for ink in inks)], np.uint32)


class _Navigate(Gesture):
    scrolls_time = False

    def __init__(self, desk: Desk, origin: Pointer, scale: float) -> None:
        super().__init__(desk, origin)
        self._scale, self._before = scale, self.viewport.left
        into_view = origin.x / scale - self.viewport.left
        self._held = into_view if 0 <= into_view <= self.viewport.span else self.viewport.span / 2
        self.drag()

    def drag(self) -> None:
        self.viewport.scroll_to(self.pointer.x / self._scale - self._held, self.viewport.top)

    def cancel(self) -> None:
        self.viewport.scroll_to(self._before, self.viewport.top)


class Overview(Canvas):
    def __init__(self, desk: Desk, document: Document) -> None:
        super().__init__(desk, document)
        self._image = QImage()
        self._rest = QTimer(self, singleShot=True, interval=_REST_MILLISECONDS)
        self._rest.timeout.connect(self._catch_up)
        self._made_from: object = None
        self._dim_made_from: object = None
        self._painted_scale = 0.0
        self.setAccessibleName("Overview of the song")
        self.setFixedHeight(_HEIGHT)
        self.setCursor(Qt.CursorShape.OpenHandCursor)

    @property
    def scale(self) -> float:
        """Pixels a tick. It follows the song, not a preview, so it stays put under a drag."""
        song = self.document.song
        end = timing_of(song, self.document.index).end_tick
        return self.width() / max(end, 32 * song.division.ticks_per_quarter)

    @property
    def _source(self) -> object:
        return self.document.song, self.document.focus, self.width(), theme()

    def _catch_up(self) -> None:
        if self._source != self._made_from:
            self.invalidate()

    def looks(self) -> object:
        shown = self._made_from if self._rest.isActive() else self._source
        return self.viewport.left, self.viewport.span, shown

    def x_of_playhead(self) -> int:
        return min(int(self.document.cursor * self._painted_scale), self.width())

    def paint_content(self, painter: QPainter) -> None:
        viewport, colours = self.viewport, theme()
        made_from = self._source
        if made_from != self._made_from and not self._rest.isActive():
            self._rest.start()
            self._painted_scale = self.scale
            self._made_from, self._image = made_from, self._picture()
        scale = self._painted_scale
        painter.fillRect(self.rect(), QColor(colours.base))
        painter.drawImage(0, _MARGIN, self._image)
        left = min(int(viewport.left * scale), self.width() - 3)
        painter.setPen(faint(colours.ink, 0.55))
        painter.setBrush(faint(colours.ink, 0.08))
        painter.drawRect(
            QRect(
                left,
                0,
                min(max(int(viewport.span * scale), 2), self.width() - left - 1),
                _HEIGHT - 1,
            )
        )

    def _picture(self) -> QImage:
        focus, tracks = self.document.focus, self.document.focus.visible(self.document.song)
        others = [track for _, track in tracks if not focus.edits(track)]
        if (made_from := (others, self._painted_scale, self.width())) != self._dim_made_from:
            self._dim_made_from, self._dim = made_from, self._cells(others, 1)
        lit = self._cells([track for _, track in tracks if focus.edits(track)], 17)
        cells = self._dim * (lit == 0) + lit
        used = np.flatnonzero(cells.any(axis=1))
        top, bottom = int(used.max(initial=84)), int(used.min(initial=48))
        firsts = np.linspace(0, top + 1 - bottom, _HEIGHT - 2 * _MARGIN, endpoint=False, dtype=int)
        cells = np.maximum.reduceat(cells[bottom : top + 1][::-1], firsts)
        return image_of(cells, _pixel_values(theme()))

    def _cells(self, tracks: list[Track], first_colour: int) -> Array:
        """A colour for each key and column of pixels."""
        tables, width = [notes_of(track.events) for track in tracks], self.width()
        stride = sum(map(len, tables)) // _MOST_NOTES + 1
        parts = [(NO_ROWS,) * 3]
        for track, notes in zip(tracks, tables, strict=True):
            some = slice(track.uid % stride, None, stride)  # in step, like tracks would make bands
            parts.append((notes.start[some], notes.end[some], notes.key[some]))
        start, end, key = map(np.concatenate, zip(*parts, strict=True))
        hues = np.array([first_colour + track.uid % 16 for track in tracks], np.int32)
        colour = np.repeat(hues, [len(part[0]) for part in parts[1:]])
        left = np.minimum(start * self._painted_scale, width - 1).astype(np.int32)
        right = np.clip(end * self._painted_scale, left + 1, width).astype(np.int32)
        return coverage(left, right, np.minimum(key, 127), colour, (width, 128))

    def press(self, pointer: Pointer, button: Button, *, double: bool) -> Gesture | None:
        return _Navigate(self.desk, pointer, self.scale) if button == Button.LeftButton else None
