"""Reading and replacing files, so that a failure loses nothing."""

import contextlib
import errno
import os
import shutil
import stat
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from editor.errors import FileError
from editor.smf.progress import Progress, no_progress
from editor.smf.reader import read_song
from editor.smf.song import Song

LARGEST_FILE = 256 * 1024 * 1024


def read_bytes(path: Path) -> bytes:
    try:
        status = path.stat()
        if stat.S_ISDIR(status.st_mode):
            raise FileError(f"Cannot open {path.name or path}: it is a folder")
        data = b""
        if status.st_size <= LARGEST_FILE:
            with path.open("rb") as file:
                # A pipe or a device states no size.
                data = file.read(-1 if stat.S_ISREG(status.st_mode) else LARGEST_FILE + 1)
    except OSError as error:
        raise FileError(f"Cannot open {path.name or path}: {reason(error)}") from error
    if max(status.st_size, len(data)) > LARGEST_FILE:
        raise FileError(f"Cannot open {path.name}: it is too large; the limit is 256 MiB")
    return data


def parse_file(path: Path, data: bytes, progress: Progress = no_progress) -> Song:
    try:
        return read_song(data, progress)
    except FileError as error:
        raise FileError(f"Cannot open {path.name}: {error}") from error
    except MemoryError as error:
        raise FileError(f"Cannot open {path.name}: there is not enough memory") from error


def load_song(path: Path, progress: Progress = no_progress) -> Song:
    return parse_file(path, read_bytes(path), progress)


def reason(error: OSError) -> str:
    text = error.strerror or str(error)
    return text[:1].lower() + text[1:]


def replace_file(path: Path, data: bytes) -> None:
    with replacing(path) as file:
        file.write(data)


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Afterwards the file holds all the new bytes, or on any failure all the old ones."""
    target = Path(os.path.realpath(path))
    try:
        if target.is_symlink():
            raise OSError(errno.ELOOP, os.strerror(errno.ELOOP))
        is_special = path.exists() and not path.is_file()  # a pipe must not be renamed over
        with path.open("wb") if is_special else _writing_beside(target) as file:
            yield file
    except OSError as error:
        raise FileError(f"Cannot save {path.name or path}: {reason(error)}") from error


@contextlib.contextmanager
def _writing_beside(target: Path) -> Iterator[BinaryIO]:
    old = target.stat() if target.exists() else None
    if old and not os.access(target, os.W_OK):
        raise OSError(errno.EACCES, "The file is read-only")
    temporary = target.with_name(f".rollwright-{os.urandom(4).hex()}.tmp")
    file = temporary.open("xb")
    try:
        with file:
            if old:
                _copy_permissions(target, old, temporary)
            yield file
            file.flush()
            os.fsync(file.fileno())
        temporary.replace(target)
    except BaseException:
        temporary.unlink(missing_ok=True)
        raise
    _flush_folder(target.parent)


def _copy_permissions(source: Path, status: os.stat_result, copy: Path) -> None:
    """As far as we may: only root can give a file away, and FAT has no permissions at all."""
    if hasattr(os, "chown"):
        for owner in (-1, status.st_uid):
            with contextlib.suppress(OSError):
                os.chown(copy, owner, status.st_gid)
    with contextlib.suppress(OSError):
        shutil.copystat(source, copy)  # the mode, and access lists where they are attributes


def _flush_folder(folder: Path) -> None:
    """Make the rename durable, where the system can: Windows and some file systems cannot."""
    with contextlib.suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def keep_original(path: Path, data: bytes) -> Path:
    """Store a damaged original beside a file, under a name that is free."""
    number = 1
    while True:
        mark = "original" if number == 1 else f"original-{number}"
        copy = path.with_name(f"{path.stem}.{mark}{path.suffix}")
        if not os.path.lexists(copy):
            replace_file(copy, data)
            return copy
        number += 1
