"""The side table that holds the raw bytes of meta, SysEx and system events."""

from collections.abc import Sequence
from typing import Self

import numpy as np

from editor.records import unique_record
from editor.smf.arrays import Array, offsets_of, ragged_range

# Above this mean size in bytes, slicing each payload beats indexing each byte.
LARGE_PAYLOAD = 64


@unique_record
class Payloads:
    """Byte strings laid end to end: item i is blob[offsets[i]:offsets[i + 1]]."""

    blob: bytes
    offsets: Array

    @classmethod
    def of(cls, items: Sequence[bytes]) -> Self:
        return cls(b"".join(items), offsets_of(np.array([len(item) for item in items], np.int64)))

    @classmethod
    def gather(cls, source: bytes, starts: Array, sizes: Array) -> Self:
        offsets = offsets_of(sizes)
        if offsets[-1] >= LARGE_PAYLOAD * len(sizes):
            spans = zip(starts.tolist(), (starts + sizes).tolist(), strict=True)
            return cls(b"".join(source[start:end] for start, end in spans), offsets)
        return cls(np.frombuffer(source, np.uint8)[ragged_range(starts, sizes)].tobytes(), offsets)

    @classmethod
    def join(cls, tables: Sequence["Payloads"]) -> Self:
        sizes = np.concatenate([table.sizes for table in tables])
        return cls(b"".join(table.blob for table in tables), offsets_of(sizes))

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def __getitem__(self, index: int) -> bytes:
        return self.blob[self.offsets[index] : self.offsets[index + 1]]

    @property
    def sizes(self) -> Array:
        sizes: Array = self.offsets[1:] - self.offsets[:-1]
        return sizes

    def equals(self, other: "Payloads") -> bool:
        return self.blob == other.blob and np.array_equal(self.offsets, other.offsets)

    def take(self, indices: Array) -> "Payloads":
        starts = self.offsets[indices]
        return Payloads.gather(self.blob, starts, self.offsets[indices + 1] - starts)

    def between(self, first: int, stop: int) -> "Payloads":
        offsets = self.offsets[first : stop + 1]
        return Payloads(self.blob[offsets[0] : offsets[-1]], offsets - offsets[0])

    def leading(self, indices: Array, width: int) -> Array:
        """The first bytes of some payloads as rows of a table, with -1 past each one's end."""
        positions = self.offsets[indices, None] + np.arange(width)
        present = positions < self.offsets[indices + 1, None]
        table = np.full(positions.shape, -1, np.int64)
        table[present] = np.frombuffer(self.blob, np.uint8)[positions[present]]
        return table


NO_PAYLOADS = Payloads.of([])
