"""Choosing files to read and to write."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from editor.errors import FileError
from editor.views.desk import Desk

_SUFFIXES = ("mid", "midi", "kar", "rmi", "smf", "sty", "prs", "sst", "bcs", "pcs")
_PATTERNS = " ".join(f"*.{suffix} *.{suffix.upper()}" for suffix in _SUFFIXES)
_FILTERS = f"MIDI, karaoke and style files ({_PATTERNS});;All files (*)"


def _folder(desk: Desk) -> Path:
    document = desk.workspace.current
    known = [document.file.path] if document and document.file else desk.preferences.recent_files
    return known[0].parent if known else Path.home()


def choose_files(desk: Desk, title: str) -> list[Path]:
    names, _ = QFileDialog.getOpenFileNames(
        desk.window,
        title,
        str(_folder(desk)),
        _FILTERS,
        "",
        QFileDialog.Option.HideNameFilterDetails,
    )
    return [Path(name) for name in names]


def choose_target(desk: Desk, title: str, name: str, filters: str = _FILTERS) -> Path | None:
    """A name that is typed with no suffix gets that of `name`."""
    dialog = QFileDialog(desk.window, title, str(_folder(desk)), filters)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setOption(QFileDialog.Option.HideNameFilterDetails)
    dialog.setDefaultSuffix(Path(name).suffix)
    dialog.selectFile(name)
    chosen = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    return chosen


def choose_export(desk: Desk, title: str, ending: str, filters: str = _FILTERS) -> Path | None:
    """`ending` follows the song's name in the name that is offered."""
    path = choose_target(desk, title, Path(desk.document.name).stem + ending, filters)
    if path and desk.workspace.document_at(path):
        raise FileError(f"Cannot export to {path.name}: that song is open. Choose another name")
    return path


def choose_file(parent: QWidget, title: str, filters: str, start: str = "") -> Path | None:
    """One that is not a song."""
    name, _ = QFileDialog.getOpenFileName(parent, title, start, filters)
    return Path(name) if name else None
