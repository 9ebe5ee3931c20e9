"""Long work shows progress, leaves the window alive, and changes nothing if it is cancelled."""

import threading

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QProgressDialog, QPushButton

from editor.music import conversions, transforms
from editor.views import long_edits
from editor.views.commands import editing, files
from tests.support.midi import notes, song

TWO = [(10, 50, 60), (100, 140, 62)]


@pytest.fixture
def slow(monkeypatch, user):
    """Holds a function back until its progress dialog has been seen, and perhaps cancelled."""
    monkeypatch.setattr(long_edits, "MANY_EVENTS", 2)
    release, timer, seen = threading.Event(), QTimer(interval=10), []

    def hold(module, name, *, cancel):
        work = getattr(module, name)
        monkeypatch.setattr(module, name, lambda *a, **k: release.wait(20) and work(*a, **k))

        def look():
            if isinstance(dialog := QApplication.activeModalWidget(), QProgressDialog):
                seen.append([button.text() for button in dialog.findChildren(QPushButton)])
                if cancel:
                    QTest.mouseClick(dialog.findChild(QPushButton), Qt.MouseButton.LeftButton)
                else:
                    release.set()

        timer.timeout.connect(look)
        timer.start()
        return seen

    yield hold
    timer.stop()
    release.set()


@pytest.mark.parametrize("cancel", [False, True])
def test_a_long_edit(user, slow, cancel):
    user.open_notes(*TWO)
    seen = slow(editing, "move_selection", cancel=cancel)
    user.keys("Ctrl+A", "Up")
    assert seen[0] == ["Cancel"]
    assert [key for *_, key in user.spans] == ([60, 62] if cancel else [61, 63])
    assert user.document.undo_stack.count() == (not cancel)


@pytest.mark.parametrize("cancel", [False, True])
def test_a_long_load(user, slow, cancel):
    seen = slow(files, "open_file", cancel=cancel)
    user.open(song(notes(*TWO)))
    assert seen[0] == ["Cancel"] and len(user.desk.workspace.documents) == (not cancel)


def test_cancelling_a_long_preview_leaves_its_dialog_open(user, slow):
    user.open_notes(*TWO)
    slow(transforms, "legato", cancel=True)

    def press_ok(dialog):
        dialog.accept()
        assert dialog.isVisible() and "cancelled" in dialog.refusal.text()

    user.answer(press_ok)
    user.run("transform.legato")
    assert user.spans == TWO and user.document.shown is user.document.song


def test_a_cancelled_conversion_is_not_made(user, slow):
    user.open_notes(*TWO)
    seen = slow(conversions, "to_format_0", cancel=True)
    user.run("convert.format_0")
    assert seen and user.document.song.format == 1 and not user.document.is_modified


def test_the_last_step_of_a_save_offers_no_cancel(user, slow):
    path = user.open_notes(*TWO)
    before, seen = path.read_bytes(), slow(files, "replace_file", cancel=False)
    user.keys("Ctrl+A", "Del", "Ctrl+S")
    assert seen[0] == [] and path.read_bytes() != before and not user.document.is_modified
