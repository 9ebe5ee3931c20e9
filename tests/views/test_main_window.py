import gc

import pytest
from PySide6.QtCore import QEvent, QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication

from editor.model.event_columns import Column
from editor.views.theme import DARK, mix
from tests.support import midi
from tests.support.cases import CASES, REFUSED


def test_with_no_file_it_offers_new_open_and_the_demo(user):
    buttons = user.window.middle.welcome.buttons
    assert all(button.isVisible() for button in buttons.values()) and len(buttons) == 3
    user.click(QPoint(5, 5), on=buttons["file.demo"])
    assert len(user.spans) > 50 and not user.window.middle.welcome.isVisible()
    user.keys("Ctrl+W")
    assert user.window.middle.welcome.isVisible()


def test_the_first_track_with_notes_is_active_and_in_view(user):
    user.open(midi.song([], midi.notes((9600, 9700, 110)), midi.notes((0, 96, 30))))
    assert user.document.index == 1 and user.roll.hasFocus()
    assert user.roll.rect().contains(user.at(9600, 110))


def test_notes_are_coloured_by_track_and_shaded_by_velocity(user):
    user.open(midi.song(midi.notes((0, 96, 60, 127), (96, 192, 62, 20)), midi.notes((0, 96, 55))))
    image = user.roll.grab().toImage()
    loud, soft, ghost = (image.pixelColor(user.at(*at)) for at in ((80, 60), (180, 62), (80, 55)))
    assert loud == DARK.hue(0) and soft.lightness() < loud.lightness()
    assert abs(soft.hue() - loud.hue()) < 10
    assert ghost == mix(DARK.hue(1), DARK.light_row, 0.76)


def test_one_pitch_changes_two_bytes_and_the_mark_follows_the_stack(user):
    path = user.open(original := CASES["spec-format1"].data)
    user.click(user.at(280, 76))
    user.keys("Up")
    assert user.window.isWindowModified()
    user.keys("Ctrl+Z")
    assert not user.window.isWindowModified()
    user.keys("Ctrl+Shift+Z", "Ctrl+S")
    assert midi.differing_bytes(path.read_bytes(), original) == 2
    user.keys("Ctrl+Z")
    assert user.window.isWindowModified()


def test_save_as_leaves_the_first_file_alone(user):
    first = user.open_notes((0, 96, 60))
    original = first.read_bytes()
    user.keys("Ctrl+A", "Up")
    user.answer(user.folder / "other")
    user.keys("Ctrl+Shift+S")
    assert first.read_bytes() == original and "other.mid" in user.window.windowTitle()
    assert midi.by_mido((user.folder / "other.mid").read_bytes())[0][0] == (0, b"\x90\x3d\x64")


@pytest.mark.parametrize(
    ("answer", "stays_open", "changed"),
    [("Cancel", True, 0), ("Don't Save", False, 0), ("Save", False, 2)],
)
def test_closing_with_unsaved_edits_asks_first(user, answer, stays_open, changed):
    path = user.open_notes((0, 96, 60))
    original = path.read_bytes()
    user.keys("Ctrl+A", "Up")
    user.answer(answer)
    user.window.close()
    assert user.window.isVisible() == stays_open
    assert midi.differing_bytes(path.read_bytes(), original) == changed


@pytest.mark.parametrize("name", REFUSED)
def test_what_is_not_midi_gets_a_message(user, name):
    data, words = REFUSED[name]
    user.answer("OK")
    user.open(data)
    assert words in user.asked[0] and user.desk.workspace.current is None


def test_with_no_midi_system_editing_works_and_the_transport_says_why(user):
    user.desk.transport.start()
    user.wait(lambda: user.desk.devices.silence)
    user.open_notes((0, 96, 60))
    user.drag(user.at(40, 60), user.at(40, 62))
    silence = user.window.silence_bar.reason
    user.wait(lambda: silence.width() > 1000)
    assert (
        user.spans == [(0, 96, 62)] and silence.isVisible() and "No MIDI system" in silence.text()
    )


def test_typing_a_position_or_a_time_seeks(user):
    user.open_notes((0, 3840, 60))
    bar = user.window.transport_bar
    user.click(QPoint(5, 5), on=bar.position)
    user.fill("3:2")
    assert user.document.cursor == 864 and bar.time.text() == "0:04.500" and user.roll.hasFocus()
    user.click(QPoint(5, 5), on=bar.time)
    user.fill("0:01")
    assert bar.position.text() == "1:3:000"
    user.click(bar.seek_bar.rect().center(), on=bar.seek_bar)
    assert user.document.cursor == pytest.approx(1920, abs=20)


def test_each_tab_has_its_own_undo_stack(user):
    user.open_notes((0, 96, 60))
    user.keys("Ctrl+A", "Up")
    user.open(midi.song(midi.notes((0, 96, 40))), "second.mid")
    user.keys("Ctrl+Z")
    tabs = user.window.area.tabs
    user.click(tabs.tabRect(0).center() - QPoint(15, 0), on=tabs)
    assert user.spans == [(0, 96, 61)]
    user.keys("Ctrl+Z")
    assert user.spans == [(0, 96, 60)]


def test_dropping_a_file_opens_it_once_and_it_becomes_recent(user):
    path = user.folder / "dropped.KAR"
    path.write_bytes(CASES["no-tempo"].data)
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(path)])
    for _ in range(2):
        how = (Qt.CopyAction, data, Qt.LeftButton, Qt.NoModifier)
        QApplication.sendEvent(user.window, QDragEnterEvent(QPointF(9, 9), *how))
        QApplication.sendEvent(user.window, QDropEvent(QPointF(9, 9), *how))
        user.settle()
    assert len(user.desk.workspace.documents) == 1 and user.desk.preferences.recent_files == [path]


def test_markup_in_names_stays_text(user):
    user.open(CASES["markup-in-names"].data, "R&B <i>[*].mid")
    assert user.column(user.tracks, 0) == ["<b>Bass</b> & <img src=x> ␛[2J"]
    assert "&lt;img" in user.tracks.model().index(0, 0).data(Qt.ToolTipRole)
    assert "&lt;img" in user.events.model().index(0, Column.DATA).data(Qt.ToolTipRole)
    assert user.window.area.tabs.tabText(0) == "R&&B <i>[*].mid"
    assert user.window.windowHandle().title() == "R&B <i>[*].mid – Rollwright"


def test_no_two_actions_share_a_shortcut(user):
    keys = [key.toString() for action in user.desk.actions.values() for key in action.shortcuts()]
    assert "" not in keys and len(keys) == len(set(keys))


def test_actions_outlive_the_buttons_of_a_closed_song(user):
    for _ in range(2):
        user.open_notes((0, 96, 60))
        user.run("file.close")
        QApplication.sendPostedEvents(None, QEvent.DeferredDelete)
        gc.collect()
    assert all(action.objectName() == key for key, action in user.desk.actions.items())
