"""The Problems panel."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QPushButton,
)

from editor.model.problem_table import ProblemTable
from editor.music.repairs import fix, fix_label
from editor.music.selection import Selection
from editor.music.selection_edits import extent
from editor.smf.findings import Finding, Severity
from editor.views import plain
from editor.views.desk import Desk
from editor.views.list_panel import ListPanel


class ProblemPanel(ListPanel):
    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        self.table = ProblemTable(desk.workspace)
        self.detail = plain.label(wrap=True)
        self.fix_button, self._repair_button = QPushButton(), QPushButton("Repair All Damage")
        super().__init__(self.table, "Problems", self.detail, self.fix_button, self._repair_button)
        self.view.fit_column(0, "Damage")
        self.view.fit_column(1, "Bar 888, Track")
        self.view.setWordWrap(True)
        self.view.verticalHeader().setDefaultSectionSize(2 * self.fontMetrics().height() + 7)
        self.detail.setMinimumHeight(3 * self.fontMetrics().height())
        self.detail.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.settling.timeout.connect(self._refresh)
        desk.workspace.edited.connect(self.settling.start)
        desk.workspace.switched.connect(self._refresh)
        self.fix_button.clicked.connect(self._fix)
        self._repair_button.clicked.connect(desk.actions["convert.repair"].trigger)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        if self.isVisible():
            self.table.refresh()
            self._describe()

    def _chosen(self) -> Finding | None:
        """None also while the list is behind the song."""
        front, line = self._desk.workspace.current, self.chosen_line
        is_fresh = front and front.song is self.table.song
        return self.table.findings[line] if is_fresh and line is not None else None

    def _describe(self) -> None:
        finding, findings = self._chosen(), self.table.findings
        if finding:
            self.detail.setText(
                f"{self.table.place(finding)}, byte {finding.offset:,}. {finding.message}"
            )
        else:
            self.detail.setText(
                "Click a problem to go there." if findings else "No problems were found."
            )
        self.fix_button.setText(fix_label(finding) if finding else "Fix")
        self.fix_button.setEnabled(finding is not None)
        self._repair_button.setEnabled(any(f.fault.severity is Severity.DAMAGE for f in findings))

    def go_there(self) -> None:
        if self.table.is_busy:
            return
        self._describe()
        if (finding := self._chosen()) is None or finding.track is None:
            return
        document = self._desk.document
        track, row = document.song.tracks[finding.track], finding.row or 0
        document.activate(track, track.events[row].channel)
        document.select(Selection.of_rows(track, [row]))
        box = extent(document.song, document.selection)
        keys = (box.lowest_key, box.highest_key) if box else (1, 0)
        document.viewport.reveal(int(track.events.tick[row]), *keys)

    def _fix(self) -> None:
        if finding := self._chosen():
            self._desk.edit(lambda document: fix(document.song, finding))
            self._refresh()
