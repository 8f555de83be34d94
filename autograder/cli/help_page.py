"""A command's --help, without the types and ranges that only a programmer would read."""

from typing import Any

from typer.core import TyperCommand


class PlainCommand(TyperCommand):
    """The context and the formatter are Any because Typer keeps their classes private."""

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        needed = [p for p in self.params if p.required or _is_argument(p)]
        return [*(_name(p) if p.required else f"[{_name(p)}...]" for p in needed), "[OPTIONS]"]

    def format_options(self, ctx: Any, formatter: Any) -> None:
        everything: list[Any] = self.get_params(ctx)
        for heading, wanted in (("Arguments", True), ("Options", False)):
            if rows := [(_name(p), p.help or "") for p in everything if _is_argument(p) == wanted]:
                with formatter.section(heading):
                    formatter.write_dl(rows, col_max=formatter.width // 3)


def _is_argument(parameter: Any) -> bool:
    return not parameter.opts[0].startswith("-")


def _name(parameter: Any) -> str:
    if _is_argument(parameter):
        return str(parameter.metavar)
    flags = ", ".join([*sorted(parameter.opts, key=len), *parameter.secondary_opts])
    return f"{flags} {parameter.metavar}" if parameter.metavar else flags
