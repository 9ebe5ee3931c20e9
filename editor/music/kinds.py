"""The kinds of event: what each is called, and which values it has."""

from enum import Enum

import numpy as np

from editor.music import fields
from editor.music.fields import Field
from editor.music.wording import Wording
from editor.records import unique_record
from editor.smf import codes
from editor.smf.arrays import Array, among
from editor.smf.events import Event, Events, system_rows
from editor.smf.remembering import derived


class Group(Enum):
    """What the event list filters by."""

    NOTES = "Notes"
    CONTROLLERS = "Controllers"
    PROGRAMS = "Programs"
    BEND = "Pitch bend"
    PRESSURE = "Pressure"
    SYSEX = "SysEx"
    CONDUCTOR = "Tempo, metre and key"
    TEXT = "Text and markers"
    OTHER = "Other meta events"


@unique_record
class Kind:
    title: str
    group: Group
    example: Event  # what inserting one starts from
    data: Field | None = None
    value: Field | None = None
    insertable: bool = True

    @property
    def fields(self) -> tuple[Field, ...]:
        return tuple(field for field in (self.data, self.value) if field)

    def describe(self, event: Event, wording: Wording) -> str:
        return " ".join([self.title, *(field.show(event, wording) for field in self.fields)])


def _meta(
    title: str,
    group: Group,
    meta_type: int,
    payload: bytes,
    data: Field,
    value: Field | None = None,
) -> Kind:
    return Kind(title, group, Event.meta(0, meta_type, payload), data, value)


PITCH: fields.Named = fields.Pitch("Note", lambda wording: wording.key_names)
INSTRUMENT = fields.Named("Program", lambda wording: wording.program_names, first=1)
_PRESSURE = "Pressure"
_TEXT = fields.Text("Text")
_BYTES = fields.Hex("Bytes")
_TEXT_TITLES = (
    *("Text", "Copyright", "Track name", "Instrument name", "Lyric", "Marker", "Cue point"),
    *("Program name", "Device name", *(f"Text {code:02X}" for code in range(0x0A, 0x10))),
)

NOTE = Kind(
    "Note",
    Group.NOTES,
    Event(0, codes.NOTE_ON, 60, 100),
    PITCH,
    fields.Byte("Velocity", "data2", least=1),
)
NOTE_OFF = Kind(
    "Note off",
    Group.NOTES,
    Event(0, codes.NOTE_OFF, 60, codes.DEFAULT_RELEASE),
    PITCH,
    fields.ReleaseVelocity("Release velocity", "data2"),
)
CONTROLLER = Kind(
    "Controller",
    Group.CONTROLLERS,
    Event(0, codes.CONTROLLER, codes.VOLUME, 100),
    fields.Named("Controller", lambda wording: wording.controller_names),
    fields.Byte("Value", "data2"),
)
PROGRAM = Kind(
    "Program",
    Group.PROGRAMS,
    Event(0, codes.PROGRAM),
    INSTRUMENT,
)
BEND = Kind(
    "Pitch bend", Group.BEND, Event(0, codes.PITCH_BEND, 0, 64), value=fields.Bend("Pitch bend")
)
CHANNEL_PRESSURE = Kind(
    "Channel pressure",
    Group.PRESSURE,
    Event(0, codes.CHANNEL_PRESSURE, 64),
    value=fields.Byte(_PRESSURE, "data1"),
)
KEY_PRESSURE = Kind(
    "Key pressure",
    Group.PRESSURE,
    Event(0, codes.KEY_PRESSURE, 60, 64),
    PITCH,
    fields.Byte(_PRESSURE, "data2"),
)
SYSEX = Kind(
    "SysEx",
    Group.SYSEX,
    Event(0, codes.SYSEX, payload=b"\x7e\x7f\x09\x01\xf7"),
    fields.SysEx("Bytes"),
)
SYSEX_PACKET = Kind("SysEx packet", Group.SYSEX, Event(0, codes.ESCAPE), _BYTES, insertable=False)
ESCAPE = Kind("Escape", Group.SYSEX, Event(0, codes.ESCAPE, payload=b"\xf3\x00"), _BYTES)
RAW_SYSTEM = Kind(
    "System message", Group.SYSEX, Event(0, 0xF8), fields.RawMessage("Bytes"), insertable=False
)
TEMPO = _meta("Tempo", Group.CONDUCTOR, codes.TEMPO, b"\x07\xa1\x20", fields.Tempo("Tempo"))
METRE = _meta(
    "Time signature",
    Group.CONDUCTOR,
    codes.METRE,
    b"\x04\x02\x18\x08",
    fields.Metre("Time signature"),
    fields.Click("Clocks a click"),
)
KEY = _meta("Key signature", Group.CONDUCTOR, codes.KEY, b"\0\0", fields.KeySignature("Key"))
TEXTS = {
    code: _meta(title, Group.TEXT, code, b"", _TEXT) for code, title in enumerate(_TEXT_TITLES, 1)
}
MARKER = TEXTS[codes.MARKER]
END = Kind("End of track", Group.OTHER, Event.meta(0, codes.END_OF_TRACK), insertable=False)
UNKNOWN = _meta("Unknown meta", Group.OTHER, 0x60, b"", _BYTES, fields.MetaType("Type"))

KINDS = (
    *(NOTE, NOTE_OFF, CONTROLLER, PROGRAM, BEND, CHANNEL_PRESSURE, KEY_PRESSURE),
    *(SYSEX, SYSEX_PACKET, ESCAPE, RAW_SYSTEM, TEMPO, METRE, KEY, *TEXTS.values()),
    _meta(
        "SMPTE offset",
        Group.CONDUCTOR,
        codes.SMPTE_OFFSET,
        b"\x20\0\0\0\0",
        fields.SmpteOffset("Time code"),
    ),
    _meta(
        "Sequence number",
        Group.OTHER,
        codes.SEQUENCE_NUMBER,
        b"\0\0",
        fields.SequenceNumber("Number", 2, 0xFFFF),
    ),
    _meta(
        "Channel prefix",
        Group.OTHER,
        codes.CHANNEL_PREFIX,
        b"\0",
        fields.PayloadNumber("Channel", 1, 15, first=1),
    ),
    _meta("Port", Group.OTHER, codes.PORT, b"\0", fields.PayloadNumber("Port", 1, 127, first=1)),
    _meta("Sequencer data", Group.OTHER, codes.SEQUENCER_SPECIFIC, b"\x7d", _BYTES),
    END,
    UNKNOWN,
)


def _lookup_tables() -> tuple[Array, Array]:
    by_status = np.full(256, KINDS.index(RAW_SYSTEM), np.uint8)
    by_meta_type = np.full(256, KINDS.index(UNKNOWN), np.uint8)
    for number, kind in enumerate(KINDS):
        status = kind.example.status
        if status == codes.META:
            by_meta_type[kind.example.data1] = number
        elif kind is not SYSEX_PACKET:
            by_status[status : status + (16 if status < codes.SYSEX else 1)] = number
    return by_status, by_meta_type


_BY_STATUS, _BY_META_TYPE = _lookup_tables()


def _is_silent_on(events: Events) -> Array:
    mask: Array = (events.of_type(codes.NOTE_ON) & (events.data2 == 0)).view(np.uint8)
    return mask


@derived
def kind_numbers(events: Events) -> Array:
    """Each event's index in KINDS."""
    numbers: Array = _BY_STATUS.take(events.status ^ 0x10 * _is_silent_on(events))
    system = system_rows(events)
    metas = system[events.status[system] == codes.META]
    numbers[metas] = _BY_META_TYPE[events.data1[metas]]
    numbers[continuation_rows(events)] = KINDS.index(SYSEX_PACKET)
    return numbers


def kind_of(event: Event) -> Kind:
    return kind_at(Events.of([event]), 0)


def kind_at(events: Events, row: int) -> Kind:
    status = int(events.status[row])
    if status == codes.META:
        return KINDS[int(_BY_META_TYPE[events.data1[row]])]
    if status == codes.ESCAPE and row in continuation_rows(events):
        return SYSEX_PACKET
    is_silent = status & 0xF0 == codes.NOTE_ON and not events.data2[row]
    return NOTE_OFF if is_silent else KINDS[int(_BY_STATUS[status])]


@derived
def continuation_rows(events: Events) -> Array:
    """The F7 events that continue an open SysEx message. Any other is an escape."""
    system = system_rows(events)
    which = np.flatnonzero(among(events.status[system], (codes.SYSEX, codes.ESCAPE)))
    rows = system[which]
    opens = events.status[rows] == codes.SYSEX
    if opens.all():
        return rows[:0]
    blob = np.frombuffer(b"\0" + events.payloads.blob, np.uint8)
    closes = (blob[events.payloads.offsets[which + 1]] == 0xF7) & (events.payloads.sizes[which] > 0)
    places = np.arange(len(rows))
    last_opened = np.maximum.accumulate(np.where(opens, places, -1))
    last_closed = np.maximum.accumulate(np.where(closes, places, -1))
    found: Array = rows[1:][~opens[1:] & (last_opened > last_closed)[:-1]]
    return found
