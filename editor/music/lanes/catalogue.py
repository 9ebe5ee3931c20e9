"""Which lanes there are, and which of them hold data."""

import numpy as np

from editor.music.lanes.base import Lane, Scope
from editor.music.lanes.paired import FINE, REGISTERED, Parameter, WideController, addressing
from editor.music.lanes.plain import (
    Bend,
    ChannelPressure,
    Controller,
    KeyPressure,
    Program,
    Tempo,
    rows_with_status,
)
from editor.music.lanes.velocity import Velocity
from editor.music.names import general_midi
from editor.smf import codes
from editor.smf.arrays import sorted_unique
from editor.smf.song import Song

_BASIC = (Velocity(), Bend(), ChannelPressure(), KeyPressure(), Program(), Tempo())
USUAL_LANES = (*_BASIC, *(Controller(number) for number in (1, 7, 10, 11, 64)))
_FINE_TUNING = REGISTERED | 1


def registered_parameters() -> list[Lane]:
    addresses = (REGISTERED | number for number in general_midi().rpns if number != 0x3FFF)
    return [Parameter(address, address == _FINE_TUNING) for address in addresses]


def lanes_with_data(song: Song, scope: Scope) -> list[Lane]:
    events = song.tracks[scope.track].events
    found = addressing(events, scope.channel)
    is_data = ~found.is_selector & (found.address & 0x3FFF != 0x3FFF)
    is_fine = (events.data1[found.rows] == codes.DATA_ENTRY_LSB) & (events.data2[found.rows] > 0)
    wide = {_FINE_TUNING, *sorted_unique(found.address[is_data & is_fine]).tolist()}
    parameters = [Parameter(a, a in wide) for a in sorted_unique(found.address[is_data]).tolist()]
    rows = rows_with_status(events, codes.CONTROLLER | scope.channel)
    if parameters:
        rows = np.setdiff1d(rows, found.rows, assume_unique=True)
    numbers = set(sorted_unique(events.data1[rows]).tolist()) - set(range(128, 256))
    pairs = {number for number in numbers if 0 < number < FINE and number + FINE in numbers}
    controllers = (
        WideController(number) if number in pairs else Controller(number)
        for number in sorted(numbers)
        if number - FINE not in pairs
    )
    return [*(lane for lane in _BASIC if len(lane.points(song, scope))), *controllers, *parameters]
