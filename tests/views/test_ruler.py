from PySide6.QtCore import QPoint

from editor.music import kinds
from editor.smf.events import Event
from tests.support import midi


def flag(user, kind):
    return next(flag for flag in user.page.flags.flags() if flag.kind is kind)


def test_a_marker_is_added_dragged_edited_and_deleted(user):
    user.open(midi.song([], midi.notes((0, 960, 60))))
    user.zoom()
    flags = user.page.flags
    user.answer(user.form("Verse"), user.form("R&B"))
    user.double_click(QPoint(195, 8), on=flags)
    assert midi.rows(user.song) == [Event.meta(96, 6, b"Verse")]
    grip = flag(user, kinds.MARKER).area.center()
    user.drag(grip, grip + QPoint(190, 0), on=flags)
    user.double_click(flag(user, kinds.MARKER).area.center(), on=flags)
    assert midi.rows(user.song) == [Event.meta(192, 6, b"R&B")] and user.steps == 3
    user.run("edit.delete")
    assert midi.rows(user.song) == []


def test_tempo_metre_and_key_go_to_the_first_track_and_metre_stays_on_bars(user):
    user.open(midi.song([], midi.notes((0, 1920, 60))))
    user.zoom(0.5)
    user.desk.transport.seek(480)
    for action, text in (("tempo", "90"), ("time", "7/8"), ("key", "F# minor"), ("tempo", "60")):
        user.answer(user.form(text))
        user.run(f"insert.{action}")
    assert [(f.tick, f.text) for f in user.page.flags.flags()] == [
        (384, "7/8"),
        (480, "F# minor"),
        (480, "60 BPM"),
    ]
    grip = flag(user, kinds.METRE).area.topLeft() + QPoint(3, 3)
    user.drag(grip, grip + QPoint(170, 0), on=user.page.flags)
    assert flag(user, kinds.METRE).tick == 720


def test_snap_starts_afresh_after_a_change_of_metre(user):
    user.open(
        midi.song(
            [
                Event.meta(0, 0x58, b"\x05\x03\x18\x08"),
                Event.meta(240, 0x58, b"\x04\x02\x18\x08"),
                *midi.note(0, 9, 60),
            ]
        )
    )
    user.zoom()
    snap = user.window.area.tools.snap
    user.keys("1")
    for label, tick, key in (
        ("1/4", 300, 61),
        ("1/4 triplet", 310, 62),
        ("1/8 dotted", 320, 63),
        ("Bar", 400, 64),
        ("Off", 301, 65),
    ):
        snap.activated.emit(snap.findText(label))
        user.click(user.at(tick, key))
    assert {key: start for start, _, key in user.spans} == {
        60: 0,
        61: 240,
        62: 304,
        63: 312,
        64: 240,
        65: 301,
    }


def test_the_overview_navigates_and_zoom_fits(user):
    user.open_notes((0, 96, 30), (38304, 38400, 100))
    overview, view = user.page.overview, user.viewport
    user.click(overview.rect().center(), on=overview)
    assert view.left < 19200 < view.right
    user.keys("Ctrl+0")
    assert user.roll.rect().contains(user.at(0, 30)) and user.roll.rect().contains(
        user.at(38400, 100)
    )
    user.roll.setFocus()
    user.keys("Ctrl+Right", "Z")
    assert view.span < 200 and view.left == 0


def test_the_overview_of_many_like_tracks_has_no_gaps(user, monkeypatch):
    monkeypatch.setattr("editor.views.piano_roll.overview._MOST_NOTES", 100)
    user.open(midi.song(*[midi.notes(*((at, at + 96, 60) for at in range(0, 3840, 96)))] * 30))
    user.run("track.edit_all")
    strip = user.page.overview._picture()
    for x in range(strip.width() - 1):
        assert any(strip.pixel(x, y) for y in range(strip.height()))
