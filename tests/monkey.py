"""Drives the real window with seeded random actions, across the corpus.

    python -m tests.monkey ACTIONS [SEED]

The test suite runs a short one. This prints the window's memory, less its undo stacks, as it goes.
"""

import ctypes
import os
import random
import sys
from pathlib import Path

import pytest
from PySide6.QtCore import QEvent, QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractSpinBox, QApplication, QFileDialog, QMessageBox

from editor.memory import free_all_garbage, keep_freed_memory
from editor.smf.writer import write_song
from editor.views.desk import IDLE_MILLISECONDS
from tests.support.driver import CTRL, LEFT, MIDDLE, NONE, RIGHT, SHIFT
from tests.support.jack import sounding
from tests.support.shared import corpus_songs

# These leave, write the song, wait for another device, or change the keys.
_LEFT_OUT = (
    "file.quit",
    "file.save",
    "file.close",
    "dump.",
    "help.shortcuts",
    "play.routing",
    "theme.",
)
_KEYS = [
    "Up",
    "Down",
    "Left",
    "Right",
    "Del",
    "Esc",
    "Space",
    "Ctrl+Z",
    "Ctrl+Y",
    "Ctrl+Right",
    "1",
    "2",
    "3",
]
_MOST_TABS = 3


class _HeapFigures(ctypes.Structure):
    """glibc's mallinfo2."""

    _fields_ = (("fields", ctypes.c_size_t * 10),)


def memory_in_words():
    """Linux with glibc only. Resident memory also counts the gaps in the heap."""
    (mallinfo := ctypes.CDLL(None).mallinfo2).restype = _HeapFigures
    fields = mallinfo().fields
    resident = int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")
    return (
        f"{resident / 1e6:.1f} MB resident, {(fields[4] + fields[7]) / 1e6:.1f} MB allocated, "
        f"{sys.getallocatedblocks():,} Python blocks"
    )


class Monkey:
    def __init__(self, user, synth, seed):
        self.user, self.synth, self.chance = user, synth, random.Random(seed)
        self.songs = [data for data, _ in corpus_songs().values()]
        self.originals = {}
        self.opened = self.heard = 0
        self.ids = [key for key in user.desk.actions if not key.startswith(_LEFT_OUT)]
        user.answer_all = self.answer

    def answer(self, dialog):
        if isinstance(dialog, QMessageBox):
            self.chance.choice(dialog.buttons()).click()
        elif not isinstance(dialog, QFileDialog) and dialog.windowTitle() != "Commands":
            for box in dialog.findChildren(QAbstractSpinBox):
                box.stepBy(self.chance.choice((0, 0, 1, -1, 3)))
            if self.chance.random() < 0.8:
                dialog.accept()

    def open(self):
        self.opened += 1
        self.user.open(data := self.chance.choice(self.songs), f"{self.opened}.mid")
        self.originals[self.user.document] = data

    def close(self, document):
        """Undoing everything must restore the bytes."""
        desk = self.user.desk
        desk.recorder.stop_in(document)
        document.undo_stack.setIndex(0)
        if data := self.originals.pop(document, None):
            stack = document.undo_stack
            assert write_song(document.song) == data, [stack.text(n) for n in range(stack.count())]
        desk.workspace.remove(document)

    def point(self, widget):
        x, y = (self.chance.randrange(max(size, 1)) for size in widget.size().toTuple())
        return QPoint(x, y)

    def use_mouse(self):
        user, chance, page = self.user, self.chance, self.user.page
        others = [page.ruler, page.flags, page.keyboard, page.overview]
        others += [strip.canvas for strip in page.lanes.values()] * 2
        others += [user.events.viewport(), user.tracks.viewport()]
        on = page.roll if chance.random() < 0.5 else chance.choice(others)
        how = {"on": on, "modifiers": chance.choice((NONE, NONE, NONE, SHIFT, CTRL))}
        button, kind = chance.choice((LEFT,) * 8 + (RIGHT, MIDDLE)), chance.random()
        if kind < 0.5:
            user.drag(self.point(on), self.point(on), button=button, **how)
        elif kind < 0.75:
            user.click(self.point(on), button=button, **how)
        elif kind < 0.85:
            user.double_click(self.point(on), on=on)
        else:
            user.wheel(self.point(page.roll), chance.randint(-4, 4), how["modifiers"])

    def act(self):
        user, chance, kind = self.user, self.chance, self.chance.random()
        documents = user.desk.workspace.documents
        if len(documents) > _MOST_TABS:
            self.close(documents[0])
        elif kind < 0.02 or not documents:
            self.open()
        elif kind < 0.45:
            self.use_mouse()
        elif kind < 0.7:
            user.keys(chance.choice(_KEYS))
        else:
            user.desk.actions[chance.choice(self.ids)].trigger()
        while popup := QApplication.activePopupWidget():
            popup.close()
        user.settle()
        self.heard = len(self.synth.timed)  # which empties the port's queue

    def check_silence(self):
        user = self.user
        user.desk.transport.pause()
        try:
            user.wait(lambda: not sounding(self.synth.messages))
        except AssertionError:
            stuck = sounding(self.synth.messages)
            last = [message.hex() for message in self.synth.messages[-60:]]
            pytest.fail(f"{stuck} still sound, after {last}. The user was told {user.notices[-9:]}")

    def check_at_rest(self):
        """Close every song, and free what can be freed."""
        user = self.user
        self.check_silence()
        for document in list(user.desk.workspace.documents):
            self.close(document)
        QApplication.sendPostedEvents(None, QEvent.DeferredDelete)
        QTest.qWait(IDLE_MILLISECONDS + 300)
        for log in (self.synth, user.notices, user.asked):
            log.clear()
        free_all_garbage()

    def run(self, actions):
        for done in range(1, actions + 1):
            self.act()
            if done % 1000 == 0 or done == actions:
                self.check_at_rest()
                if done >= 1000:
                    print(f"{done:,} actions: {memory_in_words()}", flush=True)


if __name__ == "__main__":
    keep_freed_memory()
    os.environ["MONKEY"] = " ".join(sys.argv[1:])
    sys.exit(pytest.main(["-s", "-q", "--tb=short", "tests/test_monkey.py"]))
