"""Converting, repairing, importing and exporting."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QSpinBox

from editor import music
from editor.model.song_file import open_file
from editor.music.change import become
from editor.music.notes import notes_of
from editor.music.problems import is_damaged
from editor.smf.division import HIGHEST_PPQ, Division
from editor.smf.files import replace_file
from editor.smf.song import Song
from editor.smf.writer import write_song
from editor.views import dialogs, plain
from editor.views.actions import Action, Menu, when
from editor.views.commands import sound
from editor.views.desk import Desk
from editor.views.tasks import run_task

_REPAIRS_TOO = "The file's damage is repaired as well."


def _convert(desk: Desk, label: str, convert: Callable[[Song], Song]) -> None:
    song = desk.document.song
    result = run_task(desk.window, f"{label}…", lambda _: convert(song))
    change = become(song, result, label)
    uids = {track.uid for track in result.tracks if len(notes_of(track.events))}
    desk.document.push(
        change if desk.document.focus.active in uids or not uids else change.showing(min(uids))
    )
    if convert is not music.repairs.repaired and is_damaged(song) and not is_damaged(result):
        desk.noticed.emit(_REPAIRS_TOO)


def _to_format_0(desk: Desk) -> None:
    warning = music.conversions.ports_would_merge(desk.document.song)
    if not warning or plain.ask(desk.window, "Convert to format 0?", f"{warning}.", "Convert"):
        _convert(desk, "Convert to Format 0", music.conversions.to_format_0)


def _change_resolution(desk: Desk) -> None:
    old = desk.document.song.division
    kept = "Events keep their time in seconds" if old.is_smpte else "Events keep their beats"
    dialog = dialogs.base.FormDialog(
        desk.window, "Change Resolution", f"Now {old}. {kept}, to the nearest tick."
    )
    ticks = QSpinBox(minimum=1, maximum=HIGHEST_PPQ)
    ticks.setValue(480 if old.is_smpte else old.ticks)
    ticks.selectAll()
    dialog.form.addRow("Ticks a quarter note", ticks)
    if dialog.run():
        _convert(
            desk,
            "Change Resolution",
            partial(music.resolution.with_division, division=Division(ticks.value())),
        )


def may_add_tracks(desk: Desk) -> bool:
    """Format 0 has one track, so it must become format 1 first."""
    detail = "A format 0 file holds one track. Converting gives each channel a track of its own."
    return desk.document.song.format != 0 or bool(
        plain.ask(desk.window, "Convert this song to format 1?", detail, "Convert")
    )


def _import_tracks(desk: Desk) -> None:
    for path in dialogs.files.choose_files(desk, "Import Tracks"):
        other, encoding, _ = run_task(
            desk.window, f"Opening {path.name}…", partial(open_file, path)
        )
        if other.format == 0 and desk.document.song.format != 2:
            other = music.conversions.to_format_1(other)
        intro = f"From {path.name}. They will play at this song's tempo."
        with_notes = {i for i, track in enumerate(other.tracks) if len(notes_of(track.events))}
        chosen = dialogs.track_choice.TrackChoice(desk.window, "Import Tracks", intro).choose(
            other, encoding, with_notes
        )
        if chosen and may_add_tracks(desk):
            _import(desk, other, encoding, chosen)


def _import(desk: Desk, other: Song, encoding: str, chosen: list[int]) -> None:
    desk.edit(
        lambda front: music.importing.import_tracks(
            front.song, front.encoding, other, encoding, chosen
        )
    )


def export(desk: Desk, title: str, ending: str, make: Callable[[Song], Song]) -> None:
    song = desk.document.song
    if (path := dialogs.files.choose_export(desk, title, ending)) is None:
        return
    data = run_task(desk.window, f"{title}…", lambda progress: write_song(make(song), progress))
    replace_file(path, data)
    desk.described.emit(f"Exported {path}")


def _export_tracks(desk: Desk) -> None:
    front = desk.document
    edited = set(front.focus.edited_indices(front.song))
    dialog = dialogs.track_choice.TrackChoice(
        desk.window, "Export Tracks", "The tempo, metre and key go with them."
    )
    if chosen := dialog.choose(front.song, front.encoding, edited):
        export(
            desk,
            "Export Tracks",
            " tracks.mid",
            lambda song: music.conversions.excerpt(song, chosen),
        )


def _choose_encoding(desk: Desk) -> None:
    dialog = dialogs.encoding.EncodingDialog(desk.window, desk.document)
    if dialog.run():
        desk.document.set_encoding(dialog.encoding)
        if desk.document.file and not desk.document.is_modified:
            desk.preferences.remember_encoding(desk.document.file.digest, dialog.encoding)


IMPORTING = (
    Action("file.import", "&Import Tracks…", _import_tracks, "Ctrl+Shift+I"),
    Menu(
        "&Export",
        (
            Action("export.tracks", "Chosen &Tracks…", _export_tracks),
            Action(
                "export.tempo_map",
                "Tempo &Map…",
                lambda desk: export(
                    desk, "Export Tempo Map", " tempo.mid", music.conversions.tempo_map
                ),
            ),
            Action(
                "export.unwrapped",
                "&Unwrapped from RMID…",
                lambda desk: export(desk, "Unwrap RMID", ".mid", music.conversions.unwrapped),
                enabled=when(lambda desk: desk.document.song.frame.riff is not None),
            ),
            None,
            *sound.EXPORTS,
        ),
    ),
    Menu(
        "Con&vert",
        (
            Action(
                "convert.format_0",
                "To Format &0: One Track",
                _to_format_0,
                enabled=when(
                    lambda desk: (
                        (desk.document.song.format, len(desk.document.song.tracks)) != (0, 1)
                    )
                ),
            ),
            Action(
                "convert.format_1",
                "To Format &1: Several Tracks",
                lambda desk: _convert(desk, "Convert to Format 1", music.conversions.to_format_1),
                enabled=when(lambda desk: desk.document.song.format != 1),
            ),
            Action("convert.resolution", "Change &Resolution…", _change_resolution),
            Action(
                "convert.utf_8",
                "Text to &UTF-8",
                lambda desk: desk.edit(
                    lambda front: music.recoding.convert_to_utf_8(front.song, front.encoding)
                ),
                enabled=when(lambda desk: desk.document.encoding != "utf-8"),
            ),
            Action(
                "convert.repair",
                "Repair All &Damage",
                lambda desk: _convert(desk, "Repair All Damage", music.repairs.repaired),
            ),
        ),
    ),
    Action("file.encoding", "Text Encodin&g…", _choose_encoding),
)
