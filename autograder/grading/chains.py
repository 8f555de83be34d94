"""Sort wrong answers into slips and what follows from them, with the fewest slips and no cycles."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from autograder.grading.given import Link

_MOST_RIVALS = 24


@dataclass(frozen=True)
class Chains:
    """`links` are in the order in which they are preferred."""

    wrong: Sequence[str]
    links: Sequence[Link]

    def reach(self, settled: Iterable[str]) -> list[str]:
        """These answers and all that follows from them, each after its sources."""
        found = dict.fromkeys(settled)
        waiting = [link for link in self.links if link.target not in found]
        while ready := [link.target for link in waiting if link.sources <= found.keys()]:
            found.update(dict.fromkeys(ready))
            waiting = [link for link in waiting if link.target not in found]
        return list(found)

    def slips(self, choose: Callable[[Sequence[str], frozenset[str]], str]) -> list[str]:
        """Answers from which all the others follow.

        Equilibrium reads both ways, so several may explain as much. `choose` then picks one,
        given those rivals and the answers that any one of them accounts for.
        """
        targets = {link.target for link in self.links}
        slips = [id for id in self.wrong if id not in targets]
        settled = set(self.reach(slips))
        while left := [id for id in self.wrong if id not in settled][:_MOST_RIVALS]:
            gains = {id: frozenset(self.reach([*settled, id])) - settled for id in left}
            best = max(gains.values(), key=len)
            rivals = [id for id in left if gains[id] == best]
            slips.append(choose(rivals, best) if len(rivals) > 1 else rivals[0])
            settled = set(self.reach(slips))
        for id in [id for id in reversed(slips) if id in targets]:
            if id in self.reach(other for other in slips if other != id):
                slips.remove(id)
        return slips
