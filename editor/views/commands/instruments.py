"""Choosing patches, and whose names they go by."""

import numpy as np

from editor import music
from editor.music.instruments.definition import Patch
from editor.music.notes import notes_of
from editor.music.patches import patch_at, patch_events, set_patch
from editor.smf.encode import event_bytes
from editor.views import dialogs
from editor.views.actions import Action
from editor.views.desk import Desk

_TRIAL_SECONDS = 0.8
_KICK_AND_HAT, _MIDDLE_C = (36, 42), 60


def pick_patch(desk: Desk, index: int, channel: int, tick: int) -> None:
    document = desk.document
    song, track = document.song, document.song.tracks[index]
    now = patch_at(song, index, channel, tick)
    wording = document.wording(index, channel, tick)._replace(patch=now)
    notes = notes_of(document.track.events)
    own = notes.key[notes.channel == channel]
    keys = _KICK_AND_HAT if wording.drums else [int(np.median(own)) if len(own) else _MIDDLE_C]

    def needed(patch: Patch) -> Patch:
        """General MIDI's own bank is not written into a song that never leaves it."""
        if wording.assigned:
            return patch
        return patch if any((*now[:2], *patch[:2])) else Patch(program=patch.program)

    def sound(patch: Patch) -> None:
        chord = [] if desk.transport.is_playing else [(channel, min(k, 127), 100) for k in keys]
        messages = map(event_bytes, patch_events(tick, channel, patch))
        desk.transport.audition(track.uid, tick, chord, _TRIAL_SECONDS, messages)

    picker = dialogs.patch_picker.PatchPicker(
        desk.window, f"Instrument for Channel {channel + 1}", wording, sound
    )
    if picker.run():
        desk.edit(lambda front: set_patch(front.song, index, channel, tick, needed(picker.patch)))
    desk.transport.end_audition()


def pick_first_patch(desk: Desk, index: int, channel: int) -> None:
    holder, tick = music.track_setup.instrument_place(desk.document.song, index, channel)
    pick_patch(desk, holder, channel, tick)


TRACK_ACTIONS = (
    Action(
        "track.patch",
        "Choose the &Instrument…",
        lambda desk: pick_first_patch(desk, desk.document.index, desk.document.focus.channel),
        "P",
    ),
    Action(
        "track.names",
        "Instrument Na&mes…",
        lambda desk: dialogs.instruments.InstrumentsDialog(desk).run(),
    ),
)
INSERT_PATCH = Action(
    "insert.patch",
    "Change of &Instrument…",
    lambda desk: pick_patch(
        desk, desk.document.index, desk.document.focus.channel, desk.insertion_tick
    ),
    "Shift+P",
)
