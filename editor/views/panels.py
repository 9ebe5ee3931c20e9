"""The docked panels. They are put away while no song is open."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QToolBar, QWidget

from editor.views.appearance import store_bytes, stored_bytes
from editor.views.commands.viewing import PANEL_TITLES
from editor.views.desk import Desk
from editor.views.dock import Dock

_LAYOUT_VERSION = 1
_WIDE, _NARROW, _ROOM_FOR_WIDE = 480, 390, 1380  # pixels


class Panels:
    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        self._are_out = False
        for title in PANEL_TITLES:
            desk.docks[title] = dock = Dock(title, partial(_make_panel, desk, title))
            desk.window.addDockWidget(Qt.DockWidgetArea.LeftDockWidgetArea, dock)
        desk.workspace.switched.connect(self._follow_documents)
        desk.closing.connect(self._remember)
        desk.layout_reset.connect(self.reset)

    def _follow_documents(self) -> None:
        docks, has_song = self._desk.docks, self._desk.workspace.current is not None
        if has_song and not self._are_out:
            self._bring_out()
        elif self._are_out and not has_song:
            self._remember()
        for dock in docks.values() if not has_song else ():
            dock.hide()
        self._are_out = has_song

    def _bring_out(self) -> None:
        window = self._desk.window
        bars = window.findChildren(QToolBar, options=Qt.FindChildOption.FindDirectChildrenOnly)
        shown = {bar: not bar.isHidden() for bar in bars}
        if not window.restoreState(stored_bytes(self._desk, "docks"), _LAYOUT_VERSION):
            self.reset()
        for bar, is_shown in shown.items():
            bar.setVisible(is_shown)

    def _remember(self) -> None:
        if self._are_out:
            store_bytes(self._desk, "docks", self._desk.window.saveState(_LAYOUT_VERSION))

    def reset(self) -> None:
        """Tracks over Events on the left, with the others put away behind Events."""
        window, (tracks, events, *others) = self._desk.window, self._desk.docks.values()
        for dock in (tracks, events):
            window.addDockWidget(Qt.DockWidgetArea.LeftDockWidgetArea, dock)
            dock.show()
        for dock in others:
            window.tabifyDockWidget(events, dock)
            dock.hide()
        heights = [window.height() * 2 // 5, window.height() * 3 // 5]
        window.resizeDocks([tracks, events], heights, Qt.Orientation.Vertical)
        width = _WIDE if window.width() >= _ROOM_FOR_WIDE else _NARROW
        window.resizeDocks([tracks], [width], Qt.Orientation.Horizontal)


def _make_panel(desk: Desk, title: str) -> QWidget:
    """The lists load here, and not at launch."""
    from editor.views.changes_panel import ChangesPanel
    from editor.views.event_list.panel import EventPanel
    from editor.views.lyrics_panel import LyricsPanel
    from editor.views.problems import ProblemPanel
    from editor.views.tracks.panel import TrackPanel

    makers = TrackPanel, EventPanel, LyricsPanel, ChangesPanel, ProblemPanel, _history
    return dict(zip(PANEL_TITLES, makers, strict=True))[title](desk)


def _history(desk: Desk) -> QWidget:
    from PySide6.QtWidgets import QUndoView

    view = QUndoView(desk.workspace.undo_group, emptyLabel="As opened")
    view.setAccessibleName("Undo history")
    return view
