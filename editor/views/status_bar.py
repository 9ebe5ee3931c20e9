"""The status line: what is under the pointer or selected, notices, and the song's format."""

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtWidgets import QStatusBar, QToolButton, QWidget

from editor.music.drums import standard_of
from editor.music.text import ENCODINGS
from editor.views import plain
from editor.views.desk import Desk
from editor.views.piano_roll.status import describe_selection

_NOTICE_MILLISECONDS = 9000


class _Line(QWidget):
    """It places its labels itself. In a layout, each new text would lay out the whole window."""

    def __init__(self) -> None:
        super().__init__()
        self.description, self.notice = plain.ElidedLabel(), plain.ElidedLabel("warning")
        self.notice.setContentsMargins(16, 0, 0, 0)
        for label in (self.description, self.notice):
            label.setParent(self)
        self.setMinimumHeight(self.fontMetrics().height())

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.LayoutRequest, QEvent.Type.Resize):
            width, height = self.width(), self.height()
            wanted = self.notice.sizeHint().width() if self.notice.text() else 0
            split = min(self.description.sizeHint().width(), max(width - wanted, width // 4))
            self.description.setGeometry(0, 0, split, height)
            self.notice.setGeometry(split, 0, width - split, height)
        return super().event(event)


class StatusBar(QStatusBar):
    def __init__(self, desk: Desk) -> None:
        super().__init__(sizeGripEnabled=False)
        self._desk = desk
        self._pointed_at = ""
        self._line = _Line()
        self.description, self.notice = self._line.description, self._line.notice
        self._format = plain.label(style="quiet")
        self.setContentsMargins(6, 0, 6, 0)
        self.addWidget(self._line, 1)
        self.addPermanentWidget(self._format)
        self.encoding = QToolButton()
        self.encoding.setToolTip("The encoding of the song's text. Click to choose another.")
        self.encoding.setAccessibleName("Text encoding")
        self.encoding.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.encoding.clicked.connect(desk.actions["file.encoding"].trigger)
        self.addPermanentWidget(self.encoding)
        self._expiry = QTimer(self, singleShot=True, interval=_NOTICE_MILLISECONDS)
        self._expiry.timeout.connect(self._clear_notice)
        desk.noticed.connect(self._show_notice)
        desk.described.connect(self._describe)
        for signal in (desk.workspace.edited, desk.saved):
            signal.connect(self._clear_notice)
        for signal in (desk.workspace.changed, desk.recorder.changed):
            signal.connect(self._refresh)
        self._refresh()

    def _show_notice(self, text: str) -> None:
        self.notice.show_text(text)
        self._expiry.start()

    def _clear_notice(self) -> None:
        self.notice.show_text("")

    def _describe(self, text: str) -> None:
        self._pointed_at = text
        document = self._desk.workspace.current
        if not text and self._desk.recorder.is_recording:
            text = f"Recording from {self._desk.devices.input or 'the input'}"
        self.description.show_text(text or (describe_selection(document) if document else ""))

    def _refresh(self) -> None:
        document = self._desk.workspace.current
        is_dragging = document is not None and document.shown is not document.song
        self._describe(self._pointed_at if is_dragging else "")
        facts = []
        if document:
            song, standard = document.song, standard_of(document.song, document.index)
            facts = [standard.name if standard else "", f"Format {song.format}", str(song.division)]
        self._format.setText(", ".join(filter(None, facts)))
        self.encoding.setText(ENCODINGS[document.encoding] if document else "")
        self.encoding.setVisible(document is not None)
