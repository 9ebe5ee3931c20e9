"""Measures Rollwright beside its baselines, and prints each figure with its target.

    python -m benchmarks [--quick]

--quick makes one round, without ten million notes. Memory figures need Linux.
"""

import compileall
import contextlib
import io
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

import mido

import editor
from benchmarks.measuring import best, in_new_process, seconds
from benchmarks.songs import PLAIN, SHAPES, song_file
from editor.assets import asset
from editor.errors import FileError
from editor.music.notes import notes_of
from editor.smf.reader import read_song

MILLION = 1_000_000
ROUNDS = 5
CORPUS = Path(__file__).resolve().parents[2] / "shared" / "corpus"
TIMES = (
    *("read", "info", "write", "open", "frame", "move", "undo", "select all", "transpose all"),
    *("quantize all", "undo all", "list all", "list filter", "list end", "play"),
)


def measure_once(shape, notes):
    path, extra = song_file(shape, notes), ["undo"] * ((shape, notes) == (PLAIN, MILLION))
    return in_new_process("files", path) | in_new_process("window", path, *extra)


def measure(songs, rounds):
    """The songs take turns, because a shared machine's speed drifts. Each figure is its median."""
    runs = [{song: measure_once(*song) for song in songs} for _ in range(rounds)]
    return {song: _summary([run[song] for run in runs]) for song in songs}


def _summary(runs):
    figures = {name: median(run[name] for run in runs) for name in runs[0] if name != "frames"}
    zooms = zip(*(run["frames"] for run in runs), strict=True)
    return figures | {"frame": max(map(median, zooms))}


def show(what, ours, baseline, theirs, most):
    ratio = ours / theirs
    print(
        f"{what:16}{ours * 1000:9.1f} ms   {baseline:22}{theirs * 1000:9.1f} ms"
        f"{ratio:7.2f} x, at most {most:<4}{'' if ratio <= most else 'MISSED'}",
        flush=True,
    )


def corpus():
    files = [path.read_bytes() for path in CORPUS.rglob("*") if path.is_file()]

    def ours():
        for data in files:
            with contextlib.suppress(FileError):
                [notes_of(track.events) for track in read_song(data).tracks]

    def with_mido():
        for data in files:
            with contextlib.suppress(Exception):  # it refuses some, with many kinds of error
                mido.MidiFile(file=io.BytesIO(data))

    if files:
        show("corpus", best(ours, 3), "mido", best(with_mido, 3), 0.1)


def launch():
    compileall.compile_dir(Path(editor.__file__).parent, quiet=1)  # as an install does
    with tempfile.TemporaryDirectory() as home:
        folders = {"XDG_CONFIG_HOME": home, "XDG_DATA_HOME": home}
        environment = {"QT_QPA_PLATFORM": "offscreen", **os.environ, **folders}

        def start(*words):
            command = [sys.executable, "-m", "benchmarks.launch", *words]
            return seconds(
                lambda: subprocess.run(command, env=environment, check=True, capture_output=True)
            )

        demo = asset("demo.mid")
        runs = [(start("notes", demo), start(), start("lists", demo)) for _ in range(41)]
    notes, empty, lists = map(median, zip(*runs, strict=True))
    show("launch", notes, "an empty window", empty, 2)
    print(f"  and the lists {lists * 1000:9.1f} ms")


def targets(plain, small):
    show("read", plain["read"], "symusic", plain["symusic read"], 3)
    show("info", plain["info"], "symusic's read", plain["symusic read"], 5)
    show("write", plain["write"], "symusic", plain["symusic write"], 4)
    show("frame", plain["frame"], "10,000 notes", small["frame"], 2)
    for name in ("move", "undo"):
        show(f"{name} one note", plain[name], "a frame", plain["frame"], 2)
    for name in TIMES[7:]:
        show(
            name,
            plain[name],
            "our read",
            plain["read"],
            2 if name.endswith(" all") and name[:4] != "list" else 1,
        )
    print(f"memory          {plain['memory'] / MILLION:9.0f} bytes a note, at most 150")
    print(f"1,000 undo steps{plain['undo memory'] / 1e6:9.1f} MB, at most 10")


def table(title, columns, scale):
    """`scale` turns a column's figure into what is shown."""
    print(f"\n{title:16}" + "".join(f"{name:>15}" for name in columns))
    for row in (*TIMES, "memory"):
        cells = (scale(row, figures) for figures in columns.values())
        print(f"{row:16}" + "".join(f"{cell:15.1f}" for cell in cells), flush=True)


def main(is_quick):
    counts = (10_000, 100_000, MILLION, 10 * MILLION)[: 4 - is_quick]
    songs = [*((PLAIN, notes) for notes in counts), *((shape, MILLION) for shape in SHAPES[1:])]
    measured = measure(songs, 1 if is_quick else ROUNDS)
    sizes = {notes: measured[PLAIN, notes] for notes in counts}
    plain = sizes[MILLION]
    print("At a million notes in 16 tracks")
    targets(plain, sizes[10_000])
    corpus()
    launch()
    columns = {f"{notes:,}": figures for notes, figures in sizes.items()}
    table("ms, and MB", columns, lambda row, own: own[row] * (1e-6 if row == "memory" else 1000))
    if not is_quick:
        table(
            "at most 12 x", {"10M over 1M": sizes[10 * MILLION]}, lambda r, own: own[r] / plain[r]
        )
    shapes = {shape: measured[shape, MILLION] for shape in SHAPES[1:]}
    table(
        "x plain, per event",
        shapes,
        lambda row, own: own[row] / own["events"] / (plain[row] / plain["events"]),
    )


if __name__ == "__main__":
    main("--quick" in sys.argv[1:])
