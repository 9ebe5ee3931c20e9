"""The notes are painted before the lists, the dialogs and the engine are loaded."""

import os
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
LATER = (
    *("views.dialogs.", "views.tracks", "views.event_list", "views.cells", "model.event_table"),
    *("playback.client", "playback.player", "music.diff", "music.instruments.midnam"),
)


def test_the_first_notes_wait_for_nothing_that_they_do_not_need(tmp_path):
    folders = {"XDG_CONFIG_HOME": str(tmp_path), "XDG_DATA_HOME": str(tmp_path)}
    loaded = subprocess.run(
        [sys.executable, "-c", WATCH_THE_FIRST_PAINT, asset("demo.mid")],
        env={**os.environ, **folders, "QT_QPA_PLATFORM": "offscreen"},
        capture_output=True,
        text=True,
        timeout=60,
    ).stdout.split()
    assert "editor.views.page" in loaded
    assert [name for name in loaded if name.removeprefix("editor.").startswith(LATER)] == []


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
