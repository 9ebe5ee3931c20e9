"""The Lane menu."""

from collections.abc import Callable

from editor.model.document import Document
from editor.model.toolbox import Stroke, Tool
from editor.music.change import Change
from editor.music.lanes.base import Lane, Points, Shape
from editor.music.lanes.edits import scale_points, thin_points
from editor.music.names import counted
from editor.views import dialogs
from editor.views.actions import Action, Menu, when
from editor.views.commands.previewed import Parameters, ask_and_edit
from editor.views.desk import Desk
from editor.views.parameters import Choice, Number

MOST_LANES = 8


def show_lane(document: Document, lane: Lane) -> None:
    document.use_lane(lane)
    document.set_lanes(list(dict.fromkeys((*document.lanes, lane)))[-MOST_LANES:])


def close_lane(document: Document, lane: Lane) -> None:
    document.set_lanes(other for other in document.lanes if other != lane)


def swap_lane(document: Document, old: Lane, new: Lane) -> None:
    document.use_lane(new)
    document.set_lanes(dict.fromkeys(new if lane == old else lane for lane in document.lanes))


def _add_lane(desk: Desk) -> None:
    """Of those not yet shown, the one with the most points."""
    from editor.music.lanes.catalogue import USUAL_LANES, lanes_with_data  # not at launch

    document = desk.document
    song, scope = document.song, document.lane_scope
    fresh = [
        lane for lane in (*USUAL_LANES, *lanes_with_data(song, scope)) if lane not in document.lanes
    ]
    show_lane(document, max(fresh, key=lambda lane: max(len(lane.points(song, scope)), 1)))


def _current(document: Document) -> tuple[Lane, Points]:
    """The lane last used, and its selected points, or else all of them."""
    lane = document.lane_in_use
    points = lane.points(document.song, document.lane_scope)
    chosen = points.chosen(document.song, document.selection)
    return lane, points[chosen] if chosen.any() else points


def _select_all(desk: Desk) -> None:
    document = desk.document
    document.select(
        document.lane_in_use.points(document.song, document.lane_scope).selection(document.song)
    )


def _edit_points(
    desk: Desk, title: str, parameters: Parameters, make: Callable[..., Change]
) -> None:
    document = desk.document
    lane, points = _current(document)
    intro = (
        f"This acts on {counted(len(points), 'point')} of {lane.title(document.active_wording)}."
    )
    given = (document.song, document.lane_scope, lane, points)
    ask_and_edit(desk, title, intro, parameters, lambda **values: make(*given, **values))


def _scale(desk: Desk) -> None:
    parameters = {
        "percent": Number("Scale", 100, -1000, 1000, "%"),
        "offset": Number("Add", 0, -16383, 16383),
    }
    _edit_points(
        desk,
        "Scale Points",
        parameters,
        lambda *given, percent, offset: scale_points(*given, factor=percent / 100, offset=offset),
    )


def _thin(desk: Desk) -> None:
    document = desk.document
    metre, lane = document.timing.metre, document.lane_in_use
    spacings = {f"1/{part} note": round(metre.note_length(1 / part)) for part in (4, 8, 16, 32, 64)}
    low, high = lane.view_range(document.song, document.lane_scope)
    parameters: Parameters = {
        "ticks": Choice("At most one point each", spacings | {"Tick": 1}, 3),
        "percent": Number("Smallest change", 1, 0, 50, "% of the range", 1),
    }
    _edit_points(
        desk,
        "Thin Points",
        parameters,
        lambda *given, ticks, percent: thin_points(
            *given, ticks=ticks, step=(high - low) * percent / 100
        ),
    )


def _stroke(number: int, stroke: Stroke) -> Action:
    name = stroke.name.lower()
    return Action(
        f"stroke.{name}",
        "Draw Freehand" if stroke is Stroke.FREEHAND else f"Draw a {stroke.value}",
        lambda desk: desk.toolbox.set(tool=Tool.DRAW, stroke=stroke),
        str(number),
        name,
        checked=lambda desk: (
            (desk.toolbox.now.tool, desk.toolbox.now.stroke) == (Tool.DRAW, stroke)
        ),
    )


_has_lane = when(lambda desk: bool(desk.document.lanes))
MENU = Menu(
    "&Lane",
    (
        Action(
            "lane.add",
            "&Add a Lane",
            _add_lane,
            "Ctrl+L",
            "add",
            when(lambda desk: len(desk.document.lanes) < MOST_LANES),
        ),
        Menu(
            "&Show",
            fill=lambda desk, menu: dialogs.lane_picker.fill_picker(
                desk, menu, lambda lane: show_lane(desk.document, lane)
            ),
        ),
        Action(
            "lane.close",
            "&Close the Lane",
            lambda desk: close_lane(desk.document, desk.document.lane_in_use),
            "Ctrl+Shift+L",
            enabled=_has_lane,
        ),
        None,
        *(_stroke(number, stroke) for number, stroke in enumerate(Stroke, 5)),
        None,
        Action("lane.select", "Select All &Points", _select_all, enabled=_has_lane),
        Action("lane.scale", "Sca&le Points…", _scale, enabled=_has_lane),
        Action(
            "lane.thin",
            "&Thin Points…",
            _thin,
            enabled=when(
                lambda desk: _has_lane(desk) and desk.document.lane_in_use.shape is not Shape.STEMS
            ),
        ),
    ),
)
