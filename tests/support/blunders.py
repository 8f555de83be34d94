"""Classic mistakes made on purpose by a simulated student, mostly by misreading the file.

Each takes the student, a field's short id and a random generator, and gives the wrong value, or
None where it cannot happen. None of this shares code with the package.
"""

import numpy as np


def _result(student, id):
    return student.asks.get(id) if ":" not in id else None


def _movement(student, id):
    ask = _result(student, id)
    return ask if ask and ask["find"] in ("deflection", "separation", "rotation") else None


def _key(student, id):
    return student.answers([id])[id]


def _misread(key, factor):
    def blunder(student, id, rng):
        def change(file):
            for table in (*file["members"].values(), *file["supports"].values()):
                if key in table:
                    table[key] = (factor * np.array(table[key])).tolist()

        tables = (*student.members.values(), *student.file["supports"].values())
        return _key(student.edited(change), id) if any(key in t for t in tables) else None

    return blunder


def sign(student, id, rng):
    return -_key(student, id)


def unit_scale(student, id, rng):
    sizes = [12] if student.file["units"]["length"] in ("ft", "in") else [1e3, 1e6]
    return None if "virtual" in id else _key(student, id) * rng.choice(sizes) ** rng.choice([1, -1])


def unit_kind(student, id, rng):
    return f"{_key(student, id):.4g} {'kN' if _result(student, id) else 'mm'}"


def half(student, id, rng):
    ask = _result(student, id)
    return ask and _key(student, id) * (2 if ask["find"] == "energy" else 0.5)


def rounding(student, id, rng):
    key = _key(student, id)
    coarse = (float(f"{key:.{figures}g}") for figures in (2, 1))
    return next((value for value in coarse if 0.01 < abs(value / key - 1) < 0.05), None)


def wrong_axis(student, id, rng):
    ask = _movement(student, id)
    if ask and ask["find"] == "deflection" and isinstance(ask["direction"], str):
        other = "right" if ask["direction"] in ("up", "down") else "down"
        return student.result(ask | {"direction": other})
    return None


def wrong_joint(student, id, rng):
    ask = _movement(student, id)
    if ask and ask["find"] == "deflection":
        return student.result(ask | {"joint": rng.choice(list(student.joints))})
    return None


def signs_dropped(student, id, rng):
    ask = _movement(student, id)
    if ask and not any("misfit" in m or "temperature" in m for m in student.members.values()):
        terms = student.terms(ask).values()
        return _key(student, id) - sum(terms) + sum(map(abs, terms))
    return None


def no_length(student, id, rng):
    def change(file):
        for name, member in file["members"].items():
            if "A" in member:
                member["A"] *= student.length(name)

    return _result(student, id) and _key(student.edited(change), id)


def one_area(student, id, rng):
    bars = [name for name, member in student.members.items() if "A" in member]

    def change(file):
        area = file["members"][rng.choice(bars)]["A"]
        for name in bars:
            file["members"][name]["A"] = area

    return _key(student.edited(change), id) if bars else None


def member_left_out(student, id, rng):
    if ask := _movement(student, id):
        return _key(student, id) - rng.choice(list(student.terms(ask).values()))
    return _at_a_joint(student, id, rng, leave_out=True)


def sin_cos(student, id, rng):
    return _at_a_joint(student, id, rng, leave_out=False) if len(student.axes) == 2 else None


def _at_a_joint(student, id, rng, leave_out):
    """One sum of forces at one end, with a member missed or with every slope turned over."""
    if not id.startswith("force:") or "rigid" in student.file:
        return None
    joint, axis = rng.choice(student.members[id[6:]]["ends"]), rng.randrange(len(student.axes))
    acting, forces = student.acting_at(joint), student.statics()
    if leave_out:
        del acting[rng.choice([other for other in acting if other.startswith("force:")])]
    else:
        sloping = {other: way for other, way in acting.items() if abs(way).min() > 1e-9}
        acting |= {other: np.sign(way) * abs(way[::-1]) for other, way in sloping.items()}
    if id not in acting or abs(acting[id][axis]) < 1e-9:
        return None
    rest = sum(forces[other] * way[axis] for other, way in acting.items() if other != id)
    return -(rest + student.file["loads"].get(joint, [0] * 3)[axis]) / acting[id][axis]


BLUNDERS = {
    "sign": sign,
    "unit-scale": unit_scale,
    "unit-kind": unit_kind,
    "no-temperature": _misread("temperature", 0),
    "no-misfit": _misread("misfit", 0),
    "no-settlement": _misread("settlement", 0),
    "temperature-sign": _misread("temperature", -1),
    "misfit-sign": _misread("misfit", -1),
    "settlement-sign": _misread("settlement", -1),
    "wrong-axis": wrong_axis,
    "wrong-joint": wrong_joint,
    "signs-dropped": signs_dropped,
    "no-length": no_length,
    "one-area": one_area,
    "half": half,
    "sin-cos": sin_cos,
    "member-left-out": member_left_out,
    "rounding": rounding,
}
