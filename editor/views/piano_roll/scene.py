"""What the roll shows of the notes, ready to paint, and which keys differ from the last time."""

from collections.abc import Callable
from enum import Enum, auto
from functools import partial

import numpy as np

from editor.model.document import Document
from editor.model.toolbox import Colouring, Tools
from editor.model.viewport import Viewport
from editor.music.backdrop import indices_by_uid
from editor.music.chosen import chosen_tables
from editor.music.note_pool import NotePool
from editor.music.notes import Notes, notes_of, overlapping_among
from editor.smf.arrays import Array
from editor.smf.song import Track
from editor.views.piano_roll import note_colours
from editor.views.piano_roll.hit import as_ghosts
from editor.views.piano_roll.layers import NO_BARS, Bars, Layer, parts_of

_MOST_SHAPES, _MOST_GHOST_SHAPES = 700, 300
_MOST_NAMES = 200
_NAME_ROOM = (26, 11)  # pixels

_Colours = Callable[[Colouring, Notes | NotePool, Array | int], Array]


class Manner(Enum):
    IMAGE = auto()  # of this layer, and of those just under it that are too many for shapes
    SHAPES = auto()
    NAMES = auto()
    OVERLAPS = auto()


Coats = dict[tuple[str, Manner], Bars | Array]  # by layer, from the bottom up


class Scene:
    """Keeps each layer for as long as its tracks stay as they are."""

    def __init__(self, document: Document) -> None:
        self.coats: Coats = {}
        self._document = document
        self._layers: dict[str, tuple[object, Layer]] = {}
        self._made_from: object = None
        self._place: object = None

    def refresh(self, tools: Tools) -> None:
        document = self._document
        made_from = (document.shown, document.focus, document.shown_selection, tools)
        place = document.viewport.place, bool(document.active_wording.drums)
        if made_from != self._made_from:
            self._gather(tools)
        elif place == self._place:
            return
        self._made_from, self._place, self.coats = made_from, place, self._coats()

    def _coats(self) -> Coats:
        document, viewport = self._document, self._document.viewport
        coats: Coats = {}
        image: Array | None = None
        is_sparse = True
        for name, (_, layer) in self._layers.items():
            is_ghost = "ghost" in name
            seen = layer.view(viewport, _MOST_GHOST_SHAPES if is_ghost else _MOST_SHAPES)
            if not isinstance(seen, Bars):
                if image is not None:
                    coats.popitem()
                image = seen if image is None else image * (seen == 0) + seen
                coats[name, Manner.IMAGE] = image
                is_sparse &= is_ghost
            elif len(seen.key):
                image, coats[name, Manner.SHAPES] = None, seen
                if not is_ghost and not document.active_wording.drums:
                    coats[name, Manner.NAMES] = _with_room_for_names(viewport, seen)
        if is_sparse:
            edited = (layer for name, (_, layer) in self._layers.items() if "ghost" not in name)
            uids = set[int]().union(*(layer.may_overlap(viewport) for layer in edited))
            coats["", Manner.OVERLAPS] = _overlaps(document, uids)
        return coats

    def _gather(self, tools: Tools) -> None:
        document, focus = self._document, self._document.focus
        song, selection = document.shown, document.shown_selection
        *others, active = edited = [track for _, track in focus.edited(song)]
        has_ghosts = tools.ghosts and len(edited) < len(song.tracks)
        ghosts = [t for _, t in focus.visible(song) if not focus.edits(t)] if has_ghosts else []
        filtered = edited if tools.ghosts and len(focus.channels) < 16 else []

        def whole(track: Track) -> Notes:
            return as_ghosts(document, song, track, notes_of(track.events))

        def filtered_out(track: Track) -> Notes:
            return as_ghosts(document, song, track, passing(track, False))

        def passing(track: Track, wanted: bool = True) -> Notes:
            notes = notes_of(track.events)
            if len(focus.channels) == 16:
                return notes
            return notes[focus.passes(notes.channel) == wanted]

        def keep(
            name: str,
            tracks: list[Track],
            notes_in: Callable[[Track], Notes],
            colours: _Colours,
            *depends_on: object,
        ) -> None:
            made_from = (tracks, tools.colouring, *depends_on)
            if name not in self._layers or self._layers[name][0] != made_from:
                tables = {track.uid: notes_in(track) for track in tracks}
                parts = parts_of(tables, partial(colours, tools.colouring))
                self._layers[name] = made_from, Layer(parts)

        is_drums = bool(document.active_wording.drums)
        ghost, plain = note_colours.ghost_colours, note_colours.plain_colours
        keep("ghost tracks", ghosts, whole, ghost, is_drums)
        keep("ghost channels", filtered, filtered_out, ghost, focus.channels, is_drums)
        chosen = {song.tracks[i].uid: own for i, own in chosen_tables(song, selection).items()}
        for name, tracks in (("others", others), ("active", [active])):
            showing = [t for t in tracks if chosen.get(t.uid) is not notes_of(t.events)]
            keep(name, showing, passing, plain, focus.channels)
        keep(
            "selected",
            [track for track in edited if track.uid in chosen],
            lambda track: chosen[track.uid],
            note_colours.selected_colours,
            selection,
        )


def _with_room_for_names(viewport: Viewport, bars: Bars) -> Bars:
    wide = np.flatnonzero(bars.right - np.maximum(bars.left, 0) >= _NAME_ROOM[0])
    has_room = viewport.key_height >= _NAME_ROOM[1] and len(wide) <= _MOST_NAMES
    return bars.take(wide) if has_room else NO_BARS


def _overlaps(document: Document, uids: set[int]) -> Bars:
    song, viewport, found = document.shown, document.viewport, [NO_BARS]
    for uid in uids:
        notes = notes_of(song.tracks[indices_by_uid(song)[uid]].events)
        if len(near := notes.between(viewport.left, viewport.right)) > 1:
            notes = notes[near]
            is_shown = document.focus.passes(notes.channel) & viewport.shows(notes.key)
            rows = np.flatnonzero(overlapping_among(notes) & is_shown)
            left, right = viewport.x_of(notes.start[rows]), viewport.x_of(notes.end[rows])
            found.append(Bars(left, right, notes.key[rows], notes.key[rows]))
    return Bars(*map(np.concatenate, zip(*found, strict=True)))
