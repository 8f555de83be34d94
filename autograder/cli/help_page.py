"""A command's --help, without the types and ranges that only a programmer would read."""

from collections.abc import Callable
from typing import Any

import click


def example(*commands: str) -> str:
    """The end of a --help page. The backspace keeps its lines from being wrapped."""
    heading = "Example:" if len(commands) == 1 else "Examples:"
    return "\n".join(["\b", heading, *(f"  {command}" for command in commands)])


def subcommand(*examples: str, name: str | None = None) -> Callable[[Any], click.Command]:
    """Makes a command of a function, whose docstring is its help."""

    def made(function: Any) -> click.Command:
        # Left to itself, the list of commands cuts a summary short where it should wrap it.
        summary = (function.__doc__ or "").partition("\n")[0]
        settings = {"epilog": example(*examples), "short_help": summary}
        return click.command(name, _PlainCommand, **settings)(function)

    return made


class InOrder(click.Group):
    """Lists its commands in the order of the week's work, not the alphabet's."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)


class _PlainCommand(click.Command):
    def collect_usage_pieces(self, ctx: click.Context) -> list[str]:
        needed = [p for p in self.params if p.required or _is_argument(p)]
        return [*(_name(p) if p.required else f"[{_name(p)}...]" for p in needed), "[OPTIONS]"]

    def format_arguments(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """They are listed with the options."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        everything: list[Any] = self.get_params(ctx)
        for heading, wanted in (("Arguments", True), ("Options", False)):
            if rows := [(_name(p), p.help or "") for p in everything if _is_argument(p) == wanted]:
                with formatter.section(heading):
                    formatter.write_dl(rows, col_max=formatter.width // 3)


def _is_argument(parameter: click.Parameter) -> bool:
    return isinstance(parameter, click.Argument)


def _name(parameter: click.Parameter) -> str:
    if _is_argument(parameter):
        return str(parameter.metavar)
    flags = ", ".join([*sorted(parameter.opts, key=len), *parameter.secondary_opts])
    return f"{flags} {parameter.metavar}" if parameter.metavar else flags
