"""The menu that picks a lane. Those that hold data come first."""

from collections.abc import Callable, Iterable
from functools import partial

from PySide6.QtWidgets import QCheckBox, QComboBox, QMenu, QSpinBox

from editor.music.lanes.base import Lane
from editor.music.lanes.catalogue import USUAL_LANES, lanes_with_data, registered_parameters
from editor.music.lanes.paired import FINE, REGISTERED, Parameter, WideController
from editor.music.lanes.plain import Controller
from editor.views import plain
from editor.views.desk import Desk
from editor.views.dialogs.base import FormDialog

_MOST_IN_A_MENU = 32


def fill_picker(desk: Desk, menu: QMenu, pick: Callable[[Lane], None]) -> None:
    if (document := desk.workspace.current) is None:
        return
    wording = document.active_wording

    def offer(into: QMenu, lanes: Iterable[Lane], mark: str = "") -> None:
        for lane in lanes:
            into.addAction(plain.no_mnemonic(mark + lane.title(wording)), partial(pick, lane))

    with_data = lanes_with_data(document.song, document.lane_scope)
    offer(menu, with_data, "● ")
    menu.addSeparator()
    offer(menu, (lane for lane in USUAL_LANES if lane not in with_data))
    menu.addSeparator()
    for first in range(0, 128, 32):
        offer(
            menu.addMenu(f"Controllers {first} to {first + 31}"),
            map(Controller, range(first, first + 32)),
        )
    offer(menu.addMenu("14-Bit Controllers"), map(WideController, range(FINE)))
    parameters = menu.addMenu("RPN and NRPN")
    offer(parameters, registered_parameters())
    named = sorted(wording.names.nrpns)
    for first in range(0, len(named), _MOST_IN_A_MENU):
        some = named[first : first + _MOST_IN_A_MENU]
        offer(parameters.addMenu(f"NRPN from {some[0] >> 7}/{some[0] & 127}"), map(Parameter, some))
    parameters.addAction("Other…", partial(_ask_for_parameter, desk, pick))


def _ask_for_parameter(desk: Desk, pick: Callable[[Lane], None]) -> None:
    dialog = FormDialog(desk.window, "Parameter Lane", "The numbers are in the synth's manual.")
    kind, wide = QComboBox(), QCheckBox("14-bit values")
    high, low = QSpinBox(maximum=127), QSpinBox(maximum=127)
    kind.addItems(["NRPN", "RPN"])
    for title, widget in (("MSB", high), ("LSB", low), ("Kind", kind), ("", wide)):
        dialog.form.addRow(title, widget)
    if dialog.run():
        address = REGISTERED * kind.currentIndex() | high.value() << 7 | low.value()
        pick(Parameter(address, wide.isChecked()))
