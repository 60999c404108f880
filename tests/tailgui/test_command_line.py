"""`tailgui fit`, `path` and `methods`, as a user runs them."""

import csv
import io
import json
import subprocess
import sys

import numpy as np
import pytest

import tailcore
import textbook
from example_series import SERIES
from tailgui.tables import EXAMPLES

POUND = EXAMPLES["eur_gbp"].path
LOSSES = ["--returns", "log", "--tail", "lower"]
HILL_24 = ["--method", "hill", "--k", "24", "--quantile", "0.999"]
# evt0's mop and mop.q on the pound's losses at k = 24.
GAMMA_24, QUANTILE_24 = 0.16156572015552, 0.0106694413845443


@pytest.fixture
def fit_json(tailgui):
    def run(*arguments):
        status, output, errors = tailgui("fit", *arguments, "--json")
        assert (status, errors) == (0, "")
        return json.loads(output, parse_constant=pytest.fail)

    return run


def write(folder, text):
    (folder / "data.csv").write_text(text, encoding="utf-8")
    return folder / "data.csv"


def test_file_and_example_give_the_reference_answer(fit_json):
    result = fit_json(POUND, *LOSSES, *HILL_24)
    assert result == fit_json("--example", "eur_gbp", *HILL_24)
    assert (result["method"], result["n"], result["m"], result["k"]) == ("hill", 770, 384, 24)
    assert result["gamma"]["value"] == pytest.approx(GAMMA_24, rel=1e-9)
    assert result["rho"] == pytest.approx(-0.638991241876303, rel=1e-9)
    assert result["quantiles"][0]["probability"] == 0.999
    assert result["quantiles"][0]["value"] == pytest.approx(QUANTILE_24, rel=1e-9)


def test_text_names_what_it_shows(tailgui):
    status, output, _ = tailgui("fit", "--example", "eur_gbp", *HILL_24, "--exceed", "0.01")
    assert status == 0
    for expected in (
        "index γ      0.1616 (",
        "1/γ  6.189 (",
        "0.01067 (",
        "Textbook",
        "Central Bank",
    ):
        assert expected in output


def test_newest_first_gives_the_same_answer_and_says_so(fit_json, tmp_path):
    header, *rows = POUND.read_text().splitlines()
    result = fit_json(write(tmp_path, "\n".join([header, *rows[::-1]])), *LOSSES, *HILL_24)
    assert result["gamma"]["value"] == pytest.approx(GAMMA_24, rel=1e-9)
    assert "reordered" in " ".join(result["notes"])


@pytest.mark.parametrize("method", tailcore.methods())
def test_every_method_from_fit_and_path(method, fit_json, tailgui):
    x = SERIES["danish_fire"]
    expected = getattr(textbook, method)(x, 200, *textbook.second_order(x))
    source = ["--example", "danish_fire", "--method", method]
    fitted = fit_json(*source, "--k", 200, "--quantile", 0.999)
    rows = csv.DictReader(io.StringIO(tailgui("path", *source, "--quantile", 0.999)[1]))
    row = next(row for row in rows if row["k"] == "200")
    assert [fitted["gamma"]["value"], float(row["gamma"])] == pytest.approx([expected] * 2)
    assert float(row["quantile_0.999"]) == pytest.approx(fitted["quantiles"][0]["value"])
    if fitted["interval"] == "textbook":  # as a path's limits always are
        assert float(row["quantile_0.999_high"]) == pytest.approx(fitted["quantiles"][0]["high"])
    assert tailcore.methods()[method].reference[:20] in tailgui("methods", method)[1]


def test_options_reach_the_methods_that_have_them(tailgui):
    methods = ["--method", "hill", "--method", "mean_of_order_p"]
    _, output, _ = tailgui("path", "--example", "eur_gbp", *methods, "--k", 24, "--option", "p=0")
    gammas = [float(row["gamma"]) for row in csv.DictReader(io.StringIO(output))]
    assert gammas == pytest.approx([GAMMA_24] * 2)


def test_second_order_path(tailgui):
    _, output, _ = tailgui("path", "--example", "eur_gbp", "--second-order", "--k", 381)
    (row,) = csv.DictReader(io.StringIO(output))
    assert [float(row["rho"]), float(row["beta"])] == pytest.approx(
        [-0.638991241876, 1.04618506825]
    )


def test_several_columns_and_one_that_fails(tailgui, tmp_path):
    a, b = np.random.default_rng(0).pareto(2, (2, 300)) + 1
    file = write(
        tmp_path, "a,flat,b\n" + "".join(f"{x},5.5,{y}\n" for x, y in zip(a, b, strict=True))
    )
    status, output, errors = tailgui("fit", file, "--all-columns", *HILL_24, "--json")
    gammas = {result["column"]: result["gamma"]["value"] for result in json.loads(output)}
    assert gammas == pytest.approx({"a": textbook.hill(a, 24), "b": textbook.hill(b, 24)})
    assert status == 2
    assert "'flat'" in errors and "constant" in errors


NUMBERS = "x\n" + "".join(f"{1.5 + i * i}\n" for i in range(60))


def test_the_lower_tail_of_positive_data_is_answered_in_its_own_sign(tailgui, tmp_path):
    values = 100 + np.random.default_rng(1).normal(size=2000)
    path = write(tmp_path, "x\n" + "".join(f"{each}\n" for each in values))
    status, output, _ = tailgui("fit", path, "--tail", "lower")
    row = next(line for line in output.splitlines() if line.startswith("Level that 99% stay"))
    assert (status, float(row.split()[5])) == (0, pytest.approx(100 - 2.326, abs=0.2))


@pytest.mark.parametrize(
    ("text", "arguments", "cause"),
    [
        ("", [], "empty"),
        ("x\nred\ngreen\nblue\n", ["--column", "x"], "text"),
        ("x\n" + "2.5\n" * 50, [], "constant"),
        (NUMBERS + "inf\n3.5\n", [], "infinite"),
        (NUMBERS + "0\n3.5\n", ["--returns", "log"], "price"),
        ("a,b\n1.5,7.5\n2.5,3.5\n9.5,1.5\n", [], "'a', 'b'"),
        (NUMBERS, ["--column", "y"], "no column 'y'"),
        (NUMBERS, ["--k", "60"], "out of range"),
        (NUMBERS, ["--k", "-3"], "out of range"),
        (NUMBERS, ["--quantle", "0.9"], "did you mean --quantile"),
        (NUMBERS, ["--quantile", "99"], "between 0 and 1"),
        (NUMBERS, ["--return-period", "10,100"], "write “10; 100” or “10100”"),
        (NUMBERS, ["--quantile", "high"], "is not a number"),
        (NUMBERS, ["--tail", "uper"], "upper"),
        (NUMBERS, ["--method", "hil"], "did you mean 'hill'"),
        (NUMBERS, ["--method", "hill", "--option", "tua=1"], "did you mean 'tau'"),
        (NUMBERS, ["--option", "k=1"], "not an option"),
        (NUMBERS, ["--return-period", "100"], "--per-year"),
        (NUMBERS, ["--example", "eur_gbp"], "either"),
    ],
)
def test_bad_input_is_one_line_and_status_2(tailgui, tmp_path, text, arguments, cause):
    status, output, errors = tailgui("fit", write(tmp_path, text), *arguments)
    assert (status, output) == (2, "")
    assert cause in errors
    assert errors.count("\n") == 1


def test_fit_loads_no_heavy_library():
    program = (
        "import sys; from tailgui.cli import main; main(['fit', '--example', 'danish_fire']);"
        "sys.exit(' '.join({'scipy', 'matplotlib', 'PySide6', 'rpy2'} & set(sys.modules)) or 0)"
    )
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full and a POSIX shell")
def test_output_that_cannot_be_written(tmp_path):
    def run(ending):
        command = f"'{sys.executable}' -u -m tailgui fit --example eur_gbp {ending}"
        return subprocess.run(command, shell=True, cwd=tmp_path, capture_output=True, text=True)

    assert run("--report out.html | true").stderr == ""
    assert (tmp_path / "out.html").exists()
    full = run("> /dev/full")
    assert (full.returncode, full.stderr.count("\n")) == (2, 1)
