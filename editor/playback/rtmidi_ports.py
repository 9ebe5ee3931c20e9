"""The system's MIDI ports, through python-rtmidi."""

import re
import sys
import time
from typing import Any

from editor.errors import PortError
from editor.playback.ports import VIRTUAL_OUTPUT, Listing, Port, Sink, Source

CLIENT_NAME = "Rollwright"  # as other programs see the virtual output
_PRIVATE_CLIENT = "Rollwright link"
_CYCLE_SECONDS = 0.1  # at most, until a port is connected or a message has left it
_PRIVATE_PORT = re.compile(rf"{_PRIVATE_CLIENT}(-\d+)?:")
_INPUT_QUEUE = 1 << 17  # messages; RtMidi drops those that do not fit
_LINUX_LARGEST_MESSAGE = 16_355  # bytes
_ALSA_HARDWARE_BUFFER = 4096  # bytes
_API_NAMES = {
    "API_LINUX_ALSA": "ALSA",
    "API_MACOSX_CORE": "CoreMIDI",
    "API_WINDOWS_MM": "Windows MM",
    "API_UNIX_JACK": "JACK",
}
_WHY_NOT = {"ALSA": "the ALSA sequencer is not available", "JACK": "no JACK server is running"}


class _Handle:
    """Owns one native client. Garbage collection never frees it, so `close` must be called."""

    def __init__(self, client: Any, api: str, errors: tuple[type[Exception], ...]) -> None:
        self._client = client
        self._api = api
        self._errors = errors

    def names(self) -> list[str]:
        for _ in range(3):
            try:
                raw = self._client.get_ports(encoding=None)
            except self._errors:
                continue  # a device vanished in mid-listing
            return [name.decode("utf-8", "replace") for name in raw]
        raise PortError(f"the {self._api} ports cannot be listed")

    def connect(self, port: Port, own_name: str) -> None:
        try:
            if port.name == VIRTUAL_OUTPUT:
                self._client.open_virtual_port("virtual output")
                return
            names = self.names()
            if port.name not in names:
                raise PortError("it is not there")
            self._client.open_port(names.index(port.name), own_name)
        except self._errors as error:
            self.close()
            busy = "; another program may be using it" if self._api == "Windows MM" else ""
            raise PortError(f"Cannot open {port}: {error}{busy}") from error

    def close(self) -> None:
        # After delete(), any call on the client may crash.
        client, self._client = self._client, None
        if client is not None:
            client.close_port()
            client.delete()


class _Output(_Handle):
    connecting_seconds = _drained_at = 0.0

    def close(self) -> None:
        """What was sent last, such as note-offs, is lost if the port goes before it is read."""
        time.sleep(max(self._drained_at - time.monotonic(), 0))
        super().close()

    def send(self, message: bytes) -> None:
        self._drained_at = time.monotonic() + _CYCLE_SECONDS
        try:
            self._client.send_message(message)
        except self._errors as error:
            raise PortError(str(error)) from error

    def objection(self, message: bytes) -> tuple[bool, str] | None:
        if sys.platform == "linux" and len(message) > _LINUX_LARGEST_MESSAGE:
            return True, f"{self._api} carries at most {_LINUX_LARGEST_MESSAGE:,} bytes a message"
        if self._api == "ALSA" and len(message) > _ALSA_HARDWARE_BUFFER:
            return False, "ALSA may drop what passes 4,096 bytes on a hardware port"
        return None


class _Input(_Handle):
    """It is polled: closing an input that has a callback can deadlock."""

    def receive(self) -> tuple[bytes, float] | None:
        arrived = self._client.get_message()
        return (bytes(arrived[0]), arrived[1]) if arrived else None


class RtMidiPorts:
    """Tries each API by name: left to itself, RtMidi gives up when ALSA fails."""

    def __init__(self) -> None:
        self._listers: dict[str, tuple[_Handle, _Handle]] = {}
        self._apis: dict[str, int] = {}
        self._reasons: dict[str, str] = {}  # why each API that does not work does not
        self._import_trouble = ""
        try:
            import rtmidi
        except ImportError as error:
            self._import_trouble = f"python-rtmidi cannot be loaded ({error})"
            return
        self._rtmidi = rtmidi
        self._errors = (rtmidi.RtMidiError, ValueError, PortError)
        self._apis = {
            name: getattr(rtmidi, constant)
            for constant, name in _API_NAMES.items()
            if getattr(rtmidi, constant) in rtmidi.get_compiled_api()
        }

    def _client(self, factory: Any, api: str, name: str = _PRIVATE_CLIENT, **more: int) -> Any:
        if api not in self._apis:
            raise PortError(f"{api} is not available")
        try:
            return factory(self._apis[api], name, **more)
        except self._errors as error:
            raise PortError(_WHY_NOT.get(api, f"{api} failed: {error}")) from error

    def _lister(self, api: str) -> tuple[_Handle, _Handle]:
        """One long-lived client for each direction: a new one for each listing would be slow."""
        if api not in self._listers:
            outputs = _Handle(self._client(self._rtmidi.MidiOut, api), api, self._errors)
            try:
                inputs = _Handle(self._client(self._rtmidi.MidiIn, api), api, self._errors)
            except PortError:
                outputs.close()
                raise
            self._listers[api] = outputs, inputs
        return self._listers[api]

    def _names(self, api: str, thorough: bool) -> list[list[str]]:
        """Of the outputs, and of the inputs."""
        was_open = api in self._listers
        names = [
            [name for name in lister.names() if not _PRIVATE_PORT.match(name)]
            for lister in self._lister(api)
        ]
        if thorough and was_open and api == "JACK" and not any(names):
            # A client whose server has gone lists nothing, even once a new server runs.
            self._close_lister(api)
            return self._names(api, thorough)
        return names

    def listing(self, *, thorough: bool) -> Listing:
        if thorough:
            self._reasons = {}
        outputs, inputs = [], []
        for api in [api for api in self._apis if api not in self._reasons]:
            try:
                to, of = self._names(api, thorough)
            except PortError as error:
                if api not in self._listers:
                    self._reasons[api] = str(error)
                continue
            outputs += [Port(api, name) for name in to + [VIRTUAL_OUTPUT] * (api != "Windows MM")]
            inputs += [Port(api, name) for name in of]
        trouble = ""
        if len(self._reasons) == len(self._apis):
            why = self._import_trouble or ", and ".join(self._reasons.values())
            trouble = f"No MIDI system: {why or 'python-rtmidi has no back end'}"
        return Listing(tuple(outputs), tuple(inputs), trouble)

    def open_output(self, port: Port) -> Sink:
        name = CLIENT_NAME if port.name == VIRTUAL_OUTPUT else _PRIVATE_CLIENT
        output = _Output(self._client(self._rtmidi.MidiOut, port.api, name), port.api, self._errors)
        output.connect(port, "out")
        output.connecting_seconds = _CYCLE_SECONDS if port.api == "JACK" else 0.0
        return output

    def open_input(self, port: Port) -> Source:
        client = self._client(self._rtmidi.MidiIn, port.api, queue_size_limit=_INPUT_QUEUE)
        # On ALSA a clock byte cuts SysEx short. On JACK a filtered one spoils the next one's time.
        client.ignore_types(sysex=False, timing=port.api != "JACK", active_sense=port.api != "JACK")
        source = _Input(client, port.api, self._errors)
        source.connect(port, "in")
        return source

    def _close_lister(self, api: str) -> None:
        for handle in self._listers.pop(api):
            handle.close()

    def close(self) -> None:
        for api in list(self._listers):
            self._close_lister(api)
