"""Starts the window."""

import gc
import logging
import os
import signal
import sys
import threading
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QStandardPaths, QTimer, QtMsgType, qInstallMessageHandler
from PySide6.QtWidgets import QApplication

from editor import __version__
from editor.music.text import printable
from editor.views.commands.files import offer_recovery, open_path
from editor.views.faults import FaultHandler
from editor.views.icons import application_icon
from editor.views.main_window import MainWindow

_SIGNAL_POLL_MILLISECONDS = 250


def run(paths: Sequence[Path], port: str | None) -> int:
    application = _connect_to_display()
    application.setApplicationName("rollwright")
    application.setApplicationVersion(__version__)
    application.setDesktopFileName("rollwright")
    application.setWindowIcon(application_icon())
    location = QStandardPaths.StandardLocation
    settings = Path(QStandardPaths.writableLocation(location.AppConfigLocation))
    data = Path(QStandardPaths.writableLocation(location.AppLocalDataLocation))

    window = MainWindow(settings, data, awaits_song=bool(paths))
    faults = FaultHandler(window.desk, data / "rollwright.log")
    logging.getLogger("editor").addHandler(faults)
    sys.excepthook = faults.handle_exception
    threading.excepthook = faults.handle_thread_exception
    _leave_on_signals(application)
    window.show()

    def open_paths() -> None:
        gc.freeze()  # what start-up made stays, so no collection need look at it again
        gc.enable()
        # The engine starts once the first song is painted, so as not to compete with that.
        QTimer.singleShot(0, lambda: window.desk.transport.start(port))
        offer_recovery(window.desk)
        for path in paths:
            open_path(window.desk, path)
        window.middle.refresh()

    QTimer.singleShot(0, open_paths)
    status = application.exec()
    window.desk.close()
    return status


def _connect_to_display() -> QApplication:
    """If that fails, say why in a line. Left to itself, Qt prints a page and aborts."""
    warnings: list[str] = []

    def listen(kind: QtMsgType, _context: object, message: str) -> None:
        warnings.append(message.partition("\n")[0])
        if kind == QtMsgType.QtFatalMsg:
            print(f"rollwright: No window can be opened: {printable(warnings[0])}", file=sys.stderr)
            os._exit(1)

    qInstallMessageHandler(listen)
    # Not by `setStyle`, whose result makes PySide build all of QStyle's enums.
    application = QApplication([*sys.argv[:1], "-style", "Fusion"])
    qInstallMessageHandler(None)
    for warning in warnings:
        print(warning, file=sys.stderr)
    return application


def _leave_on_signals(application: QApplication) -> None:
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda received, _: application.exit(128 + received))
    # Python runs a signal's handler only while it is running Python.
    timer = QTimer(application, interval=_SIGNAL_POLL_MILLISECONDS)
    timer.timeout.connect(lambda: None)
    timer.start()
