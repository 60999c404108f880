import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import tailcore
from example_series import SERIES
from r_session import R_PACKAGE, r_environment, require_r, require_rpy2, run_r
from tailcore.simulation import simulate

FIRE = SERIES["danish_fire"]
DOCS = Path(__file__).parents[2] / "docs"
READ = 'x <- readBin("x.bin", "double", 1e4)\n'
# R writes bare doubles, so that the comparison does not rest on the bridge's own format.
EVERY_METHOD = """
    out <- file("out.bin", "wb")
    for (method in c("auto", tail_methods()$name)) suppressWarnings({
      fit <- tail_fit(x, method)
      measures <- rbind(
        quantile(fit, 0.999), expected_shortfall(fit, 0.99),
        exceedance_probability(fit, 250), return_level(fit, 100, 197)
      )
      writeBin(c(fit$k, coef(fit), t(confint(fit)), t(measures)), out)
      if (method != "auto") writeBin(unlist(tail_path(x, method), use.names = FALSE), out)
    })
    writeBin(unlist(tail_second_order(x), use.names = FALSE), out)
    writeBin(tail_simulate("burr:0.5,-1", 100, 30, seed = 7)$paths$rmse, out)
    close(out)
"""


@pytest.fixture
def folder(tmp_path):
    FIRE.tofile(tmp_path / "x.bin")
    return tmp_path


@pytest.fixture(scope="module")
def pythons_numbers():
    parts = []
    for method in ("auto", *tailcore.methods()):
        fit = tailcore.fit(FIRE, method)
        gamma, alpha = fit.gamma, fit.alpha
        parts.append(
            [fit.k, gamma.value, alpha.value, gamma.low, gamma.high, alpha.low, alpha.high]
        )
        measures = (
            fit.quantile(0.999),
            fit.expected_shortfall(0.99),
            fit.exceedance_probability(250),
            fit.return_level(100, 197),
        )
        parts += [[each.value, each.low, each.high] for each in measures]
        if method != "auto":
            path = tailcore.path(FIRE, method)
            parts += [path.k, path.gamma, path.low, path.high]
    second = tailcore.second_order(FIRE)
    parts.append([second.rho, second.beta, second.tau, second.k1])
    parts += [curve.rmse for curve in simulate("burr:0.5,-1", 100, 30, seed=7).curves]
    return np.concatenate(parts)


def test_r_and_python_give_identical_numbers(folder, pythons_numbers):
    code = f"""library(tailcore); {READ} {EVERY_METHOD}
        stopifnot(reticulate::py_available())
        cat(reticulate::py_eval("' '.join(__import__('sys').modules)"))
    """
    modules = run_r(code, folder).split()
    np.testing.assert_array_equal(np.fromfile(folder / "out.bin"), pythons_numbers)
    assert "tailcore" in modules
    assert not {"PySide6", "matplotlib", "rpy2"} & set(modules)


def in_embedded_r(code, folder, environment=None):
    # In a process of its own, because R cannot be unloaded.
    program = f"import sys, tailbridge, rpy2.robjects as ro; {code}"
    subprocess.run([sys.executable, "-c", program], cwd=folder, env=environment, check=True)


def test_exposed_functions_give_identical_numbers_without_the_package(folder, pythons_numbers):
    require_rpy2()
    require_r("generics")
    checks = """
        stopifnot(!any(c("tailcore", "reticulate") %in% loadedNamespaces()))
        stopifnot(grepl("^Method", capture.output(print(tail_fit(x)))[1]))
        stopifnot(tryCatch(tail_fit(x, "hil"), tailcore_input_error = function(error) TRUE))
        stopifnot(tryCatch(tail_fit(x, k = 99), tailcore_warning = function(warning) TRUE))
        stopifnot(identical(generics::tidy(tail_fit(x))$term, c("gamma", "alpha")))
        pdf(NULL)
        plot(tail_fit(x))
    """
    code = READ + EVERY_METHOD + checks
    in_embedded_r(f"tailbridge.expose(); tailbridge.expose(); ro.r({code!r})", folder)
    np.testing.assert_array_equal(np.fromfile(folder / "out.bin"), pythons_numbers)


def test_the_installed_package_does_not_embed_python_inside_rpy2(folder):
    require_rpy2()
    code = f"{READ} tailcore::tail_fit(x); stopifnot(!isNamespaceLoaded('reticulate'))"
    in_embedded_r(f"ro.r({code!r})", folder, r_environment())


def test_a_saved_fit_answers_in_a_new_session_that_has_chosen_another_python(folder):
    fitting = 'tail_fit(x, "corrected_hill", "bootstrap", seed = 3, resamples = 50)'
    run_r(f'library(tailcore); {READ} saveRDS({fitting}, "fit.rds")', folder)
    (folder / "numpy.py").write_text("raise SystemExit('a script of the user')")
    code = """
        library(tailcore)
        fit <- readRDS("fit.rds")
        print(fit)
        writeBin(unlist(quantile(fit, 0.999), use.names = FALSE), "out.bin")
        stopifnot(!reticulate::py_available())
    """
    printed = run_r(code, folder, RETICULATE_PYTHON=str(folder / "python"), LC_ALL="C")
    fit = tailcore.fit(FIRE, "corrected_hill", k="bootstrap", seed=3, resamples=50)
    expected = fit.quantile(0.999)
    assert np.fromfile(folder / "out.bin").tolist() == [expected.value, expected.low, expected.high]
    assert re.search(rf"Extreme value index gamma +{re.escape(str(fit.gamma))}", printed)


def test_errors_and_warnings_keep_pythons_text(folder):
    code = f"""library(tailcore); {READ}
        cat(tryCatch(tail_fit(x, "hill", k = 5000), error = conditionMessage), "\\n", sep = "")
        cat(tryCatch(tail_fit(x, k = 100), warning = conditionMessage))
    """
    with pytest.raises(tailcore.InputError) as error:
        tailcore.fit(FIRE, "hill", k=5000)
    expected = [str(error.value), tailcore.fit(FIRE, k=100).warnings[0]]
    assert run_r(code, folder).splitlines() == expected


def test_r_cmd_check_is_clean(tmp_path):
    require_r("reticulate", "testthat", "evd", "generics", "survival", "xts", "zoo")
    # An empty repository of its own keeps the check off the network.
    (tmp_path / "src" / "contrib").mkdir(parents=True)
    (tmp_path / "src" / "contrib" / "PACKAGES").touch()
    (tmp_path / "profile").write_text(f'options(repos = c(CRAN = "{tmp_path.as_uri()}"))\n')
    environment = os.environ | {
        "RETICULATE_PYTHON": sys.executable,
        "R_PROFILE_USER": str(tmp_path / "profile"),
    }
    archive = f"tailcore_{tailcore.__version__}.tar.gz"
    for command in (["build", R_PACKAGE], ["check", "--no-manual", archive]):
        done = subprocess.run(
            ["R", "CMD", *command], cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stdout + done.stderr
    assert "Status: OK" in done.stdout, done.stdout


def blocks(page, language):
    found = re.findall(rf"```{language}\n(.*?)```", (DOCS / page).read_text("utf-8"), re.DOTALL)
    assert found
    return "\n".join(found)


def test_the_manuals_r_examples_run(tmp_path):
    require_r("generics", "survival", "xts")
    assert "99.9%" in run_r(blocks("r.md", "r"), tmp_path)


@pytest.mark.parametrize("page", ["r.md", "r-check.md"])
def test_the_manuals_python_examples_run(page, tmp_path):
    require_rpy2()
    subprocess.run([sys.executable, "-c", blocks(page, "python")], cwd=tmp_path, check=True)


def test_the_manuals_translations_give_the_peers_numbers(folder):
    """Ours always run. Theirs run, and must be equal, where the package is installed."""
    table = re.findall(
        r"^\| `((\w+)::.+?)` \| `(.+?)` \|(.*)\|$", (DOCS / "r.md").read_text("utf-8"), re.MULTILINE
    )
    assert {package for _, package, _, _ in table} == {"evt0", "ReIns", "tea"}
    lines = [f"library(tailcore); {READ} k <- 100"]
    for theirs, package, ours, difference in table:
        lines.append(f"ours <- {ours}; stopifnot(is.finite(ours))")
        if not difference.strip():
            same = f"stopifnot(abs(c({theirs}) / ours - 1) < 1e-9)"
            lines.append(f'if (requireNamespace("{package}", quietly = TRUE)) {same}')
    run_r("\n".join(lines), folder)


def test_the_manual_names_every_function():
    exported = re.findall(r"export\((\w+)\)", (R_PACKAGE / "NAMESPACE").read_text())
    manual = (DOCS / "r.md").read_text("utf-8")
    assert [name for name in exported if f"`{name}(" not in manual] == []
