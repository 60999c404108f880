"""run.py makes an environment only where there is none that works."""

import runpy
import venv
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]


@pytest.mark.parametrize(
    ("stamp", "has_pip", "cleared"),
    [
        pytest.param(None, False, [False], id="none yet"),
        pytest.param(None, True, [], id="the user's own"),
        pytest.param(f"{ROOT} outdated", True, [], id="outdated"),
        pytest.param("elsewhere outdated", True, [True], id="moved with its checkout"),
    ],
)
def test_a_working_environment_is_kept(tmp_path, monkeypatch, stamp, has_pip, cleared):
    script, made, steps = runpy.run_path(str(ROOT / "run.py")), [], []
    install = script["install_environment"]
    monkeypatch.setitem(install.__globals__, "call", lambda *command: steps.append(command))
    monkeypatch.setattr(venv, "create", lambda folder, with_pip, clear: made.append(clear))
    programs = tmp_path / script["PROGRAMS"]
    programs.mkdir()
    for name in ("pip", "pip.exe") if has_pip else ():
        (programs / name).touch(mode=0o755)
    if stamp:
        (tmp_path / "installed.txt").write_text(stamp)
    install("", tmp_path)
    assert made == cleared
    assert [step[:4] for step in steps] == [(programs / "python", "-m", "pip", "install")]
