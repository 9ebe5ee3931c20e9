"""What the status line says about a note, a place or the selection."""

from editor.model.document import Document
from editor.music import kinds
from editor.music.backdrop import indices_by_uid
from editor.music.chosen import chosen_notes
from editor.music.names import counted
from editor.music.notes import Notes

_GAP = "    "


def describe_place(document: Document, key: int, tick: int) -> str:
    wording = document.wording(document.index, document.focus.channel, tick)
    return kinds.PITCH.label(key, wording) + _GAP + document.timing.metre.format(tick)


def describe_note(document: Document, uid: int, note: Notes) -> str:
    index = indices_by_uid(document.shown)[uid]
    start, channel = int(note.start[0]), int(note.channel[0])
    return _GAP.join(
        (
            kinds.PITCH.label(int(note.key[0]), document.wording(index, channel, start)),
            document.timing.metre.format(start),
            f"length {note.length[0]}",
            f"velocity {note.velocity[0]}",
            f"channel {channel + 1}",
        )
    )


def describe_selection(document: Document) -> str:
    selection = document.shown_selection
    if len(selection) == 1:
        for _, track in selection.tracks(document.shown):
            if len(note := chosen_notes(track, selection)):
                return describe_note(document, track.uid, note)
    return f"{counted(len(selection), 'event')} selected" if selection else ""
