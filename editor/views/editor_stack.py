"""The middle of the window: the open songs, or a welcome while there is none."""

from functools import cached_property

from PySide6.QtWidgets import QStackedWidget, QWidget

from editor.views.desk import Desk
from editor.views.editor_area import EditorArea
from editor.views.welcome import Welcome


class EditorStack(QStackedWidget):
    def __init__(self, desk: Desk, *, awaits_song: bool) -> None:
        """If it awaits a song, it stays blank until the next `refresh`."""
        super().__init__()
        self._desk = desk
        self.area = EditorArea(desk)
        self.addWidget(QWidget())
        self.addWidget(self.area)
        desk.workspace.switched.connect(self.refresh)
        desk.workspace.title_changed.connect(self._show_title)
        if not awaits_song:
            self.refresh()
        self._show_title()

    @cached_property
    def welcome(self) -> Welcome:
        self.addWidget(welcome := Welcome(self._desk))
        return welcome

    def refresh(self) -> None:
        has_song = self._desk.workspace.current is not None
        self.setCurrentWidget(self.area if has_song else self.welcome)
        self.setFocusProxy(self.area.page if has_song else self.welcome)
        self.setFocus()

    def _show_title(self) -> None:
        document, window = self._desk.workspace.current, self._desk.window
        # Qt puts its modified mark at "[*]", and reads a doubled one as those three characters.
        name = document and document.name.replace("[*]", "[*][*]")
        window.setWindowTitle(f"{name}[*] – Rollwright" if name else "[*]Rollwright")
        window.setWindowModified(bool(document and document.is_modified))
