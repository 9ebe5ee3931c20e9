"""Sounds the notes that the user touches, on the instrument that the song has there."""

import math

from editor.music.standards import PEDALS
from editor.playback.chase import catch_up
from editor.playback.history import states_before
from editor.playback.messages import note_off
from editor.playback.output import Output
from editor.playback.player import Player
from editor.playback.protocol import Audition
from editor.playback.rack import Rack
from editor.playback.synth_state import Part, Slot
from editor.playback.timeline import Timeline, channel_message
from editor.smf import codes


def set_up_sound(
    timeline: Timeline, output: Output, tick: float, channels: set[int], now: float
) -> None:
    """Give some channels the instrument that the song has on them at a tick."""

    def shapes_the_sound(slot: Slot) -> bool:
        if slot.channel is None:
            return slot.part is not Part.OPAQUE
        is_pedal = slot.part is Part.CONTROLLER and slot.which in PEDALS
        return slot.channel in channels and slot.part is not Part.BEND and not is_pedal

    target = states_before(timeline, tick + 1)[output.port]
    state = output.expected_state()
    output.post_burst(catch_up(state, target, may_reset=False, cares_for=shapes_the_sound), now)


class Auditioner:
    def __init__(self, rack: Rack, player: Player) -> None:
        self._rack = rack
        self._player = player
        self._offs: list[tuple[Output, bytes]] = []
        self._until = math.inf
        self._has_changed_sound = False

    def sound(self, request: Audition, now: float) -> None:
        """These notes take the place of any before."""
        self.release(now)
        timeline = self._player.timeline
        lane = timeline.lanes.get(request.track_uid)
        if self._has_changed_sound and not request.before:
            self._player.refresh(now)
        self._has_changed_sound = bool(request.before) and request.is_trial
        if lane is None or not (request.notes or request.before):
            return
        output = self._rack.get(lane.output_on(request.tick))
        if output is None:
            return
        if request.notes and not self._player.is_playing:
            set_up_sound(timeline, output, request.tick, {note[0] for note in request.notes}, now)
        output.post_burst(request.before, now)
        for channel, key, velocity in request.notes:
            output.post(channel_message(codes.NOTE_ON | channel, key, velocity), now)
            self._offs.append((output, note_off(channel, min(key, 127))))
        self._until = now + request.seconds

    def release(self, now: float) -> None:
        for output, message in self._offs:
            output.post(message, now)
        self._offs, self._until = [], math.inf

    def advance(self, now: float) -> float:
        if now >= self._until:
            self.release(now)
        return self._until
