"""Keeps an engine process running, and brings its reports to the UI thread."""

import logging
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from editor.playback import protocol

if TYPE_CHECKING:  # it loads after the first paint, when the engine starts
    from editor.playback.client import EngineClient

_MOST_FAILED_STARTS = 3
_WATCH_MILLISECONDS = 500
# Patience is counted in these watches, so a window that stalls or sleeps does not blame the engine.
_PATIENCE, _PATIENCE_FOR_SLOW_WORK = 8, 120
_EVENTS_A_WATCH = 200_000


class EngineLink(QObject):
    reported = Signal(object)
    restarted = Signal()  # a new engine knows nothing, and the old one may have left notes on
    failed = Signal(str)
    _arrived = Signal(int, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._client: EngineClient | None = None
        self._generation = self._failed_starts = 0
        self._arrived.connect(self._receive, Qt.ConnectionType.QueuedConnection)
        self._patience = 0  # watches left until the engine counts as wedged; 0: none is awaited
        self._events = 0  # in the song that it was last sent
        self._has_work = False  # it was sent something, or is playing, since the last ping
        self._watch = QTimer(self, interval=_WATCH_MILLISECONDS)
        self._watch.timeout.connect(self._look_in)

    @property
    def pid(self) -> int | None:
        return self._client.pid if self._client else None

    def start(self) -> None:
        from editor.playback.client import EngineClient

        self._generation = generation = self._generation + 1
        try:
            self._client = EngineClient(lambda report: self._arrived.emit(generation, report))
        except OSError as error:
            self.failed.emit(f"The playback engine cannot start: {error.strerror}")
        self._patience = _PATIENCE_FOR_SLOW_WORK
        self._watch.start()
        self.send(protocol.Ping())

    def send(self, command: protocol.Command) -> None:
        if self._client:
            self._client.send(command)
            self._has_work |= not isinstance(command, protocol.Ping)
            if isinstance(command, protocol.Load):
                self._events = sum(len(track.events) for track in command.song.tracks)
                self._patience += self._events // _EVENTS_A_WATCH * (0 < self._patience < _PATIENCE)

    def close(self, *, kill: bool = False) -> str:
        """Wait for the engine to silence its ports and exit. Returns what it last printed."""
        client, self._client = self._client, None
        self._generation += 1
        self._watch.stop()
        return client.close(kill=kill) if client else ""

    def _look_in(self) -> None:
        if self._patience:
            self._patience -= 1
            if not self._patience:
                self._restart(self.close(kill=True) + "\nit does not answer")
        elif self._has_work:
            self._has_work, self._patience = False, _PATIENCE + self._events // _EVENTS_A_WATCH
            self.send(protocol.Ping())

    def _receive(self, generation: int, report: protocol.Report | None) -> None:
        if generation != self._generation:
            return
        match report:
            case None:
                self._restart(self.close())
                return
            case protocol.Position():
                self._failed_starts, self._has_work = 0, True
            case protocol.Pong():
                self._patience = 0
            case protocol.Busy():
                self._patience = _PATIENCE_FOR_SLOW_WORK
                self.send(protocol.Ping())
        self.reported.emit(report)

    def _restart(self, last_words: str) -> None:
        from editor.playback.client import cause_in

        last_words = last_words.strip()
        logging.getLogger(__name__).error("The playback engine stopped:\n%s", last_words)
        self._failed_starts += 1
        if self._failed_starts < _MOST_FAILED_STARTS:
            self.start()
            self.restarted.emit()
        else:
            self.failed.emit(f"The playback engine keeps stopping: {cause_in(last_words)}")
