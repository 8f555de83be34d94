"""Reactions before any member force: from the whole truss, and from either side of a hinge."""

from collections.abc import Collection, Iterator
from itertools import combinations

from autograder.mechanics.free_bodies import choose
from autograder.mechanics.free_bodies.bodies import Assembly, Balance, Move, Stage


def reaction_stage(assembly: Assembly, unknown: Collection[str]) -> Stage | None:
    """Equations that give all the unknown reactions, if they can be had without the members."""
    whole = assembly.whole
    left = [key for key in assembly.reactions if key in unknown]
    moves = choose.settle(assembly, whole, left)
    if left and not moves and assembly.truss.dimensions == 2:
        moves = _with_hinges(assembly, left)
    return Stage("whole", whole, moves) if moves else None


def _with_hinges(assembly: Assembly, left: list[str]) -> tuple[Move, ...]:
    whole, hinges = assembly.whole, list(_hinges(assembly))
    moves: list[Move] = []
    while left and hinges:
        if rest := choose.settle(assembly, whole, left):
            return (*moves, *rest)
        pulls = {key: assembly.forces[key][0] for key in left}
        pool = [*(Balance(whole, a) for a in choose.axes(assembly, whole, pulls, True)), *hinges]
        move = (
            choose.single(assembly, pool, left)
            or _pair(assembly, pool, left)
            or choose.together(assembly, pool, left)
        )
        if move is None:
            break
        moves.append(move)
        left = [key for key in left if key not in move.unknowns]
    return () if left else tuple(moves)


def _pair(assembly: Assembly, pool: list[Balance], left: list[str]) -> Move | None:
    held = [(balance, choose.unknowns_in(assembly, balance, left)) for balance in pool]
    for (first, keys), (second, same) in combinations(held, 2):
        same_two = len(keys) == 2 and keys == same
        if same_two and (move := choose.together(assembly, (first, second), keys)):
            return move
    return None


def _hinges(assembly: Assembly) -> Iterator[Balance]:
    """Where one joint alone joins a part to the rest, that part's moments about it balance."""
    for hinge in (piece for piece in assembly.pieces if piece in assembly.truss.joints):
        seen = {hinge}
        for _, start in assembly.links[hinge]:
            side = [] if start in seen else [start]
            seen.add(start)
            for piece in side:
                fresh = dict.fromkeys(p for _, p in assembly.links[piece] if p not in seen)
                seen.update(fresh)
                side.extend(fresh)
            if 0 < len(side) < len(assembly.pieces) - 1:
                yield Balance(frozenset(side), assembly.moment_axes[hinge][0])
