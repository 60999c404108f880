"""`tailgui install-r`."""

import argparse
import json
import sys

import tailbridge
from tailcore import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--library",
        metavar="FOLDER",
        help="the R library to install into; by default R's first, or else your personal one",
    )


def run(arguments: argparse.Namespace) -> int:
    try:
        library = tailbridge.install_r_package(arguments.library)
    except tailbridge.RError as error:
        raise InputError(str(error)) from None
    where = f", lib.loc = {json.dumps(str(library), ensure_ascii=False)}"
    print(f"Installed the R package tailcore in {library}, tied to {sys.executable}.")
    print(f"In R: library(tailcore{where if arguments.library else ''})")
    return 0
