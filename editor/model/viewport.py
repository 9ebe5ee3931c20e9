"""Which part of a song is on screen. The one place that converts ticks and keys to pixels."""

from collections.abc import Collection, Iterator
from typing import Any

import numpy as np
from PySide6.QtCore import QObject, Signal

from editor.smf.arrays import Array

_KEY_HEIGHTS = (3, 40)  # pixels
_MOST_PIXELS_A_QUARTER = 4000
_USUAL_KEY_HEIGHT = 14
_USUAL_PIXELS_A_QUARTER = 52
_FEWEST_QUARTERS = 18  # in view at first: four bars, and room to end a loop after them
_FAR = 1e6  # pixels; Qt's painter loses precision well beyond the screen
_ALL_KEYS = tuple(range(127, -1, -1))
_FOLDED_KEY_HEIGHT = 26


def _row_table(keys: tuple[int, ...]) -> Array:
    """For each byte, its row. A key that has none goes between its neighbours."""
    rows: Array = np.searchsorted(-np.array(keys), -np.minimum(np.arange(256), 127))
    return rows.astype(np.int32)


class Viewport(QObject):
    """Its conversions take one number or an array."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.width, self.height = 800, 500
        self.left = 0.0  # ticks
        self.top = 0  # pixels below the top of the first row
        self.scale = 1.0  # pixels a tick
        self.key_height = self._unfolded_height = _USUAL_KEY_HEIGHT
        self.keys = _ALL_KEYS  # that have a row, from the top down
        self._rows = _row_table(_ALL_KEYS)
        self._quarter = 1.0
        self._end_tick = 0

    @property
    def place(self) -> object:
        """Equal for as long as every tick and key stays at its pixel."""
        return self.left, self.scale, self.top, self.key_height, self.keys, self.width, self.height

    @property
    def right(self) -> float:
        return self.left + self.span

    @property
    def span(self) -> float:
        return self.width / self.scale

    @property
    def reach(self) -> float:
        """The ticks that scrolling offers: the song, and room to go on after it."""
        return max(self._end_tick + max(self.span * 0.9, 16 * self._quarter), self.right)

    @property
    def full_height(self) -> int:
        return len(self.keys) * self.key_height

    @property
    def is_folded(self) -> bool:
        return len(self.keys) < len(_ALL_KEYS)

    def x_of(self, ticks: Any) -> Any:
        """Whole pixels, which stay the same distance apart while scrolling."""
        if not isinstance(ticks, np.ndarray):  # numpy is ten times slower on one number
            return int(
                min(max(ticks * self.scale // 1 - round(self.left * self.scale), -_FAR), _FAR)
            )
        x = np.floor(ticks * self.scale) - round(self.left * self.scale)
        return np.minimum(np.maximum(x, -_FAR), _FAR).astype(np.int32)

    def tick_at(self, x: float) -> float:
        return (x + round(self.left * self.scale)) / self.scale

    def row_of(self, keys: Any) -> Any:
        return self._rows.take(keys, mode="clip")

    def y_of(self, keys: Any) -> Any:
        """The top of a key's row."""
        return self.row_of(keys) * self.key_height - self.top

    def _row_at(self, y: float) -> int:
        return min(max(int((y + self.top) // self.key_height), 0), len(self.keys) - 1)

    def key_at(self, y: float) -> int:
        return self.keys[self._row_at(y)]

    def visible_keys(self) -> tuple[int, ...]:
        """From the top down."""
        return self.keys[self._row_at(0) : self._row_at(self.height) + 1]

    def visible_rows(self) -> Iterator[tuple[int, int, int]]:
        """The number, key and top of each."""
        for row, key in enumerate(self.visible_keys(), self._row_at(0)):
            yield row, key, row * self.key_height - self.top

    def pixel_edges(self) -> Array:
        """The first tick of each column of pixels, and of the one after the last."""
        edges: Array = np.ceil(
            (np.arange(self.width + 1) + round(self.left * self.scale)) / self.scale
        )
        return edges.astype(np.int64)

    def shows(self, keys: Array) -> Array:
        """A mask of the keys that are in view."""
        table = np.zeros(128, bool)
        table[list(self.visible_keys())] = True
        return table.take(keys, mode="clip")

    def fold(self, keys: Collection[int]) -> None:
        """Give only these keys a row. With none, give every key one."""
        wanted = tuple(sorted(keys, reverse=True)) or _ALL_KEYS
        if wanted == self.keys:
            return
        middle, was_folded = self.key_at(min(self.height, self.full_height) / 2), self.is_folded
        self.keys, self._rows = wanted, _row_table(wanted)
        if not was_folded:
            self._unfolded_height = self.key_height
            self.key_height = max(
                self.key_height, min(self.height // len(keys), _FOLDED_KEY_HEIGHT)
            )
        elif not keys:
            self.key_height = self._unfolded_height
        self._centre(self.left, middle, middle)

    def set_song(self, end_tick: int, quarter: float) -> None:
        """A change of resolution keeps the same music in view."""
        if (end_tick, quarter) == (self._end_tick, self._quarter):
            return
        ratio = quarter / self._quarter
        self.left, self.scale = self.left * ratio, self.scale / ratio
        self._end_tick, self._quarter = end_tick, quarter
        self.changed.emit()

    def resize(self, width: int, height: int) -> None:
        """The key in the middle stays there."""
        top = self.top + (self.height - height) / 2
        self.width, self.height = max(width, 1), max(height, 1)
        self.scroll_to(self.left, top)

    def scroll_to(self, left: float, top: float) -> None:
        self.left = max(left, 0.0)
        self.top = max(min(round(top), self.full_height - self.height), 0)
        self.changed.emit()

    def scroll_by(self, x: float, y: float) -> None:
        self.scroll_to(self.left + x / self.scale, self.top + y)

    def zoom_time(self, factor: float, x: float) -> None:
        """The tick under `x` stays there."""
        held = self.left + x / self.scale
        self._set_scale(self.scale * factor)
        self.scroll_to(held - x / self.scale, self.top)

    def zoom_pitch(self, steps: int, y: float) -> None:
        held = (self.top + y) / self.key_height
        self._set_key_height(self.key_height + steps * (1 + self.key_height // 12))
        self.scroll_to(self.left, held * self.key_height - y)

    def fit(self, first_tick: int, last_tick: int, low_key: int, high_key: int) -> None:
        """Fill the view with a box. Pitch stays as it is if the lowest key is above the highest."""
        span = max(last_tick - first_tick, self._quarter)
        self._set_scale(self.width / (span * 1.06))
        if low_key <= high_key:
            self._set_key_height(min(self.height // (self._rows_from(low_key, high_key) + 3), 22))
        self._centre(first_tick - span * 0.03, low_key, high_key)

    def frame(self, first_tick: int, low_key: int, high_key: int, least_height: int = 0) -> None:
        """Show music from a tick at the usual zoom, with rows as tall as its range allows."""
        pixels = min(_USUAL_PIXELS_A_QUARTER, max(self.width // _FEWEST_QUARTERS, 1))
        self._set_scale(pixels / self._quarter)
        fitting = self.height // (self._rows_from(low_key, high_key) + 2)
        self._set_key_height(min(max(fitting, 6, least_height), _USUAL_KEY_HEIGHT))
        self._centre(first_tick, low_key, high_key)

    def reveal(self, tick: float, low_key: int = 1, high_key: int = 0) -> None:
        """Scroll only if a tick or these keys are out of view."""
        left = self.left if self.left <= tick < self.right - 8 / self.scale else None
        keys_show = self.y_of(high_key) >= 0 and self.y_of(low_key) + self.key_height <= self.height
        if left is not None and (keys_show or low_key > high_key):
            return
        keys = (1, 0) if keys_show else (low_key, high_key)
        self._centre(tick - self.span * 0.1 if left is None else left, *keys)

    def _rows_from(self, low_key: int, high_key: int) -> int:
        return int(self.row_of(low_key) - self.row_of(high_key)) + 1

    def _centre(self, left: float, low_key: int, high_key: int) -> None:
        middle = (int(self.row_of(low_key) + self.row_of(high_key)) + 1) / 2 * self.key_height
        self.scroll_to(left, middle - self.height / 2 if low_key <= high_key else self.top)

    def _set_scale(self, scale: float) -> None:
        least = self.width / (max(self._end_tick, 256 * self._quarter) * 1.5)
        self.scale = min(max(scale, least), _MOST_PIXELS_A_QUARTER / self._quarter)

    def _set_key_height(self, height: int) -> None:
        self.key_height = min(max(height, _KEY_HEIGHTS[0]), _KEY_HEIGHTS[1])
