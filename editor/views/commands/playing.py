"""The transport's actions."""

from functools import partial

import numpy as np
from PySide6.QtWidgets import QMenu

from editor.music.conductor import together
from editor.music.notes import channels_of
from editor.music.selection_edits import extent
from editor.playback.settings import FASTEST, SLOWEST
from editor.smf import codes
from editor.views.actions import Action, Menu, add_toggle, always, has_selection
from editor.views.commands.viewing import switch
from editor.views.desk import Desk

_SPEED_STEP = 0.05
_JUST_PASSED_SECONDS = 0.7  # while playing, "previous" skips a marker that is this close behind
_LOOP_BARS = 4


def _toggle(desk: Desk) -> None:
    if desk.transport.is_playing:
        desk.transport.pause()
    else:
        desk.transport.play()


def _toggle_loop(desk: Desk) -> None:
    document = desk.document
    if document.last_loop is None:
        _new_loop(desk)
    else:
        document.set_options(loop=None if document.options.loop else document.last_loop)
        desk.transport.enter_loop()


def _new_loop(desk: Desk) -> None:
    """It covers the bars of the selection, or else four from the cursor."""
    document = desk.document
    metre = document.timing.metre
    first = metre.bar_at(int(document.cursor))
    stop = first + _LOOP_BARS
    if box := extent(document.song, document.selection):
        first = metre.bar_at(box.first_tick)
        stop = metre.bar_at(max(box.last_tick - 1, box.first_tick)) + 1
    document.set_options(loop=(int(metre.tick_of(first)), int(metre.tick_of(stop))))
    desk.transport.enter_loop()


def _jump_to_marker(desk: Desk, *, forwards: bool) -> None:
    document = desk.document
    tracks = [document.song.tracks[i].events for i in together(document.song, document.index)]
    ticks = np.concatenate([events.tick[events.meta_rows(codes.MARKER)] for events in tracks])
    if forwards and (later := ticks[ticks > document.cursor]).size:
        desk.transport.seek(int(later.min()))
    elif forwards:
        desk.noticed.emit("There is no marker after this.")
    else:
        tempo = document.timing.tempo
        grace = _JUST_PASSED_SECONDS * desk.transport.is_playing
        is_before = tempo.seconds(ticks) < tempo.seconds(document.cursor) - grace
        desk.transport.seek(int(ticks[is_before].max(initial=0)))


def set_speed(desk: Desk, speed: float) -> None:
    desk.document.set_options(speed=round(min(max(speed, SLOWEST), FASTEST), 2))


def _change_speed(desk: Desk, by: float) -> None:
    set_speed(desk, desk.document.options.speed + by)


def _fill_channels(option: str, desk: Desk, menu: QMenu) -> None:
    """`option` is "muted" or "soloed"."""
    if (document := desk.workspace.current) is None:
        return
    tracks, now = document.song.tracks, getattr(document.options, option)
    for channel in sorted({channel for track in tracks for channel in channels_of(track.events)}):
        voices = frozenset((track.uid, channel) for track in tracks)
        flip = partial(document.flip_voices, option, voices)
        add_toggle(menu, f"Channel {channel + 1}", voices <= now, flip)
    menu.addSeparator()
    menu.addAction("None", partial(document.set_options, **{option: frozenset()}))


def _flip_track(desk: Desk, option: str) -> None:
    document = desk.document
    voices = frozenset((document.focus.active, channel) for channel in document.focus.channels)
    document.flip_voices(option, voices)


def _count_in(bars: int, text: str) -> Action:
    return Action(
        f"play.count_in_{bars}",
        text,
        lambda desk: desk.toolbox.set(count_in_bars=bars),
        checked=lambda desk: desk.toolbox.now.count_in_bars == bars,
    )


RUNNING = (
    Action(
        "play.toggle",
        "&Play",
        _toggle,
        "Space",
        "play",
        looks=lambda desk: ("&Pause", "pause") if desk.transport.is_playing else ("&Play", "play"),
    ),
    Action("play.stop", "&Stop", lambda desk: desk.transport.stop(), "Shift+Space", "stop"),
    Action("play.start", "Go to S&tart", lambda desk: desk.transport.seek(0), "Home", "start"),
    Action(
        "play.end",
        "Go to &End",
        lambda desk: desk.transport.seek(desk.document.timing.end_tick),
        "End",
    ),
    Action("play.previous", "Pre&vious Marker", partial(_jump_to_marker, forwards=False), ","),
    Action("play.next", "Ne&xt Marker", partial(_jump_to_marker, forwards=True), "."),
)
CHOICES = (
    Action(
        "play.loop",
        "&Loop",
        _toggle_loop,
        "L",
        "loop",
        checked=lambda desk: desk.document.options.loop is not None,
    ),
    Action("play.loop_selection", "Loop the Selection", _new_loop, enabled=has_selection),
    Menu(
        "Spee&d",
        (
            Action("play.slower", "Play &Slower", partial(_change_speed, by=-_SPEED_STEP), "-"),
            Action("play.faster", "Play &Faster", partial(_change_speed, by=_SPEED_STEP), "=; +"),
            Action("play.normal", "Play at &Written Speed", partial(set_speed, speed=1.0), "0"),
        ),
    ),
    Menu(
        "M&ute and Solo",
        (
            Action("play.mute", "&Mute the Track", partial(_flip_track, option="muted"), "Shift+M"),
            Action(
                "play.solo", "&Solo the Track", partial(_flip_track, option="soloed"), "Shift+S"
            ),
            Menu("M&ute a Channel", fill=partial(_fill_channels, "muted")),
            Menu("S&olo a Channel", fill=partial(_fill_channels, "soloed")),
        ),
    ),
    switch("play.metronome", "&Metronome", "metronome", "K", "metronome"),
    Menu(
        "&Count In",
        (
            _count_in(0, "&No Count-In"),
            _count_in(1, "Count In &One Bar"),
            _count_in(2, "Count In &Two Bars"),
        ),
    ),
    switch("play.chase_notes", "Strike Notes &Held at the Start", "chase_notes"),
    switch("play.follow", "&Follow the Playhead", "follow", "F", "follow"),
    switch("play.audition", "Sound &Notes While Editing", "audition", icon="audition"),
)
PANIC = Action(
    "play.panic",
    "Pan&ic: Silence Everything",
    lambda desk: desk.transport.panic(),
    "Ctrl+.",
    "panic",
    always,
)
