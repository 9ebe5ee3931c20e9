"""Keeps a copy of unsaved work, and finds the copies that a crash left behind.

A recovery file is one line of JSON and then the MIDI file. Its owner holds the lock beside it.
"""

import json
import os
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import Any

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from editor.errors import FileError
from editor.model.document import Document
from editor.model.song_file import SongFile
from editor.model.workspace import Workspace
from editor.music.text import ENCODINGS
from editor.smf.files import parse_file, reason, replace_file
from editor.smf.progress import Progress
from editor.smf.song import Song
from editor.smf.writer import write_song

FORMAT_VERSION = 1
_SHORTEST_DELAY, _LONGEST_DELAY = 200, 3000  # milliseconds
_EVENTS_A_MILLISECOND = 500  # of delay, so that writing a large song often does not slow editing
_LONGEST_HEADER = 65536  # bytes


class Slot:
    """One recovery file, and its lock."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.holds: object = None  # what was last sent to be written
        self._lock = QLockFile(str(path.with_suffix(".lock")))
        self._lock.setStaleLockTime(0)  # only its owner's death frees it

    def claim(self) -> bool:
        return self._lock.isLocked() or self._lock.tryLock(0)

    def release(self) -> None:
        self._lock.unlock()

    def write(self, header: dict[str, Any], song: Song) -> None:
        self.path.parent.mkdir(0o700, parents=True, exist_ok=True)
        if not self.claim():
            raise FileError(f"{self.path.parent} cannot be written to")
        replace_file(self.path, json.dumps(header).encode() + b"\n" + write_song(song))

    def discard(self) -> None:
        if self._lock.isLocked():
            self.path.unlink(missing_ok=True)
            self.release()

    def header(self) -> dict[str, Any]:
        """Empty if it cannot be read: the song after it may still be whole."""
        try:
            with self.path.open("rb") as file:
                header = json.loads(file.readline(_LONGEST_HEADER))
        except (OSError, ValueError):
            return {}
        return header if isinstance(header, dict) else {}

    @property
    def name(self) -> str:
        return str(self.header().get("name", "Recovered song"))

    def read(self, progress: Progress) -> tuple[Song, str, SongFile | None, str]:
        """What a Document is made from."""
        header = self.header()
        try:
            data = self.path.read_bytes()
        except OSError as error:
            raise FileError(f"Cannot open {self.path}: {reason(error)}") from error
        song = parse_file(self.path, data.partition(b"\n")[2] if header else data, progress)
        file = None
        match header.get("file"):
            case {"path": str(path), "digest": str(digest), "unreadable_bytes": int(unreadable)}:
                file = SongFile(Path(path), digest, unreadable)
        encoding = str(header.get("encoding"))
        return song, encoding if encoding in ENCODINGS else "utf-8", file, self.name


def _is_at_risk(document: Document) -> bool:
    return document.is_modified or document.with_take is not None


def _header_of(document: Document) -> dict[str, Any]:
    file = document.file
    return {
        "version": FORMAT_VERSION,
        "name": document.name,
        "encoding": document.encoding,
        "file": file
        and {
            "path": str(file.path),
            "digest": file.digest,
            "unreadable_bytes": file.unreadable_bytes,
        },
    }


class Recovery(QObject):
    failed = Signal(str)

    def __init__(self, workspace: Workspace, folder: Path) -> None:
        super().__init__(workspace)
        self._workspace, self._folder = workspace, folder
        self._slots: dict[Document, Slot] = {}
        self._writer = ThreadPoolExecutor(1)  # one thread, so that writes and removals keep order
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._write_changes)
        workspace.added.connect(self._watch)
        workspace.removed.connect(self.forget)

    def abandoned(self) -> list[Slot]:
        """Claims the files that no running copy owns. Adopt, discard or release each."""
        slots = [Slot(path) for path in sorted(self._folder.glob("*.recovery"))]
        return [slot for slot in slots if slot.claim()]

    def adopt(self, document: Document, slot: Slot) -> None:
        """The file stays until the recovered song is saved or closed."""
        document.undo_stack.resetClean()
        self._slots[document] = slot

    def _watch(self, document: Document) -> None:
        document.edited.connect(self._schedule)
        document.take_grew.connect(self._schedule)
        document.take_grew.connect(self._drop_saved)
        document.title_changed.connect(self._drop_saved)

    def _schedule(self) -> None:
        if not self._timer.isActive():  # steady editing must not put it off
            songs = (document.song for document in self._workspace.documents)
            events = sum(len(track.events) for song in songs for track in song.tracks)
            self._timer.start(
                min(_SHORTEST_DELAY + events // _EVENTS_A_MILLISECOND, _LONGEST_DELAY)
            )

    def _drop_saved(self) -> None:
        for document in [document for document in self._slots if not _is_at_risk(document)]:
            self.forget(document)

    def forget(self, document: Document) -> None:
        if slot := self._slots.pop(document, None):
            self._writer.submit(slot.discard).add_done_callback(self._report)

    def _write_changes(self) -> None:
        for document in filter(_is_at_risk, self._workspace.documents):
            if document not in self._slots:
                self._slots[document] = Slot(self._folder / f"{os.urandom(16).hex()}.recovery")
            slot = self._slots[document]
            state = _header_of(document), document.with_take or document.song
            if slot.holds != state:
                slot.holds = state
                self._writer.submit(slot.write, *state).add_done_callback(self._report)

    def _report(self, job: Future[None]) -> None:
        if error := job.exception():
            cause = reason(error) if isinstance(error, OSError) else error
            self.failed.emit(f"The recovery file cannot be kept up to date, so save soon: {cause}")

    def write_now(self) -> None:
        self._write_changes()
        self._writer.submit(lambda: None).result()

    def close(self) -> None:
        """Work that is still open and unsaved stays on disk for the next start."""
        self._timer.stop()
        self.write_now()
        for slot in self._slots.values():
            slot.release()
