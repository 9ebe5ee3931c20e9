"""How loudly each track and channel is playing, as a strip down the side of the track list."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QTableView, QWidget

from editor.model.track_table import TrackLine, TrackTable
from editor.model.transport import Transport
from editor.views.theme import theme

_FRAME_MILLISECONDS = 50
_FALL = 0.82  # what is left after a frame
_FAINTEST = 0.03
_WIDTH = 5  # pixels


class Meters(QWidget):
    """It is opaque, so that the list under it is not painted again for each frame."""

    def __init__(self, transport: Transport, view: QTableView, table: TrackTable) -> None:
        super().__init__(view)
        self._view, self._table = view, table
        self._levels: dict[tuple[int, int | None], float] = {}  # by uid, and channel or None
        self._timer = QTimer(self, interval=_FRAME_MILLISECONDS)
        self._timer.timeout.connect(self._fall)
        self.setFixedWidth(_WIDTH)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        transport.sounded.connect(self._rise)

    def level(self, line: TrackLine) -> float:
        """From 0 to 1."""
        return min(self._levels.get((line.track.uid, line.channel if line.is_part else None), 0), 1)

    def _rise(self, velocities: dict[tuple[int, int], int]) -> None:
        for (uid, channel), velocity in velocities.items():
            for key in ((uid, channel), (uid, None)):
                self._levels[key] = max(velocity / 127 / _FALL, self._levels.get(key, 0.0))
        if velocities and not self._timer.isActive():
            self._timer.start()

    def _fall(self) -> None:
        levels = ((key, level * _FALL) for key, level in self._levels.items())
        self._levels = {key: level for key, level in levels if level > _FAINTEST}
        if not self._levels:
            self._timer.stop()
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        first = max(self._view.rowAt(0), 0)
        height = self._view.verticalHeader().defaultSectionSize()
        lines = self._table.lines[first : first + self.height() // height + 1] * bool(self._levels)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme().base))
            for place, line in enumerate(lines, 1):
                for level, colour in ((1, theme().border), (self.level(line), theme().added)):
                    bar = round(level * (height - 4))
                    painter.fillRect(1, place * height - 2 - bar, _WIDTH - 1, bar, QColor(colour))
