import pytest
from PySide6.QtCore import QPoint

from editor.music.lanes.paired import REGISTERED, Parameter, WideController
from editor.music.lanes.plain import Bend, ChannelPressure, Controller, KeyPressure, Program, Tempo
from editor.music.lanes.velocity import Velocity
from editor.smf.events import Event
from editor.smf.writer import write_song
from tests.support import midi
from tests.support.cases import CASES
from tests.support.driver import CTRL, RIGHT


class LaneUser:
    def __init__(self, user, lane, *events):
        self.user, self.lane = user, lane
        self.path = user.open(midi.song([*events] or midi.note(0, 384, 60)))
        user.zoom()
        user.document.set_lanes([lane])
        user.settle()
        self.canvas = user.page.lanes[lane].canvas

    def at(self, tick, value):
        return QPoint(int(self.user.viewport.x_of(tick)), int(self.canvas.axis.y_of(value)))

    def drag(self, *places, **how):
        self.user.drag(*(self.at(*place) for place in places), on=self.canvas, **how)

    @property
    def points(self):
        points = self.canvas.points
        return list(zip(points.tick.tolist(), points.value.round().tolist(), strict=True))


def modulation(*points):
    return [Event(tick, 0xB0, 1, value) for tick, value in points]


@pytest.mark.parametrize(
    "lane",
    [
        Controller(11),
        WideController(1),
        Bend(),
        ChannelPressure(),
        KeyPressure(),
        Tempo(),
        Parameter(REGISTERED),
        Parameter(300, wide=True),
    ],
    ids=str,
)
def test_a_line_can_be_drawn_and_erased_in_every_lane(user, lane):
    lanes = LaneUser(user, lane)
    low, high, _ = lanes.canvas.axis
    user.keys("6")
    lanes.drag((98, low), (286, high))
    values = [value for _, value in lanes.points]
    assert (lanes.points[0], lanes.points[-1]) == ((96, low), (288, high))
    assert values == sorted(set(values)) and len(values) > 5 and user.steps == 1
    midi.assert_strictly_valid(user.song)
    lanes.drag((50, high), (300, high), button=RIGHT)
    assert write_song(user.song) == lanes.path.read_bytes()


def test_freehand_follows_the_pointer_and_replaces_what_was_there(user):
    lanes = LaneUser(user, Controller(1), *modulation((0, 9), (100, 9), (300, 9)))
    user.keys("5")
    lanes.drag((48, 0), (96, 127), (144, 0))
    points = dict(lanes.points)
    assert (points[0], points[48], points[96], points[144], points[300]) == (9, 0, 127, 0, 9)
    assert 100 not in points


@pytest.mark.parametrize(("modifiers", "middle"), [({}, 32), ({"modifiers": CTRL}, 95)])
def test_a_curve_starts_slowly_or_with_ctrl_ends_slowly(user, modifiers, middle):
    lanes = LaneUser(user, Controller(1))
    user.keys("7")
    lanes.drag((0, 0), (192, 127), **modifiers)
    assert dict(lanes.points)[96] == middle


def test_points_are_selected_moved_scaled_and_deleted(user):
    lanes = LaneUser(user, Controller(1), *modulation((48, 20), (96, 40), (300, 60)))
    lanes.drag((20, 127), (120, 0))
    assert len(user.document.selection) == 2
    lanes.drag((96, 40), (144, 40))
    assert lanes.points == [(96, 20), (144, 40), (300, 60)]
    lanes.drag((144, 40), (144, 80), modifiers=CTRL)
    assert [value for _, value in lanes.points] == pytest.approx([40, 80, 60], abs=2)
    lanes.drag((144, 80), (0, 127))
    assert lanes.points[0][0] == 0 and lanes.points[1] == (48, 127)
    user.keys("Del")
    assert lanes.points == [(300, 60)] and user.steps == 4


def test_a_double_click_adds_a_program_before_the_note_under_it(user):
    lanes = LaneUser(user, Program())
    user.double_click(lanes.at(2, 127), on=lanes.canvas)
    assert user.rows[:2] == [Event(0, 0xC0, 127), Event(0, 0x90, 60, 100)]


def test_velocities_are_dragged_and_drawn(user):
    lanes = LaneUser(user, Velocity(), *midi.notes((48, 96, 60), (96, 144, 62), (144, 192, 64)))
    lanes.drag((96, 50), (130, 127))
    assert lanes.points == [(48, 100), (96, 127), (144, 100)] and user.chosen_keys == [62]
    user.keys("Esc", "6")
    lanes.drag((48, 1), (144, 127))
    assert lanes.points == [(48, 1), (96, 64), (144, 127)]
    assert midi.differing_bytes(write_song(user.song), lanes.path.read_bytes()) == 3


def test_sustain_is_drawn_and_erased_as_spans(user):
    lanes = LaneUser(user, Controller(64))
    user.keys("1")
    lanes.drag((50, 60), (280, 60))
    assert lanes.points == [(48, 127), (288, 0)]
    image = lanes.canvas.grab().toImage()
    assert image.pixelColor(lanes.at(130, 60)) != image.pixelColor(lanes.at(322, 60))
    lanes.drag((100, 60), (140, 60), button=RIGHT)
    assert lanes.points == [(48, 127), (96, 0), (144, 127), (288, 0)]


def test_thinning_keeps_the_ends_of_a_curve(user):
    lanes = LaneUser(user, Controller(1), *modulation(*((tick, tick // 2) for tick in range(251))))
    user.dialog("lane.thin", ticks="1/8 note")
    assert len(lanes.points) == 7 and (lanes.points[0], lanes.points[-1]) == ((0, 0), (250, 125))
    user.dialog("lane.scale", percent=50)
    assert lanes.points[-1] == (250, 62)


def test_the_picker_lists_lanes_with_data_first_and_several_can_be_shown(user):
    user.open(CASES["chase-rpn"].data)
    picker = user.page.lanes[Velocity()].picker
    picker.menu().aboutToShow.emit()
    titles = [action.text() for action in picker.menu().actions()]
    with_data = [title[2:] for title in titles[: titles.index("")]]
    assert with_data[:3] == ["Velocity", "Pitch bend", "Program"] and "CC 7 Volume" in with_data
    assert with_data[-2].startswith("RPN 0/0") and with_data[-1].startswith("RPN 0/1")
    user.pick(picker, "Pitch bend")
    user.keys("Ctrl+L")
    first, second = user.page.lanes.values()
    assert (
        first.lane == Bend() and first.canvas.width() == second.canvas.width() == user.roll.width()
    )
    height, handle = first.height(), user.page.splitter.handle(1)
    user.drag(QPoint(50, 0), QPoint(50, -30), QPoint(50, 0), on=handle)
    assert first.height() > height
    user.click(QPoint(5, 5), on=first.close_button)
    assert list(user.page.lanes) == [second.lane]
