"""The file behind a document, as it was when we last read or wrote it."""

import hashlib
from pathlib import Path
from typing import NamedTuple, Self

from editor.errors import FileError
from editor.memory import trim_heap
from editor.music.encoding_guess import guess_encoding
from editor.music.problems import problems_of
from editor.records import record
from editor.smf.files import parse_file, read_bytes
from editor.smf.progress import Progress
from editor.smf.song import Song


@record
class SongFile:
    path: Path
    digest: str
    unreadable_bytes: int = 0

    @classmethod
    def of(cls, path: Path, data: bytes, song: Song) -> Self:
        return cls(path.absolute(), _digest(data), song.unreadable_bytes)

    def is_at(self, path: Path) -> bool:
        try:
            return self.path == path.absolute() or self.path.samefile(path)
        except OSError:
            return False

    def has_changed(self) -> bool:
        """Whether saving would overwrite what someone else wrote."""
        try:
            return self.path.is_file() and _digest(read_bytes(self.path)) != self.digest
        except FileError:
            return True


class Opened(NamedTuple):
    song: Song
    encoding: str
    file: SongFile


def open_file(path: Path, progress: Progress) -> Opened:
    data = read_bytes(path)
    song = parse_file(path, data, progress)
    problems_of(song)  # the banner will ask, and the answer is kept
    trim_heap()
    return Opened(song, guess_encoding(song), SongFile.of(path, data, song))


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
