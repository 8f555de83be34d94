"""Indeterminate trusses by least work: ∂U*/∂X = 0 for each redundant X."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations_with_replacement

from autograder.mechanics.release import Release
from autograder.mechanics.truss import Truss
from autograder.quantities.formula import Equation, Formula, Name, Product, added
from autograder.quantities.number import ZERO, Number
from autograder.working import notation, results
from autograder.working.case import Case, Values, real_case, unit_case, values_of
from autograder.working.extensions import Extensions, N, Share, added_up
from autograder.working.notation import (
    NOUGHT,
    Linear,
    clean_total,
    derivative,
    equation,
    reached,
    say,
    scaled,
    shown,
    sigma,
    squared,
    summed,
    words,
)
from autograder.working.steps import Column, Figure, Line, Step
from autograder.working.views import Forces, Released

# With more redundants than this, the products are summed without being listed.
_MOST_IN_FULL = 3

_Pair = tuple[int, int]


@dataclass(frozen=True)
class LeastWork:
    """What every load case shares: the released truss, and the forces of each unit redundant."""

    released: Release
    extensions: Extensions

    @property
    def truss(self) -> Truss:
        return self.extensions.truss

    @cached_property
    def names(self) -> tuple[Name, ...]:
        letter = notation.unused_letter(self.truss, "XYZ")
        return tuple(Name(letter, sub) for sub in self._subscripts)

    @cached_property
    def stresses(self) -> tuple[Values, ...]:
        systems = map(self.released.unit_redundant, self.released.redundants)
        return tuple(values_of(self.truss, system) for system in systems)

    def opening(self) -> list[Step]:
        """The redundants, the released truss, and the condition that fixes them."""
        case, keys = real_case(self.truss), self.released.redundants
        chosen = [equation(x, case.name(key)) for x, key in zip(self.names, keys, strict=True)]
        cut = [key for key in keys if key in self.truss.members]
        freed = [case.name(key) for key in keys if key not in cut]
        x, n = (Name(letter, "i" * bool(keys[1:])) for letter in (self.names[0].letter, "n"))
        steps: list[Step] = [
            say("release", cut=cut, freed=freed, chosen=chosen),
            Figure(
                Released(self.truss, dict(zip(keys, self.names, strict=True))),
                words("released-figure"),
            ),
            say("superpose", base=Name("N", "0"), n=n, x=x, sum=equation(N, self._sum("N"))),
        ]
        steps += self._figures() if len(keys) <= _MOST_IN_FULL else []
        condition = equation(derivative(Name("U", sup="*"), x), NOUGHT)
        return [*steps, say("least-work-rule", condition=condition, cut=cut, freed=freed)]

    def solve(self, case: Case, *, first: bool) -> tuple[list[Step], Values]:
        """The redundants and final forces. Only the `first` case shows the flexibilities."""
        base = values_of(self.truss, self.released.carry(case.truss.loads))
        unit = f"{self.extensions.unit}/{self.truss.units.force}" if case.virtual else ""
        steps, gaps = self._gaps(case, base, unit or self.extensions.unit)
        steps += self._flexibility_steps() if first else []
        rows = [self._compatibility(i, gap) for i, gap in enumerate(gaps)]
        found = notation.solved_together(rows, self.names)
        steps.append(say("compatibility", count=len(rows), formula=self._general()))
        steps += [
            Line(Equation((notation.written(row), NOUGHT)), self._condition(x))
            for row, x in zip(rows, self.names, strict=True)
        ]
        steps += [say("solve-together", count=len(rows))] if rows[1:] else []
        steps += [Line(equation(x, *reached(value, case.unit))) for x, value in found.items()]
        final = self._final(base, found)
        return [*steps, *self._final_table(case, base, found, final)], final

    def solve_numerically(self, case: Case, solved: Values) -> tuple[list[Step], Values]:
        """Non-linear equations have no closed form: take the redundants found, and try them."""
        base = values_of(self.truss, self.released.carry(case.truss.loads))
        found = {
            x: solved[key] for x, key in zip(self.names, self.released.redundants, strict=True)
        }
        final = self._final(base, found)
        steps: list[Step] = [say("least-work-numerical")]
        steps += [Line(equation(x, *reached(value, case.unit))) for x, value in found.items()]
        return [*steps, *self._final_table(case, base, found, final)], final

    def reactions(self, case: Case, final: Values) -> Iterator[Step]:
        """Each reaction as the released truss's own, plus the redundants' shares."""
        base = values_of(self.truss, self.released.carry(case.truss.loads))
        found = [final[key] for key in self.released.redundants]
        for held in self.truss.restraints:
            key, own = held.name, [shown(base[held.name])] if base[held.name] else []
            shares = zip(self.stresses, self.names, found, strict=True)
            terms = [(shown(n[key]), name, shown(x)) for n, name, x in shares if n[key]]
            formula = summed([*own, *(scaled(r, name) for r, name, _ in terms)])
            put_in = summed([*own, *(scaled(r, x) for r, _, x in terms)])
            between = (formula, put_in) if terms else ()
            if held.axis == "n":
                yield results.force_line(case, key, final[key], between)
                yield from results.components(case, held, final[key])
            else:
                yield results.force_answer(case, key, final[key], between)

    def check(self, case: Case, final: Values) -> list[Step]:
        """The final extensions must close every cut. It is tried on the last redundant."""
        extensions, causes = self.extensions, case.truss.causes
        n, stress, unit = self._n[-1], self.stresses[-1], extensions.unit
        sources = [extensions.elastic(final), *extensions.free(causes)]
        works = [extensions.work(source, n, stress, unit) for source in sources]
        columns = [[*s.data[-1:], column] for s, (column, _) in zip(sources, works, strict=True)]
        shares = [share for _, share in works]
        if "settlement" in causes:
            shares.append(extensions.support_work(Name("r", n.sub), stress, unit)[1])
        sides, gap = added_up(shares)
        factor = extensions.rows.column(n, stress)
        return [
            say("check-fit", x=self.names[-1]),
            *extensions.rows.tables([[factor], *columns], None, [factor]),
            Line(equation(*sides, shown(gap))),
        ]

    @cached_property
    def _subscripts(self) -> tuple[str, ...]:
        count = len(self.released.redundants)
        return tuple(str(i + 1) for i in range(count)) if count > 1 else ("",)

    @cached_property
    def _n(self) -> tuple[Name, ...]:
        return tuple(Name("n", sub or "1") for sub in self._subscripts)

    def _sum(self, letter: str) -> Formula:
        shares = (Product((n, x)) for n, x in zip(self._n, self.names, strict=True))
        return added([Name(letter, "0"), *shares])

    def _condition(self, x: Name) -> Formula:
        return equation(derivative(Name("U", sup="*"), x), NOUGHT)

    def _general(self) -> Formula:
        if not self.names[1:]:
            return equation(added([Product((_f(0, 0), *self.names)), Name("Δ", "1")]), NOUGHT)
        shares = sigma(Product((Name("f", "ij"), Name(self.names[0].letter, "j"))))
        return equation(added([shares, Name("Δ", "i")]), NOUGHT)

    def _figures(self) -> Iterator[Figure]:
        keys, real = self.released.redundants, real_case(self.truss)
        if "loads" in self.truss.causes:
            system = self.released.carry(self.truss.loads)
            held = real.reaction_arrows(values_of(self.truss, system))
            view = Forces(self.truss, system, (*real.load_arrows(self.truss.joints), *held), keys)
            yield Figure(view, words("base-figure", base=Name("N", "0")))
        case = unit_case(self.truss, {})
        for n, x, stress in zip(self._n, self.names, self.stresses, strict=True):
            view = Forces(case.truss, case.system(stress), case.reaction_arrows(stress), keys)
            yield Figure(view, words("stress-figure", n=n, x=x))

    def _gaps(self, case: Case, base: Values, unit: str) -> tuple[list[Step], list[Number]]:
        """Δ for each redundant: the gap that the released truss opens there."""
        extensions, causes, rows = self.extensions, case.truss.causes, self.extensions.rows
        loaded = [extensions.elastic(base, Name(case.letter, "0"), case.unit)]
        sources = [*(loaded if "loads" in causes else []), *extensions.free(causes)]
        factors = [rows.column(n, stress) for n, stress in zip(self._n, self.stresses, strict=True)]
        data = [*extensions.member_data, *(source.data[-1] for source in sources)]
        groups, lines, gaps = [[column] for column in (*data, *factors)], list[Step](), []
        for i, (n, stress) in enumerate(zip(self._n, self.stresses, strict=True), 1):
            works = [extensions.work(source, n, stress, unit) for source in sources]
            groups += [[column] for column, _ in works if len(self.names) <= _MOST_IN_FULL]
            shares: list[Share] = [share for _, share in works]
            if "settlement" in causes:
                line, share = extensions.support_work(Name("r", n.sub), stress, unit)
                lines.append(line)
                shares.append(share)
            sides, gap = added_up(shares)
            lines.append(Line(equation(Name("Δ", str(i)), *sides, *reached(gap, unit))))
            gaps.append(gap)
        moves = extensions.settlements() if "settlement" in causes else []
        tables = rows.tables(groups, words("gap-table"))
        return [*tables, say("gaps", count=len(gaps), moves=moves), *lines], gaps

    @cached_property
    def _products(self) -> Mapping[_Pair, Values]:
        flexibility = {name: f or ZERO for name, f in self.extensions.flexibilities.items()}
        return {
            (i, j): {
                m: self.stresses[i][m] * self.stresses[j][m] * f for m, f in flexibility.items()
            }
            for i, j in combinations_with_replacement(range(len(self.names)), 2)
        }

    @cached_property
    def _flexibilities(self) -> Mapping[_Pair, Number]:
        return {pair: clean_total(products.values()) for pair, products in self._products.items()}

    def _flexibility_steps(self) -> list[Step]:
        extensions, unit = self.extensions, f"{self.extensions.unit}/{self.truss.units.force}"
        general = extensions.over_stiffness(Name("n", "i"), Name("n", "j")).formula
        if len(self.names) > _MOST_IN_FULL:
            return [say("flexibilities-summed", formula=equation(Name("f", "ij"), sigma(general)))]
        columns: list[list[Column]] = []
        lines: list[Step] = []
        for (i, j), products in self._products.items():
            factors = (squared(self._n[i]),) if i == j else (self._n[i], self._n[j])
            heading = extensions.over_stiffness(*factors).formula
            columns.append([extensions.rows.column(heading, products, unit, summed=True)])
            value = reached(self._flexibilities[i, j], unit)
            lines.append(Line(equation(_f(i, j), sigma(heading), *value)))
        tables = extensions.rows.tables(columns, words("flexibility-table"))
        return [say("flexibilities", count=len(self.names)), *tables, *lines]

    def _compatibility(self, i: int, gap: Number) -> Linear:
        row = {x: self._flexibilities[min(i, j), max(i, j)] for j, x in enumerate(self.names)}
        return {**row, None: gap}

    def _final(self, base: Values, found: Mapping[Name, Number]) -> dict[str, Number]:
        shares = list(zip(self.stresses, found.values(), strict=True))
        return {k: clean_total([own, *(n[k] * x for n, x in shares)]) for k, own in base.items()}

    def _final_table(
        self, case: Case, base: Values, found: Mapping[Name, Number], final: Values
    ) -> Sequence[Step]:
        rows, unit = case.rows, case.unit
        columns = [rows.column(Name(case.letter, "0"), base, unit)]
        for n, stress, (name, x) in zip(self._n, self.stresses, found.items(), strict=True):
            share = {member: stress[member] * x for member in rows.names}
            columns.append(rows.column(Product((n, name)), share, unit))
        columns.append(rows.column(Name(case.letter), final, unit))
        formula = equation(Name(case.letter), self._sum(case.letter))
        return [say("final-forces", sum=formula), *rows.tables([[column] for column in columns])]


def _f(i: int, j: int) -> Name:
    return Name("f", f"{i + 1}{j + 1}")
