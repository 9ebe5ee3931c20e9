"""Variable-length numbers, many at a time."""

import numpy as np

from editor.smf.arrays import Array
from editor.smf.events import WIDEST_NUMBER


def read_numbers(file: Array, starts: Array) -> tuple[Array, Array]:
    """The values and widths of the numbers at these offsets."""
    first, second = file.take(starts), file.take(starts + 1, mode="clip")
    is_wide = first >= 0x80  # two bytes are so common that they are read without picking them out
    weight = 1 + is_wide * np.uint16(127)  # of the first byte
    values = ((first & 0x7F) * weight + (second & 0x7F) * is_wide).astype(np.int64)
    widths = is_wide + np.uint8(1)
    going = np.flatnonzero(is_wide & (second >= 0x80))
    for place in range(2, WIDEST_NUMBER):
        if not len(going):
            break
        digits = file[starts[going] + place]
        values[going] = values[going] << 7 | digits & 0x7F
        widths[going] += 1
        going = going[digits >= 0x80]
    return values, widths


def least_widths(values: Array) -> Array:
    widths = np.ones(len(values), np.uint8)
    largest = int(values.max(initial=0))
    for bits in range(7, largest.bit_length(), 7):
        widths += values >= 1 << bits
    return widths


def spelled_widths(values: Array, widths: Array) -> Array:
    """The widths worth remembering: 0 wherever a writer would choose the same."""
    remembered: Array = widths * ((widths > least_widths(values)) | (widths > 4))
    return remembered


def write_numbers(out: Array, ends: Array, values: Array, widths: Array) -> None:
    """Write each number so that it stops just before its end offset."""
    out[ends - 1] = values & 0x7F
    going = np.flatnonzero(widths > 1)
    place = 1
    while len(going):
        out[ends[going] - 1 - place] = values[going] >> 7 * place & 0x7F | 0x80
        place += 1
        going = going[widths[going] > place]
