"""`tailgui simulate`, as a user runs it."""

import csv
import io
import os
import signal
import socket
import subprocess
import sys
import time

import psutil
import pytest

from loopback_cluster import loopback_cluster
from tailcore.simulation import simulate
from tailgui.cli import cluster, main

SMALL = ["simulate", "--parent", "burr:0.5,-1", "--n", "60", "--runs", "40"]


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_the_csv_is_the_study_at_full_precision(capsys):
    method = "corrected_hill:tau=0,k1=50"
    flags = ["--method", method, "--method", "auto", "--k", "20", "--k", "median", "--seed", "3"]
    assert main([*SMALL, *flags, "--quantile", "0.99", "--confidence", "0.9"]) == 0
    printed = capsys.readouterr()
    design = {"methods": [method, "auto"], "k": [20, "median"], "seed": 3, "confidence": 0.9}
    study = simulate("burr:0.5,-1", 60, 40, quantiles=0.99, **design)
    texts = [{k: "" if x is None else str(x) for k, x in row.items()} for row in study.rows()]
    assert rows_of(printed.out) == texts
    assert "40/40" in printed.err


@pytest.mark.parametrize(("kind", "start"), [("png", b"\x89PNG"), ("PDF", b"%PDF")])
@pytest.mark.parametrize("more", [[], ["--n", "90", "--parent", "gp:1"]])
def test_files(capsys, tmp_path, kind, start, more):
    table, figure = tmp_path / "study.csv", tmp_path / f"study.{kind}"
    flags = ["--output", str(table), "--figure", str(figure), "--summary", "--quiet"]
    assert main([*SMALL, *more, *flags]) == 0
    printed = capsys.readouterr()
    assert printed.err == ""
    assert printed.out.startswith("Burr(0.5, −1), n = 60, 40 runs")
    assert [row["rule"] for row in rows_of(table.read_text())] == ["optimal"] * (8 if more else 2)
    assert figure.read_bytes().startswith(start)


def assert_refused(capsys, flags, message):
    assert main([*SMALL, *flags]) == 2
    printed = capsys.readouterr()
    assert printed.out == ""
    assert message in printed.err
    assert printed.err.count("\n") == 1


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--parent", "normal"], "There is no parent 'normal'"),
        (["--n", "20", "--k", "30"], "from 1 to 19"),
        (["--figure", "study.gif"], "A figure is a .png"),
        (["--output", "missing/study.csv"], "There is no folder"),
        (["--output", "a.png", "--figure", "a.png"], "the same file"),
        (["--workers", "0"], "workers must be"),
        (["--workers", "2", "--scheduler", "127.0.0.1:0"], "not allowed with"),
        (["--scheduler", " "], "--scheduler is empty"),
    ],
)
def test_bad_input_is_refused_before_any_work(capsys, monkeypatch, tmp_path, flags, message):
    monkeypatch.chdir(tmp_path)
    assert_refused(capsys, flags, message)
    assert not list(tmp_path.iterdir())


def test_without_dask(capsys, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert_refused(capsys, ["--scheduler", "127.0.0.1:0"], 'pip install ".[cluster]"')


@pytest.mark.parametrize("listening", [False, True])
def test_when_nothing_answers(capsys, monkeypatch, listening):
    monkeypatch.setattr(cluster, "_SECONDS_TO_ANSWER", 0.5)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        if listening:
            silent.listen()
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        assert_refused(capsys, ["--scheduler", address], f"No Dask scheduler answers at {address}")


def test_on_a_dask_cluster(capsys, monkeypatch):
    assert main([*SMALL, "--workers", "1"]) == 0
    expected = capsys.readouterr().out
    with loopback_cluster(0) as running:
        flags = ["--scheduler", running.scheduler_address]
        with monkeypatch.context() as patch:
            patch.setattr(cluster, "_SECONDS_TO_ANSWER", 2)
            assert_refused(capsys, flags, "has no workers")
        running.scale(1)
        running.wait_for_workers(1)
        assert main([*SMALL, *flags]) == 0
        assert capsys.readouterr().out == expected
        monkeypatch.setattr("tailcore.__version__", "0.0.0")
        assert_refused(capsys, flags, "Not every Dask worker has tailgui 0.0.0")


@pytest.mark.skipif(os.name == "nt", reason="Windows has no process groups to interrupt")
def test_ctrl_c_leaves_the_old_file_and_no_process(tmp_path):
    table = tmp_path / "study.csv"
    table.write_text("old")
    flags = ["--runs", "1000000000", "--workers", "2", "--output", table, "--quiet"]
    command = [sys.executable, "-m", "tailgui", "simulate", *flags]
    with subprocess.Popen(
        command,
        stderr=subprocess.PIPE,
        start_new_session=True,
        # A test run in the background inherits an ignored Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            while len(workers := psutil.Process(process.pid).children()) < 2:
                assert process.poll() is None
                time.sleep(0.05)
            os.killpg(process.pid, signal.SIGINT)
            assert process.communicate(timeout=60)[1] == b""
        finally:
            process.kill()
    assert process.returncode == 130
    assert not any(worker.is_running() for worker in workers)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
