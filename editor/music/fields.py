"""The values of an event, each able to show itself and to read what a user types."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence

from editor.errors import EditError
from editor.music import text as texts
from editor.music.conductor import LARGEST_BEAT_POWER
from editor.music.keys import KEYS, Key, parse_key
from editor.music.names import parse_pitch, pitch_name
from editor.music.tempo import MICROSECONDS_A_MINUTE, SLOWEST_TEMPO, format_bpm
from editor.music.timecode import Timecode, frame_rate
from editor.music.wording import Wording
from editor.records import record
from editor.smf import codes
from editor.smf.division import FRAME_CODES
from editor.smf.events import Event


@record
class Field(ABC):
    name: str

    @abstractmethod
    def show(self, event: Event, wording: Wording) -> str:
        """Text that `parse` accepts, unless the stored value is nonsense."""

    @abstractmethod
    def parse(self, text: str, event: Event, wording: Wording) -> Event:
        """The event with this value changed. Raises EditError, saying why, on a bad one."""

    def choices(self, wording: Wording) -> Sequence[str]:
        return ()

    @property
    def columns(self) -> tuple[str, ...]:
        """The data columns that hold it. None, if it is in the payload."""
        return ()


def parse_number(text: str, name: str, low: int, high: int) -> int:
    found = re.fullmatch(r"\s*([-+]?[0-9]{1,15})\s*", text.replace("−", "-"))
    if not found or not low <= int(found[1]) <= high:
        raise EditError(f"{name} must be a whole number from {low} to {high}")
    return int(found[1])


def hex_bytes(data: bytes) -> str:
    return data.hex(" ").upper()


def parse_hex(text: str) -> bytes:
    words = re.sub(r"(?i)\b0x|\$|h\b", "", text).replace(",", " ").split()
    for word in words:
        if not re.fullmatch(r"(?:[0-9a-fA-F]{2})+|[0-9a-fA-F]", word):
            raise EditError(f"“{texts.printable(word[:20])}” is not a byte in hex, such as 7F")
    return bytes.fromhex("".join(word.zfill(2) for word in words))


def _nonsense(event: Event) -> str:
    return f"Invalid: {hex_bytes(event.payload[:16]) or 'empty'}"


def _leading(event: Event, start: bytes) -> Event:
    """An over-long meta event keeps its further bytes."""
    return event._replace(payload=start + event.payload[len(start) :])


def _with_byte(event: Event, column: str, value: int) -> Event:
    return event._replace(data1=value) if column == "data1" else event._replace(data2=value)


@record
class Byte(Field):
    column: str
    least: int = 0

    def show(self, event: Event, wording: Wording) -> str:
        return str(getattr(event, self.column))

    def parse(self, text: str, event: Event, wording: Wording) -> Event:
        return _with_byte(event, self.column, parse_number(text, self.name, self.least, 127))

    @property
    def columns(self) -> tuple[str, ...]:
        return (self.column,)


class ReleaseVelocity(Byte):
    def parse(self, text: str, event: Event, wording: Wording) -> Event:
        """A note-on of zero has no release velocity, so it becomes a true note-off."""
        changed = super().parse(text, event, wording)
        return changed._replace(status=codes.NOTE_OFF | event.status & 0x0F)


@record
class Named(Field):
    """The first data byte, shown as a number and a name. Either may be typed."""

    names: Callable[[Wording], Mapping[int, str]]
    first: int = 0  # what the byte 0 is called

    def label(self, value: int, wording: Wording) -> str:
        return texts.printable(f"{value + self.first} {self.names(wording).get(value, '')}".strip())

    def show(self, event: Event, wording: Wording) -> str:
        return self.label(event.data1, wording)

    def choices(self, wording: Wording) -> Sequence[str]:
        return [self.label(value, wording) for value in range(128)]

    def parse(self, text: str, event: Event, wording: Wording) -> Event:
        if re.match(r"\s*[-+]?[0-9]|\s*$", text):
            number = parse_number([*text.split(), ""][0], self.name, self.first, self.first + 127)
            return event._replace(data1=number - self.first)
        return event._replace(data1=self._by_name(text, wording))

    def _by_name(self, text: str, wording: Wording) -> int:
        typed = text.strip().casefold()
        names = {value: name.casefold() for value, name in self.names(wording).items()}
        found = [value for value, name in names.items() if name == typed]
        found = found or [value for value, name in names.items() if typed in name]
        if len(found) != 1:
            problem = "Several names contain" if found else "No name contains"
            raise EditError(f"{problem} “{texts.printable(text)}”. Pick one from the list")
        return found[0]

    @property
    def columns(self) -> tuple[str, ...]:
        return ("data1",)


class Pitch(Named):
    def label(self, value: int, wording: Wording) -> str:
        return texts.printable(f"{pitch_name(value)} {self.names(wording).get(value, '')}".strip())

    def parse(self, text: str, event: Event, wording: Wording) -> Event:
        if self.names(wording) and re.match(r"\s*[^\W\d]{3}", text):
            return event._replace(data1=self._by_name(text, wording))
        return event._replace(data1=parse_pitch(text))


class Bend(Field):
    def show(self, event: Event, wording: Wording) -> str:
        return str((event.data2 << 7 | event.data1) - codes.BEND_CENTRE)

    def parse(self, text: str, event: Event, wording: Wording) -> Event:
        value = parse_number(text, self.name, -8192, 8191) + codes.BEND_CENTRE
        return event._replace(data1=value & 0x7F, data2=value >> 7)

    @property
    def columns(self) -> tuple[str, ...]:
        return ("data1", "data2")


@record
class PayloadNumber(Field):
    size: int
    highest: int
    first: int = 0  # what 0 is called

    def show(self, event: Event, wording: Wording) -> str:
        if len(event.payload) < self.size:
            return _nonsense(event)
        return str(int.from_bytes(event.payload[: self.size]) + self.first)

    def parse(self, text: str, event: Event, wording: Wording) -> Event:
        number = parse_number(text, self.name, self.first, self.highest + self.first)
        return _leading(event, (number - self.first).to_bytes(self.size))


class SequenceNumber(PayloadNumber):
    IMPLIED = "By track position"

    def show(self, event: Event, wording: Wording) -> str:
        return super().show(event, wording) if event.payload else self.IMPLIED

    def parse(self, text: str, event: Event, wording: Wording) -> Event:
        if text.strip() in ("", self.IMPLIED):
            return event._replace(payload=b"")
        return super().parse(text, event, wording)

    def choices(self, wording: Wording) -> Sequence[str]:
        return (self.IMPLIED,)


class Tempo(Field):
    def show(self, event: Event, wording: Wording) -> str:
        tempo = int.from_bytes(event.payload[:3])
        if len(event.payload) < 3 or not tempo:
            return _nonsense(event)
        return f"{format_bpm(MICROSECONDS_A_MINUTE / tempo)} BPM"

    def parse(self, text: str, event: Event, wording: Wording) -> Event:
        found = re.fullmatch(r"(?i)\s*([0-9]{1,8}(?:[.,][0-9]*)?)\s*(bpm)?\s*", text)
        bpm = float(found[1].replace(",", ".")) if found else 0
        if not MICROSECONDS_A_MINUTE / SLOWEST_TEMPO <= bpm <= MICROSECONDS_A_MINUTE:
            raise EditError("Type a tempo in beats a minute, from 3.58 upwards, such as 96.5")
        return _leading(event, round(MICROSECONDS_A_MINUTE / bpm).to_bytes(3))


class Metre(Field):
    def show(self, event: Event, wording: Wording) -> str:
        data = event.payload
        if len(data) < 2 or not data[0] or data[1] > LARGEST_BEAT_POWER:
            return _nonsense(event)
        return f"{data[0]}/{1 << data[1]}"

    def choices(self, wording: Wording) -> Sequence[str]:
        return ("2/2", "2/4", "3/4", "4/4", "5/4", "6/4", "3/8", "5/8", "6/8", "7/8", "9/8", "12/8")

    def parse(self, text: str, event: Event, wording: Wording) -> Event:
        top, slash, bottom = text.partition("/")
        if not slash:
            raise EditError("Type a time signature such as 3/4 or 7/8")
        beats = parse_number(top, "The upper number", 1, 255)
        if bottom.strip() not in [str(1 << power) for power in range(LARGEST_BEAT_POWER + 1)]:
            raise EditError("The lower number must be 1, 2, 4, 8, 16, 32, 64 or 128")
        unit = int(bottom)
        compound = unit >= 8 and beats % 3 == 0 and beats > 3
        click = max(96 * (3 if compound else 1) // unit, 1)  # in MIDI clocks
        notated = event.payload[3:4].strip(b"\0") or b"\x08"
        return _leading(event, bytes([beats, unit.bit_length() - 1, click]) + notated)


class Click(Field):
    """The MIDI clocks between metronome clicks; a quarter note has 24."""

    def show(self, event: Event, wording: Wording) -> str:
        return str(event.payload[2]) if len(event.payload) > 2 else ""

    def parse(self, text: str, event: Event, wording: Wording) -> Event:
        whole = event.payload + b"\x04\x02\x18\x08"[len(event.payload) :]
        clocks = parse_number(text, self.name, 1, 255)
        return event._replace(payload=whole[:2] + bytes([clocks]) + whole[3:])


class KeySignature(Field):
    def show(self, event: Event, wording: Wording) -> str:
        return str(Key.of_payload(event.payload) or _nonsense(event))

    def choices(self, wording: Wording) -> Sequence[str]:
        return [str(key) for key in KEYS]

    def parse(self, text: str, event: Event, wording: Wording) -> Event:
        return _leading(event, parse_key(text).payload)


class SmpteOffset(Field):
    _PATTERN = re.compile(
        r"\s*(\d\d?):(\d\d?):(\d\d?)[:;](\d\d?)(?:\.(\d\d?))?(?:\s+at)?(?:\s+(\d\d)\S*)?(?:\s*fps)?\s*"
    )

    def show(self, event: Event, wording: Wording) -> str:
        if len(event.payload) < 5:
            return _nonsense(event)
        code = Timecode.of_offset(event.payload)
        return f"{code}.{event.payload[4]:02} at {frame_rate(code.frame_code):.4g} fps"

    def parse(self, text: str, event: Event, wording: Wording) -> Event:
        found = self._PATTERN.fullmatch(text)
        if not found:
            raise EditError("Type a time code and rate, such as 01:00:00:00.00 at 25 fps")
        rate = int(found[6] or Timecode.of_offset(event.payload.ljust(4, b"\0")).frame_code)
        if rate not in FRAME_CODES:
            raise EditError("The rate must be 24, 25, 29.97 or 30 frames a second")
        code = Timecode(int(found[1]), int(found[2]), int(found[3]), int(found[4]), rate)
        if code.hours > 23 or not code.exists:
            raise EditError("That time code does not exist at this frame rate")
        return _leading(event, bytes([code.rate_and_hours, *code[1:4], int(found[5] or 0)]))


class Text(Field):
    def show(self, event: Event, wording: Wording) -> str:
        return texts.printable(texts.decode(event.payload, wording.encoding))

    def parse(self, text: str, event: Event, wording: Wording) -> Event:
        return event._replace(payload=texts.encode(texts.from_printable(text), wording.encoding))


class Hex(Field):
    def show(self, event: Event, wording: Wording) -> str:
        return hex_bytes(event.payload)

    def parse(self, text: str, event: Event, wording: Wording) -> Event:
        return event._replace(payload=parse_hex(text))


class SysEx(Hex):
    def show(self, event: Event, wording: Wording) -> str:
        return hex_bytes(b"\xf0" + event.payload)

    def parse(self, text: str, event: Event, wording: Wording) -> Event:
        """A packet that was open may stay open, and a game chart may keep its high bytes."""
        payload = parse_hex(text).removeprefix(b"\xf0")
        if event.payload.endswith(b"\xf7") and not payload.endswith(b"\xf7"):
            raise EditError("A SysEx message must end with F7")
        body = payload.removesuffix(b"\xf7")
        if not body:
            raise EditError("A SysEx message needs at least a manufacturer's number")
        if not body.isascii() and event.payload.removesuffix(b"\xf7").isascii():
            raise EditError(f"{max(body):02X} is too high: between F0 and F7, bytes go up to 7F")
        return event._replace(payload=payload)


class RawMessage(Hex):
    def show(self, event: Event, wording: Wording) -> str:
        return hex_bytes(bytes([event.status]) + event.payload)

    def parse(self, text: str, event: Event, wording: Wording) -> Event:
        """Written anew it must be valid, so it becomes an escape."""
        return event._replace(status=codes.ESCAPE, payload=parse_hex(text))


class MetaType(Field):
    def show(self, event: Event, wording: Wording) -> str:
        return f"{event.data1:02X}"

    def parse(self, text: str, event: Event, wording: Wording) -> Event:
        typed = parse_hex(text)
        if len(typed) != 1 or typed[0] > 0x7F:
            raise EditError("A meta type is one byte in hex, from 00 to 7F")
        defined = (0x20, 0x21, 0x2F, 0x51, 0x54, 0x58, 0x59, 0x7F)
        if typed[0] <= codes.LAST_TEXT or typed[0] in defined:
            raise EditError(f"Type {typed[0]:02X} has a meaning: insert that kind of event instead")
        return event._replace(data1=typed[0])

    @property
    def columns(self) -> tuple[str, ...]:
        return ("data1",)
