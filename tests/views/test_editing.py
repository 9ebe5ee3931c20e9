"""The clipboard, the keyboard alone, the looks, and faults that users of other editors report."""

from itertools import permutations

import pytest
from PySide6.QtGui import QGuiApplication

from editor.model.event_columns import Column
from editor.music import kinds
from editor.smf.events import Event
from editor.smf.writer import write_song
from editor.views.theme import DARK
from tests.support import midi
from tests.support.cases import CASES
from tests.support.driver import SHIFT


@pytest.fixture(autouse=True)
def _empty_clipboard(themed):
    yield
    QGuiApplication.clipboard().clear()


def test_the_clipboard_holds_a_midi_file_and_pastes_rescaled_at_the_cursor(user):
    user.open(
        midi.song(
            [
                *midi.note(96, 192, 60),
                Event(144, 0xE0, 0, 70),
                Event.meta(96, 5, "é".encode("cp1252")),
            ]
        )
    )
    user.keys("Ctrl+Shift+A", "Ctrl+X")
    clip = bytes(QGuiApplication.clipboard().mimeData().data("audio/midi").data())
    assert user.rows == [] and [tick for tick, _ in midi.by_mido(clip)[0]] == [0, 0, 48, 96, 96]
    user.open(midi.song(midi.note(0, 9, 40, channel=4), ppq=480), "finer.mid")
    user.desk.transport.seek(965)
    user.keys("Ctrl+V")
    on, off = midi.note(960, 1440, 60, channel=4)
    assert user.rows[2:] == [Event.meta(960, 5, "é".encode()), on, Event(1200, 0xE4, 0, 70), off]
    assert len(user.document.selection) == 3 and user.steps == 1


def test_pasting_something_else_says_so(user):
    user.open_notes((0, 96, 60))
    QGuiApplication.clipboard().setText("hello")
    user.keys("Ctrl+V")
    assert user.notices == ["The clipboard holds no MIDI events."]


def test_duplicating_a_bar_that_ends_early_lands_on_the_next_bar(user):
    user.open_notes((0, 24, 60), (336, 350, 62))
    user.keys("Ctrl+A", "Ctrl+D", "Ctrl+D")
    assert [start for start, _, _ in user.spans] == [0, 336, 384, 720, 768, 1104]


def test_a_melody_is_written_with_no_mouse(user):
    user.keys("Ctrl+N", "Right", "N", "Up", "Up", "Shift+Left", "N", "Ctrl+Up", "Ctrl+Left", "Down")
    assert user.spans == [(120, 480, 61), (480, 840, 62)] and user.rows[-2].data2 == 105
    user.answer(user.form("G2", "7"))
    user.keys("Ctrl+E")
    assert user.rows[2] == Event(120, 0x90, 43, 7)


@pytest.mark.parametrize(
    "kind", [kind for kind in kinds.KINDS if kind.insertable], ids=lambda kind: kind.title
)
def test_every_kind_of_event_can_be_inserted_and_is_valid(user, kind):
    user.open(midi.song([]))
    user.answer(lambda dialog: (dialog.kind_box.setCurrentText(kind.title), user.keys("Return")))
    user.keys("Ins")
    assert user.rows[0] == kind.example and user.column(user.events, Column.TYPE)[0] == kind.title
    if kind is not kinds.ESCAPE:  # mido cannot read one
        midi.assert_strictly_valid(user.song)


@pytest.mark.parametrize(
    ("kind", "bad", "reason", "good", "payload"),
    [
        (kinds.TEMPO, "0", "from 3.58", "60", "0F4240"),
        (kinds.METRE, "3/5", "lower number", "6/8", "06032408"),
        (kinds.KEY, "H", "seven sharps", "Eb", "FD00"),
        (kinds.SYSEX, "F0 43 99 F7", "99 is too high", "F0 43 10 F7", "4310F7"),
        (kinds.UNKNOWN, "xyz", "not a byte", "01 ff", "01FF"),
        (
            kinds.kind_of(Event.meta(0, 0x54)),
            "1:0:0:27 at 25",
            "does not exist",
            "1:2:3:4 at 24",
            "0102030400",
        ),
    ],
    ids=lambda value: getattr(value, "title", None) if isinstance(value, kinds.Kind) else "",
)
def test_each_editor_refuses_a_bad_value_and_says_why(user, kind, bad, reason, good, payload):
    user.open(midi.song([kind.example]))
    user.type_in_cell(user.events, 0, Column.DATA, bad)
    assert reason in user.notices[0] and user.steps == 0
    user.fill(good)
    assert user.rows[0].payload == bytes.fromhex(payload)


def test_the_list_shows_all_tracks_filters_finds_and_goes_raw(user):
    lyrics = [
        Event.meta(tick, 5, text) for tick, text in ((0, b"Twin"), (9, b"kle "), (19, b"star"))
    ]
    user.open(
        midi.song([*midi.note(0, 96, 60), Event(5, 0xB0, 7, 1)], [*lyrics, Event(0, 0xC3, 73)])
    )
    panel = user.panel("Events")
    panel.scope.activated.emit(1)
    assert user.column(user.events, Column.TRACK)[:3] == ["Track 1", "Track 2", "Track 2"]
    for text, found in (("TWINKLE", ["Twin", "kle "]), ("flute", ["74 Flute"]), ("c4", ["C4"])):
        user.keys("Ctrl+F", "Ctrl+A")
        user.type(text)
        assert user.column(user.events, Column.DATA) == found
    panel.finder.clear()
    user.pick(panel.filter_button, "Channel", "4")
    user.pick(panel.filter_button, "Show Only", "Programs")
    assert user.column(user.events, Column.TYPE) == ["Program"]
    user.pick(panel.filter_button, "Channel", "1")
    user.pick(panel.filter_button, "Show Only", "Notes")
    user.pick(panel.filter_button, "Raw: Ons, Offs and Bytes")
    assert user.column(user.events, Column.BYTES) == ["90 3C 64", "80 3C 40"]
    user.edit_cell(user.events, 1, Column.POSITION, "2")
    assert user.spans == [(0, 384, 60)]


def test_the_list_follows_playback(user):
    user.open_notes(*((tick, tick + 1, 60) for tick in range(500)))
    user.desk.transport.is_playing = True
    user.document.move_cursor(400)
    assert (
        user.events.viewport()
        .rect()
        .contains(user.events.visualRect(user.events.model().index(400, 0)))
    )


def test_events_are_reordered_on_their_tick_only(user):
    first, second, later = Event(0, 0xB0, 7, 1), Event(0, 0xC0, 2), Event(9, 0xB0, 1, 1)
    user.open(midi.song([first, second, later]))
    user.click_cell(user.events, 0, Column.TYPE)
    user.keys("Alt+Down", "Alt+Down")
    assert user.rows == [second, first, later] and "already the last" in user.notices[0]


def test_colour_by_channel_or_velocity_and_the_scale_and_overlaps_show(user):
    user.open(
        midi.song(
            [
                Event.meta(0, 0x59, b"\x01\x00"),
                *midi.note(0, 96, 60, 127, 3),
                *midi.notes((0, 96, 70), (48, 144, 70)),
            ]
        )
    )
    user.zoom()

    def colour(tick, key):
        return user.roll.grab().toImage().pixelColor(user.at(tick, key)).name()

    assert colour(80, 60) == DARK.hue(0).name()
    user.run("colour.channel")
    assert colour(80, 60) == DARK.hue(3).name() and colour(48, 70) == DARK.playhead
    user.run("colour.velocity")
    assert colour(80, 60) not in DARK.hues
    assert (colour(105, 66), colour(105, 65)) == (DARK.light_row, DARK.dark_row)  # G major has F#
    user.pick(user.window.area.tools.scale, "No scale")
    assert (colour(105, 66), colour(105, 65)) == (DARK.dark_row, DARK.light_row)


def test_overlaps_show_among_many_edited_tracks_but_not_between_them(user):
    others = [midi.note(0, 96, 66)] * 40
    user.open(midi.song(*others[:30], midi.notes((0, 96, 70), (48, 144, 70)), *others[30:]))
    user.run("track.edit_all")
    user.zoom()
    image = user.roll.grab().toImage()
    assert image.pixelColor(user.at(48, 70)).name() == DARK.playhead
    assert DARK.playhead not in {image.pixelColor(user.at(t, 66)).name() for t in range(9, 90)}


@pytest.mark.parametrize("order", list(permutations((0, 96, 192))))
def test_touching_notes_drawn_in_any_order_save_with_off_before_on(user, order):
    user.open(midi.song([]))
    user.zoom()
    user.keys("1")
    for tick in order:
        user.click(user.at(tick + 10, 60))
    saved = [(tick, message[0]) for tick, message in midi.by_mido(user.song)[0][:-1]]
    assert saved == [(0, 0x90), (96, 0x80), (96, 0x90), (192, 0x80), (192, 0x90), (288, 0x80)]


def test_a_bank_and_program_added_under_a_note_go_before_it(user):
    def inserting(title, *texts):
        def fill_in(dialog):
            dialog.kind_box.setCurrentText(title)
            user.settle()
            next(iter(dialog.editors.values())).setFocus()
            user.form(*texts)(dialog)

        return fill_in

    user.open(CASES["no-tempo"].data)
    user.answer(inserting("Program", "5"), inserting("Controller", "0", "8"))
    user.keys("Ins", "Ins")
    assert [m.hex() for _, m in midi.by_mido(user.song)[0][:3]] == ["b00008", "c004", "903c64"]


def test_700_deleted_controllers_leave_the_exact_remainder(user):
    controllers = [Event(number // 3, 0xB0, 1, number % 5) for number in range(1000)]
    user.open(midi.song(controllers))
    user.click_cell(user.events, 100, Column.TYPE)
    user.click_cell(user.events, 799, Column.TYPE, SHIFT)
    user.keys("Del")
    assert write_song(user.song) == write_song(midi.song(controllers[:100] + controllers[800:]))


def test_undo_and_redo_are_named_and_enabled_as_the_stack_moves(user):
    user.open_notes((0, 96, 60))
    user.click(user.at(40, 60))
    actions, seen = [user.desk.actions[name] for name in ("edit.undo", "edit.redo")], []
    for key in ("Del", "Ctrl+S", "Ctrl+Z"):
        user.keys(key)
        seen.append([action.text() for action in actions if action.isEnabled()])
    assert seen == [["&Undo Delete Note"], ["&Undo Delete Note"], ["&Redo Delete Note"]]
