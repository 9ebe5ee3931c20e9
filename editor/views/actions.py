"""An action is declared once, as data. Menus, toolbars and shortcuts are made from that."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar, QToolBar, QToolButton, QWidget

from editor.records import record
from editor.views.desk import Desk
from editor.views.icons import icon
from editor.views.plain import tooltip

Test = Callable[[Desk], bool]


def always(desk: Desk) -> bool:
    return True


def has_document(desk: Desk) -> bool:
    return desk.workspace.current is not None


def when(test: Test) -> Test:
    """A test that needs a document."""
    return lambda desk: has_document(desk) and test(desk)


has_selection = when(lambda desk: bool(desk.document.selection))


@record
class Action:
    id: str
    text: str
    run: Callable[[Desk], object]
    keys: str = ""  # as QKeySequence reads a list: "Ctrl+Y; Ctrl+Shift+Z"
    icon: str = ""
    enabled: Test = has_document
    checked: Test | None = None
    looks: Callable[[Desk], tuple[str, str]] | None = None  # its text and icon, if they vary
    in_roll_only: bool = False  # the lists need these keys for themselves


class Menu(NamedTuple):
    """None separates entries. A menu with `fill` is refilled each time that it opens."""

    title: str
    entries: Sequence["Action | Menu | None"] = ()
    fill: Callable[[Desk, QMenu], None] | None = None

    def actions(self, above: str = "") -> Iterator[tuple[str, Action]]:
        """Each with the titles of the menus that lead to it."""
        path = above + self.title.replace("&", "")
        for entry in self.entries:
            if isinstance(entry, Menu):
                yield from entry.actions(f"{path} > ")
            elif entry:
                yield path, entry


def keys_from(text: str) -> list[QKeySequence]:
    keys = QKeySequence.listFromString(text) if text else []
    return [key for key in keys if key.toString()]


def keys_in_words(keys: Sequence[QKeySequence]) -> str:
    return ", ".join(key.toString(QKeySequence.SequenceFormat.NativeText) for key in keys)


class ActionSet(QObject):
    """The QActions of a window, kept in step with the model."""

    def __init__(self, desk: Desk, menus: Sequence[Menu]) -> None:
        super().__init__(desk)
        self._desk = desk
        self._menus = menus
        entries = [entry for menu in menus for entry in menu.actions()]
        self.declared = {action.id: action for _, action in entries}
        self.paths = {action.id: path for path, action in entries}
        self._by_test: dict[Test, list[str]] = defaultdict(list)
        for key, action in self.declared.items():
            self._by_test[action.enabled].append(key)
        self._varying = [one for one in self.declared.values() if one.checked or one.looks]
        self._answers: dict[Test, bool] = {}
        self._icons: dict[QAction, str] = {}
        self._group = QActionGroup(self)
        self._group.setExclusive(False)
        self._group.triggered.connect(lambda action: self._run(self.declared[action.objectName()]))
        desk.actions.update((key, self._create(action)) for key, action in self.declared.items())
        self._bind_keys()
        workspace = desk.workspace
        for signal in (
            *(workspace.changed, workspace.options_changed, desk.saved),
            *(desk.toolbox.changed, desk.transport.changed, desk.recorder.changed),
        ):
            signal.connect(self.refresh)
        workspace.undo_group.indexChanged.connect(self._refresh_looks)
        self.refresh()

    def _create(self, declared: Action) -> QAction:
        # Not by `addAction`: PySide would drop that one along with the first button that shows it.
        action = QAction(declared.text, self._group)
        action.setCheckable(declared.checked is not None)
        action.setObjectName(declared.id)
        action.setIconVisibleInMenu(False)
        return action

    @classmethod
    def of(cls, desk: Desk) -> "ActionSet":
        found = desk.findChild(cls)
        assert found
        return found

    def _bind_keys(self) -> None:
        """A key that the user gave to one action is taken from any that has it by default."""
        stored: dict[str, Any] = self._desk.preferences.get("shortcuts", {})
        own = {key: keys_from(text) for key, text in stored.items() if isinstance(text, str)}
        taken = {k.toString() for key in own.keys() & self.declared.keys() for k in own[key]}
        for key, declared in self.declared.items():
            usual = [k for k in keys_from(declared.keys) if k.toString() not in taken]
            self._desk.actions[key].setShortcuts(own.get(key, usual))
            self._dress(self._desk.actions[key], declared.text, declared.icon)

    def set_keys(self, keys: Mapping[str, list[QKeySequence]]) -> None:
        """By id. Only what differs from the defaults is stored, so that new defaults arrive."""
        changed = {k: own for k, own in keys.items() if own != keys_from(self.declared[k].keys)}
        stored = {key: QKeySequence.listToString(own) for key, own in changed.items()}
        self._desk.preferences.set("shortcuts", stored)
        self._bind_keys()
        self.refresh()

    def _dress(self, action: QAction, text: str, icon_name: str) -> None:
        action.setText(text)
        if icon_name and icon_name != self._icons.get(action):
            self._icons[action] = icon_name
            action.setIcon(icon(icon_name, "playhead" if icon_name == "record" else "ink"))
        keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        words = action.iconText() + (f" ({keys})" if keys else "")
        action.setToolTip(tooltip(words).replace("<p>", "<p style='white-space:pre'>"))

    def _run(self, declared: Action) -> None:
        self._desk.acting.emit()
        with self._desk.reporting():
            if declared.enabled(self._desk):
                declared.run(self._desk)
        if declared.checked:
            self.refresh()  # Qt has flipped the mark, whatever came of it

    def refresh(self) -> None:
        self._refresh(self._by_test, self._varying)

    def _refresh_looks(self) -> None:
        """Undo and Redo, whose stack moves on only after the song has changed."""
        varying = [declared for declared in self._varying if declared.looks]
        self._refresh([declared.enabled for declared in varying], varying)

    def _refresh(self, tests: Iterable[Test], varying: Iterable[Action]) -> None:
        desk = self._desk
        for test in tests:
            if (answer := test(desk)) != self._answers.get(test):
                self._answers[test] = answer
                for key in self._by_test[test]:
                    desk.actions[key].setEnabled(answer)
        for declared in varying:
            action, enabled = desk.actions[declared.id], self._answers[declared.enabled]
            if declared.checked:
                action.setChecked(enabled and declared.checked(desk))
            if declared.looks and (looks := declared.looks(desk))[0] != action.text():
                self._dress(action, *looks)

    def install(self, bar: QMenuBar, roll_area: QWidget) -> None:
        for menu in self._menus:
            self._build(bar.addMenu(menu.title), menu)
        for key, declared in self.declared.items():
            action = self._desk.actions[key]
            if declared.in_roll_only:
                action.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
                roll_area.addAction(action)

    def _build(self, widget: QMenu, menu: Menu) -> None:
        widget.aboutToShow.connect(self.refresh)
        if menu.fill:
            _refill_on_showing(widget, partial(menu.fill, self._desk))
        for entry in menu.entries:
            if entry is None:
                widget.addSeparator()
            elif isinstance(entry, Menu):
                self._build(widget.addMenu(entry.title), entry)
            else:
                widget.addAction(self._desk.actions[entry.id])


def add_actions(desk: Desk, target: QMenu | QToolBar, ids: str) -> None:
    """`ids` are separated by spaces, and "|" adds a separator."""
    for key in ids.split():
        if key == "|":
            target.addSeparator()
        else:
            target.addAction(desk.actions[key])


def popup_menu(desk: Desk, parent: QWidget, ids: str = "") -> QMenu:
    """A context menu that frees itself."""
    menu = QMenu(parent)
    menu.aboutToHide.connect(lambda: menu.setProperty("closed", True))
    for old in parent.findChildren(QMenu, options=Qt.FindChildOption.FindDirectChildrenOnly):
        if old.property("closed"):
            old.deleteLater()
    add_actions(desk, menu, ids)
    return menu


def _refill_on_showing(menu: QMenu, fill: Callable[[QMenu], None]) -> None:
    def refill() -> None:
        menu.clear()
        for submenu in menu.findChildren(QMenu):
            submenu.deleteLater()
        fill(menu)

    menu.aboutToShow.connect(refill)


def menu_button(fill: Callable[[QMenu], None], purpose: str) -> QToolButton:
    button = QToolButton()
    button.setProperty("opensMenu", True)
    button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
    button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    button.setToolTip(purpose)
    button.setAccessibleName(purpose)
    button.setMenu(menu := QMenu(button))
    _refill_on_showing(menu, fill)
    return button


def add_toggle(menu: QMenu, text: str, is_on: bool, flip: Callable[[], object]) -> None:
    action = menu.addAction(text, lambda: flip())
    action.setCheckable(True)
    action.setChecked(is_on)
