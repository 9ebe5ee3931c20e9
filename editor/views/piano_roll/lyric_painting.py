"""Paints each syllable by its note, or on a track that does not sing, along the bottom."""

from bisect import bisect_left

import numpy as np
from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QColor, QFontMetrics, QPainter

from editor.model.document import Document
from editor.model.viewport import Viewport
from editor.music.lyrics import lyrics_of, notes_sung, sings, tune_of
from editor.music.notes import Notes
from editor.smf.arrays import Array
from editor.views.theme import faint, theme

_NARROWEST, _WIDEST = 14, 400  # pixels of room for a syllable
_GAP, _MOST_PUSH = 2, 14  # pixels between neighbours, and by which one may push the next
_MOST_AVOIDED = 1000  # notes


def paint_lyrics(painter: QPainter, document: Document) -> None:
    song, viewport, channel = document.shown, document.viewport, document.focus.channel
    index = document.focus.index_in(song)
    if (lyrics := lyrics_of(song, index)) is None:
        return
    first, stop = np.searchsorted(lyrics.ticks, (viewport.tick_at(-_WIDEST), viewport.right + 1))
    ticks = lyrics.ticks[first:stop]
    xs = viewport.x_of(ticks)
    shown = np.flatnonzero(np.diff(xs, append=viewport.width + _WIDEST) >= _NARROWEST)
    syllables = (lyrics.syllable(first + place, document.encoding) for place in shown.tolist())
    texts, xs = [syllable.text.strip()[:200] for syllable in syllables], xs[shown]
    font = painter.font()
    font.setPixelSize(12)
    painter.setFont(font)
    metrics = painter.fontMetrics()
    ys = np.full(len(xs), viewport.height - metrics.height() - 2)
    if not document.active_wording.drums and sings(song, index, channel, lyrics):
        tune = tune_of(song.tracks[index].events, channel)
        sung = notes_sung(song, tune, ticks[shown])
        rights = xs + np.array([metrics.horizontalAdvance(text) for text in texts], np.int32)
        beside = tops_clear_of(tune, viewport, tune.key[sung], xs, rights, metrics.height())
        ys = np.where(sung < 0, ys, beside)
    painter.setPen(QColor(theme().ink))
    for text, area in fitted(metrics, texts, xs.tolist(), ys.tolist()):
        painter.fillRect(area, faint(theme().dark_row, 0.75))
        painter.drawText(area, Qt.AlignmentFlag.AlignCenter, text)


def tops_clear_of(
    tune: Notes, viewport: Viewport, keys: Array, lefts: Array, rights: Array, height: int
) -> Array:
    """For labels of notes on these keys: under them, or over them if that covers less."""
    near = tune[tune.between(viewport.left, viewport.right)[:_MOST_AVOIDED]]
    starts, ends = viewport.x_of(near.start), viewport.x_of(near.end)
    across = np.maximum(np.minimum(ends, rights[:, None]) - np.maximum(starts, lefts[:, None]), 0)
    middles, tops = viewport.y_of(near.key) + viewport.key_height // 2, viewport.y_of(keys)

    def covered(ys: Array) -> Array:
        pixels: Array = (across * (abs(middles - height // 2 - ys[:, None]) < height * 0.75)).sum(1)
        return pixels

    under, over = tops + viewport.key_height + 1, tops - height
    chosen: Array = np.where(covered(under) > covered(over) + _GAP, over, under)
    return chosen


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
