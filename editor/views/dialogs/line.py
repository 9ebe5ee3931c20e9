"""A dialog that makes an edit from one line of text."""

from collections.abc import Callable
from contextlib import suppress

from PySide6.QtWidgets import QLineEdit

from editor.model.document import Document
from editor.music.change import Change
from editor.music.text import DoesNotFit
from editor.views.desk import Desk
from editor.views.dialogs.base import FormDialog


class LineDialog(FormDialog):
    def __init__(
        self,
        desk: Desk,
        title: str,
        label: str,
        opening: str,
        make: Callable[[Document, str], Change],
    ) -> None:
        super().__init__(desk.window, title)
        self._desk, self._make = desk, make
        self._line = QLineEdit(opening)
        self.form.addRow(label, self._line)

    def check(self) -> None:
        with suppress(DoesNotFit):  # making the change offers a way out
            self._make(self._desk.document, self._line.text())

    def edit(self) -> None:
        if self.run() and self._line.isModified():
            typed = self._line.text()
            self._desk.edit(lambda front: self._make(front, typed))
