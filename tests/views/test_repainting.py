"""After an edit, a view paints only what changed. It must look as if it painted all."""

import numpy as np
import pytest

from editor.music.notes import notes_of
from editor.music.selection import Selection
from editor.views.canvas import Canvas
from editor.views.lanes.canvas import LaneCanvas
from editor.views.piano_roll.roll import Roll
from tests.support.midi import note, song

KEYS = ("Up", "Down", "Left", "Right", "Shift+Right", "Ctrl+Down", "Del", "Ctrl+D", "Ctrl+Z")


def random_track(random, count):
    spans = zip(*(random.integers(*limits, count).tolist() for limits in SPANS), strict=True)
    return [event for at, length, key in spans for event in note(at, at + length, key)]


SPANS = ((0, 1500), (0, 120), (55, 75))


@pytest.mark.parametrize("count", [30, 401, 700, 900])  # shapes; about two limits; an image
def test_a_touched_up_view_is_the_same_as_a_fresh_one(user, count):
    random = np.random.default_rng(count)
    user.open(song(random_track(random, count), random_track(random, count)))
    document, canvases = user.document, user.page.findChildren(Canvas)
    assert {Roll, LaneCanvas} <= set(map(type, canvases))
    document.viewport.frame(0, 55, 75)
    pictures = []
    for _ in range(25):
        ids = random.choice(notes_of(document.track.events).id, random.choice((1, 1, 3)))
        document.select(Selection({document.track.uid: ids}))
        user.settle()
        user.keys(*random.choice(KEYS, 2))
        pictures.append([canvas.grab().toImage() for canvas in canvases])
        for canvas in canvases:
            canvas._cache = None
        assert pictures[-1] == [canvas.grab().toImage() for canvas in canvases]
    assert pictures[0] != pictures[-1]
