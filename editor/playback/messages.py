"""Notes as the bytes that a port carries."""

from editor.smf import codes


def note_off(channel: int, key: int) -> bytes:
    return bytes((codes.NOTE_OFF | channel, key, codes.DEFAULT_RELEASE))


def is_note_on(message: bytes) -> bool:
    return message[0] & 0xF0 == codes.NOTE_ON and message[2] > 0
