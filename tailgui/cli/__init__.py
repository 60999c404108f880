"""The command line. Each command is a module with `add_arguments` and `run`, loaded when used."""

import errno
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

import tailcore
from tailgui.cli.parser import Parser

BAD_INPUT = 2
_INTERRUPTED = 130

COMMANDS = {
    "fit": "estimate the tail index and the risk measures",
    "path": "print estimates at every k as CSV",
    "methods": "list the estimators, the rules for k and their options",
    "simulate": "run a Monte Carlo study of the estimators",
    "check-r": "cross-validate against the installed R packages",
    "install-r": "install the R package, tied to this Python",
}


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        status = _run(list(sys.argv[1:] if arguments is None else arguments))
        if sys.stdout is not None:
            sys.stdout.flush()
    except tailcore.InputError as error:
        print(f"tailgui: {error}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return _INTERRUPTED
    except OSError as error:
        if error.errno not in (errno.EPIPE, errno.ENOSPC):
            raise
        # Python must not try to flush the output again at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if error.errno == errno.EPIPE:  # the reader, such as head, has enough
            return 0
        print("tailgui: The disk is full, so the output is cut short; make room.", file=sys.stderr)
        return BAD_INPUT
    return status


def _run(arguments: list[str]) -> int:
    if arguments and arguments[0] in COMMANDS:
        name = arguments.pop(0)
        parser = Parser(f"tailgui {name}", f"{COMMANDS[name][0].upper()}{COMMANDS[name][1:]}.")
    else:
        name = "window"
        listing = "\n".join(f"  {each:<11}{summary}" for each, summary in COMMANDS.items())
        parser = Parser(
            "tailgui",
            "How heavy is the tail, how large is the rare event, and how sure can you be?\n"
            "Without a command, the window opens.",
            f"commands (tailgui COMMAND --help says more):\n{listing}",
        )
        parser.add_argument(
            "--version", action="version", version=f"tailgui {tailcore.__version__}"
        )
        parser.refuse_misspelt_command(arguments, COMMANDS)
    command = import_module(f"{__name__}.{name.replace('-', '_')}")
    command.add_arguments(parser)
    return int(command.run(parser.read(arguments)))
