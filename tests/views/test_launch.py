"""The notes are painted before the lists, the dialogs, most edits and the engine are loaded."""

import subprocess
import sys

import pytest

from editor.assets import asset
from editor.model.event_columns import Column
from tests.support.midi import note, song

WATCH_THE_FIRST_PAINT = """
import os, sys
from editor import cli
cli.load_window()
from editor.views.piano_roll.roll import Roll
Roll.paint_content = lambda *_: (print(*sys.modules, flush=True), os._exit(0))
cli.main(sys.argv[1:])
"""
WATCH_THE_WELCOME = """
import os, sys
from editor import cli
cli.load_window()
from editor.views import plain, welcome
plain.tell = lambda *_: print("told")
welcome.Welcome.showEvent = lambda *_: (print("welcome", flush=True), os._exit(0))
cli.main(sys.argv[1:])
"""
LATER = (
    *("views.dialogs.", "views.tracks", "views.event_list", "views.cells", "model.event_table"),
    *("playback.client", "playback.player", "music.diff", "music.instruments.midnam"),
    *("playback.output", "music.transforms", "music.conversions", "music.repairs", "music.take"),
    "music.lanes.catalogue",
)


def launch(script, path):
    """What the script prints."""
    command = [sys.executable, "-c", script, path]
    return subprocess.run(command, capture_output=True, text=True, timeout=60).stdout


def test_the_first_notes_wait_for_nothing_that_they_do_not_need():
    loaded = launch(WATCH_THE_FIRST_PAINT, asset("demo.mid")).split()
    assert "editor.views.page" in loaded
    assert [name for name in loaded if name.removeprefix("editor.").startswith(LATER)] == []


def test_the_welcome_comes_after_all_if_the_song_cannot_be_opened(tmp_path):
    assert launch(WATCH_THE_WELCOME, tmp_path / "absent.mid").split() == ["told", "welcome"]


def test_the_docks_in_view_fill_themselves_and_know_the_song(user):
    user.open(song([], note(0, 9, 60)))
    filled = [title for title, dock in user.desk.docks.items() if dock.widget()]
    assert filled == ["Tracks", "Events"]
    assert user.tracks.isVisible() and user.events.isVisible()
    assert [index.row() for index in user.tracks.selectionModel().selectedRows()] == [1]


@pytest.mark.parametrize(("division", "position"), [(96, "888:8:888"), (0xE728, "88:88:88:88.88")])
def test_a_list_that_is_made_after_its_song_has_room_for_positions(user, division, position):
    user.open(song(note(0, 9, 60), ppq=division))
    needed = user.events.fontMetrics().horizontalAdvance(position)
    assert needed < user.events.columnWidth(Column.POSITION) < needed + 30
