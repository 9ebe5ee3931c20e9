"""The tables' look, and a cell editor that stays open on a bad value and says why."""

from PySide6.QtCore import (
    QAbstractItemModel,
    QEvent,
    QItemSelectionModel,
    QObject,
    QPersistentModelIndex,
    Qt,
)
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QComboBox,
    QCompleter,
    QHeaderView,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from editor.errors import EditError
from editor.model.table import EditableTable, Index, Role, Table
from editor.music.text import DoesNotFit
from editor.views import plain
from editor.views.desk import Desk

_ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_NARROWEST_EDITOR, _NARROWEST_LIST = 64, 230  # pixels


def choice_box(parent: QWidget | None, choices: list[str]) -> QComboBox:
    """One that can also be typed in, and offers the choices that contain what is typed."""
    box = QComboBox(parent, editable=True, maxVisibleItems=20)
    box.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
    box.addItems(choices)
    if completer := box.completer():
        completer.setCompletionMode(QCompleter.CompletionMode.PopupCompletion)
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
    return box


def text_editor(parent: QWidget | None, choices: list[str], text: str) -> QLineEdit | QComboBox:
    if not choices:
        line = QLineEdit(parent, maxLength=2**31 - 1)
        line.setText(text)
        return line
    box = choice_box(parent, choices)
    box.setCurrentIndex(box.findText(text))
    box.setEditText(text)
    return box


def typed_in(editor: QObject) -> str:
    return editor.currentText() if isinstance(editor, QComboBox) else str(editor.property("text"))


class CellDelegate(QStyledItemDelegate):
    def __init__(self, desk: Desk, table: EditableTable, parent: QWidget) -> None:
        super().__init__(parent)
        self.desk = desk
        self._table = table
        self._editing = QPersistentModelIndex()
        self._editor: QWidget | None = None
        desk.acting.connect(self._settle)
        for signal in (desk.workspace.edited, desk.workspace.focus_moved):
            signal.connect(self._abandon)

    def _settle(self) -> None:
        if editor := self._editor:
            self.commitData.emit(editor)
            self.closeEditor.emit(editor)

    def _abandon(self) -> None:
        """The line under the editor may now be another event."""
        editor, self._editor, self._editing = self._editor, None, QPersistentModelIndex()
        if editor:
            self.closeEditor.emit(editor)

    def destroyEditor(self, editor: QWidget, index: Index) -> None:
        self._editor = None if editor is self._editor else self._editor
        super().destroyEditor(editor, index)

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        self._editing = QPersistentModelIndex(index)
        editor = text_editor(parent, list(self._table.choices(index)), index.data(Role.EditRole))
        if isinstance(editor, QComboBox):
            editor.activated.connect(lambda: self._finish(editor))
        self._editor = editor
        return editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        if line := editor.lineEdit() if isinstance(editor, QComboBox) else None:
            line.selectAll()

    def updateEditorGeometry(
        self, editor: QWidget, option: QStyleOptionViewItem, index: Index
    ) -> None:
        area = option.rect
        area.setWidth(
            max(
                area.width(),
                _NARROWEST_LIST if isinstance(editor, QComboBox) else _NARROWEST_EDITOR,
            )
        )
        if parent := editor.parentWidget():
            area.moveRight(min(area.right(), parent.width() - 1))
        editor.setGeometry(area)

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        is_press = isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress
        if is_press and isinstance(event, QKeyEvent) and event.key() in _ENTER:
            assert isinstance(editor, QWidget)
            self._finish(editor)
            return True
        return super().eventFilter(editor, event)

    def _finish(self, editor: QWidget) -> None:
        try:
            if self._editing.isValid():
                self._table.change_for(self._editing, typed_in(editor))
        except DoesNotFit:
            pass  # committing offers a way out
        except EditError as error:
            plain.show_refusal(editor, error)
            self.desk.noticed.emit(f"{error}.")
            return
        self.commitData.emit(editor)
        self.closeEditor.emit(editor)

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        """Once only: a question that this asks takes the focus, which would commit again."""
        editing, self._editing = self._editing, QPersistentModelIndex()
        if editing.isValid():
            typed, self._editor = typed_in(editor), None
            self.desk.edit(lambda _: self._table.change_for(editing, typed))


class TableView(QTableView):
    """Lines of one height, chosen whole. Enter edits the current cell."""

    def __init__(self, table: Table, name: str) -> None:
        super().__init__()
        self.setModel(table)
        self.setAccessibleName(name)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setVerticalScrollMode(QAbstractItemView.ScrollMode.ScrollPerItem)
        rows, columns = self.verticalHeader(), self.horizontalHeader()
        rows.hide()
        rows.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        rows.setMinimumSectionSize(1)
        rows.setDefaultSectionSize(self.fontMetrics().height() + 7)
        # A header asks whether each whole column is selected, row by row, so it is told of none.
        columns.setSelectionModel(QItemSelectionModel(table, self))
        columns.setSectionsClickable(False)
        columns.setHighlightSections(False)
        columns.setMinimumSectionSize(20)

    def fit_column(self, column: int, sample: str) -> None:
        self.setColumnWidth(column, self.fontMetrics().horizontalAdvance(sample) + 9)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        index = self.currentIndex()
        is_idle = self.state() != QAbstractItemView.State.EditingState
        if event.key() in _ENTER and is_idle and index.flags() & Qt.ItemFlag.ItemIsEditable:
            self.edit(index)
        else:
            super().keyPressEvent(event)
