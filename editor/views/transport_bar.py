"""The transport: its buttons, the position, and the output."""

from collections.abc import Callable

from PySide6.QtCore import QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QAction, QFocusEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QComboBox, QLineEdit, QSlider, QSpinBox, QToolBar, QToolButton

from editor.errors import EditError
from editor.music.tempo import format_bpm, format_seconds, parse_seconds
from editor.music.text import printable
from editor.playback.ports import Port
from editor.playback.settings import FASTEST, SLOWEST
from editor.views import plain
from editor.views.actions import add_actions
from editor.views.commands.playing import set_speed
from editor.views.desk import Desk

_BUTTONS = "| play.start play.toggle play.stop record.toggle play.loop play.metronome |"
_SEEK_STEPS = 10_000


class Readout(QLineEdit):
    """Shows a position. Type another and press Enter to go there."""

    left = Signal()

    def __init__(self, name: str, go: Callable[[str], None]) -> None:
        super().__init__()
        self._go = go
        self.setProperty("readout", True)
        self.setAccessibleName(name)
        self.setToolTip(f"{name}. Type one to go there.")
        self.setAlignment(Qt.AlignmentFlag.AlignRight)
        font = self.font()
        font.setPointSizeF(font.pointSizeF() * 1.25)
        self.setFont(font)

    def show_position(self, text: str) -> None:
        if not self.hasFocus() and text != self.text():
            self.setText(text)
            self.setFixedWidth(self.fontMetrics().horizontalAdvance("8" * max(len(text), 8)) + 16)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        if not self.isModified():
            self.selectAll()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            try:
                self._go(self.text())
            except EditError as error:
                plain.show_refusal(self, error)
                return
        elif event.key() != Qt.Key.Key_Escape:
            super().keyPressEvent(event)
            return
        self.left.emit()


class _SeekBar(QSlider):
    def mousePressEvent(self, event: QMouseEvent) -> None:
        """The handle jumps to the pointer, rather than a page towards it."""
        x = int(event.position().x()) - 6
        self.setSliderPosition(round(_SEEK_STEPS * x / (self.width() - 12)))
        super().mousePressEvent(event)


class PortChooser(QComboBox):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._devices = desk.devices
        self._ports: list[Port | None] = []
        self._has_popped_up = False  # Qt makes the list when it is first asked for, slowly
        self.setAccessibleName("MIDI output")
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(18)
        self.activated.connect(lambda number: self._devices.choose(self._ports[number]))
        self._devices.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        listing, chosen = self._devices.listing, self._devices.main
        ports = list(dict.fromkeys([None, *(listing.outputs if listing else ()), chosen]))
        if ports != self._ports:
            self._ports = ports
            self.clear()
            self.addItems([printable(str(port or "No output")) for port in ports])
            if self._has_popped_up:
                self._fit_list()
        self.setCurrentIndex(ports.index(chosen))
        self.setToolTip(plain.tooltip(f"MIDI output: {self.currentText()}"))

    def showPopup(self) -> None:
        self._devices.rescan()
        self._has_popped_up = True
        self._fit_list()
        super().showPopup()

    def _fit_list(self) -> None:
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 24)
        if self.view().isVisible():
            super().showPopup()  # or it would keep the height of the ports that it opened with

    def focusInEvent(self, event: QFocusEvent) -> None:
        self._devices.rescan()
        super().focusInEvent(event)


class TransportBar(QToolBar):
    def __init__(self, desk: Desk) -> None:
        super().__init__("Transport", movable=False, iconSize=QSize(20, 20))
        self.setObjectName("transport")
        self.toggleViewAction().setVisible(False)
        self._desk = desk
        self.position = Readout("Position", self._go_to_position)
        self.time = Readout("Time", self._go_to_time)
        self.seek_bar = _SeekBar(Qt.Orientation.Horizontal)
        self.seek_bar.setMaximum(_SEEK_STEPS)
        self.seek_bar.setMinimumWidth(60)
        self.seek_bar.setObjectName("seek")
        self.seek_bar.setAccessibleName("Seek")
        self.seek_bar.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.seek_bar.setSingleStep(_SEEK_STEPS // 100)
        self.seek_bar.setPageStep(_SEEK_STEPS // 10)
        self.speed = QSpinBox(minimum=round(SLOWEST * 100), maximum=round(FASTEST * 100))
        self.speed.setSuffix("%")
        self.speed.setSingleStep(5)
        self.speed.setFixedWidth(self.fontMetrics().horizontalAdvance("400%") + 36)
        self.speed.setKeyboardTracking(False)
        self.speed.setAccessibleName("Practice speed")
        self.speed.setToolTip("Practice speed. The file's tempo stays as it is.")
        self.speed.valueChanged.connect(lambda percent: set_speed(desk, percent / 100))
        self.speed.editingFinished.connect(self._leave_speed)
        self.ports = PortChooser(desk)
        self._tempo, self._length = plain.label(), plain.label()
        self._tempo.setMinimumWidth(self.fontMetrics().horizontalAdvance("888.88 BPM  8/8") + 16)
        add_actions(desk, self, "file.open file.save |")
        for key in ("edit.undo", "edit.redo"):
            self._add_steady_button(desk.actions[key])
        add_actions(desk, self, _BUTTONS)
        for widget in (self.position, self.time, self._tempo, self.seek_bar, self._length):
            self.addWidget(widget)
        self.addWidget(self.speed)
        self.addSeparator()
        self.addWidget(self.ports)
        add_actions(desk, self, "play.routing play.panic")
        self.seek_bar.valueChanged.connect(self._seek)
        for readout in (self.position, self.time):
            readout.left.connect(self._desk.roll_wanted)
            readout.left.connect(self._show_position)
        for signal in (desk.workspace.cursor_moved, desk.workspace.changed):
            signal.connect(self._show_position)
        for signal in (desk.workspace.options_changed, desk.workspace.switched):
            signal.connect(self._show_speed)
        self._show_position()
        self._show_speed()

    def _add_steady_button(self, action: QAction) -> None:
        """For an action that changes with each edit. A toolbar's own would lay out the window."""
        button = QToolButton(self)
        button.setIconSize(self.iconSize())
        button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        button.setDefaultAction(action)
        button.setFixedSize(button.sizeHint())
        self.addWidget(button)

    def _show_speed(self) -> None:
        document = self._desk.workspace.current
        self.speed.setEnabled(document is not None)
        with QSignalBlocker(self.speed):
            self.speed.setValue(round(document.options.speed * 100) if document else 100)

    def _leave_speed(self) -> None:
        if self.speed.hasFocus():
            self._desk.roll_wanted.emit()

    def _show_position(self) -> None:
        document = self._desk.workspace.current
        for widget in (self.position, self.time, self.seek_bar):
            widget.setEnabled(document is not None)
        position, tempo, now, length = "1:1:000", "", 0.0, 0.0
        if document:
            timing, tick = document.timing, int(document.cursor)
            position, length = timing.metre.format(tick), timing.seconds
            now = float(timing.tempo.seconds(document.cursor))
            if not timing.division.is_smpte:
                section = timing.metre.section(tick)
                metre = f"{timing.metre.beats[section]}/{timing.metre.units[section]}"
                tempo = f"{format_bpm(timing.tempo.bpm(tick))} BPM  {metre}"
        self.position.show_position(position)
        self.time.show_position(format_seconds(now))
        self._tempo.setText(tempo)
        self._length.setText(format_seconds(round(length))[:-4])
        if not self.seek_bar.isSliderDown():
            self.seek_bar.blockSignals(True)
            self.seek_bar.setValue(round(min(now / length, 1) * _SEEK_STEPS) if length else 0)
            self.seek_bar.blockSignals(False)

    def _seek(self, step: int) -> None:
        self._go_to_second(self._desk.document.timing.seconds * step / _SEEK_STEPS)

    def _go_to_second(self, second: float) -> None:
        self._desk.transport.seek(round(float(self._desk.document.timing.tempo.tick_at(second))))

    def _go_to_time(self, text: str) -> None:
        self._go_to_second(parse_seconds(text))

    def _go_to_position(self, text: str) -> None:
        self._desk.transport.seek(self._desk.document.timing.metre.parse(text))
