"""Sort wrong answers into slips and what follows from them, with the fewest slips and no cycles."""

from collections.abc import Callable, Iterable, Mapping, Sequence, Set

from autograder.base.cached import cached_property
from autograder.base.quick import quick_dataclass
from autograder.grading.follow_through.given import Link

_MOST_RIVALS = 24


@quick_dataclass
class Chains:
    wrong: Sequence[str]
    links: Sequence[Link]

    def reach(self, start: Iterable[str], settled: Set[str] = frozenset()) -> list[str]:
        """These answers and all that then follows, beyond `settled`, each after its sources."""
        found = list(start)
        known = {*settled, *found}
        for source in found:
            for target, sources in self._from.get(source, ()):
                if target not in known and sources <= known:
                    known.add(target)
                    found.append(target)
        return found

    @cached_property
    def _from(self) -> Mapping[str, list[Link]]:
        by_source: dict[str, list[Link]] = {}
        for link in self.links:
            for source in link.sources:
                by_source.setdefault(source, []).append(link)
        return by_source

    def slips(self, choose: Callable[[Sequence[str], frozenset[str]], str]) -> list[str]:
        """Answers from which all the others follow.

        Equilibrium reads both ways, so several may explain as much. `choose` then picks one,
        given those rivals and the answers that any one of them accounts for.
        """
        targets = {link.target for link in self.links}
        slips = [id for id in self.wrong if id not in targets]
        settled = set(self.reach(slips))
        while left := [id for id in self.wrong if id not in settled][:_MOST_RIVALS]:
            gains = {id: frozenset(self.reach([id], settled)) for id in left}
            best = max(gains.values(), key=len)
            rivals = [id for id in left if gains[id] == best]
            slips.append(choose(rivals, best) if len(rivals) > 1 else rivals[0])
            settled |= best
        for id in [id for id in reversed(slips) if id in targets]:
            if id in self.reach(other for other in slips if other != id):
                slips.remove(id)
        return slips
