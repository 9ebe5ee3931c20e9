"""One output port: what it is waiting to get, and what it has got."""

import math
from collections import Counter, deque
from collections.abc import Callable, Iterable

from editor.errors import PortError
from editor.music.standards import BYTE_SECONDS, PEDALS, reset_of
from editor.playback.messages import is_note_on, note_off
from editor.playback.ports import Port, Sink
from editor.playback.settings import OutputSettings
from editor.playback.synth_state import SynthState
from editor.smf import codes

_LONGEST_BACKLOG = 0.03  # seconds of ordinary messages that a paced one will wait behind
_TIMING_MESSAGES = frozenset({0xF1, 0xF2, 0xF8, 0xFA, 0xFB, 0xFC})


def _follow_pedals(pressed: set[tuple[int, int]], message: bytes) -> None:
    if message[0] & 0xF0 == codes.CONTROLLER and message[1] in PEDALS:
        (pressed.add if message[2] else pressed.discard)((message[0] & 0x0F, message[1]))


class Output:
    """Times are seconds on the engine's clock. With no sink, messages are let go."""

    def __init__(self, port: Port, notify: Callable[[str], None]) -> None:
        self.port = port
        self.settings = OutputSettings()
        self.delay = 0.0
        self.sink: Sink | None = None
        self.failure = ""  # why the sink was dropped
        self.state = SynthState()
        self.is_in_doubt = False  # the synth may not hold that state after all
        self._notify = notify
        self._sounding: Counter[tuple[int, int]] = Counter()
        self._pressed: set[tuple[int, int]] = set()  # pedals; a synth may have ignored a reset
        self._queue: deque[tuple[float, bytes, bool]] = deque()
        self._timing: deque[tuple[float, bytes]] = deque()  # these never wait behind SysEx
        self._paced_waiting = 0
        self._cable_free = self._held_until = -math.inf
        self._connecting_seconds = 0.0  # to be waited from the next pump

    def attach(self, sink: Sink) -> None:
        """Nothing is known about what a newly opened port's synth holds."""
        self.sink, self.failure, self.state = sink, "", SynthState()
        self._connecting_seconds = sink.connecting_seconds

    def detach(self, failure: str = "") -> None:
        sink, self.sink, self.failure = self.sink, None, failure
        self._drop_waiting()
        self._sounding.clear()
        self._pressed.clear()
        if sink:
            sink.close()

    def post(self, message: bytes, due: float, *, burst: bool = False) -> None:
        if self.sink is None:
            return
        if message[0] in _TIMING_MESSAGES:
            self._timing.append((due + self.delay, message))
            return
        paced = burst or message[0] == codes.SYSEX
        self._paced_waiting += paced
        self._queue.append((due + self.delay, message, paced))

    def post_burst(self, messages: Iterable[bytes], due: float) -> None:
        for message in messages:
            self.post(message, due, burst=True)

    def pump(self, now: float) -> float:
        """Send what may go now. Returns when to come back."""
        if self._connecting_seconds:
            self._held_until, self._connecting_seconds = now + self._connecting_seconds, 0.0
        while self._timing and self._timing[0][0] <= now:
            self._send(self._timing.popleft()[1], now)
        ready = math.inf
        while self._queue:
            due, message, paced = self._queue[0]
            ready = max(due, self._held_until)
            if paced and self.settings.paced:
                ready = max(ready, self._cable_free)
            if ready > now:
                break
            self._queue.popleft()
            self._paced_waiting -= paced
            self._send(message, now)
            ready = math.inf
        if self._held_until > now:
            ready = min(ready, self._held_until)
        return min(ready, self._timing[0][0]) if self._timing else ready

    def is_busy(self, now: float) -> bool:
        """Whether a note would have to wait."""
        return self._paced_waiting > 0 or self._held_until > now

    def expected_state(self) -> SynthState:
        """The synth's state once everything waiting has gone."""
        state = self.state.copy()
        for _, message, _ in self._queue:
            state.feed(message)
        return state

    def pedal_releases(self) -> list[bytes]:
        pressed = self._pressed.copy()
        for _, message, _ in self._queue:
            _follow_pedals(pressed, message)
        return [bytes((codes.CONTROLLER | channel, pedal, 0)) for channel, pedal in sorted(pressed)]

    def silence(self, now: float) -> None:
        """Drop what is waiting, and release every note and pedal at once."""
        self._drop_waiting()
        offs = [note_off(channel, key) for channel, key in self._sounding.elements()]
        for message in offs + self.pedal_releases():
            self._send(message, now)

    def send_at_once(self, message: bytes, now: float) -> None:
        """Ahead of anything that is waiting."""
        self._send(message, now)

    def panic(self, now: float) -> None:
        """Also silence what we did not start. Not every synth obeys All Notes Off."""
        self.silence(now)
        self.is_in_doubt = True
        for channel in range(16):
            for number in (*PEDALS, codes.ALL_SOUND_OFF, codes.ALL_NOTES_OFF):
                self._send(message := bytes((codes.CONTROLLER | channel, number, 0)), now)
                if self._connecting_seconds or self._held_until > now:
                    self.post(message, now, burst=True)  # again, once it can be heard
        self.post_burst(
            (note_off(channel, key) for key in range(128) for channel in range(16)), now
        )

    def _drop_waiting(self) -> None:
        self._queue.clear()
        self._timing.clear()
        self._paced_waiting = 0

    def _send(self, message: bytes, now: float) -> None:
        if self.sink is None:
            return
        status = message[0]
        if status == codes.SYSEX and (objection := self.sink.objection(message)):
            refused, reason = objection
            fate = "was not sent to" if refused else "may not reach"
            self._notify(f"A SysEx message of {len(message):,} bytes {fate} {self.port}: {reason}.")
            if refused:
                return
        try:
            self.sink.send(message)
        except PortError as error:
            self.detach(f"{self.port} failed: {error}")
            return
        self._account_for(message, now)

    def _account_for(self, message: bytes, now: float) -> None:
        status = message[0]
        self._cable_free = max(self._cable_free, now) + len(message) * BYTE_SECONDS
        if status == codes.SYSEX:
            self._held_until = self._cable_free if self.settings.paced else now
            if reset_of(message):
                self._held_until += self.settings.reset_ms / 1000
        else:
            self._cable_free = min(self._cable_free, max(now + _LONGEST_BACKLOG, self._held_until))
        _follow_pedals(self._pressed, message)
        if status >= codes.KEY_PRESSURE:
            self.state.feed(message)
        elif is_note_on(message):
            self._sounding[status & 0x0F, message[1]] += 1
        elif self._sounding.get(note := (status & 0x0F, message[1])):
            self._sounding[note] -= 1
