"""The main window. It only assembles its parts."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow

from editor.views.actions import ActionSet
from editor.views.appearance import Appearance
from editor.views.commands import files
from editor.views.commands.menus import MENUS
from editor.views.desk import Desk
from editor.views.editor_stack import EditorStack
from editor.views.panels import Panels
from editor.views.silence_bar import SilenceBar
from editor.views.status_bar import StatusBar
from editor.views.transport_bar import TransportBar


class MainWindow(QMainWindow):
    def __init__(
        self, settings_folder: Path, data_folder: Path, *, awaits_song: bool = False
    ) -> None:
        super().__init__()
        self.desk = desk = Desk(self, settings_folder, data_folder)
        self.appearance = Appearance(desk)
        self.action_set = ActionSet(desk, MENUS)
        self.transport_bar, self.silence_bar = TransportBar(desk), SilenceBar(desk)
        self.status = StatusBar(desk)
        self.panels = Panels(desk)
        self.middle = EditorStack(desk, awaits_song=awaits_song)
        self.setCentralWidget(self.middle)
        self.area = self.middle.area
        self.addToolBar(self.transport_bar)
        self.addToolBarBreak()
        self.addToolBar(self.silence_bar)
        self.setStatusBar(self.status)
        self.setAcceptDrops(True)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.action_set.install(self.menuBar(), self.area.stack)
        self.middle.setFocus()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        event.acceptProposedAction()
        for url in event.mimeData().urls():
            if url.isLocalFile():
                files.open_path(self.desk, Path(url.toLocalFile()))

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(files.close_all(self.desk))
