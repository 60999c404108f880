"""The one flat surface that R calls: a request in bytes, and a reply in bytes.

The R package reaches `answer` through reticulate, through rpy2, or by running `_serve`.
Each module here lists its FUNCTIONS.
"""

import sys
import warnings
from collections.abc import Mapping
from typing import Any

import tailcore
from tailbridge import _wire
from tailbridge._surface import claims, fits, floods, inference, markets, plots, studies
from tailbridge._surface.values import R_STYLE, Reply

_FUNCTIONS: dict[str, Any] = {"python": lambda: sys.executable}
for _part in (fits, inference, plots, studies, claims, floods, markets):
    _FUNCTIONS |= _part.FUNCTIONS


def answer(request: bytes | bytearray, functions: Mapping[str, Any] = _FUNCTIONS) -> bytearray:
    """Run one function. Errors and warnings travel as text, so no exception crosses into R."""
    reply: Reply
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        try:
            call = _wire.decode(request)
            arguments = dict(call["arguments"])
            if "settings" in arguments:
                arguments["settings"] = dict(arguments["settings"])
            reply = {"value": functions[call["name"]](**arguments)}
        except tailcore.InputError as error:
            reply = {"error": R_STYLE.render(error), "bad_input": True}
        except Exception as error:
            reply = {"error": f"{type(error).__name__}: {error}", "bad_input": False}
    reply["warnings"] = list(dict.fromkeys(R_STYLE.render(warning.message) for warning in caught))
    # reticulate turns a bytearray, but not bytes, into a raw vector.
    return bytearray(_wire.encode(reply))
