"""What the window and the engine process say to each other."""

import math

from editor.playback.ports import Listing, Port
from editor.playback.settings import Options, Routing
from editor.records import record
from editor.smf.song import Song


@record
class Load:
    """Everything that decides what is played. A newer one makes an older one needless."""

    song: Song
    track: int  # the pattern, in format 2
    routing: Routing
    options: Options


@record
class Play:
    tick: float
    run: int  # numbers each start, so that reports from an earlier one can be told apart
    count_in_bars: int = 0
    is_take: bool = False  # it goes on past the song's end, and what is heard gets its tick


@record
class Stop:
    pass


@record
class Panic:
    pass


@record
class Audition:
    """With no notes, it ends those being auditioned."""

    track_uid: int = -1
    tick: int = 0
    notes: tuple[tuple[int, int, int], ...] = ()  # channel, key, velocity
    seconds: float = math.inf
    before: tuple[bytes, ...] = ()  # sent first, such as a program to try
    is_trial: bool = True  # afterwards, a song that is playing gets its own sound back


@record
class Listen:
    """With no port, the input is closed."""

    port: Port | None = None
    thru_uid: int = -1  # the track whose output gets what arrives, if any
    tick: int = 0  # where that track's instrument is taken from
    channel: int | None = None  # None: each message keeps its own


@record
class Dump:
    """Send a file by MIDI File Dump, or with no data, receive one. Stop cancels it."""

    data: bytes | None = None
    name: str = ""


@record
class Rescan:
    pass


@record
class Ping:
    pass


@record
class Quit:
    pass


Command = Load | Play | Stop | Panic | Audition | Listen | Dump | Rescan | Ping | Quit


@record
class Ports:
    listing: Listing
    failures: tuple[str, ...]  # one line for each output in use that cannot be reached
    input_failure: str = ""


@record
class Position:
    run: int
    tick: float
    is_playing: bool
    levels: dict[tuple[int, int], int]  # velocity, by track uid and channel


@record
class Heard:
    """From the input, outside a take."""

    messages: list[bytes]


@record
class Recorded:
    """The next part of a take. Laps count the times that the loop has gone round."""

    run: int
    messages: list[tuple[int, int, bytes]]  # each with its lap and tick
    lap: int
    tick: int
    is_last: bool


@record
class DumpProgress:
    fraction: float


@record
class DumpEnded:
    failure: str
    was_answered: bool = False
    received: bytes = b""
    name: str = ""


@record
class Busy:
    """Slow work begins, such as loading a SoundFont or waiting for a stalled JACK server."""


@record
class Notice:
    text: str


@record
class Pong:
    pass


Report = Ports | Position | Heard | Recorded | DumpProgress | DumpEnded | Busy | Notice | Pong
