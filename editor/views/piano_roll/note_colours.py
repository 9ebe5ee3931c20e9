"""Every colour that a note can have, as one table. A note's colour is an index into it."""

from functools import cache
from itertools import pairwise

import numpy as np
from PySide6.QtGui import QColor

from editor.model.toolbox import Colouring
from editor.music.note_pool import NotePool
from editor.music.notes import Notes
from editor.smf.arrays import Array
from editor.views.theme import Theme, mix

_SHADES = 8
_SHADED, _HEAT, _GHOST, _SELECTED = 1, 129, 161, 177  # where each run starts; 0 is no note
_HEAT_STOPS = ("#4f63d2", "#2fa7c9", "#5cc47a", "#ecd046", "#f0603c")


@cache
def palette(theme: Theme) -> list[QColor]:
    hues = [theme.hue(number) for number in range(16)]
    fading = [0.62 * (1 - shade / (_SHADES - 1)) ** 1.2 for shade in range(_SHADES)]
    return [
        QColor(0, 0, 0, 0),
        *(mix(hue, theme.light_row, share) for hue in hues for share in fading),
        *(mix(cold, hot, step / 8) for cold, hot in pairwise(_HEAT_STOPS) for step in range(8)),
        *(mix(hue, theme.light_row, 0.76) for hue in hues),
        *(mix(hue, theme.ink, 0.6) for hue in hues),
    ]


@cache
def edge_and_fill(theme: Theme, colour: int) -> tuple[QColor, QColor]:
    fill = palette(theme)[colour]
    if colour >= _SELECTED:
        return QColor(theme.ink), fill
    return mix(fill, "#000000" if colour < _GHOST else theme.dark_row, 0.4), fill


@cache
def pixel_values(theme: Theme) -> Array:
    return np.array([colour.rgba() for colour in palette(theme)], np.uint32)


def _hues(colouring: Colouring, notes: Notes | NotePool, uid: Array | int) -> Array:
    by_channel = colouring is Colouring.CHANNEL
    return notes.channel if by_channel else np.full(len(notes), uid & 15, np.uint8)


def plain_colours(colouring: Colouring, notes: Notes | NotePool, uid: Array | int) -> Array:
    velocity = notes.velocity
    if velocity.max(initial=0) > 127:
        velocity = np.minimum(velocity, 127)
    if colouring is Colouring.VELOCITY:
        heat: Array = _HEAT + velocity // 4
        return heat
    shaded: Array = _SHADED + _hues(colouring, notes, uid) * _SHADES + velocity // 16
    return shaded


def ghost_colours(colouring: Colouring, notes: Notes | NotePool, uid: Array | int) -> Array:
    return _GHOST + _hues(colouring, notes, uid)


def selected_colours(colouring: Colouring, notes: Notes | NotePool, uid: Array | int) -> Array:
    return _SELECTED + _hues(colouring, notes, uid)
