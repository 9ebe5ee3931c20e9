"""The hex editor for one SysEx message, and the wait for a dump."""

from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLineEdit, QPlainTextEdit, QPushButton

from editor.errors import EditError
from editor.music import kinds
from editor.music.fields import SysEx, hex_bytes
from editor.music.names import counted
from editor.music.standards import Standard
from editor.music.sysex.meaning import describe, is_understood
from editor.music.sysex.roland import with_right_checksum
from editor.music.text import printable
from editor.music.wording import Wording
from editor.smf import codes
from editor.smf.events import Event
from editor.views import plain
from editor.views.desk import Desk
from editor.views.dialogs.base import FormDialog

_TEMPLATES = (
    *(standard.value for standard in Standard),
    *map(bytes.fromhex, ("F0 7E 7F 09 02 F7", "F0 7F 7F 04 01 00 7F F7", "F0 7E 7F 06 01 F7")),
    with_right_checksum(bytes.fromhex("F0 41 10 42 12 40 1A 15 02 00 F7")),
)


class SysExDialog(FormDialog):
    def __init__(self, desk: Desk, title: str, event: Event) -> None:
        super().__init__(desk.window, title)
        self._desk, self._event = desk, event
        self.hex = QPlainTextEdit(tabChangesFocus=True)
        self.hex.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.meaning = plain.label(wrap=True)
        self.templates = QComboBox(placeholderText="Choose one to start from")
        self.templates.addItems([describe(message) for message in _TEMPLATES])
        self.position = QLineEdit(desk.document.timing.metre.format(event.tick))
        self.mend_button = QPushButton("Mend the Checksum", autoDefault=False)
        self.send_button = QPushButton("Send Now", autoDefault=False)
        buttons = QHBoxLayout()
        buttons.addWidget(self.mend_button)
        buttons.addWidget(self.send_button)
        buttons.addStretch()
        self.form.addRow("Bytes", self.hex)
        self.form.addRow("Meaning", self.meaning)
        self.form.addRow("", buttons)
        self.form.addRow("Template", self.templates)
        self.form.addRow(desk.document.timing.metre.position_title, self.position)
        self.resize(560, 340)
        self.hex.textChanged.connect(self._explain)
        self.templates.activated.connect(lambda number: self._show(_TEMPLATES[number]))
        self.mend_button.clicked.connect(lambda: self._show(with_right_checksum(self._message())))
        self.send_button.clicked.connect(self._send)
        self._show(b"\xf0" + event.payload)

    def _show(self, message: bytes) -> None:
        self.hex.setPlainText(hex_bytes(message))

    def _message(self) -> bytes:
        field = kinds.SYSEX.data
        assert isinstance(field, SysEx)
        return b"\xf0" + field.parse(self.hex.toPlainText(), self._event, Wording()).payload

    def _explain(self) -> None:
        try:
            message = self._message()
        except EditError as error:
            message, words = b"", f"{error}."
        else:
            words = describe(message)
            words = words if is_understood(message) else f"{words or 'Unknown maker'}: not decoded"
        right = with_right_checksum(message)
        if right != message:
            words += f". The checksum should be {right[-2]:02X}."
        self.meaning.setText(words)
        self.mend_button.setEnabled(right != message)
        self.send_button.setEnabled(message.endswith(b"\xf7") and message[1:-1].isascii())

    def _send(self) -> None:
        desk, document = self._desk, self._desk.document
        uid = next((track.uid for _, track in document.selection.tracks(document.song)), None)
        desk.transport.send_now(document.focus.active if uid is None else uid, [self._message()])
        self.refuse(EditError(desk.devices.silence[:-1]) if desk.devices.silence else None)

    def edited(self) -> Event:
        tick = self._desk.document.timing.metre.parse(self.position.text())
        return self._event._replace(tick=tick, payload=self._message()[1:])

    def check(self) -> None:
        self.edited()


class ReceiveDialog(FormDialog):
    def __init__(self, desk: Desk) -> None:
        intro = f"Listening to {desk.devices.input}. Start the dump on the synth, then press OK."
        super().__init__(desk.window, "Receive a SysEx Dump", printable(intro))
        self.messages: list[bytes] = []
        self._size = 0
        self.tally = plain.label("Nothing has arrived yet.", wrap=True)
        self.form.addRow(self.tally)
        desk.recorder.heard.connect(self._take)

    def _take(self, message: bytes) -> None:
        if message[0] == codes.SYSEX:
            self.messages.append(message)
            self._size += len(message)
            count, size = counted(len(self.messages), "message"), counted(self._size, "byte")
            self.tally.setText(f"{count}, {size}. {describe(message)}")

    def check(self) -> None:
        if not self.messages:
            raise EditError("No SysEx has arrived. Check the cable, and the input in Record")
