"""The order in which a person solves a determinate truss."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace

from autograder.mechanics.free_bodies import choose
from autograder.mechanics.free_bodies.bodies import Assembly, Balance, Stage
from autograder.mechanics.free_bodies.reactions import reaction_stage
from autograder.mechanics.free_bodies.sections import Cutter
from autograder.mechanics.free_bodies.zero_force import zero_force_stages

# Searching for a chain of cuts grows quickly with its length, and so does following one.
_DEEPEST = {2: 2, 3: 0}


@dataclass(frozen=True)
class Order:
    """`stuck` means that joints alone, after the reactions, do not solve the truss."""

    stages: tuple[Stage, ...]
    stuck: bool


def joint_order(assembly: Assembly) -> Order:
    stages = by_joints(assembly, assembly.forces)
    plain = all(stage.kind in ("whole", "zero", "piece") for stage in stages)
    return Order(tuple(stages), not plain or bool(_left(assembly.forces, stages)))


def by_joints(
    assembly: Assembly,
    wanted: Collection[str],
    absent: Collection[str] = (),
    known: Collection[str] = (),
) -> list[Stage]:
    """Stages for the `wanted` forces and no more. Redundants set to zero are `absent`."""
    unknown = [key for key in assembly.forces if key not in absent and key not in known]
    reactions = reaction_stage(assembly, unknown)
    if reactions and set(wanted) <= set(reactions.unknowns):
        return [reactions]
    stages = zero_force_stages(assembly, absent, known)
    if reactions is None or reactions.uses_hinges:
        from_tip = [*stages, *by_pieces(assembly, _left(unknown, stages), wanted)]
        if not _left(unknown, from_tip):
            return needed(from_tip, wanted)
    stages = [reactions, *stages] if reactions else stages
    cutter = Cutter(assembly)
    while True:
        stages += by_pieces(assembly, _left(unknown, stages), wanted)
        left = _left(unknown, stages)
        if not left or not (onward := _when_stuck(cutter, left)):
            return needed(stages, wanted)
        stages.append(onward)


def by_sections(assembly: Assembly, members: Sequence[str], wanted: Collection[str]) -> list[Stage]:
    """Cuts for `members`; joints for any that no cut reaches, and for the rest that is `wanted`."""
    reactions = reaction_stage(assembly, assembly.forces)
    stages = [reactions] if reactions else []
    cutter, waiting = Cutter(assembly), list(members)
    while waiting and (found := _next_cuts(cutter, waiting, stages)):
        stages += found
        waiting = _left(waiting, stages)
    if rest := _left(wanted, stages):
        stages += by_joints(assembly, rest, known={k for stage in stages for k in stage.unknowns})
    return _merged(needed(stages, wanted))


def by_pieces(assembly: Assembly, unknown: Collection[str], wanted: Collection[str]) -> list[Stage]:
    """Joint after joint, for as long as there is one with no more unknowns than equations."""
    left, stages = set(unknown), list[Stage]()
    away, all_members = _distances(assembly, wanted), set(assembly.truss.members)

    def preference(piece: str) -> tuple[int, bool, bool]:
        acting = assembly.on_piece[piece]
        follows = bool(stages) and not acting.keys().isdisjoint(stages[-1].unknowns)
        return (
            away.get(piece, 0),
            not left.isdisjoint(acting.keys() & assembly.reactions),
            not follows,
        )

    while left:
        pieces, members = sorted(_open(assembly, left), key=preference), left & all_members
        onward = [piece for piece in pieces if not members.isdisjoint(assembly.on_piece[piece])]
        if not (stage := _easiest(assembly, onward, left) or _easiest(assembly, pieces, left)):
            break
        stages.append(stage)
        left.difference_update(stage.unknowns)
    return stages


def needed(stages: Sequence[Stage], wanted: Collection[str]) -> list[Stage]:
    """Only the moves that lead to a wanted force. The reactions are found all or none."""
    keys, kept = set(wanted), []
    for stage in reversed(stages):
        if stage.kind == "whole" and not keys.isdisjoint(stage.unknowns):
            keys.update(stage.unknowns)
        moves = []
        for move in reversed(stage.moves):
            if not keys.isdisjoint(move.unknowns):
                moves.append(move)
                keys |= move.needs
        if moves:
            kept.append(Stage(stage.kind, stage.part, tuple(reversed(moves)), stage.rule))
    return kept[::-1]


def _easiest(assembly: Assembly, pieces: Iterable[str], left: Collection[str]) -> Stage | None:
    """The first that needs no simultaneous equations, or else the first that works at all."""
    fallback = None
    for part in (frozenset([piece]) for piece in pieces):
        stage = Stage("piece", part, choose.settle(assembly, part, left))
        if stage.moves and len(stage.moves) == len(stage.unknowns):
            return stage
        fallback = fallback or (stage if stage.moves else None)
    return fallback


def _open(assembly: Assembly, left: set[str]) -> list[str]:
    most = 3 * (assembly.truss.dimensions - 1)
    counts = {piece: len(left.intersection(acting)) for piece, acting in assembly.on_piece.items()}
    return [piece for piece, count in counts.items() if 0 < count <= most]


def _distances(assembly: Assembly, wanted: Collection[str]) -> dict[str, int]:
    """How many members lie between each piece and a wanted force."""
    away = {pull.piece: 0 for key in wanted for pull in assembly.forces[key]}
    queue = list(away)
    for piece in queue:
        fresh = {p: away[piece] + 1 for _, p in assembly.links[piece] if p not in away}
        away |= fresh
        queue.extend(fresh)
    return away


def _when_stuck(cutter: Cutter, left: list[str]) -> Stage | None:
    """With no joint to go on from: the reactions, then a cut, then everything at once."""
    assembly = cutter.assembly
    if stage := reaction_stage(assembly, left):
        return stage
    for key in left if assembly.truss.dimensions == 2 else ():
        if key in assembly.truss.members and (stage := cutter.direct(key, left)):
            moves = choose.settle(assembly, stage.part, left) or stage.moves
            return replace(stage, moves=moves, rule="stuck")
    parts = [frozenset([piece]) for piece in assembly.pieces]
    balances = [Balance(part, axis) for part in parts for axis in assembly.basic_axes(part)]
    move = choose.together(assembly, balances, left)
    return Stage("together", assembly.whole, (move,)) if move else None


def _next_cuts(cutter: Cutter, waiting: Sequence[str], stages: Sequence[Stage]) -> list[Stage]:
    assembly = cutter.assembly
    unknown = set(_left(assembly.forces, stages))
    last = stages[-1].part if stages and stages[-1].kind == "cut" else None
    on_last = assembly.acting(last) if last else {}
    for member in sorted(waiting, key=lambda member: member not in on_last):
        if stage := cutter.direct(member, unknown, waiting, last):
            too_many_cut = stage.part != last and cutter.too_many_cut(stage.part)
            return [(cutter.at_an_end(member, unknown) if too_many_cut else None) or stage]
    for depth in range(_DEEPEST[assembly.truss.dimensions] + 1):
        for member in waiting:
            if found := cutter.route(member, unknown, depth):
                return found
    return []


def _merged(stages: Iterable[Stage]) -> list[Stage]:
    """Stages in a row on one free body become one."""
    merged: list[Stage] = []
    for stage in stages:
        if merged and (merged[-1].kind, merged[-1].part) == (stage.kind, stage.part):
            merged[-1] = replace(stage, moves=merged[-1].moves + stage.moves)
        else:
            merged.append(stage)
    return merged


def _left(keys: Iterable[str], stages: Iterable[Stage]) -> list[str]:
    found = {key for stage in stages for key in stage.unknowns}
    return [key for key in keys if key not in found]
