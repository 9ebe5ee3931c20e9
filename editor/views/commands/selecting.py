"""The Select menu."""

from functools import partial

import numpy as np

from editor import music
from editor.music import kinds
from editor.music.notes import notes_of
from editor.music.selection import NOTHING, Selection
from editor.views import dialogs
from editor.views.actions import Action, Menu, has_selection
from editor.views.desk import Desk
from editor.views.parameters import Choice, Number, Parameter, Pitch, Toggle, Values

_LONGEST = 999_999_999  # ticks
_CRITERIA: dict[str, Parameter] = {
    "group": Choice("Type", {group.value: group for group in kinds.Group} | {"Any": None}),
    "channel": Choice(
        "Channel", {"Any": None} | {str(channel + 1): channel for channel in range(16)}
    ),
    "pitch_from": Pitch("Pitch from", 0),
    "pitch_to": Pitch("to", 127),
    "velocity_from": Number("Velocity from", 1, 1, 127),
    "velocity_to": Number("to", 127, 1, 127),
    "length_from": Number("Length from", 0, 0, _LONGEST, "ticks"),
    "length_to": Number("to", _LONGEST, 0, _LONGEST, "ticks"),
    "beat_from": Number("In the bar, from beat", 1, 1, 256, decimals=2),
    "beat_to": Number("to beat", 256, 1, 256, decimals=2),
    "narrow": Toggle("Only within the selection"),
}


def _select_by_filter(desk: Desk) -> None:
    document = desk.document
    before, everything = document.selection, document.focus.all_events(document.song)

    def preview(values: Values) -> None:
        names = ("pitch", "velocity", "length", "beat")
        ranges = {name: (values[f"{name}_from"], values[f"{name}_to"]) for name in names}
        criteria = music.criteria.Criteria(values["group"], values["channel"], **ranges)
        document.select(
            music.criteria.matching(
                document.song, before if values["narrow"] else everything, criteria
            )
        )

    intro = "In the edited tracks. Beat 2.5 is halfway through the second beat."
    if not dialogs.parameters.ParameterDialog(
        desk, "Select by Filter", intro, _CRITERIA, preview, remember=False
    ).run():
        document.select(before)


def _walk(desk: Desk, direction: int, *, extending: bool = False) -> None:
    """To the note after the selection or before it; with none, from the cursor."""
    document = desk.document
    notes, uid = notes_of(document.track.events), document.focus.active
    notes = notes[np.flatnonzero(document.focus.passes(notes.channel))]
    if not len(notes):
        return
    chosen = np.flatnonzero(document.selection.holds(uid, notes.id))
    place = int(np.searchsorted(notes.start, int(document.cursor))) - (direction < 0)
    if len(chosen):
        place = int(chosen[-1] + 1 if direction > 0 else chosen[0] - 1)
    note = notes[[min(max(place, 0), len(notes) - 1)]]
    own = Selection({uid: note.id})
    document.select(document.selection | own if extending else own)
    document.viewport.reveal(int(note.start[0]), int(note.key[0]), int(note.key[0]))
    if not extending:
        desk.audition_selection()


def _walker(name: str, text: str, keys: str, direction: int, *, extending: bool = False) -> Action:
    return Action(
        f"select.{name}",
        text,
        partial(_walk, direction=direction, extending=extending),
        keys,
        in_roll_only=True,
    )


def _invert(desk: Desk) -> None:
    document = desk.document
    document.select(document.focus.all_notes(document.song) - document.selection)


MENU = Menu(
    "&Select",
    (
        Action(
            "edit.select_all",
            "&All Notes",
            lambda desk: desk.document.select(desk.document.focus.all_notes(desk.document.song)),
            "Ctrl+A",
        ),
        Action(
            "select.events",
            "All &Events",
            lambda desk: desk.document.select(desk.document.focus.all_events(desk.document.song)),
            "Ctrl+Shift+A",
        ),
        Action(
            "select.none",
            "N&othing",
            lambda desk: desk.document.select(NOTHING),
            "Esc",
            enabled=has_selection,
            in_roll_only=True,
        ),
        Action("select.invert", "The Ot&her Notes", _invert),
        Action("select.filter", "By &Filter…", _select_by_filter, "Ctrl+Shift+F"),
        None,
        _walker("next", "&Next Note", "Ctrl+Right", 1),
        _walker("previous", "&Previous Note", "Ctrl+Left", -1),
        _walker("also_next", "Add the Next Note", "Ctrl+Shift+Right", 1, extending=True),
        _walker("also_previous", "Add the Previous Note", "Ctrl+Shift+Left", -1, extending=True),
    ),
)
