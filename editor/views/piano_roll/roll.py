"""The piano roll."""

from functools import cache, lru_cache

import numpy as np
from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import (
    QColor,
    QCursor,
    QImage,
    QKeyEvent,
    QPainter,
    QPixmap,
    QRegion,
    QResizeEvent,
)

from editor.model.document import Document
from editor.model.toolbox import Highlight, Tool
from editor.music.keys import Key, Scale
from editor.music.lyrics import lyrics_of
from editor.music.names import BLACK_KEYS
from editor.smf.arrays import Array
from editor.views.actions import popup_menu
from editor.views.canvas import Button, Canvas
from editor.views.desk import Desk
from editor.views.gesture import Gesture, Pointer
from editor.views.icons import icon
from editor.views.piano_roll import gestures
from editor.views.piano_roll.difference import difference
from editor.views.piano_roll.hit import Hit, Part, note_at
from editor.views.piano_roll.lyric_painting import paint_lyrics
from editor.views.piano_roll.note_painting import paint_notes
from editor.views.piano_roll.scene import Scene
from editor.views.piano_roll.status import describe_note, describe_place, describe_selection
from editor.views.theme import Theme, faint, mix, theme
from editor.views.time_grid import paint_grid

_CONTEXT_MENU = (
    "edit.cut edit.copy edit.paste edit.duplicate edit.delete | event.edit transform.quantize "
    "transform.transpose transform.legato transform.glue | edit.select_all select.filter"
)
_MOST_KEY_CHANGES = 32  # in view, that are highlighted
_CURSOR_TIPS = {Tool.DRAW: (4, 18), Tool.ERASE: (6, 16)}  # pixels into the icon
Shape = Qt.CursorShape


@cache
def tool_cursor(tool: Tool, _theme: Theme) -> QCursor:
    if tool in _CURSOR_TIPS:
        return QCursor(icon(tool.name.lower()).pixmap(22), *_CURSOR_TIPS[tool])
    return QCursor(Shape.ArrowCursor)


@lru_cache(8)
def _rows(
    rows: tuple[tuple[int, int, int], ...],
    height: int,
    is_folded: bool,
    scale: Scale | None,
    colours: Theme,
) -> QImage:
    """One pixel wide. Rows are light where the key is white, or in the highlighted scale."""
    light = set(scale.pitch_classes) if scale else set(range(12)) - BLACK_KEYS
    image = QImage(1, max(rows[-1][2] + height, 1), QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        for row, key, y in rows:
            is_light = row % 2 == 0 if is_folded else key % 12 in light
            fill = QColor(colours.light_row if is_light else colours.dark_row)
            is_root = scale is not None and key % 12 == scale.root
            painter.fillRect(0, y, 1, height, mix(fill, colours.accent, 0.08) if is_root else fill)
            if not is_folded and (key % 12 == 0 or is_light == ((key - 1) % 12 in light)):
                line = colours.beat_line if key % 12 == 0 else colours.dark_row
                painter.fillRect(0, y + height - 1, 1, 1, QColor(line))
    return image


class Roll(Canvas):
    has_pitch = True

    def __init__(self, desk: Desk, document: Document) -> None:
        super().__init__(desk, document)
        self._scene = Scene(document)
        self.setAccessibleName("Piano roll")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumSize(200, 100)
        document.changed.connect(self.update)
        document.changed.connect(self._announce)

    def _announce(self) -> None:
        """Tell a screen reader of the selected note, once a drag has come to rest."""
        if (
            self.gesture
            or (words := describe_selection(self.document)) == self.accessibleDescription()
        ):
            return
        from PySide6.QtGui import QAccessible, QAccessibleAnnouncementEvent  # not at launch

        self.setAccessibleDescription(words)
        if words and QAccessible.isActive():
            QAccessible.updateAccessibility(QAccessibleAnnouncementEvent(self, words))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.viewport.resize(self.width(), self.height())

    def looks(self) -> object:
        """Notes are left to `touch_up`, unless lyrics or a review are painted by them."""
        document, tools = self.document, self.desk.toolbox.now
        if document.review or lyrics_of(document.shown, document.focus.index_in(document.shown)):
            return None
        if self.devicePixelRatioF() % 1:
            return None  # a stretched image falls on other pixels when it is clipped
        is_drums = bool(document.active_wording.drums)
        return self.viewport.place, document.timing, document.options.loop, is_drums, tools, theme()

    def touch_up(self, cache: QPixmap) -> None:
        viewport, old = self.viewport, self._scene.coats
        self._scene.refresh(self.desk.toolbox.now)
        if not (changed := difference(viewport, old, self._scene.coats)):
            return
        keys, left, right = changed
        rows, region = np.zeros(len(viewport.keys), bool), QRegion()
        rows[viewport.row_of(keys)] = True
        for y in viewport.y_of(keys).tolist():
            # On a scaled screen, an outline reaches a pixel further.
            region += QRect(left - 1, y - 1, right - left + 3, viewport.key_height + 2)
        with QPainter(cache) as painter:
            painter.setFont(self.font())
            painter.setClipRegion(region)
            self._paint(painter, rows)

    def paint_content(self, painter: QPainter) -> None:
        self._scene.refresh(self.desk.toolbox.now)
        self._paint(painter, None)

    def _paint(self, painter: QPainter, only_rows: Array | None) -> None:
        tools, colours = self.desk.toolbox.now, theme()
        for left, scale in self._scales_in_view():
            viewport = self.viewport
            rows = _rows(
                tuple(viewport.visible_rows()),
                viewport.key_height,
                viewport.is_folded,
                scale,
                colours,
            )
            painter.drawImage(QRect(left, 0, self.width() - left, rows.height()), rows)
        paint_grid(painter, self.document, tools.snap, self.height())
        paint_notes(painter, self.viewport, self._scene.coats, only_rows)
        if self.document.review:
            from editor.views.piano_roll.change_painting import paint_changes  # not at launch

            paint_changes(painter, self.document)
        painter.fillRect(self.rect().translated(0, self._bottom), QColor(colours.base))
        paint_lyrics(painter, self.document)
        end = max(int(self.viewport.x_of(self.document.timing.end_tick)) + 1, 0)
        if self.document.timing.end_tick and end < self.width():
            painter.fillRect(end, 0, self.width() - end, self.height(), faint(colours.window, 0.3))

    @property
    def _bottom(self) -> int:
        """The y at which the rows end."""
        return self.viewport.full_height - self.viewport.top

    def _scales_in_view(self) -> list[tuple[int, Scale | None]]:
        """Each with the x from which it holds."""
        if self.document.active_wording.drums:
            return [(0, None)]
        wanted = self.desk.toolbox.now.highlight
        if wanted is not Highlight.FILE_KEY:
            return [(0, wanted if isinstance(wanted, Scale) else None)]
        ticks, data = self.document.timing.keys
        first, stop = np.searchsorted(ticks, (self.viewport.left, self.viewport.right), "right")
        return [
            (
                max(int(self.viewport.x_of(ticks[index])), 0),
                key.scale
                if (key := Key.of_payload(data[index].astype(np.uint8).tobytes()))
                else None,
            )
            for index in range(first - 1, min(stop, first + _MOST_KEY_CHANGES))
        ]

    def press(self, pointer: Pointer, button: Button, *, double: bool) -> Gesture | None:
        desk, tool = self.desk, self.desk.toolbox.now.tool
        hit = note_at(self.document, pointer)
        if button == Button.RightButton and tool is not Tool.DRAW:
            self._open_menu(hit, QPoint(int(pointer.x), int(pointer.y)))
            return None
        if button == Button.RightButton or (button == Button.LeftButton and tool is Tool.ERASE):
            return gestures.EraseNotes(desk, pointer)
        if button != Button.LeftButton:
            return None
        if tool is Tool.SPLIT:
            return gestures.SplitNotes(desk, pointer, hit) if hit else None
        if hit:
            grab = gestures.MoveNotes if hit.part is Part.BODY else gestures.ResizeNotes
            return grab(desk, pointer, hit)
        if (tool is Tool.DRAW or double) and pointer.y < self._bottom:
            return gestures.DrawNote(desk, pointer)
        return gestures.BoxSelect(desk, pointer)

    def _open_menu(self, hit: Hit | None, position: QPoint) -> None:
        if hit and hit.selection - self.document.selection:
            self.document.select(hit.selection)
        popup_menu(self.desk, self, _CONTEXT_MENU).popup(self.mapToGlobal(position))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Menu:
            self._open_menu(None, self.rect().center())
        else:
            super().keyPressEvent(event)

    def hover(self, pointer: Pointer) -> None:
        document, tools = self.document, self.desk.toolbox.now
        hit = note_at(document, pointer)
        cursor: QCursor | Shape = tool_cursor(tools.tool, theme())
        if hit and tools.tool is Tool.SPLIT:
            cursor = Shape.SplitHCursor
        elif hit and tools.tool is not Tool.ERASE:
            move = Shape.DragCopyCursor if pointer.control else Shape.SizeAllCursor
            cursor = move if hit.part is Part.BODY else Shape.SizeHorCursor
        elif tools.tool is Tool.SELECT and tools.ghosts:
            hit = note_at(document, pointer, ghost=True)
            cursor = Shape.PointingHandCursor if hit else cursor
        self.setCursor(cursor)
        if hit:
            self.desk.described.emit(describe_note(document, hit.track.uid, hit.note))
        else:
            tick = int(self.desk.grid.floor(pointer.whole_tick))
            self.desk.described.emit(
                describe_place(document, self.viewport.key_at(pointer.y), tick)
            )
