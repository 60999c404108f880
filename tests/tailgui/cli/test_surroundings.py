"""The command line under other people's code pages, pipes and matplotlib settings."""

import errno
import io
import os
import subprocess
import sys
from pathlib import Path

import pytest

from tailgui import cli

FIT = ["fit", "--example", "eur_gbp", "--method", "hill", "--k", "24"]


def printed(monkeypatch, encoding, *arguments):
    stream = io.TextIOWrapper(io.BytesIO(), encoding)
    monkeypatch.setattr(sys, "stdout", stream)
    assert cli.main(arguments) == 0
    return stream.buffer.getvalue()


def test_a_pipe_gets_utf8_whatever_the_code_page(monkeypatch):
    monkeypatch.delenv("PYTHONIOENCODING", raising=False)
    assert "index γ" in printed(monkeypatch, "cp1252", *FIT).decode("utf-8")


@pytest.mark.parametrize("encoding", ["cp1252", "ascii"])
def test_an_encoding_that_was_asked_for_gets_letters_spelt_out(monkeypatch, encoding):
    monkeypatch.setenv("PYTHONIOENCODING", encoding)
    answer, methods = (printed(monkeypatch, encoding, *each) for each in (FIT, ["methods"]))
    assert b"index gamma" in answer and b"1/gamma" in answer
    assert b"rho" in methods and b"\\u" not in answer + methods


@pytest.mark.skipif(os.name != "posix", reason="imitates Windows")
@pytest.mark.parametrize(
    ("is_pipe", "file_name", "excused"), [(1, None, True), (1, "a?b", False), (0, None, False)]
)
def test_windows_calls_a_closed_pipe_an_invalid_argument(monkeypatch, is_pipe, file_name, excused):
    def fail(arguments):
        raise OSError(errno.EINVAL, "Invalid argument", file_name)

    reading, writing = os.pipe()
    os.close(reading)
    pipe, other = os.fdopen(writing, "w"), Path(os.devnull).open("w")  # noqa: SIM115
    with pipe, other, monkeypatch.context() as patch:
        patch.setattr(cli, "_run", fail)
        patch.setattr(sys, "stdout", pipe if is_pipe else other)
        patch.setattr(sys, "platform", "win32")
        if excused:
            assert cli.main([]) == 0
        else:
            with pytest.raises(OSError, match="Invalid"):
                cli.main([])


def test_help_into_a_closed_pipe_is_silent():
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-m", "tailgui", "--help"]
    done = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (0, b"")


def test_running_out_of_memory_is_one_sentence(monkeypatch, capsys):
    monkeypatch.setattr(cli, "_run", lambda arguments: bytearray(1 << 60))
    assert cli.main([]) == 2
    assert capsys.readouterr().err.startswith("tailgui: There is not enough memory")


def test_the_users_matplotlib_settings_change_nothing(tmp_path):
    def figure(name, **variables):
        folder = tmp_path / name
        folder.mkdir(exist_ok=True)
        study = ["simulate", "--n", "20", "--runs", "2", "--quiet", "--figure", "study.png"]
        done = subprocess.run(
            [sys.executable, "-m", "tailgui", *study],
            cwd=folder,
            env=os.environ | variables,
            capture_output=True,
        )
        assert done.returncode == 0 and b"matplotlib" not in done.stderr, done.stderr
        return (folder / "study.png").read_bytes()

    (tmp_path / "beside").mkdir()
    settings = "text.usetex: True\nsavefig.bbox: tight\nfont.size: 30\n# Müller\n"
    (tmp_path / "beside" / "matplotlibrc").write_text(settings, "cp1252")
    plain = figure("plain")
    assert figure("beside", MPLBACKEND="notebooks") == plain
    assert figure("named", MATPLOTLIBRC=str(tmp_path / "beside"), MPLBACKEND="notebooks") == plain
