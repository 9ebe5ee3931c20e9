"""Reading, describing and writing one file, beside symusic. Prints seconds as JSON."""

import contextlib
import io
import json
import sys
from dataclasses import replace
from pathlib import Path

import symusic

from benchmarks.measuring import best
from editor.cli import main
from editor.memory import keep_freed_memory
from editor.music.notes import notes_of
from editor.smf.files import load_song
from editor.smf.writer import write_song


def measure(path):
    keep_freed_memory()  # as the program does; symusic gains by it too
    song, score = load_song(path), symusic.Score(path)
    edited = replace(song, tracks=tuple(replace(track, source=None) for track in song.tracks))
    with contextlib.redirect_stdout(io.StringIO()):
        info = best(lambda: main(["info", str(path)]))
    return {
        "events": sum(len(track.events) for track in song.tracks),
        "read": best(lambda: [notes_of(t.events) for t in load_song(path).tracks]),
        "symusic read": best(lambda: symusic.Score(path)),
        "info": info,
        "write": best(lambda: write_song(edited)),
        "symusic write": best(score.dumps_midi),
    }


if __name__ == "__main__":
    print(json.dumps(measure(Path(sys.argv[1]))))
