"""The open documents, and which one is in front."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal, SignalInstance
from PySide6.QtGui import QUndoGroup

from editor.model.document import Document


class Workspace(QObject):
    """Repeats the front document's signals, so that a panel connects once."""

    added = Signal(Document)
    removed = Signal(Document)
    switched = Signal()
    edited = Signal()
    changed = Signal()  # also after a switch
    focus_moved = Signal()
    cursor_moved = Signal()
    options_changed = Signal()
    title_changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.documents: list[Document] = []
        self.current: Document | None = None
        self.undo_group = QUndoGroup(self)

    def document_at(self, path: Path) -> Document | None:
        return next((d for d in self.documents if d.file and d.file.is_at(path)), None)

    def add(self, document: Document) -> None:
        document.setParent(self)
        self.documents.append(document)
        self.undo_group.addStack(document.undo_stack)
        self.added.emit(document)
        self.switch_to(document)

    def remove(self, document: Document) -> None:
        place = self.documents.index(document)
        self.documents.remove(document)
        if document is self.current:
            remaining = self.documents[: place + 1]
            self.switch_to(remaining[-1] if remaining else None)
        self.undo_group.removeStack(document.undo_stack)
        self.removed.emit(document)
        document.undo_stack.clear()
        document.deleteLater()

    def switch_to(self, document: Document | None) -> None:
        if document is self.current:
            return
        if self.current:
            self.current.preview(None)
            for source, relay in self._relays(self.current):
                source.disconnect(relay)
        self.current = document
        if document:
            for source, relay in self._relays(document):
                source.connect(relay)
            self.undo_group.setActiveStack(document.undo_stack)
        self.switched.emit()
        for signal in (self.changed, self.focus_moved, self.cursor_moved, self.title_changed):
            signal.emit()

    def _relays(self, document: Document) -> list[tuple[SignalInstance, SignalInstance]]:
        return [
            (document.edited, self.edited),
            (document.changed, self.changed),
            (document.focus_moved, self.focus_moved),
            (document.cursor_moved, self.cursor_moved),
            (document.options_changed, self.options_changed),
            (document.title_changed, self.title_changed),
        ]
