"""What was wrong with a file, in plain words."""

from enum import Enum, StrEnum

from editor.records import record


class Severity(StrEnum):
    DAMAGE = "damage"
    ADVICE = "advice"


def _damage(wrong: str, done: str) -> tuple[Severity, str, str]:
    return Severity.DAMAGE, wrong, done


def _advice(wrong: str, done: str) -> tuple[Severity, str, str]:
    return Severity.ADVICE, wrong, done


class Fault(Enum):
    """Each kind of fault, with what was wrong and then what we did."""

    JUNK_BEFORE = _damage("Other data comes before the MIDI header.", "It is skipped and kept.")
    JUNK = _damage("Some bytes belong to no chunk.", "They are skipped and kept.")
    HEADER_LENGTH = _damage("The header states a wrong length.", "It is read as 6 bytes.")
    SECOND_HEADER = _damage("A second header follows.", "Its tracks are read as part of the song.")
    RIFF_LENGTH = _damage("The RIFF wrapper states a wrong length.", "It is read to its end.")
    TRACK_COUNT = _damage("The header's track count is wrong.", "Every track found is read.")
    DIVISION = _damage("The header's time division is nonsense.", "The likeliest one is used.")
    FORMAT_0_TRACKS = _damage("A format 0 file has several tracks.", "They are played together.")
    TRACK_TAG = _damage("A track's MTrk tag is misspelled.", "It is read as a track.")
    TRACK_LENGTH = _damage("The track states a wrong length.", "It is read to its real end.")
    CUT_OFF = _damage("The track is cut off inside an event.", "Every whole event is read.")
    NO_END = _damage("The track has no end-of-track event.", "It ends at its last event.")
    AFTER_END = _damage("Bytes follow the end of the track.", "They are skipped and kept.")
    EARLY_END = _damage("An end-of-track event comes too early.", "The events after it are read.")
    UNREADABLE = _damage("Some bytes are not events.", "Reading resumes at the next event.")
    NONSENSE_DELTA = _damage("A delta time is negative or far too long.", "It is read as zero.")
    WIDE_NUMBER = _damage("A variable-length number has over 4 bytes.", "It is read in full.")
    CARRIED_STATUS = _damage(
        "Running status is carried across a meta or SysEx event.", "The earlier status is used."
    )
    RAW_SYSTEM = _damage(
        "A system message is stored without an escape.", "It is kept and not played."
    )
    HIGH_DATA = _damage("A data byte is over 127.", "It is kept, and played as 127.")
    HIGH_SYSEX = _damage("A SysEx message holds a byte over 127.", "It is kept and not played.")
    BAD_TEMPO = _damage("A tempo is zero or incomplete.", "It is kept and ignored.")
    BAD_METRE = _damage("A time signature is nonsense.", "It is kept and ignored.")
    BAD_KEY = _damage("A key signature is nonsense.", "It is kept and ignored.")
    BAD_META = _damage("A meta event is incomplete or out of range.", "It is kept as it is.")

    HANGING_NOTE = _advice("A note has no note-off.", "It sounds until the end of its track.")
    ORPHAN_OFF = _advice("A note-off ends no note.", "It is kept, and shown in the event list.")
    OVERLAP = _advice(
        "A note starts while the same key is still held.", "Many synths cut one of the two short."
    )
    TEMPO_TRACK = _advice(
        "A tempo lies outside the first track.", "It is obeyed here, but some players miss it."
    )

    def __init__(self, severity: Severity, wrong: str, done: str) -> None:
        self.severity, self.wrong, self.done = severity, wrong, done


@record
class Finding:
    """Every occurrence of one fault in one track, or in the file's frame, located by the first."""

    fault: Fault
    offset: int  # bytes from the start of the file
    count: int = 1
    track: int | None = None
    row: int | None = None

    @property
    def message(self) -> str:
        repeats = f" ({self.count:,} times)" if self.count > 1 else ""
        return f"{self.fault.wrong} {self.fault.done}{repeats}"


class FindingLog:
    """Groups faults as they are met, so that a million cost no more than one."""

    def __init__(self) -> None:
        self._seen: dict[Fault, list[int]] = {}

    def add(self, fault: Fault, offset: int) -> None:
        self._seen.setdefault(fault, [offset, 0])[1] += 1

    def findings(self) -> tuple[Finding, ...]:
        return tuple(Finding(fault, offset, count) for fault, (offset, count) in self._seen.items())
