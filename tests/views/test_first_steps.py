"""What a newcomer meets in the first ten minutes."""

import numpy as np
import pytest
from PySide6.QtCore import Qt

from editor.model.track_table import Column
from editor.music.keys import KEYS, Key
from editor.music.notes import notes_of
from editor.smf import codes
from editor.smf.events import Event
from editor.views.piano_roll.keyboard import LEAST_NAMED_HEIGHT
from editor.views.piano_roll.lyric_painting import fitted, tops_clear_of
from tests.support.midi import note, rows, song, spans


def signature(tick, payload):
    return Event.meta(tick, codes.KEY, bytes.fromhex(payload))


@pytest.mark.parametrize(
    ("options", "payloads"),
    [
        ({"whole_song": True}, ["0200", "ff0107", "0900"]),
        ({"whole_song": True, "signatures": False}, ["0000", "fd0107", "0900"]),
        ({}, ["0000", "fd0107", "0900"]),
    ],
)
def test_key_signatures_follow_only_the_whole_song(user, options, payloads):
    signatures = [signature(0, "0000"), signature(96, "fd0107"), signature(99, "0900")]
    user.open(song(signatures, note(0, 9, 60)))
    user.dialog("transform.transpose", steps=2, **options)
    assert [event.payload.hex() for event in rows(user.song)] == payloads
    assert user.steps == 1 and rows(user.song, 1)[0].data1 == 62


def test_a_transposed_key_has_the_right_tonic_and_few_signs():
    for key in KEYS:
        assert key.transposed(-12) == key
        for semitones in (*range(-11, 0), *range(1, 12)):
            moved = key.transposed(semitones)
            assert moved.scale == ((key.scale.root + semitones) % 12, key.scale.kind)
            assert abs(moved.sharps) <= 6
    assert str(Key(0, False).transposed(1)) == "Db major"


def test_four_bars_fit_in_a_small_window(user):
    user.window.resize(1280, 680)
    user.settle()
    user.open(song(note(0, 9, 60)))
    assert user.viewport.right > 17 * 96


def test_space_plays_from_the_lyrics_panel_until_a_word_is_begun(user, synth):
    user.open(song(note(0, 9000, 60)))
    user.run("view.lyrics")
    entry = user.panel("Lyrics").entry
    user.keys("Space")
    assert entry.hasFocus() and user.desk.transport.is_playing and not entry.text()
    user.type("la")
    user.keys("Space")
    assert user.desk.transport.is_playing and entry.text() == "la "


def test_a_drum_track_shows_its_whole_kit_and_no_pitched_ghosts(user):
    kit = [*note(0, 9, 35, channel=9), *note(0, 9, 60, channel=9)]
    user.open(song(note(96, 192, 58) + note(0, 9, 85), kit, note(96, 192, 40, channel=9)))
    user.zoom()
    assert 60 in user.viewport.visible_keys() and 35 not in user.viewport.visible_keys()
    user.document.activate(user.song.tracks[1])
    user.settle()
    assert {35, 60} <= set(user.viewport.visible_keys())
    picture = user.roll.grab().toImage()
    is_drawn = [picture.pixel(user.at(130, k)) != picture.pixel(user.at(58, k)) for k in (58, 40)]
    assert is_drawn == [False, True]
    user.click(user.at(130, 58))
    assert user.document.index == 1


def test_a_panel_left_open_comes_back_filled(make_user):
    karaoke, user = song([*note(0, 9, 60), Event.meta(0, codes.LYRIC, b"la")]), make_user()
    user.open(karaoke)
    user.run("view.lyrics")
    user.window.close()
    (later := make_user()).open(karaoke)
    assert later.desk.docks["Lyrics"].widget().sheet.toPlainText() == "la"
    assert later.desk.docks["History"].widget() is None


def test_the_panels_come_back_as_they_were_after_the_last_song_closes(user):
    def layout():
        user.settle()
        docks = user.desk.docks.items()
        return {
            title: dock.geometry() for title, dock in docks if not dock.visibleRegion().isEmpty()
        }

    user.open(song(note(0, 9, 60)))
    for panel in ("view.history", "view.lyrics"):
        user.run(panel)
    user.window.resizeDocks([user.desk.docks["Tracks"]], [555], Qt.Orientation.Horizontal)
    user.window.resizeDocks([user.desk.docks["Tracks"]], [200], Qt.Orientation.Vertical)
    before = layout()
    assert list(before) == ["Tracks", "Lyrics"] and before["Tracks"].width() == 555
    for _ in range(3):
        user.run("file.close")
        assert not layout()
        user.run("file.new")
        assert layout() == before and not user.desk.docks["History"].isHidden()


def test_transposing_the_whole_song_is_not_taken_for_granted_the_next_time(user):
    user.open(song(note(0, 9, 60), note(0, 9, 70)))
    user.dialog("transform.transpose", steps=2, whole_song=True)
    user.dialog("transform.transpose")
    assert [spans(user.song, index)[0][2] for index in (0, 1)] == [64, 72]


def test_a_song_opens_on_a_tune_and_drums_alone_open_with_their_names(user):
    drums = [*note(0, 9, 30, channel=9), *note(0, 9, 110, channel=9)]
    user.open(song([], drums, note(0, 9, 60)))
    assert user.document.index == 2
    user.open(song([], drums), "drums.mid")
    assert user.document.index == 1 and user.viewport.key_height == LEAST_NAMED_HEIGHT


def test_a_syllable_is_cut_short_only_where_it_would_cover_another(user):
    metrics = user.window.fontMetrics()
    room = metrics.horizontalAdvance("Cando")

    def placed(gap, drop):
        return fitted(metrics, ["Cando", "pen"], [0, gap], [0, drop])

    for gap, drop in ((5, 40), (room - 5, 0), (room - 5, 9)):
        (first, area), (second, next_area) = placed(gap, drop)
        assert (first, second) == ("Cando", "pen") and not area.intersects(next_area)
    (first, area), (second, next_area) = placed(room - 20, 0)
    assert first.endswith("…") and second == "pen" and not area.intersects(next_area)


def test_a_syllable_goes_over_its_note_rather_than_cover_the_next(user):
    user.open_notes((0, 10, 62), (10, 20, 61), (40, 50, 62))
    notes, lefts = notes_of(user.document.track.events), np.array([0, 80])
    tops = tops_clear_of(notes, user.viewport, np.array([62, 62]), lefts, lefts + 36, 14)
    assert (tops - user.viewport.y_of(62)).tolist() == [-14, user.viewport.key_height + 1]


def test_a_karaoke_file_opens_on_the_track_that_sings(user):
    words = [Event.meta(tick, codes.LYRIC, b"la ") for tick in (0, 96, 192)]
    chords, tune = (
        [event for tick in range(0, 288, step) for event in note(tick, tick + 9, 60)]
        for step in (48, 96)
    )
    user.open(song(words, chords, tune))
    assert user.document.index == 2


def test_short_track_names_leave_their_room_to_the_instruments(user):
    def widths(name):
        user.open(
            song([Event.meta(0, codes.TRACK_NAME, name), *note(0, 9, 60)]), f"{len(name)}.mid"
        )
        return [user.tracks.columnWidth(column) for column in (Column.NAME, Column.INSTRUMENT)]

    short, long = widths(b"Alto"), widths(b"Alto" * 30)
    assert short[0] < long[0] and short[1] > long[1] and abs(long[0] - long[1]) <= 1


def test_playing_brings_the_playhead_into_view_in_a_song_that_opens_further_on(user, synth):
    user.open(song(note(9600, 9700, 60)))
    assert user.viewport.left > 0
    user.keys("Space")
    user.wait(lambda: user.document.cursor > 0)
    assert user.viewport.left == 0


def test_the_active_track_stays_in_sight_when_its_list_shrinks(user):
    user.open(song(*[[]] * 7, note(0, 9, 60)))
    user.window.resizeDocks([user.desk.docks["Tracks"]], [170], Qt.Orientation.Vertical)
    user.settle()
    tracks = user.tracks
    assert tracks.rowAt(0) > 0
    assert tracks.viewport().rect().contains(tracks.visualRect(tracks.currentIndex()))


@pytest.mark.parametrize("tune", [[], note(0, 9, 60)])
def test_a_kit_that_is_taller_than_the_view_still_shows_notes(user, tune):
    drums = [event for key in (10, 10, 120) for event in note(0, 9, key, channel=9)]
    user.open(song(tune, drums))
    user.click_cell(user.tracks, 1, Column.NAME)
    assert user.document.index == 1 and 10 in user.viewport.visible_keys()


def test_adding_a_track_lets_go_of_the_last_ones_notes_until_it_is_undone(user):
    user.open_notes((0, 96, 60))
    user.click(user.at(40, 60))
    user.keys("Ctrl+T")
    assert not user.document.selection
    user.keys("Ctrl+Z")
    assert user.chosen_keys == [60]
