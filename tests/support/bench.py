"""An engine with a clock that the test moves and ports that only record."""

import math

from editor.errors import PortError
from editor.playback import protocol
from editor.playback.engine import Engine
from editor.playback.ports import Listing, Port
from editor.playback.settings import Options, OutputSettings, Routing

A, B, KEYS = Port("Test", "A"), Port("Test", "B"), Port("Test", "Keys")


class Sink:
    connecting_seconds = 0.0

    def __init__(self, bench, port):
        self._bench, self._port = bench, port

    def send(self, message):
        if self._port not in self._bench.present:
            raise PortError("gone")
        self._bench.sent[self._port].append((round(self._bench.now, 6), message))

    def objection(self, message):
        return (True, "it is too long") if len(message) > 1000 else None

    def close(self):
        pass


class Bench:
    def __init__(self, song, routing=None, track=0, **options):
        self.now = 0.0
        self.present = [A, B]
        self.sent = {A: [], B: []}
        self.arriving = []
        self.reports = []
        self.engine = Engine(self, self.reports.append, lambda: self.now)
        self.routing = routing or Routing(A, outputs={A: OutputSettings(paced=False)})
        self.load(song, track, **options)

    def listing(self, thorough):
        return Listing(tuple(self.present), (KEYS,))

    def open_output(self, port, sound_font):
        return Sink(self, port)

    def open_input(self, port):
        return self

    def receive(self):
        return (self.arriving.pop(0), 0.0) if self.arriving else None

    def close(self):
        pass

    def load(self, song, track=0, **options):
        self.engine.obey(protocol.Load(song, track, self.routing, Options(**options)))

    def do(self, command):
        self.engine.obey(command)
        return self

    def play(self, tick=0, **how):
        return self.do(protocol.Play(tick, 1, **how))

    def run(self, seconds=math.inf):
        """For some seconds, or until nothing more is due."""
        end = self.now + seconds
        for _ in range(400_000):
            deadline = self.engine.step()
            is_idle = not self.engine.player.is_playing and self.engine.due == math.inf
            if deadline > end or (is_idle and end == math.inf):
                self.now = self.now if end == math.inf else end
                return self
            self.now = max(self.now, deadline)
        raise AssertionError("the engine never rests")

    def messages(self, port=A):
        return [message for _, message in self.sent[port]]

    def timed(self, port=A):
        return [(second, message.hex()) for second, message in self.sent[port]]

    @property
    def notices(self):
        return [report.text for report in self.reports if isinstance(report, protocol.Notice)]
