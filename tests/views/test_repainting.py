"""After an edit, a view paints only what changed. It must look as if it painted all."""

import numpy as np
import pytest

from editor.music.notes import notes_of
from editor.music.selection import Selection
from editor.music.selection_edits import move_selection
from editor.views.canvas import Canvas
from editor.views.lanes.canvas import LaneCanvas
from editor.views.piano_roll.roll import Roll
from tests.support.midi import note, song

KEYS = ("Up", "Down", "Left", "Right", "Shift+Right", "Ctrl+Down", "Del", "Ctrl+D", "Ctrl+Z")


def random_track(random, count):
    spans = zip(*(random.integers(*limits, count).tolist() for limits in SPANS), strict=True)
    return [event for at, length, key in spans for event in note(at, at + length, key)]


SPANS = ((0, 1500), (0, 120), (55, 75))


def look(user):
    """Each canvas as it is, which must be as it would be painted afresh."""
    canvases = user.page.findChildren(Canvas)
    assert {Roll, LaneCanvas} <= set(map(type, canvases))
    pictures = [canvas.grab().toImage() for canvas in canvases]
    for canvas in canvases:
        canvas._cache = None
    assert pictures == [canvas.grab().toImage() for canvas in canvases]
    return pictures


def look_after_each(user, *keys):
    before = look(user)
    for key in keys:
        user.keys(key)
        assert before != (before := look(user))


@pytest.mark.parametrize("count", [30, 700, 900])  # shapes; about the limit; an image
def test_a_touched_up_view_is_the_same_as_a_fresh_one(user, count):
    random = np.random.default_rng(count)
    user.open(song(random_track(random, count), random_track(random, count)))
    document = user.document
    document.viewport.frame(0, 55, 75)
    first = look(user)
    for _ in range(25):
        ids = random.choice(notes_of(document.track.events).id, random.choice((1, 1, 3)))
        document.select(Selection({document.track.uid: ids}))
        user.settle()
        user.keys(*random.choice(KEYS, 2))
        look(user)
    assert look(user) != first


def test_moving_so_many_notes_that_they_are_an_image(user):
    user.open(song(random_track(np.random.default_rng(0), 900)))
    look_after_each(user, "Ctrl+A", "Up", "Right")


def test_moving_a_note_that_is_drawn_wider_than_it_is(user):
    user.open_notes((48, 48, 60), (0, 999, 50))
    user.document.select(Selection.of_rows(user.document.track, [1]))
    look_after_each(user, "Right", "Up")


def test_a_stem_that_leaves_the_view_leaves_few_enough_to_be_drawn_one_by_one(user, monkeypatch):
    monkeypatch.setattr("editor.views.lanes.painting._MOST_MARKS", 2)
    user.open_notes((48, 60, 60), (96, 120, 60), (144, 160, 60), (5000, 5010, 60))
    user.document.select(last := Selection.of_rows(user.document.track, [4]))
    before = look(user)
    user.document.push(move_selection(user.song, last, 2000))
    assert look(user) != before
