"""Finds the part of the roll that an edit has changed, so that only that is painted."""

from typing import NamedTuple

import numpy as np

from editor.model.viewport import Viewport
from editor.smf.arrays import Array, member
from editor.views.piano_roll.layers import NARROWEST_NOTE, NO_BARS, Bars
from editor.views.piano_roll.scene import Coats


class Difference(NamedTuple):
    keys: list[int]
    left: int  # pixels, both included
    right: int


def difference(viewport: Viewport, old: Coats, new: Coats) -> Difference | None:
    """Both were made for the viewport as it is."""
    keys, xs, visible = set[int](), list[int](), viewport.visible_keys()
    for coat in old.keys() | new.keys():
        was, now = old.get(coat, NO_BARS), new.get(coat, NO_BARS)
        if was is now:
            continue
        if isinstance(was, Bars) and isinstance(now, Bars):
            olds, news = _packed(was), _packed(now)
            for bars, own, others in ((was, olds, news), (now, news, olds)):
                if len(lone := np.flatnonzero(~member(own, np.sort(others)))):
                    keys.update(bars.key[lone].tolist())
                    xs += int(bars.left[lone].min()), int(bars.right[lone].max()) + NARROWEST_NOTE
        elif isinstance(was, Bars) or isinstance(now, Bars):
            return Difference(list(visible), 0, viewport.width)
        elif (differs := was != now).any():
            keys.update(visible[row] for row in np.flatnonzero(differs.any(axis=1)).tolist())
            xs += np.flatnonzero(differs.any(axis=0))[[0, -1]].tolist()
    return Difference(list(keys), max(min(xs), 0), min(max(xs), viewport.width)) if keys else None


def _packed(bars: Bars) -> Array:
    """A number for each distinct bar."""
    left, right = bars.left.astype(np.int64), bars.right.astype(np.int64)
    packed: Array = (((left << 22) + right << 8) + bars.colour << 8) + bars.key
    return packed
