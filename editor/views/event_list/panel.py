"""The event list with its toolbar: which tracks, the filter, and finding text."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QLineEdit, QMenu, QToolBar, QVBoxLayout, QWidget

from editor.music.kinds import Group
from editor.views.actions import add_actions, add_toggle, menu_button
from editor.views.desk import Desk
from editor.views.event_list.view import EventView
from editor.views.tool_strip import Picker

_ALL_GROUPS, _ALL_CHANNELS = frozenset(Group), frozenset(range(16))


class EventPanel(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk = desk
        self.table = desk.event_table
        self.view = EventView(desk, self.table)
        self.scope = Picker(
            "Which tracks to list", {"This track": False, "All tracks": True}, self._list_all
        )
        self.filter_button = menu_button(self._fill_filter, "Choose which events are listed")
        self.finder = QLineEdit(placeholderText="Find", clearButtonEnabled=True)
        self.finder.setAccessibleName("Find events")
        self.finder.setToolTip("List only events with this text, name or bytes")
        bar = QToolBar(iconSize=QSize(16, 16))
        for widget in (self.scope, self.filter_button, self.finder):
            bar.addWidget(widget)
        add_actions(desk, bar, "insert.event event.earlier event.later")
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(bar)
        layout.addWidget(self.view)
        self.setFocusProxy(self.finder)
        self.finder.textChanged.connect(lambda text: self._filter(text=text))
        self.finder.returnPressed.connect(self._go_to_next)
        desk.workspace.cursor_moved.connect(self._follow_playback)
        self._filter()

    def _list_all(self, all_tracks: bool) -> None:
        self.table.show(self.table.filter, all_tracks=all_tracks)

    def _filter(self, **values: Any) -> None:
        wanted = replace(self.table.filter, **values)
        self.table.show(wanted, all_tracks=self.table.all_tracks)
        hides = (wanted.groups, wanted.channels) != (_ALL_GROUPS, _ALL_CHANNELS)
        self.filter_button.setText("Filter ●" if hides else "Filter")

    def _fill_filter(self, menu: QMenu) -> None:
        wanted = self.table.filter
        menu.addAction(
            "Show Everything", partial(self._filter, groups=_ALL_GROUPS, channels=_ALL_CHANNELS)
        )
        only = menu.addMenu("Show Only")
        channels = menu.addMenu("Channel")
        menu.addSeparator()
        for group in Group:
            only.addAction(group.value, partial(self._filter, groups=frozenset({group})))
            add_toggle(
                menu,
                group.value,
                group in wanted.groups,
                partial(self._filter, groups=wanted.groups ^ {group}),
            )
        for title, own in (
            ("All", _ALL_CHANNELS),
            *((str(c + 1), frozenset({c})) for c in range(16)),
        ):
            add_toggle(channels, title, wanted.channels == own, partial(self._filter, channels=own))
        menu.addSeparator()
        add_toggle(
            menu, "Raw: Ons, Offs and Bytes", wanted.raw, partial(self._filter, raw=not wanted.raw)
        )

    def _go_to_next(self) -> None:
        if count := self.table.rowCount():
            has_place = self.view.selectionModel().hasSelection()
            self.view.selectRow((self.view.currentIndex().row() + 1) % count if has_place else 0)

    def _follow_playback(self) -> None:
        desk, document = self._desk, self._desk.workspace.current
        line = -1
        if document and desk.transport.is_playing:
            line = self.table.lines.first_after(self.table.song, int(document.cursor))
        self.view.mark_playing(line, follow=desk.toolbox.now.follow)
