"""Cut, copy, paste and duplicate. The clipboard holds a MIDI file."""

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication

from editor import music
from editor.errors import EditError, FileError
from editor.music.selection_edits import delete_selection, extent
from editor.smf.reader import read_song
from editor.smf.writer import write_song
from editor.views.actions import Action, has_selection
from editor.views.desk import Desk
from editor.views.long_edits import edit_at_length

MIME_TYPES = ("audio/midi", "audio/x-midi")


def _copy(desk: Desk) -> None:
    front = desk.document
    if clip := music.clips.clip_of(front.song, front.selection, front.encoding):
        data = QMimeData()
        data.setData(MIME_TYPES[0], write_song(clip))
        QGuiApplication.clipboard().setMimeData(data)


def _cut(desk: Desk) -> None:
    _copy(desk)
    edit_at_length(desk, lambda front: delete_selection(front.song, front.selection).named("Cut"))


def _paste(desk: Desk) -> None:
    data = QGuiApplication.clipboard().mimeData()
    held = [kind for kind in MIME_TYPES if data and data.hasFormat(kind)]
    if not held:
        raise EditError("The clipboard holds no MIDI events")
    try:
        clip = read_song(bytes(data.data(held[0]).data()))
    except FileError as error:
        raise EditError(f"The clipboard cannot be pasted: {error}") from error
    tick, targets = desk.insertion_tick, desk.document.lane_scope.tracks
    edit_at_length(
        desk,
        lambda front: music.clips.paste(
            front.song, front.encoding, clip, tick, targets, front.focus.channel
        ),
        sum(len(track.events) for track in clip.tracks),
    )
    _show_result(desk)


def _duplicate(desk: Desk) -> None:
    edit_at_length(
        desk, lambda front: music.clips.duplicate(front.song, front.selection, desk.grid)
    )
    _show_result(desk)


def _show_result(desk: Desk) -> None:
    if box := extent(desk.document.song, desk.document.selection):
        desk.document.viewport.reveal(box.first_tick, box.lowest_key, box.highest_key)


ACTIONS = (
    Action("edit.cut", "Cu&t", _cut, "Ctrl+X", enabled=has_selection),
    Action("edit.copy", "&Copy", _copy, "Ctrl+C", enabled=has_selection),
    Action("edit.paste", "&Paste at the Cursor", _paste, "Ctrl+V"),
    Action("edit.duplicate", "Dup&licate", _duplicate, "Ctrl+D", enabled=has_selection),
)
