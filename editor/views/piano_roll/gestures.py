"""What a press, drag and release do in the roll."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from editor.music.change import Change
from editor.music.note_edits import add_notes, resize_notes, split_notes
from editor.music.notes import Notes
from editor.music.selection import NOTHING
from editor.music.selection_edits import copy_selection, delete_selection, extent, move_selection
from editor.views.desk import Desk
from editor.views.gesture import DRAG_PIXELS, EditGesture, Gesture, Pointer, paint_box
from editor.views.piano_roll.hit import Hit, Part, note_at, notes_within
from editor.views.piano_roll.status import describe_note


class _SoundingGesture(EditGesture):
    """The note in hand sounds until the button is released."""

    scrolls_pitch = True
    _sounding: int | None = None

    def show(self, uid: int, note: Notes) -> None:
        self.desk.described.emit(describe_note(self.document, uid, note))
        key = int(note.key[0])
        if key != self._sounding and self.desk.toolbox.now.audition:
            self._sounding = key
            sound = (int(note.channel[0]), key, int(note.velocity[0]))
            self.desk.transport.audition(uid, int(note.start[0]), [sound])

    def finish(self) -> None:
        self.desk.transport.end_audition()
        super().finish()

    def cancel(self) -> None:
        self.desk.transport.end_audition()
        super().cancel()


class DrawNote(_SoundingGesture):
    """A click adds a note of the last length. A drag sets its length and pitch."""

    def __init__(self, desk: Desk, origin: Pointer) -> None:
        super().__init__(desk, origin)
        self._start = int(self.grid.floor(origin.whole_tick))
        self._is_sizing = False
        self.drag()

    def request(self) -> tuple[int, int]:
        """The note's length and key."""
        pointer, length = self.pointer, self.document.note_length
        self._is_sizing |= (
            abs(pointer.tick - self.origin.tick) * self.viewport.scale > 2 * DRAG_PIXELS
        )
        if self._is_sizing:
            length = int(self.grid.after(max(pointer.whole_tick, self._start))) - self._start
        return length, self.viewport.key_at(pointer.y)

    def change(self) -> Change:
        document, (length, key) = self.document, self.request()
        end = self._start + length
        note = Notes.new(self._start, end, key, document.note_velocity, document.focus.channel)
        self.show(document.focus.active, note)
        return add_notes(document.song, document.index, note)

    def finish(self) -> None:
        self.document.note_length = self.request()[0]
        super().finish()


class _GrabNote(_SoundingGesture):
    """A drag acts on the whole selection. A click selects the note, or with Shift toggles it."""

    def __init__(self, desk: Desk, origin: Pointer, hit: Hit) -> None:
        super().__init__(desk, origin)
        self.hit = hit
        document = self.document
        self._before = document.selection
        if hit.selection - self._before:
            document.select(self._before | hit.selection if origin.skips_snap else hit.selection)
        self._remember(hit.note)
        self.show(hit.track.uid, hit.note)

    def _remember(self, note: Notes) -> None:
        """The next note drawn is like the last one touched."""
        if note.length[0] > 0 and note.off_row[0] >= 0:
            self.document.note_length = int(note.length[0])
        self.document.note_velocity = min(int(note.velocity[0]), 127)

    def click(self) -> None:
        own = self.hit.selection
        self.document.select(self._before ^ own if self.origin.adds else own)


class MoveNotes(_GrabNote):
    def __init__(self, desk: Desk, origin: Pointer, hit: Hit) -> None:
        super().__init__(desk, origin, hit)
        self._extent = extent(self.document.song, self.document.selection)
        self._key = self.viewport.key_at(origin.y)

    def request(self) -> tuple[int, int, bool]:
        """Ticks, keys, and whether to copy."""
        assert self._extent
        ticks = self.dragged_ticks(int(self.hit.note.start[0]))
        keys = self.viewport.key_at(self.pointer.y) - self._key
        return *self._extent.clamp(ticks, keys), self.pointer.control

    def change(self) -> Change:
        (ticks, keys, copies), note = self.request(), self.hit.note
        moved = note.changed(start=note.start + ticks, end=note.end + ticks, key=self._key + keys)
        self.show(self.hit.track.uid, moved)
        if not ticks and not keys:
            return Change("")
        edit = copy_selection if copies else move_selection
        return edit(self.document.song, self.document.selection, ticks, keys)


class ResizeNotes(_GrabNote):
    scrolls_pitch = False

    def request(self) -> tuple[int, int]:
        """How far the edge goes, and the shortest length that it may leave."""
        note, grid = self.hit.note, self.grid
        start, end = int(note.start[0]), int(note.end[0])
        if self.hit.part is Part.START:
            return self.dragged_ticks(start), end - int(grid.floor(max(end - 1, 0)))
        return self.dragged_ticks(end), int(grid.after(start)) - start

    def change(self) -> Change:
        (ticks, shortest), note = self.request(), self.hit.note
        at_start = self.hit.part is Part.START
        self._resized = resized = note.resized(ticks, at_start=at_start, shortest=shortest)
        self.show(self.hit.track.uid, resized)
        song, selection = self.document.song, self.document.selection
        return resize_notes(song, selection, ticks, at_start=at_start, shortest=shortest)

    def finish(self) -> None:
        if self.has_dragged:
            self._remember(self._resized)
        super().finish()


class BoxSelect(Gesture):
    """A click on a ghost switches to its track, and a click on nothing clears the selection."""

    scrolls_pitch = True

    def __init__(self, desk: Desk, origin: Pointer) -> None:
        super().__init__(desk, origin)
        self._before = self.document.selection
        self._rows_down = (origin.y + self.viewport.top) / self.viewport.key_height
        self._ghost = desk.toolbox.now.ghosts and note_at(self.document, origin, ghost=True)

    @property
    def _corner(self) -> QPointF:
        y = self._rows_down * self.viewport.key_height - self.viewport.top
        return QPointF(float(self.viewport.x_of(self.origin.tick)), y)

    def drag(self) -> None:
        keys = self.viewport.key_at(self._corner.y()), self.viewport.key_at(self.pointer.y)
        inside = notes_within(self.document, (self.origin.tick, self.pointer.tick), keys)
        self.document.select(self._before | inside if self.origin.adds else inside)

    def click(self) -> None:
        if self.origin.adds:
            return
        if ghost := self._ghost:
            self.document.activate(ghost.track, int(ghost.note.channel[0]))
        self.document.select(ghost.selection if ghost else NOTHING)
        self.desk.audition_selection()

    def finish(self) -> None:
        """A box from a ghost that caught nothing was a try at moving that ghost."""
        super().finish()
        if self.has_dragged and self._ghost and not (self.document.selection or self.origin.adds):
            self.click()
            self.desk.noticed.emit("Switched to that note's track. Drag it again to move it.")

    def cancel(self) -> None:
        self.document.select(self._before)

    def paint(self, painter: QPainter) -> None:
        if self.has_dragged:
            paint_box(painter, QRectF(self._corner, QPointF(self.pointer.x, self.pointer.y)))


class EraseNotes(EditGesture):
    """Erases every note on the pointer's path, however fast it moves."""

    scrolls_pitch = True

    def __init__(self, desk: Desk, origin: Pointer) -> None:
        super().__init__(desk, origin)
        hit = note_at(self.document, origin)
        self._erased = hit.selection if hit else NOTHING
        self._last = origin.tick, self.viewport.key_at(origin.y)
        super().drag()

    def drag(self) -> None:
        tick, key = self._last
        self._last = to_tick, to_key = self.pointer.tick, self.viewport.key_at(self.pointer.y)
        rows = abs(to_key - key) + 1
        for row in range(rows):
            ticks = [tick + (to_tick - tick) * (row + side) / rows for side in (0, 1)]
            own = key + (row if to_key > key else -row)
            self._erased |= notes_within(self.document, (ticks[0], ticks[1]), (own, own))
        super().drag()

    def request(self) -> object:
        return self._erased

    def change(self) -> Change:
        return delete_selection(self.document.song, self._erased, self.document.selection)


class SplitNotes(EditGesture):
    """Cuts a note, and with it the rest of the selection if it is selected."""

    def __init__(self, desk: Desk, origin: Pointer, hit: Hit) -> None:
        super().__init__(desk, origin)
        self._hit = hit
        self.drag()

    def request(self) -> int:
        """The tick of the cut: a grid line, if one lies inside the note."""
        note, tick = self._hit.note, self.pointer.whole_tick
        lines = sorted(self.grid.cell(tick)[:2], key=lambda line: abs(line - tick))
        return int(next((line for line in lines if note.start[0] < line < note.end[0]), tick))

    def change(self) -> Change:
        own, selection = self._hit.selection, self.document.selection
        chosen = own if own - selection else selection
        return split_notes(self.document.song, chosen, lambda notes: self.request())
