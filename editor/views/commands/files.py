"""Opening, saving and closing."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QMenu

from editor.assets import asset
from editor.model.document import Document
from editor.model.recovery import Slot
from editor.model.song_file import SongFile, open_file
from editor.music.names import counted
from editor.music.new_song import empty_song
from editor.smf.files import keep_original, load_song, read_bytes, replace_file
from editor.smf.writer import write_song
from editor.views import dialogs, plain
from editor.views.actions import Action, Menu, always
from editor.views.desk import Desk
from editor.views.tasks import run_task


def open_path(desk: Desk, path: Path) -> None:
    if document := desk.workspace.document_at(path):
        desk.workspace.switch_to(document)
        return
    with desk.reporting():
        opened = run_task(desk.window, f"Opening {path.name}…", partial(open_file, path))
        document = Document(*opened)
        document.encoding = desk.preferences.encoding_for(opened.file.digest) or opened.encoding
        desk.workspace.add(document)
        desk.preferences.remember_file(path)


def offer_recovery(desk: Desk) -> None:
    for slot in desk.recovery.abandoned():
        question = f"Recover your unsaved work on {slot.name}?"
        detail = "Rollwright stopped before it was saved. If you cancel, you are asked next time."
        answer = plain.ask(desk.window, question, detail, "Recover", "Discard")
        if answer == "Discard":
            slot.discard()
        elif answer is None or not _recover(desk, slot):
            slot.release()


def _recover(desk: Desk, slot: Slot) -> bool:
    with desk.reporting():
        document = Document(*run_task(desk.window, f"Recovering {slot.name}…", slot.read))
        desk.recovery.adopt(document, slot)
        desk.workspace.add(document)
        desk.noticed.emit(f"Recovered {document.name}. Save it to keep the work.")
        return True
    return False


def _open_chosen(desk: Desk) -> None:
    for path in dialogs.files.choose_files(desk, "Open"):
        open_path(desk, path)


def _open_demo(desk: Desk) -> None:
    desk.workspace.add(Document(load_song(asset("demo.mid")), "utf-8", name="Demo"))


def _list_recent(desk: Desk, menu: QMenu) -> None:
    for path in desk.preferences.recent_files:
        title = plain.no_mnemonic(f"{path.name}  –  {path.parent}")
        menu.addAction(title, partial(open_path, desk, path))
    if menu.isEmpty():
        menu.addAction("No recent files").setEnabled(False)


def save(desk: Desk, document: Document) -> bool:
    """Whether it was saved."""
    return (
        _save_to(desk, document, document.file.path) if document.file else save_as(desk, document)
    )


def save_as(desk: Desk, document: Document) -> bool:
    name = document.file.path.name if document.file else document.name
    path = dialogs.files.choose_target(
        desk, "Save As", name if Path(name).suffix else f"{name}.mid"
    )
    return path is not None and _save_to(desk, document, path)


def _save_to(desk: Desk, document: Document, path: Path) -> bool:
    desk.recorder.stop_in(document)
    song, file, title = document.song, document.file, f"Saving {path.name}…"
    overwrites = file is not None and file.is_at(path) and path.exists()
    if file and overwrites and file.has_changed():
        detail = "Another program has written to it since. Overwriting loses what that wrote."
        question = f"{path.name} has changed on disk."
        answer = plain.ask(desk.window, question, detail, "Save As…", "Overwrite")
        if answer != "Overwrite":
            return answer is not None and save_as(desk, document)
    dropped = file.unreadable_bytes - song.unreadable_bytes if file else 0
    if dropped > 0 and not _may_drop(desk, dropped, overwrites=overwrites):
        return False
    with desk.reporting():
        data = run_task(desk.window, title, partial(write_song, song))
        if dropped > 0 and overwrites:
            desk.noticed.emit(
                f"The original is kept as {keep_original(path, read_bytes(path)).name}"
            )
        run_task(desk.window, title, lambda _: replace_file(path, data), must_finish=True)
        document.mark_saved(saved := SongFile.of(path, data, song))
        desk.preferences.remember_file(path)
        if document.encoding != "utf-8":
            desk.preferences.remember_encoding(saved.digest, document.encoding)
        desk.saved.emit()
        desk.described.emit(f"Saved {path}")
        return True
    return False


def _may_drop(desk: Desk, count: int, *, overwrites: bool) -> bool:
    question = f"Saving repairs this file, and drops {counted(count, 'unreadable byte')}."
    detail = "The original is kept beside it." if overwrites else "The original stays as it is."
    return bool(plain.ask(desk.window, question, detail, "Save"))


def may_discard(desk: Desk, document: Document) -> bool:
    """Asks first if it has unsaved edits."""
    desk.recorder.stop_in(document)
    if not document.is_modified:
        return True
    desk.workspace.switch_to(document)
    question = f"Save the changes to {document.name}?"
    answer = plain.ask(desk.window, question, "If you don't, they are lost.", "Save", "Don't Save")
    return save(desk, document) if answer == "Save" else answer is not None


def close_document(desk: Desk, document: Document) -> None:
    if may_discard(desk, document):
        desk.workspace.remove(document)


def close_all(desk: Desk) -> bool:
    """Whether the user let every song go, and so the window may close."""
    if not all(may_discard(desk, document) for document in desk.workspace.documents):
        return False
    for document in list(desk.workspace.documents):
        desk.workspace.remove(document)
    desk.close()
    return True


def _new(desk: Desk) -> None:
    desk.workspace.add(Document(empty_song(), "utf-8"))


OPENING = (
    Action("file.new", "&New", _new, "Ctrl+N", "new", always),
    Action("file.open", "&Open…", _open_chosen, "Ctrl+O", "open", always),
    Menu("Open &Recent", fill=_list_recent),
    Action("file.demo", "Open the &Demo Song", _open_demo, enabled=always),
)
SAVING = (
    Action("file.save", "&Save", lambda desk: save(desk, desk.document), "Ctrl+S", "save"),
    Action("file.save_as", "Save &As…", lambda desk: save_as(desk, desk.document), "Ctrl+Shift+S"),
)
CLOSING = (
    Action("file.close", "&Close", lambda desk: close_document(desk, desk.document), "Ctrl+W"),
    Action("file.quit", "&Quit", lambda desk: desk.window.close(), "Ctrl+Q", enabled=always),
)
