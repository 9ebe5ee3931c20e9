"""The devices that songs play to and record from. They are stored by name, outside any song."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import asdict, field
from typing import Any

from editor.model.preferences import Preferences, fitting_fields
from editor.music.song_ports import FIRST_PORT, SongPort, route_key, song_ports
from editor.music.standards import Standard
from editor.playback.ports import VIRTUAL_OUTPUT, Port, find_again
from editor.playback.settings import MOST_DELAY_MS, MOST_RESET_MS, OutputSettings, Routing
from editor.records import record
from editor.smf.song import Song


@record
class Wiring:
    routes: Mapping[SongPort, Port | None] = field(default_factory=dict)  # by `route_key`
    outputs: Mapping[Port, OutputSettings] = field(default_factory=dict)
    input: Port | None = None
    sound_font: str = ""

    def routes_of(self, song: Song, present: Sequence[Port]) -> dict[SongPort, Port | None]:
        """Those of a song's ports that do not go to the main output."""
        routes = {}
        by_name = {port.stable_name.encode(): port for port in present}
        for song_port, name in song_ports(song).names.items():
            for key in (route_key(song_port, name), song_port):
                if key in self.routes and key != FIRST_PORT:
                    routes[song_port] = self.routes[key]
                    break
                if key in by_name:
                    routes[song_port] = by_name[name]
                    break
        return routes

    def routing(self, song: Song, main: Port | None, present: Sequence[Port]) -> Routing:
        """One device is one port in it, whatever numbers its name had when it was stored."""

        def current(port: Port) -> Port:
            return find_again(port, present) or port

        routes = {key: to and current(to) for key, to in self.routes_of(song, present).items()}
        outputs = {current(port): own for port, own in self.outputs.items()}
        # Closing the virtual output between songs would cut what other programs connected to it.
        virtual = (port for port in self.routes.values() if port and port.name == VIRTUAL_OUTPUT)
        return Routing(main and current(main), routes, outputs, self.sound_font, frozenset(virtual))

    def store(self, preferences: Preferences) -> None:
        routes = [[stored_song_port(key), to] for key, to in self.routes.items()]
        outputs = [
            [port, asdict(own) | {"reset": own.reset and own.reset.name}]
            for port, own in self.outputs.items()
        ]
        preferences.set("routes", routes)
        preferences.set("output_settings", outputs)
        preferences.set("input", list(self.input or ()))
        preferences.set("sound_font", self.sound_font)


def stored_song_port(port: SongPort) -> int | str:
    return port.hex() if isinstance(port, bytes) else port


def song_port_from(stored: object) -> SongPort | None:
    if isinstance(stored, str) and re.fullmatch("([0-9a-f]{2})+", stored):
        return bytes.fromhex(stored)
    return stored if isinstance(stored, int) else None


def port_from(stored: object) -> Port | None:
    match stored:
        case [str(api), str(name)]:
            return Port(api, name)
    return None


def stored_wiring(preferences: Preferences) -> Wiring:
    nothing: list[Any] = []
    routes: dict[SongPort, Port | None] = {}
    for entry in preferences.get("routes", nothing):
        match entry:
            case [stored, port] if (key := song_port_from(stored)) is not None:
                routes[key] = port_from(port)
    outputs = {}
    for entry in preferences.get("output_settings", nothing):
        match entry:
            case [[str(api), str(name)], dict(values)]:
                outputs[Port(api, name)] = _settings_from(values)
    source = port_from(preferences.get("input", nothing))
    return Wiring(routes, outputs, source, preferences.get("sound_font", ""))


def _settings_from(values: dict[str, Any]) -> OutputSettings:
    fields = fitting_fields(OutputSettings(), values)
    fields["reset"] = Standard.__members__.get(str(values.get("reset")))
    own = OutputSettings(**fields)
    is_sane = abs(own.delay_ms) <= MOST_DELAY_MS and 0 <= own.reset_ms <= MOST_RESET_MS
    return own if is_sane else OutputSettings()
