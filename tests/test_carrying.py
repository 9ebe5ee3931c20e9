"""What an edit hands on to a track's next version is what would be worked out afresh."""

import io
import random
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from editor.errors import EditError
from editor.music import bulk_edits
from editor.music.backdrop import rhythm
from editor.music.chosen import chosen_notes, note_ids
from editor.music.grid import Grid, Snap
from editor.music.listing import EventFilter, lines_of
from editor.music.notes import (
    NOTE_COLUMNS,
    channels_of,
    next_id,
    notes_of,
    only_notes_have_keys,
    status_counts,
)
from editor.music.selection import Selection
from editor.music.selection_edits import extent, move_selection
from editor.music.timing import timing_of
from editor.music.transforms import quantize, scale_velocity
from editor.music.transposing import transpose
from editor.playback import pipes, protocol, timeline
from editor.playback.history import controls_digest, controls_of
from editor.playback.settings import Options, Routing
from editor.playback.wire import parcels
from editor.smf import splicing
from editor.smf.events import BESIDES_DATA1, COLUMNS, Event, meta_types, system_rows
from editor.smf.writer import write_song
from tests.music.test_random_edits import random_edit
from tests.support.midi import note, song

OTHERS = [(0xB0, 7, 1), (0xB0, 6, 1), (0xC0, 5), (0xF0, 0, 0, b"\x01\xf7"), (0xFF, 1, 0, b"a")]


def random_song(chance):
    def track(others):
        starts = [chance.randrange(400) for _ in range(chance.randrange(1, 30))]
        spans = [(at, at + chance.randrange(40), chance.randrange(60, 64)) for at in starts]
        extras = [Event(chance.randrange(400), *chance.choice(others)) for _ in range(4)]
        return [*(event for span in spans for event in note(*span)), *extras]

    return song(track(OTHERS), track([*OTHERS, (0x90, 70, 9)]), track([*OTHERS, (0x80, 70, 9)]))


def all_notes(piece):
    return Selection.of_ordered({track.uid: note_ids(track.events) for track in piece.tracks})


def afresh(piece):
    return replace(piece, tracks=tuple(replace(t, events=t.events.sharing()) for t in piece.tracks))


def columns(events, names=COLUMNS):
    return [getattr(events, name).tolist() for name in names]


def known_in_window(piece, chosen):
    def of_track(track):
        events, notes = track.events, notes_of(track.events)
        arrays = system_rows(events), chosen.rows(track), note_ids(events), status_counts(events)
        return (
            [own.tolist() for own in (*arrays, notes.between(150, 200))],
            columns(notes, NOTE_COLUMNS),
            columns(chosen_notes(track, chosen), NOTE_COLUMNS),
            len(notes) and notes.bounds,
            [ask(events) for ask in (meta_types, next_id, channels_of, only_notes_have_keys)],
        )

    lines = lines_of(piece, [0], EventFilter())
    return list(map(of_track, piece.tracks)), lines.rows.tolist(), extent(piece, chosen)


def known_in_engine(piece):
    return [
        (
            columns(events),
            events.payloads.blob,
            [own.tolist() for own in controls_of(events)],
            controls_digest(events),
            parcels(events),
            columns(timeline._hanging(events), NOTE_COLUMNS),
        )
        for events in (track.events for track in piece.tracks)
    ]


class Engine:
    """The far end of the pipe."""

    def __init__(self):
        self.pipe = io.BytesIO()
        self.writer, self.reader = pipes.CommandWriter(self.pipe), pipes.CommandReader(self.pipe)

    def load(self, piece):
        start = self.pipe.tell()
        self.writer.write(protocol.Load(piece, 0, Routing(), Options()))
        self.pipe.seek(start)
        return self.reader.read().song


@pytest.mark.parametrize("seed", range(12))
def test_after_any_edit_and_its_undoing(seed, monkeypatch):
    monkeypatch.setattr(splicing, "FEW_ROWS", -(10**6))  # every edit counts as small
    monkeypatch.setattr(bulk_edits, "FEWEST_NOTES", 1)
    chance, engine, kept_rhythms = random.Random(seed), Engine(), 0
    piece = random_song(chance)
    for _ in range(25):
        track = chance.choice(piece.tracks)
        one = Selection.of_rows(track, [chance.randrange(len(track.events))])
        chosen = chance.choice((one, all_notes(piece)))
        known_in_window(piece, chosen)
        try:
            if chance.random() < 0.4:
                change = random_edit(piece, chance)
            else:
                change = move_selection(piece, chosen, *chance.choice(((7, 0), (0, 1), (0, -1))))
        except EditError:
            continue
        for step in (change, change.inverse(), change):
            before, piece = piece, step.apply(piece)
            assert known_in_window(piece, chosen) == known_in_window(afresh(piece), chosen)
            assert known_in_engine(engine.load(piece)) == known_in_engine(afresh(piece))
            if piece is not before and rhythm(piece) is rhythm(before):
                kept_rhythms += 1
                for old, new in zip(before.tracks, piece.tracks, strict=True):
                    assert new.events.shares(old.events, BESIDES_DATA1)
                    assert (new.events.status[new.events.data1 != old.events.data1] < 0xB0).all()
    assert kept_rhythms


def test_the_engine_sees_a_controller_that_changes_its_number():
    before, engine = song([Event(0, 0xB0, 7, 1), *note(0, 9, 60)]), Engine()
    events = before.tracks[0].events
    other = events.sharing(data1=np.where(events.status == 0xB0, np.uint8(6), events.data1))
    after = replace(before, tracks=(replace(before.tracks[0], events=other),))
    engine.load(before)
    assert known_in_engine(engine.load(after)) == known_in_engine(afresh(after))


EDITS = [
    lambda piece, chosen: quantize(piece, chosen, Grid(timing_of(piece).metre, Snap("", 1 / 16))),
    lambda piece, chosen: move_selection(piece, chosen, 70),
    lambda piece, chosen: move_selection(piece, chosen, 0, -12),
    lambda piece, chosen: transpose(piece, chosen, 5),
]


@settings(max_examples=150)
@given(st.integers(0, 999), st.sampled_from(EDITS), st.sampled_from([1, 80, 10**6]))
def test_tracks_edited_together_are_those_edited_alone(seed, edit, batch):
    before, results = random_song(random.Random(seed)), []
    for fewest in (10**6, 1):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(bulk_edits, "FEWEST_NOTES", fewest)
            patch.setattr(bulk_edits, "_BATCH", batch)
            change = edit(before, all_notes(before))
        after = change.apply(before)
        results.append([columns(track.events) for track in after.tracks])
        assert change.fits(before) and not change.fits(after)
        assert write_song(change.inverse().apply(after)) == write_song(before)
    assert results[0] == results[1]


def test_the_rhythm_ends_with_any_edit_but_of_keys():
    before = random_song(random.Random(0))
    chosen = all_notes(before)
    assert rhythm(transpose(before, chosen, 1).apply(before)) is rhythm(before)
    for change in (move_selection(before, chosen, 1), scale_velocity(before, chosen, 0.5, 0)):
        assert rhythm(change.apply(before)) is not rhythm(before)
