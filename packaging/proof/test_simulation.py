"""Worker processes, SciPy, and every format of plot."""

import contextlib
import csv
import io
import math
from xml.etree import ElementTree

import psutil
import pytest
from expected import pdf_text
from PIL import Image
from standalone import wait_for

STUDY = ("simulate", "--method", "hill", "--k", 50, "--quiet")


def first_row(output):
    return next(csv.DictReader(io.StringIO(output)))


def busy_workers(process):
    """Those that have worked for longer than it takes to start."""
    with contextlib.suppress(psutil.NoSuchProcess):
        children = psutil.Process(process.pid).children()
        return [each for each in children if each.cpu_times().user > 1.5]
    return []


def test_workers_give_the_theorys_numbers_and_those_of_one_process(program):
    design = (*STUDY, "--parent", "pareto:0.5", "--runs", 4000)
    output, errors = program.run(*design, "--workers", 2)
    assert errors == ""
    assert output == program.run(*design, "--workers", 1)[0]
    # On Pareto data, Hill's estimate has mean γ and standard deviation γ / √k.
    deviation = 0.5 / 50**0.5
    assert float(first_row(output)["mean"]) == pytest.approx(0.5, abs=4 * deviation / 4000**0.5)
    assert float(first_row(output)["rmse"]) == pytest.approx(deviation, rel=0.05)


def test_workers_do_the_work_and_end_with_the_program(program):
    """If they could not start, the program would quietly do the work alone."""
    workers = []
    with program.start(*STUDY, "--runs", 10**7, "--workers", 2) as process:
        try:
            wait_for(lambda: len(busy_workers(process)) == 2, "two busy workers")
            workers = busy_workers(process)
            process.kill()
            wait_for(lambda: not any(map(_is_alive, workers)), "the workers to end")
        finally:
            process.kill()
            for each in filter(_is_alive, workers):
                each.kill()


def _is_alive(process):
    with contextlib.suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


def test_students_quantile_comes_from_scipy(program):
    output, _ = program.run(*STUDY, "--parent", "student:2", "--quantile", 0.99, "--runs", 20)
    true = {row["true"] for row in csv.DictReader(io.StringIO(output)) if row["probability"]}
    # With two degrees of freedom it has a closed form. A study measures its logarithm.
    quantile = 0.98 / math.sqrt(2 * 0.99 * 0.01)
    assert list(map(float, true)) == [pytest.approx(math.log(quantile), rel=1e-9)]


def test_plots(program):
    for kind in ("png", "svg", "pdf"):
        program.run("simulate", "--runs", 40, "--n", 200, "--quiet", "--figure", f"plot.{kind}")
    with Image.open(program.folder / "plot.png") as picture:
        assert len(picture.getcolors(1 << 24)) > 100
    assert len(ElementTree.parse(program.folder / "plot.svg").findall(".//{*}path")) > 20
    assert "40 runs" in pdf_text(program.folder / "plot.pdf")
