"""Opens an instrument definition file, of either kind and in any encoding."""

import codecs
import re
from pathlib import Path

from editor.errors import FileError
from editor.music.encoding_guess import likeliest_encoding
from editor.music.instruments.definition import Definitions
from editor.music.text import decode
from editor.smf.files import read_bytes

_LARGEST = 32 << 20  # bytes
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_DECLARED = re.compile(rb"""(?i)\s*<\?xml[^>]*encoding=["']([\w-]+)""")


def text_of(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, "replace")
    if b"\0" in data[:2]:
        return data.decode("utf-16-be" if data[0] == 0 else "utf-16-le", "replace")
    declared = _DECLARED.match(data)
    # A file that was saved again often keeps a declaration that is no longer true.
    for encoding in ("utf-8", *([declared[1].decode()] if declared else [])):
        try:
            if not encoding.lower().startswith(("utf-16", "utf-32")):
                return data.decode(encoding)
        except (LookupError, ValueError):
            continue
    lines = [line for line in data.splitlines() if not line.isascii()]
    return decode(data, likeliest_encoding(lines))


def load_definitions(path: Path) -> Definitions:
    """Raises FileError if it holds no instrument."""
    from editor.music.instruments.ins import read_ins  # not at launch
    from editor.music.instruments.midnam import read_midnam

    data = read_bytes(path)
    try:
        if len(data) > _LARGEST:
            raise FileError("it is too large to be an instrument definition")
        text = text_of(data).lstrip("\ufeff")
        found = (read_midnam if text.lstrip().startswith("<") else read_ins)(text)
        if not found.instruments:
            raise FileError("it defines no instrument, as a Cakewalk .ins or MIDNAM file would")
    except FileError as error:
        raise FileError(f"Cannot load {path.name}: {error}") from error
    return found
