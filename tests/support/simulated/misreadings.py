"""Ways to misread one value that a sheet prints. None of this shares code with the package.

Each takes the student, the file as it was given (with its angles) and a random generator.
"""

import itertools
import math
import re
from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from tests.support.simulated.by_hand import CannotWorkError
from tests.support.simulated.strength import small_units
from tests.support.student import in_floats


class Misreading(NamedTuple):
    """`printed` was taken for `read`. `change` makes a file say so."""

    what: str
    printed: float
    read: float
    change: Callable[[dict], None]

    def __str__(self):
        return f"read {self.what} as {self.read:g}, not {self.printed:g}"


def misread(printed, rng):
    """A number that the eye could take this one for: a digit wrong or lost, or two exchanged."""
    size = float(f"{abs(printed):.6g}")
    digits, _, power = f"{size:.5e}".replace(".", "").partition("e")
    digits, lead = digits.rstrip("0"), 10.0 ** int(power)
    options = {size + step * lead for step in (-2, -1, -0.5, -0.2, -0.1, 0.1, 0.2, 0.5, 1, 2)}
    if len(digits) > 1:
        options.add(float(f"{digits[1]}.{digits[0]}{digits[2:]}") * lead)
        options.add(float(f"{digits[0]}.{digits[1:-1]}0") * lead)
    likely = sorted(round(o, 9) for o in options if 1.05 < max(o / size, size / (o or 1e-9)) <= 2)
    return math.copysign(rng.choice([o for o in likely if o > 0]), printed)


def _pick(options, rng):
    if not (options := list(options)):
        raise CannotWorkError("the sheet prints no such value")
    return rng.choice(options)


def _steps(student, given, axis):
    """The figure's chain of dimensions along one axis: where each ends, and its size."""
    if _placings(given):
        raise CannotWorkError("the joints are placed by angles")
    stations = sorted({round(place[axis], 9) for place in student.joints.values()})
    return [(end, round(end - start, 9)) for start, end in itertools.pairwise(stations)]


def _lengthened(axis, ends, by):
    def change(file):
        for place in file["joints"].values():
            place[axis] += by * sum(place[axis] > end - 1e-8 for end in ends)

    return change


def _one_dimension(student, given, axis, rng):
    if len(student.axes) == 3:
        # A space truss has a table of coordinates, and no chain.
        joint = _pick((j for j, place in student.joints.items() if place[axis]), rng)
        read = misread(printed := student.joints[joint][axis], rng)
        what = f"{student.axes[axis]} of {joint}"
        return Misreading(what, printed, read, lambda f: f["joints"][joint].__setitem__(axis, read))
    end, printed = _pick(_steps(student, given, axis), rng)
    read = misread(printed, rng)
    what = f"the dimension up to {student.axes[axis]} = {end:g}"
    return Misreading(what, printed, read, _lengthened(axis, [end], read - printed))


def height(student, given, rng):
    return _one_dimension(student, given, 1, rng)


def panel(student, given, rng):
    return _one_dimension(student, given, rng.choice([0, 2][: len(student.axes) - 1]), rng)


def equal_panels(student, given, rng):
    alike = defaultdict(list)
    for end, size in _steps(student, given, 0) if len(student.axes) == 2 else ():
        alike[size].append(end)
    printed = _pick((size for size, ends in alike.items() if len(ends) > 1), rng)
    read = misread(printed, rng)
    return Misreading("each panel", printed, read, _lengthened(0, alike[printed], read - printed))


def _in_proportion(student, given, axis, what, rng):
    steps = _steps(student, given, axis)
    if len(steps) < 2 or len(student.axes) == 3:
        raise CannotWorkError("there is only one such dimension")
    read = misread(printed := sum(size for _, size in steps), rng)

    def change(file):
        for place in file["joints"].values():
            place[axis] *= read / printed

    return Misreading(what, printed, read, change)


def all_heights(student, given, rng):
    return _in_proportion(student, given, 1, "the whole height", rng)


def span(student, given, rng):
    return _in_proportion(student, given, 0, "the span", rng)


def _loads(student, given):
    """The joints that share each printed load: its size, and its axis unless it slopes."""
    alike = defaultdict(list)
    for joint, load in student.file["loads"].items():
        written = given["loads"].get(joint)
        if any(re.search(rf"\b{name}\b", str(written)) for name in student.sought):
            continue
        if "mass" in written:
            alike[in_floats(written["mass"].rpartition(" ")[0]), None].append(joint)
            continue
        if isinstance(written, dict):
            alike[round(float(np.linalg.norm(load)), 9), None].append(joint)
            continue
        for axis in np.flatnonzero(load):
            alike[load[axis], axis].append(joint)
    return alike


def _load_at(joints, printed, axis, rng):
    read = misread(printed, rng)

    def change(file):
        for joint in joints:
            parts = enumerate(file["loads"][joint])
            file["loads"][joint] = [
                p * read / printed if axis in (i, None) else p for i, p in parts
            ]

    return Misreading(f"the load at {', '.join(joints)}", abs(printed), abs(read), change)


def load(student, given, rng):
    (printed, axis), joints = _pick(_loads(student, given).items(), rng)
    return _load_at([rng.choice(joints)], printed, axis, rng)


def equal_loads(student, given, rng):
    shared = (item for item in _loads(student, given).items() if len(item[1]) > 1)
    (printed, axis), joints = _pick(shared, rng)
    return _load_at(joints, printed, axis, rng)


def angle(student, given, rng):
    joint = _pick(
        (j for j, f in given["loads"].items() if isinstance(f, dict) and "angle" in f), rng
    )
    x, y = student.file["loads"][joint]
    printed = round(math.degrees(math.atan2(abs(y), abs(x))), 6)
    read = _pick((a for by in (-15, -10, -5, 5, 10, 15) if 0 < (a := printed + by) < 90), rng)
    size, turn = math.hypot(x, y), math.radians(read)
    turned = [math.copysign(size * math.cos(turn), x), math.copysign(size * math.sin(turn), y)]
    what = f"the angle of the load at {joint}"
    return Misreading(what, printed, read, lambda file: file["loads"].update({joint: turned}))


def _of_members(key, student, rng, per_unit=1.0, one_member=False):
    """Members that share a value have it printed once. `per_unit` gives the printed figure."""
    alike = defaultdict(list)
    for name, member in student.members.items():
        written = str(student.brief.spelled["members"][name].get(key))
        if member.get(key) and not any(symbol in written for symbol in student.sought):
            alike[member[key]].append(name)
    own, names = _pick(alike.items(), rng)
    names = [rng.choice(names)] if one_member else names
    read = misread(own * per_unit, rng)

    def change(file):
        for name in names:
            file["members"][name][key] = read / per_unit

    return Misreading(f"{key} of {', '.join(names)}", abs(own * per_unit), abs(read), change)


def area(student, given, rng):
    return _of_members("A", student, rng, small_units(student) ** 2, one_member=rng.random() < 0.25)


def modulus(student, given, rng):
    if any("EA" in member for member in student.members.values()):
        return _of_members("EA", student, rng)
    return _of_members("E", student, rng, small_units(student) ** -2)


def spring(student, given, rng):
    return _of_members("k", student, rng, 1 / small_units(student))


def temperature(student, given, rng):
    return _of_members("temperature", student, rng)


def misfit(student, given, rng):
    return _of_members("misfit", student, rng, small_units(student))


def settlement(student, given, rng):
    joint = _pick((j for j, s in student.file["supports"].items() if "settlement" in s), rng)
    moved = student.file["supports"][joint]["settlement"]
    axis = rng.choice(list(np.flatnonzero(moved)))
    read = misread(printed := moved[axis] * small_units(student), rng)

    def change(file):
        file["supports"][joint]["settlement"][axis] *= read / printed

    return Misreading(f"the settlement of {joint}", abs(printed), abs(read), change)


def section(student, given, rng):
    sized = {name: m["section"] for name, m in student.members.items() if "section" in m}
    sizes = _pick(sized.values(), rng)
    key, names = rng.choice(list(sizes)), [name for name in sized if sized[name] == sizes]
    read = misread(printed := sizes[key] * small_units(student), rng)

    def change(file):
        for name in names:
            file["members"][name]["section"][key] *= read / printed

    return Misreading(f"the {key} of {', '.join(names)}", printed, read, change)


def placing(student, given, rng):
    """A length or an angle that places a joint. The joints that are placed from it move too."""
    placings = in_floats({j: p | {"from": []} for j, p in _placings(given).items()})
    joint = _pick(placings, rng)
    own = placings[joint]
    angles = own.get("angles") or [own["angle"]]
    sloping = [i for i, angle in enumerate(angles) if angle % 90]
    if (which := _pick([*sloping, *(key for key in own if key == "length")], rng)) == "length":
        own["length"] = read = misread(printed := own["length"], rng)
    else:
        by = rng.choice([-10, -5, 5, 10])
        printed, read = (
            90 - abs(90 - angle % 180) for angle in (angles[which], angles[which] + by)
        )
        angles[which] += by
    own["angles"] = angles

    def change(file):
        for name, written in _placings(given).items():
            file["joints"][name] = _placed(file["joints"], written["from"], placings[name])

    what = f"{'the length' if which == 'length' else 'an angle'} that places {joint}"
    return Misreading(what, printed, read, change)


def _placings(given):
    return given.get("as_written", {}).get("joints", {})


def _placed(joints, origins, placing):
    starts = np.array([joints[j] for j in ([origins] if isinstance(origins, str) else origins)])
    turns = np.radians(placing.get("angles") or [placing["angle"]])
    ways = np.array([np.cos(turns), np.sin(turns)]).T.round(15)
    if len(starts) == 2:
        length = np.linalg.solve(np.array([ways[0], -ways[1]]).T, starts[1] - starts[0])[0]
    elif "length" in placing:
        length = placing["length"]
    else:
        axis = "y" in placing
        length = (placing["xy"[axis]] - starts[0][int(axis)]) / ways[0][int(axis)]
    return list(starts[0] + length * ways[0])
