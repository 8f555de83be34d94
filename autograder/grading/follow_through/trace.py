"""Follow-through for one problem: where each slip began, and which answers only carry it on."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial

from autograder.base.quick import quick_dataclass
from autograder.grading.diagnosis.diagnose import Diagnosis, diagnose, diagnose_plainly
from autograder.grading.diagnosis.imbalance import first_imbalance
from autograder.grading.diagnosis.locate import locate
from autograder.grading.follow_through.attempt import Attempt
from autograder.grading.follow_through.chains import Chains
from autograder.grading.follow_through.given import Given, Link, force_of
from autograder.grading.follow_through.reactions import WrongReaction, reaction_links
from autograder.grading.follow_through.relations import relation_links
from autograder.grading.follow_through.system import System
from autograder.mechanics.floats.statics import Force

# Fewer wrong values than this say too little to tell an invented set from an honest slip.
_FEWEST_INVENTED = 3
_SAME_MULTIPLE = 0.012
_MOST_OF_A_SHEET = 0.7
_OUTNUMBERED = 3
# One slip beside the only load scales every force, by no more than this factor either way.
_MOST_SCALING = 5

_Diagnoser = Callable[[str, frozenset[str]], Diagnosis]


@quick_dataclass
class Trace:
    """`slips` are the wrong answers that start a chain, or stand alone.

    `followers` gives each other wrong answer's possible sources, all of which come before it.
    `unloaded` are answers in a set that does not balance the loads, from which nothing follows.
    That set is `consistent` if many of its answers would otherwise have followed from each other.
    """

    slips: Mapping[str, Diagnosis]
    followers: Mapping[str, Sequence[frozenset[str]]]
    unloaded: frozenset[str] = frozenset()
    consistent: bool = False
    redundant_unexplained: bool = False

    @property
    def named(self) -> bool:
        """Whether one and the same mistake fits every slip."""
        first, *others = self.slips.values()
        shared = set(first.fits).intersection(*(slip.fits for slip in others))
        return bool(shared) and all(slip.specific for slip in self.slips.values())


def trace(attempts: Sequence[Attempt], trusted: bool = True) -> Trace:
    """`attempts` are the same answers at each point; a step must hold at all of them.

    A sheet that is not `trusted` must show that it used the loads, however few its slips.
    """
    first = attempts[0]
    barred = {
        id
        for system in first.systems
        for id in _mostly_zeros(system) | _implausibly_large_forces(system)
    }
    links = _avoiding(_links(attempts), barred)
    # Naming mistakes is the dearest part, so it waits until the sheet is known to be believed.
    outline = _traced(first, links, lambda id, later: Diagnosis())
    unloaded = _unloaded(first, outline, trusted)

    if trusted and _one_mistake_throughout(attempts, unloaded):
        unloaded = frozenset()

    @cache
    def diagnosis(id: str, later: frozenset[str]) -> Diagnosis:
        return diagnose_plainly(attempts, id) if id in unloaded else diagnose(attempts, id, later)

    found = _traced(first, _avoiding(links, unloaded), diagnosis)
    located = {
        id: own if id in unloaded else locate(first, id, _consequences_of(id, found.followers), own)
        for id, own in found.slips.items()
    }
    found = replace(found, slips=located)
    if unloaded:
        return replace(
            found, unloaded=unloaded, consistent=_is_self_consistent(first, outline, unloaded)
        )
    return replace(found, redundant_unexplained=_redundant_unexplained(first, found))


def _one_mistake_throughout(attempts: Sequence[Attempt], ids: Collection[str]) -> bool:
    """Whether one mistake, such as a mass taken for a weight, fits the first few of these."""
    shared: set[str] | None = None
    for id in [id for id, given in attempts[0].given.items() if id in ids and given.value][:3]:
        found = diagnose(attempts, id, ())
        own = found.fits.keys() - {"sign", "unit-scale"}  # Any copied sheet can have these.
        shared = own if shared is None else shared & own
        if not shared or not found.specific:
            return False
    return shared is not None


def _links(attempts: Sequence[Attempt]) -> list[Link]:
    links = _common(map(Attempt.sum_links, attempts))
    for systems in zip(*(attempt.systems for attempt in attempts), strict=True):
        near = _common(map(System.near_links, systems))
        wrong = [given.id for given in systems[0].given.values() if given.wrong]
        links += near
        # The far steps cost the most to find, and are of no use once one slip explains it all.
        if len(Chains(wrong, near).slips(lambda rivals, _: rivals[0])) > 1:
            links += _common(map(System.far_links, systems))
    for reactions in zip(*(attempt.wrong_reactions for attempt in attempts), strict=True):
        links += _common(map(reaction_links, reactions))
    return list(dict.fromkeys(links + _common(map(relation_links, attempts))))


def _common(at_each_point: Iterable[Iterable[Link]]) -> list[Link]:
    first, *others = map(dict.fromkeys, at_each_point)
    return [link for link in first if all(link in other for other in others)]


def _traced(attempt: Attempt, links: Sequence[Link], diagnosis: _Diagnoser) -> Trace:
    chains = Chains([id for id, given in attempt.given.items() if given.wrong], links)
    slips = chains.slips(partial(_likeliest, attempt, diagnosis))
    order = {id: i for i, id in enumerate(chains.reach(slips))}
    followers: dict[str, list[frozenset[str]]] = {id: [] for id in order if id not in slips}
    for target, sources in links:
        if target in followers and all(order[source] < order[target] for source in sources):
            followers[target].append(sources)
    return Trace({id: diagnosis(id, _consequences_of(id, followers)) for id in slips}, followers)


def _likeliest(
    attempt: Attempt, diagnosis: _Diagnoser, rivals: Sequence[str], later: frozenset[str]
) -> str:
    """Where a solution starts; else one that a named mistake fits; else the first to be found."""
    as_forces = {given.id: given for given in attempt.real.given.values()}

    from_reactions = {id for own in attempt.wrong_reactions for best in own[:1] for id in best.ids}

    def place(id: str) -> tuple[int, ...]:
        given = as_forces.get(id, attempt.given[id])
        if _finds_forces(attempt, id):
            return (-1,)
        if system := attempt.system_of(given.field):
            force = force_of(given.field)
            leading = force in system.leading or id in from_reactions
            # The members of a section are found in the order that they are asked for.
            if given.field.ask.method == "sections":
                return (int(not leading),)
            if leading:
                return 0, system.order[force]
            # A zero in a member that carries a force was assumed, and not worked out.
            return 1, given.value != 0, not _stands_alone(system, force), system.order[force]
        return (2,)

    places = {id: place(id) for id in rivals}
    ordered = sorted(rivals, key=places.__getitem__)
    earliest = [id for id in ordered if places[id][0] == places[ordered[0]][0]]
    if earliest[0] in from_reactions:
        return earliest[0]
    # Among many forces moved a little, some will look rounded by chance.
    named = (id for id in earliest if diagnosis(id, later).fits.keys() - {"rounding"})
    return next(named, earliest[0]) if len(earliest) > 1 else earliest[0]


def _stands_alone(system: System, force: Force) -> bool:
    """Whether a joint of its own, with every force on it shown, fails by this force alone."""
    if system.hidden_members:
        return False
    others, bodies = set(system.wrong) - {force}, system.bodies
    # Each of only two wrong forces stands alone at its far end, so that tells nothing.
    ends = (
        part for part in bodies.holding(force) if len(others) > 1 or bodies.acting(others, part)
    )
    joints = map(bodies.as_written, ends)
    shown = (rows for rows in joints if all(system.hidden.isdisjoint(row.terms) for row in rows))
    return any(force in r.terms and others.isdisjoint(r.terms) for rows in shown for r in rows)


def _consequences_of(
    slip: str, followers: Mapping[str, Sequence[frozenset[str]]]
) -> frozenset[str]:
    """The answers that came of this slip, and so cannot have caused it."""
    found = {slip}
    for id, options in followers.items():
        if not found.isdisjoint(options[0]):
            found.add(id)
    return frozenset(found)


def _avoiding(links: Iterable[Link], barred: Collection[str]) -> list[Link]:
    return [link for link in links if link.target not in barred and link.sources.isdisjoint(barred)]


def _wrong_ids(givens: Iterable[Given]) -> set[str]:
    return {given.id for given in givens if given.wrong}


def _mostly_zeros(system: System) -> set[str]:
    """Zeros balance each other at every unloaded joint, and take no work to write."""
    loaded = [given for given in system.given.values() if given.key]
    many = loaded and 2 * sum(given.vanishes for given in loaded) >= len(loaded)
    if many and system.model.redundants and _by_statics(system) and system.balances_loads(1):
        return set()  # They are those of a released truss, whose redundant was taken as zero.
    return _wrong_ids(system.given.values()) if many else set()


def _implausibly_large_forces(system: System) -> set[str]:
    """Beside a huge force the loads are lost in the rounding, so anything would seem to follow."""
    largest = max(map(abs, system.true.values()))
    return _wrong_ids(
        g for g in system.given.values() if largest and g.is_implausibly_large(largest)
    )


def _unloaded(attempt: Attempt, found: Trace, trusted: bool) -> frozenset[str]:
    """Wrong answers in a scaled or invented set, and the results that rest on the real forces."""
    # Under heat, misfit or settlement alone, a scaled set is just what a wrong redundant gives.
    believed = [
        system
        for system, reactions in zip(attempt.systems, attempt.wrong_reactions, strict=True)
        if not system.bodies.loads
        or (trusted and _few_slips(system, found, reactions))
        or (trusted and _from_movements(attempt, system, found))
    ]
    asked = sum(bool(field.value) for field in attempt.solved.fields.values())
    answered = [given for given in attempt.given.values() if given.key]
    excused = any(system is attempt.systems[0] for system in believed)
    if not excused and len(answered) > _MOST_OF_A_SHEET * asked and _scaled(answered):
        return frozenset(_wrong_ids(attempt.given.values()))
    ids: set[str] = set()
    for system in attempt.systems:
        if all(system is not other for other in believed) and _ignores_loads(
            attempt, system, found
        ):
            ids |= _wrong_ids(system.given.values())
            if system is attempt.real:
                ids |= _wrong_ids(attempt.results) - _results_from_virtual_forces(attempt, found)
    return frozenset(ids)


def _ignores_loads(attempt: Attempt, system: System, found: Trace) -> bool:
    if len(system.wrong) < _FEWEST_INVENTED:
        return False
    if _scaled(system.given.values()):
        # A unit load drawn the wrong way scales every n. Beside some right N, that is one slip.
        return not any(given.key and not given.wrong for given in attempt.real.given.values())
    return not system.balances_loads(len(_slips_in(system, found)))


def _slips_in(system: System, found: Trace) -> list[Force]:
    return [force for force in system.wrong if system.given[force].id in found.slips]


def _results_from_virtual_forces(attempt: Attempt, found: Trace) -> set[str]:
    """Results that follow from virtual forces, whatever became of the real ones."""
    virtual = _wrong_ids(g for g in attempt.given.values() if g.field.virtual)
    return {id for id, options in found.followers.items() if any(s <= virtual for s in options)}


def _few_slips(system: System, found: Trace, reactions: Sequence[WrongReaction]) -> bool:
    """Whether one or two slips, carried on, are an honest account of all that is wrong here."""
    slips = _slips_in(system, found)
    if system.model.redundants or not 0 < len(slips) <= 2:
        return False
    if reactions and len(reactions[0].ids) == len(system.wrong):
        return True
    if _scaled(system.given.values()):
        given = system.given[slips[0]]
        ratio = given.value / given.key if given.key else 0
        loaded = {load.name for load in system.bodies.loads}
        return len(slips) == len(loaded) == 1 and 1 / _MOST_SCALING < ratio < _MOST_SCALING
    return len(system.wrong) > len(slips)


def _finds_forces(attempt: Attempt, id: str) -> bool:
    field = attempt.given[id].field
    return field.ask.before_forces and not field.force


def _from_movements(attempt: Attempt, system: System, found: Trace) -> bool:
    """Forces that are worked rightly from wrong movements cannot balance the loads."""
    if system is not attempt.real or _scaled(system.given.values()):
        return False
    moved = [
        _consequences_of(id, found.followers) for id in found.slips if _finds_forces(attempt, id)
    ]
    return not _slips_in(system, found) and any(
        not own.isdisjoint(_wrong_ids(system.given.values())) for own in moved
    )


def _is_self_consistent(attempt: Attempt, found: Trace, ids: Collection[str]) -> bool:
    answers = [attempt.given[id] for id in ids]
    sizes = {f"{abs(given.value):.2e}" for given in answers if given.id in found.followers}
    following = sum(given.id in found.followers for given in answers)
    forces = attempt.real.given.values()
    in_proportion = _scaled(forces) and not any(given.vanishes for given in forces)
    return in_proportion or (len(sizes) > 1 and 4 * following >= len(answers))


def _redundant_unexplained(attempt: Attempt, found: Trace) -> bool:
    """Whether the forces rest on a wrong redundant, with nothing to show how it was come by."""
    real = attempt.real
    if not attempt.model.redundants or not real.wrong:
        return False
    # One right force among many wrong ones shows no more method than none does.
    right = sum(bool(given.key) and not given.wrong for given in real.given.values())
    if real.fixes_redundants and len(real.wrong) <= _OUTNUMBERED * right:
        return False
    wrong = _wrong_ids(attempt.real.given.values())
    starts = [
        id for id in found.slips if not wrong.isdisjoint(_consequences_of(id, found.followers))
    ]
    asked = sum(bool(field.step) for field in attempt.solved.fields.values())
    steps = sum(bool(given.field.step) and not given.wrong for given in attempt.results)
    solved_for = not _by_statics(attempt.real)
    before = (
        attempt.given[id].field.step or (solved_for and _finds_forces(attempt, id)) for id in starts
    )
    shown = 0 < asked <= 2 * steps or all(before)
    return not shown and not any(found.slips[id].specific for id in starts)


def _by_statics(system: System) -> bool:
    """Forces that come of wrong movements do not balance. If they do, the movements came last."""
    if system.model.truss.symbols or system.hidden_members:
        return False
    imbalance = first_imbalance(system, system.bodies.in_order)
    return not imbalance or bool(imbalance.assumed)


def _scaled(givens: Iterable[Given]) -> bool:
    """Whether these are all wrong, and all the same multiple of the key."""
    loaded = [given for given in givens if given.key]
    if len(loaded) < _FEWEST_INVENTED or not all(given.wrong for given in loaded):
        return False
    ratios = [given.value / given.key for given in loaded]
    return max(ratios) - min(ratios) <= _SAME_MULTIPLE * abs(ratios[0])
