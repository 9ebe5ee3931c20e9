from PySide6.QtTest import QTest

from editor.music.grid import Grid, Snap
from editor.music.take import COUNT_IN, Take, TakeOptions
from editor.music.timing import timing_of
from editor.smf.events import Event
from tests.support.jack import note_ons, sounding
from tests.support.midi import assert_strictly_valid, note, rows, song, spans


def start(user, keyboard):
    user.keys("R")
    keyboard.wait_until_heard()
    user.wait(lambda: user.document.cursor > 0)


def test_a_take_is_echoed_shown_and_one_undo_step(user, synth, keyboard):
    user.open(song(note(0, 9, 40, channel=2)))
    start(user, keyboard)
    keyboard.play("903c50", "b00140", "f07d0102f7", "fe", "b0407f")
    user.wait(lambda: len(spans(user.document.shown)) == 2 and user.document.cursor > 20)
    assert user.steps == 0 and b"\x92\x3c\x50" in synth.messages
    user.keys("Space")
    user.wait(lambda: user.steps == 1 and not sounding(synth.messages))
    assert {event[1:] for event in user.rows} == {
        *((0x92, 40, 100, b""), (0x82, 40, 64, b""), (0x92, 60, 80, b""), (0x82, 60, 64, b"")),
        *((0xB2, 1, 64, b""), (0xB2, 64, 127, b""), (0xB2, 64, 0, b"")),
        (0xF0, 0, 0, b"\x7d\x01\x02\xf7"),
    }
    assert_strictly_valid(user.song)
    user.keys("Ctrl+Z")
    assert user.spans == [(0, 9, 40)]


def test_a_hundred_thousand_events_lose_none(user, synth, keyboard):
    user.open(song([]))
    user.run("record.thru")
    start(user, keyboard)
    sent = [bytes([0xB0, 20 + number % 7, number % 128]) for number in range(100_000)]
    for first in range(0, len(sent), 500):
        keyboard.play(*sent[first : first + 500])
        QTest.qWait(4)
    QTest.qWait(100)
    user.keys("R")
    user.wait(lambda: user.steps == 1, 60)
    assert [bytes(event[1:4]) for event in user.rows] == sent


def test_closing_in_mid_take_asks_and_the_take_has_a_recovery_file(user, synth, keyboard):
    path = user.open(song([]))
    before = path.read_bytes()
    start(user, keyboard)
    keyboard.play("903c50")
    user.wait(lambda: user.document.with_take)
    assert user.window.status.description.text() == f"Recording from {user.desk.devices.input}"
    user.desk.recovery.write_now()
    assert b"\x90\x3c\x50" in next(user.folder.rglob("*.recovery")).read_bytes()
    user.answer("Save")
    user.keys("Ctrl+W")
    assert b"\x90\x3c\x50" in path.read_bytes() != before


def test_step_input_from_the_input_and_the_keyboard_on_screen(user, synth, keyboard):
    user.open(song([]))
    user.keys("Shift+R")
    keyboard.wait_until_heard()
    keyboard.play("903c50", "904050", "803c40", "904000")
    user.wait(lambda: user.steps == 1)
    user.keys("Right")
    user.click(user.at(10, 62), on=user.page.keyboard)
    assert user.spans == [(0, 24, 60), (0, 24, 64), (48, 72, 62)] and user.document.cursor == 72
    user.wait(lambda: len(note_ons(synth.messages)) == 3)


def test_recording_with_no_input_says_so(user):
    user.open(song([]))
    user.keys("R")
    assert "No MIDI input" in user.notices[0] and not user.desk.recorder.is_recording


def test_replacing_spares_the_set_up_other_channels_and_what_lies_outside():
    kept = [Event(0, 0xC0, 5), Event(0, 0xB0, 7, 90), *note(10, 20, 1, channel=1), *note(96, 99, 2)]
    before = song([*kept, *note(10, 200, 3), Event(30, 0xE0, 0, 0)])
    take = Take(0, None, TakeOptions(0, replaces=True))
    take.add(0, 5, b"\x95\x3c\x50")
    take.advance(0, 96)
    assert set(rows(take.change(before, 0).apply(before))) == {*kept, *note(5, 96, 60, 80)}


def test_a_looped_take_is_quantized_and_a_held_note_ends_with_the_loop():
    before = song([])
    grid = Grid(timing_of(before).metre, Snap("", 1 / 4))
    take = Take(0, (0, 384), TakeOptions(grid=grid))
    played = [(COUNT_IN, 0, "900150"), (COUNT_IN, 0, "800140"), (COUNT_IN, 0, "900250")]
    played += [(0, 50, "800240"), (0, 288, "900350"), (1, 9, "800340"), (1, 90, "900450")]
    for lap, tick, message in played:
        take.add(lap, tick, bytes.fromhex(message))
    take.advance(1, 100)
    assert spans(take.change(before, 0).apply(before)) == [(0, 50, 2), (96, 106, 4), (288, 384, 3)]


def test_the_roll_goes_to_what_is_played(user, synth, keyboard):
    user.open(song(note(0, 9, 24)))
    assert 110 not in user.viewport.visible_keys()
    start(user, keyboard)
    keyboard.play("906e50")
    user.wait(lambda: 110 in user.viewport.visible_keys())
    user.keys("Space")
