"""One line of the speed table."""

from typing import NamedTuple


class Line(NamedTuple):
    """`met` is None where there is no target, or nothing could be measured."""

    work: str
    target: str
    measured: str
    met: bool | None

    def __str__(self) -> str:
        verdict = {True: "yes", False: "**no**", None: ""}[self.met]
        return f"| {self.work} | {self.target} | {self.measured} | {verdict} |"
