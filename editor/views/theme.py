"""The colours of the dark and the light look."""

from dataclasses import asdict
from string import Template

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication

from editor.assets import asset
from editor.records import unique_record


@unique_record
class Theme:
    window: str
    base: str
    stripe: str
    border: str
    hover: str
    chosen: str
    handle: str
    ink: str
    quiet: str
    accent: str
    warning: str
    caution: str  # behind a warning
    light_row: str
    dark_row: str
    step_line: str
    beat_line: str
    bar_line: str
    playhead: str
    added: str
    # The first seven follow Okabe and Ito's set, which colour-blind people can tell apart.
    hues: str

    def hue(self, number: int) -> QColor:
        return QColor(self.hues[number % 16 * 8 :][:7])


DARK = Theme(
    window="#22252c",
    base="#191b21",
    stripe="#1d2026",
    border="#121317",
    hover="#31353f",
    chosen="#2f4b6b",
    handle="#474c59",
    ink="#e9ecf2",
    quiet="#9ba3b2",
    accent="#5eb1f5",
    warning="#f2bd5c",
    caution="#3a3323",
    light_row="#262a32",
    dark_row="#1f2229",
    step_line="#2b2f38",
    beat_line="#363b46",
    bar_line="#525967",
    playhead="#ff6b6b",
    added="#58e08a",
    hues="#56b4e9 #f0a830 #2fbf91 #dd8bb8 #ede35a #f07842 #7f92ff #a5d66a "
    "#b893f5 #5fd8d8 #f58c8c #c9a87a #8fb8c9 #e073e0 #9db04a #c2c7d1",
)
LIGHT = Theme(
    window="#eef0f4",
    base="#ffffff",
    stripe="#f6f7fa",
    border="#cfd3db",
    hover="#dfe3ea",
    chosen="#c5ddf7",
    handle="#b4bac6",
    ink="#1b1f27",
    quiet="#596170",
    accent="#1670c9",
    warning="#8f5600",
    caution="#fbefd0",
    light_row="#fcfcfe",
    dark_row="#eceef3",
    step_line="#e4e7ed",
    beat_line="#d0d4dd",
    bar_line="#9ea5b3",
    playhead="#d92d2d",
    added="#0b8a45",
    hues="#2492d6 #e08e00 #009e73 #cc669f #d6c84a #c24a00 #3a3fb0 #6ba32b "
    "#8f5fdb #14a8ad #db5757 #a17c45 #588599 #b840b8 #75852b #767e8c",
)

_current = DARK


def theme() -> Theme:
    return _current


def mix(one: QColor | str, other: QColor | str, share: float) -> QColor:
    """`share` is how much of the other colour goes in, from 0 to 1."""
    was, to = QColor(one).rgb().to_bytes(4), QColor(other).rgb().to_bytes(4)
    return QColor(*[round(was[part] + (to[part] - was[part]) * share) for part in (1, 2, 3)])


def faint(colour: QColor | str, opacity: float) -> QColor:
    result = QColor(colour)
    result.setAlphaF(opacity)
    return result


def theme_named(name: str) -> Theme:
    """Any name but "dark" and "light" follows the system, and is dark if it has no wish."""
    system_is_light = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Light
    return {"dark": DARK, "light": LIGHT}.get(name, LIGHT if system_is_light else DARK)


def apply_theme(application: QApplication, chosen: Theme) -> None:
    global _current
    _current = chosen
    role = QPalette.ColorRole
    palette = QPalette(QColor(chosen.hover if chosen is DARK else chosen.stripe), chosen.window)
    for roles, colour in (
        ((role.WindowText, role.Text, role.ButtonText, role.HighlightedText), chosen.ink),
        ((role.Base, role.ToolTipBase), chosen.base),
        ((role.AlternateBase,), chosen.stripe),
        ((role.Highlight,), chosen.chosen),
        ((role.Accent, role.Link), chosen.accent),
        ((role.PlaceholderText,), chosen.quiet),
    ):
        for one in roles:
            palette.setColor(one, QColor(colour))
    faded = mix(chosen.quiet, chosen.window, 0.4)
    for one in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, one, faded)
    application.setPalette(palette)
    sheet = Template(asset("style.qss").read_text("utf-8"))
    more = {"faded": faded.name(), "folder": asset().as_posix()}
    application.setStyleSheet(sheet.substitute(asdict(chosen) | more))
