"""The Insert menu, and editing single events."""

from functools import partial

import numpy as np

from editor.music import kinds
from editor.music.chosen import chosen_notes
from editor.music.conductor import in_force, together
from editor.music.note_edits import add_notes
from editor.music.notes import Notes
from editor.music.selection_edits import extent
from editor.smf import codes
from editor.smf.events import Event
from editor.views import dialogs
from editor.views.actions import Action, Menu, has_selection, when
from editor.views.commands import instruments, sysex
from editor.views.desk import Desk

_INSERTABLE = [kind for kind in kinds.KINDS if kind.insertable]
_MIDDLE_C = 60


def insert_conductor_event(desk: Desk, kind: kinds.Kind, tick: int | None = None) -> None:
    """The dialog opens on the value that is in force."""
    document, example = desk.document, kind.example
    tick = desk.insertion_tick if tick is None else tick
    if kind is kinds.METRE:
        tick = int(document.timing.metre.tick_of(document.timing.metre.bar_at(tick)))
    if kind is not kinds.MARKER:
        tracks = together(document.song, document.index)
        ticks, data = in_force(document.song, tracks, example.data1, tuple(example.payload))
        payload = data[np.searchsorted(ticks, tick, "right") - 1]
        example = example._replace(
            payload=bytes(np.where(payload < 0, list(example.payload), payload).tolist())
        )
    _insert(desk, dialogs.event.InsertDialog(desk.window, document, tick, [example]))


def _insert(desk: Desk, dialog: "dialogs.event.InsertDialog") -> None:
    if dialog.run():
        desk.edit(dialog.change)


def _insert_any(desk: Desk) -> None:
    """Beside the selection, or else at the cursor."""
    document, titles = desk.document, [kind.title for kind in _INSERTABLE]
    box = extent(document.song, document.selection)
    last = desk.preferences.get("inserted", "")
    examples: list[Event] = [kind.example for kind in _INSERTABLE]
    tick = box.first_tick if box else desk.insertion_tick
    dialog = dialogs.event.InsertDialog(
        desk.window, document, tick, examples, titles.index(last) if last in titles else 0
    )
    _insert(desk, dialog)
    desk.preferences.set("inserted", dialog.kind.title)


def _insert_note(desk: Desk) -> None:
    """After the selected note and like it, or else at the cursor."""
    document = desk.document
    start, length, key = desk.insertion_tick, document.note_length, _MIDDLE_C
    if len(chosen := chosen_notes(document.track, document.selection)):
        start, length, key = (
            int(chosen.end[-1]),
            max(int(chosen.length[-1]), 1),
            min(int(chosen.key[-1]), 127),
        )
        start = int(desk.grid.nearest(start))
    note = Notes.new(start, start + length, key, document.note_velocity, document.focus.channel)
    document.push(add_notes(document.song, document.index, note))
    document.viewport.reveal(start, key, key)
    desk.audition_selection()


def _edit(desk: Desk) -> None:
    document = desk.document
    index, track = next(document.selection.tracks(document.song))
    row = int(document.selection.rows(track)[0])
    event = track.events[row]
    if len(document.selection) == 1 and event.status == codes.SYSEX:
        sysex.edit_message(desk, index, row)
        return
    dialog = dialogs.event.EditDialog(desk.window, document)
    if dialog.run():
        desk.edit(dialog.change)


def _reorder(desk: Desk, direction: int) -> None:
    desk.edit(lambda front: desk.event_table.reordering(front.selection, direction))


def _adding(kind: kinds.Kind, text: str, keys: str = "") -> Action:
    return Action(
        f"insert.{kind.title.split()[0].lower()}",
        text,
        partial(insert_conductor_event, kind=kind),
        keys,
    )


_has_one = when(lambda desk: len(desk.document.selection) == 1)
EDITING = (
    Action("event.edit", "&Edit Values…", _edit, "Ctrl+E", enabled=has_selection),
    Action(
        "event.earlier",
        "Earlier on Its Tick",
        partial(_reorder, direction=-1),
        "Alt+Up",
        "up",
        _has_one,
    ),
    Action(
        "event.later",
        "Later on Its Tick",
        partial(_reorder, direction=1),
        "Alt+Down",
        "down",
        _has_one,
    ),
)
MENU = Menu(
    "&Insert",
    (
        Action("insert.note", "&Note", _insert_note, "N"),
        Action("insert.event", "Any &Event…", _insert_any, "Ins; Ctrl+I", "add"),
        instruments.INSERT_PATCH,
        sysex.INSERT,
        None,
        _adding(kinds.MARKER, "&Marker…", "M"),
        _adding(kinds.TEMPO, "&Tempo…"),
        _adding(kinds.METRE, "Time &Signature…"),
        _adding(kinds.KEY, "&Key Signature…"),
    ),
)
