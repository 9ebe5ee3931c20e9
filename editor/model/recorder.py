"""Takes what is played on the input into the front document: in time, or step by step."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import QObject, QTimer, Signal

from editor import music
from editor.errors import EditError, PortError
from editor.model.document import Document
from editor.model.toolbox import Toolbox
from editor.model.transport import Transport
from editor.model.workspace import Workspace
from editor.music.change import Change
from editor.music.grid import Grid
from editor.music.note_edits import add_notes
from editor.music.notes import Notes
from editor.music.placing import LAST_TICK
from editor.music.selection import NOTHING
from editor.playback import protocol
from editor.playback.messages import is_note_on
from editor.smf import codes

_PREVIEW_MILLISECONDS = 100


class Recorder(QObject):
    changed = Signal()
    noticed = Signal(str)
    heard = Signal(bytes)  # each message that arrives outside a take

    def __init__(self, workspace: Workspace, toolbox: Toolbox, transport: Transport) -> None:
        super().__init__(workspace)
        self._workspace, self._toolbox, self._transport = workspace, toolbox, transport
        self.is_stepping = self.is_monitoring = False
        self._is_receiving = False
        self._listening = protocol.Listen()
        self._failure = ""
        self._take: music.take.Take | None = None
        self._document: Document | None = None  # of the take
        self._uid = self._run = self._lap = 0
        self._chord: dict[tuple[int, int], int] = {}  # velocity, by channel and key
        self._keys_down: set[tuple[int, int]] = set()
        self._timer = QTimer(self, interval=_PREVIEW_MILLISECONDS)
        self._timer.timeout.connect(self._preview)
        transport.link.reported.connect(self._receive)
        for signal in (transport.link.restarted, transport.link.failed):
            signal.connect(self._lose_engine)
        for signal in (workspace.focus_moved, toolbox.changed, transport.changed):
            signal.connect(self._listen)
        workspace.edited.connect(self._play_take_so_far)

    @property
    def is_recording(self) -> bool:
        return self._take is not None

    def _need_input(self) -> None:
        devices = self._transport.devices
        if devices.input is None:
            devices.rescan()
            trouble = devices.listing and devices.listing.trouble
            raise PortError(trouble or "No MIDI input is connected. Plug one in and try again")

    def set_monitoring(self, is_on: bool) -> None:
        if is_on:
            self._need_input()
        self.is_monitoring = is_on
        self._listen()
        self.changed.emit()

    def set_stepping(self, is_on: bool) -> None:
        """With no input, the keyboard on screen still works."""
        self.is_stepping, self._chord, self._keys_down = is_on, {}, set()
        self._listen()
        self.changed.emit()

    @contextmanager
    def receiving(self) -> Iterator[None]:
        """Inside this the input is open, for whoever follows `heard`."""
        self._need_input()
        self._is_receiving = True
        self._listen()
        try:
            yield
        finally:
            self._is_receiving = False
            self._listen()

    def _channel(self, document: Document) -> int | None:
        return None if self._toolbox.now.keeps_channels else document.focus.channel

    def _listen(self) -> None:
        """The input is open only while it is wanted, because the engine must poll it."""
        devices, document = self._transport.devices, self._workspace.current
        request = protocol.Listen()
        wanted = self.is_recording or self.is_stepping or self.is_monitoring or self._is_receiving
        if wanted and document:
            echoes = self._toolbox.now.thru and not self._is_receiving
            uid = self._uid if self._take is not None else document.focus.active
            tick = int(max(document.cursor, document.first_note_tick))
            request = protocol.Listen(
                devices.input, uid if echoes else -1, tick, self._channel(document)
            )
        elif wanted:
            request = protocol.Listen(devices.input)
        if wanted:
            self._transport.load()
        if request != self._listening:
            self._listening = request
            self._transport.link.send(request)
        if devices.input_failure not in (self._failure, ""):
            self.noticed.emit(devices.input_failure)
        self._failure = devices.input_failure

    def record(self) -> None:
        """Start a take at the cursor, on the active track."""
        document, tools = self._workspace.current, self._toolbox.now
        if document is None:
            return
        self._need_input()
        self.finish()
        start = round(document.cursor)
        grid = Grid(document.timing.metre, tools.snap) if tools.quantizes else None
        options = music.take.TakeOptions(self._channel(document), tools.replaces, grid)
        self._take, self._lap = music.take.Take(start, document.options.loop, options), 0
        self._document, self._uid = document, document.focus.active
        self._listen()
        self._play_take_so_far()
        self._transport.play_from(start, is_take=True)
        self._run = self._transport.run
        self._timer.start()
        self.changed.emit()

    def _change(self, *, until: int | None = None) -> Change:
        assert self._take is not None and self._document
        song = self._document.song
        places = (index for index, track in enumerate(song.tracks) if track.uid == self._uid)
        return self._take.change(song, next(places, self._document.index), until=until)

    def _play_take_so_far(self) -> None:
        """Earlier laps are heard, and what is being replaced is not."""
        if self._document and self._document is self._workspace.current:
            song = self._change(until=LAST_TICK).apply(self._document.song)
            self._transport.play_in_place(song)

    def _preview(self) -> None:
        document = self._document
        # A drag's own preview goes first.
        if document and self._take and document.shown in (document.song, document.with_take):
            began = time.perf_counter()
            document.preview(self._change())
            spent = round((time.perf_counter() - began) * 1000)
            self._timer.setInterval(max(_PREVIEW_MILLISECONDS, 10 * spent))  # for a huge take
            document.with_take = document.shown
            document.take_grew.emit()

    def finish(self) -> None:
        """Put the take in its song now, as one undo step."""
        document = self._document
        if document is None:
            return
        change = self._change() if self._take else Change("")
        if not self._take:
            self.noticed.emit(f"Nothing arrived from {self._listening.port or 'the input'}.")
        self._take = self._document = document.with_take = None
        self._timer.stop()
        document.push(change)
        document.take_grew.emit()
        self._transport.play_in_place(None)
        self._listen()
        self.changed.emit()

    def stop_in(self, document: Document) -> None:
        """Before a document is saved or closed."""
        if document is self._document:
            self._transport.pause()
            self.finish()

    def _lose_engine(self) -> None:
        self._listening = protocol.Listen()
        self.finish()
        self._listen()

    def _receive(self, report: protocol.Report) -> None:
        take = self._take
        if isinstance(report, protocol.Heard):
            for message in report.messages:
                self.heard.emit(message)
                if self.is_stepping and not self._is_receiving and message[0] < codes.KEY_PRESSURE:
                    self._step(message)
        elif isinstance(report, protocol.Recorded) and take is not None and report.run == self._run:
            for lap, tick, message in report.messages:
                take.add(lap, tick, message)
            take.advance(report.lap, report.tick)
            if report.is_last:
                self.finish()
            elif report.lap != self._lap:
                self._lap = report.lap
                self._play_take_so_far()

    def _step(self, message: bytes) -> None:
        """Keys that are down together make a chord, which is entered when the last is let go."""
        key = message[0] & 0x0F, message[1]
        if is_note_on(message):
            self._chord[key] = message[2]
            self._keys_down.add(key)
            return
        self._keys_down.discard(key)
        if self._chord and not self._keys_down and (document := self._workspace.current):
            chord, self._chord, channel = self._chord, {}, self._channel(document)
            notes = [(own if channel is None else channel, k, v) for (own, k), v in chord.items()]
            try:
                self.enter_step(document, notes)
            except EditError as error:
                self.noticed.emit(f"{error}.")

    def enter_step(self, document: Document, notes: list[tuple[int, int, int]]) -> None:
        """Add notes, each a channel, key and velocity, one snap step long, and move past them."""
        snap = self._toolbox.now.snap
        grid = Grid(document.timing.metre, snap)
        start = int(grid.nearest(int(document.cursor)))
        end = start + document.note_length if snap.wholes == 0 else int(grid.after(start))
        channels, keys, velocities = zip(*notes, strict=True)
        chord = Notes.new(start, end, keys, velocities, channels)
        document.push(add_notes(document.song, document.index, chord).named("Step Input"))
        document.select(NOTHING)  # so that the arrow keys move the cursor, for a rest
        if not self._transport.is_playing:
            self._transport.seek(end)
