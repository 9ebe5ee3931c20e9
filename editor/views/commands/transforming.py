"""The Transform menu."""

from typing import Any

import numpy as np

from editor import music
from editor.model.toolbox import Highlight
from editor.music.change import Change
from editor.music.grid import SNAPS, Grid, Snap
from editor.music.keys import Key, Scale
from editor.music.names import PITCH_CLASSES
from editor.music.overlaps import remove_duplicates, remove_overlaps
from editor.music.selection import Selection
from editor.music.selection_edits import extent
from editor.music.text import track_title
from editor.music.timing import timing_of
from editor.smf.song import Song
from editor.views.actions import Action, Menu, when
from editor.views.commands.previewed import Parameters, ask_and_edit, transform
from editor.views.desk import Desk
from editor.views.long_edits import edit_at_length
from editor.views.parameters import Choice, Number, Pitch, Toggle, values_of

_LENGTHS = {snap.label: snap.wholes for snap in SNAPS if snap.wholes}
_SIXTEENTH = list(_LENGTHS).index("1/16")
_QUANTIZING: Parameters = {
    "snap": Choice("Grid", {"As the snap": None} | {snap.label: snap for snap in SNAPS[1:]}),
    "strength": Number("Strength", 100, 0, 100, "%"),
    "swing": Number("Swing (50 is straight)", 50, 50, 75, "%"),
    "starts": Toggle("Quantize starts", default=True),
    "ends": Toggle("Quantize ends"),
}


def _ticks(desk: Desk, wholes: float) -> float:
    return timing_of(desk.document.song, desk.document.index).metre.note_length(wholes)


def _chord(desk: Desk) -> int:
    """How far apart a player's fingers may land, in ticks."""
    return int(_ticks(desk, 1 / 64)) - 1


def _quantize(
    desk: Desk,
    song: Song,
    target: Selection,
    snap: Snap | None,
    strength: int,
    swing: int,
    **edges: bool,
) -> Change:
    grid = Grid(timing_of(song, desk.document.index).metre, snap or desk.toolbox.now.snap)
    return music.transforms.quantize(
        song, target, grid, strength=strength / 100, swing=swing / 100, **edges
    )


def _quantize_now(desk: Desk) -> None:
    """To the snap, and otherwise as the dialog was last set."""
    if desk.toolbox.now.snap.wholes == 0:
        desk.noticed.emit("Snap is off, so there is no grid to quantize to.")
        return
    values = values_of(_QUANTIZING, desk.preferences.get("dialogs/Quantize", {}))
    values["snap"] = None
    edit_at_length(desk, lambda front: _quantize(desk, front.song, front.target, **values))


def _scale_in_force(desk: Desk) -> Scale:
    """The highlighted one; or the key where the selection starts; or C major."""
    highlight, document = desk.toolbox.now.highlight, desk.document
    if not isinstance(highlight, Highlight):
        return highlight
    box, (ticks, data) = extent(document.song, document.target), document.timing.keys
    payload = data[np.searchsorted(ticks, box.first_tick if box else 0, "right") - 1]
    return (Key.of_payload(payload.astype(np.uint8).tobytes()) or Key(0, False)).scale


def _transposing(desk: Desk) -> Parameters:
    scale = _scale_in_force(desk)
    within = f"Steps of {PITCH_CLASSES[scale.root]} {scale.kind.lower()}"
    return {
        "steps": Number("Amount", 0, -127, 127),
        "scale": Choice("In", {"Semitones": None, within: scale}),
        "whole_song": Toggle("The whole song instead", is_remembered=False),
        "signatures": Toggle("Key signatures too (whole song only)", True),
        "drums": Toggle("Drums too"),
    }


def _transpose(
    desk: Desk, song: Song, target: Selection, whole_song: bool, signatures: bool, **how: Any
) -> Change:
    first = Change("")
    if whole_song and signatures and how["scale"] is None:
        first = music.transposing.transpose_key_signatures(song, how["steps"])
    chosen = Selection.of_tracks(song.tracks) if whole_song else target
    return first.then(music.transposing.transpose(first.apply(song), chosen, **how))


def _destinations(desk: Desk) -> Parameters:
    document = desk.document
    tracks = enumerate(document.song.tracks)
    titles = {
        f"{i + 1}  {track_title(track, i, document.encoding)}": i
        for i, track in tracks
        if i != document.index
    }
    return {"track": Choice("To", titles), "take_channel": Toggle("Take its channel", default=True)}


def _edit_bars(desk: Desk, *, inserting: bool) -> None:
    """The dialog opens on the bars of the loop, or else on the cursor's."""
    document = desk.document
    song, index, metre = document.song, document.index, document.timing.metre
    start, end = document.options.loop or (int(document.cursor), int(document.cursor) + 1)
    first, unit = int(metre.bar_at(start)), "second" if song.division.is_smpte else "bar"
    parameters = {
        "count": Number("How many", int(metre.bar_at(end - 1)) - first + 1, 1, 9999),
        "bar": Number(f"{'Before' if inserting else 'From'} {unit}", first + 1, 1, 99_999_999),
    }
    edit = music.bars.insert_bars if inserting else music.bars.delete_bars
    ask_and_edit(
        desk,
        "Insert Bars" if inserting else "Delete Bars",
        "In all tracks. Tempo and controller values are carried over the cut.",
        parameters,
        lambda count, bar: edit(song, index, bar - 1, count),
        remember=False,
    )


_VELOCITY = (
    transform(
        "velocity_set",
        "&Set Velocity",
        "Gives notes one velocity.",
        {"value": Number("Velocity", 100, 1, 127)},
        lambda _, song, target, value: music.transforms.scale_velocity(song, target, 0, value),
    ),
    transform(
        "velocity_scale",
        "S&cale Velocity",
        "Multiplies velocities, and then adds to them.",
        {"percent": Number("Scale", 100, 1, 1000, "%"), "offset": Number("Add", 0, -126, 126)},
        lambda _, song, target, percent, offset: music.transforms.scale_velocity(
            song, target, percent / 100, offset
        ),
    ),
    transform(
        "velocity_ramp",
        "&Ramp Velocity",
        "Makes a crescendo or a diminuendo.",
        {"first": Number("From", 50, 1, 127), "last": Number("To", 110, 1, 127)},
        lambda _, song, target, **ends: music.transforms.ramp_velocity(song, target, **ends),
    ),
    transform(
        "velocity_compress",
        "Co&mpress Velocity",
        "Evens velocities out. A negative amount spreads them.",
        {"percent": Number("Amount", 50, -200, 100, "%")},
        lambda _, song, target, percent: music.transforms.compress_velocity(
            song, target, percent / 100
        ),
    ),
)
_LENGTH = (
    transform(
        "legato",
        "&Legato",
        "Makes each note last until the next begins.",
        {"gap": Number("Gap", 0, -9999, 9999, "ticks")},
        lambda desk, song, target, gap: music.transforms.legato(song, target, gap, _chord(desk)),
    ),
    transform(
        "fixed_length",
        "&Fixed Length",
        "Gives notes one length.",
        {
            "wholes": Choice("Length", _LENGTHS, _SIXTEENTH),
            "percent": Number("Held for", 100, 1, 400, "%"),
        },
        lambda desk, song, target, wholes, percent: music.transforms.fix_length(
            song, target, max(round(_ticks(desk, wholes) * percent / 100), 1)
        ),
    ),
    transform(
        "split",
        "S&plit",
        "Cuts each note into pieces.",
        {
            "into": Choice(
                "Into",
                {f"{parts} equal parts": (parts, 1) for parts in range(2, 9)}
                | {f"{label} notes": (0, wholes) for label, wholes in _LENGTHS.items()},
            )
        },
        lambda desk, song, target, into: music.transforms.chop(
            song, target, parts=into[0], ticks=_ticks(desk, into[1])
        ),
    ),
    transform(
        "glue",
        "&Glue",
        "Joins successive notes of one key.",
        {
            "wholes": Choice(
                "Across gaps up to", {"None": 0} | _LENGTHS | {"Any": 2**20}, _SIXTEENTH + 1
            )
        },
        lambda desk, song, target, wholes: music.transforms.glue(
            song, target, round(_ticks(desk, wholes)) * (wholes > 0)
        ),
    ),
    transform(
        "overlaps",
        "Remove &Overlaps and Duplicates",
        "Leaves no two notes sounding on one key.",
        {
            "edit": Choice(
                "Remove",
                {"Overlaps and duplicates": remove_overlaps, "Duplicates only": remove_duplicates},
            )
        },
        lambda _, song, target, edit: edit(song, target),
    ),
)
_SHAPE = (
    transform(
        "humanize",
        "&Humanize",
        "Varies timing and velocity at random.",
        lambda desk: {
            "ticks": Number(
                "Timing, up to", max(round(_ticks(desk, 1 / 128)), 1), 0, 9999, "ticks"
            ),
            "velocity": Number("Velocity, up to", 10, 0, 126),
            "seed": Number("Variation", 1, 1, 9999),
        },
        lambda _, song, target, **amounts: music.transforms.humanize(song, target, **amounts),
    ),
    transform(
        "strum",
        "Str&um",
        "Spreads the notes of each chord.",
        lambda desk: {
            "ticks": Number("Between notes", round(_ticks(desk, 1 / 96)), 1, 9999, "ticks"),
            "upward": Choice("Direction", {"Low to high": True, "High to low": False}),
        },
        lambda desk, song, target, **how: music.transforms.strum(
            song, target, chord=_chord(desk), **how
        ),
    ),
    transform(
        "reverse",
        "&Reverse",
        "Plays notes back to front.",
        {},
        lambda _, song, target: music.transforms.reverse(song, target),
    ),
    transform(
        "invert",
        "&Invert",
        "Turns notes upside down.",
        {
            "in_place": Choice(
                "Mirror", {"Within their own range": True, "About the key below": False}
            ),
            "axis": Pitch("Key", 60),
        },
        lambda _, song, target, in_place, axis: music.transforms.invert(
            song, target, None if in_place else axis
        ),
    ),
    transform(
        "stretch",
        "Stretch Ti&me",
        "200% takes twice as long. Controllers and other events stretch too.",
        {"percent": Number("To", 200, 1, 6400, "%", 2)},
        lambda _, song, target, percent: music.transforms.stretch(song, target, percent / 100),
    ),
)
_MOVES = (
    transform(
        "to_channel",
        "Move to &Channel",
        "Puts events on another channel.",
        {"channel": Number("Channel", 1, 1, 16)},
        lambda _, song, target, channel: music.event_edits.set_channel(
            song, {index: target.rows(track) for index, track in target.tracks(song)}, channel - 1
        ).named("Move to Channel"),
    ),
    transform(
        "to_track",
        "Move to Trac&k",
        "Puts events in another track.",
        _destinations,
        lambda desk, song, target, track, take_channel: music.clips.move_to_track(
            song, target, track, take_channel=take_channel, metas=bool(desk.document.selection)
        ),
        enabled=when(lambda desk: len(desk.document.song.tracks) > 1),
    ),
)
MENU = Menu(
    "T&ransform",
    (
        Action("transform.quantize_now", "Quantize to the &Snap", _quantize_now, "Q"),
        transform(
            "quantize",
            "&Quantize",
            "Pulls notes towards the grid.",
            _QUANTIZING,
            _quantize,
            "Shift+Q",
        ),
        transform(
            "transpose",
            "&Transpose",
            "Moves notes up or down.",
            _transposing,
            _transpose,
            "T",
        ),
        Menu("&Velocity", _VELOCITY),
        *(None, *_LENGTH, None, *_SHAPE, None, *_MOVES, None),
        Action("bars.insert", "Insert &Bars…", lambda desk: _edit_bars(desk, inserting=True)),
        Action("bars.delete", "&Delete Bars…", lambda desk: _edit_bars(desk, inserting=False)),
    ),
)
