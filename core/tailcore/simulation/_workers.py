"""Worker processes on this machine.

`multiprocessing` either forks, which is unsafe beside Qt's threads, or runs the caller's script
again, which needs a main guard. These workers are fresh interpreters that import only tailcore.
"""

import contextlib
import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor
from typing import Any

_START = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"
# The workers fill the cores, so threads within each would only compete.
_ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")
# Windows waits on at most 63 things at once, so a larger ProcessPoolExecutor is refused.
_MOST_POOLED_ON_WINDOWS = 61


def core_count() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@contextlib.contextmanager
def local_workers(count: int) -> Iterator[Executor]:
    """Leaving the block ends the processes."""
    pool = _frozen_pool(count) if getattr(sys, "frozen", False) else _Interpreters(count)
    try:
        yield pool
    finally:
        pool.shutdown(cancel_futures=True)


def _frozen_pool(count: int) -> Executor:
    """A frozen program has no interpreter to start, and its entry calls `freeze_support`."""
    from concurrent.futures import ProcessPoolExecutor

    # Without that call each worker, and the resource tracker, is the program over again, and
    # would start its own without end.
    if any(
        "--multiprocessing-fork" in each or "from multiprocessing." in each for each in sys.argv
    ):
        raise RuntimeError("A frozen program must call multiprocessing.freeze_support() first.")
    spawn = multiprocessing.get_context("spawn")
    if sys.platform == "win32":
        count = min(count, _MOST_POOLED_ON_WINDOWS)
    return ProcessPoolExecutor(count, spawn, _follow_caller)


def _follow_caller() -> None:
    """Ctrl-C is for the caller alone. A pool's worker would wait for ever on one that has died."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def end_with_caller() -> None:
        if caller := multiprocessing.parent_process():
            caller.join()
            os._exit(1)

    threading.Thread(target=end_with_caller, daemon=True).start()


class _Interpreters(ThreadPoolExecutor):
    """Each thread hands its calls to a process of its own."""

    def __init__(self, count: int) -> None:
        super().__init__(count, "tailcore-worker")
        self._processes: dict[int, subprocess.Popen[bytes]] = {}
        self._starting = threading.Lock()
        self._closed = False

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        request = pickle.dumps((fn, args, kwargs))
        try:
            return super().submit(self._call, request)
        except RuntimeError as error:
            # As when the caller's thread has outlived the main one.
            raise BrokenExecutor("No thread can be started.") from error

    def _call(self, request: bytes) -> Any:
        try:
            process = self._own_process()
            assert process.stdin and process.stdout
            process.stdin.write(request)
            process.stdin.flush()
            return pickle.load(process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError) as error:
            raise BrokenExecutor("A worker process ended.") from error

    def _own_process(self) -> subprocess.Popen[bytes]:
        with self._starting:
            if self._closed or not sys.executable:
                raise OSError("No worker can be started.")
            if threading.get_ident() not in self._processes:
                self._processes[threading.get_ident()] = subprocess.Popen(
                    [sys.executable, "-c", _START, *map(str, sys.path)],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    # Whatever fails there is done again in the caller, which shows the error.
                    stderr=subprocess.DEVNULL,
                    env=os.environ | _ONE_THREAD,
                    # Ctrl-C is for the caller alone, which then ends the workers.
                    start_new_session=True,
                    creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
                )
            return self._processes[threading.get_ident()]

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        with self._starting:
            self._closed = True
        for process in self._processes.values():
            process.kill()
        super().shutdown(cancel_futures=True)
        for process in self._processes.values():
            # Closes the pipes, of which one may hold a request that was never read.
            with contextlib.suppress(OSError), process:
                pass


def serve() -> None:
    """Answer calls until the caller closes the pipe, or dies."""
    requests, answers = sys.stdin.buffer, os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    with contextlib.suppress(EOFError):
        while True:
            function, args, kwargs = pickle.load(requests)
            pickle.dump(function(*args, **kwargs), answers)
            answers.flush()
