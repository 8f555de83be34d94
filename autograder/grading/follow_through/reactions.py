"""A slip in a reaction that was not asked for, as it shows in the forces found from it."""

from collections.abc import Iterator, Sequence
from itertools import permutations
from typing import NamedTuple

from autograder.grading.follow_through.given import Link, drift_through
from autograder.grading.follow_through.system import System
from autograder.mechanics.floats.statics import Force
from autograder.mechanics.free_bodies.bodies import Part

_MOST_MEMBERS, _MOST_SIDES = 12, 6
# Rounding that never shows on the sheet may move a reaction by this share.
_ROUNDED_STEPS = 0.003


class WrongReaction(NamedTuple):
    """The answers `ids` are right for a reaction that is `error` more than the true one."""

    reaction: Force
    error: float
    slack: float
    ids: tuple[str, ...]

    def is_out_by(self, error: float, slack: float) -> bool:
        return abs(self.error - error) <= min(self.slack + slack, abs(error) / 3)


def wrong_reactions(system: System) -> list[WrongReaction]:
    """Those that two or more answers bear out and none gainsays, the best first."""
    unasked = system.hidden.intersection(system.bodies.reactions)
    if not unasked or len(system.wrong) < 2 or not system.reactions_first:
        return []
    found: list[WrongReaction] = []
    for part in _near_supports(system):
        implied = list(_implied(system, part))
        # An answer that is right, and was found from a reaction, shows that reaction to be right.
        sound = {one.reaction for one in implied if not one.ids}
        if part in system.bodies.pieces:
            found = [wrong for wrong in found if wrong.reaction not in sound]
        for one in (one for one in implied if one.reaction not in sound):
            same = (
                w for w in found if w.reaction == one.reaction and w.is_out_by(one.error, one.slack)
            )
            if (earlier := next(same, None)) is None:
                found.append(one)
            elif one.ids[0] not in earlier.ids:
                found[found.index(earlier)] = earlier._replace(ids=earlier.ids + one.ids)
    borne_out = [wrong for wrong in found if len(wrong.ids) > 1]
    return sorted(borne_out, key=lambda wrong: -len(wrong.ids))


def taken_from(first: WrongReaction, second: WrongReaction) -> bool:
    """Whether the two still balance the loads' sum, as when one is found from the other."""
    along = first.reaction.axis == second.reaction.axis and first.reaction != second.reaction
    return (
        along
        and set(first.ids).isdisjoint(second.ids)
        and first.is_out_by(-second.error, second.slack)
    )


def reaction_links(wrong: Sequence[WrongReaction]) -> Iterator[Link]:
    groups = [one.ids for one in wrong]
    groups += [a.ids + b.ids for a, b in permutations(wrong, 2) if taken_from(a, b)]
    for ids in groups:
        yield from (Link(a, frozenset([b])) for a, b in permutations(dict.fromkeys(ids), 2))


def _near_supports(system: System) -> list[Part]:
    """The free bodies where a reaction is used: sections, and last the supported joints."""
    bodies = system.bodies
    sides = (side for f in system.wrong[:_MOST_MEMBERS] for side in system.cuts(f)[:_MOST_SIDES])
    # Working joint by joint, a student comes to a member from the nearer end.
    by_sections = any(given.field.ask.method == "sections" for given in system.given.values())
    cuts = [side for side in sides if by_sections or 2 * len(side) < len(bodies.pieces)]
    supports = [part for reaction in bodies.reactions for part in bodies.holding(reaction)]
    parts = dict.fromkeys([*cuts, *supports])
    if any(system.cuts(force) for force in system.wrong[:1]):
        return list(parts)
    return [p for p in parts if len(bodies.acting(system.wrong, p)) > 1]


def _implied(system: System, part: Part) -> Iterator[WrongReaction]:
    """From each equation that has one member, and that one answered. A right one has no `ids`."""
    for row in system.equations(part):
        members = [force for force in row.terms if force.kind == "member"]
        if len(members) != 1 or members[0] in system.hidden:
            continue
        given = system.given[members[0]]
        for reaction in (f for f in row.terms if f.kind == "reaction" and f in system.hidden):
            drift = drift_through(row, reaction, {members[0]: given.drift})
            slack = drift.slack + _ROUNDED_STEPS * abs(system.true[reaction] + drift.amount)
            if given.wrong or abs(drift.amount) < slack:
                yield WrongReaction(
                    reaction, drift.amount, slack, (given.id,) if given.wrong else ()
                )
