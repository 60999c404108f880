"""The command line. Each command is a module with `add_arguments` and `run`, loaded when used."""

import atexit
import errno
import gc
import sys
from collections.abc import Sequence
from importlib import import_module

import tailcore
from tailgui.cli import surroundings
from tailgui.cli.parser import Parser

BAD_INPUT = 2
_INTERRUPTED = 130

COMMANDS = {
    "fit": "estimate the tail index and the risk measures",
    "backtest": "roll Value at Risk models over a series, and test them",
    "path": "print estimates at every k as CSV",
    "methods": "list the estimators, the rules for k and their options",
    "simulate": "run a Monte Carlo study of the estimators",
    "check-r": "cross-validate against the installed R packages",
    "install-r": "install the R package, tied to this Python",
}


def main(arguments: Sequence[str] | None = None) -> int:
    surroundings.prepare_streams()
    surroundings.ignore_matplotlib_settings()
    try:
        try:
            return _run(list(sys.argv[1:] if arguments is None else arguments))
        finally:
            if sys.stdout is not None:
                sys.stdout.flush()
    except KeyboardInterrupt:
        return _INTERRUPTED
    except tailcore.InputError as error:
        # Imported late, so that --help and the window start without the settings.
        from tailgui.text.styles import for_terminal

        problem = for_terminal(error)
    except MemoryError:
        problem = "There is not enough memory; close other programs, or use less data."
    except OSError as error:
        closed = surroundings.is_closed_pipe(error)
        if not closed and error.errno != errno.ENOSPC:
            raise
        surroundings.discard_output()
        if closed:  # the reader, such as head, has enough
            return 0
        problem = "The disk is full, so the output is cut short; make room."
    print(f"tailgui: {problem}", file=sys.stderr)
    return BAD_INPUT


def _run(arguments: list[str]) -> int:
    if arguments and arguments[0] in COMMANDS:
        name = arguments.pop(0)
        # Python's last collections would take a fifth of a small fit's time.
        atexit.register(gc.freeze)
        # Nor need it search each few hundred new objects, while the libraries are being loaded.
        gc.set_threshold(50_000)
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
