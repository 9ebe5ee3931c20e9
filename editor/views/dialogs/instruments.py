"""Loads instrument definitions, and assigns them to a song's ports and channels."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import (
    QComboBox,
    QGridLayout,
    QHBoxLayout,
    QListWidget,
    QPushButton,
    QVBoxLayout,
)

from editor.errors import FileError
from editor.model.instrument_library import Choice
from editor.music.song_ports import route_key, song_port_title, song_ports
from editor.music.text import printable
from editor.music.wording import DRUM_PARTS, WHOLE_PORT
from editor.views import plain
from editor.views.desk import Desk
from editor.views.dialogs.base import FormDialog
from editor.views.dialogs.files import choose_file

_FILTERS = "Instrument definitions (*.ins *.INS *.midnam *.MIDNAM *.xml);;All files (*)"
_MOST_COMPLAINTS = 12


class InstrumentsDialog(FormDialog):
    def __init__(self, desk: Desk) -> None:
        intro = "Load your synth's Cakewalk .ins or MIDNAM file to see its names, in every song."
        super().__init__(desk.window, "Instrument Names", intro)
        self._library, front = desk.instruments, desk.document
        self._choices = dict(self._library.choices)
        self._offered: list[Choice] = []
        names = song_ports(front.song).names
        self._ports = [route_key(port, name) for port, name in names.items()]
        self.files = QListWidget()
        self.files.setAccessibleName("Definition files")
        self.files.setFixedHeight(4 * self.fontMetrics().height() + 8)
        self.load_button = QPushButton("Load a File…", autoDefault=False)
        self._remove_button = QPushButton("Remove", autoDefault=False)
        self.load_button.clicked.connect(self._load)
        self._remove_button.clicked.connect(self._remove)
        self.port = QComboBox()
        self.port.addItems([song_port_title(*entry, front.encoding) for entry in names.items()])
        self.port.currentIndexChanged.connect(self._show_choices)
        self.boxes = {part: self._box(part) for part in (WHOLE_PORT, DRUM_PARTS, *range(16))}
        self._lay_out()
        self._show_files()

    def _box(self, part: int) -> QComboBox:
        box = QComboBox(maxVisibleItems=24)
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        box.setMinimumContentsLength(22)
        box.activated.connect(partial(self._choose, part))
        return box

    def _lay_out(self) -> None:
        files, buttons, channels = QHBoxLayout(), QVBoxLayout(), QGridLayout()
        buttons.addWidget(self.load_button)
        buttons.addWidget(self._remove_button)
        files.addWidget(self.files)
        files.addLayout(buttons)
        self.form.addRow("Files", files)
        self.form.addRow("Port", self.port)
        self.form.addRow("Instrument", self.boxes[WHOLE_PORT])
        self.form.addRow("Drum parts", self.boxes[DRUM_PARTS])
        for channel in range(16):
            row, column = channel % 8, channel // 8 * 2
            channels.addWidget(plain.label(str(channel + 1), style="quiet"), row, column)
            channels.addWidget(self.boxes[channel], row, column + 1)
            channels.setColumnStretch(column + 1, 1)
            self.boxes[channel].setAccessibleName(f"Channel {channel + 1}")
        self.form.addRow("Channels", channels)

    def _show_files(self) -> None:
        library = self._library
        self.files.clear()
        self.files.addItems([printable(Path(path).name) for path in library.paths])
        self.files.setCurrentRow(self.files.count() - 1)
        self._remove_button.setEnabled(bool(library.paths))
        self._offered = [(p, one.name) for p in library.paths for one in library.instruments_in(p)]
        for part, box in self.boxes.items():
            box.clear()
            box.addItem("General MIDI" if part == WHOLE_PORT else "As the port")
            box.addItems([printable(name) for _, name in self._offered])
            box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + 24)
        self._show_choices()

    def _show_choices(self) -> None:
        for part, box in self.boxes.items():
            choice = self._choices.get((self._ports[self.port.currentIndex()], part))
            box.setCurrentIndex(self._offered.index(choice) + 1 if choice in self._offered else 0)

    def _choose(self, part: int, number: int) -> None:
        port = self._ports[self.port.currentIndex()]
        self._choices.pop((port, part), None)
        if number:
            self._choices[port, part] = self._offered[number - 1]
        if part == WHOLE_PORT:
            self._choose(DRUM_PARTS, self._kits_for(*self._offered[number - 1]) if number else 0)
        self._show_choices()

    def _kits_for(self, path: str, name: str) -> int:
        """An .ins file lists a synth's kits as another instrument, with a longer name."""
        for other in self._library.instruments_in(path):
            if other.name.startswith(name + " ") and any(other.channels[0].drums.values()):
                return self._offered.index((path, other.name)) + 1
        return 0

    def _load(self) -> None:
        if (path := choose_file(self, "Load Instrument Names", _FILTERS)) is None:
            return
        try:
            found = self._library.add(path)
        except FileError as error:
            plain.tell(self, f"{error}.")
            return
        self._show_files()
        if not self.boxes[WHOLE_PORT].currentIndex():
            first = self._offered.index((str(path.absolute()), found.instruments[0].name))
            self._choose(WHOLE_PORT, first + 1)
        if found.complaints:
            more = len(found.complaints) - _MOST_COMPLAINTS
            lines = found.complaints[:_MOST_COMPLAINTS] + [f"and {more:,} more"] * (more > 0)
            plain.tell(self, f"{path.name} was loaded without these lines.", "\n".join(lines))

    def _remove(self) -> None:
        self._library.remove(path := self._library.paths[self.files.currentRow()])
        self._choices = {place: own for place, own in self._choices.items() if own[0] != path}
        self._show_files()

    def run(self) -> bool:
        if accepted := super().run():
            self._library.assign(self._choices)
        return accepted
