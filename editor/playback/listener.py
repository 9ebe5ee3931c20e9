"""An input: what arrives on it and when, and its echo to the synth."""

from editor.errors import PortError
from editor.music.standards import PEDALS
from editor.playback.audition import set_up_sound
from editor.playback.messages import is_note_on, note_off
from editor.playback.output import Output
from editor.playback.player import Player
from editor.playback.ports import LOOPBACK, VIRTUAL_OUTPUT, Port, PortSystem, Source, find_again
from editor.playback.protocol import Listen
from editor.playback.rack import Rack
from editor.smf import codes

_MOST_AT_ONCE = 200  # messages, so that a flood cannot hold playback up
_LARGEST_SYSEX = 1 << 24  # bytes


class Listener:
    def __init__(self, system: PortSystem, rack: Rack, player: Player) -> None:
        self.failure = ""
        self.request = Listen()
        self.is_behind = False  # more messages are waiting
        self._system, self._rack, self._player = system, rack, player
        self._source: Source | None = None
        self._opened_as: Port | None = None
        self._latest = self._found_empty = 0.0  # when the last message came, and none was waiting
        self._pieces = bytearray()  # of a SysEx message: Windows hands a long one over in parts
        # For each key or pedal that is down, by its status and number: how to let it go.
        self._held: dict[tuple[int, int], tuple[Output, bytes]] = {}

    def obey(self, request: Listen, now: float) -> None:
        if request.port != self.request.port:
            self.close(now)
        self.request = request
        output = self._thru_output(now)
        if output and not self._player.is_playing:
            channels = set(range(16)) if request.channel is None else {request.channel}
            set_up_sound(self._player.timeline, output, request.tick, channels, now)

    def reconnect(self, now: float) -> None:
        """After each rescan."""
        port, inputs = self.request.port, self._rack.listing.inputs
        if self._source and self._opened_as not in inputs:
            self.close(now)
        if port is None or self._source:
            return
        self._opened_as = find_again(port, inputs)
        try:
            if self._opened_as is None:
                raise PortError(f"The input {port} is not connected")
            self._source, self.failure = self._system.open_input(self._opened_as), ""
            self._found_empty = now
        except PortError as error:
            self.failure = f"{error}."

    @property
    def is_open(self) -> bool:
        return self._source is not None

    def close(self, now: float) -> None:
        for output, release in self._held.values():
            output.send_at_once(release, now)
        source, self._source, self.failure, self._held = self._source, None, "", {}
        self._pieces.clear()
        if source:
            source.close()

    def poll(self, now: float) -> list[tuple[float, bytes]]:
        """Each channel or SysEx message that has arrived, with its moment."""
        heard, self.is_behind = [], True
        for _ in range(_MOST_AT_ONCE):
            if self._source is None or (arrived := self._source.receive()) is None:
                self.is_behind, self._found_empty = False, now
                break
            # The driver's clock is finer than our polling, but drifts from ours.
            self._latest = min(max(self._latest + arrived[1], self._found_empty), now)
            if message := self._whole(arrived[0]):
                heard.append((self._latest, message))
                self._echo(message, now)
        return heard

    def _whole(self, piece: bytes) -> bytes:
        """A well-formed message, or nothing."""
        status = piece[0] if piece else codes.META
        if status > codes.ESCAPE:
            return b""
        if status == codes.SYSEX:
            self._pieces = bytearray(piece)
        elif self._pieces and (status < 0x80 or status == codes.ESCAPE):
            self._pieces += piece
        else:
            is_whole = len(piece) == 1 + codes.data_length(status) and piece[1:].isascii()
            return piece if is_whole and codes.NOTE_OFF <= status < codes.SYSEX else b""
        if self._pieces[-1] != codes.ESCAPE and len(self._pieces) < _LARGEST_SYSEX:
            return b""
        message, self._pieces = bytes(self._pieces), bytearray()
        return message if message[-1] == codes.ESCAPE and message[1:-1].isascii() else b""

    def _echo(self, message: bytes, now: float) -> None:
        """SysEx is not echoed: a synth would be sent its own dump."""
        kind = message[0] & 0xF0
        if kind == codes.SYSEX:
            return
        is_pedal = kind == codes.CONTROLLER and message[1] in PEDALS
        is_key = kind < codes.KEY_PRESSURE
        control = (message[0] & 0x0F | (codes.CONTROLLER if is_pedal else 0), message[1])
        is_down = message[2] > 0 if is_pedal else is_note_on(message)
        if (is_key or is_pedal) and not (is_pedal and is_down):
            if held := self._held.pop(control, None):
                held[0].send_at_once(held[1], now)
            if not is_down:
                return
        if output := self._thru_output(now):
            channel = message[0] & 0x0F if self.request.channel is None else self.request.channel
            output.send_at_once(bytes([kind | channel]) + message[1:], now)
            if is_key:
                self._held[control] = output, note_off(channel, message[1])
            elif is_pedal:
                self._held[control] = output, bytes((kind | channel, message[1], 0))

    def _thru_output(self, now: float) -> Output | None:
        request, player = self.request, self._player
        lane = player.timeline.lanes.get(request.thru_uid)
        port = lane and lane.output_on(player.tick_at(now) if player.is_playing else request.tick)
        if not port or not request.port or _feeds_back(port, request.port):
            return None
        return self._rack.get(port)


def _feeds_back(output: Port, source: Port) -> bool:
    if LOOPBACK in output.name:
        return output.name == source.name
    return output.name == VIRTUAL_OUTPUT and VIRTUAL_OUTPUT.lower() in source.name
