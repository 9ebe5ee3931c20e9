"""How a song is to be played. None of this is stored in the song."""

from collections.abc import Collection, Mapping
from dataclasses import field

from editor.music.song_ports import SongPort
from editor.music.standards import Standard
from editor.playback.ports import SOFT_SYNTH, Port
from editor.records import record

SLOWEST, FASTEST = 0.25, 4.0
MOST_DELAY_MS, MOST_RESET_MS = 1000, 5000


@record
class OutputSettings:
    delay_ms: int = 0  # may be negative: the other outputs then wait
    paced: bool = True  # SysEx and chase go no faster than a MIDI cable
    thinned: bool = False  # and neither do notes: the softest are skipped
    reset: Standard | None = None  # sent before play
    reset_ms: int = 100  # that the synth needs after any reset
    clock: bool = False
    time_code: bool = False


UNPACED = OutputSettings(paced=False, reset_ms=0)


@record
class Routing:
    main: Port | None = None  # takes every song port that has no route of its own
    routes: Mapping[SongPort, Port | None] = field(default_factory=dict)
    outputs: Mapping[Port, OutputSettings] = field(default_factory=dict)
    sound_font: str = ""  # a path; with none, an installed one is used
    kept_open: frozenset[Port] = frozenset()

    def output_for(self, song_port: SongPort) -> Port | None:
        return self.routes.get(song_port, self.main)

    def settings(self, port: Port) -> OutputSettings:
        return self.outputs.get(port) or (UNPACED if port == SOFT_SYNTH else OutputSettings())

    @property
    def in_use(self) -> list[Port]:
        synced = (port for port, own in self.outputs.items() if own.clock or own.time_code)
        ports = (self.main, *self.routes.values(), *synced, *self.kept_open)
        return [port for port in dict.fromkeys(ports) if port]


@record
class Options:
    loop: tuple[int, int] | None = None  # ticks
    speed: float = 1.0
    muted: frozenset[tuple[int, int]] = frozenset()  # each a track's uid and a channel
    soloed: frozenset[tuple[int, int]] = frozenset()
    metronome: bool = False
    chase_notes: bool = False
    in_real_time: bool = True  # if not, no note is skipped to keep time

    def silenced(self, uids: Collection[int]) -> dict[int, frozenset[int]]:
        """The channels of each track that are not heard. Only a solo among these tracks counts."""
        if not self.muted and not self.soloed:
            return dict.fromkeys(uids, frozenset())
        if any(uid in uids for uid, _ in self.soloed):
            return {u: frozenset(c for c in range(16) if (u, c) not in self.soloed) for u in uids}
        return {u: frozenset(c for c in range(16) if (u, c) in self.muted) for u in uids}
