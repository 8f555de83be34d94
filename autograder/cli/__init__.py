"""Thin commands. Each imports what it needs late, so that --help stays quick."""


def main() -> None:
    # Late, too: every worker process imports this package as it starts.
    try:
        from autograder.cli.app import run
    except KeyboardInterrupt:
        raise SystemExit(130) from None
    raise SystemExit(run())
