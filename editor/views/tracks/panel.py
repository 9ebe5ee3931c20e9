"""The track list with its toolbar."""

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QToolBar, QVBoxLayout, QWidget

from editor.views.actions import add_actions
from editor.views.desk import Desk
from editor.views.tracks.view import TrackView


class TrackPanel(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self.view, bar = TrackView(desk), QToolBar(iconSize=QSize(16, 16))
        self.setFocusProxy(self.view)
        add_actions(desk, bar, "track.add track.delete track.up track.down")
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.view)
        layout.addWidget(bar)
