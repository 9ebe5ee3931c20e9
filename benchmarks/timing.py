"""How late the engine sends, beside a bare deadline loop, while the window scrolls a dense song.

    python -m benchmarks.timing [SECONDS]

Both run in processes of their own, at the same time, with the same deadlines. Times are taken at
the send call, on a port that only notes them down.
"""

import gc
import multiprocessing
import sys
import threading
import time

import numpy as np

from benchmarks.measuring import open_window, processor_seconds, settle, wait_until
from benchmarks.songs import PLAIN, song_file
from editor.music.timing import timing_of
from editor.playback import protocol
from editor.playback.engine import Engine, Inbox
from editor.playback.ports import Listing, Port
from editor.playback.process import tune_process
from editor.playback.settings import UNPACED, Options, Routing
from editor.playback.timeline import prepare
from editor.smf.files import load_song

PORT = Port("Benchmark", "Stopwatch")


class Stopwatch:
    connecting_seconds = 0.0

    def __init__(self):
        self.sent = []

    def listing(self, thorough):
        return Listing((PORT,))

    def open_output(self, port, sound_font):
        return self

    def send(self, message):
        self.sent.append(time.perf_counter())

    def close(self):
        pass


def due_seconds(song, limit):
    ticks = np.concatenate([track.events.tick[track.events.is_channel] for track in song.tracks])
    due = timing_of(song).tempo.seconds(np.sort(ticks))
    return due[due < limit]


def run_engine(path, limit, ready, results):
    song, watch, inbox = load_song(path), Stopwatch(), Inbox()
    for track in song.tracks:
        prepare(track.events)
    engine, began = Engine(watch, lambda report: None), []
    tune_process()
    ready.wait()
    inbox.put(protocol.Load(song, 0, Routing(PORT, outputs={PORT: UNPACED}), Options()))
    inbox.put(protocol.Play(0, 1))
    threading.Timer(limit / 2, lambda: began.append(engine.player.start_moment)).start()
    threading.Timer(limit + 1, inbox.put, [protocol.Quit()]).start()
    engine.serve(inbox)
    due = due_seconds(song, limit)
    results.put(("engine", np.array(watch.sent[: len(due)]) - began[0] - due))


def run_bare_loop(path, limit, ready, results):
    due, watch = due_seconds(load_song(path), limit), Stopwatch()
    deadlines = due.tolist()
    gc.freeze()
    ready.wait()
    began = time.perf_counter()
    for deadline in deadlines:
        if (remaining := began + deadline - time.perf_counter()) > 0:
            time.sleep(remaining)
        watch.send(b"")
    results.put(("bare loop", np.array(watch.sent) - began - due))


def lateness(window, played, limit):
    context = multiprocessing.get_context("spawn")
    ready, results = context.Barrier(3), context.Queue()
    for work in (run_engine, run_bare_loop):
        context.Process(target=work, args=(played, limit, ready, results)).start()
    ready.wait()
    viewport, end, step = window.desk.document.viewport, time.monotonic() + limit, 9
    while time.monotonic() < end:
        step = 9 if viewport.left <= 0 else -9 if viewport.left > 100_000 else step
        viewport.scroll_by(step, 0)
        settle()
    return dict(results.get() for _ in range(2))


def processor_share(desk):
    """Of one core, over five seconds."""
    before, end = processor_seconds(desk.transport.link.pid), time.monotonic() + 5
    wait_until(lambda: time.monotonic() > end)
    return (processor_seconds(desk.transport.link.pid) - before) / 5


def main(limit):
    from editor.views.commands.files import open_path

    window = open_window()
    desk = window.desk
    open_path(desk, ordinary := song_file(PLAIN, 10_000))
    desk.transport.play()
    processor_share(desk)
    playing = processor_share(desk)
    desk.transport.pause()
    processor_share(desk)
    print(f"Engine: {playing:.1%} of a core playing, {processor_share(desk):.2%} stopped")
    open_path(desk, dense := song_file(PLAIN, 1_000_000))
    for title, path, span in (("10,000", ordinary, limit), ("1,000,000", dense, limit / 5)):
        print(f"Playing {title} notes for {span:.0f} s. Lateness in ms:")
        for name, late in sorted(lateness(window, path, span).items()):
            p50, p99 = np.percentile(late * 1000, (50, 99))
            tenth = len(late) // 10
            drift = (np.median(late[-tenth:]) - np.median(late[:tenth])) * 1000
            print(f"  {name:10} p50 {p50:.3f}  p99 {p99:.3f}  drift {drift:+.3f}", flush=True)
    desk.close()


if __name__ == "__main__":
    main(float(sys.argv[1]) if sys.argv[1:] else 300)
