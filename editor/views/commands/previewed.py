"""Makes an action of an edit that has parameters: it asks for them, with a live preview."""

from collections.abc import Callable, Mapping
from functools import partial

from editor.music.change import Change
from editor.views import dialogs
from editor.views.actions import Action, Test, has_document
from editor.views.desk import Desk
from editor.views.long_edits import worked_out
from editor.views.parameters import Parameter, Values

Parameters = Mapping[str, Parameter]


def ask_and_edit(
    desk: Desk,
    title: str,
    intro: str,
    parameters: Parameters,
    make: Callable[..., Change],
    *,
    remember: bool = True,
) -> None:
    """`make` gets each parameter's value by name."""
    document, change = desk.document, Change("")
    made_from: object = None

    def preview(values: Values) -> None:
        nonlocal change, made_from
        if (document.song, values) != made_from:
            change = worked_out(desk, partial(make, **values))
            made_from = document.song, values
        document.preview(change)

    if dialogs.parameters.ParameterDialog(
        desk, title, intro, parameters, preview, remember=remember
    ).run():
        document.push(change)
        if not change:
            desk.noticed.emit("That changed nothing.")
    document.preview(None)


def transform(
    key: str,
    text: str,
    intro: str,
    parameters: Parameters | Callable[[Desk], Parameters],
    make: Callable[..., Change],
    keys: str = "",
    enabled: Test = has_document,
) -> Action:
    """`make` gets the desk, the song and what to act on, and then the parameters."""

    def run(desk: Desk) -> None:
        document = desk.document
        target = document.target
        scope = "the selection" if document.selection else "the whole track, as nothing is selected"
        ask_and_edit(
            desk,
            text.replace("&", ""),
            f"{intro} This acts on {scope}.",
            parameters(desk) if callable(parameters) else parameters,
            lambda **values: make(desk, document.song, target, **values),
        )

    return Action(f"transform.{key}", f"{text}…", run, keys, enabled=enabled)
