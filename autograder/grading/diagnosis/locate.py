"""Where a slip shows: in a free body that fails, or in a reaction that was not asked for."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from autograder.grading.diagnosis.case import Case
from autograder.grading.diagnosis.diagnose import Diagnosis
from autograder.grading.diagnosis.imbalance import first_imbalance
from autograder.grading.follow_through.attempt import Attempt
from autograder.grading.follow_through.reactions import WrongReaction, taken_from
from autograder.grading.marks import Imbalance
from autograder.mechanics.floats.statics import Force
from autograder.quantities import display
from autograder.wording import Phrase, phrase

_MOST_ELSEWHERE = 2


def locate(attempt: Attempt, id: str, later: Collection[str], found: Diagnosis) -> Diagnosis:
    case = Case(attempt, attempt.given[id], later)
    reactions = _reactions_behind(case)
    halved = any(_is_half_the_load(case, wrong) for wrong in reactions)
    # One wrong reaction is a simpler account than a vague mistake, and two leave no doubt.
    vague = not found.specific or found.mistake == "member-left-out"
    if reactions and (len(reactions) > 1 or vague or halved):
        at = {reactions[0].reaction.name}
        imbalance = _imbalance(case, at) or _imbalance(case, ())
        found = Diagnosis({}, None, imbalance, _reactions_in_words(case, reactions), halved)
    else:
        named = {said.values["joint"] for said in found.fits.values()} - {""}
        found = replace(found, imbalance=_imbalance(case, named), halved=_asked_and_halved(case))
    if found.fits or found.halved:
        return found
    return replace(found, elsewhere=_elsewhere(case, found, reactions if found.reaction else ()))


def _elsewhere(case: Case, found: Diagnosis, reactions: Sequence[WrongReaction]) -> list[str]:
    """A slip that is carried through also fails the joint where the work ends.

    The answers cannot show which of the two was reached first.
    """
    if not case.derivation or not (found.imbalance or found.reaction):
        return []
    system = case.derivation.system
    spoiled = [force for force in system.wrong if system.given[force].id in case.later]
    if len(spoiled) < max(2, len(system.wrong)):
        return []
    told = {wrong.reaction.name for wrong in reactions}
    if found.joint_instead:
        told.add(found.joint_instead)
    elif found.imbalance:
        told.update(found.imbalance.joints)
    parts = (part for part in system.bodies.pieces if system.bodies.joint_name(part) not in told)
    failing = filter(None, (first_imbalance(system, [part]) for part in parts))
    joints = [own.joints[0] for own in failing if own.body == "joint"]
    return joints if len(joints) <= _MOST_ELSEWHERE else []


def _is_half_the_load(case: Case, wrong: WrongReaction) -> bool:
    """Whether it is one of two reactions along an axis, and was taken to equal the other."""
    system = case.attempt.system_of(case.field) or case.attempt.real
    pair = [system.true[f] for f in system.bodies.reactions if f.axis == wrong.reaction.axis]
    error = sum(pair) / 2 - system.true[wrong.reaction]
    return len(pair) == 2 and abs(wrong.error - error) < min(wrong.slack, abs(error) / 10)


def _asked_and_halved(case: Case) -> bool:
    given = case.given
    if not case.derivation or case.force.kind != "reaction":
        return False
    return _is_half_the_load(case, WrongReaction(case.force, given.drift.amount, given.slack, ()))


def _imbalance(case: Case, joints: Collection[str]) -> Imbalance | None:
    """At one of these joints, if a mistake has been named there."""
    if not (found := case.derivation):
        return None
    parts = (part for part, place in found.bodies.items() if not joints or place.joint in joints)
    return first_imbalance(found.system, parts)


def _reactions_behind(case: Case) -> list[WrongReaction]:
    """The unasked reaction that this answer is right for, and any that was taken from it.

    The other reaction may fit as well, and is taken in its place if it is half the load.
    """
    for wrong in case.attempt.wrong_reactions:
        for own in (reaction for reaction in wrong if case.given.id in reaction.ids):
            if second := [other for other in wrong if taken_from(own, other)][:1]:
                return [own, *second]
            rivals = (other for other in (own, *wrong) if set(other.ids) <= set(case.later))
            return [next((other for other in rivals if _is_half_the_load(case, other)), own)]
    return []


def _reactions_in_words(case: Case, reactions: Sequence[WrongReaction]) -> Phrase:
    system = case.attempt.system_of(case.field) or case.attempt.real  # A stress stands for a force.
    true, truss = system.true, case.model.truss
    unit = "" if case.field.virtual else truss.units.force

    def told(force: Force, value: float) -> Phrase:
        size = "" if truss.symbols else display.text(float(f"{value:.3g}"), unit, 3)
        return phrase("marks.a-reaction", joint=force.name, axis=force.axis, value=size)

    own = [told(wrong.reaction, true[wrong.reaction] + wrong.error) for wrong in reactions]
    # Only the members that were found straight from a reaction are known to fit it.
    ids = {id for wrong in reactions for id in wrong.ids}
    members = [force.name for force, given in system.given.items() if given.id in ids]
    return phrase("marks.reactions", reactions=own, members=members, virtual=case.field.virtual)
