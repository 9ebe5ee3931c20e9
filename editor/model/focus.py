"""Which tracks and channels of a song are being worked on."""

from dataclasses import replace

import numpy as np

from editor.music.backdrop import backdrop, indices_by_uid
from editor.music.chosen import note_ids
from editor.music.conductor import together
from editor.music.lyrics import likeness, lyrics_of
from editor.music.notes import channels_of, notes_of
from editor.music.selection import Selection
from editor.music.standards import DRUM_CHANNEL
from editor.records import record
from editor.smf import codes
from editor.smf.arrays import Array
from editor.smf.song import Song, Track

ALL_CHANNELS = frozenset(range(16))
_MOST_SINGERS = 32  # tracks that are compared with the lyrics


@record
class Focus:
    """Tracks go by uid. The active track is always edited and never hidden."""

    active: int
    also_edited: frozenset[int] = frozenset()
    hidden: frozenset[int] = frozenset()
    channels: frozenset[int] = ALL_CHANNELS  # notes on the others are ghosts
    channel: int = 0  # of new notes, and of the lanes

    def moved_to(self, track: Track) -> "Focus":
        """Within a group of edited tracks, the group stays. A filter that hides it all goes."""
        used = channels_of(track.events)
        passing = [channel for channel in used if channel in self.channels]
        return Focus(
            track.uid,
            self.also_edited | {self.active} if self.edits(track) else frozenset(),
            self.hidden - {track.uid},
            self.channels if passing else ALL_CHANNELS,
            (*passing, *used, self.channel)[0],
        )

    def on_channel(self, channel: int) -> "Focus":
        """A filter that would hide the channel moves to it."""
        channels = self.channels if channel in self.channels else frozenset({channel})
        return replace(self, channel=channel, channels=channels)

    def index_in(self, song: Song) -> int:
        return indices_by_uid(song).get(self.active, 0)

    def visible(self, song: Song) -> list[tuple[int, Track]]:
        """With their indices, the active one last, as they are painted."""
        active = self.index_in(song)
        others = (index for index in together(song, active) if index != active)
        shown = (index for index in others if song.tracks[index].uid not in self.hidden)
        return [(index, song.tracks[index]) for index in (*shown, active)]

    def edits(self, track: Track) -> bool:
        return track.uid == self.active or track.uid in self.also_edited

    def edited(self, song: Song) -> list[tuple[int, Track]]:
        """In the same order."""
        return [(index, song.tracks[index]) for index in self.edited_indices(song)]

    def edited_indices(self, song: Song) -> tuple[int, ...]:
        known = backdrop(song)
        if known.get(Focus, (None,))[0] is not self:
            active, indices = self.index_in(song), indices_by_uid(song)
            others = {indices[uid] for uid in self.also_edited - self.hidden if uid in indices}
            others &= set(together(song, active)) - {active}
            known[Focus] = self, (*sorted(others), active)
        edited: tuple[int, ...] = known[Focus][1]
        return edited

    def passes(self, channels: Array) -> Array:
        """A mask of the channels that the filter lets through."""
        if self.channels == ALL_CHANNELS:
            return np.ones(len(channels), bool)
        return np.array([channel in self.channels for channel in range(16)]).take(channels)

    def all_notes(self, song: Song) -> Selection:
        tracks = [track for _, track in self.edited(song)]
        if self.channels == ALL_CHANNELS:
            return Selection.of_ordered({track.uid: note_ids(track.events) for track in tracks})
        tables = {track.uid: notes_of(track.events) for track in tracks}
        return Selection({uid: own.id[self.passes(own.channel)] for uid, own in tables.items()})

    def all_events(self, song: Song) -> Selection:
        """Every event of the edited tracks that the filter lets through, but their ends."""
        ids = {}
        for _, track in self.edited(song):
            events = track.events
            shown = self.passes(events.channel) | (events.status >= codes.SYSEX)
            ids[track.uid] = events.id[:-1][shown[:-1]]
        return Selection(ids)


def opening_focus(song: Song, fallback: int) -> Focus:
    """On the track that sings the lyrics, or else the first melodic one, or else drums."""
    with_notes = (index for index, track in enumerate(song.tracks) if len(notes_of(track.events)))
    channels = {index: channels_of(song.tracks[index].events)[0] for index in with_notes}
    melodic = [index for index, channel in channels.items() if channel != DRUM_CHANNEL]
    index = (*melodic, *channels, fallback)[0]
    if melodic and (lyrics := lyrics_of(song, index)):
        singers = [other for other in melodic if other in together(song, index)][:_MOST_SINGERS]
        index = max(singers, key=lambda other: likeness(song, other, channels[other], lyrics))
    track = song.tracks[index]
    return Focus(track.uid, channel=(*channels_of(track.events), 0)[0])
