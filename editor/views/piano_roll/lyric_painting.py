"""Paints each syllable under its note, or on a track that does not sing, along the bottom."""

from bisect import bisect_left

import numpy as np
from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QColor, QFontMetrics, QPainter

from editor.model.document import Document
from editor.music.lyrics import lyrics_of, notes_sung, sings, tune_of
from editor.views.theme import faint, theme

_NARROWEST, _WIDEST = 14, 400  # pixels of room for a syllable
_GAP, _MOST_PUSH = 2, 14  # pixels between neighbours, and by which one may push the next


def paint_lyrics(painter: QPainter, document: Document) -> None:
    song, viewport, channel = document.shown, document.viewport, document.focus.channel
    index = document.focus.index_in(song)
    if (lyrics := lyrics_of(song, index)) is None:
        return
    first, stop = np.searchsorted(lyrics.ticks, (viewport.tick_at(-_WIDEST), viewport.right + 1))
    ticks = lyrics.ticks[first:stop]
    xs = viewport.x_of(ticks)
    rooms = np.minimum(np.diff(xs, append=viewport.width + _WIDEST), _WIDEST)
    font = painter.font()
    font.setPixelSize(12)
    painter.setFont(font)
    metrics = painter.fontMetrics()
    ys = np.full(len(ticks), bottom := viewport.height - metrics.height() - 2)
    if not document.active_wording.drums and sings(song, index, channel, lyrics):
        tune = tune_of(song.tracks[index].events, channel)
        sung = notes_sung(song, tune, ticks)
        ys = np.where(sung < 0, bottom, viewport.y_of(tune.key[sung]) + viewport.key_height + 1)
    painter.setPen(QColor(theme().ink))
    shown = np.flatnonzero(rooms >= _NARROWEST).tolist()
    texts = [
        lyrics.syllable(first + place, document.encoding).text.strip()[:200] for place in shown
    ]
    for text, area in fitted(metrics, texts, xs[shown].tolist(), ys[shown].tolist()):
        painter.fillRect(area, faint(theme().dark_row, 0.75))
        painter.drawText(area, Qt.AlignmentFlag.AlignCenter, text)


def fitted(
    metrics: QFontMetrics, texts: list[str], xs: list[int], ys: list[int]
) -> list[tuple[str, QRect]]:
    """A syllable may push the next on its level aside a little. Only after that is it cut short."""
    placed: list[tuple[str, QRect]] = []
    height, lefts = metrics.height() - 1, xs.copy()
    for number, text in enumerate(texts):
        in_reach = range(number + 1, bisect_left(xs, lefts[number] + _WIDEST + _GAP))
        near = [other for other in in_reach if abs(ys[other] - ys[number]) < height]
        room = xs[near[0]] + _MOST_PUSH - _GAP - lefts[number] if near else _WIDEST
        text = metrics.elidedText(text, Qt.TextElideMode.ElideRight, room - 2)
        if text.strip("…"):
            area = QRect(lefts[number], ys[number], metrics.horizontalAdvance(text) + 2, height)
            placed.append((text, area))
            for other in near:
                lefts[other] = max(lefts[other], area.right() + 1 + _GAP)
    return placed
