"""The header's division word: what a tick is."""

from typing import Self

from editor.records import record

FRAME_CODES = (24, 25, 29, 30)  # 29 stands for 29.97 drop-frame
HIGHEST_PPQ = 0x7FFF
_FALLBACK_PPQ = 96
_FALLBACK_TICKS_PER_FRAME = 40


@record
class Division:
    """Always a valid division. `ticks` counts per frame if there is a frame code, else per beat."""

    ticks: int
    frame_code: int = 0

    @classmethod
    def nearest(cls, word: int) -> Self:
        """The division that a header word states, or the likeliest one if it is nonsense."""
        if word < 0x8000:
            return cls(word or _FALLBACK_PPQ)
        high, ticks = divmod(word, 256)
        # Some writers set the top bit on a positive rate, where they should negate it.
        rate = high & 0x7F if high & 0x7F in FRAME_CODES else 256 - high
        code = min(FRAME_CODES, key=lambda standard: abs(standard - rate))
        return cls(ticks or _FALLBACK_TICKS_PER_FRAME, code)

    @property
    def word(self) -> int:
        return (256 - self.frame_code) << 8 | self.ticks if self.is_smpte else self.ticks

    @property
    def is_smpte(self) -> bool:
        return self.frame_code != 0

    @property
    def frames_per_second(self) -> float:
        return 30000 / 1001 if self.frame_code == 29 else self.frame_code

    @property
    def ticks_per_quarter(self) -> float:
        """Under SMPTE division a quarter note is taken as half a second."""
        return self.frames_per_second * self.ticks / 2 if self.is_smpte else self.ticks

    def __str__(self) -> str:
        if self.is_smpte:
            return f"{self.frames_per_second:.4g} frames a second, {self.ticks} ticks a frame"
        return f"{self.ticks} ticks a quarter note"
