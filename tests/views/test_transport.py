import wave

from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QMenu

from editor.music.event_edits import insert_event
from editor.music.song_ports import song_ports
from editor.playback import protocol
from editor.playback.ports import Listing, Port
from editor.smf.events import Event
from tests.support.midi import note, notes, rows, song


def test_jumping_by_marker(user):
    user.open(song([Event.meta(384, 6, b"A"), Event.meta(768, 6, b"B")], notes((0, 999, 60))))
    visited = []
    for key in "..,,":
        user.keys(key)
        visited.append(user.document.cursor)
    assert visited == [384, 768, 384, 0]


def test_speed_mute_and_solo_leave_the_song_alone(user):
    user.open_notes((0, 96, 60))
    user.keys("-", "-", "Shift+M")
    assert user.window.transport_bar.speed.value() == 90 and (0, 0) in user.document.options.muted
    user.window.transport_bar.speed.setValue(999)
    assert user.document.options.speed == 4 and not user.document.is_modified


def test_the_meter_of_a_sounding_track_rises_and_falls(user, synth):
    user.open(song(notes((0, 9, 60)), note(9600, 9700, 62)))
    meters, lines = user.tracks.meters, user.tracks.table.lines
    user.keys("Space")
    user.wait(lambda: meters.level(lines[0]) > 0)
    assert meters.level(lines[1]) == 0
    user.wait(lambda: meters.level(lines[0]) == 0)


def test_setting_a_tracks_port(user):
    user.open_notes((0, 96, 60))
    user.answer(user.form("3"))
    user.run("track.port")
    assert song_ports(user.song).spans[0].ports == [2]


def test_exporting_the_loop_as_wav(user):
    user.open_notes((0, 96, 60))
    user.keys("L")
    user.answer(user.folder / "loop.wav")
    user.run("export.loop")
    with wave.open(str(user.folder / "loop.wav")) as sound:
        assert sound.getnframes() == 8 * 44100


def test_a_new_loop_takes_the_cursor_and_outlasts_being_turned_off(user):
    user.open(song(notes((0, 96, 60), (1200, 1300, 62))))
    user.drag(*(QPoint(user.at(tick, 60).x(), 8) for tick in (384, 768)), on=user.page.ruler)
    assert (user.document.options.loop, user.document.cursor) == ((384, 768), 384)
    user.click(user.at(1250, 62))
    user.keys("L")
    assert user.document.options.loop is None
    user.keys("Home", "L")
    assert (user.document.options.loop, user.document.cursor) == ((384, 768), 384)
    user.run("play.loop_selection")
    assert (user.document.options.loop, user.document.cursor) == ((1152, 1536), 1152)


def test_a_loop_that_is_dragged_roughly_lands_on_bar_lines(user):
    user.open_notes((0, 96, 60))
    user.zoom(0.5)
    user.drag(QPoint(9, 8), QPoint(4 * 192 - 9, 8), on=user.page.ruler)
    assert user.document.options.loop == (0, 4 * 384)


def test_a_new_drum_track_has_the_bass_drum_in_view(user):
    user.open_notes((0, 96, 90))
    user.run("track.add_drums")
    assert {36, 38, 42} <= set(user.viewport.visible_keys())


def test_a_channel_is_muted_in_every_track_from_the_menu(user):
    user.open(song(note(0, 9, 60, channel=3), note(0, 9, 62, channel=3)))
    (menu,) = [m for m in user.window.findChildren(QMenu) if m.title() == "M&ute a Channel"]
    for muted in ({(0, 3), (1, 3)}, set()):
        menu.aboutToShow.emit()
        menu.actions()[0].trigger()
        assert user.document.options.muted == muted


def test_the_user_chooses_a_sound_font(user):
    (path := user.folder / "own.sf2").write_bytes(b"RIFF\0\0\0\0sfbk")
    user.answer(path)
    user.run("play.sound_font")
    assert user.desk.devices.wiring.sound_font == str(path)


def test_the_open_list_of_outputs_grows_as_ports_appear(user):
    ports, devices = user.window.transport_bar.ports, user.desk.devices
    ports.showPopup()
    outputs = tuple(Port("JACK", f"Synth {number}") for number in range(5))
    devices.listing = Listing(outputs=outputs)
    devices.changed.emit()
    view = ports.view()
    assert view.isVisible() and view.viewport().height() >= 6 * view.sizeHintForRow(0)
    ports.hidePopup()


def test_a_trial_sound_waits_for_edited_settings_but_not_for_edited_notes(user, synth, monkeypatch):
    user.open_notes((0, 96, 60))
    transport, sent = user.desk.transport, []
    monkeypatch.setattr(transport.link, "send", sent.append)
    transport.load()

    def heard_song():
        return [command.song for command in sent if isinstance(command, protocol.Load)][-1]

    opened = user.song
    user.click(user.at(40, 60))
    user.keys("Up")
    assert user.spans == [(0, 96, 61)] and isinstance(sent[-1], protocol.Audition)
    assert heard_song() is opened
    user.document.push(insert_event(user.song, 0, Event(0, 0xC0, 5)))
    user.click(user.at(40, 61))
    user.keys("Up")
    assert Event(0, 0xC0, 5) in rows(heard_song())
    user.keys("Space")
    assert heard_song() is user.song
