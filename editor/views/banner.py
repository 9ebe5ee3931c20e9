"""The banner over a song that has problems."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QLabel,
    QPushButton,
)

from editor.model.document import Document
from editor.music.names import counted
from editor.music.problems import is_damaged, problems_of
from editor.views import plain
from editor.views.desk import Desk
from editor.views.icons import icon, icon_button


class Banner(QFrame):
    """Tells of what was found on opening. It never appears later, which would move the roll."""

    def __init__(self, desk: Desk, document: Document) -> None:
        super().__init__()
        self._document = document
        self._was_damaged = is_damaged(document.song)
        count = len(problems_of(document.song))
        sign = QLabel()
        sign.setPixmap(
            icon(*(("warning", "warning") if self._was_damaged else ("info", "quiet"))).pixmap(16)
        )
        self.text = plain.ElidedLabel("" if self._was_damaged else "quiet")
        if self._was_damaged:
            self.setObjectName("banner")
            self.text.show_text("This file is damaged. All that could be read is here.")
        else:
            self.text.show_text(
                f"This file has {counted(count, 'thing')} that may not play as meant."
            )
        self.button = QPushButton("Show Problems", flat=True)
        self.button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.button.clicked.connect(lambda: desk.show_panel("Problems"))
        layout = QHBoxLayout(self)
        layout.setContentsMargins(10, 2, 4, 2)
        layout.addWidget(sign)
        layout.addWidget(self.text, 1)
        layout.addWidget(self.button)
        layout.addWidget(icon_button("close", "Dismiss", self.hide))
        if not count:
            self.hide()
        document.edited.connect(self._hide_if_repaired)

    def _hide_if_repaired(self) -> None:
        if self._was_damaged and self.isVisible() and not is_damaged(self._document.song):
            self.hide()
