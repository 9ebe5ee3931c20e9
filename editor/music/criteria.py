"""Selects events by what they are."""

import numpy as np

from editor.music import kinds
from editor.music.notes import notes_of
from editor.music.selection import Selection
from editor.music.timing import timing_of
from editor.records import record
from editor.smf.arrays import Array
from editor.smf.song import Song

Range = tuple[float, float]  # both ends count


@record
class Criteria:
    """Pitch, velocity and length apply to notes alone."""

    group: kinds.Group | None = kinds.Group.NOTES
    channel: int | None = None
    pitch: Range = (0, 255)
    velocity: Range = (0, 255)
    length: Range = (0, np.inf)  # ticks
    beat: Range = (1, np.inf)  # in the bar; 2.5 is halfway through the second


def _within(values: Array, bounds: Range) -> Array:
    return (values >= bounds[0]) & (values <= bounds[1])


def matching(song: Song, among: Selection, wanted: Criteria) -> Selection:
    ids = {}
    for index, track in among.tracks(song):
        events, notes = track.events, notes_of(track.events)
        mask = among.holds(track.uid, events.id) & (events.id & 1 == 0)
        mask &= np.array([wanted.group in (None, kind.group) for kind in kinds.KINDS])[
            kinds.kind_numbers(events)
        ]
        if wanted.channel is not None:
            mask &= events.is_channel & (events.channel == wanted.channel)
        fits = _within(notes.key, wanted.pitch) & _within(notes.velocity, wanted.velocity)
        mask[notes.on_row] &= fits & _within(notes.length, wanted.length)
        rows, metre = np.flatnonzero(mask), timing_of(song, index).metre
        _, beat, rest = metre.locate(ticks := events.tick[rows])
        beats = 1 + beat + rest * metre.units[metre.section(ticks)] / metre.whole
        ids[track.uid] = events.id[rows[_within(np.round(beats, 2), wanted.beat)]]
    return Selection(ids)
