"""Where randomness comes from: SHA-256, which no release, machine or hash seed can change."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TypeVar

Picks = tuple[int, ...]
_Option = TypeVar("_Option")


def hashed(*parts: object) -> int:
    """A 128-bit number that depends on these strings and whole numbers, and on nothing else."""
    return int.from_bytes(hashlib.sha256(json.dumps(parts).encode()).digest()[:16], "big")


@dataclass
class Dice:
    """Makes one draw's choices, and keeps what each came to and how many options it had.

    With a `key`, each choice hangs on the key and its own label, so widening one range leaves the
    other values alone. With none, the choices follow `script`, and then take the first option.
    """

    key: int | None = None
    script: Picks = ()
    picks: list[int] = field(default_factory=list)
    counts: dict[str, int] = field(default_factory=dict)

    def pick(self, label: str, count: int) -> int:
        turn = len(self.picks)
        if turn < len(self.script):
            index = self.script[turn] % count
        else:
            index = 0 if self.key is None or count == 1 else hashed(self.key, label) % count
        self.picks.append(index)
        self.counts[label] = count
        return index

    def choose(self, label: str, options: Sequence[_Option]) -> _Option:
        return options[self.pick(label, len(options))]

    def following(self) -> Picks | None:
        """The script after this one, counting like an odometer; None after the last."""
        for turn, count in reversed(list(enumerate(self.counts.values()))):
            if self.picks[turn] + 1 < count:
                return (*self.picks[:turn], self.picks[turn] + 1)
        return None
