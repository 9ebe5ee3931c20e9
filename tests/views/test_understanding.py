"""Instrument names, drums, SysEx, lyrics and the review of changes, in the window."""

import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from editor.model.event_columns import Column
from editor.model.track_table import Column as TrackColumn
from editor.music.lyric_edits import syllables_of
from editor.music.standards import Standard
from editor.smf.events import Event
from editor.smf.writer import write_song
from tests.support.cases import CASES
from tests.support.driver import LEFT
from tests.support.jack import note_ons
from tests.support.midi import note, notes, song
from tests.support.shared import shared


def test_a_definition_is_loaded_names_everything_and_is_remembered(make_user):
    user = make_user()
    bank = [Event(0, 0xB0, 0, 1), Event(0, 0xC0, 0)]
    cutoff = [Event(0, 0xB0, 99, 1), Event(0, 0xB0, 98, 32), Event(0, 0xB0, 6, 70)]
    piece = song(
        [*bank, *cutoff, *note(0, 9, 60)], [Event(0, 0xC9, 40), *note(0, 9, 38, channel=9)]
    )
    user.open(piece)

    def load(dialog):
        user.answer(shared("instruments/SC-8850.ins"))
        dialog.load_button.click()
        dialog.accept()

    user.answer(load)
    user.run("track.names")
    user.desk.preferences.flush()
    (later := make_user()).open(piece)
    for one in (user, later):
        assert one.column(one.tracks, TrackColumn.INSTRUMENT) == [
            "1 UprightPiano",
            "41 BRUSH [Pro]",
        ]
        shown = one.column(one.events, Column.DATA)
        assert shown[0].endswith(": Roland SC-8850 Var #01")
        assert shown[4].endswith(": Cutoff Frequency")


def test_the_patch_picker_sounds_each_patch_and_writes_the_chosen_one(user, synth):
    user.open_notes((0, 96, 60))

    def pick(_dialog):
        user.type("viol")
        user.keys("Down")
        user.wait(lambda: b"\xc0\x29" in synth.messages and note_ons(synth.messages))
        user.keys("Return")

    user.answer(pick)
    user.keys("P")
    assert user.rows[0] == Event(0, 0xC0, 41) and user.steps == 1


def test_a_gs_drum_part_has_drum_names_and_folds(user):
    user.open(CASES["gs-drums-on-channel-11"].data)
    shown = user.column(user.events, Column.DATA)
    assert shown[0] == "GS Reset" and "part 11" in shown[1] and shown[2] == "D2 Acoustic Snare"
    user.keys("D")
    assert user.viewport.keys == (38,)
    user.click(user.at(140, 38))
    user.keys("Up")
    assert user.viewport.keys == (39, 38)
    user.drag(user.at(140, 39), user.at(140, 38))
    user.keys("D")
    assert user.spans[0][2] == 38 and len(user.viewport.keys) == 128


def test_the_hex_editor_mends_a_checksum_and_sends_now(user, synth):
    user.open(
        song([Event(0, 0xF0, payload=bytes.fromhex("4110421240007f0000f7")), *note(0, 9, 60)])
    )

    def mend(dialog):
        assert "checksum should be 41" in dialog.meaning.text()
        dialog.mend_button.click()
        dialog.send_button.click()
        user.wait(lambda: Standard.GS.value in synth.messages)
        dialog.accept()

    user.answer(mend)
    user.double_click(user.cell(user.events, 0, Column.DATA), on=user.events.viewport())
    assert user.rows[0].payload == Standard.GS.value[1:]


@pytest.mark.parametrize("as_text", [False, True])
def test_a_syx_file_comes_in_spaced_out_and_goes_out_the_same(user, as_text):
    data = Standard.GS.value + b"\xf0\x7d\x01\xf7"
    (user.folder / "in.syx").write_bytes(data.hex(" ").encode("utf-16") if as_text else data)
    user.open(song([]))
    user.answer(user.folder / "in.syx", user.folder / "out.syx")
    user.run("sysex.import")
    user.run("sysex.export")
    assert [event.tick for event in user.rows] == [0, 20]
    assert (user.folder / "out.syx").read_bytes() == data


def test_a_cut_off_syx_file_is_refused_with_the_place(user):
    (user.folder / "in.syx").write_bytes(b"\xf0\x7d\xf7\xf0\x7d")
    user.open(song([]))
    user.answer(user.folder / "in.syx", "OK")
    user.run("sysex.import")
    assert "no whole SysEx message at byte 3" in user.asked[-1] and not user.rows


def test_a_dump_is_received_into_the_song(user, keyboard):
    user.open(song([]))

    def receive(dialog):
        keyboard.wait_until_heard()
        keyboard.play("903c40", "f07d01f7", bytes([0xF0, *[1] * 5000, 0xF7]))
        user.wait(lambda: len(dialog.messages) == 2)
        dialog.accept()

    user.answer(receive)
    user.run("sysex.receive")
    assert [len(event.payload) for event in user.rows] == [3, 5001] and user.steps == 1


def test_karaoke_words_have_their_lines_and_follow_the_cursor(user):
    user.open(next(shared("corpus").rglob("twinkle.kar")).read_bytes())
    user.keys("Shift+L")
    sheet = user.panel("Lyrics").sheet
    assert sheet.toPlainText().startswith("Twinkle, Twinkle little star; \nHow ")
    assert "\n\n" in sheet.toPlainText() and "@" not in sheet.toPlainText()
    user.desk.transport.seek(user.document.timing.end_tick)
    assert sheet.extraSelections()[0].cursor.selectionEnd() == len(sheet.toPlainText())


def test_typed_and_pasted_lines_go_onto_successive_notes(user):
    user.open_notes(*((n * 48, n * 48 + 40, 60 + n % 2) for n in range(7)), (0, 40, 48))
    user.keys("Shift+L")
    user.fill("Hel-lo _ you")
    QApplication.clipboard().setText("and\nme")
    user.keys("Ctrl+V", "Return")
    assert [(event.tick, event.payload) for event in user.rows if event.payload] == [
        *((0, b"Hel"), (48, b"lo "), (144, b"you\r"), (192, b"and\r"), (240, b"me\r"))
    ]
    assert user.panel("Lyrics").sheet.toPlainText() == "Hello you\nand\nme"
    user.fill("too ma-ny")
    assert user.notices[-1] == "That is 3 syllables, for 1 note from here on." and user.steps == 2


def test_syllables_for_a_karaoke_file_and_in_japanese():
    assert syllables_of("a-b c\n\nd", slashes=True) == ["/a", "b", " c", "\\d"]
    assert syllables_of("きょうは、晴れ", slashes=False) == ["きょ", "う", "は、", "晴", "れ\r"]


def test_reviewing_changes_going_to_one_and_reverting_it(user, qtmodeltester):
    piece = song([Event.meta(0, 3, b"Bass"), *notes((0, 96, 60), (96, 192, 62))])
    user.open(piece)
    user.zoom()
    user.drag(user.at(48, 60), user.at(48, 61))
    user.click(user.at(140, 62))
    user.keys("Del", "Ctrl+Shift+D")
    panel = user.panel("Changes")
    assert user.column(panel.view, 1) == ["C4 to C#4", "D4 removed"]
    qtmodeltester.check(panel.table)
    user.click_cell(panel.view, 0, 1)
    assert user.chosen_keys == [61] and user.column(panel.view, 0)[0] == "Bass, bar 1"
    for _ in range(2):
        user.click_cell(panel.view, 0, 1)
        QTest.mouseClick(panel.revert_button, LEFT)
    assert write_song(user.song) == write_song(piece) and "0 changes" in panel.summary.text()
    user.keys("Ctrl+Z")
    user.wait(lambda: panel.table.rowCount() == 1)
    user.keys("Ctrl+S")
    user.wait(lambda: panel.table.rowCount() == 0)


def test_an_instrument_is_assigned_to_one_channel(user):
    user.open(song(*([Event(0, 0xC0 | n, 0), *note(0, 9, 60, channel=n)] for n in (0, 1))))
    user.desk.instruments.add(shared("instruments/SC-8850.ins"))
    user.answer(lambda dialog: (dialog.boxes[1].activated.emit(1), dialog.accept()))
    user.run("track.names")
    assert user.column(user.tracks, TrackColumn.INSTRUMENT) == [
        "1 Acoustic Grand Piano",
        "1 Piano 1",
    ]
