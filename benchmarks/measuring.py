"""What the benchmarks share."""

import gc
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

TRIES = 5  # of which the best counts


def seconds(work):
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def best(work, times=TRIES):
    return min(seconds(work) for _ in range(times))


def in_new_process(module, *arguments):
    """Runs a benchmark module, which prints its figures as JSON."""
    command = [sys.executable, "-m", f"benchmarks.{module}", *map(str, arguments)]
    return json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)


def resident_bytes(*pids):
    """Linux only."""
    pages = (int(Path(f"/proc/{pid}/statm").read_text().split()[1]) for pid in pids)
    return sum(pages) * os.sysconf("SC_PAGE_SIZE")


def processor_seconds(pid):
    """Of all its threads. Linux only."""
    stats = Path(f"/proc/{pid}/task").glob("*/schedstat")
    return sum(int(path.read_text().split()[0]) for path in stats) / 1e9


def open_window():
    """The real window at 1600x900, with settings of its own, and an engine with no output."""
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    from PySide6.QtCore import qInstallMessageHandler
    from PySide6.QtWidgets import QApplication

    from editor.memory import keep_freed_memory
    from editor.views.main_window import MainWindow

    keep_freed_memory()
    qInstallMessageHandler(lambda *_: None)
    application = QApplication([])
    application.folder = tempfile.TemporaryDirectory()
    window = MainWindow(Path(application.folder.name), Path(application.folder.name))
    window.resize(1600, 900)
    window.show()
    window.desk.devices.choose(None)
    window.desk.transport.start()
    wait_until(lambda: window.desk.devices.listing)
    gc.freeze()  # as the program does once it is up
    return window


def settle():
    """Deliver what is pending, and repaint."""
    from PySide6.QtWidgets import QApplication

    QApplication.processEvents()
    QApplication.processEvents()


def wait_until(condition):
    while not condition():
        settle()
        time.sleep(0.0005)
