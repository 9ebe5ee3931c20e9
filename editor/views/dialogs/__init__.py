"""The dialogs. Name one as `dialogs.routing.RoutingDialog`, and it loads when it is first used."""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from editor.views.dialogs import (  # noqa: F401
        base,
        encoding,
        event,
        files,
        instruments,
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

    def __getattr__(name):
        if name.startswith("_"):  # tools ask every module for some such names
            raise AttributeError(name)
        return importlib.import_module(f"{__name__}.{name}")
