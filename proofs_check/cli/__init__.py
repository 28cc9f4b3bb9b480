"""The `lissa` command. Each command has a module with one function, `command`."""

import importlib
import io
import os
import sys
from typing import Annotated

import typer

from lissa_exact import CertificateError, LissaError
from proofs_check.cli.console import BAD_INPUT, REFUTED, complain
from proofs_check.cli.options import require_no_negative_size, spread_points

_COMMANDS = (
    *("verify", "quadrature", "nodes", "interpolate", "lebesgue", "check"),
    *("explain", "errata", "report", "plot", "reproduce", "sweep"),
)


def main(arguments: list[str] | None = None) -> None:
    """Run one command, and exit with its code."""
    arguments = sys.argv[1:] if arguments is None else arguments
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a legacy terminal has no Greek letters
            stream.reconfigure(errors="replace")
    try:
        try:
            require_no_negative_size(arguments)
            _application(arguments)(spread_points(arguments), prog_name="lissa")
        finally:
            sys.stdout.flush()
    except LissaError as error:
        complain(str(error))
        sys.exit(REFUTED if isinstance(error, CertificateError) else BAD_INPUT)
    except MemoryError:
        complain("there is not enough memory for an input of this size")
        sys.exit(BAD_INPUT)
    except OSError as error:
        # Without this, Python would try the failed write again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            complain(str(error))
        sys.exit(BAD_INPUT)


def _version(
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    if version:
        from importlib import metadata

        print("lissa-exact", metadata.version("lissa-exact"))
        raise typer.Exit


def _application(arguments: list[str]) -> typer.Typer:
    application = typer.Typer(
        help="Exact proofs, certified Lebesgue constants and interpolation on Lissajous nodes.",
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    application.callback(invoke_without_command=True)(_version)
    # Loading one command only keeps small runs quick.
    for name in [name for name in _COMMANDS if [name] == arguments[:1]] or _COMMANDS:
        application.command(name)(importlib.import_module(f"{__name__}.{name}").command)
    return application
