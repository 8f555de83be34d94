"""An instructor's own random file, and a class drawn from it."""

from autograder.problems.variants.draw import draw
from autograder.problems.variants.source import load_source

# A 3-4-5 bracket: P at C gives AC = 5P/3 in tension and BC = −4P/3.
BRACKET = """
units = {{ length = "m", force = "kN", displacement = "mm" }}
{top}
[random]
{random}
[joints]
A = [0, {height}]
B = [0, 0]
C = [{reach}, 0]
[supports]
A = "pin"
B = "pin"
[defaults]
E = "200 GPa"
A = {area}
alpha = 12e-6
[members]
AC = {{}}
BC = {{}}
{members}
[loads]
{loads}
[[ask]]
{ask}
"""
PLAIN = {
    "top": "",
    "random": "",
    "height": "3",
    "reach": "4",
    "area": '"1000 mm^2"',
    "members": "",
    "loads": "C = [0, -30]",
    "ask": 'find = "forces"',
}
LOADED = {"loads": 'C = [0, "-P"]'}
SAG = 'find = "deflection"\nid = "sag"\njoint = "C"\ndirection = "down"'


def source_of(folder, text, **adjustments):
    (folder / "own.toml").write_text(text, encoding="utf-8")
    return load_source({"use": "own.toml", **adjustments}, folder)


def bracket(folder, **parts):
    return source_of(folder, BRACKET.format(**PLAIN | parts))


def independent(source, students, **options):
    """Each student's own first draw, so that some may clash."""
    return [draw(source, "seed", f"s{n}", 1, **options) for n in range(students)]


def issued(source, students):
    """As a course issues them: nobody gets a variant that is taken while another is left."""
    variants, taken = [], set()
    for n in range(students):
        variants.append(draw(source, "seed", f"s{n}", 1, taken=taken))
        taken.add(variants[-1].signature)
    return variants


def loads_at(variants, joint="C"):
    """The downward load of each."""
    return [-variant.solved.truss.loads[joint][1].fraction for variant in variants]
