"""Finds the events of flawless tracks with no loop over their bytes.

Apart from meta and SysEx events, which are found first, a track is a regular language over four
classes of byte. What a stretch of bytes does to the state is one of a few functions, so stretches
are joined in pairs by table, and the states flow back down that tree. Any surprise gives None, and
the track is then scanned the ordinary way.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from editor.smf import codes
from editor.smf.arrays import Array, among, ends_of_runs, member, offsets_of, ragged_range
from editor.smf.numbers import read_numbers

# What the next byte is. The digit is the number of data bytes that running status has.
_DELTA_2, _DELTA_1, _HEAD_2, _HEAD_1, _FIRST_2, _LAST_2, _LAST_1, _SIZED_2, _SIZED_1, _BAD = range(
    10
)
# The state after: a low byte, a status with two data bytes, one with one, a meta or SysEx byte.
_NEXT = {
    _DELTA_2: (_HEAD_2, _DELTA_2, _DELTA_2, _BAD),
    _DELTA_1: (_HEAD_1, _DELTA_1, _DELTA_1, _BAD),
    _HEAD_2: (_LAST_2, _FIRST_2, _LAST_1, _SIZED_2),
    _HEAD_1: (_DELTA_1, _FIRST_2, _LAST_1, _SIZED_1),
    _FIRST_2: (_LAST_2, _BAD, _BAD, _BAD),
    _LAST_2: (_DELTA_2, _BAD, _BAD, _BAD),
    _LAST_1: (_DELTA_1, _BAD, _BAD, _BAD),
    _SIZED_2: (_DELTA_2, _BAD, _BAD, _SIZED_2),
    _SIZED_1: (_DELTA_1, _BAD, _BAD, _SIZED_1),
    _BAD: (_BAD, _BAD, _BAD, _BAD),
}
_STATES = len(_NEXT)
_PADDING = 16  # zero bytes after the track, so that no look ahead leaves it
_MOST_OVERLAPS = 20_000  # payloads that hold what looks like another event


class _Tables(NamedTuple):
    """A word is the classes of eight bytes: their low bits, and above those their high bits."""

    apply: Array  # [function, state]: the state after
    join: Array  # [second function, first function]: the function of both
    function_of_word: Array
    heads_of_word: Array  # [word, state]: a bit for each byte that follows a delta time


@cache
def _tables() -> _Tables:
    steps = np.array(list(_NEXT.values()), np.uint8).T
    functions = [tuple(range(_STATES))]
    numbers = {functions[0]: 0}
    after: list[list[int]] = []  # [function, class]
    parents = [(0, 0)]
    for number, function in enumerate(functions):  # it grows until nothing new comes
        after.append([])
        for byte_class, step in enumerate(steps.tolist()):
            if (longer := tuple(step[state] for state in function)) not in numbers:
                numbers[longer] = len(functions)
                functions.append(longer)
                parents.append((number, byte_class))
            after[number].append(numbers[longer])
    apply, extend = np.array(functions, np.uint8), np.array(after, np.uint16)
    join = np.empty((len(functions),) * 2, np.uint16)
    join[0] = np.arange(len(functions))
    for second, (parent, byte_class) in enumerate(parents[1:], 1):
        join[second] = extend[:, byte_class].take(join[parent])
    words, is_head = np.arange(1 << 16), among(apply, (_HEAD_2, _HEAD_1)).view(np.uint8)
    of_word, heads = np.zeros(len(words), np.uint16), np.zeros((len(words), _STATES), np.uint8)
    for bit in range(7, -1, -1):
        heads |= (is_head << bit).take(of_word, axis=0)
        of_word = extend[of_word, (words >> bit & 1) | (words >> bit + 7 & 2)]
    return _Tables(apply, join, of_word, heads)


def sweep(*bodies: bytes) -> tuple[Array, Array] | None:
    """Where each event's delta time starts, and where it ends, in whole tracks laid end to end."""
    bounds = offsets_of(np.array([len(body) for body in bodies]))
    size = int(bounds[-1])
    track = np.frombuffer(b"".join((*bodies, bytes(_PADDING - size % 8))), np.uint8)
    if (sized := _sized_events(track, bounds[1:])) is None:
        return None
    low_bit, high_bit = track >= 0x80, track >> 5 == 6
    low_bit ^= high_bit
    inside = ragged_range(sized[0], sized[1] - sized[0])
    low_bit[inside] = high_bit[inside] = True
    low_bit[sized[1] - 1] = high_bit[sized[1] - 1] = False
    words = np.packbits(high_bit).astype(np.intp) << 8 | np.packbits(low_bit)
    tables = _tables()
    states = _states(tables, tables.function_of_word.take(words))
    if states[-1] == _BAD:
        return None
    marks = tables.heads_of_word.ravel().take(words * _STATES + states)
    heads = np.flatnonzero(np.unpackbits(marks, count=size).view(bool))
    leads = track.take(heads)
    system = np.flatnonzero(leads >= codes.SYSEX)
    firsts = heads.searchsorted(bounds[:-1])
    if len(system) != len(sized[0]) or _lacks_status(leads, system, firsts):
        return None
    starts = _delta_starts(low_bit | high_bit, heads)
    return None if starts is None else (starts, heads)


def _lacks_status(leads: Array, system: Array, firsts: Array) -> bool:
    """Whether the first channel message from any of these events on has no status byte."""
    after_runs = np.append(system[ends_of_runs(system - np.arange(len(system)))] + 1, len(leads))
    firsts = np.where(
        member(firsts, system), after_runs[after_runs.searchsorted(firsts, "right")], firsts
    )
    return bool((leads[firsts[firsts < len(leads)]] < 0x80).any())


def _sized_events(track: Array, ends: Array) -> tuple[Array, Array] | None:
    """Where each meta and SysEx event starts and stops, if tracks end at `ends` and only there.

    A rare delta time opens as one of these does. The state then goes bad, so the guess is safe.
    """
    heads = np.flatnonzero(track >= codes.SYSEX)
    heads = heads[among(track[heads], (codes.META, codes.SYSEX, codes.ESCAPE))]
    heads = heads[track[heads - 1] < 0x80]
    length_at = heads + 1 + (track[heads] == codes.META)
    lengths, widths = read_numbers(track, length_at)
    stops = length_at + widths + lengths
    # A SysEx message's closing F7 follows a low byte too.
    is_real = np.ones(len(heads), bool)
    overlaps = np.flatnonzero(heads[1:] < stops[:-1])
    if len(overlaps) > _MOST_OVERLAPS:
        return None
    for place, end in zip(overlaps.tolist(), np.searchsorted(heads, stops[overlaps]), strict=True):
        if is_real[place]:
            is_real[place + 1 : end] = False
    heads, stops = heads[is_real], stops[is_real]
    is_end = (track[heads] == codes.META) & (track[heads + 1] == codes.END_OF_TRACK)
    if not np.array_equal(stops[is_end], ends):
        return None
    return None if (widths[is_real] > 4).any() else (heads, stops)


def _states(tables: _Tables, functions: Array) -> Array:
    """The state before each of these functions, when they are applied in turn."""
    if len(functions) == 1:
        return np.array([_DELTA_2], np.uint8)
    firsts = functions[::2].astype(np.intp)
    seconds = np.zeros(len(firsts), np.intp)
    seconds[: len(functions) // 2] = functions[1::2]
    before_pairs = _states(tables, tables.join.ravel().take(seconds * len(tables.join) + firsts))
    states = np.empty(2 * len(firsts), np.uint8)
    states[::2] = before_pairs
    states[1::2] = tables.apply.ravel().take(firsts * _STATES + before_pairs)
    return states[: len(functions)]


def _delta_starts(is_high: Array, heads: Array) -> Array | None:
    """Every event ends in a low byte here, so the high ones before a head are its delta time's."""
    starts = heads - 1
    follows_high = np.roll(is_high, 1)
    wide = np.flatnonzero(follows_high.take(starts))
    for _ in range(3):
        starts[wide] -= 1
        wide = wide[follows_high.take(starts[wide])]
    return None if len(wide) else starts
