"""What a Song means and how it changes. Every edit is a pure function returning a Change.

The menus name an edit as `music.transforms.quantize`, so that it loads when it is first used.
"""

from typing import TYPE_CHECKING

from editor.lazy import on_first_use

if TYPE_CHECKING:
    from editor.music import (  # noqa: F401
        bars,
        clips,
        conversions,
        criteria,
        event_edits,
        importing,
        recoding,
        repairs,
        resolution,
        take,
        track_edits,
        track_setup,
        transforms,
        transposing,
    )
else:
    __getattr__ = on_first_use(__name__)
