"""An instrument's names, whichever kind of file they came from."""

from collections.abc import Mapping
from dataclasses import field
from functools import cached_property
from typing import NamedTuple, TypeVar

from editor.records import record, unique_record

Names = Mapping[int, str]
Value = TypeVar("Value")
FIRST_BANK_PROGRAM = 100  # on the few synths that choose a bank with a program change


class Patch(NamedTuple):
    """A bank half that is None was not sent, or as a pattern, may be anything."""

    msb: int | None = None
    lsb: int | None = None
    program: int | None = None
    bank_program: int | None = None


@record
class Bank:
    title: str
    select: Patch  # with no program
    patches: Names


def _best(table: Mapping[Patch, Value], patch: Patch) -> Value | None:
    """The entry of the closest pattern. A bank half that was never sent counts as 0."""
    msb, lsb = patch.msb or 0, patch.lsb or 0
    banks = ((None, None, patch.bank_program or FIRST_BANK_PROGRAM), (msb, lsb, None))
    for high, low, other in (*banks, (msb, None, None), (None, lsb, None), (None, None, None)):
        for program in (patch.program, None):
            if (pattern := Patch(high, low, program, other)) in table:
                return table[pattern]
    return None


@unique_record
class NameSet:
    """The names on one channel."""

    banks: tuple[Bank, ...] = ()
    keys: Mapping[Patch, Names] = field(default_factory=dict)
    drums: Mapping[Patch, bool] = field(default_factory=dict)
    controllers: Names = field(default_factory=dict)
    rpns: Names = field(default_factory=dict)
    nrpns: Names = field(default_factory=dict)

    @cached_property
    def _by_select(self) -> dict[Patch, Bank]:
        """Several lists may share one bank number, as when a synth's sounds come by family."""
        merged: dict[Patch, Bank] = {}
        for bank in self.banks:
            first = merged.get(bank.select, bank)
            merged[bank.select] = Bank(first.title, bank.select, {**bank.patches, **first.patches})
        return merged

    def bank_of(self, patch: Patch) -> Bank | None:
        return _best(self._by_select, patch._replace(program=None))

    def keys_of(self, patch: Patch) -> Names:
        return _best(self.keys, patch._replace(program=patch.program or 0)) or {}

    def is_drums(self, patch: Patch) -> bool:
        return bool(_best(self.drums, patch._replace(program=patch.program or 0)))


@unique_record
class Instrument:
    name: str
    channels: tuple[NameSet, ...]  # sixteen


class Definitions(NamedTuple):
    instruments: list[Instrument]
    complaints: list[str]  # each names a line that was skipped


def complaint(line: int, text: str) -> str:
    return f"Line {line}: {text}"
