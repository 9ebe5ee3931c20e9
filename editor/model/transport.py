"""Plays the front document through the engine."""

import math
from collections.abc import Iterable
from dataclasses import replace

from PySide6.QtCore import QObject, QTimer, Signal

from editor.model.devices import Devices
from editor.model.engine_link import EngineLink
from editor.model.preferences import Preferences
from editor.model.toolbox import Toolbox
from editor.model.workspace import Workspace
from editor.music.backdrop import backdrop
from editor.music.new_song import empty_song
from editor.music.song_ports import song_ports
from editor.playback import protocol
from editor.playback.settings import Options
from editor.smf.song import Song

_MOST_AUDITIONED = 16  # notes at once


class Transport(QObject):
    changed = Signal()  # playing or not, the ports, or the reason for silence
    noticed = Signal(str)
    sounded = Signal(object)  # the highest velocity since last time, by track uid and channel

    def __init__(self, workspace: Workspace, toolbox: Toolbox, preferences: Preferences) -> None:
        super().__init__(workspace)
        self.is_playing = False
        self.run = 0  # numbers each start, so that reports from an earlier one can be told apart
        self.link = EngineLink(self)
        self.devices = Devices(self.link, preferences)
        self._workspace, self._toolbox = workspace, toolbox
        self._loaded: protocol.Load | None = None
        self._stand_in: Song | None = None
        self._began_at = 0.0
        # Sending an edited track competes with painting it, so that goes first.
        self._after_painting = QTimer(self, singleShot=True, interval=0)
        self._after_painting.timeout.connect(self._update)
        self.link.reported.connect(self._receive)
        self.link.restarted.connect(self._recover)
        self.link.failed.connect(self.pause)
        self.devices.changed.connect(self.changed)
        self.devices.rewired.connect(self.load)
        workspace.switched.connect(self._switch)
        workspace.edited.connect(self._after_painting.start)
        for signal in (workspace.options_changed, workspace.focus_moved):
            signal.connect(self._update)
        toolbox.changed.connect(self._update)

    def start(self, port_part: str | None = None) -> None:
        """Start the engine. `port_part` is a unique part of the name of the port to use."""
        self.devices.ask_for(port_part)
        self._loaded = None
        self.link.start()
        self.devices.rescan()

    def close(self) -> None:
        self.link.close()

    def play(self) -> None:
        if document := self._workspace.current:
            is_over = document.cursor >= document.timing.end_tick and not document.options.loop
            self.play_from(0.0 if is_over else document.cursor)
            self._warn_of_shared_output(document.song)

    def _warn_of_shared_output(self, song: Song) -> None:
        routing, ports = self.devices.routing(song), song_ports(song).names
        if len([port for port in ports if port not in routing.routes]) > 1:
            self.noticed.emit(
                f"This song uses {len(ports)} ports, and some share one output. See Play > Routing."
            )

    def play_from(self, tick: float, *, is_take: bool = False) -> None:
        if self.link.pid is None:
            self.noticed.emit(self.devices.silence)
            return
        tools = self._toolbox.now
        counts_in = not self.is_playing and (is_take or tools.metronome)
        self.load()
        self.run += 1
        self._began_at, self.is_playing = tick, True
        self.link.send(protocol.Play(tick, self.run, tools.count_in_bars * counts_in, is_take))
        self.changed.emit()

    def pause(self) -> None:
        """The engine's last report puts the cursor exactly where the sound stopped."""
        self.link.send(protocol.Stop())
        self.is_playing = False
        self.changed.emit()

    def stop(self) -> None:
        """Go back to where playing began, or if stopped already, to the start."""
        tick = self._began_at if self.is_playing else 0.0
        self.pause()
        self.seek(tick)

    def seek(self, tick: float) -> None:
        self.run += 1
        if document := self._workspace.current:
            document.move_cursor(tick)
            if self.is_playing:
                self.play_from(document.cursor)

    def enter_loop(self) -> None:
        """So that playing starts inside a loop that was just set."""
        document = self._workspace.current
        loop = document.options.loop if document and not self.is_playing else None
        if document and loop and not loop[0] <= document.cursor < loop[1]:
            self.seek(loop[0])

    def panic(self) -> None:
        self.pause()
        self.link.send(protocol.Panic())

    def audition(
        self,
        uid: int,
        tick: int,
        notes: Iterable[tuple[int, int, int]],
        seconds: float = math.inf,
        before: Iterable[bytes] = (),
    ) -> None:
        """Sound notes, each a channel, key and velocity, as a track has them at a tick."""
        self._load_all_but_notes()
        chord = tuple(notes)[:_MOST_AUDITIONED]
        self.link.send(protocol.Audition(uid, tick, chord, seconds, tuple(before)))

    def end_audition(self) -> None:
        self.link.send(protocol.Audition())

    def send_now(self, uid: int, messages: Iterable[bytes]) -> None:
        """To a track's output."""
        self._load_all_but_notes()
        self.link.send(protocol.Audition(uid, before=tuple(messages), is_trial=False))

    def play_in_place(self, song: Song | None) -> None:
        """Play this instead of the front document's song. None ends that."""
        self._stand_in = song
        self._update()

    def _switch(self) -> None:
        self.run += 1
        self._stand_in = None
        self.pause()
        if self._workspace.current is None:
            self.load()  # which frees the song

    def _update(self) -> None:
        if self.is_playing:
            self.load()

    def load(self) -> None:
        """Bring the engine up to date, if it is not."""
        self._after_painting.stop()
        if (load := self._wanted_load()) != self._loaded:
            self._loaded = load
            self.link.send(load)

    def _load_all_but_notes(self) -> None:
        """A trial sound needs the song's settings. Edited notes can wait until they are played."""
        wanted, loaded = self._wanted_load(), self._loaded
        if loaded and backdrop(loaded.song) is backdrop(wanted.song):
            wanted = replace(wanted, song=loaded.song)
        if wanted != loaded:
            self.load()

    def _wanted_load(self) -> protocol.Load:
        if front := self._workspace.current:
            song, track, options = self._stand_in or front.song, front.index, front.options
        else:
            song, track, options = empty_song(), 0, Options()
        tools = self._toolbox.now
        options = replace(options, metronome=tools.metronome, chase_notes=tools.chase_notes)
        return protocol.Load(song, track * (song.format == 2), self.devices.routing(song), options)

    def _receive(self, report: protocol.Report) -> None:
        match report:
            case protocol.Position(run, tick, is_playing, levels) if run == self.run:
                self.sounded.emit(levels)
                if self.is_playing and not is_playing:
                    self.stop()
                elif document := self._workspace.current:
                    document.move_cursor(tick)
            case protocol.Notice(text):
                self.noticed.emit(text)

    def _recover(self) -> None:
        self._loaded = None
        self.load()
        self.panic()
        self.devices.rescan()
        self.noticed.emit("The playback engine stopped and was restarted. Your edits are safe.")
