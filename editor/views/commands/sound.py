"""Where the sound goes: routing, the SoundFont, and WAV files."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from editor.errors import FileError, PortError
from editor.playback.sound_fonts import installed_sound_font, sound_font_to_use
from editor.views import dialogs, plain
from editor.views.actions import Action, always, when
from editor.views.desk import Desk
from editor.views.tasks import run_task


def _choose_sound_font(desk: Desk) -> None:
    start = desk.devices.wiring.sound_font or str(installed_sound_font() or Path.home())
    filters = "SoundFonts (*.sf2 *.SF2 *.sf3 *.SF3);;All files (*)"
    if path := dialogs.files.choose_file(desk.window, "Choose a SoundFont", filters, start):
        desk.devices.set(sound_font=str(sound_font_to_use(str(path))))


def _export_wav(desk: Desk, *, loop: bool) -> None:
    from editor.playback.render import render  # not at launch

    front = desk.document
    path = dialogs.files.choose_export(
        desk, "Export WAV", " loop" * loop + ".wav", "WAV files (*.wav)"
    )
    if path is None:
        return
    options = front.options if loop else replace(front.options, loop=None)
    work = partial(render, front.song, path, front.index, options, desk.devices.wiring.sound_font)
    try:
        notices = run_task(desk.window, f"Rendering {path.name}…", work)
    except PortError as error:
        raise FileError(f"Cannot export {path.name}. {error}") from error
    desk.described.emit(f"Exported {path}")
    if notices:
        plain.tell(desk.window, f"{path.name} was exported.", "\n".join(notices))


DEVICES = (
    Action(
        "play.routing",
        "R&outing…",
        lambda desk: dialogs.routing.RoutingDialog(desk).run(),
        "Ctrl+R",
        "routing",
        always,
    ),
    Action("play.sound_font", "Choose a So&undFont…", _choose_sound_font, enabled=always),
)
EXPORTS = (
    Action("export.wav", "Song as &WAV…", partial(_export_wav, loop=False)),
    Action(
        "export.loop",
        "&Loop as WAV…",
        partial(_export_wav, loop=True),
        enabled=when(lambda desk: desk.document.options.loop is not None),
    ),
)
