import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QNativeGestureEvent, QPointingDevice
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from editor.model.toolbox import Tool
from editor.smf.writer import write_song
from tests.support import midi
from tests.support.driver import ALT, CTRL, MIDDLE, RIGHT, SHIFT

TWO = [(0, 96, 60), (192, 288, 64)]


def test_number_keys_choose_tools(user):
    user.open_notes(*TWO)
    assert user.desk.toolbox.now.tool is Tool.SELECT
    for key, tool in zip("1234", Tool, strict=True):
        user.keys(key)
        assert user.desk.toolbox.now.tool is tool


def test_drawing_snaps_and_takes_the_last_length(user):
    user.open_notes(*TWO)
    user.keys("1")
    user.drag(user.at(101, 62), user.at(140, 62))
    user.click(user.at(250, 59))
    assert user.spans == sorted([*TWO, (96, 144, 62), (240, 288, 59)])
    assert user.steps == 2


def test_a_double_click_adds_one_note_and_a_single_click_none(user):
    user.open_notes(*TWO)
    user.click(user.at(130, 62))
    assert user.steps == 0
    user.double_click(user.at(130, 62))
    assert user.spans == sorted([*TWO, (120, 216, 62)]) and user.steps == 1


@pytest.mark.parametrize(("tool", "button"), [("1", RIGHT), ("3", Qt.LeftButton)])
def test_one_fast_stroke_erases_all_that_it_crosses(user, tool, button):
    user.open_notes((0, 48, 60), (96, 120, 60), (192, 240, 60), (96, 120, 62))
    user.keys(tool)
    user.drag(user.at(10, 60), user.at(220, 60), button=button)
    assert user.spans == [(96, 120, 62)] and user.steps == 1


def test_splitting(user):
    user.open_notes(*TWO)
    user.keys("4")
    user.click(user.at(45, 60))
    assert user.spans == [(0, 48, 60), (48, 96, 60), TWO[1]]


def test_selecting(user):
    user.open_notes(*TWO, (300, 330, 66))
    user.drag(user.at(120, 65), user.at(20, 58))
    assert user.chosen_keys == [60]
    user.drag(user.at(170, 67), user.at(200, 63), modifiers=SHIFT)
    assert user.chosen_keys == [60, 64]
    user.click(user.at(48, 60), SHIFT)
    user.click(user.at(315, 66), SHIFT)
    assert user.chosen_keys == [64, 66]
    user.click(user.at(315, 66))
    assert user.chosen_keys == [66]
    user.keys("Ctrl+A")
    assert user.chosen_keys == [60, 64, 66]
    user.click(user.at(150, 55))
    assert user.chosen_keys == [] and user.steps == 0


@pytest.mark.parametrize(
    ("modifiers", "result"),
    [
        (Qt.NoModifier, [(48, 144, 62)]),
        (ALT, [(41, 137, 62)]),
        (SHIFT, [(41, 137, 62)]),
        (CTRL, [(0, 96, 60), (48, 144, 62)]),
    ],
)
def test_moving(user, modifiers, result):
    user.open_notes((0, 96, 60))
    user.drag(user.at(40, 60), user.at(81, 62), modifiers=modifiers)
    assert user.spans == result and user.steps == 1
    assert user.chosen_keys == [62]


def test_dragging_straight_up_keeps_a_played_note_off_the_grid(user):
    user.open_notes((7, 100, 60))
    user.drag(user.at(50, 60), user.at(51, 63))
    assert user.spans == [(7, 100, 63)]


def test_no_drag_goes_before_the_start_or_out_of_range(user):
    user.open_notes((48, 144, 60), (96, 192, 126))
    user.keys("Ctrl+A")
    user.viewport.reveal(0, 60, 60)
    user.drag(user.at(120, 60), user.at(6, 66))
    assert user.spans == [(0, 96, 61), (48, 144, 127)]


@pytest.mark.parametrize(
    ("grab", "drop", "result"),
    [(191, 238, (96, 240)), (97, 50, (48, 192)), (191, 10, (96, 120)), (97, 300, (168, 192))],
)
def test_resizing_either_edge(user, grab, drop, result):
    user.open_notes((96, 192, 60))
    user.drag(user.at(grab, 60), user.at(drop, 60))
    assert user.spans == [(*result, 60)] and user.steps == 1


def test_a_drag_is_previewed_and_escape_cancels_it(user):
    path = user.open_notes(*TWO)
    user.hold(user.at(40, 60), user.at(88, 62))
    assert midi.spans(user.document.shown)[0] == (48, 144, 62)
    assert user.column(user.events, 5)[0] == "D4"
    assert "D4" in user.window.status.description.text() and user.spans == TWO
    user.keys("Del", "Esc")
    user.release(user.at(88, 62))
    assert write_song(user.document.shown) == path.read_bytes() and user.steps == 0


def test_a_drag_that_ends_where_it_began_is_no_step(user):
    user.open_notes(*TWO)
    user.drag(user.at(40, 60), user.at(100, 65), user.at(40, 60))
    assert user.steps == 0 and not user.window.isWindowModified()


def test_arrow_keys_delete_undo_and_redo(user):
    user.open_notes(*TWO)
    user.click(user.at(40, 60))
    user.keys("Up", "Shift+Up", "Right", "Right", "Left", "Down", "Shift+Down", "Down")
    assert user.spans[0] == (24, 120, 59) and user.steps == 8
    user.keys("Del")
    assert user.spans == TWO[1:]
    user.keys("Ctrl+Z")
    assert user.chosen_keys == [59]
    user.keys("Ctrl+Shift+Z")
    assert user.spans == TWO[1:]


def test_dragging_a_note_through_another_of_its_key_destroys_neither(user):
    user.open_notes((0, 48, 60), (96, 288, 60))
    user.drag(user.at(24, 60), user.at(168, 60))
    user.drag(user.at(168, 60), user.at(360, 60))
    assert user.spans == [(96, 288, 60), (336, 384, 60)]


def test_clicking_a_ghost_switches_to_its_track(user):
    user.open(midi.song(midi.notes((0, 96, 60)), midi.note(96, 192, 64, channel=5)))
    user.click(user.at(140, 64))
    assert (user.document.index, user.document.focus.channel, user.chosen_keys) == (1, 5, [64])
    assert user.tracks.currentIndex().row() == 1


def test_dragging_a_ghost_switches_to_its_track_unless_the_box_catches_notes(user):
    user.open(midi.song(midi.notes((0, 96, 60)), midi.note(96, 192, 64, channel=5)))
    user.zoom()
    user.drag(user.at(140, 64), user.at(40, 59))
    assert (user.document.index, user.chosen_keys, user.notices) == (0, [60], [])
    user.drag(user.at(140, 64), user.at(140, 66))
    assert (user.document.index, user.chosen_keys, user.steps) == (1, [64], 0)
    assert "Drag it again" in user.notices[-1]
    user.drag(user.at(140, 64), user.at(140, 66))
    assert user.spans == [(96, 192, 66)]


def test_the_context_menu_acts_on_the_note_under_the_pointer(user):
    user.open_notes(*TWO)
    user.click(user.at(240, 64), button=RIGHT)
    menu = QApplication.activePopupWidget()
    user.click(menu.actionGeometry(user.desk.actions["edit.delete"]).center(), on=menu)
    assert user.spans == TWO[:1]


def test_wheel_touchpad_pinch_and_middle_drag(user):
    user.open_notes(*TWO, (9000, 9600, 60))
    view, point = user.viewport, QPoint(300, 200)
    top, height = view.top, view.key_height
    user.wheel(point, -1)
    assert (view.left, view.top) == (0, top + 56)
    user.wheel(point, -2, SHIFT)
    assert view.left == 56
    user.wheel(point, pixels=(-10, 6))
    assert (view.left, view.top) == (61, top + 50)
    tick, key = view.tick_at(300), view.key_at(200)
    user.wheel(point, 1, CTRL)
    user.wheel(point, 1, CTRL | SHIFT)
    assert view.scale == 2.5 and view.key_height > height
    assert (view.tick_at(300), view.key_at(200)) == (pytest.approx(tick, abs=0.5), key)
    place, device = QPointF(point), QPointingDevice.primaryPointingDevice()
    pinch = QNativeGestureEvent(
        Qt.ZoomNativeGesture, device, 2, place, place, place, -0.2, QPointF()
    )
    QApplication.sendEvent(user.roll, pinch)
    assert view.scale == 2
    left, top = view.left, view.top
    user.drag(point, point - QPoint(100, 30), button=MIDDLE)
    assert (view.left, view.top) == (left + 50, top + 30)


def test_a_drag_at_the_edge_scrolls(user):
    user.open_notes((0, 96, 60))
    edge = QPoint(user.roll.width() + 30, user.at(0, 60).y())
    user.hold(user.at(40, 60), edge)
    user.wait(lambda: user.viewport.left > 100)
    user.release(edge)
    assert user.spans[0][0] > user.viewport.span


def test_the_cursor_shows_what_a_drag_would_do(user):
    user.open_notes((96, 192, 60))
    for tick, shape in ((140, Qt.SizeAllCursor), (191, Qt.SizeHorCursor), (250, Qt.ArrowCursor)):
        QTest.mouseMove(user.roll, user.at(tick, 60))
        assert user.roll.cursor().shape() == shape
    QTest.mouseMove(user.roll, user.at(140, 60))
    said = user.window.status.description.text().split("    ")
    assert said == ["C4", "1:2:000", "length 96", "velocity 100", "channel 1"]


def test_the_ruler_seeks_and_sets_the_loop(user):
    user.open_notes(*TWO)
    ruler = user.page.ruler
    user.click(QPoint(195, 10), on=ruler)
    assert user.document.cursor == 96 and user.window.transport_bar.position.text() == "1:2:000"
    user.drag(QPoint(580, 10), QPoint(190, 10), on=ruler)
    assert user.document.options.loop == (96, 288)
    user.drag(QPoint(576, 10), QPoint(770, 10), on=ruler)
    assert user.document.options.loop == (96, 384)
    user.keys("Home")
    assert user.document.cursor == 0
