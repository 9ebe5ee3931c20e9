"""The choices that apply to editing in every document."""

from dataclasses import replace
from enum import Enum
from typing import Any

from PySide6.QtCore import QObject, Signal

from editor.model.preferences import Preferences, fitting_fields
from editor.music.grid import SIXTEENTH, SNAPS, Snap
from editor.music.keys import Scale
from editor.records import record


class Tool(Enum):
    DRAW = "Draw"
    SELECT = "Select"
    ERASE = "Erase"
    SPLIT = "Split"


class Stroke(Enum):
    """How a drag draws in a lane."""

    FREEHAND = "Freehand"
    LINE = "Line"
    CURVE = "Curve"


class Colouring(Enum):
    TRACK = "Track"
    CHANNEL = "Channel"
    VELOCITY = "Velocity"


class Highlight(Enum):
    NONE = "No scale"
    FILE_KEY = "The file's key"


@record
class Tools:
    tool: Tool = Tool.SELECT
    stroke: Stroke = Stroke.FREEHAND
    snap: Snap = SIXTEENTH
    colouring: Colouring = Colouring.TRACK
    highlight: Highlight | Scale = Highlight.FILE_KEY
    theme: str = "system"
    ghosts: bool = True
    folds: bool = False  # a drum part, to the keys in use
    audition: bool = True
    follow: bool = True  # the playhead
    metronome: bool = False
    count_in_bars: int = 0
    chase_notes: bool = False
    thru: bool = True
    replaces: bool = False  # recording does, rather than add
    quantizes: bool = False  # recording does
    keeps_channels: bool = False  # what is played in does, rather than take the toolbar's


_ENUMS: dict[str, type[Enum]] = {"stroke": Stroke, "colouring": Colouring, "highlight": Highlight}
_MOST_COUNT_IN_BARS = 2


def _stored_form(tools: Tools) -> dict[str, Any]:
    """The tool is left out, so that no start begins with the eraser in hand."""
    plain = fitting_fields(tools, vars(tools))
    named = {name: value.name for name in _ENUMS if isinstance(value := getattr(tools, name), Enum)}
    return plain | named | {"snap": tools.snap.label}


def _tools_from(stored: dict[str, Any]) -> Tools:
    values = fitting_fields(Tools(), stored)
    for name, kind in _ENUMS.items():
        if member := kind.__members__.get(str(stored.get(name))):
            values[name] = member
    values["snap"] = next((snap for snap in SNAPS if snap.label == stored.get("snap")), SIXTEENTH)
    values["count_in_bars"] = min(max(values.get("count_in_bars", 0), 0), _MOST_COUNT_IN_BARS)
    return Tools(**values)


class Toolbox(QObject):
    changed = Signal()

    def __init__(self, parent: QObject, preferences: Preferences) -> None:
        super().__init__(parent)
        self._preferences = preferences
        self.now = _tools_from(preferences.get("tools", {}))

    def set(self, **values: Any) -> None:
        self.now = replace(self.now, **values)
        self._preferences.set("tools", _stored_form(self.now))
        self.changed.emit()
