"""Paints the event list's lines. Qt's own painting asks the model a dozen things for each cell."""

from functools import lru_cache
from math import ceil
from typing import NamedTuple

from PySide6.QtCore import QRect
from PySide6.QtGui import QColor, QFont, QPainter, QPixmap
from PySide6.QtWidgets import QTableView

from editor.model.event_columns import Column
from editor.model.event_table import EventTable
from editor.model.table import CENTRE, LEFT, RIGHT
from editor.smf.arrays import Array
from editor.views.plain import fitted_text
from editor.views.theme import theme

_MARGIN = 3  # pixels
_SHARE_LEFT_OF_TEXT = {LEFT: 0.0, CENTRE: 0.5, RIGHT: 1.0}


class _Layout(NamedTuple):
    columns: tuple[Column, ...]
    places: tuple[tuple[int, int, float], ...]  # x, width, and the share of room left of the text
    width: int
    height: int
    font: str  # see QFont.toString
    pixel_ratio: float
    ink: str


@lru_cache(64)
def _picture(cells: tuple[str, ...], fill: str, layout: _Layout) -> QPixmap:
    """One line. An edit changes few of those in view."""
    ratio, font = layout.pixel_ratio, QFont()
    font.fromString(layout.font)
    picture = QPixmap(ceil(layout.width * ratio), ceil(layout.height * ratio))
    picture.setDevicePixelRatio(ratio)
    picture.fill(QColor(fill))
    with QPainter(picture) as painter:
        painter.setFont(font)
        painter.setPen(QColor(layout.ink))
        y = (layout.height - painter.fontMetrics().height()) // 2
        for place, (text, (x, width, share)) in enumerate(zip(cells, layout.places, strict=True)):
            if layout.columns[place] is Column.DATA and not any(cells[place + 1 :]):
                width = layout.width - x  # words run on into empty cells
            if text:
                label, extent = fitted_text(text, room := width - 2 * _MARGIN, layout.font)
                painter.drawStaticText(x + _MARGIN + int((room - extent) * share), y, label)
    return picture


def paint_lines(
    painter: QPainter, view: QTableView, table: EventTable, chosen: Array, area: QRect
) -> None:
    """`chosen` are the selected lines, ascending."""
    if (first := view.rowAt(area.top())) < 0:
        return
    colours, height = theme(), view.rowHeight(first)
    stop = min(
        (area.bottom() - view.rowViewportPosition(first)) // height + first + 1, table.rowCount()
    )
    columns = tuple(column for column in Column if not view.isColumnHidden(column))
    places = tuple(
        (
            view.columnViewportPosition(column),
            view.columnWidth(column),
            _SHARE_LEFT_OF_TEXT[table.alignment(column)],
        )
        for column in columns
    )
    layout = _Layout(
        *(columns, places, view.viewport().width(), height),
        *(view.font().toString(), view.devicePixelRatioF(), colours.ink),
    )
    selected = set(chosen[slice(*chosen.searchsorted((first, stop)))].tolist())
    top = view.rowViewportPosition(first)
    for line in range(first, stop):
        fill = colours.chosen if line in selected else colours.stripe if line % 2 else colours.base
        picture = _picture(tuple(table.cells(line, columns)), fill, layout)
        painter.drawPixmap(0, top + (line - first) * height, picture)
    if view.hasFocus() and view.currentIndex().isValid():
        painter.setPen(QColor(colours.accent))
        painter.drawRect(view.visualRect(view.currentIndex()).adjusted(0, 0, -1, -1))
