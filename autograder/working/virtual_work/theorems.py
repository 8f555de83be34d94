"""Castigliano's and Crotti–Engesser's theorems: the load to differentiate by, and the rule."""

from dataclasses import dataclass

from autograder.mechanics import vectors
from autograder.mechanics.truss import Truss
from autograder.quantities import display
from autograder.quantities.formula import Minus, Name, Product, Ratio, added
from autograder.quantities.number import ZERO, Number, symbol
from autograder.working.extensions import STRETCH, Extensions, N
from autograder.working.notation import amount, derivative, equation, say, sigma, unused_letter
from autograder.working.steps import Line, Step
from autograder.working.virtual_work.movement import Movement

THEOREMS = ("castigliano", "engesser")
_CHANGE = Name("ΔL")


@dataclass(frozen=True)
class Variable:
    """The load that is differentiated by, and its true `size`, which is zero for a dummy."""

    name: Name
    size: Number


def variable_for(truss: Truss, movement: Movement, loads_act: bool) -> Variable:
    """The load that already acts there, in the direction wanted, or else a dummy."""
    dummy = Variable(Name(unused_letter(truss, "QWHS")), ZERO)
    if movement.kind != "deflection" or not loads_act:
        return dummy
    [(joint, direction)] = movement.probe.loads.items()
    load = truss.loads.get(joint, vectors.zero(truss.dimensions))
    size = vectors.dot(load, direction)
    oblique = sum(map(bool, direction)) > 1 and any(vectors.cross(load, direction))
    if size.sign() != 1 or oblique:
        return dummy
    parts = [part for other in truss.loads.values() for part in other]
    alone = sum(bool(part.symbols & size.symbols) for part in parts) == sum(map(bool, direction))
    if alone and size == symbol(min(size.symbols, default="")):
        return Variable(display.name_of(min(size.symbols)), size)
    return Variable(Name(unused_letter(truss, "PFWQ")), size)


def theorem_steps(
    extensions: Extensions, movement: Movement, variable: Variable, *, again: bool
) -> list[Step]:
    """Strain energy serves only where it equals complementary energy: linear, and loads alone.

    A theorem that is used `again` is not put into words a second time.
    """
    truss = extensions.truss
    load, only_loads = variable.name, set(truss.causes) <= {"loads"}
    energy = Name("U", sup="" if movement.method == "castigliano" and only_loads else "*")
    elastic = extensions.over_stiffness(N).formula if truss.linear else STRETCH
    slope, change = derivative(N, load), elastic if only_loads else _CHANGE
    terms = [sigma(Product((slope, change), "·"))]
    if truss.springs:
        terms.append(
            sigma(Product((derivative(Name("R"), load), Ratio(Name("R"), Name("k"))), "·"))
        )
    if "settlement" in truss.causes:
        terms.append(Minus(sigma(Product((derivative(Name("R"), load), Name("s"))))))
    size = equation(load, amount(variable.size, truss.units.force))
    choice = "real-load" if variable.size else "dummy-load"
    rule = say(movement.method, only_loads=only_loads, energy=energy, stretch=change)
    return [
        *([] if again else [rule]),
        say(choice, load=load, size=size, named=size.sides[-1] == load, **movement.placed),
        Line(equation(movement.name, derivative(energy, load), added(terms))),
        say("slope-is-unit-force", slope=slope, load=load),
    ]
