"""Where to cut, and about which point to take moments."""

from autograder.mechanics.free_bodies import sections
from autograder.mechanics.free_bodies.bodies import Assembly
from autograder.mechanics.free_bodies.choose import isolate
from autograder.mechanics.free_bodies.order import by_sections
from tests.support import worked_examples as examples
from tests.support.cuts import find_cut
from tests.support.random_asks import scrambled_problem
from tests.support.trusses import solved

ROOF = {2: 4, 3: 5, 4: 4}


def cut_of(data, member):
    return find_cut(solved(data).truss, member)


def test_a_chord_is_found_by_moments_about_the_opposite_joint():
    cut = cut_of(examples.pratt(), "U1U2")
    assert set(cut.members) == {"U1U2", "U1L2", "L1L2"}
    assert cut.kept == ("L0", "L1", "U1")
    assert cut.centre == (8, 0)


def test_a_diagonal_between_parallel_chords_is_found_by_resolving():
    assert cut_of(examples.pratt(), "U1L2").centre is None


def test_a_diagonal_between_sloping_chords_is_found_where_they_meet():
    # The top chord falls 1 in 4 from (4, 3), so it reaches the bottom chord 12 m to the left.
    assert cut_of(examples.pratt(panels=6, rise=ROOF), "U1L2").centre == (-8, 0)


def test_a_k_truss_is_cut_through_four_members_clear_of_its_supports():
    cut = cut_of(examples.k_tower(), "A1A2")
    assert set(cut.members) == {"A1A2", "A2K2", "K2B2", "B1B2"}
    assert cut.centre[0] == 8 and "A0" not in cut.kept


def test_no_single_cut_gives_a_k_diagonal_or_a_member_of_a_complex_truss():
    assert cut_of(examples.k_tower(), "A1K2") is None
    assert cut_of(examples.hexagon(), "AD") is None


def test_the_search_for_a_chain_of_cuts_gives_up_and_leaves_it_to_the_joints(monkeypatch):
    tried = []
    monkeypatch.setattr(sections, "isolate", lambda *given: tried.append(given) or isolate(*given))
    assembly = Assembly(scrambled_problem(1197).truss)
    members = list(assembly.truss.members)
    stages = by_sections(assembly, members, members)
    assert {key for stage in stages for key in stage.unknowns} >= set(members)
    assert len(tried) < 4000
