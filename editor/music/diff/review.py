"""An open song held against another version of it."""

from editor.music.diff.songs import Comparison, compare
from editor.smf.progress import Progress, no_progress
from editor.smf.song import Song


class Review:
    def __init__(self, old: Song, encoding: str, name: str, *, is_of_saved_file: bool) -> None:
        self.old, self.encoding, self.name = old, encoding, name
        self.is_of_saved_file = is_of_saved_file
        self.latest: Comparison | None = None  # it may be behind the open song

    def afresh(self, old: Song, encoding: str, name: str) -> "Review":
        """Against a newer version of the same file."""
        return Review(old, encoding, name, is_of_saved_file=self.is_of_saved_file)

    def update(self, song: Song, progress: Progress = no_progress) -> Comparison:
        if self.latest is None or self.latest.new is not song:
            self.latest = compare(self.old, song, progress, self.latest)
        return self.latest
