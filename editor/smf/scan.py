"""Finds where the events of one track lie. Nothing is decoded here.

A regular expression cuts well-formed data into tokens: a run of channel events of one size, or a
single meta or SysEx event. At the first irregularity a plain loop takes over the rest of the track.
"""

import re
from array import array
from dataclasses import dataclass, field
from itertools import islice, pairwise
from typing import Any, cast

import numpy as np

from editor.smf import codes
from editor.smf.arrays import Array, offsets_of
from editor.smf.events import WIDEST_NUMBER
from editor.smf.findings import Fault, FindingLog
from editor.smf.progress import Progress
from editor.smf.sweep import sweep

_LOW = rb"[\x00-\x7f]"
_NUMBER = rb"[\x80-\xff]{0,3}+" + _LOW
_TWO_BYTE_STATUS = rb"[\x80-\xbf\xe0-\xef]"
_SIZED_HEAD = rb"(?:\xff[^\x2f]|[\xf0\xf7])"


def _run(status: bytes, data: bytes) -> bytes:
    """A run from its first status byte. It is bounded so that other threads get their turn."""
    # "|(?!)" never matches. It avoids a fault in possessive groups before Python 3.11.5.
    any_status = rb"(?:%b%b?+%b|(?!)){0,8192}+" % (_NUMBER, status, data)
    running = rb"(?:%b%b|(?!))*+" % (_NUMBER, data)
    return status + data + any_status + running


_SHORT_PAYLOAD = b"|".join(rb"\x%02x.{%d}" % (size, size) for size in range(128))
_TOKEN = re.compile(
    rb"%b(?:%b|%b|%b(?:%b))"
    % (
        _NUMBER,
        _run(_TWO_BYTE_STATUS, _LOW * 2),
        _run(rb"[\xc0-\xdf]", _LOW),
        _SIZED_HEAD,
        _SHORT_PAYLOAD,
    ),
    re.DOTALL,
)
_ANY_SIZED = re.compile(rb"%b(\xff.|[\xf0\xf7])(%b)" % (_NUMBER, _NUMBER), re.DOTALL)
_STARTS_RUN = re.compile(_NUMBER + rb"[\x80-\xef]")
_ANY_NUMBER = re.compile(rb"[\x80-\xff]*+" + _LOW)
_NEXT_EVENT = re.compile(rb"[\x80-\xef]%b|\xff[\x00-\x09\x20\x21\x2f\x51\x54\x58\x59]" % _LOW)
END_OF_TRACK = b"\xff\x2f\x00"
# The sizes from which a sweep repays the making of its tables, and its calls into numpy.
SWEPT_FILE, SWEPT_TRACK = 1 << 20, 1 << 14
_REPORT_EVERY = 32768  # tokens or events


@dataclass
class Scan:
    """The events of a track, as offsets into the file."""

    start: int
    stop: int  # just past the last byte read
    ended: bool = False  # whether the last event is an end of track
    token_ends: "array[int]" = field(default_factory=lambda: array("q"))
    swept: tuple[Array, Array] | None = None  # in place of tokens: starts and heads, as below
    # Events after the tokens: where each one's delta time starts, and where it ends.
    starts: "array[int]" = field(default_factory=lambda: array("q"))
    heads: "array[int]" = field(default_factory=lambda: array("q"))
    silence: int = 0  # ticks from the last event to an end of track that was cut off
    lost_bytes: int = 0
    log: FindingLog = field(default_factory=FindingLog)

    def lose(self, fault: Fault, start: int, stop: int) -> None:
        self.log.add(fault, start)
        self.lost_bytes += stop - start


def read_number(digits: bytes) -> int:
    value = 0
    for digit in digits:
        value = value << 7 | digit & 0x7F
    return value


def scan_track(data: bytes, start: int, limit: int, progress: Progress) -> Scan:
    """Scan up to the first end of track, or the limit."""
    scan = Scan(start, start)
    is_long = len(data) >= SWEPT_FILE and limit - start >= SWEPT_TRACK
    if is_long and (found := sweep(data[start:limit])):
        progress(limit / len(data))
        return Scan(start, limit, ended=True, swept=(found[0] + start, found[1] + start))
    _scan_tokens(data, scan, limit, progress)
    if not scan.ended:
        _drop_last_run(data, scan)
        scan_plainly(data, scan, limit, progress)
    return scan


def scan_short_tracks(data: bytes, spans: list[tuple[int, int]]) -> list[Scan] | None:
    """One sweep of several whole tracks, each a start and a stop. None unless all are flawless."""
    if (found := sweep(*(data[start:stop] for start, stop in spans))) is None:
        return None
    starts, stops = np.array(spans).T
    bounds = offsets_of(stops - starts)
    rows = found[1].searchsorted(bounds)
    shifts = np.repeat(starts - bounds[:-1], np.diff(rows))
    deltas, heads = found[0] + shifts, found[1] + shifts
    return [
        Scan(*span, ended=True, swept=(deltas[first:stop], heads[first:stop]))
        for span, (first, stop) in zip(spans, pairwise(rows.tolist()), strict=True)
    ]


def _scan_tokens(data: bytes, scan: Scan, limit: int, progress: Progress) -> None:
    ends = scan.token_ends
    while not scan.ended:
        # A scanner matches where its last match ended, so this loop runs in C.
        matches = iter(cast(Any, _TOKEN).scanner(data, scan.stop, limit).match, None)
        before = len(ends)
        ends.extend(map(re.Match.end, islice(matches, _REPORT_EVERY)))
        scan.stop = ends[-1] if ends else scan.start
        progress(scan.stop / len(data))
        if len(ends) - before == _REPORT_EVERY:
            continue
        sized = _ANY_SIZED.match(data, scan.stop, limit)
        if sized is None or (end := sized.end() + read_number(sized[2])) > limit:
            return
        ends.append(end)
        scan.stop = end
        scan.ended = sized[1] == END_OF_TRACK[:2]


def _drop_last_run(data: bytes, scan: Scan) -> None:
    """Back up to the last channel status byte, so that the plain loop learns running status."""
    ends = scan.token_ends
    while ends:
        ends.pop()
        scan.stop = ends[-1] if ends else scan.start
        if _STARTS_RUN.match(data, scan.stop):
            return


def scan_plainly(data: bytes, scan: Scan, limit: int, progress: Progress) -> None:
    """Carry on from scan.stop, one event at a time, recovering from whatever comes."""
    position = scan.stop
    running_size = 0
    has_delta = True
    countdown = _REPORT_EVERY
    while position < limit and not scan.ended:
        if not (countdown := countdown - 1):
            countdown = _REPORT_EVERY
            progress(position / len(data))
        start = head = position
        if has_delta:
            head += 1
            if data[position] >= 0x80:
                start, head = _wide_delta(data, scan, position, limit)
        has_delta = True
        lead = data[head] if head < limit else None
        if lead is None:
            end = limit + 1
        elif lead < 0x80:
            end = head + running_size
        elif lead < codes.SYSEX:
            running_size = codes.data_length(lead)
            end = head + 1 + running_size
        else:
            end = _system_event_end(data, head, limit)
        if head < end <= limit:
            scan.starts.append(start)
            scan.heads.append(head)
            scan.ended = lead == codes.META and data[head + 1] == codes.END_OF_TRACK
            position = end
        else:
            position = _skip_unreadable(data, scan, start, head, end > limit, limit)
            has_delta = False
    scan.stop = position


def _wide_delta(data: bytes, scan: Scan, start: int, limit: int) -> tuple[int, int]:
    """The part of a delta time that counts, as start and end. An empty part reads as zero."""
    number = _ANY_NUMBER.match(data, start, limit)
    if number is None:
        return start, limit
    head = number.end()
    if head - start <= 4:
        return start, head
    digits = number[0].lstrip(b"\x80")
    if len(digits) > 5 or read_number(digits) >= 2**31:
        scan.lose(Fault.NONSENSE_DELTA, start, head)
        return head, head
    if head - start > WIDEST_NUMBER:
        scan.lose(Fault.WIDE_NUMBER, start, head - len(digits))
        return head - len(digits), head
    return start, head


def _system_event_end(data: bytes, head: int, limit: int) -> int:
    """Past the limit if the event does not fit."""
    status = data[head]
    if status not in (codes.META, codes.SYSEX, codes.ESCAPE):
        return head + 1 + codes.data_length(status)
    length_at = head + (2 if status == codes.META else 1)
    number = _ANY_NUMBER.match(data, length_at, min(limit, length_at + WIDEST_NUMBER))
    return number.end() + read_number(number[0]) if number else limit + 1


def _skip_unreadable(
    data: bytes, scan: Scan, start: int, head: int, overruns: bool, limit: int
) -> int:
    """Log the event that cannot be read, and return where the next one's status byte is."""
    if overruns and not data.endswith(END_OF_TRACK, head, limit):
        if limit - head == 2 and data.startswith(END_OF_TRACK[:2], head):
            scan.silence = read_number(data[start:head])
            scan.log.add(Fault.CUT_OFF, start)
        else:
            scan.lose(Fault.CUT_OFF, start, limit)
        return limit
    found = _NEXT_EVENT.search(data, head + 1, limit)
    resume = found.start() if found else limit
    scan.lose(Fault.UNREADABLE, start, resume)
    return resume
