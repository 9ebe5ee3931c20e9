"""FluidSynth as an output, live or for rendering."""

import contextlib
import io
import os
import sys
from ctypes import c_char_p, c_int, c_void_p
from functools import cache
from typing import Any

from editor.errors import PortError
from editor.playback.sound_fonts import sound_font_to_use
from editor.smf import codes
from editor.smf.arrays import Array

SAMPLE_RATE = 44_100
_SETTINGS = {
    "synth.device-id": 16,  # the one that GS and XG files address
    "synth.lock-memory": 0,
    "audio.jack.autoconnect": 1,
    "audio.jack.id": "Rollwright synth",
}
_LINUX_BUFFERS = {"audio.period-size": 256, "audio.periods": 4}  # 23 ms
_AUDIO_DRIVERS = {"win32": ("wasapi", "dsound"), "darwin": ("coreaudio",)}
_UNIX_AUDIO_DRIVERS = ("pulseaudio", "jack", "alsa")
_PACKAGES = {"win32": "FluidSynth", "darwin": "fluid-synth with Homebrew"}
_GAIN = 0.5
_LOG_LEVELS = range(5)


class _Library:
    """pyfluidsynth, and the calls that it does not wrap."""

    def __init__(self) -> None:
        try:
            with contextlib.redirect_stdout(io.StringIO()):  # it may print where it looked
                import fluidsynth
        except (ImportError, OSError) as error:
            package = _PACKAGES.get(sys.platform, "libfluidsynth3")
            raise PortError(f"The built-in synth needs FluidSynth. Install {package}") from error
        self.module = fluidsynth
        self.channel_pressure = self._bind("synth_channel_pressure", c_void_p, c_int, c_int)
        self.key_pressure = self._bind("synth_key_pressure", c_void_p, c_int, c_int, c_int)
        self.sysex = self._bind("synth_sysex", c_void_p, c_char_p, c_int, *[c_void_p] * 3, c_int)
        # It would print a line for each missing instrument. Real failures come back as results.
        set_log_function = self._bind("set_log_function", c_int, c_void_p, c_void_p)
        for level in _LOG_LEVELS:
            set_log_function(level, None, None)

    def _bind(self, name: str, *types: type) -> Any:
        arguments = ((f"argument{place}", kind, 1) for place, kind in enumerate(types))
        return self.module.cfunc(f"fluid_{name}", c_int, *arguments)


_library = cache(_Library)


class SoftSynth:
    """A live one plays to the audio device. Any other gives its sound through `samples`."""

    connecting_seconds = 0.0

    def __init__(self, sound_font: str, *, live: bool) -> None:
        """Raises PortError, with what to do about it."""
        self._library = library = _library()
        path = sound_font_to_use(sound_font)
        settings = _SETTINGS | (_LINUX_BUFFERS if sys.platform == "linux" else {})
        self._synth = library.module.Synth(_GAIN, SAMPLE_RATE, 16, **settings)
        try:
            if live:
                self._open_audio()
            load = library.module.fluid_synth_sfload
            if load(self._synth.synth, os.fsencode(path), True) < 0:
                raise PortError(f"FluidSynth cannot read the SoundFont {path.name}")
        except PortError:
            self.close()
            raise

    def _open_audio(self) -> None:
        """Synth.start would open a MIDI input too, and does not say when it fails."""
        synth = self._synth
        for driver in _AUDIO_DRIVERS.get(sys.platform, _UNIX_AUDIO_DRIVERS):
            synth.setting("audio.driver", driver)
            if synth.get_setting("audio.driver") == driver:
                open_driver = self._library.module.new_fluid_audio_driver
                synth.audio_driver = open_driver(synth.settings, synth.synth)
                if synth.audio_driver:
                    return
        raise PortError(
            "The built-in synth found no audio device. Connect one, or choose a MIDI output"
        )

    def send(self, message: bytes) -> None:
        synth, kind, channel = self._synth, message[0] & 0xF0, message[0] & 0x0F
        if kind == codes.NOTE_ON:
            synth.noteon(channel, *message[1:])
        elif kind == codes.NOTE_OFF:
            synth.noteoff(channel, message[1])
        elif kind == codes.CONTROLLER:
            synth.cc(channel, *message[1:])
        elif kind == codes.PROGRAM:
            synth.program_change(channel, message[1])
        elif kind == codes.PITCH_BEND:
            synth.pitch_bend(channel, (message[2] << 7 | message[1]) - codes.BEND_CENTRE)
        elif kind == codes.CHANNEL_PRESSURE:
            self._library.channel_pressure(synth.synth, channel, message[1])
        elif kind == codes.KEY_PRESSURE:
            self._library.key_pressure(synth.synth, channel, *message[1:])
        elif message[0] == codes.SYSEX:
            self._library.sysex(synth.synth, message[1:-1], len(message) - 2, None, None, None, 0)

    def objection(self, message: bytes) -> tuple[bool, str] | None:
        return None

    def samples(self, frames: int) -> Array:
        """16-bit, left and right in turn."""
        samples: Array = self._synth.get_samples(frames)
        return samples

    def close(self) -> None:
        self._synth.delete()
