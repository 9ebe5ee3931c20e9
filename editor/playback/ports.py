"""What playback needs from a port, and how ports are found by name."""

import re
from collections.abc import Sequence
from typing import NamedTuple, Protocol

from editor.errors import PortError

BUILT_IN = "built in"  # in place of an API's name
VIRTUAL_OUTPUT = "Virtual output"
LOOPBACK = "Midi Through"  # ALSA's, which makes no sound


class Port(NamedTuple):
    api: str
    name: str

    def __str__(self) -> str:
        return f"{self.name} ({self.api})"

    @property
    def stable_name(self) -> str:
        """Without the numbers that change when a device is plugged in again."""
        if self.api == "ALSA":
            return re.sub(r" \d+:\d+$", "", self.name)
        if self.api == "Windows MM":
            return re.sub(r"(^|(?<=\())\d+- | \d+$", "", self.name)
        return self.name

    @property
    def is_ours(self) -> bool:
        """We make it ourselves, so it cannot be unplugged."""
        return self.api == BUILT_IN or self.name == VIRTUAL_OUTPUT


SOFT_SYNTH = Port(BUILT_IN, "FluidSynth")


class Listing(NamedTuple):
    outputs: tuple[Port, ...] = ()
    inputs: tuple[Port, ...] = ()
    trouble: str = ""  # why no MIDI system works, if none does


class Sink(Protocol):
    connecting_seconds: float  # after it is opened, in which a message may be lost

    def send(self, message: bytes) -> None:
        """Send one whole message. Raises PortError if the port has failed."""

    def objection(self, message: bytes) -> tuple[bool, str] | None:
        """For a SysEx message that is too much for this port: whether it is refused, and why."""

    def close(self) -> None: ...


class Source(Protocol):
    def receive(self) -> tuple[bytes, float] | None:
        """The next message that has arrived, and its seconds after the one before."""

    def close(self) -> None: ...


class PortSystem(Protocol):
    def listing(self, *, thorough: bool) -> Listing:
        """A thorough one also tries the APIs that did not work before, which is slow."""

    def open_output(self, port: Port, sound_font: str) -> Sink:
        """Raises PortError."""

    def open_input(self, port: Port) -> Source:
        """Raises PortError."""

    def close(self) -> None: ...


def usual_port(ports: Sequence[Port]) -> Port | None:
    """The first that leads to a device or another program."""
    return next((port for port in ports if not port.is_ours and LOOPBACK not in port.name), None)


def find_again(port: Port, ports: Sequence[Port]) -> Port | None:
    """A remembered port among those present, unless it is absent or ambiguous."""
    if port in ports:
        return port
    alike = [p for p in ports if (p.api, p.stable_name) == (port.api, port.stable_name)]
    return alike[0] if len(alike) == 1 else None


def find_by_part(part: str, ports: Sequence[Port]) -> Port:
    """The port that a user means by any unique part of its name."""
    typed = part.casefold()
    found = (
        [port for port in ports if part in (port.name, str(port))]
        or [port for port in ports if typed in port.name.casefold() and not port.is_ours]
        or [port for port in ports if typed in port.name.casefold()]
        or [port for port in ports if typed in str(port).casefold()]
    )
    if len(found) == 1:
        return found[0]
    if found:
        raise PortError(f"“{part}” matches several MIDI ports: {', '.join(map(str, found))}")
    known = f"the ports are: {', '.join(map(str, ports))}" if ports else "there are none"
    raise PortError(f"No MIDI port matches “{part}”; {known}")
