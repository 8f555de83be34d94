"""Indeterminate trusses by least work: ∂U*/∂X = 0 for each redundant X."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations_with_replacement

from autograder.mechanics.solver.release import Release
from autograder.mechanics.truss import Truss
from autograder.quantities.formula import Equation, Formula, Name, Product, Ratio, added
from autograder.quantities.number import ZERO, Number
from autograder.working import notation, results
from autograder.working.case import LoadCase, Values, real_case, unit_case, values_of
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
from autograder.working.steps import Line, Step, StepColumn, StepFigure
from autograder.working.views import Forces, Released

# With more redundants than this, the products are summed without being listed.
_MOST_IN_FULL = 3
_ENERGY = Name("U", sup="*")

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
        x, n = (
            (Name(self.names[0].letter, "i"), Name("n", "i"))
            if keys[1:]
            else (*self.names, *self._n)
        )
        base = Name("N", "0") if "loads" in self.truss.causes else ""
        settling = (
            sigma(Product((Name("R"), Name("s")))) if "settlement" in self.truss.causes else ""
        )
        rule = {"cut": cut, "freed": freed, "settling": settling, "energy": _ENERGY}
        view = Released(self.truss, dict(zip(keys, self.names, strict=True)))
        return [
            say(
                "release",
                cut=cut,
                freed=freed,
                chosen=chosen,
                loose=bool(self.released.free_motions),
            ),
            StepFigure(view, words("released-figure")),
            say("superpose", base=base, n=n, x=x, sum=equation(N, self._sum("N", bool(base)))),
            *(self._figures() if self._in_full else ()),
            say("least-work-rule", condition=self._condition(x), **rule),
            *([self.extensions.spring_supports()] if self.truss.springs else []),
        ]

    def solve(self, case: LoadCase, *, first: bool) -> tuple[list[Step], Values]:
        """The redundants and final forces. Only the `first` case shows the flexibilities."""
        base = values_of(self.truss, self.released.carry(case.truss.loads))
        columns, lines, gaps = self._gaps(case, base)
        more, sums = self._flexibility_steps() if first else ([], [])
        groups = [*([column] for column in columns), more[:3], more[3:]]
        repeated = [column for column in columns if column.heading in self._n and self._in_full]
        rows = [self._compatibility(i, gap) for i, gap in enumerate(gaps)]
        found = notation.solved_together(rows, self.names)
        final = self._final(base, found)
        return [
            *self.extensions.rows.tables(groups, words("gap-table", count=len(rows)), repeated),
            *lines,
            *sums,
            say("compatibility", count=len(rows), formula=self._general()),
            *(
                Line(Equation((notation.written(row), NOUGHT)), self._condition(x))
                for row, x in zip(rows, self.names, strict=True)
            ),
            *([say("solve-together", count=len(rows))] if rows[1:] else []),
            *self._final_steps(case, base, found, final),
        ], final

    def solve_numerically(self, case: LoadCase, solved: Values) -> tuple[list[Step], Values]:
        """Non-linear equations have no closed form: take the redundants found, and try them."""
        base = values_of(self.truss, self.released.carry(case.truss.loads))
        found = {
            x: solved[key] for x, key in zip(self.names, self.released.redundants, strict=True)
        }
        final = self._final(base, found)
        return [say("least-work-numerical"), *self._final_steps(case, base, found, final)], final

    def reactions(self, case: LoadCase, final: Values) -> Iterator[Step]:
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

    def check(self, case: LoadCase, final: Values) -> list[Step]:
        """The final extensions must close every gap. It is tried where most members take part."""
        extensions, causes, members = self.extensions, case.truss.causes, self.truss.members
        n, x, stress = max(
            zip(self._n, self.names, self.stresses, strict=True),
            key=lambda redundant: sum(bool(redundant[2][m] and final[m]) for m in members),
        )
        columns, shares = [], []
        for source in (extensions.elastic(final), *extensions.free(causes)):
            column, share = extensions.work(source, n, stress, extensions.unit)
            columns.append([source.data[-1], column])
            shares.append(share)
        sprung: list[Step] = []
        if any(stress[key] for key in self.truss.springs):
            heading = Product((Name("r", n.sub), Name("R")))
            line, share = extensions.spring_work(heading, stress, final, extensions.unit)
            sprung.append(line)
            shares.append(share)
        if "settlement" in causes:
            shares.append(extensions.support_work(Name("r", n.sub), stress, extensions.unit)[1])
        sides, gap = added_up(shares)
        factor = extensions.rows.column(n, stress)
        tables = extensions.rows.tables([[factor, *columns[0]], *columns[1:]], None, [factor])
        return [say("check-fit", x=x), *tables, *sprung, Line(equation(*sides, shown(gap)))]

    @property
    def _in_full(self) -> bool:
        return len(self.names) <= _MOST_IN_FULL

    @cached_property
    def _subscripts(self) -> tuple[str, ...]:
        count = len(self.released.redundants)
        return tuple(str(i + 1) for i in range(count)) if count > 1 else ("",)

    @cached_property
    def _n(self) -> tuple[Name, ...]:
        return tuple(Name("n", sub or "1") for sub in self._subscripts)

    def _sum(self, letter: str, loaded: bool) -> Formula:
        shares = (Product((n, x)) for n, x in zip(self._n, self.names, strict=True))
        return added([Name(letter, "0"), *shares] if loaded else shares)

    def _condition(self, x: Name) -> Formula:
        return equation(derivative(_ENERGY, x), NOUGHT)

    def _general(self) -> Formula:
        if not self.names[1:]:
            return equation(added([Product((_f(0, 0), *self.names)), Name("Δ", "1")]), NOUGHT)
        shares = sigma(Product((Name("f", "ij"), Name(self.names[0].letter, "j"))))
        return equation(added([shares, Name("Δ", "i")]), NOUGHT)

    def _figures(self) -> Iterator[StepFigure]:
        keys, real = self.released.redundants, real_case(self.truss)
        if "loads" in self.truss.causes:
            system = self.released.carry(self.truss.loads)
            held = real.reaction_arrows(values_of(self.truss, system))
            view = Forces(self.truss, system, (*real.load_arrows(self.truss.joints), *held), keys)
            yield StepFigure(view, words("base-figure", base=Name("N", "0")))
        case = unit_case(self.truss, {})
        for n, x, stress in zip(self._n, self.names, self.stresses, strict=True):
            view = Forces(case.truss, case.system(stress), case.reaction_arrows(stress), keys)
            yield StepFigure(view, words("stress-figure", n=n, x=x))

    def _gaps(
        self, case: LoadCase, base: Values
    ) -> tuple[list[StepColumn], list[Step], list[Number]]:
        """Δ for each redundant: the gap that the released truss opens there."""
        extensions, causes = self.extensions, case.truss.causes
        unit = self._flexibility_unit if case.virtual else extensions.unit
        loaded = [extensions.elastic(base, Name(case.letter, "0"), case.unit)]
        sources = [*(loaded if "loads" in causes else []), *extensions.free(causes)]
        columns = [*extensions.member_data, *(source.data[-1] for source in sources)]
        columns += map(extensions.rows.column, self._n, self.stresses)
        moves = extensions.settlements() if "settlement" in causes else []
        settling: list[Step] = [say("settlement", reaction=Name("r"), moves=moves)] if moves else []
        keys = self.released.redundants
        sunk = bool(moves) and any(r.settlement for r in self.truss.restraints if r.name in keys)
        lines: list[Step] = [say("gaps-to-support" if sunk else "gaps", count=len(self.names))]
        gaps: list[Number] = []
        for n, stress in zip(self._n, self.stresses, strict=True):
            works = [extensions.work(source, n, stress, unit) for source in sources]
            columns += [column for column, _ in works if self._in_full]
            shares = [share for _, share in works]
            if any(stress[key] and base[key] for key in self.truss.springs):
                heading = Product((Name("r", n.sub), Name("r" if case.virtual else "R", "0")))
                line, share = extensions.spring_work(heading, stress, base, unit)
                lines.append(line)
                shares.append(share)
            if moves:
                line, share = extensions.support_work(Name("r", n.sub), stress, unit)
                settling.append(line)
                shares.append(share)
            sides, gap = added_up(shares)
            lines.append(Line(equation(Name("Δ", n.sub), *sides, *reached(gap, unit))))
            gaps.append(gap)
        return columns, [*settling, *lines], gaps

    @property
    def _flexibility_unit(self) -> str:
        return f"{self.extensions.unit}/{self.truss.units.force}"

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
        return {
            pair: clean_total([*products.values(), self._in_springs(*pair)[1].value])
            for pair, products in self._products.items()
        }

    def _in_springs(self, i: int, j: int) -> tuple[Line, Share]:
        """What the spring supports add to a flexibility."""
        first, second = (Name("r", self._n[k].sub) for k in (i, j))
        heading = squared(first) if i == j else Product((first, second))
        stresses = (self.stresses[i], self.stresses[j])
        return self.extensions.spring_work(heading, *stresses, self._flexibility_unit)

    def _flexibility_steps(self) -> tuple[list[StepColumn], list[Step]]:
        extensions, unit = self.extensions, self._flexibility_unit
        if not self._in_full:
            general = sigma(extensions.over_stiffness(Name("n", "i"), Name("n", "j")).formula)
            if self.truss.springs:
                sprung = Ratio(Product((Name("r", "i"), Name("r", "j"))), Name("k"))
                general = added([general, sigma(sprung)])
            return [], [say("flexibilities-summed", formula=equation(Name("f", "ij"), general))]
        x = self.names[0].letter
        general_terms = {"f": Name("f", "ij"), "along": Name(x, "i"), "unit": Name(x, "j")}
        columns: list[StepColumn] = []
        lines: list[Step] = [say("flexibilities", count=len(self.names), **general_terms)]
        for (i, j), products in self._products.items():
            factors = (squared(self._n[i]),) if i == j else (self._n[i], self._n[j])
            heading = extensions.over_stiffness(*factors).formula
            columns.append(extensions.rows.column(heading, products, unit, summed=True))
            shares = [Share("loads", sigma(heading), clean_total(products.values()))]
            if any(self.stresses[i][key] and self.stresses[j][key] for key in self.truss.springs):
                line, share = self._in_springs(i, j)
                lines.append(line)
                shares.append(share)
            value = reached(self._flexibilities[i, j], unit)
            lines.append(Line(equation(_f(i, j), *added_up(shares)[0], *value)))
        return columns, lines

    def _compatibility(self, i: int, gap: Number) -> Linear:
        row = [self._flexibilities[min(i, j), max(i, j)] for j in range(len(self.names))]
        return dict(zip((*self.names, None), (*row, gap), strict=True))

    def _final(self, base: Values, found: Mapping[Name, Number]) -> dict[str, Number]:
        shares = list(zip(self.stresses, found.values(), strict=True))
        return {k: clean_total([own, *(n[k] * x for n, x in shares)]) for k, own in base.items()}

    def _final_steps(
        self, case: LoadCase, base: Values, found: Mapping[Name, Number], final: Values
    ) -> Sequence[Step]:
        rows, unit = case.rows, case.unit
        peers = [forces[member] for forces in (base, final) for member in rows.names]
        columns = [rows.column(Name(case.letter, "0"), base, unit, peers=peers)]
        for n, stress, (name, x) in zip(self._n, self.stresses, found.items(), strict=True):
            share = {member: stress[member] * x for member in rows.names}
            columns.append(rows.column(Product((n, name)), share, unit, peers=peers))
        loaded = any(base.values())
        if not loaded and len(found) == 1:
            columns = [rows.column(self._n[0], self.stresses[0])]
        columns.append(rows.column(Name(case.letter), final, unit, peers=peers))
        formula = equation(Name(case.letter), self._sum(case.letter, loaded))
        return [
            *(Line(equation(x, *reached(value, unit))) for x, value in found.items()),
            say("final-forces", sum=formula),
            *rows.tables([[column] for column in columns], words("final-table")),
        ]


def _f(i: int, j: int) -> Name:
    return Name("f", f"{i + 1}{j + 1}")
