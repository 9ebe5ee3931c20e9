"""Paints a lane's points. However many there are, it draws no more than a few for each pixel."""

import numpy as np
from PySide6.QtCore import QLine, QPoint, QRect, Qt
from PySide6.QtGui import QColor, QPainter, QPolygon

from editor.model.document import Document
from editor.music.lanes.base import Lane, Pieces, Points, Shape
from editor.music.lanes.edits import SWITCH_ON
from editor.smf.arrays import Array, ends_of_runs, starts_of_runs
from editor.views.lanes.axis import ValueAxis
from editor.views.lanes.dense import dense_cells
from editor.views.piano_roll.raster import image_of
from editor.views.theme import faint, mix, theme

_MOST_MARKS = 400


class PointPainter:
    def __init__(self, document: Document, lane: Lane) -> None:
        self._document, self._lane = document, lane
        self._made_from: object = None
        self._pieces = Pieces([])
        self._chosen: Pieces | None = None
        self.is_dense = False  # as last painted

    def paint(self, painter: QPainter, axis: ValueAxis, colour: QColor) -> None:
        document, lane, viewport = self._document, self._lane, self._document.viewport
        song, scope = document.shown, document.lane_scope
        if (made_from := (song, document.focus, document.shown_selection)) != self._made_from:
            self._made_from, self._pieces, self._chosen = made_from, lane.pieces(song, scope), None
        view = viewport.tick_at(-8), viewport.right + 1
        seen = self._pieces.between(*view)
        is_many = sum(map(len, seen)) > _MOST_MARKS
        self.is_dense = is_many and lane.shape not in (Shape.SPANS, Shape.LABELS)
        if not self.is_dense:
            _paint_few(painter, document, lane, Points.join(seen), axis, colour)
            return
        if self._chosen is None:
            scope = scope._replace(selection=document.shown_selection)
            self._chosen = lane.chosen_pieces(song, scope)
        chosen = [part for part in self._chosen.between(*view) if len(part)]
        area = QRect(0, 0, viewport.width, axis.height)
        if painter.hasClipping():
            area &= painter.clipRegion().boundingRect()
        if area.isEmpty():
            return
        edges = viewport.pixel_edges()[area.left() : area.right() + 2]
        cells = dense_cells(seen, chosen, edges, lane, axis)
        inks = (mix(theme().dark_row, colour, 0.22), colour, mix(colour, theme().ink, 0.8))
        values = np.array([0, *(ink.rgba() for ink in inks)], np.uint32)
        painter.drawImage(area.left(), 0, image_of(cells, values))


def _paint_few(
    painter: QPainter,
    document: Document,
    lane: Lane,
    points: Points,
    axis: ValueAxis,
    colour: QColor,
) -> None:
    viewport = document.viewport
    if not len(points):
        return
    xs = np.maximum(viewport.x_of(points.tick), -9)
    base = int(axis.y_of(lane.centre))
    if lane.shape is Shape.STEPS:
        _paint_steps(painter, xs, points.value, axis, base, viewport.width, colour)
    elif lane.shape is Shape.SPANS:
        _paint_spans(painter, xs, points.value >= SWITCH_ON, axis, viewport.width, colour)
    elif lane.shape is Shape.LABELS:
        _paint_labels(painter, document, lane, xs, points, axis)
    chosen = points.chosen(document.shown, document.shown_selection)
    for mask, ink in ((~chosen, colour), (chosen, mix(colour, theme().ink, 0.8))):
        _paint_marks(painter, lane.shape, xs[mask], points.value[mask], axis, ink)


def _columns(xs: Array, values: Array, axis: ValueAxis) -> tuple[list[int], list[int], list[int]]:
    """For each x that has points, the y of the highest and of the lowest."""
    firsts = np.flatnonzero(starts_of_runs(xs))
    top, bottom = (axis.y_of(f.reduceat(values, firsts)) for f in (np.maximum, np.minimum))
    return xs[firsts].tolist(), top.tolist(), bottom.tolist()


def _paint_steps(
    painter: QPainter,
    xs: Array,
    values: Array,
    axis: ValueAxis,
    base: int,
    width: int,
    colour: QColor,
) -> None:
    columns, tops, bottoms = _columns(xs, values, axis)
    levels = axis.y_of(values[ends_of_runs(xs)]).tolist()
    corners = [
        QPoint(x, y)
        for left, right, y in zip(columns, [*columns[1:], width], levels, strict=True)
        for x in (left, right)
    ]
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(faint(colour, 0.22))
    painter.drawPolygon(QPolygon([QPoint(columns[0], base), *corners, QPoint(width, base)]))
    painter.setPen(colour)
    painter.drawPolyline(QPolygon(corners))
    painter.drawLines(
        [QLine(x, a, x, b) for x, a, b in zip(columns, tops, bottoms, strict=True) if a != b]
    )


def _paint_spans(
    painter: QPainter, xs: Array, is_on: Array, axis: ValueAxis, width: int, colour: QColor
) -> None:
    flips = np.flatnonzero(np.diff(is_on, prepend=False))
    edges = np.append(xs[flips], width)
    lefts, rights = edges[:-1:2], edges[1::2]
    distinct = ends_of_runs(lefts)
    top, bottom = axis.y_of(np.array([axis.high, axis.low])).tolist()
    painter.setPen(colour)
    painter.setBrush(faint(colour, 0.35))
    spans = zip(lefts[distinct].tolist(), rights[distinct].tolist(), strict=True)
    painter.drawRects([QRect(left, top, right - left, bottom - top) for left, right in spans])


def _paint_labels(
    painter: QPainter, document: Document, lane: Lane, xs: Array, points: Points, axis: ValueAxis
) -> None:
    metrics, index = painter.fontMetrics(), document.focus.index_in(document.shown)
    rooms = np.diff(xs, append=document.viewport.width + 200)
    painter.setPen(QColor(theme().ink))
    for number in np.flatnonzero(rooms > 24).tolist():
        wording = document.wording(index, document.focus.channel, int(points.tick[number]))
        text = lane.label(float(points.value[number]), wording)
        y = min(max(int(axis.y_of(points.value[number])) + 4, metrics.ascent()), axis.height - 4)
        text = metrics.elidedText(text, Qt.TextElideMode.ElideRight, int(rooms[number]) - 10)
        painter.drawText(max(int(xs[number]), 0) + 7, y, text)


def _paint_marks(
    painter: QPainter, shape: Shape, xs: Array, values: Array, axis: ValueAxis, colour: QColor
) -> None:
    if not len(xs):
        return
    if shape is Shape.STEMS:
        columns, tops, _ = _columns(xs, values, axis)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour)
        painter.drawRects(
            [QRect(x - 1, y, 2, axis.height) for x, y in zip(columns, tops, strict=True)]
        )
    if len(xs) <= _MOST_MARKS:
        size = 6 if shape is Shape.STEMS or len(xs) < _MOST_MARKS / 6 else 4
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour)
        places = zip(
            (xs - size // 2).tolist(), (axis.y_of(values) - size // 2).tolist(), strict=True
        )
        painter.drawRects([QRect(x, y, size, size) for x, y in places])
    else:
        painter.setPen(colour)
        painter.drawLines(
            [QLine(x, a - 1, x, b + 1) for x, a, b in zip(*_columns(xs, values, axis), strict=True)]
        )
