"""Opens a window, and leaves at a first paint.

python -m benchmarks.launch                an empty window's
python -m benchmarks.launch notes FILE     that of the notes
python -m benchmarks.launch lists FILE     that of the event list, which comes last
"""

import importlib
import os
import sys


def leave(*_):
    os._exit(0)


def leave_after_painting(widget):
    paint = widget.paintEvent
    widget.paintEvent = lambda *given: leave(paint(*given))


def watch(what):
    if what == "notes":
        leave_after_painting(importlib.import_module("editor.views.piano_roll.roll").Roll)
    else:
        leave_after_painting(importlib.import_module("editor.views.event_list.view").EventView)


if __name__ == "__main__" and sys.argv[1:]:
    from editor import cli

    def load_window(load=cli.load_window):
        app = load()
        watch(sys.argv[1])
        return app

    cli.load_window = load_window
    cli.main(sys.argv[2:])
elif __name__ == "__main__":
    import numpy  # noqa: F401
    from PySide6.QtWidgets import QApplication, QMainWindow

    class Empty(QMainWindow):
        paintEvent = leave

    application, window = QApplication([]), Empty()
    window.resize(1500, 900)
    window.show()
    application.exec()
