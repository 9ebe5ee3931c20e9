"""The real window on one file. Prints seconds and bytes as JSON. Every time includes repainting."""

import json
import os
import sys
import time
import tracemalloc
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.measuring import TRIES, open_window, resident_bytes, seconds, settle, wait_until
from editor.music.kinds import Group
from editor.music.lanes.plain import Controller
from editor.music.lanes.velocity import Velocity
from editor.music.notes import notes_of
from editor.music.selection import NOTHING, Selection
from editor.music.selection_edits import move_selection
from editor.playback import protocol
from editor.views.commands.files import open_path
from editor.views.desk import IDLE_MILLISECONDS

FRAMES = 40  # at each zoom


def _best_of(runs):
    return {name: min(run[name] for run in runs) for name in runs[0]}


def _rest(seconds):
    end = time.monotonic() + seconds
    wait_until(lambda: time.monotonic() > end)


class Trial:
    def __init__(self, path):
        self.window = open_window()
        self.desk = self.window.desk
        self._pongs = 0
        self.desk.transport.link.reported.connect(self._count_pong)
        self._wait_for_engine()
        self._pids = os.getpid(), self.desk.transport.link.pid
        self._empty = resident_bytes(*self._pids)
        self.opening = self.timed(lambda: open_path(self.desk, path))
        self.document = self.desk.document
        self.document.set_lanes([Velocity(), Controller(11)])
        self.desk.transport.load()
        self._wait_for_engine()

    def _count_pong(self, report):
        self._pongs += isinstance(report, protocol.Pong)

    def _wait_for_engine(self):
        for _ in range(2):  # the first answer may be to an earlier ping
            self._pongs = 0
            self.desk.transport.link.send(protocol.Ping())
            wait_until(lambda: self._pongs)

    def timed(self, work):
        settle()
        return seconds(lambda: (work(), settle()))

    def action(self, name):
        return self.timed(self.desk.actions[name].trigger)

    def frames(self):
        """The 95th percentile at each zoom, from the whole song in steps of two.

        The first four show every key, and the rest have rows of the usual height.
        """
        viewport, figures = self.document.viewport, []
        self.action("view.fit")
        for zoom in range(11):
            if zoom == 4:
                viewport.zoom_pitch(14 - viewport.key_height, viewport.height / 2)
            times = []
            for frame in range(FRAMES // 2):
                times.append(self.timed(lambda: viewport.scroll_by(9, 0)))
                factor = 1.25 if frame % 2 else 0.8
                times.append(self.timed(lambda f=factor: viewport.zoom_time(f, viewport.width / 2)))
            figures.append(float(np.percentile(times, 95)))
            viewport.zoom_time(2, viewport.width / 2)
        return figures

    def memory(self):
        """Once the window has been idle for a moment."""
        _rest(IDLE_MILLISECONDS / 1000 + 0.5)
        return resident_bytes(*self._pids) - self._empty

    def _middle_note(self):
        notes = notes_of(self.document.track.events)
        note = notes[[len(notes) // 2]]
        self.document.select(Selection({self.document.track.uid: note.id}))
        return int(note.start[0]), int(note.key[0])

    def one_note(self):
        """The medians of moving a note while playing, and of undoing that."""
        start, key = self._middle_note()
        self.document.viewport.frame(start - 960, key - 12, key + 12)
        self.desk.transport.play_from(start - 960)
        wait_until(lambda: self.document.cursor > start - 960)
        times = [(self.action("nudge.later"), self.action("edit.undo")) for _ in range(15)]
        self.desk.transport.pause()
        self._wait_for_engine()
        return np.median(times, axis=0).tolist()

    def undo_memory(self):
        """Of 1,000 steps. Qt's own share, about 100 bytes a step, is not traced."""
        self._middle_note()
        document = self.document
        tracemalloc.start()
        sizes = []
        for step in range(1002):
            document.push(move_selection(document.song, document.selection, 1 - step % 2 * 2))
            if step in (1, 1001):
                _rest(4)  # until the views and the recovery file have let go of older songs
                sizes.append(tracemalloc.get_traced_memory()[0])
        tracemalloc.stop()
        document.undo_stack.clear()
        return sizes[1] - sizes[0]

    def whole_song(self):
        self.action("track.edit_all")
        runs = []
        for _ in range(TRIES):
            self.document.select(NOTHING)
            figures = {"select all": self.action("edit.select_all")}
            figures["transpose all"] = self.action("nudge.up")
            undo = self.action("edit.undo")
            figures["quantize all"] = self.action("transform.quantize_now")
            figures["undo all"] = max(undo, self.action("edit.undo"))
            runs.append(figures)
        self.document.refocus(also_edited=frozenset())
        self.document.select(NOTHING)
        return _best_of(runs)

    def event_list(self):
        table, view = self.desk.event_table, self.desk.docks["Events"].panel.view
        everything = table.filter
        some = replace(everything, groups=frozenset({Group.NOTES}), channels=frozenset(range(8)))
        runs = []
        for _ in range(TRIES):
            runs.append(
                {
                    "list all": self.timed(lambda: table.show(everything, all_tracks=True)),
                    "list end": self.timed(view.scrollToBottom),
                    "list filter": self.timed(lambda: table.show(some, all_tracks=True)),
                }
            )
            table.show(everything, all_tracks=False)
            view.scrollToTop()
        return _best_of(runs)

    def play_last_bar(self):
        """Until the engine reports that the song is moving."""
        transport, document = self.desk.transport, self.document
        transport.load()
        transport.seek(tick := document.timing.end_tick - 1920)
        self._wait_for_engine()
        settle()
        return seconds(lambda: (transport.play(), wait_until(lambda: document.cursor > tick)))


def measure(path, *, with_undo_memory):
    trial = Trial(path)
    figures = {"open": trial.opening, "frames": trial.frames(), "memory": trial.memory()}
    figures["move"], figures["undo"] = trial.one_note()
    figures |= trial.event_list()
    figures["play"] = trial.play_last_bar()
    trial.desk.transport.pause()
    if with_undo_memory:
        figures["undo memory"] = trial.undo_memory()
    figures |= trial.whole_song()
    trial.document.undo_stack.setClean()
    trial.desk.close()
    return figures


if __name__ == "__main__":
    print(json.dumps(measure(Path(sys.argv[1]), with_undo_memory="undo" in sys.argv[2:])))
