"""Shows text from files, ports and users as text: never as markup or a mnemonic."""

from functools import lru_cache

from PySide6 import QtWidgets
from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QFont, QFontMetrics, QPainter, QPaintEvent, QStaticText
from PySide6.QtWidgets import QLabel, QToolTip, QWidget

from editor.errors import EditError
from editor.music.text import printable

_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;"})  # `html` is slow to load


def no_mnemonic(text: str) -> str:
    """For a menu, tab or button."""
    return printable(text).replace("&", "&&")


def tooltip(text: str) -> str:
    return f"<p>{printable(text).translate(_ENTITIES)}</p>" if text else ""


def show_refusal(editor: QWidget, error: EditError) -> None:
    QToolTip.showText(editor.mapToGlobal(editor.rect().bottomLeft()), tooltip(f"{error}."), editor)


@lru_cache(1024)
def fitted_text(text: str, width: int, font_name: str) -> tuple[QStaticText, int]:
    """Laid out once for painting often, cut short to fit; and its width. See QFont.toString."""
    font = QFont()
    font.fromString(font_name)
    metrics = QFontMetrics(font)
    if (extent := metrics.horizontalAdvance(text)) > width:
        extent = metrics.horizontalAdvance(
            text := metrics.elidedText(text, Qt.TextElideMode.ElideRight, width)
        )
    laid_out = QStaticText(text)
    laid_out.setTextFormat(Qt.TextFormat.PlainText)
    return laid_out, extent


def label(text: str = "", *, wrap: bool = False, style: str = "") -> QLabel:
    """`style` is "quiet" or "warning"."""
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setText(text)
    widget.setWordWrap(wrap)
    if style:
        widget.setProperty(style, True)
    return widget


class ElidedLabel(QLabel):
    """One line that gives way when room is short. The whole text is its tooltip."""

    def __init__(self, style: str = "") -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        if style:
            self.setProperty(style, True)

    def show_text(self, text: str) -> None:
        if printable(text) != self.text():
            self.setText(printable(text))
            self.setToolTip(tooltip(text))

    def minimumSizeHint(self) -> QSize:
        return QSize(0, super().minimumSizeHint().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        area = self.contentsRect()
        text = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, area.width())
        with QPainter(self) as painter:
            painter.drawText(area, self.alignment(), text)


def ask(parent: QWidget, question: str, detail: str, *answers: str) -> str | None:
    """The answer chosen, or None for Cancel. The first answer is the default."""
    box = _box(parent, question, detail)
    box.setIcon(box.Icon.Question)
    buttons = [box.addButton(answer, box.ButtonRole.AcceptRole) for answer in answers]
    box.addButton(box.StandardButton.Cancel)
    box.setDefaultButton(buttons[0])
    box.exec()
    clicked = box.clickedButton()
    box.deleteLater()
    return next((a for a, button in zip(answers, buttons, strict=True) if button is clicked), None)


def tell(parent: QWidget | None, text: str, detail: str = "") -> None:
    box = _box(parent, text, detail)
    box.setIcon(box.Icon.Warning)
    box.exec()
    box.deleteLater()


def _box(parent: QWidget | None, text: str, detail: str) -> "QtWidgets.QMessageBox":
    box = QtWidgets.QMessageBox(parent)  # PySide builds the class when it is first named
    box.setWindowTitle("Rollwright")
    box.setTextFormat(Qt.TextFormat.PlainText)
    # One label holds both: not every Qt release applies the format to the informative text.
    lines = [text, "", *detail.split("\n")] if detail else [text]
    box.setText("\n".join(map(printable, lines)))
    return box
