"""The track list's item model. A track that plays several channels has a line for each."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from enum import IntEnum
from html import escape
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np
from PySide6.QtCore import Qt, Signal

from editor.errors import EditError
from editor.model.document import Document
from editor.model.table import CENTRE, LEFT, RIGHT, EditableTable, Index, Role
from editor.model.workspace import Workspace
from editor.music import kinds, text
from editor.music.backdrop import backdrop, rhythm
from editor.music.change import Change
from editor.music.event_edits import set_channel
from editor.music.fields import parse_number
from editor.music.names import counted
from editor.music.notes import channels_of, note_counts
from editor.music.track_setup import (
    Setting,
    first_note_tick,
    rename_track,
    set_setting,
    setting_of,
)
from editor.music.wording import Wording
from editor.smf.song import Song, Track


class Column(IntEnum):
    NAME = 0
    CHANNEL = 1
    INSTRUMENT = 2
    VOLUME = 3
    PAN = 4
    SHOWN = 5
    MUTE = 6
    SOLO = 7


SWITCHES = {Column.SHOWN: "Show in the roll", Column.MUTE: "Mute", Column.SOLO: "Solo"}
_HEADINGS = ("Track", "Ch", "Instrument", "Vol", "Pan", "", "", "")
_SETTINGS = {Column[setting.name]: setting for setting in Setting}
_PAN_CENTRE = 64
_POSITION = attrgetter("position")


class TrackLine(NamedTuple):
    position: int  # in the song
    track: Track
    channel: int | None  # None: the track has no channel, or several
    is_part: bool = False  # one channel of the track above

    @property
    def voices(self) -> frozenset[tuple[int, int]]:
        """What muting this line mutes."""
        channels = [self.channel or 0] if self.is_part else range(16)
        return frozenset((self.track.uid, channel) for channel in channels)


def _lines_of(index: int, track: Track) -> list[TrackLine]:
    playing = [channel for channel, count in enumerate(note_counts(track.events)) if count]
    used = playing or channels_of(track.events)
    parts = [TrackLine(index, track, channel, is_part=True) for channel in playing]
    return [TrackLine(index, track, used[0] if len(used) == 1 else None), *parts * (len(parts) > 1)]


def _reads_alike(lines: list[TrackLine], before: Track, after: Track) -> bool:
    """Whether a track's lines hold after an edit of its notes."""
    if after.events.shares(before.events, ("tick", "status", "data2")):
        return True
    return [line[2:] for line in lines] == [line[2:] for line in _lines_of(0, after)] and all(
        first_note_tick(before.events, line.channel or 0)
        == first_note_tick(after.events, line.channel or 0)
        for line in lines
    )


class TrackTable(EditableTable):
    refreshed = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, _HEADINGS)
        self.lines: list[TrackLine] = []
        self._made_from: object = None
        self._texts: dict[tuple[int, Column], str] = {}
        workspace.changed.connect(self.refresh)
        workspace.options_changed.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        front = self.workspace.current
        made_from = front and (id(backdrop(front.song)), front.namer, front.focus, front.options)
        if front and made_from == self._made_from and self._follow_notes(front.song):
            return
        tracks = enumerate(front.song.tracks if front else ())
        lines = [line for index, track in tracks for line in _lines_of(index, track)]
        with self.becoming(len(lines)):
            self.lines, self._made_from, self._texts = lines, made_from, {}
            if front:
                self._document: Document = front
                self._song = front.song
        self.refreshed.emit()

    def _follow_notes(self, song: Song) -> bool:
        """Take in an edit of notes alone. Returns whether every line still reads the same."""
        if song is self._song:
            return True
        old, self._song = self._song, song
        if rhythm(song) is rhythm(old):
            self.lines = [
                TrackLine(at, song.tracks[at], own, part) for at, _, own, part in self.lines
            ]
            return True
        for index, (before, track) in enumerate(zip(old.tracks, song.tracks, strict=True)):
            if track is before:
                continue
            first = bisect_left(self.lines, index, key=_POSITION)
            was = self.lines[first : bisect_right(self.lines, index, first, key=_POSITION)]
            if not _reads_alike(was, before, track):
                return False
            now = [TrackLine(index, track, *line[2:]) for line in was]
            self.lines[first : first + len(now)] = now
        return True

    def alignment(self, column: int) -> Qt.AlignmentFlag:
        if column in SWITCHES or column in (Column.CHANNEL, Column.PAN):
            return CENTRE
        return LEFT if column in (Column.NAME, Column.INSTRUMENT) else RIGHT

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if not index.isValid():
            return None
        line, column = self.lines[index.row()], Column(index.column())
        if role == Role.TextAlignmentRole:
            return self.alignment(column)
        if column in SWITCHES:
            return SWITCHES[column] if role in (Role.ToolTipRole, Role.AccessibleTextRole) else None
        if role == Role.EditRole and column is Column.NAME:
            return text.printable(text.track_name(line.track, self._document.encoding))
        if role in (Role.DisplayRole, Role.EditRole):
            if (key := (index.row(), column)) not in self._texts:
                self._texts[key] = self._text(line, column)
            return self._texts[key]
        if role == Role.ToolTipRole and column in (Column.NAME, Column.INSTRUMENT):
            counts = note_counts(line.track.events)
            notes = counted(counts[line.channel or 0] if line.is_part else sum(counts), "note")
            return f"<p>{escape(self._text(line, column))}</p><p>{notes}</p>"
        return None

    def _channel(self, line: TrackLine) -> int | None:
        """A track with no channel yet has the one that its new notes would take."""
        focus = self._document.focus
        is_new = line.track.uid == focus.active and not channels_of(line.track.events)
        return focus.channel if is_new else line.channel

    def _wording(self, line: TrackLine) -> Wording:
        channel = self._channel(line) or 0
        tick = first_note_tick(line.track.events, channel)
        return self._document.namer.at(self._song, line.position, channel, tick)

    def _text(self, line: TrackLine, column: Column) -> str:
        channel = self._channel(line)
        if column is Column.NAME:
            title = text.track_title(line.track, line.position, self._document.encoding)
            return f"Channel {(channel or 0) + 1}" if line.is_part else title
        if channel is None:
            return ""
        if column is Column.CHANNEL:
            return str(channel + 1)
        value = setting_of(self._song, line.position, channel, _SETTINGS[column])
        if value is None:
            return ""
        if column is Column.INSTRUMENT:
            return kinds.INSTRUMENT.label(value, self._wording(line))
        return str(value) if column is Column.VOLUME else _format_pan(value)

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        if not index.isValid() or index.column() in SWITCHES:
            return flags
        line = self.lines[index.row()]
        is_name = index.column() == Column.NAME
        editable = not line.is_part if is_name else self._channel(line) is not None
        return flags | Qt.ItemFlag.ItemIsEditable if editable else flags

    def choices(self, index: Index) -> Sequence[str]:
        if index.column() != Column.INSTRUMENT:
            return ()
        return kinds.INSTRUMENT.choices(self._wording(self.lines[index.row()]))

    def change_for(self, index: Index, typed: str) -> Change:
        line, column, song = self.lines[index.row()], Column(index.column()), self._song
        channel = self._channel(line) or 0
        if typed == self.data(index, Role.EditRole):
            return Change("")
        if column is Column.NAME:
            name = text.from_printable(typed)
            return rename_track(song, line.position, name, self._document.encoding)
        if column is Column.CHANNEL:
            wanted = parse_number(typed, "Channel", 1, 16) - 1
            rows = np.flatnonzero(line.track.events.channel == channel)
            return set_channel(song, {line.position: rows}, wanted).showing(line.track.uid, wanted)
        if column is Column.INSTRUMENT:
            value = kinds.INSTRUMENT.parse(typed, kinds.PROGRAM.example, self._wording(line)).data1
        else:
            value = (
                _parse_pan(typed) if column is Column.PAN else parse_number(typed, "Volume", 0, 127)
            )
        return set_setting(song, line.position, channel, _SETTINGS[column], value)

    def is_on(self, index: Index) -> bool:
        line, document = self.lines[index.row()], self._document
        if index.column() == Column.SHOWN:
            focus = document.focus
            return (
                line.channel in focus.channels
                if line.is_part
                else line.track.uid not in focus.hidden
            )
        options = document.options
        return line.voices <= (options.muted if index.column() == Column.MUTE else options.soloed)

    def toggle(self, index: Index) -> None:
        line, document = self.lines[index.row()], self._document
        if index.column() != Column.SHOWN:
            name = "muted" if index.column() == Column.MUTE else "soloed"
            document.flip_voices(name, line.voices)
        elif line.is_part:
            document.filter_channels(document.focus.channels ^ {line.channel or 0})
        else:
            document.toggle_hidden(line.track)


def _format_pan(value: int) -> str:
    offset = value - _PAN_CENTRE
    return f"{'L' if offset < 0 else 'R'}{abs(offset)}" if offset else "C"


def _parse_pan(typed: str) -> int:
    found = re.fullmatch(r"C|([LR+-]?) *([0-9]{1,3})", typed.strip().upper())
    offset = int(found[2] or 0) * (-1 if found[1] in ("L", "-") else 1) if found else 999
    if not -64 <= offset <= 63:
        raise EditError("Type a pan from L64 through C to R63")
    return offset + _PAN_CENTRE
