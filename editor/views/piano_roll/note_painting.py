"""Paints the notes in view: as shapes while they are few, and else as an image."""

from functools import cache

import numpy as np
from PySide6.QtCore import QLine, QRect, Qt
from PySide6.QtGui import QBrush, QColor, QPainter

from editor.model.viewport import Viewport
from editor.music.names import pitch_name
from editor.smf.arrays import Array, starts_of_runs
from editor.views.piano_roll import note_colours
from editor.views.piano_roll.layers import NARROWEST_NOTE, Bars
from editor.views.piano_roll.raster import image_of
from editor.views.piano_roll.scene import Coats, Manner
from editor.views.plain import fitted_text
from editor.views.theme import Theme, theme

_TALL_ROW = 7  # pixels, from which an image's rows are parted by lines


def paint_notes(painter: QPainter, viewport: Viewport, coats: Coats, rows: Array | None) -> None:
    """With a mask of `rows`, shapes are left out unless they reach into those and the clip."""
    if rows is not None:
        rows, clip = np.convolve(rows, (1, 1, 1))[1:-1] > 0, painter.clipBoundingRect()
        left, right = int(clip.left()) - NARROWEST_NOTE - 1, int(clip.right()) + 1
    for (_, manner), coat in coats.items():
        if not isinstance(coat, Bars):
            _paint_image(painter, viewport, coat, rows)
            continue
        bars = coat
        if rows is not None and len(bars.key):
            is_near = rows[viewport.row_of(bars.key)] & (bars.right >= left) & (bars.left <= right)
            bars = bars.take(is_near.nonzero()[0])
        if len(bars.key):
            _PAINTERS[manner](painter, viewport, bars)


def _paint_shapes(painter: QPainter, viewport: Viewport, bars: Bars) -> None:
    bars = bars.take(np.argsort(bars.colour, kind="stable"))  # so that one call paints many
    shapes, colours = shapes_of(viewport, bars), theme()
    firsts = np.flatnonzero(starts_of_runs(bars.colour)).tolist()
    for first, stop in zip(firsts, [*firsts[1:], len(shapes)], strict=False):
        edge, fill = note_colours.edge_and_fill(colours, bars.colour.item(first))
        painter.setPen(edge)
        painter.setBrush(fill)
        painter.drawRects(shapes[first:stop])


def shapes_of(viewport: Viewport, bars: Bars) -> list[QRect]:
    """A pen adds one pixel to the width and height of each."""
    left = np.maximum(bars.left, -2)
    width = (
        np.minimum(np.maximum(bars.right, bars.left + NARROWEST_NOTE), viewport.width + 2) - left
    )
    columns = (left.tolist(), viewport.y_of(bars.key).tolist(), width.tolist())
    height = viewport.key_height - 1
    return [QRect(x, y, w, height) for x, y, w in zip(*columns, strict=True)]


def _paint_image(painter: QPainter, viewport: Viewport, cells: Array, rows: Array | None) -> None:
    width, height = viewport.width, viewport.key_height
    first, _, top = next(viewport.visible_rows())
    if rows is not None:
        if not len(wanted := np.flatnonzero(rows[first : first + len(cells)]).tolist()):
            return
        cells, top = cells[wanted[0] : wanted[-1] + 1], top + wanted[0] * height
    image = image_of(cells, note_colours.pixel_values(theme()))
    painter.drawImage(QRect(0, top, width, len(cells) * height), image)
    if height >= _TALL_ROW:
        painter.setPen(QColor(theme().dark_row))
        bottoms = range(top + height - 1, top + len(cells) * height, height)
        painter.drawLines([QLine(0, y, width, y) for y in bottoms])


def _paint_names(painter: QPainter, viewport: Viewport, bars: Bars) -> None:
    font = painter.font()
    font.setPixelSize(min(viewport.key_height - 3, 11))
    painter.setFont(font)
    font_name, inset = (
        font.toString(),
        (viewport.key_height - painter.fontMetrics().height() + 1) // 2,
    )
    left = np.maximum(bars.left, 0)
    columns = (left + 3, viewport.y_of(bars.key) + inset, bars.right - left - 4, bars.key)
    for ink, mask in zip(("#14161b", "#ffffff"), _ink_masks(theme()), strict=True):
        painter.setPen(QColor(ink))
        own = mask[bars.colour]
        for x, y, room, key in zip(*(column[own].tolist() for column in columns), strict=True):
            name, width = fitted_text(pitch_name(key), 99, font_name)
            if width < room:
                painter.drawStaticText(x, y, name)


@cache
def _ink_masks(colours: Theme) -> tuple[Array, Array]:
    """Which colours take dark lettering, and which light."""
    is_light = np.array([_is_light(colour) for colour in note_colours.palette(colours)])
    return is_light, ~is_light


def _is_light(colour: QColor) -> bool:
    return 0.3 * colour.red() + 0.59 * colour.green() + 0.11 * colour.blue() > 118


def _paint_overlaps(painter: QPainter, viewport: Viewport, bars: Bars) -> None:
    painter.setPen(QColor(theme().playhead))
    painter.setBrush(QBrush(QColor(theme().playhead), Qt.BrushStyle.BDiagPattern))
    painter.drawRects(shapes_of(viewport, bars))


_PAINTERS = {
    Manner.SHAPES: _paint_shapes,
    Manner.NAMES: _paint_names,
    Manner.OVERLAPS: _paint_overlaps,
}
