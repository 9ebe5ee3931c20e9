"""Comparing the open song with a file."""

from functools import partial
from pathlib import Path

from editor.model.song_file import open_file
from editor.music.text import printable
from editor.views import dialogs
from editor.views.actions import Action, when
from editor.views.desk import Desk
from editor.views.tasks import run_task


def _review(desk: Desk, path: Path) -> None:
    from editor.music.diff.review import Review  # not at launch

    document = desk.document
    old, encoding, _ = run_task(desk.window, f"Opening {path.name}…", partial(open_file, path))
    is_own = document.file is not None and document.file.is_at(path)
    review = Review(old, encoding, printable(path.name), is_of_saved_file=is_own)
    run_task(desk.window, "Comparing…", partial(review.update, document.song))
    document.set_review(review)
    desk.show_panel("Changes")


def _review_saved(desk: Desk) -> None:
    if file := desk.document.file:
        _review(desk, file.path)


def _compare_with(desk: Desk) -> None:
    for path in dialogs.files.choose_files(desk, "Compare With")[:1]:
        _review(desk, path)


ACTIONS = (
    Action(
        "file.review",
        "Revie&w Changes",
        _review_saved,
        "Ctrl+Shift+D",
        enabled=when(lambda desk: desk.document.file is not None),
    ),
    Action("file.compare", "Co&mpare with a File…", _compare_with),
)
