"""The help of `tailgui fit` starts with what a new user needs."""

import re

import pytest

from public_surface import printed
from tailgui.cli import main
from tailgui.settings import ASKING, SELECTING, declared


def flags_in(text):
    return re.findall(r"^  (--[a-z-]+)", text, re.MULTILINE)


def test_a_dozen_flags_lead_and_every_other_follows_once():
    first, rest = map(flags_in, printed("fit", "--help").split("every other flag:"))
    assert len(first) <= 12
    assert {"--task", "--column", "--inflation", "--return-period", "--report"} <= set(first)
    for each in declared(*SELECTING, *ASKING).values():
        assert [*first, *rest].count(each.flag) == 1


@pytest.mark.parametrize(
    ("task", "said"),
    [("claims", "50 xs 50"), ("floods", "100-year level"), ("markets", "next day")],
)
def test_the_example_of_each_task_runs(task, said, tmp_path, monkeypatch, capsys):
    (example,) = re.findall(rf"^ +tailgui (fit .*--task {task}.*)", printed("fit", "-h"), re.M)
    monkeypatch.chdir(tmp_path)
    assert main(example.split()) == 0
    assert said in capsys.readouterr().out
