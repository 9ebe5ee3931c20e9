"""The command line. Qt is imported only to open the window."""

import argparse
import builtins
import gc
import importlib
import io
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from types import ModuleType
from typing import NoReturn

from editor import __version__
from editor.errors import UserError
from editor.memory import keep_freed_memory

_SUBCOMMANDS = ("info", "convert", "diff", "ports", "play", "render")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UserError(f"{message}; see {self.prog} --help")


def main(arguments: Sequence[str] | None = None) -> int:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # we use none, and they slow the start
    keep_freed_memory()
    words = list(sys.argv[1:] if arguments is None else arguments)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        status = (
            _run_subcommand(words) if words and words[0] in _SUBCOMMANDS else _open_window(words)
        )
        if sys.stdout:  # a bundle on Windows has none
            sys.stdout.flush()
        return status
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or exit would flush again
        return 1
    except Exception as error:
        from editor.music.text import printable  # not above, where it would load numpy too soon

        print(f"rollwright: {printable(_in_a_line(error))}", file=sys.stderr)
        return 2 if words[:1] == ["diff"] else 1  # for diff, 1 says that the songs differ


def _in_a_line(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return "There is not enough memory"
    if isinstance(error, UserError | OSError):
        return str(error)
    return f"Something went wrong: {type(error).__name__}: {error}"


def _run_subcommand(words: list[str]) -> int:
    module = importlib.import_module(f"editor.subcommands.{words[0]}")
    parser = _Parser(f"rollwright {words[0]}", description=module.__doc__, allow_abbrev=False)
    module.declare(parser)
    return int(module.run(parser.parse_args(words[1:])))


def _open_window(words: list[str]) -> int:
    files, port = _window_options(words)
    screens = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    if sys.platform not in ("win32", "darwin") and not any(map(os.environ.get, screens)):
        raise UserError("There is no display to open a window on: DISPLAY is not set")
    return int(load_window().run(files, port))


def _window_options(words: list[str]) -> tuple[list[Path], str | None]:
    if not any(word.startswith("-") for word in words):  # a parser would only slow the launch
        return list(map(Path, words)), None
    parser = _Parser(
        "rollwright",
        description="A piano-roll editor for MIDI files.",
        epilog=f"Without a window: rollwright {{{','.join(_SUBCOMMANDS)}}} --help",
        allow_abbrev=False,
    )
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help="songs to open")
    parser.add_argument("--port", metavar="NAME", help="any unique part of a MIDI output's name")
    parser.add_argument("--version", action="version", version=f"rollwright {__version__}")
    options = parser.parse_intermixed_args(words)
    return options.files, options.port


def load_window() -> ModuleType:
    gc.disable()  # until the window is up: start-up makes little garbage, and many objects
    plain_import = builtins.__import__
    try:
        importlib.import_module("PySide6.QtCore")
        # PySide hooks imports to read each module's source, for __feature__, which we never use.
        builtins.__import__ = plain_import
        return importlib.import_module("editor.app")
    except ImportError as error:
        raise UserError(f"Qt cannot be loaded: {error}") from error
