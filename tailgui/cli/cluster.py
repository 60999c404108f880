"""The Dask cluster behind `tailgui simulate --scheduler`."""

import asyncio
import logging
import pkgutil
import sys
from collections.abc import Iterator
from concurrent.futures import CancelledError, Executor
from contextlib import contextmanager
from importlib import import_module
from typing import Any

import tailcore
from tailcore import InputError

_SECONDS_TO_ANSWER = 10


@contextmanager
def _without_logs() -> Iterator[None]:
    """Dask logs tracebacks for what is told here in one sentence."""
    before = logging.root.manager.disable
    logging.disable(logging.ERROR)
    try:
        yield
    finally:
        logging.disable(before)


@contextmanager
def cluster(address: str) -> Iterator[tuple[Executor, int]]:
    """The cluster's executor, and how many batches it can work on at a time."""
    if getattr(sys, "frozen", False):
        raise InputError(
            "The standalone program has no Dask; use --workers for this computer's cores, or "
            "install tailgui with pip, with its cluster extra."
        )
    try:
        dask = import_module("distributed")
    except ImportError:
        raise InputError(
            '--scheduler needs Dask; in a clone of tailgui, run pip install ".[cluster]".'
        ) from None
    if not address.strip():
        raise InputError("--scheduler is empty; give the address that dask scheduler printed.")
    with _without_logs():
        yield from _connected(dask, address)


def _connected(dask: Any, address: str) -> Iterator[tuple[Executor, int]]:
    try:
        asyncio.run(_greet(dask, address))
        client = dask.Client(address, timeout=_SECONDS_TO_ANSWER, set_as_default=False)
    except Exception:  # Whatever listens there, Dask tries to read its reply as a message.
        raise InputError(
            f"No Dask scheduler answers at {address}; check the address, which looks like "
            "tcp://HOST:8786, and that the scheduler is running."
        ) from None
    try:
        yield client.get_executor(pure=False), _ready_threads(client, address)
    except (CancelledError, dask.KilledWorker, OSError):
        raise InputError(
            f"The Dask cluster at {address} lost its scheduler, or its workers keep dying; "
            "see its logs and run again."
        ) from None
    finally:
        client.close()


async def _greet(dask: Any, address: str) -> None:
    """A Client would wait for ever on a port that is open but is not Dask's."""
    security = dask.Security().get_connection_args("client")
    greeting = dask.connect(address, timeout=_SECONDS_TO_ANSWER, **security)
    (await asyncio.wait_for(greeting, _SECONDS_TO_ANSWER)).abort()


def _ready_threads(client: Any, address: str) -> int:
    try:
        client.wait_for_workers(1, timeout=_SECONDS_TO_ANSWER)
    except TimeoutError:
        raise InputError(
            f"The Dask scheduler at {address} has no workers; start some with dask worker."
        ) from None
    # A standard function, which a worker without tailgui can unpickle too.
    versions = client.run(pkgutil.resolve_name, "tailcore:__version__", on_error="return")
    if any(version != tailcore.__version__ for version in versions.values()):
        raise InputError(
            f"Not every Dask worker has tailgui {tailcore.__version__}; install it on each."
        )
    return max(int(sum(client.nthreads().values())), 1)
