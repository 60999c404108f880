"""Wherever the work is done, the numbers are the same and nothing is left running."""

import concurrent.futures.process
import multiprocessing
import os
import signal
import subprocess
import sys
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor

import psutil
import pytest
from distributed import Client

from loopback_cluster import loopback_cluster
from tailcore.simulation import Cancelled, _schedule, _workers, simulate

DESIGN = {
    "parent": "student:3",
    "n": 120,
    "runs": 160,
    "methods": ["corrected_hill", "invariant_hill"],
    "k": ["all", "optimal_k0"],
    "quantiles": 0.999,
    "replicates": 20,
    "seed": 7,
}


@pytest.fixture(scope="module")
def expected():
    return simulate(**DESIGN, workers=1).rows()


def local_workers():
    children = psutil.Process().children()
    return [p for p in children if p.status() == "zombie" or "serve()" in " ".join(p.cmdline())]


@pytest.fixture
def new_workers():
    before = local_workers()
    return lambda: [each for each in local_workers() if each not in before]


@pytest.mark.parametrize("count", [2, 3])
def test_local_processes(expected, count, new_workers):
    seen = []
    study = simulate(**DESIGN, workers=count, progress=lambda *_: seen.append(len(new_workers())))
    assert study.rows() == expected
    assert seen[-1] == count
    assert not new_workers()


def test_by_default_processes_join_a_long_study_only(expected, monkeypatch, new_workers):
    monkeypatch.setattr(_schedule, "core_count", lambda: 2)
    for seconds, most in ((1e9, 0), (0, 2)):
        monkeypatch.setattr(_schedule, "_WORTH_WORKERS", seconds)
        seen = []
        study = simulate(**DESIGN, progress=lambda *_, to=seen: to.append(len(new_workers())))
        assert study.rows() == expected
        assert (seen[0], max(seen)) == (0, most)


def test_a_local_process_that_dies_costs_nothing(expected, new_workers):
    killed = []

    def kill_one(done, runs):
        if not killed:
            killed.append(new_workers()[0])
            killed[0].kill()

    assert simulate(**DESIGN, workers=2, progress=kill_one).rows() == expected
    assert killed
    assert not new_workers()


def test_without_an_interpreter_to_start_the_work_stays_here(expected, monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "missing"))
    assert simulate(**DESIGN, workers=2).rows() == expected


def test_a_frozen_program_uses_multiprocessing_and_never_starts_itself_twice(monkeypatch):
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    with _workers.local_workers(2) as pool:
        assert isinstance(pool, ProcessPoolExecutor)
    tracker = ["-c", "from multiprocessing.resource_tracker import main;main(7)"]
    for arguments in (tracker, ["--multiprocessing-fork", "pipe_handle=13"]):
        monkeypatch.setattr(sys, "argv", ["program", *arguments])
        with pytest.raises(RuntimeError, match="freeze_support"), _workers.local_workers(2):
            pass


def test_a_frozen_program_on_windows_takes_as_many_workers_as_a_pool_can(monkeypatch):
    sizes = []
    monkeypatch.setattr(concurrent.futures, "ProcessPoolExecutor", lambda n, *_: sizes.append(n))
    for system in ("win32", "linux"):
        with monkeypatch.context() as patch:
            patch.setattr(sys, "platform", system)
            _workers._frozen_pool(128)
    assert sizes == [concurrent.futures.process._MAX_WINDOWS_WORKERS, 128]


def test_standard_executors(expected):
    spawn = multiprocessing.get_context("spawn")
    for executor in (ThreadPoolExecutor(3), ProcessPoolExecutor(2, spawn)):
        with executor:
            assert simulate(**DESIGN, executor=executor).rows() == expected
            assert executor.submit(abs, -1).result() == 1


@pytest.mark.parametrize("ending", ["thread.join()", ""])
def test_from_a_thread_of_a_script_without_a_main_guard(expected, tmp_path, ending):
    script = tmp_path / "study.py"
    script.write_text(
        "import threading\nfrom tailcore.simulation import simulate\nprint('started')\n"
        f"work = lambda: print(simulate(**{DESIGN}, workers=2).rows()[0]['rmse'])\n"
        f"thread = threading.Thread(target=work)\nthread.start()\n{ending}"
    )
    done = subprocess.run([sys.executable, script], capture_output=True, text=True, check=True)
    assert (done.stdout.split(), done.stderr) == (["started", repr(expected[0]["rmse"])], "")


class Idle(Executor):
    def __init__(self):
        self.futures = []

    def submit(self, fn, /, *args, **kwargs):
        self.futures.append(Future())
        return self.futures[-1]


def test_only_a_few_batches_are_under_way_and_cancelling_withdraws_them():
    idle, answers = Idle(), iter([False, False, True])
    with pytest.raises(Cancelled):
        simulate("gp:1", runs=10**12, executor=idle, workers=2, cancelled=answers.__next__)
    assert 2 <= len(idle.futures) <= 10
    assert all(future.cancelled() for future in idle.futures)


@pytest.mark.parametrize("workers", [1, 2])
def test_progress_and_cancelling(workers, new_workers):
    seen = []
    with pytest.raises(Cancelled):
        simulate(
            **DESIGN,
            workers=workers,
            progress=lambda *counts: seen.append(counts),
            cancelled=lambda: len(seen) == 3,
        )
    assert seen == [(8, 160), (16, 160), (24, 160)]
    assert not new_workers()


def test_a_dask_worker_that_is_killed_changes_nothing(expected):
    victims = []
    with loopback_cluster(2) as cluster, Client(cluster, set_as_default=False) as client:
        pids = client.run(os.getpid)
        sockets = [
            c
            for pid in (os.getpid(), *pids.values())
            for c in psutil.Process(pid).net_connections()
        ]
        assert {c.laddr.ip for c in sockets if c.status == psutil.CONN_LISTEN} == {"127.0.0.1"}

        def kill_a_busy_one(done, runs):
            busy = [address for address, tasks in client.processing().items() if tasks]
            if busy and not victims:
                victims.append(busy[0])
                os.kill(pids[busy[0]], signal.SIGTERM if os.name == "nt" else signal.SIGKILL)

        executor = client.get_executor(pure=False)
        assert simulate(**DESIGN, executor=executor, progress=kill_a_busy_one).rows() == expected
        assert victims
        assert victims[0] not in client.nthreads()


@pytest.mark.parametrize("text", ["frechet:1", "student:4"])
def test_a_short_vectorised_study_takes_threads_and_gives_the_same_bits(monkeypatch, text):
    pools = []
    monkeypatch.setattr(_schedule, "core_count", lambda: 2)
    monkeypatch.setattr(
        _schedule,
        "ThreadPoolExecutor",
        lambda count: pools.append(count) or ThreadPoolExecutor(count),
    )
    assert simulate(text, 200, 400).rows() == simulate(text, 200, 400, workers=1).rows()
    assert pools == [2]
