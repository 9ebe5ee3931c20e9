"""A dock that makes its panel only when it is needed."""

from collections.abc import Callable

from PySide6.QtCore import QTimer
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QDockWidget, QWidget


class Dock(QDockWidget):
    """It fills itself just after its first paint, so that the notes never wait for a list."""

    def __init__(self, title: str, make: Callable[[], QWidget]) -> None:
        super().__init__(title)
        self._make = make
        self.setObjectName(title)
        feature = QDockWidget.DockWidgetFeature
        self.setFeatures(feature.DockWidgetClosable | feature.DockWidgetMovable)
        self.hide()

    @property
    def panel(self) -> QWidget:
        if (panel := self.widget()) is None:
            self.setWidget(panel := self._make())
            panel.show()
        return panel

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.widget() is None:
            QTimer.singleShot(0, self, lambda: self.panel)
