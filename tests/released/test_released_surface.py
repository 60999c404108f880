"""Programs written against a release keep working, and get the same numbers.

Each release's file in data/ is what tests/support/public_surface.py printed with that release.
"""

import json
from pathlib import Path

import pytest

import public_surface
import tailgui
from public_surface import assert_holds

DATA = Path(__file__).with_name("data")
RELEASES = {name: json.loads((DATA / f"{name}.json").read_text()) for name in ("0.1.0", "0.2.0")}
FIRST, SECOND = RELEASES.values()


@pytest.mark.parametrize("release", RELEASES)
def test_every_call_still_binds(release):
    now = public_surface.names()
    for name, released in RELEASES[release]["names"].items():
        current = {each[0]: each for each in now[name]}
        if name == "tailgui.read_series" and release == "0.1.0":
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


@pytest.mark.parametrize("release", RELEASES)
def test_every_flag_is_still_taken(release):
    for command, flags in RELEASES[release]["flags"].items():
        assert set(flags) <= set(public_surface.flags(command))


def at_a_known_rate(words, released):
    """The releases took the claims a year as known. A stated rate now gives their intervals."""
    is_counted = "danish_fire" in words and "--per-year" not in words
    return [*words, "--per-year", repr(released["per_year"])] if is_counted else words


def test_without_a_stated_rate_only_the_limits_of_levels_are_a_little_wider():
    command = next(each for each in SECOND["answers"] if "danish_fire --method auto" in each)
    released, now = SECOND["answers"][command], json.loads(public_surface.printed(*command.split()))
    assert_holds(now["per_year"], released["per_year"])
    for level, then in zip(now["return_levels"], released["return_levels"], strict=True):
        assert_holds(level["value"], then["value"])
        assert 0.99 * then["low"] < level["low"] < then["low"]
        assert then["high"] < level["high"] < 1.01 * then["high"]


@pytest.mark.parametrize("command", SECOND["answers"])
def test_answers_of_the_second_release_keep_their_keys_and_numbers(command):
    released = SECOND["answers"][command]
    now = json.loads(public_surface.printed(*at_a_known_rate(command.split(), released)))
    assert set(released) <= set(now)
    # The choice of peaks was corrected since, and with it the levels that count them.
    corrected = {"warning_codes"}
    if released["events"]["kind"] == "peaks":
        corrected |= {"events", "return_levels"}
    kept = {key: value for key, value in released.items() if key not in corrected}
    assert_holds(public_surface.without_prose(now), kept)


@pytest.mark.parametrize("command", FIRST["answers"])
def test_answers_of_the_first_release_keep_their_keys_and_numbers(command):
    released, words = FIRST["answers"][command], command.split()
    if released["method"] == "auto":
        # The release's automatic method lives on under this name.
        released, words = released | {"method": "power_law"}, [*words, "--method", "power_law"]
    if {"eur_gbp", "eur_usd"} & set(words):
        # Their returns cluster, and the release counted each as an event.
        words += ["--events", "values"]
    now = json.loads(public_surface.printed(*at_a_known_rate(words, released)))
    assert_holds(public_surface.without_prose(now), released)
