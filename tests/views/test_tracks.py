import pytest

from editor.model.track_table import Column
from editor.music.standards import Standard
from editor.smf.events import Event
from editor.smf.writer import write_song
from tests.support import midi
from tests.support.cases import CASES
from tests.support.driver import CTRL


def names(user):
    return user.column(user.tracks, Column.NAME)


def test_add_rename_duplicate_reorder_and_delete(user):
    path = user.open_notes((0, 96, 60))
    user.keys("Ctrl+T")
    user.edit_cell(user.tracks, 1, Column.NAME, "Bass")
    assert user.document.focus.channel == 1
    user.run("track.duplicate")
    user.answer(user.form("Cello"))
    user.run("track.rename")
    user.run("track.up")
    assert names(user) == ["Track 1", "Cello", "Bass"]
    user.run("track.delete")
    assert names(user) == ["Track 1", "Bass"] and user.steps == 6
    user.keys("Ctrl+H")
    history = user.panel("History")
    assert history.model().index(3, 0).data() == "Duplicate Track"
    user.click(history.visualRect(history.model().index(0, 0)).center(), on=history.viewport())
    assert write_song(user.song) == path.read_bytes()


def test_adding_to_format_0_offers_the_conversion(user):
    user.open(CASES["spec-format0"].data)
    user.answer("Cancel", "Convert")
    user.keys("Ctrl+T")
    assert user.steps == 0
    user.keys("Ctrl+T")
    assert (user.song.format, len(user.song.tracks), user.document.index, user.steps) == (
        1,
        5,
        4,
        1,
    )


@pytest.mark.parametrize(
    ("column", "typed", "event"),
    [
        (Column.INSTRUMENT, "viola", Event(10, 0xC0, 41)),
        (Column.VOLUME, "80", Event(10, 0xB0, 7, 80)),
        (Column.PAN, "L20", Event(10, 0xB0, 10, 44)),
    ],
)
def test_a_setting_goes_after_the_reset_and_is_then_changed_in_place(user, column, typed, event):
    reset = Event(10, 0xF0, payload=Standard.GM.value[1:])
    user.open(midi.song([reset, *midi.note(96, 192, 60)]))
    user.type_in_cell(user.tracks, 0, column, "3")
    user.type_in_cell(user.tracks, 0, column, typed)
    assert user.rows == [reset, event, *midi.note(96, 192, 60)]


def test_the_channel_in_the_row_moves_the_track_and_new_notes_follow(user):
    user.open_notes((0, 96, 60))
    user.edit_cell(user.tracks, 0, Column.CHANNEL, "5")
    user.double_click(user.at(100, 62))
    assert {event.channel for event in user.rows} == {4}
    user.window.area.tools.channel.activated.emit(7)
    user.double_click(user.at(200, 64))
    assert user.rows[-1].channel == 7


def test_several_tracks_are_edited_together_merged_and_split(user):
    user.open(
        midi.song(midi.notes((0, 96, 60)), midi.note(0, 96, 64, channel=1), midi.notes((0, 96, 50)))
    )
    user.click_cell(user.tracks, 1, Column.NAME, CTRL)
    user.roll.setFocus()
    user.keys("Ctrl+A", "Up")
    assert [midi.spans(user.song, index)[0][2] for index in range(3)] == [61, 65, 50]
    user.run("track.merge")
    assert names(user) == ["Track 1", "Channel 1", "Channel 2", "Track 2"]
    user.run("track.split")
    assert [midi.spans(user.song, index)[0][2] for index in range(3)] == [61, 65, 50]


def test_one_channel_of_format_0_is_edited_as_if_it_were_a_track(user):
    user.open(CASES["spec-format0"].data)
    user.click_cell(user.tracks, 3, Column.NAME)
    user.roll.setFocus()
    user.keys("Ctrl+A")
    assert user.chosen_keys == [48, 60] and user.window.area.tools.filter.text() == "Only 3"
    assert set(user.column(user.events, 3)) == {"", "3"}
    user.click(user.at(200, 67))
    assert user.chosen_keys == [67] and user.document.focus.channels == {1}
    user.pick(user.window.area.tools.filter, "All Channels")
    user.keys("Ctrl+A")
    assert len(user.chosen_keys) == 4 and user.song.format == 0


def test_a_hidden_track_is_not_drawn_and_a_track_gets_an_end(user):
    user.open(midi.song(midi.notes((0, 96, 60)), midi.notes((0, 96, 62))))
    before = user.roll.grab().toImage().pixelColor(user.at(60, 62))
    user.click_cell(user.tracks, 1, Column.SHOWN)
    assert (
        user.roll.grab().toImage().pixelColor(user.at(60, 62)) != before
        and user.document.index == 0
    )
    user.answer(user.form("9"))
    user.run("track.end")
    assert user.document.track.end_tick == 8 * 384
