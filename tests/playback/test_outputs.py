import numpy as np
import pytest

from editor.music.new_song import track_of
from editor.music.notes import Notes
from editor.playback import protocol
from editor.playback.ports import Port, find_again
from editor.playback.settings import OutputSettings, Routing
from editor.playback.thinning import SKIPPING
from editor.smf.division import Division
from editor.smf.events import Event
from editor.smf.song import Song
from tests.support.bench import KEYS, A, B, Bench, Sink
from tests.support.jack import note_ons, sounding
from tests.support.midi import note, notes, song


def synced(**settings):
    return Routing(A, outputs={A: OutputSettings(paced=False, **settings)})


def test_a_port_event_in_mid_track_moves_later_notes_but_not_a_sounding_notes_end():
    piece = song([*note(0, 192, 60), Event.meta(96, 0x21, b"\1"), *note(96, 192, 62)])
    bench = Bench(piece, Routing(A, {1: B}, {B: OutputSettings(delay_ms=-20)})).play().run()
    assert bench.timed(A) == [(0.02, "903c64"), (1.02, "803c40")]
    assert bench.timed(B) == [(0.5, "903e64"), (1, "803e40")]


def test_a_change_of_output_releases_the_old_one_and_sets_the_new_one_up():
    piece = song([Event(0, 0xC0, 5), Event(0, 0xB0, 64, 127), *note(0, 960, 60)])
    bench = Bench(piece).play().run(0.5)
    bench.routing = Routing(B)
    bench.load(piece)
    assert not sounding(bench.run(0.1).messages(A)) and b"\xc0\x05" in bench.messages(B)


def test_a_song_waits_once_for_all_its_ports_to_be_connected(monkeypatch):
    monkeypatch.setattr(Sink, "connecting_seconds", 0.1)
    piece = song(note(0, 96, 60), [Event.meta(0, 0x21, b"\1"), *note(0, 96, 62)])
    bench = Bench(piece, Routing(A, {1: B})).play().run()
    assert bench.timed(A) == [(0.1, "903c64"), (0.6, "803c40")]
    assert bench.timed(B) == [(0.1, "903e64"), (0.6, "803e40")]


def test_panic_on_a_port_that_is_still_connecting_releases_the_pedals_afterwards(monkeypatch):
    monkeypatch.setattr(Sink, "connecting_seconds", 0.1)
    assert (0.1, "b04000") in Bench(song([])).do(protocol.Panic()).run().timed()


def test_what_a_port_cannot_carry_is_reported():
    bench = Bench(song([Event(0, 0xF0, payload=bytes(2000) + b"\xf7")])).play().run()
    assert not bench.messages() and "2,002 bytes was not sent to A" in bench.notices[0]


@pytest.mark.parametrize(("speed", "end"), [(0.25, 2), (4, 0.125)])
def test_practice_speed(speed, end):
    assert Bench(song(notes((0, 96, 60))), speed=speed).play().run().timed()[-1][0] == end


def test_solo_beats_mute_and_goes_by_track_and_channel():
    piece = song([*note(0, 9, 60), *note(0, 9, 61, channel=1)], notes((0, 9, 62)))
    heard = Bench(piece, soloed=frozenset({(0, 1)}), muted=frozenset({(0, 1)})).play().run()
    assert [message[1] for message in note_ons(heard.messages())] == [61]


def test_the_metronome_and_count_in_follow_the_metres_click():
    six_eight = Event.meta(0, 0x58, bytes([6, 3, 36, 8]))
    bench = Bench(song([six_eight, *note(0, 280, 60)]), metronome=True)
    bench.play(count_in_bars=1).run()
    struck = [(second, message[1]) for second, message in bench.sent[A] if message[0] >> 4 == 9]
    assert struck == [(0, 76), (0.75, 77), (1.5, 60), (1.5, 76), (2.25, 77)]
    assert not sounding(bench.messages())


def test_clock_starts_continues_and_stops():
    bench = Bench(song(notes((0, 960, 60))), synced(clock=True)).play().run(0.49)
    assert bench.messages()[0] == b"\xfa" and bench.messages().count(b"\xf8") == 24
    bench.sent[A].clear()
    bench.play(100).run(0.11).do(protocol.Stop())  # the next sixteenth is the fifth, at tick 120
    assert " ".join(m.hex() for m in bench.messages()) == "803c40 fc f20500 fb f8 fc"


def test_time_code_honours_the_smpte_offset():
    offset = Event.meta(0, 0x54, bytes([0x20 | 1, 2, 3, 5, 0]))  # 01:02:03:05 at 25 frames
    bench = Bench(song([offset, *note(0, 96, 60)]), synced(time_code=True)).play().run(0.075)
    assert bytes.fromhex("f07f7f010121020305f7") in bench.messages()
    quarters = [(second, message[1]) for second, message in bench.sent[A] if message[0] == 0xF1]
    assert quarters == list(zip(np.arange(8) / 100, bytes.fromhex("0510233042506172"), strict=True))


@pytest.mark.parametrize(("thinned", "count", "most"), [(True, 2000, 530), (False, 50_000, 8000)])
def test_a_song_too_dense_for_the_port_stays_in_time(thinned, count, most):
    number = np.arange(count)
    start = number * 192 // count
    dense = Notes.new(start, start + 30, number % 128, 1 + number % 127, number % 16)
    piece = Song(0, Division(96), (track_of(dense.as_events().in_time_order(), 0),))
    bench = Bench(piece, synced(thinned=thinned)).play().run(221 / 192 - 0.001)
    ons = note_ons(bench.messages())
    assert 0.9 * most < len(ons) <= most and min(m[2] for m in ons) > 60
    assert bench.notices == [SKIPPING]
    assert not sounding(bench.run(0.002).messages()) and len(bench.messages()) == 2 * len(ons)


@pytest.mark.parametrize(
    ("api", "before", "after"),
    [
        ("ALSA", "UM-ONE:MIDI 1 24:0", "UM-ONE:MIDI 1 28:0"),
        ("Windows MM", "UM-ONE 1", "2- UM-ONE 3"),
    ],
)
def test_a_replugged_port_is_found_by_its_name(api, before, after):
    assert find_again(Port(api, before), [Port(api, "Other 0"), Port(api, after)]).name == after


def test_thru_takes_the_tracks_channel_and_lets_go_where_it_pressed():
    bench = Bench(song(notes((0, 96, 60)))).do(protocol.Listen(KEYS, 0, 0, 3))
    bench.arriving += [b"\x90\x3c\x40", b"\xf8", b"\xb0\x40\x7f", b"\x90\x3e\x40"]
    bench.run(0.01).do(protocol.Listen(KEYS, 0, 0, 5)).arriving.append(b"\x90\x3c\x00")
    assert [m.hex() for m in bench.run(0.01).messages()] == ["933c40", "b3407f", "933e40", "833c40"]
    assert not sounding(bench.do(protocol.Listen()).messages())


def test_sysex_that_arrives_in_pieces_is_joined_and_junk_is_left_out():
    bench = Bench(song([])).do(protocol.Listen(KEYS))
    bench.arriving += [
        b"\xf0\x41\x01",
        b"\xf8",
        b"\x02\x03",
        b"\x04\xf7",
        b"\x90\x80\x01",
        b"\x90",
        b"",
    ]
    assert bench.run(0.01).reports[-1] == protocol.Heard([b"\xf0\x41\x01\x02\x03\x04\xf7"])
