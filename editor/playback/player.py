"""The scheduler. It is told the time and never waits, so its tests never sleep."""

import math
from collections.abc import Callable

from editor.music.standards import reset_of
from editor.playback import pulses
from editor.playback.chase import catch_up
from editor.playback.cues import Cue
from editor.playback.feed import WINDOW_SECONDS, Feed, just_after
from editor.playback.history import controls_digest, states_before
from editor.playback.messages import is_note_on
from editor.playback.output import Output
from editor.playback.rack import Rack
from editor.playback.synth_state import SynthState
from editor.playback.thinning import thinned
from editor.playback.timeline import Timeline
from editor.playback.voices import Voices
from editor.smf import codes

_STEP_SECONDS = 0.0003  # before the next cue, in which a step of fetching fits
_CHASE_SECONDS = 0.003  # and in which a chase may


class Player:
    """`now` is seconds on any steady clock. Deadlines count from one anchor, so none drifts."""

    def __init__(self, rack: Rack, timeline: Timeline, notify: Callable[[str], None]) -> None:
        self.timeline = timeline
        self.is_playing = False
        self.is_endless = False  # go on past the end of the song
        self.laps = 0  # how often the loop has gone round since play began
        self.voices = Voices()
        self._rack = rack
        self._notify = notify
        self._feed = Feed(timeline, 0.0, self.voices.notes)
        self._played = 0.0  # cues before this tick have been posted
        self._anchor = (0.0, 0.0)  # a moment, and the song's second at that moment
        self._is_held = False  # the song waits, at the anchor, for busy outputs
        self._may_hold = False  # no note has sounded yet, so a wait cannot be heard
        self._on_release: Callable[[float], None] | None = None
        self._start_tick = 0.0
        self._first_clocks: dict[object, float] = {}  # by port: the tick at which its clock starts
        self._loop_states: dict[object, SynthState] | None = None

    def tick_at(self, now: float) -> float:
        moment, second = self._anchor
        if self.is_playing and not self._is_held:
            second += max(now - moment, 0) * self.timeline.options.speed
        return float(self.timeline.timing.tempo.tick_at(second))

    @property
    def start_moment(self) -> float:
        """When the song starts or started to move; later than now during a count-in."""
        return math.inf if self._is_held else self._anchor[0]

    def _moment_of(self, second: float) -> float:
        return self._anchor[0] + (second - self._anchor[1]) / self.timeline.options.speed

    def _second_of(self, tick: float) -> float:
        return float(self.timeline.timing.tempo.seconds(tick))

    def play(self, tick: float, now: float, count_in_bars: int = 0) -> None:
        """Start, or jump if already playing."""
        was_playing = self.is_playing
        self.stop(now)
        for output in self._rack:
            if output.settings.reset and not was_playing:
                output.state = SynthState()
        self.is_playing, self.laps = True, 0
        self._jump(tick, now)
        self._chase(tick, now)
        self._is_held = self._may_hold = True
        self._on_release = lambda moment: self._begin(moment, count_in_bars)

    def stop(self, now: float) -> None:
        if self.is_playing:
            self._anchor = (now, self._second_of(self.tick_at(now)))
        for output in self._rack:
            output.silence(now)
            if self.is_playing and output.settings.clock:
                output.send_at_once(pulses.STOP, now)
        self.is_playing = self._is_held = False
        self._feed.queue.clear()
        self.voices.forget()

    def replace(self, timeline: Timeline, now: float) -> None:
        """Carry on from the same place, with an edited song or new settings."""
        if self.is_playing:
            self.advance(now)
        old, tick = self.timeline, self.tick_at(now)
        if self.is_playing and now >= self.start_moment:
            while (queue := self._feed.queue) and queue[0][1].tick <= tick:
                self._post(queue.popleft()[1], now)
            self._played = max(self._played, just_after(tick))
        self.timeline, self._loop_states = timeline, None
        self._anchor = (max(now, self._anchor[0]), self._second_of(tick))
        if not self.is_playing:
            return
        self._feed = Feed(timeline, self._played, self.voices.notes)
        self._start_tick = tick
        self.voices.release_stale(old, timeline, self._played, now)
        if _controls_differ(old, timeline):
            self.refresh(now)
        self._follow_sync_settings(old, now)

    def refresh(self, now: float) -> None:
        """Bring the synths up to date without a break in playback."""
        if self.is_playing:
            self._chase(self._played, now, may_reset=False)

    def welcome(self, output: Output, now: float) -> None:
        """An output has come back in mid-song."""
        self.refresh(now)
        if self.is_playing and self._on_release is None:
            self._start_followers(self._played, now, [output])

    def advance(self, now: float) -> float:
        """Send what is due. Returns when to come back."""
        deadline = math.inf
        while self.is_playing:
            if self._is_held and not self._release(now):
                break
            deadline = self._post_due(now)
            if deadline > now:
                break
        return min(deadline if self.is_playing else math.inf, self._rack.pump(now))

    def look_ahead(self, now: float, deadline: float) -> bool:
        """Use a spare moment to get ready. Returns whether there may be more to do."""
        if not self.is_playing or self._on_release or deadline - now < _STEP_SECONDS:
            return False
        feed, limit = self._feed, self._limit()
        if feed.fetched < limit and self._moment_of(feed.fetched_second) - now < WINDOW_SECONDS:
            feed.step(limit)
            return not self._is_held
        if (loop := self._loop()) and deadline - now > _CHASE_SECONDS:
            self._states_for_loop(loop[0])
        return False

    def _release(self, now: float) -> bool:
        self._rack.pump(now)
        if any(output.is_busy(now) for output in self._rack):
            return False
        self._is_held = False
        self._anchor = (now, self._anchor[1])
        begin, self._on_release = self._on_release, None
        if begin:
            begin(now)
        return True

    def _begin(self, now: float, count_in_bars: int) -> None:
        timeline, moment = self.timeline, now
        if count_in_bars:
            speed, output = timeline.options.speed, self._rack.get(timeline.routing.main)
            clicks, seconds = pulses.count_in(timeline.timing, int(self._played), count_in_bars)
            for second, message in clicks:
                if output:
                    output.post(message, now + second / speed)
            moment += seconds / speed
        self._anchor = (moment, self._anchor[1])
        self._may_hold = not count_in_bars
        self._start_followers(self._played, moment, list(self._rack))
        self._strike_held_notes(self._played, moment)

    def _post_due(self, now: float) -> float:
        """Post cues until one lies ahead, and return its moment."""
        feed = self._feed
        queue = feed.queue
        while queue:
            second, cue = queue[0]
            due = self._moment_of(second)
            if due > now:
                return due
            if self._may_hold and cue.note and is_note_on(cue.message) and self._hold(second, now):
                return math.inf
            queue.popleft()
            self._post(cue, due)
        limit = self._limit()
        if feed.fetched < limit:
            self._rack.pump(now)
            # An empty stretch is fetched only shortly before it comes.
            wake = self._moment_of(feed.fetched_second) - WINDOW_SECONDS / 2
            if wake > now:
                return wake
            feed.fetch(limit)
            return now
        due = self._moment_of(self._second_of(limit))
        if due <= now:
            if loop := self._loop():
                self._wrap(loop[0], due)
            elif (busy_until := self._rack.pump(now)) < math.inf:
                return busy_until
            else:
                self.stop(due)
        return due

    def _hold(self, second: float, now: float) -> bool:
        """Let the song's set-up finish before its first note, rather than crush the opening."""
        self._may_hold = False
        self._rack.pump(now)
        if any(output.is_busy(now) for output in self._rack):
            self._anchor, self._is_held = (now, second), True
        return self._is_held

    def _post(self, cue: Cue, due: float) -> None:
        self._played = just_after(cue.tick)
        output = self._rack.get(cue.port)
        if cue.note:
            self.voices.play(cue.note, cue, output, due)
        elif cue.remark:
            self._notify(cue.remark)
        elif cue.message == pulses.CLOCK and cue.tick < self._first_clocks.get(cue.port, 0):
            return
        elif output and not (self.laps and self._is_chased(cue)):
            output.post(cue.message, due)

    def _is_chased(self, cue: Cue) -> bool:
        """On a repeat, the chase has covered the loop's first tick, and no reset is needed."""
        status = cue.message[0]
        if status == codes.SYSEX and reset_of(cue.message):
            return True
        loop = self.timeline.options.loop
        return bool(loop and cue.tick == loop[0] and codes.CONTROLLER <= status <= codes.SYSEX)

    def _loop(self) -> tuple[int, int] | None:
        """The loop, unless playback began beyond it."""
        loop = self.timeline.options.loop
        return loop if loop and loop[0] < loop[1] and self._start_tick < loop[1] else None

    def _limit(self) -> float:
        if loop := self._loop():
            return loop[1]
        end = max(self.timeline.timing.end_tick, self._start_tick)
        return math.inf if self.is_endless else just_after(end)

    def _jump(self, tick: float, moment: float) -> None:
        self._feed = Feed(self.timeline, tick, self.voices.notes)
        self._played = self._start_tick = tick
        self._anchor = (moment, self._second_of(tick))

    def _chase(self, tick: float, now: float, *, may_reset: bool = True) -> None:
        states = states_before(self.timeline, tick)
        for output in self._rack:
            if output.is_in_doubt and may_reset:
                output.post_burst(catch_up(output.expected_state(), SynthState()), now)
                output.post_burst(catch_up(SynthState(), states[output.port]), now)
                output.is_in_doubt = False
            changes = catch_up(output.expected_state(), states[output.port], may_reset=may_reset)
            output.post_burst(changes, now)

    def _states_for_loop(self, start: int) -> dict[object, SynthState]:
        if self._loop_states is None:
            states = states_before(self.timeline, start + 1)
            self._loop_states = {output.port: states[output.port] for output in self._rack}
        return self._loop_states

    def _wrap(self, start: int, due: float) -> None:
        self.voices.release_all(due)
        for output in self._rack:
            for message in output.pedal_releases():
                output.post(message, due)
            if output.settings.clock:
                output.post(pulses.STOP, due)
            target = self._states_for_loop(start)[output.port]
            output.post_burst(catch_up(output.expected_state(), target, may_reset=False), due)
        self.laps += 1
        self._jump(start, due)
        self._start_followers(start, due, list(self._rack))
        self._strike_held_notes(start, due)

    def _start_followers(self, tick: float, due: float, outputs: list[Output]) -> None:
        timing = self.timeline.timing
        for output in outputs:
            if output.settings.clock:
                messages, self._first_clocks[output.port] = pulses.clock_start(timing, tick)
                for message in messages:
                    output.post(message, due)
            if output.settings.time_code:
                output.post(pulses.full_frame(timing, tick), due)

    def _follow_sync_settings(self, old: Timeline, now: float) -> None:
        for output in self._rack:
            before = old.routing.settings(output.port)
            was_used = output.port in old.routing.in_use
            if before.clock and not output.settings.clock:
                output.post(pulses.STOP, now)
            elif output.settings.clock and not (before.clock and was_used) and not self._on_release:
                self._start_followers(self._played, now, [output])

    def _strike_held_notes(self, tick: float, due: float) -> None:
        if self.timeline.options.chase_notes:
            held = list(self.timeline.held_notes(tick))
            held = thinned(held, self.timeline.routing, WINDOW_SECONDS, tuple)[0]
            for cue in (cue for stretch in held for cue in stretch.cues()):
                if cue.note:
                    self.voices.play(cue.note, cue, self._rack.get(cue.port), due)


def _controls_differ(old: Timeline, new: Timeline) -> bool:
    if old.routing != new.routing or old.lanes.keys() != new.lanes.keys():
        return True
    return any(
        lane.muted != old.lanes[uid].muted
        or controls_digest(lane.events) != controls_digest(old.lanes[uid].events)
        for uid, lane in new.lanes.items()
    )
