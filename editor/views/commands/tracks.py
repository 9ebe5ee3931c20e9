"""The Track menu."""

from collections.abc import Callable
from functools import partial

from editor import music
from editor.model.document import Document
from editor.music import text
from editor.music.change import Change
from editor.music.fields import parse_number
from editor.music.notes import channels_of
from editor.music.song_ports import song_ports
from editor.views import dialogs
from editor.views.actions import Action, Menu, when
from editor.views.commands import instruments
from editor.views.commands.converting import may_add_tracks
from editor.views.desk import Desk


def _edited(document: Document) -> list[int]:
    return list(document.focus.edited_indices(document.song))


def _adding(desk: Desk, make: Callable[[Document], Change]) -> None:
    if may_add_tracks(desk):
        desk.edit(make)


def _add(desk: Desk, *, drums: bool) -> None:
    _adding(desk, lambda front: music.track_edits.add_track(front.song, front.index, drums=drums))


def _rename(desk: Desk) -> None:
    def make(front: Document, typed: str) -> Change:
        return music.track_setup.rename_track(
            front.song, front.index, text.from_printable(typed), front.encoding
        )

    name = text.printable(text.track_name(desk.document.track, desk.document.encoding))
    dialogs.line.LineDialog(desk, "Rename Track", "Name", name, make).edit()


def _set_end(desk: Desk) -> None:
    metre = desk.document.timing.metre

    def make(front: Document, typed: str) -> Change:
        return music.event_edits.set_track_end(front.song, front.index, metre.parse(typed))

    end = metre.format(desk.document.track.end_tick)
    dialogs.line.LineDialog(
        desk, "Set the End of the Track", metre.position_title, end, make
    ).edit()


def _set_port(desk: Desk) -> None:
    def make(front: Document, typed: str) -> Change:
        return music.track_setup.set_port(
            front.song, front.index, parse_number(typed, "Port", 1, 128) - 1
        )

    port = song_ports(desk.document.song).spans[desk.document.index].ports[0]
    number = str(port + 1) if isinstance(port, int) else ""
    dialogs.line.LineDialog(desk, "Set the Track's Port", "Port", number, make).edit()


def _can_move(desk: Desk, by: int) -> bool:
    return 0 <= desk.document.index + by < len(desk.document.song.tracks)


def _move(desk: Desk, by: int) -> None:
    desk.edit(lambda front: music.track_edits.move_track(front.song, front.index, front.index + by))


def _step(desk: Desk, by: int) -> None:
    desk.document.activate(desk.document.song.tracks[desk.document.index + by])


def _edit_all(desk: Desk) -> None:
    document = desk.document
    document.refocus(
        also_edited=frozenset(track.uid for _, track in document.focus.visible(document.song))
    )


_has_several = when(lambda desk: len(desk.document.song.tracks) > 1)
_has_above, _has_below = when(partial(_can_move, by=-1)), when(partial(_can_move, by=1))
MENU = Menu(
    "&Track",
    (
        Action("track.add", "&Add Track", partial(_add, drums=False), "Ctrl+T", "add"),
        Action("track.add_drums", "Add Dr&um Track", partial(_add, drums=True)),
        Action(
            "track.duplicate",
            "Du&plicate Track",
            lambda desk: _adding(
                desk, lambda front: music.track_edits.duplicate_track(front.song, front.index)
            ),
        ),
        Action(
            "track.delete",
            "&Delete Track",
            lambda desk: desk.edit(
                lambda front: music.track_edits.delete_tracks(front.song, _edited(front))
            ),
            icon="delete",
            enabled=_has_several,
        ),
        None,
        *instruments.TRACK_ACTIONS,
        Action("track.rename", "&Rename…", _rename),
        Action("track.port", "Set the Port…", _set_port),
        Action("track.end", "Set the &End…", _set_end),
        Action("track.up", "Move Track Up", partial(_move, by=-1), "Ctrl+[", "up", _has_above),
        Action("track.down", "Move Track Down", partial(_move, by=1), "Ctrl+]", "down", _has_below),
        None,
        Action(
            "track.merge",
            "&Merge Selected Tracks",
            lambda desk: desk.edit(
                lambda front: music.track_edits.merge_tracks(front.song, _edited(front))
            ),
            enabled=when(
                lambda desk: (
                    bool(desk.document.focus.also_edited) and len(_edited(desk.document)) > 1
                )
            ),
        ),
        Action(
            "track.split",
            "&Split by Channel",
            lambda desk: _adding(
                desk, lambda front: music.track_edits.split_track(front.song, front.index)
            ),
            enabled=when(
                lambda desk: (
                    desk.document.song.format != 2
                    and len(channels_of(desk.document.track.events)) > 1
                )
            ),
        ),
        None,
        Action(
            "track.hide",
            "&Hide Track",
            lambda desk: desk.document.toggle_hidden(desk.document.track),
            enabled=_has_several,
        ),
        Action(
            "track.show_all",
            "Sh&ow All Tracks",
            lambda desk: desk.document.refocus(hidden=frozenset()),
            enabled=when(lambda desk: bool(desk.document.focus.hidden)),
        ),
        Action(
            "track.edit_all",
            "Edit All Tracks &Together",
            _edit_all,
            "Ctrl+Alt+A",
            enabled=_has_several,
        ),
        Action("track.previous", "Pre&vious Track", partial(_step, by=-1), "[", enabled=_has_above),
        Action("track.next", "&Next Track", partial(_step, by=1), "]", enabled=_has_below),
    ),
)
