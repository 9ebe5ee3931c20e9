"""Undo, the tools, and what the keys do to the selection."""

from collections.abc import Callable
from functools import partial

from editor import music
from editor.model.toolbox import Tool
from editor.music.grid import SNAPS
from editor.music.note_edits import resize_notes
from editor.music.selection_edits import delete_selection, extent, move_selection
from editor.views.actions import Action, Menu, Test, has_document, has_selection, when
from editor.views.desk import Desk
from editor.views.long_edits import edit_at_length, worked_out


def _nudge(desk: Desk, *, steps: int = 0, keys: int = 0) -> None:
    document = desk.document
    if (box := extent(document.song, document.selection)) is None:
        return
    ticks = desk.grid.stepped(box.first_tick, steps) - box.first_tick if steps else 0
    if box.notes and box.clamp(ticks, keys) != (ticks, keys):
        desk.noticed.emit("That would put a note outside the MIDI range.")
        return
    move = partial(move_selection, document.song, document.selection, *box.clamp(ticks, keys))
    document.push(worked_out(desk, move))
    if box.notes + box.others == 1:
        document.viewport.reveal(
            box.first_tick + ticks, box.lowest_key + keys, box.highest_key + keys
        )
    if keys:
        desk.audition_selection()


def _step(desk: Desk, direction: int) -> None:
    """The selection, or if there is none, the cursor."""
    if desk.document.selection:
        _nudge(desk, steps=direction)
    else:
        desk.transport.seek(desk.grid.stepped(desk.insertion_tick, direction))


def _lengthen(desk: Desk, direction: int) -> None:
    document = desk.document
    if box := extent(document.song, document.selection):
        step = desk.grid.step(box.first_tick)
        edit_at_length(
            desk,
            lambda front: resize_notes(
                front.song, front.selection, direction * step, at_start=False, shortest=step
            ),
        )


def _louden(desk: Desk, by: int) -> None:
    edit_at_length(
        desk,
        lambda front: music.transforms.scale_velocity(front.song, front.selection, 1, by).named(
            "Set Velocity"
        ),
    )
    desk.audition_selection()


def _nudger(
    name: str, text: str, keys: str, run: Callable[[Desk], None], enabled: Test = has_selection
) -> Action:
    return Action(f"nudge.{name}", text, run, keys, enabled=enabled, in_roll_only=True)


def _step_snap(desk: Desk, by: int) -> None:
    place = SNAPS.index(desk.toolbox.now.snap) + by
    desk.toolbox.set(snap=SNAPS[min(max(place, 0), len(SNAPS) - 1)])


def _tool(number: int, tool: Tool) -> Action:
    return Action(
        f"tool.{tool.name.lower()}",
        tool.value,
        lambda desk: desk.toolbox.set(tool=tool),
        str(number),
        tool.name.lower(),
        checked=lambda desk: desk.toolbox.now.tool is tool,
    )


HISTORY = (
    Action(
        "edit.undo",
        "&Undo",
        lambda desk: desk.document.undo_stack.undo(),
        "Ctrl+Z",
        "undo",
        when(lambda desk: desk.document.undo_stack.canUndo()),
        looks=lambda desk: (f"&Undo {desk.workspace.undo_group.undoText()}".strip(), "undo"),
    ),
    Action(
        "edit.redo",
        "&Redo",
        lambda desk: desk.document.undo_stack.redo(),
        "Ctrl+Shift+Z; Ctrl+Y",
        "redo",
        when(lambda desk: desk.document.undo_stack.canRedo()),
        looks=lambda desk: (f"&Redo {desk.workspace.undo_group.redoText()}".strip(), "redo"),
    ),
)
DELETE = Action(
    "edit.delete",
    "&Delete",
    lambda desk: edit_at_length(desk, lambda front: delete_selection(front.song, front.selection)),
    "Del; Backspace",
    "delete",
    has_selection,
)
NUDGE = Menu(
    "&Nudge",
    (
        _nudger("up", "Up a Semitone", "Up", partial(_nudge, keys=1)),
        _nudger("down", "Down a Semitone", "Down", partial(_nudge, keys=-1)),
        _nudger("octave_up", "Up an Octave", "Shift+Up", partial(_nudge, keys=12)),
        _nudger("octave_down", "Down an Octave", "Shift+Down", partial(_nudge, keys=-12)),
        _nudger("earlier", "Earlier", "Left", partial(_step, direction=-1), has_document),
        _nudger("later", "Later", "Right", partial(_step, direction=1), has_document),
        _nudger("shorter", "Shorter", "Shift+Left", partial(_lengthen, direction=-1)),
        _nudger("longer", "Longer", "Shift+Right", partial(_lengthen, direction=1)),
        _nudger("louder", "Louder", "Ctrl+Up", partial(_louden, by=5)),
        _nudger("softer", "Softer", "Ctrl+Down", partial(_louden, by=-5)),
    ),
)
TOOLS = Menu(
    "T&ool",
    (
        *(_tool(number, tool) for number, tool in enumerate(Tool, 1)),
        None,
        Action("snap.previous", "Previous Snap", partial(_step_snap, by=-1), "8"),
        Action("snap.next", "Next Snap", partial(_step_snap, by=1), "9"),
    ),
)
