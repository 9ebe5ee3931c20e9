"""A dialog that is made from a list of parameters, and previews its result as they change."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import QTimer
from PySide6.QtGui import QValidator
from PySide6.QtWidgets import QCheckBox, QComboBox, QDoubleSpinBox, QSpinBox, QWidget

from editor.errors import Cancelled, EditError, UserError
from editor.music.names import parse_pitch, pitch_name
from editor.views.desk import Desk
from editor.views.dialogs.base import FormDialog
from editor.views.parameters import (
    Choice,
    Parameter,
    Pitch,
    Toggle,
    Values,
    fitting_value,
    values_of,
)

_PREVIEW_MILLISECONDS = 40  # so that a held arrow key does not queue up work


class _PitchBox(QSpinBox):
    def textFromValue(self, value: int) -> str:
        return pitch_name(value)

    def valueFromText(self, text: str) -> int:
        return parse_pitch(text)

    def validate(self, text: str, position: int) -> tuple[QValidator.State, str, int]:
        try:
            parse_pitch(text)
        except EditError:
            return QValidator.State.Intermediate, text, position
        return QValidator.State.Acceptable, text, position


def _widget_for(parameter: Parameter, changed: Callable[[], None]) -> tuple[QWidget, str]:
    """The widget, and the name of its property that holds the value."""
    if isinstance(parameter, Toggle):
        check = QCheckBox(parameter.label)
        check.toggled.connect(changed)
        return check, "checked"
    if isinstance(parameter, Choice):
        box = QComboBox(maxVisibleItems=25)
        box.addItems(list(parameter.options))
        box.currentIndexChanged.connect(changed)
        return box, "currentIndex"
    if isinstance(parameter, Pitch):
        pitch = _PitchBox(maximum=127)
        pitch.valueChanged.connect(changed)
        return pitch, "value"
    spin = QDoubleSpinBox(decimals=parameter.decimals, suffix=f" {parameter.unit}".rstrip())
    spin.setRange(parameter.low, parameter.high)
    spin.valueChanged.connect(changed)
    return spin, "value"


class ParameterDialog(FormDialog):
    def __init__(
        self,
        desk: Desk,
        title: str,
        intro: str,
        parameters: Mapping[str, Parameter],
        preview: Callable[[Values], None],
        *,
        remember: bool = True,
    ) -> None:
        """`preview` raises UserError if the values will not do."""
        super().__init__(desk.window, title, intro)
        self._desk, self._parameters, self._preview = desk, parameters, preview
        self._key = f"dialogs/{title}" if remember else ""
        self._timer = QTimer(self, singleShot=True, interval=_PREVIEW_MILLISECONDS)
        self._timer.timeout.connect(self._show_preview)
        self.widgets: dict[str, tuple[QWidget, str]] = {}
        stored: Values = desk.preferences.get(self._key, {}) if remember else {}
        for name, parameter in parameters.items():
            self.widgets[name] = widget, holder = _widget_for(parameter, self._schedule)
            self.form.addRow("" if isinstance(parameter, Toggle) else parameter.label, widget)
            is_fresh = isinstance(parameter, Toggle) and not parameter.is_remembered
            widget.setProperty(
                holder, fitting_value(parameter, None if is_fresh else stored.get(name))
            )
        self._schedule()

    def _schedule(self) -> None:
        self._timer.start()

    def _raw(self) -> Values:
        return {name: widget.property(holder) for name, (widget, holder) in self.widgets.items()}

    @property
    def values(self) -> Values:
        return values_of(self._parameters, self._raw())

    def _show_preview(self) -> None:
        try:
            self.check()
        except UserError as error:
            self._desk.document.preview(None)
            self.refuse(error)
        else:
            self.refuse(None)

    def check(self) -> None:
        self._timer.stop()
        try:
            self._preview(self.values)
        except Cancelled as error:
            raise UserError("That was cancelled. Press OK to try again") from error

    def run(self) -> bool:
        """It stands aside, to leave the roll in view."""
        corner = self._desk.window.geometry().topLeft()
        self.move(corner.x() + 4, corner.y() + 130)
        accepted = super().run()
        self._timer.stop()
        if accepted and self._key:
            self._desk.preferences.set(self._key, self._raw())
        return accepted
