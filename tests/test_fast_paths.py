"""Each short cut gives what the plain way gives."""

import io
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from mido.midifiles.meta import encode_variable_int

from editor.errors import FileError
from editor.model.viewport import Viewport
from editor.music import bulk_edits
from editor.music.backdrop import backdrop
from editor.music.grid import SNAPS, Grid, Snap
from editor.music.lanes import velocity
from editor.music.lanes.base import Points, Scope
from editor.music.listing import EventFilter, keeps_lines, lines_of
from editor.music.new_song import empty_song, track_of
from editor.music.note_pool import NotePool
from editor.music.notes import NOTE_COLUMNS, Notes, channels_of, note_counts, notes_of
from editor.music.selection import Selection
from editor.music.selection_edits import copy_selection, delete_selection, extent, move_selection
from editor.music.song_ports import song_ports
from editor.music.timing import timing_of
from editor.music.transforms import quantize
from editor.music.transposing import transpose
from editor.playback import pipes, protocol
from editor.playback.settings import Options, Routing
from editor.smf import chunks, encode, pairing, scan, splicing
from editor.smf.arrays import stable_order
from editor.smf.events import COLUMNS, Event, Events
from editor.smf.numbers import read_numbers
from editor.smf.reader import read_song
from editor.smf.sweep import sweep
from editor.smf.writer import write_song
from editor.views.piano_roll.layers import Layer, parts_of, table
from tests.support.midi import note, smf, song
from tests.support.shared import corpus_songs


def contents(piece):
    return [
        ([getattr(t.events, name).tolist() for name in COLUMNS], t.events.payloads.blob, t.tail)
        for t in piece.tracks
    ]


def read_both_ways(data):
    results = []
    for least in (2**40, 0):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(scan, "SWEPT_FILE", least)
            patch.setattr(scan, "SWEPT_TRACK", least)
            patch.setattr(chunks, "SWEPT_FILE", least)
            try:
                piece = read_song(data)
                results.append((contents(piece), [t.source.findings for t in piece.tracks]))
            except FileError as error:
                results.append(str(error))
    return results


def test_the_sweep_reads_the_corpus_as_the_scan_does():
    bodies = [t.source.chunk[8:] for _, piece in corpus_songs().values() for t in piece.tracks]
    assert np.mean([sweep(body) is not None for body in bodies]) > 0.9
    for path, (data, _) in corpus_songs().items():
        plain, swept = read_both_ways(data)
        assert plain == swept, path.name


PIECES = ["903c40", "3c00", "c005", "07", "d040", "e00040", "ff0102ff2f", "f00201f7", "f700", "f8"]
DELTAS = ["00", "60", "8100", "c07f", "ff00", "f001", "81ff00", "8080808000"]


@settings(max_examples=400)
@given(
    st.lists(st.tuples(st.sampled_from(DELTAS), st.sampled_from(PIECES)), max_size=12),
    st.sampled_from(["00ff2f00", "00ff2f0000", "ff2f00", ""]),
)
def test_the_sweep_reads_anything_as_the_scan_does(events, ending):
    plain, swept = read_both_ways(smf("".join(map("".join, events)) + ending))
    assert plain == swept


TRACK = st.lists(st.tuples(st.sampled_from([*DELTAS, "8180808000"]), st.sampled_from(PIECES)))


SOUND = ["00903c40", "60803c00", "00c005", "8100ff0102ff2f", "00f00201f7"]
SHAKY = [*SOUND * 3, "003c00", "0007", "00ff2f00", "00f8", "ff00903c40", "81", "00ff0107"]


@settings(max_examples=400)
@given(st.lists(st.lists(st.sampled_from(SHAKY), max_size=4), min_size=2, max_size=4))
def test_short_tracks_swept_together_are_those_scanned_alone(tracks):
    bodies = ["".join(events) + "00ff2f00" for events in tracks]
    plain, swept = read_both_ways(smf(*bodies))
    assert plain == swept
    if all(event in SOUND for events in tracks for event in events):
        assert sweep(*map(bytes.fromhex, bodies)) is not None


@settings(max_examples=200)
@given(st.lists(TRACK, min_size=1, max_size=4), st.integers(0, 3), st.sampled_from([1, 8, 10**6]))
def test_tracks_written_together_or_in_blocks_are_those_written_whole(tracks, lost, batch):
    bodies = ("00903c40" + "".join(map("".join, events)) + "00ff2f00" for events in tracks)
    tables = [track.events for track in read_song(smf(*bodies)).tracks]
    tables = [own.between(min(lost, len(own) - 1), len(own)) for own in tables]
    tables += [own.sharing(tick=own.tick << 21) for own in tables if own.tick[-1] < 2**16]  # gaps
    whole = list(map(encode.encode, tables))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(encode, "_BATCH", batch)
        patch.setattr(encode, "_BLOCK", batch)
        assert list(encode.encode_each(tables)) == whole


@given(st.lists(st.tuples(st.sampled_from([0x80, 0x90]), st.integers(0, 1)), max_size=8))
def test_pairing_in_turn_is_first_in_first_out(messages):
    events = Events.of([Event(0, status, key, 64) for status, key in messages])
    if pairs := pairing._paired_in_turn(events, None):
        plain = pairing._paired_with_strays(events, None)
        assert sorted(zip(*pairs, strict=True)) == sorted(zip(*plain, strict=True))


SPANS = st.lists(
    st.tuples(st.integers(0, 60), st.integers(0, 30), st.integers(60, 62)), min_size=1, max_size=12
)
OTHERS = st.lists(
    st.builds(
        Event,
        st.integers(0, 70),
        st.sampled_from([0xB0, 0xC0, 0x80]),
        st.sampled_from([0, 60]),
        st.just(9),
    ),
    max_size=4,
)
EDITS = {
    "quantize": lambda s, chosen: quantize(s, chosen, Grid(timing_of(s).metre, Snap("", 1 / 16))),
    "move": lambda s, chosen: move_selection(s, chosen, 7),
    "nudge": lambda s, chosen: move_selection(s, chosen, 0, -1),
    "transpose": lambda s, chosen: transpose(s, chosen, 2),
    "delete": delete_selection,
}


def piece_of(spans, others):
    return song([*(e for a, n, key in spans for e in note(a, a + n, key)), *others], note(0, 9, 5))


@settings(max_examples=250)
@given(SPANS, OTHERS, st.sampled_from(list(EDITS)), st.integers(1, 2))
def test_bulk_edits_and_what_they_hand_on(spans, others, name, stride):
    before = piece_of(spans, others)
    chosen = Selection({0: notes_of(before.tracks[0].events).id[::stride]})
    assert timing_of(before) and channels_of(before.tracks[0].events)  # so that they are known
    plain = EDITS[name](before, chosen).apply(before)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(bulk_edits, "FEWEST_NOTES", 1)
        change = EDITS[name](before, chosen)
    fast = change.apply(before)
    assert contents(fast) == contents(plain)
    assert write_song(change.inverse().apply(fast)) == write_song(before)

    events, anew = fast.tracks[0].events, fast.tracks[0].events.with_columns()
    assert (note_counts(events), channels_of(events)) == (note_counts(anew), channels_of(anew))
    assert notes_of(events).key.tolist() == notes_of(anew).key.tolist()
    assert timing_of(fast).end_tick == max(track.end_tick for track in fast.tracks)
    if keeps_lines(before, fast, [0, 1], EventFilter()):
        old, new = (lines_of(piece, [0, 1], EventFilter()) for piece in (before, fast))
        assert all(np.array_equal(a, b) for a, b in zip(old[:2], new[:2], strict=True))


def test_lines_are_kept_only_where_an_edit_cannot_have_moved_or_hidden_one():
    before = piece_of([(0, 9, 60), (20, 9, 60)], [])
    first = Selection.of_rows(before.tracks[0], [0])
    higher, later = (move_selection(before, first, *by).apply(before) for by in ((0, 1), (30, 0)))
    assert keeps_lines(before, higher, [0, 1], EventFilter())
    assert not keeps_lines(before, higher, [0, 1], EventFilter(text="C4"))
    assert not keeps_lines(before, later, [0, 1], EventFilter())


@given(SPANS, st.integers(0, 23), st.sampled_from([[0], [0, 1]]), st.integers(0, 99))
def test_finding_lines_by_selection_and_by_tick(spans, row, indices, tick):
    piece = piece_of(spans * 8, [])
    lines = lines_of(piece, indices, EventFilter(raw=row % 3 == 0))
    chosen = Selection.of_rows(piece.tracks[0], [row % 16])
    shown = [(piece.tracks[i], r) for i, r in zip(lines.tracks, lines.rows, strict=True)]
    wanted = [n for n, (track, r) in enumerate(shown) if r in chosen.rows(track)]
    assert lines.showing(piece, chosen).tolist() == wanted
    assert lines.first_after(piece, tick) == sum(t.events.tick[r] <= tick for t, r in shown)


@settings(max_examples=300)
@given(
    st.sampled_from(SNAPS), st.sampled_from([5, 24, 100]), st.integers(0, 700), st.integers(1, 9)
)
def test_snapping_among_listed_lines_is_snapping_by_arithmetic(snap, ppq, last_tick, beats):
    metre = timing_of(song([Event.meta(133, 0x58, bytes([beats, 3, 24, 8]))], ppq=ppq)).metre
    grid, ticks = Grid(metre, snap), np.arange(last_tick + 1)
    assert grid.snapper(last_tick, 10**6)(ticks).tolist() == grid.nearest(ticks).tolist()


def test_the_backdrop_is_kept_only_across_edits_of_notes():
    before = piece_of([(0, 9, 60), (20, 9, 60)], [Event(1, 0xC0, 5)])
    events = before.tracks[0].events
    first, program = (Selection({0: events.id[row : row + 1]}) for row in (0, 1))
    assert backdrop(move_selection(before, first, 3).apply(before)) is backdrop(before)
    assert backdrop(move_selection(before, program, 3).apply(before)) is not backdrop(before)


def random_notes(seed, count):
    random = np.random.default_rng(seed)
    start = np.sort(random.integers(0, 100_000, count))
    end = start + np.where(random.random(count) < 0.01, 90_000, random.integers(0, 50, count))
    return Notes.new(start, end, random.integers(50, 70, count).astype(np.uint8), 1, 0)


@given(st.integers(0, 99), st.integers(-100, 200_000), st.integers(0, 5000))
def test_finding_the_notes_in_a_stretch(seed, first, span):
    notes = random_notes(seed, 300)
    touching = np.flatnonzero((notes.start <= first + span) & (notes.end >= first))
    assert notes.between(first, first + span).tolist() == touching.tolist()


@given(st.integers(0, 99), st.integers(-100, 200_000), st.integers(0, 5000))
def test_finding_the_notes_of_many_tracks_in_a_stretch(seed, first, span):
    pool = NotePool([random_notes(seed + size, size) for size in (300, 1, 40, 2)])
    touching = np.flatnonzero((pool.start <= first + span) & (pool.end >= first))
    assert sorted(pool.between(first, first + span).tolist()) == touching.tolist()


@settings(max_examples=30)
@given(st.integers(0, 99), st.integers(-100, 90_000), st.sampled_from([0, 10**6]))
def test_the_velocities_of_many_tracks_in_a_stretch(seed, first, most_sorted):
    made = (random_notes(seed + uid, uid % 9).as_events().in_time_order() for uid in range(40))
    piece = replace(empty_song(), tracks=tuple(map(track_of, made, range(40))))
    some = Selection({track.uid: notes_of(track.events).id[1:] for track in piece.tracks})
    lane, scope = velocity.Velocity(), Scope(0, 0, tuple(range(40)), selection=some)
    plain = lane.points(piece, scope)
    plain = plain[plain.span(first, first + 30_000)]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(velocity, "_MOST_SORTED", most_sorted)
        for pieces, wanted in (
            (lane.pieces(piece, scope), plain),
            (lane.chosen_pieces(piece, scope), plain[plain.chosen(piece, some)]),
        ):
            found = Points.join(pieces.between(first, first + 30_000))
            assert all(np.array_equal(a, getattr(wanted, name)) for name, a in vars(found).items())


@settings(max_examples=30)
@given(
    st.integers(0, 99), st.floats(0.0005, 0.003), st.integers(0, 90_000), st.sampled_from([1, 30])
)
def test_the_pyramid_shows_what_the_notes_do_to_within_three_pixels(qapp, seed, scale, left, parts):
    tables = {uid: random_notes(seed + uid, 600 // parts) for uid in range(parts)}
    layer = Layer(parts_of(tables, lambda notes, _: np.ones(len(notes), np.uint8)))
    viewport = Viewport(None)
    viewport.scale, viewport.left, viewport.top = scale, left, 700
    exact, sampled = table(viewport, layer.bars(viewport)) > 0, layer.sampled(viewport) > 0
    assert exact.any()
    for one, other in ((exact, sampled), (sampled, exact)):
        near = np.any([np.roll(other, shift, axis=1) for shift in range(-3, 4)], axis=0)
        assert not (one & ~near)[:, 3:-3].any()


@pytest.mark.parametrize("seed", range(6))
def test_notes_carried_through_small_edits_are_those_found_afresh(seed, monkeypatch):
    monkeypatch.setattr(splicing, "FEW_ROWS", 0)
    random = np.random.default_rng(seed)
    starts, lengths = np.sort(random.integers(0, 9000, 900)), random.integers(0, 60, 900)
    lengths[::50] = 4000
    made = Notes.new(starts, starts + lengths, random.integers(60, 64, 900), 90, 0).as_events()
    events = made.where(random.random(len(made)) > 0.01).in_time_order()  # some hang, or are stray
    piece, carried = replace(empty_song(), tracks=(track_of(pairing.paired(events), 0),)), 0
    for _ in range(60):
        track = piece.tracks[0]
        notes_of(track.events)
        first = int(random.integers(len(track.events) - 4))
        chosen = Selection.of_rows(track, first + np.arange(random.integers(1, 4)))
        ticks, keys = int(random.integers(0, 40)), int(random.integers(-1, 2))
        change = random.choice([move_selection, copy_selection, delete_selection])
        change = change(piece, chosen, *(ticks, keys) * (change is not delete_selection))
        for step in (change, change.inverse(), change):
            piece = step.apply(piece)
            events = piece.tracks[0].events
            carried += notes_of in events.derived
            ours, plain = notes_of(events), notes_of(replace(events))
            for name in NOTE_COLUMNS:
                column = getattr(plain, name)
                assert getattr(ours, name).tolist() == column.tolist(), name
                assert getattr(ours, name).dtype == column.dtype
    assert carried > 100


def test_pushing_a_tracks_end_renews_the_timing_and_keeps_the_rest():
    before = piece_of([(0, 9, 60), (20, 9, 60)], [Event(1, 0xC0, 5)])
    ports, end = song_ports(before), timing_of(before).end_tick
    last = Selection({0: notes_of(before.tracks[0].events).id[-1:]})
    after = (change := move_selection(before, last, 500)).apply(before)
    assert song_ports(after) is ports and timing_of(after).end_tick == 529
    assert timing_of(change.inverse().apply(after)).end_tick == timing_of(before).end_tick == end


@pytest.mark.parametrize("count", [0, 9, 20_000])
@pytest.mark.parametrize("bits", [1, 16, 17, 24, 25, 32, 33])
@pytest.mark.parametrize("repeats", [1, 5])
def test_the_radix_sort_is_a_stable_one(count, bits, repeats):
    random = np.random.default_rng(bits)
    keys = random.choice([0, 2**bits - 1, *random.integers(0, 2**bits, 99)], count) + 12345
    keys = np.repeat(keys, repeats)
    assert stable_order(keys).tolist() == np.argsort(keys, kind="stable").tolist()


@given(st.lists(st.tuples(st.integers(0, 50), st.integers(0, 50), st.integers(1, 99)), min_size=1))
def test_the_extent_of_all_notes(spans):
    piece = piece_of(spans, [Event(500, 0xC0, 5)])
    box = extent(piece, Selection({0: notes_of(piece.tracks[0].events).id}))
    starts, ends, keys = zip(*((at, at + length, key) for at, length, key in spans), strict=True)
    assert box == (min(starts), max(ends), min(keys), max(keys), len(spans), 0)


EVENTS = [*note(0, 5, 60), *note(5, 9, 60), Event(5, 0xB0, 7, 1), Event.meta(5, 1, b"a")]


@given(st.lists(st.lists(st.sampled_from([*EVENTS, Event.meta(5, 1, b"b")])), max_size=5))
def test_the_engine_gets_each_song_whole_from_what_differs(versions):
    pipe, songs = io.BytesIO(), [song(events) for events in versions]
    writer = pipes.CommandWriter(pipe)
    for piece in songs:
        writer.write(protocol.Load(piece, 0, Routing(), Options()))
    pipe.seek(0)
    reader = pipes.CommandReader(pipe)
    for piece in songs:
        assert contents(reader.read().song) == contents(piece)


@pytest.mark.parametrize("edit", [move_selection, copy_selection])
def test_an_edit_of_one_note_sends_the_engine_little(edit):
    before = piece_of([(tick * 10, 5, 60) for tick in range(5000)], [])
    after = edit(before, Selection.of_rows(before.tracks[0], [5000]), 13).apply(before)
    writer, sizes = pipes.CommandWriter(pipe := io.BytesIO()), []
    for piece in (before, after):
        writer.write(protocol.Load(piece, 0, Routing(), Options()))
        sizes.append(pipe.tell() - sum(sizes))
    pipe.seek(0)
    reader = pipes.CommandReader(pipe)
    assert [contents(reader.read().song) for _ in sizes] == [contents(before), contents(after)]
    assert sizes[1] < 3000 and sizes[0] > 100_000


@given(st.lists(st.tuples(st.integers(0, 2**28 - 1), st.integers(0, 28)), min_size=1))
def test_reading_many_numbers_at_once(numbers):
    values = [value >> shift for value, shift in numbers]
    spelt = [bytes(encode_variable_int(value)) for value in values]
    widths = list(map(len, spelt))
    found = read_numbers(np.frombuffer(b"".join(spelt), np.uint8), np.cumsum([0, *widths[:-1]]))
    assert [own.tolist() for own in found] == [values, widths]


@given(st.integers(-100, 2**44), st.floats(1e-6, 50), st.integers(0, 10**6))
def test_one_tick_is_placed_where_an_array_of_them_is(qapp, tick, scale, left):
    viewport = Viewport(None)
    viewport.scale, viewport.left = scale, left
    assert viewport.x_of(tick) == viewport.x_of(np.array([tick]))[0]


@given(st.sampled_from(SNAPS), st.sampled_from([5, 24, 100]), st.integers(0, 700))
def test_listed_lines_reach_the_last_tick_even_if_it_was_rounded_down(snap, ppq, tick):
    grid = Grid(timing_of(song([], ppq=ppq)).metre, snap)
    assert grid.lines(0, line := int(grid.after(tick)))[-1] == line
