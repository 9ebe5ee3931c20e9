"""Works the main window as a user does: with mouse and key events."""

from PySide6.QtCore import QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QKeySequence, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QComboBox, QFileDialog, QMessageBox

from editor.music.chosen import chosen_notes
from editor.smf.writer import write_song
from editor.views.commands.files import open_path
from tests.support import midi
from tests.support.jack import wait_for

LEFT, RIGHT, MIDDLE = Qt.LeftButton, Qt.RightButton, Qt.MiddleButton
NONE, SHIFT, CTRL, ALT = Qt.NoModifier, Qt.ShiftModifier, Qt.ControlModifier, Qt.AltModifier


class Driver:
    def __init__(self, window, folder):
        self.window, self.desk, self.folder = window, window.desk, folder
        self.notices = []
        self.asked = []  # the text of each message box that was answered
        self._answers = []
        self.answer_all = None  # a function for any dialog that has no answer of its own
        self._answerer = QTimer(window, interval=5)
        self._answerer.timeout.connect(self._answer_dialog)
        self._answerer.start()
        self.desk.noticed.connect(self.notices.append)

    document = property(lambda self: self.desk.document)
    song = property(lambda self: self.document.song)
    viewport = property(lambda self: self.document.viewport)
    page = property(lambda self: self.window.area.page)
    roll = property(lambda self: self.page.roll)
    events = property(lambda self: self.panel("Events").view)
    tracks = property(lambda self: self.panel("Tracks").view)
    steps = property(lambda self: self.document.undo_stack.index())
    spans = property(lambda self: midi.spans(self.song, self.document.index))
    rows = property(lambda self: midi.rows(self.song, self.document.index))

    @property
    def chosen_keys(self):
        return sorted(chosen_notes(self.document.track, self.document.selection).key.tolist())

    def panel(self, title):
        return self.desk.docks[title].panel

    def open(self, content, name="song.mid"):
        """`content` is a Song or bytes. Returns the path of the file."""
        path = self.folder / name
        path.write_bytes(content if isinstance(content, bytes) else write_song(content))
        open_path(self.desk, path)
        self.settle()
        self.settle()  # the docks fill after their first paint
        return path

    def open_notes(self, *spans, **options):
        """At two pixels a tick, with middle C in view."""
        path = self.open(midi.song(midi.notes(*spans), **options))
        self.zoom()
        return path

    def zoom(self, pixels_a_tick=2.0):
        self.viewport.zoom_time(pixels_a_tick / self.viewport.scale, 0)
        self.viewport.scroll_to(0, self.viewport.top)

    def settle(self):
        if not self.window.isActiveWindow() and not QApplication.activeModalWidget():
            self.window.activateWindow()
        QApplication.processEvents()

    def wait(self, condition, seconds=15.0):
        return wait_for(condition, seconds, lambda pause: QTest.qWait(int(pause * 1000)))

    def at(self, tick, key):
        y = int(self.viewport.y_of(key)) + self.viewport.key_height // 2
        return QPoint(int(self.viewport.x_of(tick)), y)

    def click(self, point, modifiers=NONE, button=LEFT, on=None):
        QTest.mouseClick(on or self.roll, button, modifiers, point)

    def double_click(self, point, on=None):
        self.click(point, on=on)
        QTest.mouseDClick(on or self.roll, LEFT, NONE, point)
        QTest.mouseRelease(on or self.roll, LEFT, NONE, point)

    def hold(self, *points, modifiers=NONE, button=LEFT, on=None):
        """Press at the first point and move through the rest."""
        QTest.mousePress(on or self.roll, button, modifiers, points[0])
        for point in points[1:]:
            QTest.mouseEvent(QTest.MouseMove, on or self.roll, Qt.NoButton, modifiers, point)

    def release(self, point, modifiers=NONE, button=LEFT, on=None):
        QTest.mouseRelease(on or self.roll, button, modifiers, point)

    def drag(self, *points, **how):
        if len(points) == 2:
            points = (points[0], (points[0] + points[1]) / 2, points[1])
        self.hold(*points, **how)
        self.release(points[-1], **how)

    def wheel(self, point, notches=0, modifiers=NONE, pixels=(0, 0)):
        event = QWheelEvent(
            QPointF(point),
            QPointF(self.roll.mapToGlobal(point)),
            QPoint(*pixels),
            QPoint(0, 120 * notches),
            Qt.NoButton,
            modifiers,
            Qt.NoScrollPhase,
            False,
        )
        QApplication.sendEvent(self.roll, event)

    def keys(self, *sequences):
        for sequence in sequences:
            combination = QKeySequence(sequence)[0]
            QTest.keyClick(self._focus(), combination.key(), combination.keyboardModifiers())
            self.settle()

    def type(self, text):
        if text.isascii():
            QTest.keyClicks(self._focus(), text)
        else:
            editor = self._focus()
            (editor.lineEdit() if isinstance(editor, QComboBox) else editor).insert(text)

    def _focus(self):
        return QApplication.activePopupWidget() or QApplication.focusWidget() or self.window

    def run(self, action_id):
        """As from the menu."""
        action = self.desk.actions[action_id]
        assert action.isEnabled()
        action.trigger()
        self.settle()

    def dialog(self, action_id, *, accept=True, during=None, **values):
        """Run an action, and set its dialog's parameters by name."""

        def fill_in(dialog):
            for name, value in values.items():
                widget, holder = dialog.widgets[name]
                widget.setProperty(
                    holder, widget.findText(value) if isinstance(value, str) else value
                )
            if during:
                during(dialog)
            self.keys("Return" if accept else "Esc")

        self.answer(fill_in)
        self.run(action_id)

    def form(self, *texts):
        """An answer that types in successive fields, and presses Enter."""

        def fill_in(_dialog):
            for number, text in enumerate(texts):
                self.keys(*["Tab"] * bool(number), "Ctrl+A")
                self.type(text)
                if popup := QApplication.activePopupWidget():
                    popup.hide()
            self.keys("Return")

        return fill_in

    def pick(self, button, *path):
        """Choose from a button's menu, through any submenus."""
        menu = button.menu()
        menu.aboutToShow.emit()
        for text in path:
            (action,) = [a for a in menu.actions() if a.text().strip("● ") == text]
            menu = action.menu()
        action.trigger()
        self.settle()

    def cell(self, view, row, column):
        index = view.model().index(row, column)
        view.scrollTo(index)
        return view.visualRect(index).center()

    def click_cell(self, view, row, column, modifiers=NONE):
        self.click(self.cell(view, row, column), modifiers, on=view.viewport())

    def edit_cell(self, view, row, column, text):
        self.double_click(self.cell(view, row, column), on=view.viewport())
        self.fill(text)

    def type_in_cell(self, view, row, column, text):
        """By F2, for the cells where a double click opens a dialog."""
        self.click_cell(view, row, column)
        self.keys("F2")
        self.fill(text)

    def fill(self, text):
        """Replace what the open editor holds, and press Enter."""
        self.keys("Ctrl+A", "Backspace")
        self.type(text)
        if popup := QApplication.activePopupWidget():
            popup.hide()
        self.keys("Return")

    def column(self, view, column):
        model = view.model()
        return [model.index(row, column).data() for row in range(model.rowCount())]

    def answer(self, *answers):
        """For the next dialogs: a button's text, a path to choose, or a function of the dialog."""
        self._answers += answers

    def _answer_dialog(self):
        dialog = QApplication.activeModalWidget()
        if dialog is None or dialog.inherits("QProgressDialog") or dialog.property("answered"):
            return
        dialog.setProperty("answered", True)
        # A timer of its own, because an answer may open another dialog.
        QTimer.singleShot(0, lambda: self._give_answer(dialog))

    def _give_answer(self, dialog):
        text = dialog.text() if isinstance(dialog, QMessageBox) else dialog.windowTitle()
        self.asked.append(text)
        dialog.activateWindow()
        QApplication.processEvents()
        try:
            answer = self._answers.pop(0) if self._answers else self.answer_all
            assert answer, f"unexpected dialog: {text}"
            if callable(answer):
                answer(dialog)
            elif isinstance(dialog, QFileDialog):
                dialog.findChild(object, "fileNameEdit").setText(str(answer))
                dialog.setOption(QFileDialog.DontConfirmOverwrite)
                dialog.accept()
            else:
                (button,) = [b for b in dialog.buttons() if b.text().replace("&", "") == answer]
                QTest.mouseClick(button, LEFT)
        finally:
            if dialog.isVisible():
                dialog.reject()

    @property
    def unanswered(self):
        return self._answers
