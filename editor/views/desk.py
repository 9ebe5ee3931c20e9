"""What every view and command works with."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMainWindow

from editor import music
from editor.errors import Cancelled, FileError, UserError
from editor.memory import free_all_garbage
from editor.model.document import Document
from editor.model.instrument_library import InstrumentLibrary
from editor.model.preferences import Preferences
from editor.model.recorder import Recorder
from editor.model.recovery import Recovery
from editor.model.toolbox import Toolbox
from editor.model.transport import Transport
from editor.model.workspace import Workspace
from editor.music.change import Change
from editor.music.chosen import chosen_notes
from editor.music.grid import Grid
from editor.music.text import DoesNotFit
from editor.views import plain
from editor.views.dock import Dock

if TYPE_CHECKING:
    from editor.model.event_table import EventTable

_AUDITION_SECONDS = 0.3
IDLE_MILLISECONDS = 1500  # after which freed memory is given back


class Desk(QObject):
    noticed = Signal(str)  # something that the user should read
    described = Signal(str)  # what is under the pointer or being dragged
    saved = Signal()
    acting = Signal()  # an action is about to run, so what is being typed must be settled
    closing = Signal()
    rested = Signal()  # nothing has been edited or scrolled for a moment
    layout_reset = Signal()
    roll_wanted = Signal()  # to have the keys

    def __init__(self, window: QMainWindow, settings_folder: Path, data_folder: Path) -> None:
        super().__init__(window)
        self.window = window
        self.preferences = Preferences(settings_folder / "settings.ini")
        self.workspace = Workspace(self)
        self.toolbox = Toolbox(self, self.preferences)
        self.transport = Transport(self.workspace, self.toolbox, self.preferences)
        self.devices = self.transport.devices
        self.recorder = Recorder(self.workspace, self.toolbox, self.transport)
        self.instruments = InstrumentLibrary(self.workspace, self.preferences)
        self.recovery = Recovery(self.workspace, data_folder / "recovery")
        self.actions: dict[str, QAction] = {}  # by id
        self.docks: dict[str, Dock] = {}  # by title
        self._idle = QTimer(self, singleShot=True, interval=IDLE_MILLISECONDS)
        self._idle.timeout.connect(self.rested)
        self._idle.timeout.connect(free_all_garbage)
        self.workspace.changed.connect(self._idle.start)
        self.workspace.added.connect(lambda new: new.viewport.changed.connect(self._idle.start))
        self.transport.noticed.connect(self.noticed)
        self.recorder.noticed.connect(self.noticed)
        self.instruments.failed.connect(self.noticed)
        self.recovery.failed.connect(self.noticed)

    def close(self) -> None:
        self.closing.emit()
        self.recorder.finish()
        self.transport.close()
        self.recovery.close()
        self.preferences.flush()

    @cached_property
    def event_table(self) -> "EventTable":
        from editor.model.event_table import EventTable  # not at launch

        return EventTable(self.workspace)

    def show_panel(self, title: str) -> None:
        self.docks[title].show()
        self.docks[title].raise_()
        self.docks[title].panel.setFocus()

    @property
    def document(self) -> Document:
        """The one in front. Only for code that cannot run without one."""
        assert self.workspace.current
        return self.workspace.current

    @property
    def grid(self) -> Grid:
        return Grid(self.document.timing.metre, self.toolbox.now.snap)

    @property
    def insertion_tick(self) -> int:
        """The cursor, on the grid: a pause leaves it anywhere."""
        return int(self.grid.nearest(int(self.document.cursor)))

    @contextmanager
    def reporting(self) -> Iterator[None]:
        """Tell the user of a refusal inside this, and carry on after it."""
        try:
            yield
        except Cancelled:
            return
        except FileError as error:
            plain.tell(self.window, f"{error}.")
        except UserError as error:
            self.noticed.emit(f"{error}.")

    def edit(self, make: Callable[[Document], Change]) -> None:
        with self.reporting():
            try:
                self.document.push(make(self.document))
            except DoesNotFit as error:
                self._edit_in_utf_8(make, error)

    def _edit_in_utf_8(self, make: Callable[[Document], Change], why: DoesNotFit) -> None:
        document = self.document
        detail = f"{why}. UTF-8 holds any text, but older programs and synths may not read it."
        if plain.ask(self.window, "Convert the song's text to UTF-8?", detail, "Convert"):
            conversion = music.recoding.convert_to_utf_8(document.song, document.encoding)
            document.push(conversion)
            try:
                change = make(document)
            finally:
                if conversion:
                    document.undo_stack.undo()
            document.push(
                music.recoding.convert_to_utf_8(document.song, document.encoding).then(change)
            )

    def audition_selection(self) -> None:
        """Briefly sound the first of the selected notes, and any that start with it."""
        document = self.document
        for _, track in document.selection.tracks(document.song):
            notes = chosen_notes(track, document.selection)
            if len(notes) and self.toolbox.now.audition:
                chord = notes[notes.start == notes.start[0]]
                columns = (chord.channel.tolist(), chord.key.tolist(), chord.velocity.tolist())
                sounds = zip(*columns, strict=True)
                self.transport.audition(track.uid, int(chord.start[0]), sounds, _AUDITION_SECONDS)
                return
