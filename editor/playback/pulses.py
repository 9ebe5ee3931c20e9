"""What playback adds to a song: the metronome, MIDI clock and MIDI Time Code."""

import math
from collections.abc import Iterator

import numpy as np

from editor.music.standards import DRUM_CHANNEL
from editor.music.timecode import Timecode, frame_rate
from editor.music.timing import Timing
from editor.playback.cues import NOT_A_TRACK, Cue
from editor.playback.messages import note_off
from editor.playback.ports import Port
from editor.smf import codes

CLOCK, START, CONTINUE, STOP = b"\xf8", b"\xfa", b"\xfb", b"\xfc"
CLOCKS_A_QUARTER = 24
_CLOCKS_A_SIXTEENTH = 6
_LAST_SONG_POSITION = 0x3FFF
_DEFAULT_FRAME_CODE = 25
_ACCENT, _BEAT = (76, 120), (77, 90)  # wood blocks, as key and velocity
_CLICK_QUARTERS = 1 / 16  # how long a click's note lasts


def click_messages(is_accent: bool) -> tuple[bytes, bytes]:
    key, velocity = _ACCENT if is_accent else _BEAT
    return bytes((codes.NOTE_ON | DRUM_CHANNEL, key, velocity)), note_off(DRUM_CHANNEL, key)


def click_spacing(timing: Timing, tick: int) -> float:
    """In ticks, as the time signature in force asks."""
    if timing.division.is_smpte:
        return timing.division.ticks_per_quarter
    clocks = int(timing.signatures[1][timing.metre.section(tick), 2])
    if clocks <= 0:
        return timing.metre.beat_length(tick)
    return clocks * timing.division.ticks_per_quarter / CLOCKS_A_QUARTER


def bar_clicks(timing: Timing, bar: int) -> list[float]:
    start, end = (int(timing.metre.tick_of(number)) for number in (bar, bar + 1))
    spacing = click_spacing(timing, start)
    return [start + count * spacing for count in range(math.ceil((end - start - 0.5) / spacing))]


def metronome(timing: Timing, port: Port | None, start: float, stop: float) -> Iterator[Cue]:
    length = timing.division.ticks_per_quarter * _CLICK_QUARTERS
    first, last = (int(timing.metre.bar_at(int(max(tick, 0)))) for tick in (start - length, stop))
    for bar in range(first, last + 1):
        for count, tick in enumerate(bar_clicks(timing, bar)):
            for when, message in zip((tick, tick + length), click_messages(not count), strict=True):
                if start <= when < stop:
                    yield Cue(when, port, message, (NOT_A_TRACK, round(tick)))


def count_in(timing: Timing, tick: int, bars: int) -> tuple[list[tuple[float, bytes]], float]:
    """Clicks for whole bars and any part of a bar up to a tick, with their seconds; and the sum."""
    bar = int(timing.metre.bar_at(tick))
    clicks = bar_clicks(timing, bar)
    length = int(timing.metre.tick_of(bar + 1)) - clicks[0]
    tick_seconds = float(timing.tempo.seconds(tick + 1) - timing.tempo.seconds(tick))
    total = bars * length + tick - clicks[0]
    held = timing.division.ticks_per_quarter * _CLICK_QUARTERS
    timed = []
    for count in range(bars + 1):
        for click in clicks:
            if (offset := count * length + click - clicks[0]) < total:
                on, off = click_messages(click == clicks[0])
                timed += [(offset, on), (min(offset + held, total), off)]
    timed.sort(key=lambda entry: entry[0])
    return [(ticks * tick_seconds, message) for ticks, message in timed], total * tick_seconds


def clock_start(timing: Timing, tick: float) -> tuple[list[bytes], float]:
    """The messages that start a follower, and the tick of its first clock.

    A song position counts sixteenth notes, so the clock begins at the next one.
    """
    sixteenth = timing.division.ticks_per_quarter / 4
    position = math.ceil(tick / sixteenth)
    if position == 0:
        return [START], 0
    sent = min(position, _LAST_SONG_POSITION)
    first_tick = (
        position * _CLOCKS_A_SIXTEENTH * timing.division.ticks_per_quarter / CLOCKS_A_QUARTER
    )
    return [bytes((0xF2, sent & 0x7F, sent >> 7)), CONTINUE], first_tick


def clocks(timing: Timing, port: Port, start: float, stop: float) -> Iterator[Cue]:
    quarter = timing.division.ticks_per_quarter
    first, last = (int(tick * CLOCKS_A_QUARTER / quarter) for tick in (start, stop))
    for count in range(first, last + 2):
        if start <= (tick := count * quarter / CLOCKS_A_QUARTER) < stop:
            yield Cue(tick, port, CLOCK)


def _frame_code(timing: Timing) -> int:
    if timing.offset:
        return timing.offset.frame_code
    return timing.division.frame_code or _DEFAULT_FRAME_CODE


def _frames_at(timing: Timing, tick: float) -> float:
    seconds = timing.tempo.seconds(tick) + timing.offset_seconds
    return float(seconds * frame_rate(_frame_code(timing)))


def full_frame(timing: Timing, tick: float) -> bytes:
    code = Timecode.of_frame(int(_frames_at(timing, tick) + 1e-6), _frame_code(timing))
    return bytes((0xF0, 0x7F, 0x7F, 1, 1, code.rate_and_hours, *code[1:4], 0xF7))


def quarter_frames(timing: Timing, port: Port, start: float, stop: float) -> Iterator[Cue]:
    """Eight in a row spell the time of the frame on which the first was sent."""
    frame_code = _frame_code(timing)
    counts = np.arange(int(_frames_at(timing, start) * 4), int(_frames_at(timing, stop) * 4) + 2)
    seconds = counts / 4 / frame_rate(frame_code) - timing.offset_seconds
    ticks = np.round(timing.tempo.tick_at(seconds), 6)
    for count, tick in zip(counts.tolist(), ticks.tolist(), strict=True):
        if start <= tick < stop:
            code = Timecode.of_frame(count // 8 * 2, frame_code)
            piece = count % 8
            value = (code.frames, code.seconds, code.minutes, code.rate_and_hours)[piece // 2]
            yield Cue(tick, port, bytes((0xF1, piece << 4 | value >> 4 * (piece % 2) & 0x0F)))
