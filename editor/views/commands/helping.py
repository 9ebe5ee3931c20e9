"""The Help menu."""

from PySide6.QtCore import qVersion

from editor import __version__
from editor.views import dialogs, plain
from editor.views.actions import Action, Menu, always
from editor.views.desk import Desk


def _about(desk: Desk) -> None:
    dialog = dialogs.base.FormDialog(desk.window, "About Rollwright")
    text = (
        f"Rollwright {__version__}\n\nA piano-roll editor for MIDI files. "
        f"A save changes only what you edited.\n\nIt uses Qt {qVersion()} through PySide6, and "
        "FluidSynth, under the GNU LGPL; and NumPy and RtMidi, under their own licences."
    )
    dialog.form.addRow(plain.label(text, wrap=True))
    dialog.buttons.setStandardButtons(dialogs.base.Buttons.Ok)
    dialog.run()


MENU = Menu(
    "&Help",
    (
        Action(
            "help.palette",
            "Find a &Command…",
            lambda desk: dialogs.palette.Palette(desk).choose(),
            "Ctrl+K; F1",
            enabled=always,
        ),
        Action(
            "help.shortcuts",
            "&Shortcuts…",
            lambda desk: dialogs.shortcuts.ShortcutsDialog(desk).run(),
            enabled=always,
        ),
        Action("help.about", "&About Rollwright", _about, enabled=always),
    ),
)
