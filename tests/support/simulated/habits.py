"""Simulated students, each with one way of going right or wrong.

A habit takes a `Desk` and a random generator, and gives the `Script` that is handed in, with the
truth about it. None of this shares code with the package.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from tests.support.simulated import misreadings
from tests.support.simulated.by_hand import (
    MOVEMENTS,
    CannotWorkError,
    HandSolver,
    three_figures,
)
from tests.support.student import METRES, rounded


@dataclass
class Desk:
    """One student with their sheet. `given` is its file with the angles as they are printed."""

    solver: HandSolver
    given: Mapping
    friend: "Desk | None" = None

    @cached_property
    def right(self):
        return self.solver.exact()

    def differing(self, answers):
        return [id for id, key in self.right.items() if _differs(answers.get(id, key), key)]


@dataclass(frozen=True)
class Script:
    """`story` says what was really done, and `made` holds each mistake that is true of it.

    One who `thinks` gets the words and lists right, and one who does not leaves them blank.
    """

    answers: Mapping[str, float | str]
    story: str
    made: frozenset[str] = frozenset()
    misread: misreadings.Misreading | None = None
    thinks: bool = True

    def then(self, answers, story, *made):
        story = f"{self.story}; {story}"
        return replace(self, answers=answers, story=story, made=self.made.union(made))


def _differs(value, key):
    return isinstance(value, str) or abs(value - key) > 0.016 * abs(key) + 1e-9


def _showing(desk, script, least=1):
    if len(desk.differing(script.answers)) < least:
        raise CannotWorkError("it changes no answer")
    return script


def _stepwise(solver, rng, **how):
    forces = solver.work(rng, **how)
    return solver.sheet(forces, lambda ask: solver.work_virtual(rng, ask))


def _is_force(id):
    return id.startswith(("force:", "reaction:", "buckling:", "resultant:")) and ":angle" not in id


def _is_axial(id):
    return id.startswith(("force:", "stress:", "influence:")) or ":virtual:" in id


# Students who do nothing wrong


def careful(desk, rng):
    return Script(desk.right, "did everything right")


def rounds_as_they_go(desk, rng):
    answers = _stepwise(desk.solver.but(figures=3), rng)
    return Script(answers, "rounded each step to three figures", frozenset({"rounding"}))


def rounds_cosines_too(desk, rng):
    answers = _stepwise(desk.solver.but(figures=3, angles=three_figures), rng)
    story = "rounded each step and each cosine to three figures"
    return Script(answers, story, frozenset({"rounding", "rounded-angles"}))


def writes_none(desk, rng):
    zeros = [id for id, key in desk.right.items() if id.startswith("force:") and not key]
    if not zeros:
        raise CannotWorkError("no force is zero")
    words = dict.fromkeys(zeros, rng.choice(["none", "-", "None", "–"]))
    return Script(desk.right | words, "wrote a word or a dash for each zero force")


def stops_halfway(desk, rng):
    kept = list(desk.right.items())[: len(desk.right) // 2]
    return Script(dict(kept), "left the second half blank")


# Students who solve a nearby problem


def misreads(way):
    def habit(desk, rng):
        wrong = way(desk.solver, desk.given, rng)
        answers = desk.solver.but(wrong.change).exact()
        return _showing(desk, Script(answers, str(wrong), frozenset({"misread"}), wrong))

    return habit


def overlooks_a_load(desk, rng):
    loaded = [joint for joint, load in desk.solver.file["loads"].items() if any(load)]
    if len(loaded) < 2:
        raise CannotWorkError("nobody overlooks the only load")
    joint = rng.choice(loaded)
    answers = desk.solver.but(lambda file: file["loads"].pop(joint)).exact()
    made = frozenset({"misread", "load-left-out"})
    return _showing(desk, Script(answers, f"overlooked the load at {joint}", made))


def gives_sizes_only(desk, rng):
    answers = {id: abs(x) if id.startswith("force:") else x for id, x in desk.right.items()}
    made = frozenset({"sign", "convention"})
    return _showing(desk, Script(answers, "gave no signs for the forces", made))


def _compression_positive(script):
    answers = {id: -x if _is_axial(id) else x for id, x in script.answers.items()}
    return script.then(answers, "took compression as positive", "convention", "sign")


def _in_newtons(script):
    answers = {id: 1000 * x if _is_force(id) else x for id, x in script.answers.items()}
    return script.then(answers, "gave forces in N or lb", "other-unit", "unit-scale")


def _exchanged(script, rng):
    """Two neighbouring boxes, or any two, of one grid."""
    answers, ids = dict(script.answers), list(script.answers)
    pairs = [
        (a, b)
        for i, a in enumerate(ids)
        for b in ids[i + 1 : i + 2 if rng.random() < 0.5 else None]
        if a.split(":")[:-1][:1] == b.split(":")[:-1][:1] != [] and _differs(answers[a], answers[b])
    ]
    if not pairs:
        raise CannotWorkError("no two boxes are alike")
    a, b = rng.choice(pairs)
    answers[a], answers[b] = answers[b], answers[a]
    return script.then(answers, f"exchanged {a} and {b}", "swapped")


def convention(desk, rng):
    return _showing(desk, _compression_positive(careful(desk, rng)))


def newtons(desk, rng):
    _require_units(desk)
    return _showing(desk, _in_newtons(careful(desk, rng)))


def metres(desk, rng):
    """Movements in the truss's own unit of length, where mm or inches were asked for."""
    _require_units(desk)
    units = desk.solver.file["units"]
    factor = METRES[units["displacement"]] / METRES[units["length"]]
    moves = [id for id, ask in desk.solver.asks.items() if ask["find"] in MOVEMENTS]
    answers = desk.right | {id: desk.right[id] * factor for id in moves}
    made = frozenset({"other-unit", "unit-scale"})
    return _showing(desk, Script(answers, f"gave movements in {units['length']}", made))


def _require_units(desk):
    if desk.given.get("symbols"):
        raise CannotWorkError("a formula has no unit")


def exchanges(desk, rng):
    return _exchanged(careful(desk, rng), rng)


def rounds_angles(how, story):
    def habit(desk, rng):
        answers = _stepwise(desk.solver.but(angles=how), rng)
        return Script(answers, story, frozenset({"rounded-angles", "rounding"}))

    return habit


# Students who slip, and carry it through


def _slipped(value, rng):
    return value * (1 + rng.choice([-1, 1]) * rng.uniform(0.08, 0.5))


def _with_slips(solver, rng, count):
    targets = [
        id for id in solver.asked_forces if id.startswith("force:") and solver.true_forces[id]
    ]
    if len(targets) <= count:
        raise CannotWorkError("too few forces are asked for")
    targets = rng.sample(targets, count)
    forces = solver.work(rng, slip=lambda id, x: _slipped(x, rng) if id in targets else x)
    return Script(solver.sheet(forces), f"slipped in {' and '.join(targets)}, and carried on")


def slips(count):
    return lambda desk, rng: _showing(desk, _with_slips(desk.solver, rng, count))


def slips_in_virtual(desk, rng):
    solver = desk.solver
    shown = [id for id, key in desk.right.items() if ":virtual:" in id and key]
    if not shown or solver.redundants:
        raise CannotWorkError("no unit load is worked by joints")
    target = rng.choice(shown)

    def virtual(ask):
        own = f"force:{target.rpartition(':')[2]}" if target.startswith(f"{ask['id']}:") else ""
        return solver.work_virtual(rng, ask, lambda id, n: _slipped(n, rng) if id == own else n)

    answers = solver.sheet(solver.true_forces, virtual)
    return _showing(desk, Script(answers, f"slipped in {target}, and carried on"))


def slips_in_unasked_member(desk, rng):
    solver = desk.solver
    unasked = [id for id, x in solver.true_forces.items() if x and id.startswith("force:")]
    if solver.by_sections or not (unasked := [id for id in unasked if id not in solver.ids]):
        raise CannotWorkError("every force that is found is asked for")
    target = rng.choice(unasked)
    forces = solver.work(rng, slip=lambda id, x: _slipped(x, rng) if id == target else x)
    script = Script(solver.sheet(forces), f"slipped in {target}, which is not asked for")
    return _showing(desk, script)


def _upright_reactions(solver):
    reactions = solver.first_reactions()
    upright = [id for id, force in reactions.items() if id.endswith(":y") and force]
    if len(upright) != 2 or any(id.startswith("reaction:") for id in solver.ids):
        raise CannotWorkError("there are no two unasked reactions to find first")
    return reactions, upright


def wrong_reaction(desk, rng):
    """One reaction is wrong from moments. The other is taken from it, or has its own equation."""
    reactions, upright = _upright_reactions(desk.solver)
    first, second = rng.sample(upright, 2)
    error = rounded(reactions[first] * (1 + rng.choice([-1, 1]) * rng.uniform(0.025, 0.3)))
    error -= reactions[first]
    story = f"found {reactions[first] + error:.4g} for {first}, which is {reactions[first]:.4g}"
    reactions[first] += error
    if rng.random() < 0.6:
        reactions[second] -= error
        story += f", and took {second} from it"
    return _showing(desk, Script(desk.solver.sheet(desk.solver.work(rng, reactions)), story))


def halves_the_load(desk, rng):
    reactions, upright = _upright_reactions(desk.solver)
    reactions |= dict.fromkeys(upright, sum(reactions[id] for id in upright) / 2)
    answers = desk.solver.sheet(desk.solver.work(rng, reactions))
    return _showing(desk, Script(answers, "took each reaction as half the load"))


def leaves_out_heat(desk, rng):
    def change(file):
        for member in file["members"].values():
            member.pop("temperature", None)

    answers = desk.solver.but(change).exact()
    if not any(answers[id] for id in desk.differing(answers)):
        raise CannotWorkError("heat is nothing here, or everything")
    return Script(answers, "left out the temperature", frozenset({"no-temperature"}))


# One of each


def convention_and_slip(desk, rng):
    return _compression_positive(slips(1)(desk, rng))


def newtons_and_slip(desk, rng):
    _require_units(desk)
    return _in_newtons(slips(1)(desk, rng))


def misread_and_slip(desk, rng):
    wrong = rng.choice([misreadings.height, misreadings.load])(desk.solver, desk.given, rng)
    solver = desk.solver.but(wrong.change)
    _showing(desk, Script(solver.exact(), ""))
    script = replace(_with_slips(solver, rng, 1), misread=wrong)
    return script.then(script.answers, str(wrong), "misread")


def misreads_two(desk, rng):
    first = misreadings.height(desk.solver, desk.given, rng)
    second = misreadings.load(desk.solver, desk.given, rng)
    answers = desk.solver.but(first.change).but(second.change).exact()
    return _showing(desk, Script(answers, f"{first}; {second}", frozenset({"misread"})))


# Students who skip the work


def invents_redundant(desk, rng):
    solver, values = desk.solver, {}
    if not solver.redundants or any("only" in member for member in solver.members.values()):
        raise CannotWorkError("there is no redundant to find")
    for name in solver.redundants:
        true = solver.true_forces[f"{'reaction' if ':' in name else 'force'}:{name}"]
        values[name] = rounded(true * rng.uniform(1.2, 2.5) ** rng.choice([-1, 1]), 2)
    worked = solver.sheet(solver.with_redundants(values))
    answers = {id: x for id, x in worked.items() if not id.startswith(("gap:", "flexibility:"))}
    return _showing(desk, Script(answers, f"invented {values}"))


def all_zeros(desk, rng):
    return Script(dict.fromkeys(desk.right, 0.0), "wrote 0 in every box", thinks=False)


def random_numbers(desk, rng):
    sizes = [abs(key) for key in desk.right.values() if key]
    answers = {
        id: (abs(key) or rng.choice(sizes)) * rng.uniform(0.2, 3) * rng.choice([-1, 1])
        for id, key in desk.right.items()
    }
    return Script(answers, "wrote numbers of about the right size at random", thinks=False)


def friends_sheet(desk, rng):
    theirs = {**desk.friend.right, **desk.friend.solver.brief.words}
    return Script(
        {id: theirs[id] for id in desk.solver.ids if id in theirs},
        "copied a friend's sheet",
        thinks=False,
    )


def scaled_friends_sheet(desk, rng):
    """The friend's answers times the ratio of the two sheets' loads, or just disguised."""
    own, theirs = (
        sum(abs(part) for load in d.solver.file["loads"].values() for part in load)
        for d in (desk, desk.friend)
    )
    factor = own / theirs if theirs and own != theirs else rng.uniform(1.05, 1.3)
    copied = friends_sheet(desk, rng).answers
    answers = {
        id: x if ":virtual:" in id or isinstance(x, str) else x * factor for id, x in copied.items()
    }
    return Script(answers, f"copied a friend's sheet, times {factor:.3g}", thinks=False)
