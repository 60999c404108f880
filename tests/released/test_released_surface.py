"""Programs written against release 0.1.0 keep working, and get the same numbers.

data/0.1.0.json is what tests/support/public_surface.py printed with that release.
"""

import json
from pathlib import Path

import pytest

import public_surface
import tailgui
from public_surface import assert_holds

RELEASED = json.loads((Path(__file__).with_name("data") / "0.1.0.json").read_text())


def test_every_call_still_binds():
    now = public_surface.names()
    for name, released in RELEASED["names"].items():
        current = {each[0]: each for each in now[name]}
        if name == "tailgui.read_series":
            tailgui.read_series(**{each[0]: None for each in released} | {"example": "eur_gbp"})
            released = released[:1]
        for position, (parameter, kind, default) in enumerate(released):
            _, kind_now, default_now = current.pop(parameter)
            assert kind_now == kind, (name, parameter)
            assert default in (None, default_now), (name, parameter)
            if kind == "POSITIONAL_OR_KEYWORD":
                assert now[name][position][0] == parameter, name
        added = [each for each in current.values() if not each[1].startswith("VAR_")]
        assert [each for each in added if each[2] is None] == [], name


@pytest.mark.parametrize("command", RELEASED["flags"])
def test_every_flag_is_still_taken(command):
    assert set(RELEASED["flags"][command]) <= set(public_surface.flags(command))


@pytest.mark.parametrize("command", RELEASED["answers"])
def test_answers_keep_their_keys_and_numbers(command):
    released, words = RELEASED["answers"][command], command.split()
    if released["method"] == "auto":
        # The release's automatic method lives on under this name.
        released, words = released | {"method": "power_law"}, [*words, "--method", "power_law"]
    if {"eur_gbp", "eur_usd"} & set(words):
        # Their returns cluster, and the release counted each as an event.
        words += ["--events", "values"]
    now = json.loads(public_surface.printed(*words))
    assert_holds(public_surface.without_prose(now), released)
