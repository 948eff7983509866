"""The `labmpe` command. Each subcommand is a module of `labmpe.commands` with `configure` and `run`."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from labmpe import __version__
from labmpe.exposure import BadInput

COMMANDS = {
    "serve": "migrate the database, then serve the application",
    "evaluate": "evaluate a file and print the result",
    "render": "write a draft report for a file",
    "backup": "write everything in the database to one file",
    "restore": "fill an empty database from a backup",
    "adduser": "add a person",
    "token": "print a new API token for a person",
    "validate": "recompute the built-in published cases",
}
EXIT_BAD_INPUT = 2


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    parser = argparse.ArgumentParser(prog="labmpe", description="RF exposure evaluation and reports for test labs.")
    parser.add_argument("--version", action="version", version=f"labmpe {__version__}")
    subcommands = parser.add_subparsers(metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        subcommand = subcommands.add_parser(name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.")
        # Only the command in use is imported, so that `evaluate` never waits for Django.
        if name in arguments[:1]:
            module = import_module(f"labmpe.commands.{name}")
            module.configure(subcommand)
            subcommand.set_defaults(run=module.run)
    options = parser.parse_args(arguments)
    try:
        status: int = options.run(options)
        sys.stdout.flush()
    except BadInput as error:
        print(*(f"labmpe: {line}" for line in error.lines()), sep="\n", file=sys.stderr)
        return EXIT_BAD_INPUT
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    return status
