"""The snap grid. It starts afresh at each bar line, so it stays right across metre changes."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from editor.music.metre import MetreMap
from editor.smf.arrays import Array, ragged_range


class Snap(NamedTuple):
    label: str
    wholes: float | None  # a step, as a fraction of a whole note; 0 for no snap, None for a bar


SNAP_OFF = Snap("Off", 0)
SNAP_BAR = Snap("Bar", None)
SIXTEENTH = Snap("1/16", 1 / 16)
_PARTS = (1, 2, 4, 8, 16, 32, 64)
SNAPS = (
    SNAP_OFF,
    SNAP_BAR,
    *(Snap(f"1/{part}", 1 / part) for part in _PARTS),
    *(Snap(f"1/{part} triplet", 2 / 3 / part) for part in _PARTS),
    *(Snap(f"1/{part} dotted", 3 / 2 / part) for part in _PARTS),
)


class Grid:
    """Its methods take one tick or an array."""

    def __init__(self, metre: MetreMap, snap: Snap) -> None:
        self.metre = metre
        self.snap = snap
        self._step = 2.0**60 if snap.wholes is None else 1.0
        if snap.wholes:
            self._step = metre.note_length(snap.wholes)

    def cell(self, ticks: Any) -> tuple[Any, Any, Any]:
        """The lines at or before a tick and after it, and the first one's number in its bar."""
        bar = self.metre.bar_at(ticks)
        start, end = self.metre.tick_of(bar), self.metre.tick_of(bar + 1)
        number = np.floor((ticks - start + 0.4999) / self._step)
        following = np.minimum(start + self._offset(number + 1), end)
        return start + self._offset(number), following, number.astype(np.int64)

    def _offset(self, number: Any) -> Any:
        return np.floor(number * self._step + 0.5001).astype(np.int64)

    def floor(self, ticks: Any) -> Any:
        return self.cell(ticks)[0]

    def after(self, ticks: Any) -> Any:
        return self.cell(ticks)[1]

    def nearest(self, ticks: Any) -> Any:
        before, after, _ = self.cell(ticks)
        return np.where(ticks - before < after - ticks, before, after)

    def snapper(self, last_tick: int, count: int) -> Callable[[Array], Array]:
        """`nearest` for so many ticks up to the last. If lines are fewer, it looks among them."""
        if self.metre.bar_at(last_tick) + last_tick / self._step > count:
            return self.nearest
        lines = self.lines(0, int(self.after(last_tick)))
        if (np.diff(lines) == (step := int(lines[1]))).all():
            return lambda ticks: (ticks + step // 2) // step * step
        halfway = (lines[:-1] + lines[1:] + 1) // 2
        return lambda ticks: lines.take(halfway.searchsorted(ticks, "right"))

    def step(self, tick: int) -> int:
        """The length of a full step here."""
        if self.snap.wholes is not None:
            return max(round(self._step), 1)
        before, after, _ = self.cell(tick)
        return int(after - before)

    def stepped(self, tick: int, direction: int) -> int:
        """One step on or back. From a line that is the next line; from between, the same offset."""
        before, after, _ = self.cell(tick)
        if tick != before:
            return max(tick + direction * self.step(tick), 0)
        return int(after if direction > 0 else self.floor(max(tick - 1, 0)))

    def lines(self, first_tick: int, last_tick: int) -> Array:
        """The lines in a stretch. The caller makes sure that they are few."""
        bars = np.arange(self.metre.bar_at(first_tick), self.metre.bar_at(last_tick) + 2)
        edges = self.metre.tick_of(bars)
        starts, ends = edges[:-1], edges[1:]
        skipped = (np.maximum(first_tick - starts, 0) // self._step).astype(np.int64)
        counts = (np.minimum(ends, last_tick) - starts + 0.4999) // self._step + 1 - skipped
        counts = counts.astype(np.int64)
        ticks = np.repeat(starts, counts) + self._offset(ragged_range(skipped, counts))
        inside: Array = ticks[ticks < np.repeat(ends, counts)]
        return inside
