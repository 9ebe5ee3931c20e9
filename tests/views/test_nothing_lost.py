"""Damage, text, saving and recovery, as the user meets them."""

import errno
import os
import subprocess
import sys

import pytest
from PySide6.QtCore import QPoint

from editor.model.event_columns import Column
from editor.music.problems import is_damaged
from editor.music.selection_edits import move_selection
from editor.music.text import ENCODINGS
from editor.smf.reader import read_song
from editor.smf.writer import write_song
from editor.views.commands.files import offer_recovery
from tests.support import midi
from tests.support.cases import CASES
from tests.support.midi import END, NOTE, smf


def test_the_banner_leads_to_a_problem_and_its_fix_is_one_step(user):
    original = smf(END, NOTE + "8F00 B00780" + END)
    user.open(original)
    user.click(QPoint(5, 5), on=user.page.banner.button)
    user.settle()
    panel = user.panel("Problems")
    assert panel.isVisible() and user.column(panel.view, 1) == ["Bar 6, Track 2"]
    user.click_cell(panel.view, 0, 2)
    assert "byte 42" in panel.detail.text() and user.viewport.left <= 2016 <= user.viewport.right
    assert user.events.currentIndex().row() == 1
    user.click(QPoint(5, 5), on=panel.fix_button)
    assert user.steps == 1 and not is_damaged(user.song) and not user.page.banner.isVisible()
    user.keys("Ctrl+Z")
    assert write_song(user.song) == original


def test_a_sound_file_has_no_banner(user):
    user.open(CASES["spec-format0"].data)
    assert not user.page.banner.isVisible()


def test_a_save_that_drops_bytes_says_so_and_keeps_the_original(user):
    path = user.open(original := CASES["cut-off-download"].data)
    user.keys("Ctrl+S")
    assert path.read_bytes() == original and not user.asked
    user.keys("Ctrl+A", "Up")
    user.answer("Cancel", "Save")
    user.keys("Ctrl+S")
    assert path.read_bytes() == original and "drops 2 unreadable bytes" in user.asked[0]
    user.keys("Ctrl+S")
    assert path.with_name("song.original.mid").read_bytes() == original
    midi.assert_strictly_valid(read_song(path.read_bytes()))


def test_it_asks_if_the_file_changed_on_disk(user):
    path = user.open_notes((0, 96, 60))
    user.keys("Ctrl+A", "Up")
    path.write_bytes(b"theirs")
    user.answer("Cancel", "Overwrite")
    user.keys("Ctrl+S")
    assert path.read_bytes() == b"theirs" and user.document.is_modified
    user.keys("Ctrl+S")
    assert midi.spans(read_song(path.read_bytes())) == [(0, 96, 61)]


def test_on_a_full_disk_the_file_and_the_edits_survive(user, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = user.open_notes((0, 96, 60))
    original = path.read_bytes()
    user.keys("Ctrl+A", "Up")
    monkeypatch.setattr(os, "fsync", full)
    user.answer("Save", "OK")
    user.keys("Ctrl+W")
    assert "no space left" in user.asked[1] and path.read_bytes() == original
    assert user.spans == [(0, 96, 61)] and user.document.is_modified


def test_another_encoding_is_previewed_and_changes_no_byte(user):
    path = user.open(CASES["text-cp1251"].data)
    assert user.window.status.encoding.text() == "Cyrillic (CP1251)"

    def choose(dialog):
        assert "Партия" in dialog.preview.toPlainText()
        dialog.choices.setCurrentRow(list(ENCODINGS).index("cp1252"))
        assert "Ïàðòèÿ" in dialog.preview.toPlainText()
        dialog.accept()

    user.answer(choose)
    user.click(QPoint(5, 5), on=user.window.status.encoding)
    assert user.column(user.tracks, 0)[0].startswith("Ïàðòèÿ") and not user.document.is_modified
    user.keys("Ctrl+W")
    user.open(path.read_bytes())
    assert user.document.encoding == "cp1252"


def test_new_text_is_written_in_the_files_encoding_or_offers_utf_8(user):
    user.open(original := CASES["text-cp1251"].data)
    user.edit_cell(user.tracks, 0, 0, "Рояль")
    assert user.rows[0].payload == "Рояль".encode("cp1251")
    user.answer("Cancel", "Convert")
    user.edit_cell(user.tracks, 0, 0, "ピアノ")
    assert user.steps == 1
    user.settle()
    user.edit_cell(user.tracks, 0, 0, "ピアノ")
    assert [event.payload.decode() for event in user.rows[:2]] == ["ピアノ", "Во "]
    user.run("edit.undo")
    user.run("edit.undo")
    assert write_song(user.song) == original and user.document.encoding == "cp1251"


def test_format_2_shows_one_pattern_at_a_time(user):
    user.open(CASES["format2-own-tempos"].data)
    assert user.document.timing.seconds == 1 and len(user.document.focus.visible(user.song)) == 1
    user.click_cell(user.tracks, 1, 0)
    assert user.document.timing.seconds == 0.5


def test_smpte_positions_are_time_code(user):
    user.open(CASES["smpte-25x40"].data)
    assert user.column(user.events, 0)[-1] == "00:00:01:00.00"


def test_conversions_from_the_file_menu_undo_to_the_same_bytes(user):
    user.open(original := CASES["two-ports"].data)
    user.answer("Convert", lambda dialog: (user.type("192"), dialog.accept()))
    user.run("convert.format_0")
    user.run("convert.resolution")
    assert "ports merge" in user.asked[0] and user.spans == [(0, 192, 60), (0, 192, 67)]
    user.run("convert.format_1")
    assert user.spans and user.steps == 3
    user.keys("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert write_song(user.song) == original


def test_export_unwrap_and_import(user):
    inner = CASES["spec-format1"].data
    body = b"RMIDdata" + len(inner).to_bytes(4, "little") + inner
    user.open(b"RIFF" + len(body).to_bytes(4, "little") + body, "song.rmi")
    plain, part = user.folder / "plain.mid", user.folder / "part.mid"
    user.answer(plain, lambda dialog: dialog.accept(), part, part, lambda dialog: dialog.accept())
    for action in ("export.unwrapped", "export.tracks", "file.import"):
        user.run(action)
    assert plain.read_bytes() == inner and len(read_song(part.read_bytes()).tracks) == 2
    assert len(user.song.tracks) == 5 and user.spans == [(192, 384, 76)] and user.steps == 1


_EDIT_AND_WAIT = """
import sys
from pathlib import Path
from PySide6.QtCore import QTimer
from editor import app
from editor.views.main_window import MainWindow

def show(window, show=MainWindow.show):
    show(window)
    edit = lambda: [window.desk.actions[name].trigger() for name in ("edit.select_all", "nudge.up")]
    window.desk.workspace.added.connect(lambda _: QTimer.singleShot(0, edit))

MainWindow.show = show
app.run([Path(sys.argv[1])], None)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="it finds the data folder through XDG")
def test_work_is_offered_after_a_kill_but_not_while_its_owner_runs(user, tmp_path):
    path = tmp_path / "song.mid"
    path.write_bytes(smf(NOTE + END))
    with subprocess.Popen([sys.executable, "-c", _EDIT_AND_WAIT, path]) as other:
        try:
            (recovery,) = user.wait(lambda: list(tmp_path.glob("data/*/recovery/*.recovery")), 30)
            offer_recovery(user.desk)
            assert not user.asked
        finally:
            other.kill()
    user.answer("Cancel", "Recover")
    offer_recovery(user.desk)
    offer_recovery(user.desk)
    assert user.spans == [(0, 96, 61)] and user.window.isWindowModified() and recovery.exists()
    assert "Save it" in user.window.status.notice.text()
    user.run("file.save")
    assert not user.window.status.notice.text()
    user.wait(lambda: not recovery.exists())
    assert midi.spans(read_song(path.read_bytes())) == [(0, 96, 61)]


def test_discarded_work_is_not_offered_again(make_user):
    first = make_user()
    first.open_notes((0, 96, 60))
    first.keys("Ctrl+A", "Up")
    first.desk.recovery.write_now()
    assert list(first.folder.glob("data/*/recovery/*.recovery"))
    first.answer("Don't Save")
    first.window.close()
    assert not list(first.folder.glob("data/*/recovery/*"))


@pytest.mark.parametrize("interruption", ["a dialog", "undo"])
def test_a_cell_that_is_still_being_typed_in_cannot_spoil_another_edit(user, interruption):
    path = user.open_notes((0, 90, 60), (96, 190, 62), (200, 290, 64))
    user.click(user.at(40, 60))
    user.keys("Del")
    user.click_cell(user.events, 0, Column.POSITION)
    user.type("2")
    if interruption == "undo":
        user.document.undo_stack.undo()
        user.roll.setFocus()
        assert user.spans == [(0, 90, 60), (96, 190, 62), (200, 290, 64)]
    else:
        user.dialog("transform.transpose", steps=1)
        assert user.spans == [(200, 290, 64), (384, 478, 63)]
    user.document.undo_stack.setIndex(0)
    assert write_song(user.song) == path.read_bytes()


def test_a_change_that_was_made_for_an_earlier_song_is_refused(user):
    user.open_notes((0, 90, 60), (96, 190, 62))
    user.keys("Ctrl+A")
    stale = move_selection(user.song, user.document.selection, 0, 1)
    user.keys("Right")
    user.desk.edit(lambda _: stale)
    assert user.spans == [(24, 114, 60), (120, 214, 62)] and "changed" in user.notices[0]
