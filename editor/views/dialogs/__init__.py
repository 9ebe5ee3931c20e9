"""The dialogs. Name one as `dialogs.routing.RoutingDialog`, and it loads when it is first used."""

from typing import TYPE_CHECKING

from editor.lazy import on_first_use

if TYPE_CHECKING:
    from editor.views.dialogs import (  # noqa: F401
        base,
        encoding,
        event,
        files,
        instruments,
        lane_picker,
        line,
        palette,
        parameters,
        patch_picker,
        routing,
        shortcuts,
        sysex,
        track_choice,
    )
else:
    __getattr__ = on_first_use(__name__)
