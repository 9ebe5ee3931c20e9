"""After any edits, the saved file reopens as the same events, and undo restores its bytes."""

import random
from collections import Counter

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

from editor.errors import EditError
from editor.music import (
    bars,
    clips,
    conversions,
    event_edits,
    kinds,
    overlaps,
    selection_edits,
    track_edits,
    transforms,
)
from editor.music.change import become
from editor.music.grid import SNAPS, Grid
from editor.music.lanes import edits as lane_edits
from editor.music.lanes.base import Scope
from editor.music.lanes.catalogue import USUAL_LANES
from editor.music.lanes.paired import REGISTERED, Parameter, WideController
from editor.music.note_edits import add_notes, resize_notes
from editor.music.notes import Notes, notes_of
from editor.music.problems import is_damaged, problems_of
from editor.music.repairs import fix
from editor.music.resolution import with_division
from editor.music.selection import Selection
from editor.music.timing import timing_of
from editor.music.track_setup import Setting, set_setting
from editor.music.transposing import transpose
from editor.smf.division import Division
from editor.smf.reader import read_song
from editor.smf.writer import write_song
from tests.support.cases import CASES
from tests.support.midi import rows

PARAMETERS = [Parameter(REGISTERED), Parameter(REGISTERED | 1, wide=True), Parameter(5)]
LANES = [*USUAL_LANES, WideController(1), *PARAMETERS]


def random_lane_edit(song, index, chance, lanes=LANES):
    lane, scope = chance.choice(lanes), Scope(index, 0)
    points = lane.points(song, scope)
    points = points[np.array([chance.random() < 0.6 for _ in range(len(points))], bool)]
    ticks = np.unique([chance.randrange(12) * 24 for _ in range(3)])
    values = np.array([chance.uniform(*lane.view_range(song, scope)) for _ in ticks])
    options = [
        lambda: lane.draw(song, scope, ticks, values),
        lambda: lane.rewrite(
            song, scope, points, points.tick + chance.choice((0, 24)), points.value + 1
        ),
        lambda: lane_edits.scale_points(song, scope, lane, points, factor=0.5),
    ]
    if lane is not USUAL_LANES[0]:
        options.append(lambda: lane_edits.thin_points(song, scope, lane, points, ticks=48, step=3))
        options.append(lambda: lane.erase(song, scope, points))
    return lane, chance.choice(options)()


def random_edit(song, chance):
    index, tick = chance.randrange(len(song.tracks)), chance.randrange(9) * 48
    share = chance.choice((0.3, 1))
    chosen = Selection(
        {
            t.uid: np.array([i for i in t.events.id[:-1] if chance.random() < share])
            for t in song.tracks
        }
    )
    chosen_rows = {i: chosen.rows(track) for i, track in chosen.tracks(song)}
    grid = Grid(timing_of(song, index).metre, chance.choice(SNAPS))
    small, key = chance.randint(-2, 2), chance.randint(59, 62)
    example = chance.choice([kind for kind in kinds.KINDS if kind.insertable]).example
    edits = [
        lambda: add_notes(song, index, Notes.new(tick, tick + abs(small) * 48, key, 90, 0)),
        lambda: add_notes(song, index, Notes.new([0, 48, 96], [48, 96, 144], key, 90, 0)),
        lambda: selection_edits.move_selection(song, chosen, small * 48, chance.randint(-2, 2)),
        lambda: selection_edits.copy_selection(song, chosen, tick, small),
        lambda: selection_edits.delete_selection(song, chosen),
        lambda: resize_notes(song, chosen, small * 48, at_start=chance.random() < 0.5),
        lambda: event_edits.insert_event(song, index, example._replace(tick=tick), 48),
        lambda: event_edits.set_time(song, chosen_rows, tick, whole_notes=small > 0),
        lambda: event_edits.set_channel(song, chosen_rows, abs(small)),
        lambda: event_edits.set_length(song, chosen_rows, abs(small) * 48),
        lambda: event_edits.set_track_end(song, index, tick * 2),
        lambda: set_setting(song, index, 0, chance.choice(list(Setting)), key),
        lambda: transpose(song, chosen, small),
        lambda: transforms.quantize(
            song, chosen, grid, ends=small > 0, swing=chance.choice((0.5, 0.66))
        ),
        lambda: transforms.humanize(song, chosen, 9, 9, 1),
        lambda: transforms.legato(song, chosen, small),
        lambda: transforms.chop(song, chosen, parts=2),
        lambda: transforms.glue(song, chosen, tick),
        lambda: transforms.strum(song, chosen, 5, upward=small > 0),
        lambda: transforms.reverse(song, chosen),
        lambda: transforms.invert(song, chosen),
        lambda: transforms.stretch(song, chosen, chance.choice((0.01, 1.5))),
        lambda: overlaps.remove_overlaps(song, chosen),
        lambda: bars.insert_bars(song, index, abs(small), 1),
        lambda: bars.delete_bars(song, index, abs(small), 1),
        lambda: clips.duplicate(song, chosen, grid),
        lambda: clips.move_to_track(song, chosen, index, take_channel=small > 0),
        lambda: clips.paste(
            song, "utf-8", clips.clip_of(song, chosen, "utf-8") or song, tick, [index], 1
        ),
        lambda: track_edits.add_track(song, index),
        lambda: track_edits.duplicate_track(song, index),
        lambda: track_edits.delete_tracks(song, [index]),
        lambda: track_edits.move_track(song, index, 0),
        lambda: track_edits.merge_tracks(song, sorted({0, index})),
        lambda: become(
            song, chance.choice((conversions.to_format_0, conversions.to_format_1))(song), ""
        ),
        lambda: become(song, with_division(song, Division(chance.choice((24, 96, 120)))), ""),
        *[lambda: random_lane_edit(song, index, chance)[1]] * 5,
        *(lambda found=found: fix(song, found) for found in problems_of(song)[:3]),
    ]
    return chance.choice(edits)()


class Editing(RuleBasedStateMachine):
    @initialize(name=st.sampled_from([name for name in CASES if name != "four-day-gap"]))
    def open(self, name):
        self.song = read_song(CASES[name].data)
        self.was_damaged = is_damaged(self.song)
        self.history = []

    @rule(seed=st.integers(0, 2**32))
    def edit(self, seed):
        try:
            change = random_edit(self.song, random.Random(seed))
        except EditError:
            return
        self.history.append((change, write_song(self.song)))
        self.song = change.apply(self.song)

    @precondition(lambda self: len(self.history) > 8)
    @rule()
    def undo(self):
        change, before = self.history.pop()
        self.song = change.inverse().apply(self.song)
        assert write_song(self.song) == before

    @invariant()
    def reopens_as_the_same_events(self):
        reopened = read_song(write_song(self.song))
        assert len(reopened.tracks) == len(self.song.tracks)
        assert self.was_damaged or not is_damaged(reopened)
        for index, track in enumerate(self.song.tracks):
            assert rows(reopened, index) == rows(self.song, index)
            assert reopened.tracks[index].end_tick == track.end_tick

    @invariant()
    def pairs_hold(self):
        for track in self.song.tracks:
            events, notes = track.events, notes_of(track.events)
            ended = notes[notes.off_row >= 0]
            assert (
                len(set(events.id.tolist())) == len(events) and len(ended) == (events.id & 1).sum()
            )
            assert (ended.on_row < ended.off_row).all()
            assert (events.channel_key[ended.on_row] == events.channel_key[ended.off_row]).all()

    def teardown(self):
        while getattr(self, "history", None):
            self.undo()


TestEditing = Editing.TestCase
TestEditing.settings = settings(max_examples=120, stateful_step_count=25)


@settings(max_examples=60)
@given(st.integers(0, 2**32))
def test_editing_one_parameter_never_changes_another(seed):
    song, chance = read_song(CASES["chase-rpn"].data), random.Random(seed)

    def values(lane):
        points = lane.points(song, Scope(0, 0))
        return Counter(zip(points.tick.tolist(), points.value.tolist(), strict=True))

    for _ in range(12):
        before = {lane: values(lane) for lane in PARAMETERS}
        edited, change = random_lane_edit(song, 0, chance, PARAMETERS)
        song = change.apply(song)
        assert all(values(lane) == before[lane] for lane in PARAMETERS if lane != edited)
