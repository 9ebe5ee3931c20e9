"""SysEx: the hex editor, .syx files, and dumps from a synth."""

import numpy as np

from editor import music
from editor.errors import EditError, FileError
from editor.music import kinds
from editor.music.change import Change, Rows
from editor.music.conductor import together
from editor.music.names import counted
from editor.music.placing import edit_track
from editor.music.sysex.dumps import insert_messages, messages_in
from editor.playback.wire import parcels
from editor.smf import codes
from editor.smf.events import Events
from editor.smf.files import read_bytes, replace_file
from editor.views import dialogs
from editor.views.actions import Action
from editor.views.desk import Desk

_FILTERS = "SysEx files (*.syx *.SYX);;All files (*)"


def _insert(desk: Desk) -> None:
    example = kinds.SYSEX.example._replace(tick=desk.insertion_tick)
    dialog = dialogs.sysex.SysExDialog(desk, "Insert SysEx", example)
    if dialog.run():
        desk.edit(
            lambda front: music.event_edits.insert_event(front.song, front.index, dialog.edited())
        )


def edit_message(desk: Desk, index: int, row: int) -> None:
    events = desk.document.song.tracks[index].events
    dialog = dialogs.sysex.SysExDialog(desk, "Edit SysEx", events[row])
    if dialog.run() and dialog.edited() != events[row]:
        rows = np.array([row])
        new = Events.of([dialog.edited()])
        update = Rows(rows, new.with_columns(id=events.id[rows], spelling=events.spelling[rows]))
        desk.edit(lambda d: Change.of("Edit SysEx", [edit_track(d.song, index, update=update)]))


def _put_in(desk: Desk, messages: list[bytes]) -> None:
    document, tick = desk.document, desk.insertion_tick
    document.push(insert_messages(document.song, document.index, tick, messages))
    last = int(document.selection.events(document.track).tick[-1])
    span = " to ".join(dict.fromkeys(map(document.timing.metre.format, (tick, last))))
    desk.noticed.emit(f"Inserted {counted(len(messages), 'SysEx message')} at {span}.")


def _import(desk: Desk) -> None:
    if path := dialogs.files.choose_file(desk.window, "Import SysEx", _FILTERS):
        data = read_bytes(path)
        try:
            messages = messages_in(data)
        except FileError as error:
            raise FileError(f"Cannot import {path.name}: {error}") from error
        _put_in(desk, messages)


def _chosen_messages(desk: Desk) -> list[bytes]:
    """The selected ones, or if none is, all of the song's. Split messages are joined."""
    document, found = desk.document, []
    for index in together(document.song, document.index):
        track = document.song.tracks[index]
        rows = np.array(list(parcels(track.events)), np.int64)
        chosen = document.selection.holds(track.uid, track.events.id[rows]).tolist()
        for is_chosen, (row, parcel) in zip(chosen, parcels(track.events).items(), strict=True):
            messages = (message for message in parcel.messages if message[0] == codes.SYSEX)
            found += [(int(track.events.tick[row]), is_chosen, message) for message in messages]
    if not found:
        raise EditError("This song has no SysEx that a synth could be sent")
    found = [entry for entry in found if entry[1]] or found
    return [message for *_, message in sorted(found, key=lambda entry: entry[0])]


def _export(desk: Desk) -> None:
    messages = _chosen_messages(desk)
    if path := dialogs.files.choose_export(desk, "Export SysEx", ".syx", _FILTERS):
        replace_file(path, b"".join(messages))
        desk.described.emit(f"Exported {counted(len(messages), 'message')} to {path}")


def _receive(desk: Desk) -> None:
    desk.transport.pause()
    with desk.recorder.receiving():
        dialog = dialogs.sysex.ReceiveDialog(desk)
        if dialog.run():
            _put_in(desk, list(dialog.messages))


INSERT = Action("insert.sysex", "S&ysEx…", _insert)
TRANSFERS = (
    Action("sysex.import", "&Import a .syx File…", _import),
    Action("sysex.export", "&Export as a .syx File…", _export),
    Action("sysex.receive", "&Receive a Dump into the Song…", _receive),
)
